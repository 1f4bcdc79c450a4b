import shutil

import openpyxl

from studydesk.tui.records.table import TableScreen
from tests.datasets import xpt
from tests.reports import UNITS, cells
from tests.tui.driving import reviewing, using


async def test_from_an_issue_to_its_record_its_subject_and_the_dataset(sample):
    async with reviewing(sample) as user:
        screen = await user.press("enter", "enter")
        assert all(text in screen for text in ("ae.xpt, record 26 of 30", "data/2026-04-11"))
        assert "* AESTDTC" in user.row
        assert "the records of ABC-101-026" in await user.press("o")
        assert "DM 26" in user.screen
        assert "row 26 of 30" in await user.press("escape", "t")
        assert "record 1 of 30" in await user.press("g", "enter")


async def test_a_wide_dataset_scrolls_under_its_key_columns(sample):
    async with reviewing(sample) as user:
        assert "row 1 of 3" in await user.press("/", *"LBORRESU unit", "enter", "enter", "G", "enter")
        assert "LBDTC" not in user.screen
        screen = await user.press(*["right"] * 9)
        assert ("LBDTC" in screen, "USUBJID" in screen, "*LBORRESU" in screen) == (True, True, False)
        assert "| LBTESTCD" in await user.press("/", *"short name", "enter")


async def test_the_codelist_opens_on_the_suggestion_and_can_be_searched(sample):
    async with reviewing(sample) as user:
        assert "cites no codelist" in await user.press("enter", "c")
        assert '"bpm" suggests "beats/min"' in await user.press("escape", "j", "j", "enter", "c")
        assert "* beats/min" in user.row
        await user.press(*"mercury")
        assert "mmHg" in user.row


async def test_the_wrong_cut_is_called_stale_and_missing_data_is_asked_for(sample):
    shutil.rmtree(sample.root / "data" / "2026-04-11")
    async with reviewing(sample) as user:
        assert "differs from the report" in await user.press("j", "j", "j", "enter", "enter")
        assert "STALE: AE has 24 records" in await user.press("enter")
    async with reviewing(sample) as user:
        assert "STALE" in await user.press("j", "j", "j", "enter", "enter")


async def test_a_finding_about_metadata_says_that_it_has_no_record(sample):
    async with reviewing(sample) as user:
        assert "about metadata" in await user.press("/", *"SD1076", "enter", "enter", "enter")


async def test_comments_and_links_go_into_one_workbook(sample):
    async with reviewing(sample) as user:
        assert "[x] Link" in await user.press("x", "up", "space")
        await user.press("enter")
        book = openpyxl.load_workbook(next(iter(user.app.exported)), data_only=True)
    assert cells(book["Issue Summary"], UNITS)["Annotation"].value.startswith("All 72")
    assert {"Resolved", "Details_Data", "LB", "Controlled_Term"} <= set(book.sheetnames)
    assert "mg/dL" in [row[-3] for row in book["Details_Data"].values]


async def test_small_numbers_are_shown_whole_and_only_visible_rows_are_drawn(study, monkeypatch):
    count = 10_000
    xpt(study.root / "data/lb.xpt", USUBJID=["\tx", *map(str, range(1, count))], LBSTRESN=[0.004] * count)
    drawn, line = set(), TableScreen._line
    monkeypatch.setattr(TableScreen, "_line", lambda self, index, width: drawn.add(index) or line(self, index, width))
    async with using(study, "5", "r", "/", *"GE001", "enter", "enter") as user:
        assert "0.004" in user.screen
        assert "row 10,000 of 10,000" in await user.press("t", "G")
        assert user.row.split()[-1] == "0.004"
    assert 0 < len(drawn) < 100
