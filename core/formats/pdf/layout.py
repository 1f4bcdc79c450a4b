"""A PDF's text as monospace lines, in which each cell stands under what it stands under on the page.

A character is as wide as a digit. Narrower letters then need more room than they have on the page, so the room is made
on every line of the table, and not only on their own.
"""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from studydesk.core.formats.pdf.cells import Cell, PageText

_GAP = 2  # characters between cells
_NARROWEST = 3  # characters, from one column to the next
_HARMLESS = 1  # character out of place, as rounding gives
_KEPT = 0.6  # of a gap's width, at least
_FARTHEST = 2_000  # characters
_MOST_FIELDS = 3  # in a line about the run
_OF_THE_RUN = re.compile(
    r"\bpage:? ?\d|\.(?:sas|r|rmd|qmd|py)\b"
    r"|\b(?:run ?(?:date|time|on)|(?:generated|printed|created|executed)(?: on|:))",
    re.IGNORECASE,
)

_Line = Sequence[Cell]


class _Scale(NamedTuple):
    unit: float
    margin: float


class _Placed(NamedTuple):
    cell: Cell
    anchor: float  # on the page
    start: int  # in characters, before any room is made

    @property
    def end(self) -> int:
        return self.start + len(self.cell.text)


_Rows = Sequence[Sequence[_Placed]]


class _Need(NamedTuple):
    """For more characters between two places on the page."""

    place: float
    since: float
    characters: int


class _Room:
    """How many characters are added to the left of each place on the page. It is made from left to right."""

    def __init__(self) -> None:
        self._places: list[float] = []
        self._totals = [0]

    def before(self, place: float) -> int:
        return self._totals[bisect_left(self._places, place)]

    def make(self, place: float, total: int) -> None:
        if total > self._totals[-1]:
            self._places.append(place)
            self._totals.append(total)


def laid_out(pages: Sequence[PageText]) -> Iterator[list[str]]:
    """Each page's lines. Two spaces or more separate the cells."""
    for table in _tables(pages):
        widths = Counter[float]()
        for page in table:
            widths.update(page.widths)
        lefts = (line[0].left for page in table for line in page.lines if line and not line[0].is_turned)
        scale = _Scale(max(1.0, max(widths, key=widths.__getitem__, default=1.0)), min(lefts, default=0))
        rows = [_placed(line, scale) for page in table for line in _rows(page)]
        room = _room(_needs(rows, scale.unit, table[0].is_figure))
        for page in table:
            yield [_text(_placed(line, scale), room) for line in page.lines]


def _tables(pages: Sequence[PageText]) -> Iterator[list[PageText]]:
    """Pages with the same columns are laid out alike, as only the first may have the headers."""
    table: list[PageText] = []
    known: set[tuple[int, int]] = set()
    for page in pages:
        later = [cell for line in _rows(page) for cell in line[1:]]
        in_line = sum(not known.isdisjoint(_alignments(cell)) for cell in later)
        if table and (page.is_figure or table[0].is_figure or 2 * in_line <= len(later)):
            yield table
            table, known = [], set()
        table.append(page)
        known.update(alignment for cell in later for alignment in _alignments(cell))
    if table:
        yield table


def _alignments(cell: Cell) -> list[tuple[int, int]]:
    return list(enumerate(round(4 * x) for x in (cell.left, (cell.left + cell.right) / 2, cell.right)))


def _rows(page: PageText) -> list[_Line]:
    return [line for line in page.lines if len(line) > 1 and not _is_apart(line)]


def _is_apart(line: _Line) -> bool:
    """The width of a stamp or of a program's folder must not move the columns."""
    if line[0].is_turned:
        return True
    return len(line) <= _MOST_FIELDS and any(_OF_THE_RUN.search(cell.text) for cell in line)


def _placed(line: _Line, scale: _Scale) -> list[_Placed]:
    """Letters differ in width, so a value keeps its middle, and only a line's first cell its start."""
    placed = []
    for at, cell in enumerate(line):
        anchor, before = ((cell.left + cell.right) / 2, len(cell.text) / 2) if at else (cell.left, 0)
        placed.append(_Placed(cell, anchor, min(round((anchor - scale.margin) / scale.unit - before), _FARTHEST)))
    return placed


def _room(needs: Iterable[_Need]) -> _Room:
    room = _Room()
    for place, since, count in sorted(need for need in needs if need.characters > 0):
        room.make(place, min(room.before(since) + count, _FARTHEST))
    return room


def _needs(rows: _Rows, unit: float, is_figure: bool) -> Iterator[_Need]:
    """A figure's labels stand in no columns, though a table can share its page."""
    for row in rows:
        is_crowded = not is_figure and _furthest_push(row) > _HARMLESS
        for a, b in pairwise(row):
            if _overruns(a.cell, unit):
                # If it could take up all the gap, a value would read the same in either of two columns.
                gap = max(_GAP, round(_KEPT * (b.cell.left - a.cell.right) / unit + 0.5))
                yield _Need(a.cell.right, a.anchor, a.end + gap - b.start)
            elif is_crowded:
                yield _Need(a.cell.right, a.anchor, a.end + _GAP - b.start)
    if not is_figure:
        yield from _needs_across_rows(rows, unit)
        yield from _needs_at_rules(rows)


def _overruns(cell: Cell, unit: float) -> bool:
    return len(cell.text) - (cell.right - cell.left) / unit > _NARROWEST


def _furthest_push(row: Sequence[_Placed]) -> int:
    """How far a cell would be from its place if no room were made."""
    pushes = [0]
    for a, b in pairwise(row):
        pushes.append(max(0, a.end + pushes[-1] + _GAP - b.start))
    return max(pushes)


def _needs_across_rows(rows: _Rows, unit: float) -> Iterator[_Need]:
    """A long text ends before the cells to its right begin."""
    cells = sorted((each for row in rows for each in row), key=lambda each: each.cell.left)
    lefts = [each.cell.left for each in cells]
    first_starts = list(accumulate((each.start for each in reversed(cells)), min))[::-1]
    for each in cells:
        if _overruns(each.cell, unit) and (beyond := bisect_left(lefts, each.cell.right)) < len(cells):
            yield _Need(each.cell.right, each.anchor, each.end - first_starts[beyond])


def _needs_at_rules(rows: _Rows) -> Iterator[_Need]:
    """A value can be nearer to the header across a rule than to its own, which is the first text between its rules."""
    columns: dict[tuple[int, int], list[_Placed]] = defaultdict(list)
    for each in (each for row in rows for each in row):
        if each.cell.rules:
            columns[each.cell.rules].append(each)
    # A spanning header has the rules of no one column, and is wider than those under it.
    widest_first = sorted(columns, key=lambda rules: rules[0] - rules[1])
    starting, ending = ({rules[side]: columns[rules] for rules in widest_first} for side in (0, 1))
    for rule in starting.keys() & ending.keys():
        left, right = ending[rule], starting[rule]
        counts = [(each.start - left[0].end) - (right[0].start - each.end) for each in left]
        counts += ((right[0].start - each.end) - (each.start - left[0].end) for each in right)
        yield _Need(rule, rule, max(counts) + 1)


def _text(line: Sequence[_Placed], room: _Room) -> str:
    text = ""
    for each in line:
        start = each.start + (0 if each.cell.is_turned else room.before(each.anchor))
        text += " " * max(_GAP if text else 0, start - len(text)) + each.cell.text
    return text
