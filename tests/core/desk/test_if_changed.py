import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from studydesk import api, core
from studydesk.core.data.workflow import Data
from studydesk.core.desk import watching
from studydesk.core.desk.run import run_study
from studydesk.core.errors import Cancelled
from studydesk.core.issues.review import open_review
from studydesk.core.issues.workflow import Issues
from studydesk.core.review import round_trip
from studydesk.core.study.entry import Entry
from studydesk.core.study.folder import open_study
from studydesk.core.study.ledger import Ledger
from tests.cli.test_desk import command
from tests.datasets import xpt
from tests.reports import UNITS, cells, in_excel, issue, report, type_comment

SETTINGS = "[paths]\nprograms = '../programs'\n[issues]\nlibrary = ['../library']\n"


def write(path, text="text"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


@pytest.fixture
def root(study):
    """A study with one report, which is quick to run, and other files that a run could read."""
    root = study.root
    report(root / "report.xlsx", 1, [issue(UNITS, 5, note="Known")])
    write(root / "studydesk.toml", SETTINGS)
    for name in ("tlf/t1.sas", "tlf/t1.log", "../programs/t2.R", "../library/guide.docx"):
        write(root / name)
    write(root.parent / "library/abc-099/.studydesk/ledger.sqlite")
    return root


def ran(root, **options):
    return bool(run_study(open_study(root), if_changed=True, **options).steps)


def replace_unseen(path):
    """With another text of the same size, and the time that it had."""
    status = path.stat()
    path.write_bytes(path.read_bytes().swapcase())
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))


def type_into(path, save_as=None):
    with in_excel(path, save_as=save_as) as sheet:
        cells(sheet, UNITS)["Annotation"].value = "From Excel"


def comment(root):
    type_comment(open_review([root / "report.xlsx"], open_study(root)), UNITS, "In the app")


def decide(root):
    Ledger(open_study(root), "outputs").append([Entry("outputs", "accept", "t1.rtf", "about", "", "expected")])


def exported(root):
    return max(root.glob("exports/*/issues.xlsx"))


CHANGES = {
    "a file replaced, with its size and time": lambda root: replace_unseen(root / "tlf/t1.sas"),
    "a log removed": lambda root: (root / "tlf/t1.log").unlink(),
    "a new cut": lambda root: write(root / "data/2026-05-01/adam/qc/adsl.txt"),
    "a folder renamed": lambda root: (root / "tlf").rename(root / "old"),
    "a hidden output": lambda root: write(root / "tlf/.t9.rtf"),
    "a link to a file": lambda root: (root / "tlf/t2.log").symlink_to("t1.log"),
    "a link to a folder that is searched already": lambda root: (root / "current").symlink_to("tlf"),
    "a program outside the study": lambda root: replace_unseen(root.parent / "programs/t2.R"),
    "a program added there": lambda root: write(root.parent / "programs/macros/m.sas"),
    "a guide in the library": lambda root: replace_unseen(root.parent / "library/guide.docx"),
    "a ledger in the library": lambda root: replace_unseen(root.parent / "library/abc-099/.studydesk/ledger.sqlite"),
    "the settings": lambda root: write(root / "studydesk.toml", f"{SETTINGS}explanation = 'Annotation'"),
    "a comment": comment,
    "a decision": decide,
    "the ledger removed": lambda root: (root / ".studydesk/ledger.sqlite").unlink(),
    "a comment in the export": lambda root: type_into(exported(root)),
    "a copy beside it": lambda root: type_into(exported(root), exported(root).with_name("mine.xlsx")),
    "a copy in a hidden folder": lambda root: (
        write(root / ".mail/a"),
        type_into(exported(root), root / ".mail/a.xlsx"),
    ),
    "the run's folder removed": lambda root: shutil.rmtree(exported(root).parent),
    "one of its files removed": lambda root: exported(root).with_name("guide.docx").unlink(),
    "the record damaged": lambda root: write(root / ".studydesk/last-run.json", '{"files": 1}'),
}


@pytest.mark.parametrize("change", CHANGES)
def test_it_runs_once_after(root, change):
    assert [ran(root), ran(root)] == [True, False]
    CHANGES[change](root)
    assert [ran(root), ran(root)] == [True, False]


def test_with_no_change_it_says_so_writes_nothing_and_succeeds(sample):
    first = api.run_study(sample.root)
    before = {path: watching.state_at(str(path)) for path in sample.root.rglob("*")}
    result = command("run", "--study", sample.root, "--if-changed", "--fail-on-change")
    assert "Nothing has changed" in result.stdout
    again = api.run_study(sample.root, if_changed=True)
    assert (first["ran"], again["ran"], again["workflows"], again["summary"]) == (True, False, [], first["summary"])
    assert again.keys() == first.keys()
    assert before == {path: watching.state_at(str(path)) for path in sample.root.rglob("*")}


def test_it_names_what_changed(root):
    ran(root)
    replace_unseen(root / "tlf/t1.sas")
    assert "Changed since the last run: tlf/t1.sas." in command("run", "--study", root, "--if-changed").stdout


@pytest.mark.parametrize("out", ["study/runs", "study/../study/runs", "elsewhere"])
def test_its_own_files_are_no_change_wherever_they_go_but_a_comment_in_them_is(root, out):
    assert [ran(root, out=Path(out)), ran(root, out=Path(out))] == [True, False]
    (first,) = Path(out).glob("*/issues.xlsx")
    assert [ran(root), ran(root)] == [True, False]
    type_into(first)
    assert ran(root)


def test_what_workers_write_is_no_change(root):
    assert [ran(root, jobs=2), ran(root)] == [True, False]


def test_another_version_and_another_encoding_run_again(root, monkeypatch):
    ran(root)
    monkeypatch.setattr(core, "__version__", "9.0.0")
    assert [ran(root), ran(root)] == [True, False]
    assert json.loads(command("run", "--study", root, "--if-changed", "--json", "--encoding", "gbk").stdout)["ran"]


@pytest.mark.parametrize("error", [ZeroDivisionError, Cancelled])
def test_a_run_that_failed_or_was_cancelled_is_made_again_though_the_one_before_was_complete(root, monkeypatch, error):
    def fail(*_):
        raise error

    ran(root)
    with monkeypatch.context() as patch:
        patch.setattr(Issues, "open", fail)
        with pytest.raises(Cancelled) if error is Cancelled else patch.context():
            run_study(open_study(root))
    assert ran(root)


def test_a_run_that_could_not_read_everything_is_always_made_again(root):
    write(root / "data/dm.xpt", "damaged")
    assert [ran(root), ran(root)] == [True, True]


def test_a_run_that_had_no_time_for_some_copies_is_made_again(root, monkeypatch):
    report(root / "earlier.xlsx", 1, [issue(UNITS, 5)], facts={"Generated": "2020-01-01T10:00:00"})
    report(root / "earliest.xlsx", 1, [issue(UNITS, 5)], facts={"Generated": "2019-01-01T10:00:00"})
    with monkeypatch.context() as patch:
        patch.setattr(round_trip, "SECONDS", -1)
        assert not any(step.went_wrong for step in run_study(open_study(root)).steps)
    assert [ran(root), ran(root)] == [True, False]


@pytest.mark.parametrize("change", ["a file replaced, with its size and time", "a decision", "a comment in the export"])
def test_what_changed_during_the_last_run_is_a_change(root, monkeypatch, change):
    """The data workflow is the last, and has no inputs here."""
    find = Data.find

    def find_and_meddle(*arguments):
        found = find(*arguments)
        (job,) = found.jobs
        meddling = job._replace(request=lambda progress: (CHANGES[change](root), job.request(progress)))
        return found._replace(jobs=[meddling])

    with monkeypatch.context() as patch:
        patch.setattr(Data, "find", find_and_meddle)
        assert not any(step.went_wrong for step in run_study(open_study(root)).steps)
    assert [ran(root), ran(root)] == [True, False]


@pytest.mark.sweep
def test_terminology_that_only_the_checking_specification_names_is_watched(root, sample):
    xpt(root / "data/dm.xpt", STUDYID=["A"], USUBJID=["1"])
    terminology = next(sample.path("terminology").iterdir())
    command("checks", "init", root / "checks.xlsx")
    book = openpyxl.load_workbook(root / "checks.xlsx")
    (row,) = (row for sheet in book for row in sheet.rows if str(row[0].value).lower().startswith("terminology"))
    row[1].value = str(terminology)
    book.save(root / "checks.xlsx")
    assert [ran(root), ran(root)] == [True, False]
    for _ in range(2):
        terminology.write_bytes(terminology.read_bytes())
        assert [ran(root), ran(root)] == [True, False]


def test_a_study_too_large_to_look_through_always_runs(root, monkeypatch):
    monkeypatch.setattr(watching, "MAX_ENTRIES", 3)
    assert [ran(root), ran(root)] == [True, True]


@pytest.mark.sweep
def test_the_log_that_the_command_prints_to_is_no_change(root):
    for _ in range(2):
        with (root / "nightly.log").open("a") as log:
            studydesk = Path(sys.executable).with_name("studydesk")
            subprocess.run([studydesk, "run", "--if-changed"], cwd=root, stdout=log, stderr=log, check=True)
    assert "Nothing has changed" in (root / "nightly.log").read_text()
