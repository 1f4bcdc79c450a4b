"""A PDF table's cell is in the column where it stands on the page, however narrow the letters before it."""

import random

import pytest

from tests.core.outputs.files import compared_files, pdf_of
from tests.sweeps import seeds

HEADERS = ("Subject", "Verbatim term", "Mild", "Mod", "Sev")
LONG = "Intermittent tingling in the left little finger after initial infusion, still ill"  # 298 points wide
STAMP = "BT /F 10 Tf 20 30 Td (Program: {}t_ae.sas) Tj ET BT /F 10 Tf 600 30 Td (Run date: 01MAR2026 10:15) Tj ET\n"


def text(x, y, words):
    return f"BT /F 10 Tf {x} {y} Td ({words}) Tj ET\n"


def rows_at(lefts, rows):
    places = ((x, 540 - 14 * at, cell) for at, row in enumerate(rows) for x, cell in zip(lefts, row, strict=True))
    return "".join(text(*place) for place in places if place[2])


def listing(values, first=420, step=30, folder=""):
    rows = [HEADERS, ("101-001", "Headache", "1", "2", "3"), ("101-002", LONG, *values), ("101-003", "Rash", *"456")]
    return pdf_of([rows_at((50, 110, first, first + step, first + 2 * step), rows) + STAMP.format(folder)])


def listed(old, new):
    return {(c.column, c.old, c.new) for c in compared_files("t.pdf", old, new).changes}


@pytest.mark.parametrize("seed", seeds(12))
def test_a_value_that_moves_after_a_long_text_is_listed_under_both_columns(seed):
    chance = random.Random(seed)
    first, step, (was, now) = chance.randrange(412, 480), chance.randrange(30, 60), chance.sample(range(3), 2)
    old, new = (listing(["7" * (at == place) for at in range(3)], first, step) for place in (was, now))
    assert listed(old, new) == {(HEADERS[2 + was], "7", ""), (HEADERS[2 + now], "", "7")}


def test_a_change_after_a_long_text_is_under_its_own_header():
    assert listed(listing("789"), listing("189")) == {("Mild", "7", "1")}


def test_a_value_that_nearly_touches_a_long_text_is_a_cell_of_its_own():
    assert listed(listing("789", first=411), listing("189", first=411)) == {("Mild", "7", "1")}


def test_a_longer_folder_does_not_move_the_columns():
    folder = "/trials/lilliputian/initial/filtered/listings/little/still/first/final/illustrations/till/it/fits/"
    assert compared_files("t.pdf", listing("789"), listing("789", folder=folder)).status == "unchanged"


def test_a_page_without_headers_has_the_columns_of_the_page_before():
    def pages(value):
        lefts = (100, 160, 470, 500, 530)
        first = text(10, 580, "Listing 16.2.7") + rows_at(lefts, [HEADERS, ("101-001", "Headache", *"123")])
        return pdf_of([first, rows_at(lefts, [("101-002", LONG, "4", value, "6"), ("101-003", "Rash", *"789")])])

    assert listed(pages("5"), pages("0")) == {("Mod", "5", "0")}


@pytest.mark.parametrize("edges", [(45, 200, 300, 400, 500), (200, 300, 400)], ids=["closed", "open at the sides"])
@pytest.mark.parametrize(("header", "value"), [(4, 88), (55, 4)], ids=["headers left", "headers right"])
@pytest.mark.parametrize("column", range(3))
def test_upright_rules_say_which_header_a_value_is_under(edges, header, value, column):
    arms = ("Placebo", "Low dose", "Top dose")

    def table(count):
        counts = [count if at == column else "5" for at in range(3)]
        rules = [f"{x} 508 m {x} 550 l S " for x in edges] + [f"45 {y} m 500 {y} l S " for y in (508, 536, 550)]
        heads = rows_at((50, 200 + header, 300 + header, 400 + header), [("Parameter", *arms)])
        rows = rows_at((50, 200 + value, 300 + value, 400 + value), [[""] * 4, ("n", *"999"), ("Events", *counts)])
        return pdf_of([heads + rows + "".join(rules)])

    assert listed(table("4"), table("7")) == {(arms[column], "4", "7")}


def test_an_inserted_row_keeps_the_gaps_that_its_page_gives():
    rows = [("Term", "Placebo", "Active"), ("Rash", "1", "2"), ("Cough", "3", "4")]
    old, new = (pdf_of([rows_at((50, 161.2, 216.8), rows[:count])]) for count in (2, 3))  # at 20 and 30 digits
    assert listed(old, new) == {("", "", f"{'Cough':20}{'3':10}4")}


def titled(note, title="Table 14.2.1 Response", drawing="", size=9):
    rows = [(f"Term {chr(65 + at)}", str(at), "1") for at in range(9)]
    pages = []
    for at in range(0, len(rows), size):
        own = [("Term", "Placebo", "Active"), *rows[at : at + size]]
        rules = "".join(f"45 {y} m 400 {y} l S " for y in (551, 536, 550 - 14 * len(own)))
        pages.append(text(50, 570, title) + rows_at((50, 200, 300), own) + rules + drawing + text(50, 300, note))
    return pdf_of(pages)


@pytest.mark.parametrize(
    ("note", "title"),
    [
        ("Figure 14.2.1 shows these data.", "Table 14.2.1 Response"),
        ("Figure 14.2.1, Kaplan-Meier plot, has the same subjects.", "Table 14.2.1 Response"),
        ("Figures in brackets are percentages.", "Response"),
        ("figure 14.2.1.", "Listing 16.2.6"),
    ],
)
def test_a_footnote_that_begins_with_figure_does_not_make_a_table_a_picture(note, title):
    assert compared_files("t.pdf", titled(note, title), titled(note, title, size=5)).status == "reformatted"


@pytest.mark.parametrize("title", ["Table 14.2.1 Response", "Figure 14.2.1 Response"])
def test_a_caption_under_a_bar_still_makes_a_figure(title):
    old, new = (
        titled("Figure 1 Responders", title, f"0.8 g 45 337 {width} 12 re f 0 g " + text(50, 340, "Active"))
        for width in (100, 140)
    )
    assert [change.part for change in compared_files("t.pdf", old, new).changes] == ["picture"]
