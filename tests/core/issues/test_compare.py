import os
from collections import Counter

import pytest

from studydesk.core.issues.review import open_review
from tests.reports import (
    BASELINE,
    BASELINE_REWORDED,
    ENDING,
    UNITS,
    by_identity,
    cells,
    compared,
    exported,
    header_row,
    in_excel,
    issue,
    report,
    warnings_of,
)

TERMS = ("LB", "CT2002", "LBORRESU value not found in 'Unit' extensible codelist")


def test_successive_real_reports(corpus):
    found = compared(corpus("tdf-2018-10-08"), corpus("tdf-2017-09-29"))
    assert Counter(i.outcome.status for i in found.values()) == {"same": 17, "more": 1}
    assert (found[UNITS].outcome.previous_found, found[UNITS].found) == (2108, 2116)


def test_real_reports_from_different_engines_with_comments_on_every_row(corpus, tmp_path):
    with in_excel(corpus("tdf-2018-11-19"), save_as="old.xlsx") as sheet:
        sheet.cell(header_row(sheet)[0].row, 7, "Annotation")
        for row in sheet.iter_rows(13):
            dataset = row[0].value or dataset  # noqa: F821
            row[6].value = row[1].value and f"{dataset} {row[1].value} {row[3].value}"
    found = compared(tmp_path / "old.xlsx", corpus("pilot-2023-05-19"))
    exact = Counter(i.outcome.status for i in found.values() if not i.outcome.reworded)
    assert exact == {"same": 2, "more": 1, "fewer": 6, "resolved": 8, "new": 105}
    assert [key for key, i in found.items() if i.outcome.reworded] == [BASELINE_REWORDED]
    for key, assessed in found.items():
        written_for = " ".join(BASELINE if key == BASELINE_REWORDED else key)
        expected = "" if assessed.outcome.status == "new" else written_for
        assert assessed.explanation.casefold() == expected.casefold()


def test_the_stamp_orders_the_reports_whatever_their_offsets():
    a = report("a.xlsx", 1, [], facts={"Generated": "2026-01-01T10:00:00-07:00"})
    b = report("b.xlsx", 1, [], facts={"Generated": "2026-01-01T12:00:00+01:00"})
    review = open_review([a, b])
    assert (review.old.path, review.ordered_by) == (b, "generated")
    assert open_review([a, b], as_given=True).old.path == a


@pytest.mark.parametrize("stamp", [None, "2026-01-02T10:00:00", "last Tuesday"])
def test_modification_time_orders_them_when_stamps_cannot(stamp):
    a, b = report("a.xlsx", 1, [], facts={"Generated": stamp}), report("b.xlsx", 2, [])
    os.utime(b, (0, 1e9))
    review = open_review([a, b])
    assert (review.old.path, review.ordered_by) == (b, "modified")


@pytest.mark.parametrize(
    ("gone", "newer", "doubt"),
    [
        (UNITS, {"datasets": ["AE"], "unprocessed": ["LB"]}, "LB was not processed"),
        (UNITS, {"datasets": ["AE"]}, "LB was not validated this time"),
        (TERMS, {"facts": {"CDISC SDTM CT Version": None}}, "the run had no terminology"),
        (UNITS, {"rules": {"SD0021": "The only rule"}}, "rule SD0029 is not in the newer run"),
        (UNITS, {"facts": {"CDISC SDTM CT Version": None}}, ""),
        (UNITS, {}, ""),
    ],
)
def test_resolved_is_doubted_when_it_was_not_checked(gone, newer, doubt):
    old, new = report("a.xlsx", 1, [issue(gone), issue(ENDING)]), report("b.xlsx", 2, [issue(ENDING)], **newer)
    assert compared(old, new)[gone].outcome.doubt == doubt
    assert (f"may not be fixed, as {doubt}" in warnings_of(old, new)) == bool(doubt)


def test_an_aborted_run_resolves_nothing_for_certain():
    abort = issue(("GLOBAL", "SD9999", "Validation was aborted: too many errors"))
    assert (
        compared(report("a.xlsx", 1, [issue(UNITS)]), report("b.xlsx", 2, [abort]))[UNITS].outcome.doubt
        == "the run was aborted"
    )


def test_a_row_deleted_from_the_newer_report_is_not_called_fixed():
    old, new = (report(f"{day}.xlsx", day, [issue(ENDING), issue(UNITS)]) for day in (1, 2))
    with in_excel(new) as sheet:
        sheet.delete_rows(cells(sheet, UNITS)["Found"].row)
    assert "Details still lists it" in compared(old, new)[UNITS].outcome.doubt


def test_changes_of_standard_engine_and_terminology_are_warned_of():
    facts = {"Configuration": "SDTM-IG 3.4.xml", "Software Version": "4.1.0", "CDISC SDTM CT Version": "2026-03-27"}
    old = report("a.xlsx", 1, [])
    warnings = warnings_of(old, report("b.xlsx", 2, [], facts=facts))
    for change in ("SDTM-IG 3.3 (FDA) to SDTM-IG 3.4", "4.0.2 to 4.1.0", "2025-09-26 to 2026-03-27"):
        assert change in warnings
    assert warnings_of(old, report("c.xlsx", 2, [])) == ""


def test_the_newer_reports_own_comment_is_kept_and_both_are_shown():
    old = report("a.xlsx", 1, [issue(UNITS, note="Theirs", Owner="Lab")])
    found = compared(old, report("b.xlsx", 2, [issue(UNITS, note="Ours")]))[UNITS]
    assert found.comments == {"Annotation": "Ours", "Owner": "Lab"}
    assert [(header, rival.text, rival.author) for header, rival in found.clashes] == [
        ("Annotation", "Theirs", "a.xlsx")
    ]


def test_an_old_count_stays_flagged_in_later_reports_without_a_ledger():
    older = report("1.xlsx", 1, [issue(UNITS, 2108, "2,108 have no unit"), issue(ENDING, 5, "5 are ongoing")])
    for day in range(2, 6):
        newer = report(f"{day}.xlsx", day, [issue(UNITS, 2116), issue(ENDING, 5)])
        found = compared(older, newer)
        assert (found[UNITS].stale, found[ENDING].stale) == ({"Annotation": 2108}, {})
        older = exported(older, newer, f"out{day}.xlsx")


@pytest.mark.parametrize("through", ["workbook", "ledger"])
@pytest.mark.parametrize("wording", [BASELINE, BASELINE_REWORDED])
def test_a_resolved_issue_gets_its_comments_back_reports_later(study, through, wording):
    home = study if through == "ledger" else None
    older = report("1.xlsx", 1, [issue(BASELINE, note="Dosed early"), issue(UNITS)])
    for day in range(2, 6):
        newer = report(f"{day}.xlsx", day, [issue(UNITS)])
        out = exported(older, newer, f"out{day}.xlsx", home)
        older = newer if home else out
    back = report("6.xlsx", 6, [issue(wording), issue(UNITS)])
    for _ in range(2):  # and the same again, once the ledger has this comparison
        found = compared(older, back, home)
        assert set(found) == {wording, UNITS}
        assert (found[wording].outcome.status, found[wording].explanation) == ("new", "Dosed early")
        assert "returned" in found[wording].reasons
        exported(older, back, "out6.xlsx", home)


def test_issues_once_seen_side_by_side_are_never_taken_for_a_rewording(study):
    first = report("1.xlsx", 1, [issue(BASELINE, note="One"), issue(BASELINE_REWORDED, note="Two")])
    second = exported(first, report("2.xlsx", 2, [issue(BASELINE)]), "out.xlsx")
    found = compared(second, report("3.xlsx", 3, [issue(BASELINE_REWORDED)]))
    assert {key: i.explanation for key, i in found.items()} == {BASELINE: "One", BASELINE_REWORDED: "Two"}


def test_what_was_written_elsewhere_is_offered_and_not_applied():
    in_cm = ("CM", *ENDING[1:])
    old = report("a.xlsx", 1, [issue(ENDING, note="Ongoing"), issue(UNITS, note="No unit")])
    review = open_review([old, report("b.xlsx", 2, [issue(ENDING), issue(in_cm), issue(UNITS)])])
    new = by_identity(review)[in_cm]
    assert new.comments == {}
    assert [(s.datasets, s.comments) for s in review.suggestions(new)] == [(("AE",), {"annotation": "Ongoing"})]


@pytest.mark.parametrize(
    ("comments", "expected"),
    [
        ({"Owner": "Data management team", "Remarks": "Known"}, "Known"),
        ({"Notes": "A long internal remark", "Explanation for the guide": "Known"}, "Known"),
        ({"Explanation": "", "Annotations": "Known"}, "Known"),
        ({"Fix (Y/N)": "N"}, ""),
    ],
)
def test_the_explanations_column_is_found(comments, expected):
    assert (
        compared(report("a.xlsx", 1, [issue(UNITS, **comments)]), report("b.xlsx", 2, [issue(UNITS)]))[
            UNITS
        ].explanation
        == expected
    )


def test_an_emptied_dataset_resolves_nothing_for_certain():
    with in_excel(new := report("b.xlsx", 2, [], datasets=["LB"]), "Dataset Summary") as sheet:
        sheet["E4"] = 0
    assert compared(report("a.xlsx", 1, [issue(UNITS)]), new)[UNITS].outcome.doubt == "LB had no records"


def test_a_row_deleted_from_the_older_report_is_not_simply_new():
    old, new = (report(f"{day}.xlsx", day, [issue(ENDING), issue(UNITS)]) for day in (1, 2))
    with in_excel(old) as sheet:
        sheet.delete_rows(cells(sheet, UNITS)["Found"].row)
    assert "perhaps deleted from its summary: LB SD0029" in warnings_of(old, new)
