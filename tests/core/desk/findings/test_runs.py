"""What is said, and what is not, of the checks' findings."""

import json
import os
import shutil
import sqlite3

from studydesk import api
from studydesk.core.formats.packing import unpack
from studydesk.core.review.causes import HEADER
from tests.checking import column, type_in, write_spec, write_tables
from tests.cli.test_desk import command
from tests.core.desk.findings.cuts import cut, event
from tests.core.desk.findings.test_reports import corrected, events

CORRECTED = 'Corrected: AESHOSP changed from "N" to "Y".'
BOTH = {"new": 'AESER changed from "N" to "Y".', "resolved": CORRECTED}


def texts(result, check="AE003"):
    findings = (*result["findings"], *result.get("resolved", ()), *result["not_rechecked"])
    return {each["status"]: each["cause"] and each["cause"]["text"] for each in findings if each["check"] == check}


def two_workbooks():
    for name, tables in zip("ab", corrected(), strict=True):
        api.run_checks(write_tables(name, tables), out=f"{name}.xlsx")


def compared(*options):
    return json.loads(command("checks", "compare", "a.xlsx", "b.xlsx", "--json", *options).stdout)


def test_two_workbooks_are_traced_only_to_the_data_that_they_were_made_on():
    two_workbooks()
    assert texts(compared()) == {"new": None, "resolved": None}
    assert texts(compared("--data", "a", "b")) == BOTH
    assert texts(api.run_checks("b", since="a.xlsx", since_data="a")) == BOTH
    swapped = compared("--data", "b", "a")
    assert set(texts(swapped).values()) == {"Not known: ae.xpt in b is not the file that was checked."}
    assert any("not traced" in warning for warning in swapped["needs_action"])


def test_a_copy_of_the_data_is_used_with_a_warning_if_it_has_the_quoted_values():
    two_workbooks()
    os.utime("a/ae.xpt", (1, 1))
    result = compared("--data", "a", "b")
    assert texts(result) == BOTH
    assert any(warning.startswith("Saved or copied since") for warning in result["needs_action"])
    write_tables("a", events({}, {"AESER": "Y"}))
    assert all(text.startswith("Not known") for text in texts(compared("--data", "a", "b")).values())


def test_a_folder_refreshed_in_place_is_traced_only_if_its_old_files_were_kept(study):
    live, new = study.root / "sdtm", events({"AESER": "Y", "AESHOSP": "Y"}, {"AESER": "Y"})
    api.run_checks(write_tables(live, events({"AESER": "Y"})), study=study.root, out="first.xlsx")
    shutil.copytree(live, "kept")
    result = api.run_checks(write_tables(live, new), study=study.root)
    assert set(texts(result).values()) == {"Not known: the data that was checked has been replaced in sdtm."}
    shutil.copytree("kept", study.root / "archive")
    assert texts(api.run_checks(live, study=study.root)) == BOTH


def test_a_finding_that_was_not_rechecked_has_no_cause_and_a_new_check_is_named(study):
    old, new = (write_tables(study.root / name, tables) for name, tables in zip("ab", corrected(), strict=True))
    off = write_spec("off.xlsx", off=["AE003"])
    api.run_checks(old, study=study.root, out="1.xlsx")
    assert texts(api.run_checks(new, study=study.root, spec=off)) == {"not rechecked": None}
    api.run_checks(new, spec=off, out="2.xlsx")
    again = api.run_checks(shutil.copytree(new, "c"), since="2.xlsx", since_data=new)
    assert texts(again) == {"new": "The record is unchanged. Candidate: the earlier run did not make this check on AE."}


def test_one_record_of_many_is_not_taken_for_them_all():
    def with_days(day):
        return cut([event(f"S1-{at}", 1, "RASH", 10, AESTDY=day) for at in range(30)])

    result = api.run_checks(write_tables("b", with_days(10)), since=write_tables("a", with_days(9)))
    first = 'Only the first of its 30 records was traced. AESTDY changed from "9" to "10".'
    assert texts(result, "GE006") == {"resolved": first}


def test_a_duplicate_that_went_is_the_candidate_for_the_record_that_stayed():
    twice = cut([event("S1-0", 1, "RASH", 10), event("S1-0", 2, "RASH", 10), event("S1-1", 1, "COUGH", 5)])
    result = api.run_checks(write_tables("b", cut(twice["AE"][::2])), since=write_tables("a", twice))
    assert sorted(each["cause"]["text"] for each in result["resolved"] if each["check"] == "AE012") == [
        "The record is unchanged. Candidate: the subject lost 1 record in AE.",
        "The record was deleted.",
    ]


def test_the_workbook_has_the_causes_and_they_reach_neither_comments_nor_the_ledger(study):
    old, new = (write_tables(study.root / name, tables) for name, tables in zip("ab", corrected(), strict=True))
    out = study.root / "out.xlsx"
    api.run_checks(new, since=old, study=study.root, out=out)
    assert column(out, "AE003", HEADER) == {"S1-1": BOTH["new"]}
    assert column(out, "Resolved", HEADER)["S1-0"] == CORRECTED
    assert BOTH["new"] in column(out, "Queries", HEADER, by="Finding ID").values()
    type_in(out, "AE003", {"S1-1": "Queried"})
    result = api.run_checks(new, study=study.root, out="again.xlsx")
    assert [each["comments"] for each in (*result["findings"], *result["resolved"]) if each["comments"]] == [
        {"Comment": "Queried"}
    ]
    assert not [warning for warning in result["warnings"] if "not carried" in warning]
    with sqlite3.connect(study.root / ".studydesk" / "ledger.sqlite") as ledger:
        rows = ledger.execute("select new, details from entries").fetchall()
    runs = [unpack(details["packed"]) for _, text in rows if "packed" in (details := json.loads(text))]
    assert runs
    assert "changed from" not in json.dumps([rows, runs])
    type_in(out, "AE003", {"S1-1": "Not so"}, header=HEADER)
    assert any('"Not so"' in warning for warning in api.run_checks(new, study=study.root)["warnings"])


def test_a_value_that_joins_a_finding_about_several_records_is_not_called_corrected():
    def drugs(*names):
        rows = [{"USUBJID": "S1-0", "CMSEQ": at, "CMTRT": name, "CMDECOD": ""} for at, name in enumerate(names, 1)]
        return {"CM": [*rows, {"USUBJID": "S1-1", "CMSEQ": 1, "CMTRT": "ZINC", "CMDECOD": "ZINC"}]}

    old, new = drugs("ASPIRIN", "ASPIRIN", "ASPRIN"), drugs("ASPIRIN", "ASPIRIN", "ASPIRIN")
    result = api.run_checks(write_tables("b", new), since=write_tables("a", old))
    (cause,) = [each["cause"] for each in result["resolved"] if each["check"] == "CM001"]
    assert (cause["kind"], cause["doubt"]) == (
        "changed",
        "It may still be flagged, among the records of another finding.",
    )
