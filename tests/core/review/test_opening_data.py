"""A study's encoding and its spelling of missing values reach every reader of its datasets."""

import json
from pathlib import Path

from studydesk.core.issues.enhance.survey import likely_data
from studydesk.core.issues.reading.report import read_report
from studydesk.core.issues.review import open_review
from studydesk.core.review.data_cuts import open_datasets
from studydesk.core.study.folder import open_study
from tests.reports import ENDING, listing, report

CHECKOUT = Path(__file__).parents[3]
HEADACHE = "\u982d\u75db"


def study_of(root, **settings):
    lines = [f"{name} = {json.dumps(value)}" for name, value in settings.items()]
    (root / "studydesk.toml").write_text("\n".join(["[study]", *lines]))
    return open_study(root)


def write_events(folder, *subjects):
    folder.mkdir()
    rows = [f"{subject},{HEADACHE},NIL\n" for subject in subjects]
    (folder / "ae.csv").write_bytes("".join(["USUBJID,AETERM,AEENDTC\n", *rows]).encode("shift-jis"))
    return folder


def first_event(folder):
    return {name: column[0] for name, column in folder.dataset("AE").read(["AETERM", "AEENDTC"]).items()}


def test_the_studys_settings_are_used_unless_others_are_given(tmp_path):
    study, data = study_of(tmp_path, encoding="shift-jis", missing="NIL"), write_events(tmp_path / "cut1", "A")
    assert first_event(open_datasets(data, study)) == {"AETERM": HEADACHE, "AEENDTC": ""}
    assert first_event(open_datasets(data, study, missing="none")) == {"AETERM": HEADACHE, "AEENDTC": "NIL"}
    garbled = HEADACHE.encode("shift-jis").decode("cp1252")
    assert first_event(open_datasets(data, study, "cp1252")) == {"AETERM": garbled, "AEENDTC": ""}
    assert first_event(open_datasets(data, None)) == {"AETERM": garbled, "AEENDTC": "NIL"}


def test_findings_are_known_by_their_keys_where_the_study_says_how_missing_is_spelled(tmp_path):
    study = study_of(tmp_path, encoding="shift-jis", missing="NIL")
    write_events(tmp_path / "cut1", "A", "B")
    later = write_events(tmp_path / "cut2", "Z", "A", "B")
    old = report(tmp_path / "old.xlsx", 1, [listing(ENDING, [("AEENDTC", "null", 1)])], datasets=["AE"], records=2)
    new = report(tmp_path / "new.xlsx", 2, [listing(ENDING, [("AEENDTC", "null", 2)])], datasets=["AE"], records=3)
    assert likely_data(study, read_report(new)).certain == later
    (issue,) = open_review([old, new], study).issues()
    assert (issue.changes.by_keys, issue.changes.kept) == (True, 1)


def test_nothing_opens_a_folder_without_the_studys_settings():
    """These others are handed both, in a request that has taken them from the study."""
    others = ("core/data/", "core/spec/", "core/checks/running/checking.py", "tui/spec/tasks.py")
    paths = [path for top in ("api", "cli", "core", "tui") for path in (CHECKOUT / top).rglob("*.py")]
    opening = [str(path.relative_to(CHECKOUT)) for path in paths if "DataFolder(" in path.read_text()]
    assert [name for name in opening if not name.startswith(others)] == ["core/review/data_cuts.py"]
