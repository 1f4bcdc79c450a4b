"""How two documents differ in format."""

from collections.abc import Iterator
from functools import cache
from itertools import groupby

from studydesk.core.formats.rtf.model import Block, Document
from studydesk.core.formats.rtf.rows import RowLayout
from studydesk.core.formats.rtf.styles import Style
from studydesk.core.outputs.comparing.alignment import Alignment
from studydesk.core.outputs.model import SHADING, WIDTHS
from studydesk.core.outputs.reading.lines import Line, Role, Side

_LETTERS = ("font", "font size", "bold", "italic", "underline", "strikethrough", "capitals", "colour", "colour")
_PARAGRAPH = (
    "alignment",
    "indentation",
    "indentation",
    "indentation",
    "spacing",
    "spacing",
    "spacing",
    SHADING,
    WIDTHS,
)
_SETUP = {"pict": "picture size", "font": "font", "rules": "rules or shading", "colour": "colour", "styles": "styles"}


def format_differences(alignment: Alignment) -> tuple[str, ...]:
    old, new = alignment.old.document, alignment.new.document
    found = {_SETUP.get(word.partition(" ")[0], "page setup") for word in old.setup ^ new.setup}
    pairs = [
        *alignment.content,
        *alignment.matched_furniture,
        *(p for pairs in alignment.notes.values() for p in pairs),
    ]
    pairs += [pair for before, after, _ in alignment.matched_margins for pair in alignment.margin(before, after)]
    layouts = set()
    same_styles = cache(_same_styles)
    for a, b, _ in pairs:
        if a and b and not a.changed and not b.changed:
            was, now = a.block, b.block
            alike = was.cells == now.cells and _are_cut_alike(was, now)
            if not (alike and (was.styles is now.styles or same_styles(was.styles, now.styles))):
                found.update(_text_differences(a, b))
            layouts.add((was.layout, now.layout))
        elif (line := a or b) and not (a and b) and line.is_of_the_run and line.role is Role.CONTENT:
            found.add("stamps or page numbers shown")
    for before_row, after_row in layouts:
        found.update(_row_differences(before_row, after_row))
        if before_row and after_row and _shading(before_row, old) != _shading(after_row, new):
            found.add(SHADING)
    if old.pages != new.pages or any(a and b and a.block.page != b.block.page for a, b, _ in alignment.content):
        found.add("pagination")
    elif all(a and b for a, b, _ in pairs) and _blank_lines(alignment.old) != _blank_lines(alignment.new):
        found.add("spacing")
    return tuple(sorted(found))


def _are_cut_alike(old: Block, new: Block) -> bool:
    """They have the same cells."""
    return (len(old.styles) == len(new.styles) and bool(old.layout) and new.has_one_piece_to_a_cell) or old.spans[
        2::3
    ] == new.spans[2::3]


def _same_styles(old: tuple[Style, ...], new: tuple[Style, ...]) -> bool:
    looks = [[(style.letters, style.paragraph) for style in styles] for styles in (old, new)]
    return looks[0] == looks[1]


def _text_differences(old: Line, new: Line) -> Iterator[str]:
    if old.cells != new.cells:
        yield "pagination" if old.restated or new.restated else "padding"
        return
    for cell, (before, after) in enumerate(zip(old.block.cells, new.block.cells, strict=True)):
        masked = any(span.cell == cell for span in (*old.ignored, *new.ignored))
        if old.cells[cell] and before != after and not masked:
            yield "indentation" if cell == 0 and before.lstrip() == after.lstrip() else "padding"
    runs = [_runs(line) for line in (old, new)]
    measured = not (old.ignored or new.ignored)
    if not measured and [run[:2] for run in runs[0]] == [run[:2] for run in runs[1]]:  # only its stamp differs
        return
    for names, group in ((_LETTERS, "letters"), (_PARAGRAPH, "paragraph")):
        for at, name in enumerate(names):
            was, now = ([(cell, getattr(style, group)[at], size) for cell, style, size in side] for side in runs)
            if _stretches(was, measured) != _stretches(now, measured):
                yield name


def _runs(line: Line) -> list[tuple[int, Style, int]]:
    """Spaces have no look worth comparing."""
    sized = ((piece.cell, piece.style, len("".join(piece.text.split()))) for piece in line.block.pieces())
    return [run for run in sized if run[2]]


def _stretches(runs: list[tuple[int, object, int]], measured: bool) -> list[object]:
    return [(key, sum(run[2] for run in group) * measured) for key, group in groupby(runs, lambda run: run[:2])]


def _row_differences(old: RowLayout | None, new: RowLayout | None) -> Iterator[str]:
    if not old or not new:
        if old or new:
            yield "table layout"
    elif old.definition != new.definition:
        if old.edges != new.edges:
            yield WIDTHS
        yield from (name for name in ("padding", "alignment", "borders") if getattr(old, name) != getattr(new, name))


def _shading(layout: RowLayout, document: Document) -> list[tuple[int, str]]:
    shades = ((cell, str(n) if word == "clshdng" else document.tables.colour(n)) for cell, word, n in layout.shading)
    return [(cell, shade) for cell, shade in shades if shade not in ("", "ffffff")]


def _blank_lines(side: Side) -> list[int]:
    """Where in the body the blank lines and rules are, by the count of other lines before them."""
    written = 0
    places: list[tuple[int, bool]] = []
    for line in side.body:
        if line.key:
            written += 1
        elif not line.ignored:
            places.append((written, bool(line.block.layout)))
    return [place for place, is_row in places if is_row or place < written]
