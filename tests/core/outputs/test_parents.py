"""Indentation says whose child a row is."""

import pytest

from studydesk.core.outputs.model import Status
from tests.rtf import changes, compared, document, paged, paragraph, table


def events(*names):
    return [(name, f"{at + 1} (5.0)", "2 (9.1)") for at, name in enumerate(names)]


def as_table(*names):
    return document(table(events(*names)))


def as_text(*names):
    rows = [("Term", "Placebo", "Active"), *events(*names)]
    return document(paragraph(*(f"{name:<24}{a:<12}{b}" for name, a, b in rows)))


@pytest.mark.parametrize(("written", "lead"), [(as_table, "  "), (as_table, "\\li200 "), (as_text, "  ")])
def test_a_row_that_leaves_its_parent_is_a_change(written, lead):
    old, new = written("Skin", f"{lead}Rash", f"{lead}Itch"), written("Skin", f"{lead}Rash", "Itch")
    assert changes(old, new) == [("changed", "Itch (under Skin)", "Itch (under no other row)")]
    assert changes(new, old) == [("changed", "Itch (under no other row)", "Itch (under Skin)")]


def test_a_row_whose_own_indentation_is_the_same_can_get_another_parent():
    old, new = as_table("Skin", "  Rash", "  Itch"), as_table("Skin", "Rash", "  Itch")
    assert [change[2] for change in changes(old, new)] == ["Rash (under no other row)", "Itch (under Rash)"]


def test_the_rows_that_go_with_their_parent_are_not_listed():
    old, new = as_table("Any", "Skin", "  Rash", "  Itch"), as_table("Any", "  Skin", "    Rash", "    Itch")
    assert [change[2] for change in changes(old, new)] == ["Skin (under Any)"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (("Skin", "  Rash", "Eye", "  Pain"), ("Skin", "\\li400 Rash", "Eye", "\\li400 Pain")),
        (("Skin", "Eye"), ("  Skin", "  Eye")),
        (("Baseline", " 2", " 8", "12"), ("Baseline", "2", "8", "12")),
    ],
)
def test_indentation_that_keeps_each_parent_is_format(old, new):
    assert compared(as_table(*old), as_table(*new)).status == Status.REFORMATTED


def test_deeper_indentation_on_other_pages_is_format():
    old, new = (events(*(f"{lead * (at % 4)}Term {at}" for at in range(30))) for lead in (" ", "   "))
    assert compared(paged(old, 7), paged(new, 11)).status == Status.REFORMATTED


def test_a_new_parent_is_listed_once_and_not_for_each_row_under_it():
    old, new = events("Skin", "  Rash", "  Itch"), events("Skin", "    Rash", "    Itch")
    new.insert(2, ("Eye", "9 (1.0)", "9 (2.0)"))
    assert [change[0] for change in changes(document(table(old)), document(table(new)))] == ["inserted"]


def test_an_indent_that_cannot_be_seen_is_format():
    old, new = (as_table("Skin", "\\li200 Rash", f"\\li{twips} Itch") for twips in (200, 201))
    assert compared(old, new).status == Status.REFORMATTED
