import html

import docx
import openpyxl

from studydesk.core.desk.history import history_of, write_history
from studydesk.core.desk.run import run_study
from studydesk.core.formats.rtf.opening import parse
from tests.awkward import SHOWN, make_awkward
from tests.cli.test_desk import command

WORKBOOKS = (
    "issues",
    "records",
    "outputs/comparison",
    "spec-updated",
    "spec-changes",
    "define",
    "checks",
    "data",
    "history",
)


def test_in_every_export(sample):
    study = make_awkward(sample)
    folder = run_study(study).folder
    write_history(study, history_of(study), folder / "history.xlsx")
    assert {folder / f"{name}.xlsx" for name in (*WORKBOOKS, "data-adam")} == set(folder.rglob("*.xlsx"))
    for name in WORKBOOKS:
        book = openpyxl.load_workbook(folder / f"{name}.xlsx")
        found = [cell for sheet in book for row in sheet.iter_rows() for cell in row if "1+1" in str(cell.value)]
        assert any(SHOWN in cell.value for cell in found), name
        assert {cell.data_type for cell in found} == {"s"}, name
    for name in ("guide", "outputs/status", "outputs/changes"):
        (table,) = docx.Document(folder / f"{name}.docx").tables
        assert any(f"{SHOWN} \\x1b[31m" in cell.text for row in table.rows for cell in row.cells), name
    redline = parse((folder / "outputs/l-16-2-7-ae.rtf").read_text("latin-1"), "redline")
    assert any(SHOWN in text and "TRACT" in text for block in redline.body for text in block.cells)
    page = (folder / "summary.html").read_text()
    assert (html.escape(SHOWN) in page, SHOWN in page, "\x1b" in page) == (True, False, False)


def test_on_the_command_line(sample, monkeypatch):
    monkeypatch.chdir(make_awkward(sample).root)
    for line in (
        "issues compare reports/p21-2026-03-02-annotated.xlsx reports/p21-2026-04-11.xlsx",
        "outputs compare outputs/2026-03-02 outputs/2026-04-11",
        "run --json",  # which prints every note
        "history",
    ):
        output = command(*line.split()).output
        assert ("\\x1b[31m" in output, "\x1b" in output) == (True, False), line
    assert "\x1b" not in command("run").output
