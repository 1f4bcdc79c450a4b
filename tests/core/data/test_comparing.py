import math

import pytest

from studydesk.core.data.model import NOWHERE
from studydesk.core.data.review import DataReview
from tests.core.data.tables import compared, counts, new_record, old_record, one, records

AE = "USUBJID AESEQ AETERM AESTDTC AESER"
HEADACHE, RASH = ("1", 1, "HEADACHE", "2026-01-02", "N"), ("1", 2, "RASH", "2026-01-09", "N")
COUGH = ("2", 1, "COUGH", "2026-02-01", "N")


def value(old, new, **options):
    return one("X", records("ID V", ("a", old), ("b", 1)), records("ID V", ("a", new), ("b", 1)), **options)


@pytest.mark.parametrize(
    ("old", "new"),
    [(None, ".A"), (".A", ".B"), (0, None), (1, 1 + 1e-13), (2.0**52, 2.0**52 + 1), (0, 1e-300), (1, math.inf)],
)
def test_numbers_that_differ_do(old, new):
    assert counts(value(old, new)) == (0, 0, {"V": 1})


@pytest.mark.parametrize("new", ["mild", " MILD", ""])
def test_case_and_leading_blanks_count(new):
    assert counts(one("X", records("ID V", (1, "MILD")), records("ID V", (1, new)))) == (0, 0, {"V": 1})


def test_only_the_transport_formats_rounding_is_absorbed_and_it_is_counted():
    result = value(8.549999999999999, 8.55)
    assert (result.status, result.rounded) == ("equal", 1)


def test_values_that_look_alike_are_shown_in_full():
    assert old_record(value(1.5, 1.500000000000004), 1).values == {"V": ("1.5", "1.500000000000004")}


@pytest.mark.parametrize(("tolerances", "hidden"), [({"": 0.1}, 1), ({"V": 0.1}, 1), ({"X.V": 0.09, "": 1}, 0)])
def test_a_tolerance_counts_what_it_hid(tolerances, hidden):
    result = value(1.0, 1.1, tolerances=tolerances)
    assert (sum(result.tolerated.values()), len(result.changed)) == (hidden, 1 - hidden)
    assert len(value(1.0, None, tolerances=tolerances).changed) == 1


def test_a_variable_that_changed_type_is_reported_apart_from_its_values():
    result = one(
        "X", records("ID V", ("a", 1), ("b", 2), ("c", None)), records("ID V", ("a", "1"), ("b", "<2"), ("c", ""))
    )
    assert (result.status, counts(result)) == ("different", (0, 0, {"V": 1}))
    assert result.attributes == [("V", "type", "numeric", "character")]


def test_a_record_deleted_before_renumbering_is_the_only_change():
    result = one("AE", records(AE, HEADACHE, RASH, COUGH), records(AE, ("1", 1, *RASH[2:]), COUGH))
    assert (counts(result), result.keys[:2]) == ((1, 0, {}), ("USUBJID", "AETERM"))
    assert old_record(result, 1).status == "removed"
    assert new_record(result, 1) == ("unchanged", "1", 1, 0, {}, {"AESEQ": ("2", "1")})


@pytest.mark.parametrize("keys", [{}, {"AE": ["USUBJID", "AETERM"]}])
def test_a_corrected_key_is_one_changed_record(keys):
    new = records(AE, HEADACHE, ("1", 2, "RASH PRURITIC", *RASH[3:]), COUGH)
    result = one("AE", records(AE, HEADACHE, RASH, COUGH), new, keys=keys)
    assert counts(result) == (0, 0, {"AETERM": 1})
    assert result.subjects_of(result.new, result.pairs.new[result.cells["AETERM"]]) == ["1"]
    assert new_record(result, 2).values == {"AETERM": ("RASH", "RASH PRURITIC")}


@pytest.mark.parametrize("other", [("1", 3, "FEVER", *RASH[3:]), ("1", 2, "FEVER", "2026-03-03", "Y")])
def test_another_event_in_the_place_of_one_that_went_is_not_an_edit(other):
    result = one("AE", records(AE, HEADACHE, RASH, COUGH), records(AE, HEADACHE, other, COUGH))
    assert counts(result) == (1, 1, {})
    assert (new_record(result, 2).old_row, result.new.records) == (NOWHERE, 3)


def test_a_corrected_subject_is_followed_only_where_chance_cannot_explain_it():
    names = "USUBJID AGE SEX RFSTDTC"
    others = [("1", 50, "F", "2026-01-01"), ("2", 61, "M", "2026-01-05")]
    old, new = (records(names, *others, (subject, 47, "F", "2026-02-02")) for subject in ("3", "03"))
    assert counts(one("DM", old, new)) == (0, 0, {"USUBJID": 1})
    old, new = (records("USUBJID SEX", ("1", "F"), (subject, "M")) for subject in "23")
    assert counts(one("DM", old, new)) == (1, 1, {})


def test_other_data_gets_keys_too():
    old = records("WEIGHT SITE DAY", *((site * 10 + day + 0.5, site, day) for site in range(4) for day in range(4)))
    new = [record | {"WEIGHT": record["WEIGHT"] + 0.1} for record in reversed(old)]
    result = one("SCALES", old, new)
    assert (counts(result), set(result.keys), result.is_reordered) == ((0, 0, {"WEIGHT": 16}), {"SITE", "DAY"}, True)


def test_qualifiers_left_behind_by_a_renumbering_are_equal_with_a_warning():
    supp = records("USUBJID RDOMAIN IDVAR IDVARVAL QNAM QVAL", ("1", "AE", "AESEQ", "1", "AETRTEM", "Y"))
    swapped = records(AE, ("1", 2, *HEADACHE[2:]), ("1", 1, *RASH[2:]))
    comparison = compared({"AE": records(AE, HEADACHE, RASH), "SUPPAE": supp}, {"AE": swapped, "SUPPAE": supp})
    assert comparison.datasets["SUPPAE"].status == "equal"
    assert "may point at the wrong records" in comparison.warnings[0]


def test_empty_datasets_and_missing_keys_get_a_result():
    events = records(AE, HEADACHE, RASH)
    assert counts(one("AE", [], events)) == (0, 2, {})
    assert counts(one("AE", events, [])) == (2, 0, {})
    assert counts(one("X", records("A", (1,)), records("B", (1,)))) == (1, 1, {})
    result = one("AE", events, events, keys={"AE": ["USUBJID", "AESPID"]})
    assert (result.status, result.key_source) == ("equal", "inferred")
    assert "lacks AESPID" in result.warnings[0]


def test_when_almost_nothing_pairs_it_says_so():
    old, new = (records("USUBJID AGE", *((f"{study}{n}", 40 + n) for n in range(9))) for study in "AB")
    assert "keys or the folders are probably wrong" in one("DM", old, new).warnings[0]


def test_subjects_who_came_or_went_are_kept_apart_and_the_gravest_change_is_first():
    rows = [("1", n, f"TERM {n}", f"2026-01-{n:02}", "N", "old") for n in range(1, 9)]
    old = records(f"{AE} AECAT", *rows, (*COUGH, "old"))
    new = [record | {"AECAT": "new"} for record in [*old[1:8], old[8] | {"USUBJID": "3", "AETERM": "FLU"}]]
    new[0]["AESER"] = "Y"
    review = DataReview(compared({"AE": old}, {"AE": new}))
    assert review.comparison.summary.startswith("1 subject went, 1 subject came")
    assert [(kind.is_urgent, kind.brief) for kind in review.kinds["AE"]] == [
        (True, "1 record removed, of 1 existing subject"),
        (True, "AESER changed on 1 record: N -> Y"),
        (False, "AECAT recoded on 7 records: old -> new"),
        (False, "1 record removed, of 1 subject who went"),
        (False, "1 record added, of 1 subject who came"),
    ]


def test_an_event_that_kept_its_number_and_its_term_may_have_all_its_dates_corrected():
    names = "USUBJID EXSEQ EXTRT EXSTDTC EXENDTC"
    other = ("2", 1, "ABC", "2026-03-01", "2026-03-09")
    old = records(names, ("1", 1, "ABC", "2026-01-20", "2026-01-02"), other)
    new = records(names, ("1", 1, "ABC", "2026-01-02", "2026-01-20"), other)
    assert counts(one("EX", old, new)) == (0, 0, {"EXSTDTC": 1, "EXENDTC": 1})


def test_a_key_that_many_share_does_not_pair_records_that_are_unlike():
    rows = [(str(n % 3), "ALT", n, n + 0.5, f"2026-01-{n + 1:02}") for n in range(20)]
    old, new = (records("USUBJID LBTESTCD VISITNUM LBSTRESN LBDTC", *own) for own in (rows[1:], rows[:-1]))
    assert counts(one("LB", old, new, keys={"LB": ["LBTESTCD"]})) == (1, 1, {})


@pytest.mark.parametrize("name", ["VISIT #", "NOTE: FREE"])
def test_a_change_to_an_oddly_named_column_can_be_accepted(name):
    review = DataReview(compared({"X": [{"ID": 1, name: "a"}]}, {"X": [{"ID": 1, name: "b"}]}, qc=True))
    review.decide([review.kinds["X"][0].key], "expected")
    assert not review.has_changes()
