"""What is said, and what is not, of a validator's findings."""

import json
import shutil
import sqlite3
from pathlib import Path

import openpyxl
import pytest

from studydesk import api
from studydesk.core.desk.findings.issues import WORKFLOW
from studydesk.core.issues.reading.summary import typed_over
from studydesk.core.issues.workflow import Request
from studydesk.core.progress import silent
from studydesk.core.review.causes import HEADER, Cause, Edit, Kind, tally
from studydesk.sample_data.report import Detail, Row
from tests.checking import write_tables
from tests.cli.test_desk import command
from tests.core.desk.findings.cuts import (
    DAY,
    SERIOUS,
    TERMS,
    causes_between,
    cut,
    event,
    lay_out,
    report_on,
    traced,
    validate,
)
from tests.reports import cells, in_excel, listing, table

GONE, NEW = ("gone", "SD0009"), ("new", "SD0009")


def events(*changes, count=6):
    """Each subject has one event. `changes` are the values of the first few."""
    own = [*changes, *[{}] * count]
    return cut([event(f"S1-{at}", 1, TERMS[at], 10 + at) | own[at] for at in range(count)])


def corrected():
    return events({"AESER": "Y"}), events({"AESER": "Y", "AESHOSP": "Y"}, {"AESER": "Y"}, count=7)


def test_one_wrong_value_for_another_is_no_correction():
    rule = ("AE", "CT2001", "AESEV value not found in 'Severity' non-extensible codelist")
    old, new = events({"AESEV": "Mild"}, {"AESEV": "Mild"}), events({"AESEV": "mild"}, {"AESEV": "mild"})
    rows = [[Row(*rule, 2, {}, [Detail("AESEV", value, count=2)])] for value in ("Mild", "mild")]
    reports = report_on("old.xlsx", 1, old, rows[0]), report_on("new.xlsx", 2, new, rows[1])
    causes = traced(api.compare_issues(*reports, data=(write_tables("a", old), write_tables("b", new))))
    assert {cause["kind"] for cause in causes.values()} == {"reflagged"}
    assert '2 where AESEV changed from "Mild" to "mild"' in causes["gone", "CT2001", 0]["text"]


def test_a_record_that_is_still_flagged_under_another_term_was_not_corrected():
    causes = causes_between(events({"AESER": "Y"}), events({"AESER": "Y", "AETERM": "SKIN RASH"}))
    assert causes[*GONE, 1]["text"].startswith("The record is still flagged, as another finding. AETERM changed")
    assert causes[*NEW, 1]["kind"] == "reflagged"


def test_a_change_that_the_finding_does_not_name_is_not_its_correction():
    old, new = events({"AESER": "Y"}, {"AESER": "Y"}), events({"AESER": "Y", "AESEV": "SEVERE"}, {"AESER": "Y"})
    reports = validate("old.xlsx", 1, old), report_on("new.xlsx", 2, new, [], facts={"Software Version": "4.1.0"})
    causes = traced(api.compare_issues(*reports, data=(write_tables("a", old), write_tables("b", new))))
    validator = "Candidate: the validator changed from 4.0.2 to 4.1.0."
    assert [cause["text"] for cause in causes.values()] == [
        f'No value that it names has changed. On the same record, AESEV changed from "MILD" to "SEVERE". {validator}',
        f"The record is unchanged. {validator}",
    ]


def test_a_change_within_the_studys_tolerance_is_still_a_change(study):
    (study.root / "studydesk.toml").write_text("[data]\ntolerance = 'AESTDY=5'\n")
    reports, _ = lay_out(events(), events({"AESTDY": 11}, count=7), study.root)
    (cause,) = traced(api.compare_issues(*reports, study=study.root)).values()
    assert cause["text"] == 'AESTDY changed from "10" to "11".'


def test_records_that_are_paired_by_likeness_say_so():
    def numbered(order, **first):
        records = [event(f"S1-{s}", order[at], TERMS[at + s], 10 * at + s + 1) for s in range(3) for at in range(3)]
        return cut([records[0] | first, *records[1:]])

    (cause,) = causes_between(numbered([1, 2, 3]), numbered([3, 1, 2], AESTDTC="2025-03-02")).values()
    assert (cause["kind"], [each["variable"] for each in cause["values"]]) == ("changed", ["AESTDTC"])
    assert "paired by likeness" in cause["doubt"]


def test_a_record_is_followed_from_one_part_of_a_split_domain_into_the_whole():
    def result(test, unit):
        return {"DOMAIN": "LB", "USUBJID": "S1-0", "LBSEQ": ord(test), "LBTESTCD": test, "LBORRESU": unit}

    rule, old = ("LB", "SD0026", "Missing value for LBORRESU"), [result("A", "g"), result("B", "g"), result("C", "")]
    new = [result("C", "mL"), *old[:2]]
    before = report_on("old.xlsx", 1, {"LB": old}, [listing(rule, [("LBORRESU", "null", 2)])])
    with in_excel(before, "Details") as details:
        table(details)[0]["Domain"].value = "LB (LBHE)"
    folders = write_tables("a", {"LBCH": old[:1], "LBHE": old[1:]}), write_tables("b", {"LB": new})
    causes = traced(api.compare_issues(before, report_on("new.xlsx", 2, {"LB": new}, []), data=folders))
    assert causes["gone", "SD0026", 2]["text"] == 'Corrected: LBORRESU changed from blank to "mL".'


def test_a_finding_about_a_variable_says_what_became_of_it():
    old, new = events(), events({"AETERM": "A MUCH LONGER TERM"})
    for record in new["AE"]:
        del record["AEENDTC"]
    rows = [
        listing(("AE", "SD0057", "Expected variable not found"), [("VARIABLE", "AEENDTC")]),
        listing(("AE", "SD1082", "Variable length is too long"), [("Excess, Variable", "1, AETERM")]),
    ]
    reports = report_on("old.xlsx", 1, old, []), report_on("new.xlsx", 2, new, rows)
    causes = traced(api.compare_issues(*reports, data=(write_tables("a", old), write_tables("b", new))))
    assert sorted(cause["text"] for cause in causes.values()) == [
        "AEENDTC was dropped from AE.",
        "AETERM is in both cuts: its length went from 8 to 18.",
    ]


@pytest.mark.parametrize(
    ("wrong", "why"),
    [
        (events({"AESER": "Y"}, count=5), "AE has 5 records, and had 6 when it was validated"),
        (events({}, {"AESER": "Y"}), "lacks the values of 1 finding of old.xlsx"),
        ({"DM": events()["DM"]}, "AE is not in wrong"),
    ],
)
def test_data_that_the_report_was_not_run_on_explains_nothing(wrong, why):
    reports, folders = lay_out(events({"AESER": "Y"}), events({"AESER": "Y", "AESHOSP": "Y"}))
    result = api.compare_issues(*reports, data=(write_tables("wrong", wrong), folders[1]))
    assert traced(result)
    assert all(cause["kind"] == "unknown" and why in cause["text"] for cause in traced(result).values())
    assert any(why in warning for warning in result["needs_action"])


def test_a_folder_that_was_refreshed_in_place_explains_nothing(study):
    reports, folders = lay_out(events(), events({"AESER": "Y"}), study.root)
    shutil.rmtree(folders[0])
    (cause,) = traced(api.compare_issues(*reports, study=study.root)).values()
    assert cause["text"] == "Not known: cut2 is the data of both reports, so there is no earlier data to compare with."


def test_cuts_with_the_same_numbers_of_records_are_told_apart_by_their_values(study):
    old, new = events({"AESER": "Y"}), events({"AESER": "Y", "AESHOSP": "Y"}, {"AESTDY": 99})
    reports, _ = lay_out(old, new, study.root)
    result = api.compare_issues(*reports, study=study.root)
    assert sorted(cause["kind"] for cause in traced(result).values()) == ["changed", "corrected"]
    assert result["needs_action"] == []


def test_a_folder_that_is_chosen_only_by_elimination_gets_a_warning(study):
    reports, _ = lay_out(events({"AESER": "Y"}), events({"AESER": "Y", "AESHOSP": "Y"}), study.root)
    result = api.compare_issues(*reports, study=study.root)
    assert traced(result)[*GONE, 1]["kind"] == "corrected"
    assert any(warning.startswith("cut1 fits both reports") for warning in result["needs_action"])


def test_findings_that_were_not_rechecked_or_not_listed_get_no_cause():
    old, new = corrected()
    reports, folders = lay_out(old, new)
    report_on(reports[1], 2, {"DM": new["DM"]}, [], unprocessed=["AE"])
    assert traced(api.compare_issues(*reports, data=folders)) == {}
    report_on(reports[1], 2, new, [listing(SERIOUS, [("AESER, AESHOSP", "Y, N", 2)], found=4)])
    result = api.compare_issues(*reports, data=folders)
    assert list(traced(result)) == [(*NEW, 2)]
    assert result["issues"][0]["cause_summary"] == ["1 new: 1 after AESER changed; 3 more are not in Details"]


def test_the_story_and_the_summary_name_what_was_corrected(sample):
    reports = sorted((sample.root / "reports").glob("p21-*.xlsx"))
    story = WORKFLOW.open(Request(reports), sample, silent).story().followed
    assert story[0] == "SD0009 in AE is resolved: 2 after AESHOSP was corrected (1 unsure)."
    summary = command("issues", "compare", *reports).stdout
    assert "2 gone: 2 after AESHOSP was corrected" in summary
    assert "2 gone: 2 in unchanged records (LB changed)" in summary


def test_a_long_cause_gets_a_row_that_shows_all_of_it(study):
    old, new = corrected()
    new["AE"][0] |= {"AESHOSP": "Y", "AETERM": "UPPER RESPIRATORY TRACT INFECTION"}
    reports, _ = lay_out(old, new, study.root)
    api.compare_issues(*reports, study=study.root, out=study.root / "out.xlsx")
    sheet = openpyxl.load_workbook(study.root / "out.xlsx")["Data changes"]
    (cause,) = (cell for cell in sheet["H"] if "RESPIRATORY" in cell.value)
    assert len(cause.value) > sheet.column_dimensions["H"].width
    assert sheet.row_dimensions[cause.row].height >= 28


def test_an_export_has_the_causes_and_reads_back_without_them(study):
    old, new = corrected()
    old["AE"][2] |= {"AESTDY": 77}
    new["AE"][0]["AESHOSP"], new["AE"][2]["AESTDY"] = "Y", 12
    reports, _ = lay_out(old, new, study.root)
    out = study.root / "out.xlsx"
    api.compare_issues(*reports, study=study.root, out=out)
    book = openpyxl.load_workbook(out)
    lines = "1 new: 1 after AESER changed\n1 gone: 1 after AESHOSP was corrected"
    assert cells(book["Issue Summary"], SERIOUS)[HEADER].value == lines
    assert cells(book["Resolved"], DAY)[HEADER].value == "1 gone: 1 after AESTDY was corrected"
    assert 'Corrected: AESTDY changed from "77" to "12".' in [row[-1] for row in book["Data changes"].values]
    assert dict(book["About"].values)["Export format"] == 2
    for name in ("About", "studydesk issues"):
        del book[name]
    book.save(study.root / "bare.xlsx")
    for path in (out, study.root / "bare.xlsx"):
        result = api.compare_issues(path, validate("next.xlsx", 3, new), study=study.root, out="o.xlsx", force=True)
        assert result["columns"] == ["Explanation"]
        assert not [warning for warning in result["warnings"] if "Data change" in warning or "after" in warning]
    with sqlite3.connect(study.root / ".studydesk" / "ledger.sqlite") as ledger:
        assert "changed from" not in json.dumps(ledger.execute("select * from entries").fetchall())


def test_text_typed_over_a_cause_is_kept_or_named():
    reports, folders = lay_out(*corrected())
    api.compare_issues(*reports, data=folders, out="out.xlsx")
    with in_excel("out.xlsx") as sheet:
        cells(sheet, SERIOUS)[HEADER].value = "Ask the site"
    with in_excel("out.xlsx", "Data changes") as sheet:
        sheet["H2"], sheet["I3"] = "Not so", "Seen"
    result = api.compare_issues("out.xlsx", validate("next.xlsx", 3, corrected()[1]))
    assert result["issues"][0]["comments"] == {f"Typed in {HEADER}": "Ask the site"}
    assert any('H2 "Not so"; I3 "Seen"' in warning for warning in result["warnings"])


def test_causes_of_an_earlier_export_do_not_outlive_their_comparison():
    reports, folders = lay_out(*corrected())
    api.compare_issues(*reports, data=folders, out="first.xlsx")
    api.compare_issues(reports[0], "first.xlsx", out="second.xlsx")
    book = openpyxl.load_workbook("second.xlsx")
    assert cells(book["Issue Summary"], SERIOUS)[HEADER].value is None
    assert len(list(book["Data changes"].values)) == 1


def test_without_data_an_export_is_as_it_was():
    reports, _ = lay_out(*corrected())
    result = api.compare_issues(*reports, out=Path("out.xlsx"))
    book = openpyxl.load_workbook("out.xlsx")
    assert (traced(result), dict(book["About"].values)["Export format"]) == ({}, 1)
    assert HEADER not in cells(book["Issue Summary"], SERIOUS)


@pytest.mark.parametrize("kind", Kind)
@pytest.mark.parametrize("remark", [{}, {"doubt": "?"}, {"elsewhere": ["DM"]}])
def test_no_tally_that_an_export_writes_is_taken_for_typed_text(kind, remark):
    for count in (1, 1200):
        line = f"{count:,} new: {tally([Cause(kind, '', [Edit('AESER', 'N', 'Y')], **remark)] * count)}"
        assert typed_over(HEADER, line, {}) == {}
        assert typed_over(HEADER, f"{line}. Seen by DM", {}) != {}


def test_a_record_whose_term_changed_too_may_be_another():
    old, new = events({"AESER": "Y"}), events({"AESER": "Y", "AESHOSP": "Y", "AETERM": "HIP FRACTURE"})
    assert causes_between(old, new)[*GONE, 1]["doubt"] == (
        'AETERM changed from "RASH" to "HIP FRACTURE" too, so check that it is the same record.'
    )


def test_a_record_that_may_have_moved_with_its_subject_is_not_surely_deleted():
    moved = {"USUBJID": "S9-0", "AESER": "Y", "AESHOSP": "Y", "AESEV": "SEVERE", "AEENDTC": "", "AESEQ": 7}
    cause = causes_between(events({"AESER": "Y"}), events(moved))[*GONE, 1]
    assert (cause["kind"], cause["doubt"]) == (
        "deleted",
        "S9-0 gained one like it, so the subject's ID may have changed.",
    )


def test_a_blanked_value_is_not_called_corrected():
    assert causes_between(events({"AESER": "Y"}), events({"AESER": ""}))[*GONE, 1]["kind"] == "changed"


def test_an_edit_that_raises_another_finding_is_not_called_corrected():
    rule = ("AE", "CT2001", "AESER value not found in 'No Yes Response' non-extensible codelist")
    old, new = events({"AESER": "Y"}), events({"AESER": "YES"})
    reports = validate("old.xlsx", 1, old), report_on("new.xlsx", 2, new, [listing(rule, [("AESER", "YES", 1)])])
    causes = traced(api.compare_issues(*reports, data=(write_tables("a", old), write_tables("b", new))))
    assert causes[*GONE, 1]["text"] == 'AESER changed from "Y" to "YES". Such an edit also raised a new finding.'


def test_a_finding_is_not_corrected_by_its_own_record_where_the_other_dataset_changed_too():
    rule = ("AE", "SD0080", "AE start date is after the latest Disposition date")
    old, new = events(), events({"AESTDTC": "2025-03-11"})
    for tables, day in ((old, "2025-03-09"), (new, "2025-03-31")):
        tables["DS"] = [{"DOMAIN": "DS", "USUBJID": "S1-0", "DSSEQ": 1, "DSTERM": "COMPLETED", "DSSTDTC": day}]
    before = report_on("old.xlsx", 1, old, [listing(rule, [("AESTDTC", "2025-03-10", 1)])])
    folders = write_tables("a", old), write_tables("b", new)
    (cause,) = traced(api.compare_issues(before, report_on("new.xlsx", 2, new, []), data=folders)).values()
    assert (cause["kind"], cause["candidates"]) == ("changed", ['DS.DSSTDTC changed from "2025-03-09" to "2025-03-31"'])


def test_folders_that_fit_either_way_round_get_a_warning():
    old, new = events({"AESER": "Y"}), events({"AESER": "Y", "AESHOSP": "Y"})
    before = report_on("old.xlsx", 1, old, [listing(SERIOUS, [("AESER", "Y", 1)])])
    folders = write_tables("b", new), write_tables("a", old)
    result = api.compare_issues(before, report_on("new.xlsx", 2, new, []), data=folders)
    assert "Each folder fits both reports. Findings were traced from b to a: check that order." in result["warnings"]
