import shutil

from studydesk.api import compare_outputs
from studydesk.core.desk.run import run_study
from studydesk.core.study.folder import open_study
from studydesk.tui.screens import home
from tests.reports import UNITS, issue, report
from tests.tui.driving import using


def row_of(user, name):
    return " ".join(next(line for line in user.screen.splitlines() if line[5:].startswith(name))[3:].split())


async def test_the_first_start_shows_what_was_found_for_correction_and_saves_it(sample):
    (sample.root / "studydesk.toml").unlink()
    shutil.copy(sample.path("spec"), sample.root / "spec/other.xlsx")
    async with using(open_study(sample.root), first_time=True) as user:
        assert all(text in user.screen for text in ("2 cuts", "2 runs", "acrf.pdf", "Sample Terminology"))
        rows = [line[3:].split(" ")[0] for line in user.screen.splitlines()]
        await user.press("g", *"j" * (rows.index("Spec") - rows.index("Reports")), "enter", *"other", "enter")
        assert "Saved studydesk.toml" in await user.press("x")
    saved = open_study(sample.root).settings
    assert (saved["paths.spec"], saved["paths.data"]) == ("spec/other.xlsx", "data")
    async with using(open_study(sample.root), first_time=True) as user:
        assert "Needs attention" in user.screen


async def test_not_now_saves_nothing(study):
    async with using(study, "escape", first_time=True) as user:
        await user.until("none found")
    assert not list(study.root.iterdir())


async def test_enter_goes_to_each_review_and_the_home_screen_keeps_count(sample):
    async with using(sample) as user:
        await user.until("ready")
        assert "3 new  5 more" in await user.press("enter")
        assert "decided 1/7" in await user.press("e", "x", "escape", "escape", "j", "enter", "j", "a")
        assert "21 changes" in await user.press("escape", "j", "enter")
        assert "3 new  6 existing  5 resolved" in await user.press("escape", "j", "j", "enter")
        await user.press("escape")
        await user.until("unchanged")
        assert row_of(user, "Issues").endswith("unchanged 2 unexplained, 6 to check 11 > 12")
        assert "5 unreviewed" in row_of(user, "Outputs")
        assert row_of(user, "Checks").endswith("3 new, 6 open 11 > 9")


async def test_run_everything_then_a_new_report_is_flagged_and_enter_opens_it(sample):
    async with using(sample, "r") as user:
        assert "Ran everything" in user.screen
        report(sample.path("reports") / "may.xlsx", 1, [issue(UNITS)], facts={"Generated": "2026-05-20T10:00:00"})
        await user.press("escape")
        await user.until("NEWER")
        assert "2026-04-11 -> 2026-05-20" in await user.press("enter")


async def test_each_standard_has_a_row(study):
    for day, name in enumerate(("SDTM", "ADaM"), 1):
        report(study.root / f"{day}.xlsx", day, [issue(UNITS, day * 11)], facts={"Configuration": f"{name}-IG.xml"})
    async with using(study) as user:
        await user.until("ADaM")
        assert "Found 22" in await user.press("j", "enter")


async def test_the_picker_offers_two_runs_before_our_copies_of_the_latest(sample):
    async with using(sample, "r", "escape", "1", "enter", "enter") as user:
        assert "2026-03-02 -> 2026-04-11" in user.screen


async def test_it_notices_a_colleagues_run_while_it_is_open(sample, monkeypatch):
    monkeypatch.setattr(home, "_BUSY_SECONDS", 0)
    async with using(sample) as user:
        await user.until("ready")
        run_study(sample)
        await user.press("j")
        await user.until("6 unreviewed")


async def test_a_decision_on_an_output_holds_when_the_folders_above_are_compared(sample):
    for cut in sample.path("outputs").iterdir():
        files = list(cut.iterdir())
        (cut / "tlf").mkdir()
        for path in files:
            path.rename(cut / "tlf" / path.name)
    async with using(sample, "j", "enter", "j", "j", "a", "e", *"Fine", "escape"):
        pass
    files = compare_outputs(*sorted(sample.path("outputs").iterdir()), study=sample.root)["files"]
    assert [(f["name"], f["comment"]) for f in files if f["decision"]] == [("tlf/l-16-2-7-ae.rtf", "Fine")]


async def test_the_rows_stay_put_on_coming_back_from_a_task(sample):
    async with using(sample, "j", "j", "j") as user:
        assert "Define" in user.row
        await user.press("F", "escape")
        assert "Define" in user.row
