"""Nothing that we export makes Excel or Word offer a repair."""

import json
import os
import subprocess
import zipfile
from collections import Counter
from pathlib import Path

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.worksheet.table import Table

from studydesk import api
from tests.awkward import make_awkward
from tests.cli.test_desk import command
from tests.office import needing_repair
from tests.reports import BASELINE, ENDING, UNITS, cells, in_excel, issue, report
from tests.terminal import COMMAND

THREAD = """<ThreadedComments xmlns="http://schemas.microsoft.com/office/spreadsheetml/2018/threadedcomments">
<threadedComment ref="E6" dT="2026-01-02T10:00:00" personId="{0A000000-0000-0000-0000-000000000000}"
 id="{0B000000-0000-0000-0000-000000000000}"><text>Is this new?</text></threadedComment></ThreadedComments>"""


@pytest.fixture(scope="session")
def sdk_errors():
    """What Microsoft's Open XML SDK finds in a file, counted by kind."""
    validator = os.environ.get("OOXML_VALIDATOR")
    if not validator:
        pytest.skip("make sweeps installs the Open XML SDK")

    def errors(path):
        result = json.loads(subprocess.run([validator, path], capture_output=True, check=False).stdout)
        return Counter((error["id"], error["description"]) for error in result["errors"])

    return errors


def as_table(sheet, name, area):
    for merged in list(sheet.merged_cells.ranges):
        sheet.unmerge_cells(merged.coord)
    sheet.add_table(Table(displayName=name, ref=area))


def note_on_another_sheet(sheet):
    sheet.parent["Details"]["A2"].comment = Comment("Queried", "someone")


def header_with_blanks(sheet):
    sheet["F4"], sheet["G4"] = " annotation ", "Who  owns it"
    as_table(sheet, "Issues", "A4:G10")


def header_that_is_ours_in_other_words(sheet):
    sheet["F4"], sheet["G4"] = "Annotation", "Status"
    as_table(sheet, "Issues", "A4:G10")


def table_to_the_right(sheet):
    sheet["H4"], sheet["I4"] = "Key", "Meaning"
    as_table(sheet, "Issues", "A4:E10")
    as_table(sheet, "Legend", "H4:I6")


def table_lower_down(sheet):
    sheet["G12"], sheet["H12"] = "Key", "Meaning"
    as_table(sheet, "Issues", "A4:E10")
    as_table(sheet, "Legend", "G12:H14")


def header_in_the_last_column(sheet):
    sheet["XFD4"], sheet["XFD6"] = "Far out", "Its text"


def threaded_comment(sheet):
    sheet["E6"].comment = Comment("[Threaded comment]", "tc={0B000000-0000-0000-0000-000000000000}")


def add_thread(path):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    link = '<Relationship Id="t" Target="../threadedComments/threadedComment1.xml" Type="{}"/></Relationships>'
    kind = '<Override PartName="/xl/threadedComments/threadedComment1.xml" ContentType="{}"/></Types>'
    links = "xl/worksheets/_rels/sheet3.xml.rels"
    parts[links] = parts[links].replace(
        "</Relationships>", link.format("http://schemas.microsoft.com/office/2017/10/relationships/threadedComment")
    )
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(
        "</Types>", kind.format("application/vnd.ms-excel.threadedcomments+xml")
    )
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in (parts | {"xl/threadedComments/threadedComment1.xml": THREAD}).items():
            archive.writestr(name, text)


@pytest.fixture(
    params=[
        *(note_on_another_sheet, header_with_blanks, header_that_is_ours_in_other_words, table_to_the_right),
        *(table_lower_down, header_in_the_last_column, threaded_comment),
    ]
)
def edited(request):
    """A newer report that someone has worked on, and its export."""
    old = report("old.xlsx", 1, [issue(identity, 9, "Explained") for identity in (ENDING, BASELINE, UNITS)])
    new = report("new.xlsx", 2, [issue(identity, 3) for identity in (ENDING, BASELINE, UNITS)])
    with in_excel(new) as sheet:
        request.param(sheet)
    if request.param is threaded_comment:
        add_thread(new)
    api.compare_issues(old, new, out="out.xlsx")
    return new, Path("out.xlsx")


def test_an_export_of_a_worked_on_report_is_sound_and_reads_back(edited):
    assert needing_repair(edited[1]) == []
    found = api.compare_issues(edited[1], report("3.xlsx", 3, [issue(ENDING, 3)]))["issues"]
    assert [(each["previous_found"], "Explained" in each["comments"].values()) for each in found] == [(3, True)] * 3


def test_the_sdk_finds_nothing_new_in_it(edited, sdk_errors):
    assert sdk_errors(edited[1]) - sdk_errors(edited[0]) == Counter()


def test_over_a_thousand_notes_take_more_blocks():
    rows = [("AE", f"SD{number:04}", f"Message {number}") for number in range(600)]
    old, new = (report(f"{day}.xlsx", day, [issue(row, day, "Said") for row in rows]) for day in (1, 2))
    with in_excel(new) as sheet:
        note_on_another_sheet(sheet)
    api.compare_issues(old, new, out="out.xlsx")
    assert needing_repair(Path("out.xlsx")) == []
    assert cells(openpyxl.load_workbook("out.xlsx")["Issue Summary"], rows[-1])["Found"].comment


def test_the_checks_themselves_can_fail(sdk_errors):
    path = report("faulty.xlsx", 1, [issue(UNITS)])
    with in_excel(path) as sheet:
        as_table(sheet, "One", "A4:E6"), as_table(sheet, "Two", "D4:E6")
        sheet["A1"].comment = sheet.parent["Rules"]["A1"].comment = Comment("Twice", "someone")
        sheet.sheet_view.zoomScale = 5_000
    with in_excel(path) as sheet:
        sheet["A4"] = "Renamed"
    assert [any(word in fault for fault in needing_repair(path)) for word in ("twice", "names", "overlaps")] == [
        True
    ] * 3
    assert sdk_errors(path)


def test_every_kind_of_export(sample, sdk_errors, monkeypatch):
    monkeypatch.chdir(make_awkward(sample).root)
    command("run")
    folder = next(Path("exports").iterdir())
    command("history", "--out", folder / "history.xlsx")
    command("checks", "init", folder / "checking.xlsx")
    command("checks", "compare", folder / "checks.xlsx", folder / "checks.xlsx", "--out", folder / "compared.xlsx")
    command("spec", "lengths", "data/2026-04-11", "--out", folder / "lengths.xlsx")
    command("spec", "pages", "spec/acrf.pdf", "--out", folder / "pages.xlsx")
    newer = sample.path("reports") / "p21-2026-04-11.xlsx"
    command(
        "issues",
        "enhance",
        folder / "issues.xlsx",
        "--data",
        "data/2026-04-11",
        "--out",
        folder / "records.xlsx",
        "--force",
    )
    inputs = {"issues.xlsx": newer, "records.xlsx": newer, "spec-updated.xlsx": sample.path("spec")}
    exports = sorted(folder.rglob("*.???x"))
    assert len(exports) == 17
    for path in exports:
        assert sdk_errors(path) - (sdk_errors(inputs[path.name]) if path.name in inputs else Counter()) == Counter(), (
            path
        )
        assert path.suffix == ".docx" or needing_repair(path) == [], path


def test_exports_of_the_public_reports_and_specs(corpus_folder, corpus_data, sdk_errors):
    reports, data = corpus_folder / "reports", corpus_data("msg")
    for number, path in enumerate([*reports.glob("*.xlsx"), corpus_folder / "specs/SDTM_spec_CDISC_pilot.xlsx"]):
        out = Path(f"{number}.xlsx")
        if path.parent == reports:
            api.compare_issues(reports / "tdf-2017-09-29.xlsx", path, as_given=True, out=out)
        else:
            api.configure_spec(path, data=data, out=out)
        assert sdk_errors(out) - sdk_errors(path) == Counter(), path


@pytest.mark.parametrize("arguments", [["--json"], []])
def test_printing_to_a_full_disk_is_an_error_of_one_line(sample, arguments):
    with Path("/dev/full").open("w") as full:
        line = [COMMAND, "issues", "compare", *sample.path("reports").iterdir(), *arguments]
        result = subprocess.run(line, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert (result.returncode, result.stderr.count("\n"), "no space" in result.stderr) == (2, 1, True)


def test_word_finds_nothing_to_repair_in_the_samples_guide(sample, sdk_errors):
    (guide,) = (sample.root / "guides").iterdir()
    assert not sdk_errors(guide)
