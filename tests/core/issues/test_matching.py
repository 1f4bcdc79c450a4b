import pytest

from studydesk.core.issues.identity import issue_key
from studydesk.core.issues.matching import same_meaning
from studydesk.core.issues.quotes import quotes
from studydesk.core.issues.review import open_review
from tests.reports import BASELINE, BASELINE_REWORDED, compared, flat_report, issue, report


def test_keys_are_those_that_ledgers_already_hold():
    assert issue_key("LB", "SD0029", "Missing value for LBSTRESU, when LBSTRESC is provided") == "d96fe94781d8ed58"


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("Missing End Time-Point value", "missing end timepoint  value."),
        ("AESER is not 'Y'", 'AESER is not "Y"'),
        ("AGE <= 0", "AGE≤0"),
        ("SDTM-IG value", "SDTMIG\u00a0value"),
    ],
)
def test_case_spacing_and_punctuation_do_not_matter(a, b):
    assert issue_key("AE", "SD1", a) == issue_key(" ae.xpt", "sd1", b)


@pytest.mark.parametrize(
    ("a", "b"),
    [("AGE < 0", "AGE > 0"), ("AGE < 0", "AGE <= 0"), ("A = B", "A != B"), ("over 1.5", "over 15"), ("is -1", "is 1")],
)
def test_signs_and_numbers_do_matter(a, b):
    assert issue_key("AE", "SD1", a) != issue_key("AE", "SD1", b)
    assert not same_meaning(a, b)


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("No baseline result in LB for subject", "No baseline flag record in LB for subject"),
        ("FDA Expected variable EPOCH not found", "Regulatory Expected variable EPOCH not found"),
        ("Multiple baseline records", "Multiple BASELINE records for the same test"),
        ("AEOUT value not found in 'Outcome' codelist", "AEOUT value is not a term of the 'Outcome' codelist"),
    ],
)
def test_rewordings(a, b):
    assert same_meaning(a, b)
    assert same_meaning(b, a)


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("No baseline result in LB for subject", "No baseline flag record in VS for subject"),
        (
            "LBORRESU value not found in 'Unit' extensible codelist",
            "LBSTRESU value not found in 'Unit' extensible codelist",
        ),
        ("X1 value not found in 'Unit' extensible codelist", "X1 value not found in 'PK Unit' extensible codelist"),
        ("TSVAL not found in 'Sex' codelist when (TSPARMCD == 'A1')", "TSVAL not found in 'Sex' codelist"),
        ("Missing TRT01P variable", "Missing TRT02P variable"),
        ("Missing TRTxxP variable", "Missing TRTxxA variable"),
        ("AESTDTC is after AEENDTC", "AEENDTC is after AESTDTC"),
        ("Date is before RFSTDTC", "Date is after RFSTDTC"),
        ("AEOUT is populated", "AEOUT is not populated"),
        ("Invalid value 'Oral'", "Invalid value 'Nasal'"),
        ("Missing Start Time-Point value", "Missing End Time-Point value"),
        ("Duplicate records", "Label is too long"),
    ],
)
def test_different_issues(a, b):
    assert not same_meaning(a, b)
    assert not same_meaning(b, a)


def test_two_candidates_are_no_match():
    other = (*BASELINE[:2], "No baseline value in LB for subject")
    old = report("a.xlsx", 1, [issue(BASELINE, note="Mine")])
    found = compared(old, report("b.xlsx", 2, [issue(BASELINE_REWORDED), issue(other)]))
    assert {key: (i.outcome.status, i.comments) for key, i in found.items()} == {
        BASELINE: ("resolved", {"Annotation": "Mine"}),
        BASELINE_REWORDED: ("new", {}),
        other: ("new", {}),
    }


def _duplicates(old, new):
    rows = [[("AE", "CORE-1", "Wrong value", *row) for row in side] for side in (old, new)]
    review = open_review([flat_report("a.xlsx", rows[0]), flat_report("b.xlsx", rows[1], day=2)])
    return [(i.found, i.outcome.status, i.explanation, "duplicate" in i.reasons) for i in review.issues()]


def test_duplicate_rows_keep_their_own_comments_through_a_sort():
    assert _duplicates([(3, "three"), (7, "seven")], [(7,), (3,)]) == [
        (7, "same", "seven", False),
        (3, "same", "three", False),
    ]


def test_duplicate_rows_paired_by_count_are_flagged():
    assert _duplicates([(3, "three"), (7, "seven")], [(4,), (7,)]) == [
        (4, "more", "three", True),
        (7, "same", "seven", True),
    ]


def test_the_duplicate_that_went_keeps_its_comment():
    assert _duplicates([(3, "three"), (7, "seven")], [(7,)]) == [
        (7, "same", "seven", True),
        (None, "resolved", "three", False),
    ]


@pytest.mark.parametrize(
    ("comment", "count"),
    [
        ("2108 results", 2108),
        ("All 2,108.", 2108),
        ("(n=12)", 12),
        ("Twelve subjects", 12),
        ("12/254 subjects", 12),
        ("3 may be wrong", 3),
    ],
)
def test_a_quoted_count(comment, count):
    assert quotes(comment, count)


@pytest.mark.parametrize(
    ("comment", "count"),
    [
        ("21080", 2108),
        ("SD0012", 12),
        ("2026-03-12", 12),
        ("12MAR2026", 12),
        ("Visit 3", 3),
        ("3.2", 3),
        ("1,003", 3),
        ("701-12", 12),
        ("12%", 12),
        ("someone", 1),
    ],
)
def test_a_number_that_is_not_the_count(comment, count):
    assert not quotes(comment, count)


def test_the_duplicate_that_stays_is_the_one_with_the_nearest_count():
    assert _duplicates([(5, "few"), (50, "some"), (500, "many")], [(49,)])[0] == (49, "fewer", "some", True)
