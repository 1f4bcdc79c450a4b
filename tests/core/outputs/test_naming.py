"""A change names what it is about, and is shared only with changes about the same thing."""

from pathlib import Path

import pytest

from studydesk.core.outputs.compare import compare_folders
from studydesk.core.outputs.shared import Sharing
from tests.core.outputs.files import compared_files, svg
from tests.core.outputs.test_ignoring import BODY, below, footer, twice
from tests.core.outputs.test_proof import in_by_lines, in_header, in_titles, spanning
from tests.rtf import PAGE, compared, document, paragraph, row, table

ROWS = [(f"Term {name}", at, at + 1) for at, name in enumerate("ABCDEFGHIJKL")]


@pytest.mark.parametrize("layout", [in_titles, in_by_lines, in_header])
def test_a_row_that_crosses_into_another_by_group_is_named(layout):
    output = compared(*(layout([("Sex: F", ROWS[:at]), ("Sex: M", ROWS[at:])]) for at in (6, 7)))
    (change,) = output.changes
    assert (change.row.rpartition(" > ")[2], change.is_data, output.redline.is_faithful) == ("Term G", True, True)
    assert "Sex: M" in change.description


@pytest.mark.parametrize("place", [footer, below])
def test_a_day_under_the_bare_label_date_is_a_change(place):
    assert compared(*twice(place, "Date: 1#MAR2026")).status == "updated"
    assert compared(*twice(place, "t_ae.sas  Date: 1#MAR2026")).status == "unchanged"


def shared_among(sources):
    for folder, digit in (("old", "1"), ("new", "2")):
        Path(folder).mkdir()
        for at, source in enumerate(sources):
            Path(folder, f"{at}.rtf").write_text(source.replace("#", digit))
    return [(each.text, each.files) for each in Sharing(compare_folders(Path("old"), Path("new")).outputs).changes]


@pytest.mark.parametrize("write", [row, lambda *texts: "".join(map(paragraph, texts))])
def test_a_date_alone_in_its_cell_or_line_is_shared_only_under_the_same_label(write):
    labels = ["Data cut-off:"] * 3 + ["Database lock:"]
    assert shared_among([document(f"{{\\footer {write(label, '0#MAR2026')}}}", BODY) for label in labels]) == [
        ("01MAR2026 -> 02MAR2026 (Data cut-off:)", ("0.rtf", "1.rtf", "2.rtf"))
    ]


def test_a_count_of_subjects_is_shared_only_within_its_arm():
    arms = ["Placebo"] * 3 + ["Active"]
    sources = [document(row("", arm, "All", words="\\trhdr"), table(ROWS, ("", "(N=8#)", "(N=99)"))) for arm in arms]
    assert [files for _, files in shared_among(sources)] == [("0.rtf", "1.rtf", "2.rtf")]


@pytest.mark.parametrize("has_repeated_titles", [False, True])
def test_a_row_that_goes_to_another_table_changes_both(has_repeated_titles):
    def source(at):
        pages = [(1, ROWS[:3]), (1, ROWS[3:at]), (2, ROWS[at:10]), (2, ROWS[10:])]
        if not has_repeated_titles:
            pages = [(1, ROWS[:at]), (2, ROWS[at:])]
        return document(PAGE.join(paragraph(f"Table {number} Events") + table(rows) for number, rows in pages))

    output = compared(source(6), source(7))
    assert [(c.row, sorted(c.tables)) for c in output.changes] == [("Term G", ["Table 1", "Table 2"])]
    assert [each.status for each in output.tables] == ["updated", "updated"]


def test_a_symbol_that_moves_in_a_plot_of_characters_is_a_change():
    def plot(gap, margin=""):
        return "".join(f"{margin}{line}\n" for line in ("10 +   A", f"   |{' ' * gap}B", "   +--------")).encode()

    (change,) = compared_files("p.lst", plot(3), plot(7)).changes
    assert (change.old.strip(), change.new.strip()) == ("|   B", "|       B")
    assert compared_files("p.lst", plot(3), plot(3, "  ")).status == "reformatted"


@pytest.mark.parametrize(
    ("notes", "shared"),
    [
        (["Safety data cut-off: 0#MAR2026"] * 3 + ["PK data cut-off: 0#MAR2026"], 3),
        ([f"Source: AD{name}. Data cut-off: March #, 2026" for name in ("AE", "LB", "VS")], 3),
        ([f"{name} are coded with MedDRA version 2#.0" for name in ("Events", "Terms", "Causes")], 3),
        (["Subjects who were not dosed: #"] * 3, 3),
        ([f"Subjects who {what}, in the placebo arm: #" for what in ("died", "withdrew", "were rescued")], 0),
        (["Log-rank p-value 0.0#"] * 3, 0),
    ],
)
def test_a_change_is_shared_only_where_it_is_of_the_same_thing(notes, shared):
    assert sum(len(files) for _, files in shared_among(list(map(footer, notes)))) == shared


def named(old, new):
    return [(change.row, change.column) for change in compared(old, new).changes]


def test_a_later_table_with_the_same_headers_has_its_own_columns():
    second = spanning(("", 2), ("Placebo", 3), ("Active", 4), words="\\trhdr") + row("  Died", "Asian", "#", 8)
    assert named(*twice(document, table([("Asian", 3, 4)]) + PAGE + second)) == [("Died > Asian", "Placebo")]


def test_a_column_is_named_with_the_arm_that_spans_it_from_the_page_header():
    arms = spanning(("", 1), ("Placebo", 3), ("Active", 5))
    body = row("Site", "ITT", "Safety", "ITT", "Safety") + row("701", 1, 2, "#", 4)
    (change,) = compared(*twice(document, f"{{\\header {arms}}}{body}")).changes
    assert (change.column, change.stored[1]) == ("Active ITT", "ITT")


def test_a_block_of_comparisons_names_its_own_columns():
    rows = [("Mean", "1#", 2), ("Comparison", "Difference", "p-value"), ("A - P", "1.0", "0.0#"), ("Safety", "", "")]
    assert named(*twice(document, table([*rows, ("Deaths", 0, "#")]))) == [
        ("Mean", "Placebo"),
        ("A - P", "p-value"),
        ("Safety > Deaths", "Active"),
    ]


def test_a_row_that_passes_a_spanning_header_is_what_moved():
    def source(at):
        arms = (("Placebo", ROWS[:at]), ("Active", ROWS[at:]))
        heads = {arm: spanning(("", 1), (arm, 3), words="\\trhdr") for arm, _ in arms}
        return document(PAGE.join(heads[arm] + table(rows, ("Term", "n", "Events")) for arm, rows in arms))

    (change,) = compared(source(6), source(7)).changes
    assert (change.kind, change.row, change.note) == ("moved", "Term G", "from under Active, page 2, line 3")


def test_a_remark_beneath_a_by_group_names_it_unless_it_changes_in_several():
    def source(*values):
        groups = zip(("ALT", "AST", "ALP", "GGT"), values, strict=True)
        pages = (paragraph(f"Test: {name}") + table([(name, 1, 2)]) + row(f"p-value {p}") for name, p in groups)
        return document(PAGE.join(pages))

    assert named(source(1, 1, 1, 1), source(1, 2, 1, 1)) == [("Test: AST", "")]
    assert named(source(1, 1, 1, 1), source(2, 2, 2, 2)) == [("", "")]


def test_equal_rows_under_another_table_s_title_are_that_table_s():
    def source(filled):
        bodies = (table(ROWS[:2]) if number == filled else table([]) + row("No data") for number in (1, 2, 3))
        return document("\\sect".join(f"{{\\header Table {n}\\par}}{body}" for n, body in enumerate(bodies, 1)))

    output = compared(source(2), source(1))
    assert [each.status for each in output.tables] == ["updated", "updated", "unchanged"]
    assert {(c.table, c.kind) for c in output.changes if c.is_data} == {("Table 1", "inserted"), ("Table 2", "deleted")}


def test_figures_share_a_cut_off_and_one_with_another_curve_has_more():
    for folder, day in (("old", "01"), ("new", "02")):
        Path(folder).mkdir()
        for name in "abc":
            curve = [(0, 0), (300, 200 if (folder, name) == ("new", "c") else 100)]
            Path(folder, f"{name}.svg").write_bytes(svg([f"Figure {name}", f"Data cut-off: {day}MAR2026"], curve))
    (shared,) = Sharing(compare_folders(Path("old"), Path("new")).outputs).changes
    assert (shared.files, shared.alone) == (("a.svg", "b.svg", "c.svg"), ("a.svg", "b.svg"))
