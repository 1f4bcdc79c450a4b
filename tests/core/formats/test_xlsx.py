import zipfile
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
from openpyxl.comments import Comment

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.xlsx import opening
from studydesk.core.formats.xlsx.cells import address, position
from studydesk.core.formats.xlsx.notes import set_notes
from studydesk.core.formats.xlsx.read import WorkbookReader
from studydesk.core.formats.xlsx.styles import Look


@pytest.fixture
def path():
    book = openpyxl.Workbook()
    book.active.append([" text ", 12.0, 0.004, datetime(2026, 3, 2), True, "007"])
    book.active["A3"], book.active["A1"].comment = "=1+1", Comment("Mine", "someone")
    book.active.column_dimensions.group("B", "E", hidden=True)
    book.save("book.xlsx")
    return Path("book.xlsx")


@pytest.mark.parametrize(("place", "name"), [((0, 0), "A1"), ((9, 26), "AA10"), ((0, 16_383), "XFD1")])
def test_addresses(place, name):
    assert (address(*place), position(name)) == (name, place)


def test_values_are_read_as_a_person_sees_them(path):
    assert WorkbookReader(path).grid("Sheet").rows[0] == ["text", "12", "0.004", "2026-03-02", "TRUE", "007"]


def test_an_edit_leaves_the_rest_of_the_sheet_as_it_was(path):
    book = opening.unpack(path, path.read_bytes())
    sheet = book.sheet("Sheet")
    sheet.write(1, 2, "=not a formula")
    sheet.restyle(0, 3, Look(fill="85FF85"))
    sheet.set_width(2, 30)
    set_notes(sheet, {(1, 2): "Ours"}, "studydesk")
    with Path("out.xlsx").open("wb") as stream:
        book.package.save(stream)
    saved = openpyxl.load_workbook("out.xlsx").active
    assert [(saved[name].value, saved[name].data_type) for name in ("C2", "A3")] == [
        ("=not a formula", "s"),
        ("=1+1", "f"),
    ]
    assert (saved["D1"].value, saved["D1"].fill.fgColor.rgb) == (datetime(2026, 3, 2), "FF85FF85")
    assert (saved["A1"].comment.text, saved["C2"].comment.text) == ("Mine", "Ours")
    assert [(d.min, d.max, d.hidden) for d in saved.column_dimensions.values()] == [
        (2, 2, True),
        (3, 3, False),
        (4, 5, True),
    ]


def test_a_zip_that_unpacks_past_the_limit_is_refused(path, monkeypatch):
    monkeypatch.setattr(opening, "MAX_UNPACKED_BYTES", 1_000_000)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(2_000_000))
    with pytest.raises(StudydeskError, match="too large"):
        WorkbookReader(path)
