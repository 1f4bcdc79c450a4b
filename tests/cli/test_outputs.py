import json
import shutil
from pathlib import Path

import docx
import openpyxl
import pytest
from click.testing import CliRunner

from studydesk.cli.main import main
from studydesk.core.errors import Cancelled, StudydeskError
from studydesk.core.formats.xlsx import bulk
from studydesk.core.outputs.compare import compare_folders
from studydesk.core.outputs.export import reports
from studydesk.core.outputs.export.write import export
from studydesk.core.outputs.model import Decision
from studydesk.core.outputs.review import OutputsReview
from tests.rtf import document, paragraph, read, table


def output(value, title="Table 1", label="Mean"):
    return document(paragraph(title), table([("n", 10, 11), (label, value, 5)]))


def write(files):
    for name, source in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(source)


def run(*arguments):
    return CliRunner().invoke(main, ["outputs", "compare", *map(str, arguments)])


def statuses(result):
    return {file["name"]: file["status"] for file in json.loads(result.stdout)["files"]}


def word_rows(path):
    """Each row's texts, and whether it is red."""
    rows = docx.Document(path).tables[0].rows
    return [([c.text for c in row.cells], bool(row.cells[0].paragraphs[0].runs[0].font.color.rgb)) for row in rows]


def sheet(name, path="out/comparison.xlsx"):
    header, *rows = openpyxl.load_workbook(path)[name].values
    return [dict(zip(header, row, strict=True)) for row in rows]


@pytest.fixture
def folders():
    write({"old/Sub/T1.RTF": output("68.2 (1.5)"), "new/sub/t1.rtf": output("61.2 (1.75)"), "new/~$t1.rtf": "lock"})
    write({"old/same.rtf": output(1), "new/same.rtf": output(1)})
    write({"old/gone.rtf": output(2, "Table 2 Deaths"), "new/come.rtf": output(3, "Table 2 Deaths")})


@pytest.mark.parametrize("jobs", [1, 2])
def test_files_are_paired_by_name_in_any_case_and_a_rename_is_pointed_out(folders, jobs):
    result = run("old", "new", "--json", "--jobs", jobs)
    assert statuses(result) == {
        "come.rtf": "added",
        "gone.rtf": "removed",
        "same.rtf": "unchanged",
        "sub/t1.rtf": "updated",
    }
    found = json.loads(result.stdout)
    expected = {"part": "body", "page": None, "line": 4, "row": "Mean", "column": "Placebo", "old": "68.2 (1.5)"}
    assert expected.items() <= found["files"][-1]["changes"][0].items()
    assert "gone.rtf was likely renamed to come.rtf" in found["warnings"][0]
    assert "No page breaks in 1 updated file" in found["warnings"][1]
    assert (result.exit_code, sorted(path.name for path in Path().iterdir())) == (0, ["new", "old"])


def test_the_redlines_and_the_three_reports(folders):
    assert run("old", "new", "--out", "out", "--fail-on-change").exit_code == 1
    written = sorted(str(path.relative_to("out")) for path in Path("out").rglob("*.*"))
    assert written == ["changes.docx", "comparison.html", "comparison.xlsx", "same.rtf", "status.docx", "sub/t1.rtf"]
    assert read(Path("out/sub/t1.rtf").read_text(), rejecting=True)[-1] == "Mean|68.2 (1.5)|5"
    status = word_rows("out/status.docx")
    assert status[0][0] == ["File Name", "Title", "Status", "Changes"]
    assert status[3:] == [
        (["same.rtf", "Table 1", "No Change", "0"], False),
        (["sub/t1.rtf", "Table 1", "Updated", "1"], True),
    ]
    changes = word_rows("out/changes.docx")
    assert changes[0][0] == ["File Name", "Page", "Line", "Row", "Column", "Type", "Text", "Date"]
    assert [(cells[1:7], red) for cells, red in changes[-2:]] == [
        (["n/a", "4", "Mean", "Placebo", "Deleted", "68.2 (1.5)"], True),
        (["n/a", "4", "Mean", "Placebo", "Inserted", "61.2 (1.75)"], False),
    ]
    (change,) = sheet("Changes")
    assert [change[name] for name in ("Old", "New", "Difference", "Other Differences")] == [
        "68.2 (1.5)",
        "61.2 (1.75)",
        -7,
        "+0.25",
    ]
    assert openpyxl.load_workbook("out/comparison.xlsx")["Changes"].auto_filter.ref == "A1:M2"


def test_text_never_becomes_a_formula():
    write({"old/=a.rtf": output("#N/A", label="=1+1"), "new/=a.rtf": output("=2\\'07", label="=1+1")})
    run("old", "new", "--out", "out")
    cells = openpyxl.load_workbook("out/comparison.xlsx")["Changes"][2]
    assert [(cells[at].value, cells[at].data_type) for at in (0, 4, 7, 8)] == [
        (text, "s") for text in ("=a.rtf", "=1+1", "#N/A", "=2\\x07")
    ]


def test_a_bad_file_is_unreadable_even_if_both_are_alike_and_the_batch_goes_on(folders):
    for name, source in {"cut": output(1)[:-9], "empty": "", "text": "ERROR"}.items():
        write({f"old/{name}.rtf": source, f"new/{name}.rtf": source})
    Path("new/link.rtf").symlink_to("nowhere")
    result = run("old", "new", "--json", "--out", "out")
    assert [name for name, status in statuses(result).items() if status == "unreadable"] == [
        "cut.rtf",
        "empty.rtf",
        "link.rtf",
        "text.rtf",
    ]
    assert (result.exit_code, Path("out/sub/t1.rtf").exists()) == (2, True)
    assert all(cause in result.stderr for cause in ("is cut short", "is empty", "is not RTF"))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("old missing --out out", "missing does not exist"),
        ("old new/same.rtf", "is a file, not a folder"),
        ("old old", "the same folder"),
        ("old new --out new/out", "never changed"),
        ("old new --ignore (", "not a regular expression"),
        ("old new --exact --ignore a", "cannot go with"),
        ("old new --encoding utf-16", "not an encoding"),
    ],
)
def test_bad_usage_is_refused_before_any_work(folders, arguments, cause):
    result = run(*arguments.split())
    assert (result.exit_code, cause in result.stderr, list(Path().rglob("out"))) == (2, True, [])


def test_an_export_is_replaced_only_by_force_and_never_an_input(folders):
    run("old", "new", "--out", "out")
    assert "already exist" in run("old", "new", "--out", "out").stderr
    Path("new/same.rtf").rename("new/other.rtf")
    assert "also holds 1 RTF file" in run("old", "new", "--out", "out", "--force").stderr
    shutil.rmtree("out/sub")
    Path("out/sub").symlink_to(Path("new/sub").absolute())
    assert "is one of the inputs" in run("old", "new", "--out", "out", "--force").stderr


def test_nothing_is_written_if_cancelled_or_if_an_input_has_changed_since(folders):
    def cancel(step, *_):
        if step == "Writing redlines":
            raise Cancelled

    review = OutputsReview(compare_folders(Path("old"), Path("new")))
    with pytest.raises(Cancelled):
        export(review, Path("out"), progress=cancel)
    write({"new/same.rtf": output(9)})
    with pytest.raises(StudydeskError, match="has changed since it was compared"):
        export(review, Path("out"))
    assert not Path("out").exists()


def test_what_does_not_fit_a_report_is_counted_or_goes_to_another_sheet(monkeypatch):
    monkeypatch.setattr(reports, "MAX_CHANGES", 3)
    monkeypatch.setattr(bulk, "MAX_ROWS", 5)
    for folder, value in (("old", 1), ("new", 2)):
        write(
            {f"{folder}/long.rtf": document(table([(n, value, 0) for n in "abcde"])), f"{folder}/t.rtf": output(value)}
        )
    assert "first 2 changes of each file, and leaves out 3" in run("old", "new", "--out", "out").stderr
    assert (len(sheet("Changes")), len(sheet("Changes 2")), word_rows("out/changes.docx")[-1][0][0]) == (4, 2, "t.rtf")


def test_a_decision_is_reported_until_the_changes_differ(folders, study):
    review = OutputsReview(compare_folders(Path("old"), Path("new")), study)
    review.decide(review.files()[-1:], Decision.EXPECTED)
    review.notebook.save()

    def exported():
        run("old", "new", "--out", "out", "--force", "--study", study.root)
        return sheet("Status")[-1]

    write({"new/sub/t1.rtf": output("61.2 (1.75)", "\\b Table 1")})
    assert exported()["Decision"] == "Expected"
    write({"new/sub/t1.rtf": output("61.3 (1.75)")})
    assert (exported()["Decision"], "expected, has lapsed" in exported()["Remark"]) == (None, True)


def test_the_sample_has_outputs_of_each_kind(sample):
    result = run(*sorted(sample.path("outputs").iterdir()))
    assert "8 files: 4 Updated, 1 Added, 1 Format Only, 2 No Change" in result.stdout
    assert "page 1, ABC-101-004, Hospitalised: N -> Y" in result.stdout
