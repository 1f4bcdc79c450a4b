"""The public outputs: the truth in their notes, and changes planted in copies of them."""

import random
import re
from collections import Counter
from pathlib import Path

import pytest

from studydesk.core.formats.rtf.moulds import Moulds
from studydesk.core.formats.rtf.opening import parse
from studydesk.core.formats.rtf.tokens import loose_braces
from studydesk.core.outputs.compare import compare_folders
from studydesk.core.outputs.comparing.alignment import read_side
from studydesk.core.outputs.model import Options
from tests.core.outputs.test_short_cuts import everything_read
from tests.rtf import CORPUS, PRODUCERS, compared, needs_corpus, office_words, redline

pytestmark = needs_corpus
every_producer = pytest.mark.parametrize("path", PRODUCERS, ids=lambda path: f"{path.parent.name}/{path.stem}")

NOT_UNCHANGED = {
    "text-and-pdf": {"WPCT-F.07.03": "updated"},
    "pilot3-numbers": {"tlf-efficacy-pilot3": "updated", "tlf-primary-pilot3": "updated"},
    "sas-rerun-1": {"15_cars": "updated", "16_18_cars": "updated", "12_2_class": "added", "18_2_class": "added"},
    "verifyr-edited": {"14-1.01": "updated", "14-1.03": "removed"},
    "verifyr2-edited": dict.fromkeys(("file2_additional_rows", "file2_with_images", "file3_changed_rows"), "updated"),
    "junco": {"testemptylisting": "updated"}
    | dict.fromkeys(("test1", "testpagebypart1of6", "listing1"), "reformatted"),
}


def outputs(pair):
    comparison = compare_folders(CORPUS / pair / "old", CORPUS / pair / "new", redlining=True)
    return {Path(output.name).stem: output for output in comparison.outputs}


@pytest.mark.parametrize("pair", NOT_UNCHANGED)
def test_each_pair_has_the_statuses_in_its_notes(pair):
    found = outputs(pair)
    assert {name: o.status for name, o in found.items() if o.status != "unchanged"} == NOT_UNCHANGED[pair]
    assert all(output.redline.is_faithful for output in found.values() if output.redline_name)


def test_the_pdf_and_text_outputs_have_their_stamps_listed():
    found = outputs("text-and-pdf")
    assert [len(output.ignored) for output in found.values()] == [1, 1, 1, 1]
    assert {change.kind for change in found["WPCT-F.07.03"].changes} == {"inserted"}


def test_the_changes_are_those_in_the_notes():
    pilot = outputs("pilot-rerun")
    # Besides its stamp, each rerun file has other widths for its columns.
    assert Counter((o.status, o.formatting) for o in pilot.values() if not o.changes) == {
        ("reformatted", ("column widths",)): 28,
        ("unchanged", ()): 1,
    }
    assert all(output.redline.is_faithful for output in pilot.values())
    assert [name for name, output in pilot.items() if not output.ignored] == ["14-3.13"]
    assert [(c.old, c.column[:2], c.page) for c in pilot["14-6.05"].changes] == [("", "p-", None)] * 5
    numbers = outputs("pilot3-numbers")
    primary = numbers["tlf-primary-pilot3"].changes
    assert len({change.line for change in primary}) == 10
    assert primary[0][4:8] == ("Week 24 > Mean (SD)", "Placebo (N=79)", "26.8 (13.78)", "26.7 (13.79)")
    assert [(c.kind, c.new[:13]) for c in numbers["tlf-efficacy-pilot3"].changes] == [("inserted", "^{a} Table is")]
    edited = outputs("verifyr-edited")["14-1.01"].changes
    assert [(c.part, c.old[-10:], c.new[-10:]) for c in edited] == [
        ("body", "254 (100%)", "255 (100%)"),
        ("footer", "-14-1-01.R", "4-1-01.SAS"),
    ]
    assert [(c.new[:9], c.times) for c in outputs("sas-rerun-1")["15_cars"].changes] == [("Table 15:", 5)]
    second = outputs("verifyr2-edited")
    assert {change.kind for change in second["file2_additional_rows"].changes} == {"inserted"}
    assert [change.part for change in second["file2_with_images"].changes] == ["body", "picture"]


def source_of(path):
    return path.read_bytes().decode("latin-1")


@every_producer
def test_each_file_has_text_and_equals_itself(path):
    source = source_of(path)
    assert any(not block.is_blank for block in parse(source, path.name).body)
    output = compared(source, source.replace("\\pard", "\n\\pard"), exact=True)
    assert (output.status, output.ignored) == ("unchanged", ())


@every_producer
@pytest.mark.sweep
def test_one_changed_digit_is_exactly_one_change(path):
    source, chance = source_of(path), random.Random(path.name)
    digits = [
        (line, piece.start + found.start())
        for line in read_side(parse(source, path.name), Options()).everything
        if not line.ignored
        for piece in line.block.pieces()
        if piece.text == source[piece.start : piece.end]
        for found in re.finditer("[0-9]", piece.text)
    ]
    for line, at in chance.sample(digits, min(8, len(digits))):
        digit = str((int(source[at]) + chance.randint(1, 9)) % 10)
        output = compared(source, source[:at] + digit + source[at + 1 :])
        (change,) = output.changes
        assert [(a, b) for a, b in zip(change.old, change.new, strict=True) if a != b] == [(source[at], digit)]
        assert (change.kind, change.part, change.line) == ("changed", line.part, line.block.line)
        assert change.page in (None, line.block.page)
        assert output.redline.is_faithful


@every_producer
def test_each_file_is_read_alike_with_and_without_moulds(path, monkeypatch):
    source = source_of(path)
    quick = everything_read(source)
    monkeypatch.setattr(Moulds, "cast", lambda *_: None)
    assert quick == everything_read(source)


@every_producer
def test_each_file_is_judged_alike_on_fewer_rows(path, monkeypatch):
    source = source_of(path)
    quick = compared(source, source)
    monkeypatch.setattr("studydesk.core.outputs.comparing.pair.thinned", lambda *_: None)
    long = compared(source, source)
    for name in ("status", "title", "ignored", "formatting", "tables", "credits"):
        assert getattr(quick, name) == getattr(long, name)


def without_a_row(source, chance, count):
    """Copies of the source, each with one row or line of data taken out, and that row's words."""
    body = [block for block in parse(source, "").body if not block.is_blank]
    rows = [b for b in body[2:] if len(" ".join(b.cells).split()) > 1 and not (b.layout and b.layout.is_header)]
    rows = [b for b in rows if (len(b.cells) > 1 and any(b.cells[1:])) or (b.continues and "  " in b.cells[0].strip())]
    rows = [b for b in rows if b.line > 7 or (b.page == 1 and b.line > 4) or len(body) < 12]
    rows = [b for b in rows if b.spans[-3] < b.end and "Page " not in "".join(b.cells)]
    for block in chance.sample(rows, min(count, len(rows))):
        cut = source[: block.start] + loose_braces(source, block.start, block.end) + "{}" + source[block.end :]
        yield cut, block


@every_producer
@pytest.mark.sweep
def test_one_row_deleted_or_inserted_is_exactly_one_change(path):
    source = source_of(path)
    for cut, block in without_a_row(source, random.Random(path.name), 5):
        words = [word for word in " ".join(block.cells).split() if word.isascii()]
        for kind, output in (("deleted", compared(source, cut)), ("inserted", compared(cut, source))):
            first, *rest = output.changes
            assert first.kind == kind, output.changes
            # The rows under it that leave their subject blank now belong to another.
            names = {cell.strip() for cell in block.cells[:2]}
            assert all(c.kind == "changed" and names & {c.old, c.new} and c.line >= block.line for c in rest), rest
            assert set(words) <= set((output.changes[0].old + output.changes[0].new).split())
            assert output.redline.is_faithful


def check_in_libreoffice(libreoffice, output):
    Path("redline.rtf").write_bytes(redline(output).encode("latin-1"))
    marked, old, new = (libreoffice(p, "docx") for p in (Path("redline.rtf"), output.old.path, output.new.path))
    assert office_words(marked, "del") == office_words(new)
    rejected, expected = office_words(marked, "ins"), office_words(old)
    for part in expected:
        text = " ".join(expected[part])
        for span in output.ignored:
            text = text.replace(span.old, span.new) if span.old else text
        assert " ".join(rejected[part]) == text


@pytest.mark.parametrize(
    ("pair", "name"),
    [
        ("pilot3-numbers", "tlf-efficacy-pilot3"),
        ("pilot3-numbers", "tlf-primary-pilot3"),
        ("sas-rerun-1", "15_cars"),
        ("verifyr-edited", "14-1.01"),
        ("verifyr2-edited", "file2_additional_rows"),
        ("verifyr2-edited", "file2_with_images"),
    ],
)
def test_libreoffice_accepts_to_the_new_and_rejects_to_the_old(libreoffice, pair, name):
    check_in_libreoffice(libreoffice, outputs(pair)[name])


@pytest.mark.parametrize(
    "name", ["sas-tagsets-rtf/15_cars", "reporter/user1", "word-saved/Demog_Table_Shell", "junco-tidytlg/table01"]
)
def test_libreoffice_gives_a_deleted_row_back(libreoffice, name):
    source = source_of(CORPUS / "producers" / f"{name}.rtf")
    ((cut, _),) = without_a_row(source, random.Random(1), 1)
    check_in_libreoffice(libreoffice, compared(source, cut))
