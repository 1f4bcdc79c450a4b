"""Each short cut gives what the long way does."""

import io
import random
import re
from dataclasses import replace
from pathlib import Path

import docx
import pytest
from rapidfuzz.distance import Indel, LCSseq

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.docx import TableDocument, write_document
from studydesk.core.formats.rtf import steps
from studydesk.core.formats.rtf.learned import Learned
from studydesk.core.formats.rtf.model import Block
from studydesk.core.formats.rtf.moulds import Moulds
from studydesk.core.formats.rtf.opening import parse
from studydesk.core.formats.rtf.tracking import Tracker
from studydesk.core.outputs.comparing import changes, marking, pair, sequences, shifts, thinning, words
from studydesk.core.outputs.export import proving
from studydesk.core.outputs.model import Options
from studydesk.core.outputs.reading import groups, headings, stamps
from studydesk.core.outputs.reading.folders import Candidate
from tests.core.formats.test_rtf import WORDS
from tests.core.outputs.test_proof import spanning
from tests.rtf import PAGE, compared, document, paged, paragraph, row
from tests.sweeps import seeds

TEXTS = ("a", "12 (3.4)", "", " ", r"\'b5g", "x{\\super 2}", "a\\line b", "\\b 7", "{\\v h}", "-1", "a\nb", "\\u8805?")
LAYOUTS = (
    lambda cells: row(*cells),
    lambda cells: (
        "{\n\\trowd\\cellx1\\cellx2\\cellx3\n" + "".join(f"\\intbl {c}\\cell\n" for c in cells) + "\\row\n}\n"
    ),
    lambda cells: "\\trowd" + "".join(f"\\intbl{{{c}\\cell}}\\cellx{at + 1}" for at, c in enumerate(cells)) + "\\row",
    lambda cells: row(*cells).replace("\\cellx2000", "\\clmgf\\cellx2000\\clmrg"),
    lambda cells: row(*cells).replace("\\cellx2000", "\\clvmrg\\cellx2000"),
    lambda cells: row(*cells).replace("\\cellx2000", "\\clvmgf\\cellx2000"),
    lambda cells: row(*cells).replace("\\cellx6000", "\\clbrdrb\\brdrs \n\\cellx60"),
    lambda cells: row(*cells, words="\\trhdr\\ltrrow").replace("\\cellx6000", "\\cellx6000\\brdrs\\cellx7"),
    lambda cells: row(*cells, words="\\b"),
    lambda cells: row(*cells).replace("{\\row}", "\\trhdr{\\row}"),
)


def everything_read(source, **options):
    try:
        read = parse(source, "t", **options)
    except StudydeskError as error:
        return str(error)
    blocks = [*read.body, *(block for story in (*read.margins, *read.notes) for block in story.blocks)]
    return read.settled, [
        (
            b.cells,
            b.spans,
            [(s.format, s.letters, s.paragraph, s.codec, s.dropped) for s in b.styles],
            b.start,
            b.layout and b.layout.definition,
            b.depth,
            b.page,
            b.line,
        )
        for b in blocks
    ]


@pytest.mark.parametrize("seed", seeds(8))
def test_a_row_cast_from_a_mould_is_the_row_read_word_by_word(seed, monkeypatch):
    chance, cast, uses = random.Random(seed), Moulds.cast, []
    monkeypatch.setattr("studydesk.core.formats.rtf.moulds.COMMON", 3)

    def counting(*arguments):
        uses.append(cast(*arguments))
        return uses[-1]

    for _ in range(60):
        texts, layouts = ["a", "5", *chance.sample(TEXTS, 2)], chance.sample(LAYOUTS, 3)
        parts = [chance.choice(layouts)(chance.choices(texts, k=3)) for _ in range(25)]
        word = chance.choice((*WORDS, PAGE))
        for at in chance.sample(range(25), 6):
            place = chance.choice((0, chance.randrange(len(parts[at]))))
            parts[at] = parts[at][:place] + word + parts[at][place:]
        source, rejecting = document(*parts), chance.random() < 0.5
        monkeypatch.setattr(Moulds, "cast", counting)
        quick = everything_read(source, rejecting=rejecting)
        monkeypatch.setattr(Moulds, "cast", lambda *_: None)
        assert quick == everything_read(source, rejecting=rejecting), source
    assert sum(map(bool, uses)) > 50


@pytest.mark.parametrize("seed", seeds(4))
def test_a_file_read_with_what_others_taught_is_the_file_read_alone(seed, monkeypatch):
    chance = random.Random(seed)
    monkeypatch.setattr("studydesk.core.formats.rtf.moulds._MOST_CHOICES", 3)
    tables = (
        "",
        "{\\colortbl;\\red9;}",
        "{\\colortbl;\\red7;}",
        "\\ansicpg1251 ",
        "\\deff2 ",
        "{\\fonttbl{\\f5 Symbol;}}",
    )
    for _ in range(20):
        texts = ["a", "\\cf1 5", "\\f5 a", "\\{\\'e9", "\\pagebb b", "{\\deleted x}y", *chance.sample(TEXTS, 2)]
        layouts, learned = chance.sample(LAYOUTS, 4), Learned()
        rows = [chance.choice(layouts)(chance.choices(texts, k=3)) for _ in range(8)]
        for _ in range(5):
            parts = chance.choices(rows, k=20)
            parts.insert(chance.choice((0, 0, 10)), chance.choice(tables))
            options = {"rejecting": chance.random() < 0.2, "encoding": chance.choice((None, None, None, "cp1253"))}
            quick = everything_read(document(*parts), learned=learned, **options)
            with monkeypatch.context() as patch:
                patch.setattr(Moulds, "cast", lambda *_: None)
                assert quick == everything_read(document(*parts), **options), parts


@pytest.mark.parametrize("seed", seeds(3))
def test_a_definition_taken_in_stretches_is_the_one_taken_word_by_word(seed, monkeypatch):
    chance, nothing = random.Random(seed), re.compile("(?!)")
    names = "clpadl80 clpadt-08 clpadfl clbrdrt brdrs brdrw20 clmgf clmrg clvmrg clcbpat3 cellx9 cellx70 trhdr"
    names += " b * cl cell cellx cellxy brdr"

    def understood(run):
        found = steps.steps_of.__wrapped__(run)
        return [step._replace(number=0) if step.words else step for step in found]

    for _ in range(200):
        run = "".join(f"\\{name}{chance.choice(('', ' ', chr(10)))}" for name in chance.choices(names.split(), k=15))
        quick = understood(run)
        with monkeypatch.context() as patch:
            patch.setattr(steps, "_CELL_WORDS", nothing)
            assert quick == understood(run), run


@pytest.mark.parametrize("seed", seeds(3))
def test_lines_with_the_same_tabs_are_in_the_same_columns(seed, monkeypatch):
    chance = random.Random(seed)
    stops = ("\\tx2000\\tx4000\\tx6000 ", "\\tx4000\\tx6000 ", "\\tx2100\\tx4100\\tx6100 ")
    lines = ("Group\\tab A\\tab B\\tab C", "n\\tab 1\\tab 2", "Mean\\tab 3\\tab\\tab 4")
    for _ in range(15):
        sources = [document(*(paragraph(chance.choices(stops, (4, 1, 1))[0] + line) for line in lines)) for _ in "ab"]
        quick = compared(*sources)
        with monkeypatch.context() as patch:
            patch.setattr(shifts, "_has_same_tabs", lambda *_: False)
            assert quick.changes == compared(*sources).changes


@pytest.mark.parametrize("seed", seeds(2))
def test_ascii_text_is_cut_into_the_same_words_by_the_shorter_pattern(seed):
    chance = random.Random(seed)
    for _ in range(300):
        text = "".join(chance.choices("aeZ_0129 .,:/-+()%<\t", k=25))
        assert words._word(True).findall(text) == words._word(False).findall(text)


def test_a_line_whose_bold_part_begins_elsewhere_differs_in_format():
    old, new = (document(paragraph(text)) for text in ("Table{\\b 1A}", "Table1{\\b A}"))
    assert compared(old, new).formatting == ("bold",)


@pytest.mark.parametrize("seed", seeds(4))
def test_a_comparison_is_the_same_without_its_short_cuts(seed, monkeypatch):
    chance = random.Random(seed)
    values = ("1", "2 (5.0)", "", "Rash", "01MAR26 10:15", "1/2/26", "Page 3", "1{\\b 23}", "12{\\b 3}")
    for _ in range(25):
        old = [
            (chance.choice((f"S-{at}", f"S-{at // 3}", "")), *chance.choices(values, k=2))
            for at in range(chance.randint(1, 30))
        ]
        new = list(old)
        for _ in range(chance.randint(0, 3)):
            at = chance.randrange(len(new) + 1)
            new[at : at + chance.randint(0, 1)] = chance.sample(old, chance.randint(0, 1))
        sources = [paged(rows, chance.choice((7, 12)), words=chance.choice(("\\trhdr", ""))) for rows in (old, new)]
        quick = compared(*sources)
        with monkeypatch.context() as patch:
            patch.setattr(proving, "_quiet_runs", lambda *_: [])
            patch.setattr(marking, "has_same_lines", lambda *_: False)
            patch.setattr(changes, "_is_plainly_the_same", lambda *_: False)
            patch.setattr(headings, "_is_plainly_data", lambda *_: False)
            patch.setattr(groups, "_tells_nothing", lambda *_: False)
            patch.setattr(Block, "has_one_piece_to_a_cell", False)
            patch.setattr(stamps, "may_have_any", lambda *_: True)
            long = compared(*sources)
        for name in ("status", "changes", "ignored", "formatting"):
            assert getattr(quick, name) == getattr(long, name)
        assert (quick.redline.is_faithful, bool(quick.redline.packed)) == (
            long.redline.is_faithful,
            bool(long.redline.packed),
        )


@pytest.mark.parametrize("seed", seeds(3))
def test_a_report_written_without_python_docx_reads_as_one_written_with_it(seed):
    chance = random.Random(seed)
    title, lead, *cells = ("".join(chance.choices("a <&>\"'\t\n\u00b5\u65e5", k=8)) for _ in range(6))
    write_document(TableDocument(title, [lead], [(cells[0], 2), (cells[1], 8)], [cells[2:]], (), []), s := io.BytesIO())
    long = docx.Document()
    long.add_heading(title, 2)
    long.add_paragraph(lead)
    grid = long.add_table(2, 2, "Table Grid")
    for at, text in enumerate(cells):
        grid.cell(*divmod(at, 2)).text = text
    long.add_paragraph()

    def content(file):
        (table,) = file.tables
        texts = [cell.text for row in table.rows for cell in row.cells]
        return [(each.style.name, each.text) for each in file.paragraphs], table.style.name, texts

    assert content(docx.Document(s)) == content(long)


@pytest.mark.parametrize("seed", seeds(3))
def test_a_file_compared_after_others_is_the_file_compared_alone(seed, monkeypatch):
    chance = random.Random(seed)
    monkeypatch.setattr("studydesk.core.formats.rtf.learned._MOST", 9_000)
    pairs = []
    for at in range(20):
        for side in ("old", "new"):
            rows = (chance.choice(LAYOUTS)(chance.choices(TEXTS[:4], k=3)) for _ in range(8))
            Path(f"{side}{at}.rtf").write_text(document(*rows))
        pairs.append(Candidate(f"{at}.rtf", Path(f"old{at}.rtf"), Path(f"new{at}.rtf")))
    learned = Learned()
    together = [pair.compare_pair(each, Options(), False, learned) for each in pairs]
    assert together == [pair.compare_pair(each, Options(), False, Learned()) for each in pairs]
    assert learned.characters < 15_000


@pytest.mark.parametrize("seed", seeds(2))
def test_what_needs_no_library_to_compare_is_compared_as_the_library_would(seed):
    chance = random.Random(seed)
    for _ in range(300):
        old, new = ("".join(chance.choices("abcdef", k=chance.randrange(7))) for _ in "ab")
        assert sequences.similarity(old, new) == Indel.normalized_similarity(old, new)
        matches = sequences.equal_matches(old, new)
        assert len(matches) == LCSseq.similarity(old, new)
        assert all(old[i] == new[j] for i, j in matches)


@pytest.mark.parametrize("spoilt", [False, True])
def test_a_redline_made_with_a_spare_core_is_the_one_made_without(spoilt, monkeypatch):
    rows = [(f"S-{at}", at, "Mild") for at in range(60)]
    sources = paged(rows, 20), paged([*rows[:5], ("S-5", 9, "Mild"), *rows[7:]], 20)
    monkeypatch.setattr("studydesk.core.formats.rtf.tracking._packed", lambda when: 0)
    if spoilt:
        monkeypatch.setattr(Tracker, "revise_cell", lambda *_: None)
    alone = compared(*sources)
    forks, files = [], Candidate("t.rtf", Path("old/t.rtf"), Path("new/t.rtf"))
    monkeypatch.setattr(marking, "can_fork", lambda: not forks.append(1))
    shared = pair.compare_pair(files, Options(), True, Learned(), has_spare_core=True)
    assert (forks, shared.redline, shared.side_by_side) == ([1], alone.redline, alone.side_by_side)
    assert alone.redline.is_faithful != spoilt


@pytest.mark.parametrize("seed", seeds(4))
def test_a_rerun_with_the_same_body_is_judged_alike_on_fewer_rows(seed, monkeypatch):
    chance, statuses, cuts = random.Random(seed), set(), []

    def table_of(number):
        rows = [row(chance.choice((f"S-{at}", "")), *chance.choices(("1", "2", "", "x"), k=3)) for at in range(70)]
        if chance.random() < 0.7:
            rows.insert(chance.randrange(70), spanning(("p-value", 2), (chance.choice(("0.03", "")), 4)))
        return paragraph(f"Table {number}") * chance.randint(0, 1) + "".join(rows) + paragraph("Source: t.sas")

    def margins(day):
        ends = chance.choice(((1, 2, 3, 4), (1, 2, 3, 4), (1, 1.5, 2, 4), (2, 3, 4, 5)))
        headers = spanning(*zip(("Term", "A", "B", "C"), ends, strict=True)).replace(".0", "")
        note = chance.choice(("", "", "", "", "Draft"))
        return f"{{\\header {paragraph('Table 1')}{headers}}}{{\\footer {paragraph(note, f'{day}MAR2026 10:15')}}}"

    def noting(*documents):
        cuts.append(thinning.thinned(*documents))
        return cuts[-1]

    for _ in range(12):
        body = PAGE.join(map(table_of, range(1, chance.randint(2, 4))))
        sources = document(margins(11), body), document(margins(12), body)
        monkeypatch.setattr(pair, "thinned", noting)
        quick = compared(*sources)
        monkeypatch.setattr(pair, "thinned", lambda *_: None)
        long = compared(*sources)
        assert replace(quick, old=None, new=None) == replace(long, old=None, new=None)
        assert (quick.redline.is_faithful, quick.side_by_side) == (long.redline.is_faithful, long.side_by_side)
        statuses.add(quick.status)
    assert sum(map(bool, cuts)) > 8
    assert len(statuses) > 1


def test_one_value_that_differs_in_the_middle_of_a_long_table_leaves_no_row_out():
    old, new = ([row(f"S-{at}", 1, value if at == 50 else 2) for at in range(100)] for value in (2, 3))
    assert [(change.row, change.new) for change in compared(document(*old), document(*new)).changes] == [("S-50", "3")]
