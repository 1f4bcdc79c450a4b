import pytest

from studydesk.core.desk import sharing
from studydesk.core.study.folder import open_study
from tests.core.desk.test_finding import lay_out
from tests.tui.driving import using


async def test_the_setup_screen_fits_with_every_row_and_saves_them(sample):
    (sample.root / "studydesk.toml").write_text("[paths]\ndefine = 'define.xml'")
    lay_out(sample, "adam/2026-04-11/adsl.xpt", "programs/t1.sas", "logs/t1.log")
    async with using(open_study(sample.root), "F") as user:
        rows = ("Reports", "ADaM cuts", "Programs", "Logs", "Terminology", "Define-XML", "Save in studydesk.toml")
        assert [row for row in rows if row not in user.screen] == []
        await user.press("x")
    saved = open_study(sample.root).settings
    assert [saved[f"paths.{name}"] for name in ("adam", "programs", "logs")] == ["adam", "programs", "logs"]


@pytest.mark.sweep
async def test_a_run_on_two_cores_ends_on_the_story(sample, monkeypatch):
    monkeypatch.setattr(sharing, "WORTH_PROCESSES", 0)
    monkeypatch.setattr(sharing, "allowed_cores", lambda: 2)
    async with using(sample, "r") as user:
        screen = await user.until("Ran everything")
    assert screen.index("What changed in the data") < screen.index("subjects came")
    assert "Not the whole story" not in screen
