"""The sample study with text that a spreadsheet, a word processor, a browser or a terminal would like to obey."""

import html
import os

import openpyxl

from studydesk.core.study.folder import open_study
from tests.datasets import xpt

SHOWN = "=1+1 [/uL] {\\b <b>"
TEXT = f"{SHOWN} \x1b[31m"
IN_RTF = "=1+1 [/uL] \\{\\\\b <b> \\'1b[31m"


def make_awkward(sample):
    """It goes into the data, the outputs, the reports with their comments, the spec, the define, and names."""
    root = sample.root
    (root / "studydesk.toml").write_text(f"[study]\nname = '{SHOWN}'\n")
    for cut, values in zip(sorted((root / "data").iterdir()), (["Old"], [TEXT * 2]), strict=True):
        xpt(cut / "mh.xpt", USUBJID=["ABC-101-001"], MHTERM=values)
        listing = (cut / "ae.xpt").read_bytes()
        (cut / "ae.xpt").write_bytes(listing.replace(b"UPPER RESPIRATORY TRACT INFECTION", TEXT.encode().ljust(33)))
    for path in (root / "outputs").glob("*/*.rtf"):
        path.write_text(path.read_text().replace("UPPER RESPIRATORY", IN_RTF).replace("Listing 16.2.7", IN_RTF))
        if path.name.startswith("f-"):
            os.renames(path, path.with_name("=1+1 [b]{\x1b[31m.rtf"))
    for path in (*(root / "reports").iterdir(), root / "spec/sdtm-spec.xlsx"):
        book = openpyxl.load_workbook(path)
        for cell in (cell for sheet in book for row in sheet.iter_rows() for cell in row):
            if str(cell.value).startswith(("AE start date", "Programming", "Reported Term", "Data Management")):
                cell.value = f"{SHOWN} _x001B_[31m {cell.value}"
                cell.data_type = "s"
        book.save(path)
    define = root / "spec/define.xml"
    define.write_text(define.read_text().replace("Reported Term", html.escape(SHOWN)))
    return open_study(root)
