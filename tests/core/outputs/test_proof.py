"""No Change is proved: by a cell's place, a row's by-group and subject, a date's evidence, and a last check."""

import os
import random
from datetime import datetime
from pathlib import Path

import pytest

from studydesk.core.outputs.compare import compare_folders
from studydesk.core.outputs.comparing.changes import Findings
from tests.core.outputs.test_ignoring import BODY, below, footer, twice
from tests.core.outputs.test_listings import HEADERS, suppressed
from tests.rtf import PAGE, changes, compared, document, paged, paragraph, read, redline, row, table
from tests.sweeps import seeds

ARMS = ("Statistic", "Placebo", "Low", "High")


def spanning(*cells, words=""):
    """Each cell is its text and the column at which it ends."""
    edges = "".join(f"\\cellx{2000 * end}" for _, end in cells)
    return (
        f"\\trowd{words}{edges}" + "".join(f"\\pard\\plain\\intbl{{{text}\\cell}}" for text, _ in cells) + "{\\row}\n"
    )


def by_edges(column):
    return table([("Mean", 1, 2, 3)], ARMS) + spanning(("p-value", column), ("0.031", column + 1))


def by_merges(column):
    edges = "".join(f"\\clm{'rg' if at else 'gf'}\\cellx{2000 * (at + 1)}" for at in range(column))
    edges += "".join(f"\\cellx{2000 * (at + 1)}" for at in range(column, 4))
    cells = ["p-value", *("0.031" if at == column else "" for at in range(1, 4))]
    return table([("Mean", 1, 2, 3)], ARMS) + f"\\trowd{edges}" + "".join(f"\\intbl {c}\\cell" for c in cells) + "\\row"


def by_tabs(column, stops="\\tx2000\\tx4000\\tx6000"):
    lines = ("\\tab ".join(ARMS), "Mean\\tab 1\\tab 2\\tab 3", "p-value" + "\\tab " * column + "0.031")
    return "".join(f"\\pard{stops} {line}\\par" for line in lines)


def by_stops(column):
    return by_tabs(1).rpartition("\\pard")[0] + f"\\pard\\tx{2000 * column} p-value\\tab 0.031\\par"


@pytest.mark.parametrize("layout", [by_edges, by_tabs, by_stops, lambda column: by_tabs(column, "")])
@pytest.mark.parametrize(("old", "new"), [(1, 2), (2, 3), (3, 1)])
def test_a_value_under_another_column_is_a_change(layout, old, new):
    output = compared(document(layout(old)), document(layout(new)))
    assert [(c.old, c.new) for c in output.changes] == [(f"0.031 (under {ARMS[old]})", f"0.031 (under {ARMS[new]})")]
    assert (output.redline.is_faithful, "\\deleted" in redline(output)) == (True, True)


def test_a_value_that_a_merge_pushes_along_is_a_change():
    found = compared(document(by_merges(1)), document(by_merges(2))).changes
    assert [(c.column, c.old, c.new) for c in found] == [("Placebo", "0.031", ""), ("Low", "", "0.031")]


@pytest.mark.parametrize("place", ["%s", "{\\header %s}"])
def test_a_header_over_other_columns_is_a_change(place):
    def source(end):
        headers = spanning(("", 1), ("Placebo", end), ("Active", 4), words="\\trhdr") + row(
            "Term", *"abc", words="\\trhdr"
        )
        return document(place % headers, row("Rash", 1, 2, 3))

    assert [change[1:] for change in changes(source(2), source(3))] == [
        ("Placebo (over a)", "Placebo (over a, b)"),
        ("Active (over b, c)", "Active (over c)"),
    ]


def test_a_value_that_moves_is_found_where_there_are_no_headers():
    old, new = (document(row("a", 1, 2, 3), spanning(("b", end), ("9", end + 1))) for end in (1, 2))
    assert changes(old, new) == [("changed", "9 (under column 2)", "9 (under column 3)")]


@pytest.mark.parametrize(
    ("old", "new", "kind"),
    [
        (by_edges(2), by_edges(2).replace("cellx4000", "cellx4900").replace("cellx2000", "cellx3500"), "column widths"),
        (by_tabs(2), by_tabs(2, "\\tx3000\\tx4000\\tx5000"), "column widths"),
        (by_edges(2), by_edges(2).replace("\\cellx6000", "\\clshdng2000\\cellx6000"), "shading"),
    ],
)
def test_widths_and_shading_are_format(old, new, kind):
    output = compared(document(old), document(new))
    assert (output.status, output.formatting) == ("reformatted", (kind,))


@pytest.mark.parametrize(
    "field",
    [
        r"{\field{\*\fldinst FORMCHECKBOX {\*\formfield{\fftype1\ffres#}}}{\fldrslt}}",
        r"{\field{\*\fldinst FORMDROPDOWN {\*\formfield{\fftype2\ffres#{\*\ffl Yes}{\*\ffl No}}}}{\fldrslt}}",
        r"{\field\fldlock{\*\fldinst DATE}{\fldrslt 1#MAR2026}}",
        r"{\*\pn\pnlvlbody\pndec\pnstart#{\pntxta .}}item",
    ],
)
def test_what_a_field_or_a_list_shows_counts(field):
    assert len(changes(*(document(row("x", field.replace("#", digit))) for digit in "01"))) == 1


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (r'{\field{\*\fldinst SYMBOL 179 \\f "Symbol"}{\fldrslt}}65', r"\u8805?65"),
        (r"a\u8212\emdash b", r"a\u8212?b"),
        ("Treatment-emergent", r"Treatment-\line emergent"),
    ],
)
def test_the_same_text_written_another_way_is_no_change(old, new):
    assert changes(document(row("x", old)), document(row("x", new))) == []


LABELS = (
    *("Last patient last visit", "Analytical run date", "Subject: 1001  Date", "Unblinding", "Interim analysis"),
    *("Randomization list generated on", "Sample created", "Batch 7 run date", "Date of birth", "Censoring time"),
    *("Letzter Besuch", r"Derni\'e8re visite", "Fecha de corte", "Ultima visita", "Datum onderzoek", "Xyzzy"),
    *(
        r"\u26368?\u32456?\u35775?\u35270?",
        r"\u38543?\u26426?\u34920?\u29983?\u25104?",
        r"\u1044?\u1072?\u1090?\u1072?",
    ),
)
MOMENTS = ("1#MAR2026 10:15", "2026-03-1#T10:15:00", "1#.03.2026 10:15", "March 1#, 2026 9:05 PM", "1#MAR2026")


@pytest.mark.parametrize("seed", seeds(20))
def test_a_date_under_any_other_label_is_a_change(seed):
    chance = random.Random(seed)
    for label in LABELS:
        for _ in range(4):
            between = chance.choice((" ", ": ", "  ", "\\tab ", " - ", " = ", ":\\line ", "\\line "))
            text = chance.choice((f"{label}{between}%s", f"%s ({label})")) % chance.choice(MOMENTS)
            text = chance.choice(("%s", "Program: t_ae.sas  %s", "%s   Page 1 of 2")) % text
            assert compared(*twice(chance.choice((footer, below)), text)).status == "updated", text
        cells = row(label, chance.choice(MOMENTS))
        assert compared(*twice(footer, cells)).status == "updated", cells


@pytest.mark.parametrize(
    "text",
    [
        "Program: t_ae.sas 1#MAR2026 10:15 Final",
        "Program Name: t_ae.sas  Date Run: 1#MAR2026  Time Run: 10:1#",
        "Date: 1#MAR2026  Time: 10:1#",
        "Program: t_ae.sas  User: abc  1#MAR2026 10:15",
        "Study ABC  Generated: 1#MAR2026",
        row("t_ae.sas", "1#MAR2026 10:15", "Page 1 of 2"),
    ],
)
def test_a_date_with_evidence_is_the_runs(text):
    assert compared(*twice(footer, text)).status == "unchanged"


def test_a_time_that_agrees_with_when_the_file_was_made_is_the_runs():
    def source(day, label="Gedraaid op", hour=10):
        info = f"{{\\info{{\\creatim\\yr2026\\mo3\\dy{day}\\hr{hour}\\min16}}}}"
        return document(info, f"{{\\footer {label} {day}-03-2026 10:15}}", BODY)

    assert compared(source(12), source(13)).status == "unchanged"
    assert compared(source(12, "Data cut-off"), source(13, "Data cut-off")).status == "updated"
    assert compared(source(12, hour=14), source(13, hour=14)).status == "updated"
    for folder, day in (("old", 12), ("new", 13)):
        os.utime(Path(folder, "t.rtf"), (datetime(2026, 3, day, 10, 17).timestamp(),) * 2)
    assert compare_folders(Path("old"), Path("new")).outputs[0].status == "unchanged"


def in_header(groups):
    return document("\\sect".join(f"{{\\header {paragraph('Table 1', name)}}}" + table(rows) for name, rows in groups))


def in_titles(groups):
    return document(PAGE.join(paragraph("Table 1", name) + table(rows) for name, rows in groups))


def in_by_lines(groups):
    return document(paragraph("Table 1"), *(paragraph(name) + table(rows) for name, rows in groups))


def statistics(name, mean):
    return f"Parameter: {name}", [("n", 50, 48), ("Mean", mean, 1)]


@pytest.mark.parametrize("layout", [in_header, in_titles, in_by_lines])
def test_a_by_group_is_part_of_a_rows_identity_and_label(layout):
    old = layout([statistics("ALT", 25.1), statistics("AST", 60.3), statistics("Sodium", 140)])
    output = compared(old, layout([statistics("AST", 60.4), statistics("Sodium", 140)]))
    assert [(c.row, c.old, c.new) for c in output.changes if c.kind != "deleted"] == [
        ("Parameter: AST > Mean", "60.3", "60.4")
    ]
    assert [c.row for c in output.changes if c.is_data and not c.new] == ["Parameter: ALT > n", "Parameter: ALT > Mean"]
    assert "Parameter: ALT" in read(redline(output), rejecting=True)
    other = compared(old, layout([statistics("GGT", 9), statistics("AST", 60.3), statistics("Sodium", 140)]))
    assert {c.kind for c in other.changes if c.is_data} == {"deleted", "inserted"}


def test_a_by_group_whose_count_changes_is_the_same_group():
    old, new = (in_titles([statistics(f"ALT (N={n})", n), statistics("AST", 3)]) for n in (5, 6))
    assert [kind for kind, *_ in changes(old, new)] == ["changed"] * 2


def test_each_change_in_a_combined_file_names_its_table():
    def source(*tables):
        return document(PAGE.join(paragraph(f"Table {n}", "Safety") + table([("n", v, n)]) for n, v in tables))

    output = compared(source((1.1, 5), (1.2, 5), (1.3, 5)), source((1.2, 6), (1.3, 5), (1.4, 7)))
    assert [(c.table, c.old, c.new) for c in output.changes if c.kind == "changed"] == [("Table 1.2", "5", "6")]
    assert all(change.table for change in output.changes)
    assert [(t.name[6:], t.status) for t in output.tables] == [
        ("1.2", "updated"),
        ("1.3", "unchanged"),
        ("1.4", "added"),
        ("1.1", "removed"),
    ]


def test_a_row_that_now_belongs_to_another_subject_is_a_change():
    def source(*rows):
        return document(table([("101", "Rash", "Mild"), *rows, ("", "Sepsis", "Severe")], ("Subject", "Term", "Grade")))

    found = compared(source(), source(("102", "Fever", "Mild"))).changes
    assert [(c.column, c.old, c.new) for c in found] == [("", "", "102 | Fever | Mild"), ("Subject", "101", "102")]
    assert changes(source(), source().replace("101", "109")) == [("changed", "101", "109")]


@pytest.mark.parametrize("seed", seeds(8))
def test_moving_the_page_breaks_of_a_repetitive_listing_changes_nothing(seed):
    chance = random.Random(seed)
    pools = [("S-1", "S-2"), ("Week 2", "Week 4"), ("Rash", "Cough"), ("MILD", "SEVERE")]
    for _ in range(60):
        records = sorted(tuple(map(chance.choice, pools)) for _ in range(chance.randint(2, 12)))
        groups, words, sizes = chance.randint(0, 2), chance.choice(("\\trhdr", "")), chance.sample(range(1, 7), 2)
        old, new = (paged(list(suppressed(records, n, groups)), n, headers=HEADERS, words=words) for n in sizes)
        assert changes(old, new) == [], (records, groups, words, sizes)


def test_a_note_stays_at_the_foot_of_its_page_as_rows_pass_it():
    rows = [(f"S-{n}", "Rash", "Mild") for n in range(6)]
    old, new = (document(table(rows[:at]), row("Note: coded."), PAGE, table(rows[at:])) for at in (4, 3))
    assert compared(old, new).status == "reformatted"


@pytest.mark.parametrize("place", [below, footer, lambda text: document(table([("n", text, 2)]))])
def test_a_difference_that_the_alignment_misses_is_still_an_update(place, monkeypatch):
    monkeypatch.setattr(Findings, "changes", lambda _: ())
    output = compared(*twice(place, "N=#"))
    assert (output.status, [change.kind for change in output.changes]) == ("updated", ["unplaced"])
    assert "could not place the difference" in output.remark


def test_swapped_headers_are_tracked_with_the_values_that_the_reports_list():
    old, new = (document(table([("n", 74, 81)], ("", *arms))) for arms in (("Low", "High"), ("High", "Low")))
    output = compared(old, new)
    assert [(c.column, c.old, c.new) for c in output.changes[1:]] == [("High", "81", "74"), ("Low", "74", "81")]
    assert (marked_up(output)[-1], output.redline.is_faithful) == ("n|74 74|81 81", True)


def marked_up(output):
    """As it reads with all changes showing."""
    return read(redline(output).replace("\\deleted", ""))


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (row("x", "5 (11.9)"), row("x", "6 (13.2)"), "x|5 (11.9) 6 (13.2)"),
        (row("x", "1.0 (-7;14)"), row("x", "1.0 (-7;13)"), "x|1.0 (-7;14) 1.0 (-7;13)"),
        (row("x", "254 (100%)"), row("x", "255 (100%)"), "x|254 (100%) 255 (100%)"),
        (paragraph("x   5 (11.9)   7"), paragraph("x   6 (13.2)   7"), "x   5 (11.9) 6 (13.2)   7"),
        (
            paragraph("There were 12 deaths in all"),
            paragraph("There were 13 deaths in all"),
            "There were 12 13 deaths in all",
        ),
    ],
)
def test_old_and_new_are_set_apart_in_a_redline(old, new, expected):
    output = compared(document(old), document(new))
    assert (marked_up(output), output.redline.is_faithful) == ([expected], True)


def test_a_symbol_from_another_symbol_font_is_no_mere_format():
    old, new = (
        f"{{\\rtf1{{\\fonttbl{{\\f0\\fcharset2 {font};}}}}\\f0 P\\par}}" for font in ("Wingdings 2", "Wingdings")
    )
    assert compared(old, new).status == "updated"
