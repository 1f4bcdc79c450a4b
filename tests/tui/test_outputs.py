import openpyxl
import pytest

from studydesk.core.study.folder import open_study
from studydesk.tui.outputs.screen import OutputsScreen
from studydesk.tui.outputs.tables import TablesScreen
from tests.cli.test_outputs_reports import new_cut_off
from tests.core.outputs.files import png
from tests.core.outputs.test_listings import RECORDS, wide_listing
from tests.rtf import document
from tests.terminal import in_terminal
from tests.tui.driving import using

OPEN = ("3", *"04-11", "enter", *"03-02", "enter")


async def test_decide_comment_resume_lapse_and_export(sample):
    async with using(sample, *OPEN, "j", "j") as user:
        assert "l-16-2-7-ae" in user.row
        assert "decided 1/7" in await user.press("a")
        await user.press("e", *"New [N=6]", "escape", "j", "d")
        assert "unexpected" in user.row
        assert "decided 1/7" in await user.press("u")
    async with using(sample, "enter", "escape", "escape") as user:
        assert "Resume outputs" in await user.press("G")
    listing = sample.path("outputs") / "2026-04-11" / "l-16-2-7-ae.rtf"
    async with using(sample, *OPEN, "j", "j") as user:
        assert "expected" in user.row
        assert "Exported" in await user.press("x", "enter")
        (out,) = user.app.exported
        listing.write_text(listing.read_text().replace("RASH", "HIVES"))
        screen = await user.press("escape", "r", "j", "j")
        assert "lapsed" in user.row
        assert "Earlier comment New [N=6]" in screen
    (row,) = (row for row in openpyxl.load_workbook(out / "comparison.xlsx")["Status"].values if row[0] == listing.name)
    assert (row[5], row[7], (out / listing.name).is_file()) == ("Expected", "New [N=6]", True)


async def test_a_narrow_terminal_stacks_old_above_new(sample):
    async with using(sample, *OPEN, "j", "j", "enter") as user:
        assert "old above" in user.screen
        assert user.row.split()[1:3] == ["-", "ABC-101-004"]
        assert user.row.split()[-1] == "N"
        assert "Hospitalised: N -> Y" in user.screen
        await user.press("n")
        assert "ABC-101-017" in user.row
        assert "ABC-101-018" not in await user.press("f")
        assert "changed row 1 of 9" in await user.press("N")
        assert "expected" in (await user.press("a")).splitlines()[0]


async def test_a_wide_terminal_has_both_sides_on_each_row_with_the_changed_words_marked(sample):
    async with using(sample, *OPEN, "j", "j", "enter", size=(160, 60)) as user:
        old, new = (side.split() for side in user.row.split("|"))
        assert (old[2], old[-1], new[0], new[-1]) == ("ABC-101-004", "N", "ABC-101-004", "Y")
        strip = next(strip for strip in user.app.screen._compositor.render_strips() if strip.text == user.row)
        assert [segment.text for segment in strip if segment.style.reverse] == [" > ", "N", "Y"]
        await user.press("right")
        assert ("ABC-101-004" in user.row, "HEADACHE" in user.row) == (True, False)


async def test_what_is_ignored_can_be_seen_and_changed(sample):
    async with using(sample, *OPEN, "G") as user:
        assert "no change" in user.row
        assert "03MAR2026 09:11 -> 12APR2026 14:11" in await user.press("i")
        assert "not a regular expression" in await user.press("escape", "I", "down", "enter", "(", "enter")
        await user.press("escape", "I", "down", "down", "enter", "G")
        assert "added" in user.row


@pytest.mark.sweep
async def test_every_command_runs_on_every_kind_of_file(sample):
    (sample.path("outputs") / "2026-04-11" / "t-14-3-1-ae.rtf").write_text("")
    (sample.path("outputs") / "2026-04-11" / "f-14-2-1-gluc.rtf").unlink()
    async with using(sample, *OPEN) as user:
        assert "is empty" in await user.press("enter")
        for _ in range(7):
            await user.press("j", "enter")
            assert isinstance(user.app.screen, TablesScreen)
            await user.press(*"nNfv", "right", "left", *"f][G", "escape")
        for key in "iwhIS":
            await user.press(key)
            if not isinstance(user.app.screen, OutputsScreen):
                await user.press("escape")
        assert "2026-04-11 -> 2026-03-02" in user.screen


@pytest.mark.sweep
def test_worker_processes_start_under_the_app(sample):
    for folder in sample.path("outputs").iterdir():
        (folder / "padded.rtf").write_text("{\\rtf1 a{\\*\\pad " + "0" * 3_000_000 + "}}")
    with in_terminal("--study", sample.root) as terminal:
        terminal.expect("Outputs")
        terminal.send("304-11\r03-02\r")
        terminal.expect("decided 0/7")
        terminal.send("q")
        assert terminal.wait() == 0


async def test_each_side_has_its_own_column_headers(sample):
    async with using(sample, *OPEN, "j", "j", "j", "enter", "n", size=(160, 50)) as user:
        old, new = user.screen.splitlines()[2].split("|")
        assert ("Total (N=24)" in old, "Total (N=30)" in new) == (True, True)


async def test_a_changed_row_that_went_to_another_page_of_a_wide_table_shows_both_values(tmp_path):
    fewer, more = (document(wide_listing(records, 8)) for records in (RECORDS[1:], RECORDS))
    for folder, source in (("old", fewer), ("new", more.replace("28.5", "82.5"))):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "t.rtf").write_text(source)
    (tmp_path / "studydesk.toml").write_text('format = 1\n[paths]\noutputs = "."\n')
    async with using(open_study(tmp_path), "j", "enter", "enter", "n", "n", size=(130, 50)) as user:
        assert "moved away:" in user.screen
        assert "Result: 28.5 -> 82.5" in user.screen
        places = {line.index("Subject") for line in user.screen.splitlines() if "Subject" in line}
        assert len(places) == 1, "the pinned headers stand over their columns"


async def test_a_shared_change_is_decided_once_and_then_ignored_by_a_saved_pattern(tmp_path):
    new_cut_off(tmp_path)
    (tmp_path / "studydesk.toml").write_text('format = 1\n[paths]\noutputs = "."\n')
    async with using(open_study(tmp_path), "j", "enter") as user:
        assert "Nothing else in 3 files" in await user.press("H")
        assert "decided 3/4" in await user.press("enter", "enter")
        assert "decided 0/4" in await user.press("u")
        assert "decided 0/1" in await user.press("H", "enter", "down", "down", "down", "enter", "enter")
    assert open_study(tmp_path).lists["outputs.ignore"] == (r"Data cut\-off: \S+",)


async def test_files_of_other_kinds_can_be_shown(tmp_path):
    for folder, n in (("old", 1), ("new", 2)):
        (tmp_path / folder).mkdir()
        files = {"a.csv": b"%d" % n, "b.lst": b"n  %d" % n, "c.png": png((0, 0, n, n))}
        for name, data in files.items():
            (tmp_path / folder / name).write_bytes(data)
    (tmp_path / "studydesk.toml").write_text('format = 1\n[paths]\noutputs = "."\n')
    async with using(open_study(tmp_path), "j", "enter") as user:
        assert "compared by its bytes" in await user.press("enter")
        assert "n  2" in await user.press("j", "enter")
        assert "Under 0.1%" in await user.press("escape", "j")
        assert "of the picture differs" in await user.press("enter")
