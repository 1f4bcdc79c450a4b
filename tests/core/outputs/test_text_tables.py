"""Tables in plain text: which column a value is in, and which lines are not the table's."""

import pytest

from tests.core.outputs.files import compared_files

RULE = "-" * 64
HEAD = ("                        Table 1", RULE, "Term                Placebo        Low dose       High dose", RULE)
ROW = "Events              4              5              6"
FOOT = (RULE, "Program: t.sas                    Run date: 02MAR2026 10:15")


def compared_lines(old, new):
    output = compared_files("t.lst", *("\n".join(lines).encode() for lines in (old, new)))
    assert output.redline.is_faithful
    return output


def found(old, new):
    return [(change.row, change.column, change.old, change.new) for change in compared_lines(old, new).changes]


@pytest.mark.parametrize("rest", [(ROW, *FOOT), FOOT, ()])
@pytest.mark.parametrize("word", ["Reference", "NE", "(1.2, 3.4)"])
def test_a_value_on_a_line_of_its_own_that_goes_to_another_column_is_a_change(word, rest):
    old, new = ((*HEAD, ROW, "Hazard ratio", " " * start + word, *rest) for start in (35, 50))
    changes = compared_lines(old, new).changes
    assert [(c.column, c.old, c.new, c.is_data) for c in changes] == [
        ("Low dose", word, "", True),
        ("High dose", "", word, True),
    ]


@pytest.mark.parametrize("rest", [FOOT, FOOT[1:]])
def test_a_value_that_is_ruled_off_from_its_table_is_still_in_a_column(rest):
    old, new = ((*HEAD, ROW, RULE, " " * start + "p=0.031", *rest) for start in (35, 50))
    assert [change[1:] for change in found(old, new)] == [("Low dose", "p=0.031", ""), ("High dose", "", "p=0.031")]


def test_a_value_on_a_line_of_its_own_is_listed_under_its_column():
    old, new = ((*HEAD, ROW, " " * 35 + word, ROW, *FOOT) for word in ("Mild", "Severe"))
    assert [change[1:] for change in found(old, new)] == [("Low dose", "Mild", "Severe")]


def test_a_title_or_footnote_that_is_centred_anew_is_format():
    def pages(lead):
        note = f"{lead}The analysis leaves out %s outliers."
        return (*HEAD, ROW, RULE, note % "two", f"\f{lead}Table 2", *HEAD[1:], ROW, RULE, note % "no")

    assert compared_lines(pages(" " * 20), pages(" " * 40)).status == "reformatted"


@pytest.mark.parametrize("between", [(RULE,), ("",), ()])
@pytest.mark.parametrize("note", ["Data cut-off: 0#MAR2026", "Source: ADAE     Data cut-off: 0#MAR2026"])
def test_the_footnote_of_one_page_is_no_row(note, between):
    old, new = ((*HEAD, ROW, *between, note.replace("#", digit), FOOT[1]) for digit in "12")
    (change,) = compared_lines(old, new).changes
    assert (change.row, change.column, change.is_data) == ("", "", False)


def test_spaces_within_brackets_do_not_end_a_cell():
    old = "Events              4 (  7.3%)     5 (  9.1%)     (1.0,  2.5)"
    new = "Events              5 (  9.1%)     6 ( 10.9%)     (1.1,  2.6)"
    assert found((*HEAD, old), (*HEAD, new)) == [
        ("Events", "Placebo", "4 (  7.3%)", "5 (  9.1%)"),
        ("Events", "Low dose", "5 (  9.1%)", "6 ( 10.9%)"),
        ("Events", "High dose", "(1.0,  2.5)", "(1.1,  2.6)"),
    ]


def test_numbers_set_to_the_right_belong_to_the_header_on_their_left():
    def lines(value):
        return (*HEAD, f"{'n':<17}{40:>15}{41:>15}{42:>15}", f"{'Events':<17}{value:>15}{'':>15}{6:>15}")

    assert found(lines(4), lines(7)) == [("Events", "Placebo", "4", "7")]


def test_a_header_spans_what_its_underline_does():
    def lines(width, value=3):
        spans = ("Part A".center(width), "Part B".center(38 - width))
        return (
            f"{'':10}{'  '.join(spans)}",
            f"{'':10}{'-' * width}  {'-' * (38 - width)}",
            "Term      10 mg     20 mg     40 mg     80 mg",
            RULE,
            f"Rash      1         2         {value}         4",
        )

    assert [change[2:] for change in found(lines(18), lines(28))] == [
        ("Part A (over 10 mg, 20 mg)", "Part A (over 10 mg, 20 mg, 40 mg)"),
        ("Part B (over 40 mg, 80 mg)", "Part B (over 80 mg)"),
    ]
    assert found(lines(18), lines(18, 9)) == [("Rash", "Part B 40 mg", "3", "9")]


def test_a_value_moves_between_columns_that_are_one_space_apart():
    head = ("Subject Start_Day SER REL DTH", "101-001 01JAN2026 Y")
    old, new = ((*head, f"101-002 05JAN2026{' ' * gap}Y", "101-003 05JAN2026     Y") for gap in (5, 9))
    assert [change[2:] for change in found(old, new)] == [("Y (under REL)", "Y (under DTH)")]


TABULATE = """\
----------------------------------------
|          |         Treatment         |
|          |---------------------------|
|          |   Placebo   |     Low     |
|----------+-------------+-------------|
|Mild      |           10|           12|
|----------+-------------+-------------|
|Severe    |%13s|%13s|
----------------------------------------"""
FREQ = """\
Table of TRT by RESP

TRT       RESP

Frequency|N       |Y       |  Total
---------+--------+--------+
Placebo  |     30 |     10 |     40
---------+--------+--------+
Active   |%7s |%7s |     40
---------+--------+--------+"""


@pytest.mark.parametrize("letters", ["|-+", "\u2502\u2500\u253c", "\u201a\u0192\u02c6"])
@pytest.mark.parametrize(
    ("box", "row", "columns"),
    [(TABULATE, "Severe", ("Treatment Placebo", "Treatment Low")), (FREQ, "Active", ("N", "Y"))],
)
def test_the_cells_of_a_box_are_a_table(box, row, columns, letters):
    def lines(*values):
        return [box.translate(str.maketrans("|-+", letters)) % values]

    assert found(lines(5, 6), lines(5, 8)) == [(row, columns[1], "6", "8")]
    assert found(lines(5, ""), lines("", 5)) == [(row, columns[0], "5", ""), (row, columns[1], "", "5")]
    assert found(lines(5, "---"), lines(5, "")) == [(row, columns[1], "---", "")]


def test_rows_with_one_value_each_are_no_footnotes():
    old, new = ((*HEAD, "S-1", name, *FOOT) for name in ("S-2", "S-3"))
    assert [change.is_data for change in compared_lines(old, new).changes] == [True]


def test_a_value_is_under_another_header_when_the_headers_move_and_it_does_not():
    rows = (RULE, "n                         79")
    old, new = ("Term                   Placebo      Active", *rows), ("Term       Placebo     Active", *rows)
    assert found(old, new) == [("n", "Active", "79 (under Placebo)", "79 (under Active)")]
    assert found(old, ("Term                    Placebo      Active", *rows)) == []


def test_a_spanning_header_with_no_underline_that_moves_alone_is_a_change():
    rows = ("Term      10 mg     20 mg     40 mg", "Rash      1         2         3")
    old, new = ((f"{'':{start}}Low{'':{30 - start}}High", *rows) for start in (16, 21))
    assert [change[2:] for change in found(old, new)] == [("Low (over 10 mg, 20 mg)", "Low (over 20 mg)")]


def test_a_subject_s_row_of_words_is_no_further_row_of_headers():
    head = "Subject    Term      Serious    Related"
    old, new = ((head, f"101-002    Rash{'Y':>{end}}", "101-003    Itch      Y") for end in (7, 18))
    assert [change[1:] for change in found(old, new)] == [("Serious", "Y", ""), ("Related", "", "Y")]


def test_a_stamp_that_grows_moves_nothing_to_another_column():
    days = ("Monday, May 4", "Wednesday, September 16")
    old, new = ((*HEAD, ROW, f"Program: t.sas  Generated on: {day}, 2026 9:15  Page 1 of 1") for day in days)
    assert compared_lines(old, new).status == "unchanged"


def test_a_spanning_header_is_no_part_of_the_title():
    lines = ("Table 1", "", TABULATE % (5, 6))
    assert compared_lines(lines, lines).title == "Table 1"


@pytest.mark.parametrize("text", ["Drug A", "--Drug A--"])
def test_a_header_alone_on_its_line_that_moves_over_another_column_is_a_change(text):
    old, new = ((HEAD[0], " " * start + text, HEAD[2], RULE, ROW) for start in (35, 50))
    assert [change[2:] for change in found(old, new)] == [("Drug A (over Low dose)", "Drug A (over High dose)")]


def test_titles_just_above_the_headers_that_are_centred_anew_are_format():
    old, new = ((f"{lead}Table 1", f"{lead}Safety Set", HEAD[2], RULE, ROW) for lead in (" " * 20, " " * 35))
    assert found(old, new) == []


def test_a_second_table_on_a_page_has_its_own_headers():
    head = ("", "Statistic      DF     Value     Prob", "-" * 40)
    old, new = ((*HEAD, ROW, *head, f"Chi-Square      1    9.0909   {p}") for p in ("0.0026", "0.0626"))
    assert found(old, new) == [("Chi-Square", "Prob", "0.0026", "0.0626")]


def test_a_box_s_outer_names_are_part_of_a_row_s_label():
    box = """\
|           | Active | Placebo |
|-----------+--------+---------|
|AST  |N    |      50|       51|
|     |-----+--------+---------|
|     |Mean |    30.1|     %s|"""
    assert found([box % 31.2], [box % 31.9]) == [("AST > Mean", "Placebo", "31.2", "31.9")]
