"""The same text can say something else beside other cells, or on another page."""

import random

import docx
import pytest

from tests.core.outputs.files import HEADERS, as_docx, as_pdf, as_text, compared_files, saved
from tests.core.outputs.test_ignoring import BODY
from tests.core.outputs.test_parents import events
from tests.rtf import PAGE, changes, compared, document, paragraph, row, table
from tests.sweeps import seeds

GRADES = r"Mild\line Moderate\line Severe"


@pytest.mark.parametrize("other", [r"1\line 2\line 3", ""])
def test_a_value_beside_another_name_in_a_stacked_cell_is_a_change(other):
    old, new = (document(table([(GRADES, cell, other)])) for cell in (r"\line\line 2", r"\line 2\line "))
    assert changes(old, new) == [("changed", "2 (beside Severe)", "2 (beside Moderate)")]


def test_the_names_in_stacked_cells_can_be_in_a_later_column():
    old, new = (document(table([("Rash", GRADES, cell)])) for cell in (r"1\line 2", r"1\line\line 2"))
    assert changes(old, new) == [("changed", "2 (beside Moderate)", "2 (beside Severe)")]


def test_values_set_on_the_last_line_of_a_name_that_wraps_are_format():
    old, new = (
        document(table([(r"Upper respiratory\line infection", f"{lead}1", f"{lead}2")])) for lead in ("", r"\line ")
    )
    assert compared(old, new).status == "reformatted"


def merged(rows, edge, reach):
    words = ["\\clvmgf", *["\\clvmrg"] * (reach - 1), *[""] * len(rows)]
    edge = f"\\cellx{edge}"
    return document(
        table([]), *(row(*cells).replace(edge, word + edge) for cells, word in zip(rows, words, strict=False))
    )


def test_a_value_that_is_merged_down_to_a_further_row_is_a_change():
    rows = [("CR", 1, "0.03"), ("PR", 2, ""), ("SD", 3, "")]
    assert changes(merged(rows, 6000, 2), merged(rows, 6000, 3)) == [("changed", "", "0.03 (merged from above)")]
    assert changes(merged(rows, 6000, 3), merged(rows, 6000, 2)) == [("changed", "0.03 (merged from above)", "")]


def test_a_name_that_is_merged_down_says_no_more_than_a_blank_does():
    rows = [("S-1", 1, 2), ("", 2, 3), ("", 3, 4)]
    assert changes(merged(rows, 2000, 1), merged(rows, 2000, 3)) == []


@pytest.mark.parametrize(("sign", "meant"), [(">", "\u2265"), ("<", "\u2264"), ("+", "\u00b1")])
@pytest.mark.parametrize("place", [lambda text: table([(text, 1, 2)]), paragraph, lambda text: f"{{\\footer {text}}}"])
def test_an_underlined_sign_is_another_sign(sign, meant, place):
    old, new = (document(place(f"Age {text} 65"), BODY) for text in (sign, f"{{\\ul {sign}}}"))
    assert changes(old, new) == [("changed", f"Age {sign} 65", f"Age {meant} 65")]


def test_an_underlined_sign_is_seen_beside_a_count_that_changed():
    old, new = (document(table([cells])) for cells in (("> 65", 1, 2), ("{\\ul >} 65", 1, 3)))
    assert changes(old, new) == [("changed", "> 65", "\u2265 65"), ("changed", "2", "3")]


def test_an_underlined_phrase_with_a_sign_in_it_is_format():
    old, new = (document(table([(text, 1, 2)])) for text in ("Age > 65", "{\\ul Age > 65}"))
    assert compared(old, new).formatting == ("underline",)


def test_a_change_of_parent_is_seen_though_every_row_is_padded_anew():
    old, new = (document(table(events("Skin", "  Rash", last))) for last in ("  Itch", "Itch"))
    new = new.replace("\\trowd", "\\trowd\\trgaph90")
    assert changes(old, new) == [("changed", "Itch (under Skin)", "Itch (under no other row)")]


@pytest.mark.parametrize(("first", "shown"), [("", ""), ("{\\headerf ITT Set\\par}", "ITT Set")])
def test_another_header_on_the_first_page_is_a_change(first, shown):
    old, new = (document(word, first, "{\\header Safety Set\\par}", BODY) for word in ("", "\\titlepg "))
    assert [(c.part, c.old, c.new) for c in compared(old, new).changes] == [("header", "Safety Set", shown)]


def test_a_first_page_of_its_own_with_the_same_header_is_format():
    headers = "{\\headerf Safety Set\\par}{\\header Safety Set\\par}"
    assert compared(*(document(word, headers, BODY) for word in ("", "\\titlepg "))).status == "reformatted"


@pytest.mark.parametrize("setting", ["different_first_page_header_footer", "odd_and_even_pages_header_footer"])
def test_a_word_file_whose_header_leaves_some_pages_is_updated(setting):
    def made(is_on):
        file = docx.Document()
        file.sections[0].header.paragraphs[0].text = "Safety Set"
        setattr(file.sections[0] if "first" in setting else file.settings, setting, is_on)
        return saved(file)

    assert [(c.old, c.new) for c in compared_files("t.docx", made(False), made(True)).changes] == [("Safety Set", "")]


EVENTS = [
    ("Cardiac", 5, 3),
    ("  Angina", 3, 2),
    ("  Flutter", 2, 1),
    ("Skin", 7, 4),
    ("  Rash", 4, 2),
    ("  Itch", 3, 2),
]


def broken_at(at, again):
    name, *counts = EVENTS[at // 3 * 3]
    return document(table(EVENTS[:at]), PAGE, table([again(name, counts), *EVENTS[at:]]))


AGAIN = (
    lambda name, counts: (f"{name} (cont.)", *[""] * len(counts)),
    lambda name, counts: (name, *[""] * len(counts)),
    lambda name, counts: (f"{name} (cont.)", *counts),
    lambda name, counts: (name, *counts),
)


@pytest.mark.parametrize("again", AGAIN)
def test_a_parent_that_is_said_again_after_a_page_break_is_no_change(again):
    assert compared(broken_at(2, again), broken_at(5, again)).status == "reformatted"


def test_a_parent_that_is_said_again_with_other_counts_is_a_change():
    old, new = (broken_at(2, lambda name, _, n=n: (f"{name} (cont.)", n, 3)) for n in (5, 6))
    assert compared(old, new).status == "updated"


@pytest.mark.parametrize("counts", [(5, 3), ("", "")])
def test_a_group_that_has_ended_cannot_be_continued(counts):
    rows = [(name, *(values if name[0] == " " else counts)) for name, *values in EVENTS]
    old, new = (
        document(table(rows[:5]), PAGE, table([(f"{name} (cont.)", "", ""), *rows[5:]])) for name in ("Skin", "Cardiac")
    )
    assert changes(old, new) == [("inserted", "", "Cardiac (cont.)")]


def test_a_by_group_that_has_ended_cannot_be_continued():
    def source(last):
        pages = zip(("Sex: M", "Sex: F", f"Sex: {last} (cont.)"), (EVENTS[:3], EVENTS[3:5], EVENTS[5:]), strict=True)
        return document(PAGE.join(paragraph("Table 1", name) + table(rows) for name, rows in pages))

    assert changes(source("F"), source("M")) == [("inserted", "", "Sex: M (cont.)")]


def test_an_equal_parent_in_the_next_by_group_is_a_row_of_its_own():
    def source(count):
        rows = [("Any", count, 3), ("  Rash", 2, 1)]
        return document("\\sect".join(f"{{\\header Sex: {sex}\\par}}{table(rows)}" for sex in "MF"))

    assert [change.row for change in compared(source(5), source(6)).changes] == ["Sex: M > Any", "Sex: F > Any"]


@pytest.mark.parametrize("sizes", [(2, 3), (3, 2), (2, 6), (4, 3)])
def test_a_word_file_whose_page_breaks_move_has_a_faithful_redline(sizes):
    rows = [(f"Term {name}", "1", "2", "3") for name in "ABCDEFGHI"]
    old, new = (as_docx([("Table 1", rows[at : at + n], "Note.") for at in range(0, 9, n)]) for n in sizes)
    output = compared_files("t.docx", old, new)
    assert (output.status, output.redline.is_faithful) == ("reformatted", True)


def as_rtf(pages):
    return document(
        PAGE.join(paragraph(title) + table(rows, HEADERS) + paragraph(note) for title, rows, note in pages)
    ).encode()


def paginated(rows, size, again):
    """Each page's rows. One that begins within a group begins with its parent again."""
    for start in range(0, len(rows), size):
        name, *counts = next(each for each in reversed(rows[: start + 1]) if each[0][0] != " ")
        yield [again(name, counts)] * (rows[start][0][0] == " ") + rows[start : start + size]


@pytest.mark.parametrize("write", [as_text, as_pdf, as_rtf])
@pytest.mark.parametrize("seed", seeds(3))
def test_only_the_planted_change_is_found_wherever_the_pages_break(seed, write):
    chance, name = random.Random(seed), {as_text: "t.lst", as_pdf: "t.pdf", as_rtf: "t.rtf"}[write]
    for _ in range(12):
        names = [f"{'  PT' if pt else 'SOC'} {soc}{pt}" for soc in "ABCD" for pt in range(chance.randint(2, 5))]
        old = [(each, *(str(chance.randint(0, 9)) for _ in range(3))) for each in names]
        at, again = chance.randrange(len(old)), chance.choice(AGAIN)
        new = [(*cells[:2], "77", cells[3]) if cells is old[at] else cells for cells in old]
        files = [
            write([("Table 1", rows, "Note.") for rows in paginated(side, chance.randint(3, 9), again)])
            for side in (old, old, new)
        ]
        assert compared_files(name, files[0], files[1]).changes == ()
        found = compared_files(name, files[0], files[2]).changes
        assert [(c.row.split(" > ")[-1], c.column, c.new) for c in found] == [(names[at].strip(), "Low dose", "77")]
