"""One file as rows to show old beside new, with the changed words marked."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from studydesk.core.formats.rtf.characters import shown
from studydesk.core.outputs.comparing.alignment import Alignment
from studydesk.core.outputs.comparing.rows import Pair
from studydesk.core.outputs.comparing.script import body_script, margin_script, notes_script
from studydesk.core.outputs.comparing.words import Range, cell_hunks
from studydesk.core.outputs.reading.lines import Line, Role

SAME, CHANGED, IGNORED = "same", "changed", "ignored"

Cell = list[tuple[str, str]]  # stretches of text, each with one of the three marks


class Row(NamedTuple):
    old: Line | None
    new: Line | None
    apart: Pair | None  # it is one end of this pair: a row that moved, or went to another page of a wide table

    @property
    def line(self) -> Line:
        line = self.new or self.old
        assert line
        return line

    @property
    def is_changed(self) -> bool:
        return self.line.changed


def rows_of(alignment: Alignment) -> list[Row]:
    """Headers, body, notes and footers. A header or footer that only repeats the one before is left out."""
    margins: dict[str, list[Pair]] = {"header": [], "footer": []}
    seen: set[object] = set()
    shown_stories = {old for old, _, _ in alignment.matched_margins}
    rest = [(story, None) for story in alignment.old.document.margins if story not in shown_stories]
    lost = [(old, new) for old, new in rest if any(line.changed for line in alignment.old.text_of(old))]
    for old, new in (*(pair[:2] for pair in alignment.matched_margins), *lost):
        pairs = margin_script(alignment, old, new)
        signature = tuple((line.part, line.key) if line else None for pair in pairs for line in pair[:2])
        if pairs and signature not in seen:
            seen.add(signature)
            margins[Row(*pairs[0][:2], None).line.part] += pairs
    notes = [pair for kind in alignment.notes for pair in notes_script(alignment, kind)]
    pairs = [*margins["header"], *body_script(alignment, content_first=True), *notes, *margins["footer"]]
    alone = {old or new for old, new, _ in pairs if not (old and new)}
    apart = {line: p for p in alignment.content if p.old and p.new and p.old in alone for line in p[:2]}
    rows = [Row(old, new, apart.get(old or new)) for old, new, _ in pairs]
    lines = [new or old for old, new, _ in pairs]
    return [rows[at] for at, line in enumerate(lines) if line and (line.key or line.ignored or _is_spacer(rows, at))]


def _is_spacer(rows: Sequence[Row], at: int) -> bool:
    """One blank row stands for any number."""
    return 0 < at < len(rows) - 1 and bool(rows[at - 1].line.key) and rows[at].line.role is Role.FILLER


def cells_of(row: Row, alignment: Alignment) -> tuple[list[Cell], list[Cell]]:
    old, new, _ = row
    marks: tuple[dict[int, list[Range]], dict[int, list[Range]]] = ({}, {})
    if row.is_changed:
        for side, line in enumerate((old, new)):
            marks[side].update({at: [(0, len(text))] for at, text in enumerate(line.block.cells)} if line else {})
    if old and new and row.is_changed and not new.replaced:
        for i, j in alignment.columns.map(old, new):
            if i is not None and j is not None:
                hunks = cell_hunks(old, i, new, j) if old.cells[i] != new.cells[j] or not new.block.layout else []
                marks[0][i] = [span for hunk in hunks for span in hunk.old]
                marks[1][j] = [span for hunk in hunks for span in hunk.new]
    return list(_cells(old, marks[0])), list(_cells(new, marks[1]))


def without_digests(text: str) -> str:
    return re.sub(r"\[picture [0-9a-f]{16}\]", "[picture]", text) if "[picture " in text else text


def _cells(line: Line | None, changed: dict[int, list[Range]]) -> Iterator[Cell]:
    if not line:
        return
    for at, text in enumerate(line.block.cells):
        spans = [(span.start, span.end, IGNORED) for span in line.ignored if span.cell == at]
        if not spans and not changed.get(at):
            yield [(without_digests(shown(text)), SAME)] if text else []
            continue
        marks = [SAME] * len(text)
        for start, end, mark in (*((start, end, CHANGED) for start, end in changed.get(at, ())), *spans):
            marks[start:end] = [mark] * (end - start)
        starts = [offset for offset in range(len(text)) if not offset or marks[offset] != marks[offset - 1]]
        yield [
            (without_digests(shown(text[a:b])), marks[a])
            for a, b in zip(starts, [*starts[1:], len(text)], strict=False)
        ]
