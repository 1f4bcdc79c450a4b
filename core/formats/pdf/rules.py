"""Telling a table's rules and shading from a figure of straight lines, by whether its text accounts for each."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from studydesk.core.formats.pdf.lines import Box

THIN = 3  # points

_NEAR = 2.5  # ends that are this close meet
_REACH = 3  # how far a rule can be from its text, in heights of that text
_LONGEST_TICK = 8
_MOST_UNEVEN = 2  # rows with a mark of a length of its own, as under a spanning header. More are bars or intervals.
_MOST_LINES = 1_000


class _Line(NamedTuple):
    at: float  # its height if it is level, and its distance from the left if it is upright
    start: float
    end: float

    def reaches(self, place: float) -> bool:
        return self.start - _NEAR <= place <= self.end + _NEAR

    def has_ends_of(self, other: "_Line") -> bool:
        return _meet(self.start, other.start) and _meet(self.end, other.end)


def are_rules(strokes: Sequence[Box], blocks: Sequence[Box], texts: Sequence[Box]) -> bool:
    """`strokes` are level and upright lines, and `blocks` are filled boxes."""
    if not (strokes or blocks):
        return True
    levels = _levels(strokes)
    uprights = _joined(_Line((left + right) / 2, b, t) for left, b, right, t in strokes if right - left < t - b)
    if not texts or len(levels) + len(uprights) > _MOST_LINES:
        return False
    ticks = sum(line.end - line.start < _LONGEST_TICK for line in uprights)
    rules = [line for line in levels if not any(_underlines(line, text) for text in texts)]
    bands = _joined(_Line(top, left, right) for left, _, right, top in blocks)
    return (
        ticks < 3
        and _are_level_rules(rules, uprights, texts)
        and all(_is_border(line, levels, uprights) for line in uprights)
        and _are_cells(blocks, texts)
        and _uneven_rows(rules) <= _MOST_UNEVEN
        and _uneven_rows(bands) <= _MOST_UNEVEN
    )


def is_closed_above(height: float, strokes: Sequence[Box], blocks: Sequence[Box]) -> bool:
    """Whether all that is drawn ends above this height with a table's last rule, but for rules that are as wide."""
    marks = [*strokes, *blocks]
    if not marks:
        return True
    levels = _levels(strokes)
    above = [line for line in levels if line.at > height]
    if not above:
        return False
    last = above[0]
    wide = {line.at for line in levels if line.reaches(last.start) and line.reaches(last.end)}
    lower = [box for box in marks if box[1] < last.at - _NEAR]
    return any(line.has_ends_of(last) for line in above[1:]) and all(
        top - bottom <= THIN and round((bottom + top) / 2) in wide for _, bottom, _, top in lower
    )


def holds(outer: Box, inner: Box) -> bool:
    x, y = (inner[0] + inner[2]) / 2, (inner[1] + inner[3]) / 2
    return outer[0] <= x <= outer[2] and outer[1] <= y <= outer[3]


def _levels(strokes: Sequence[Box]) -> list[_Line]:
    """From the lowest."""
    return _joined(_Line((b + t) / 2, left, right) for left, b, right, t in strokes if right - left >= t - b)


def _joined(pieces: Iterable[_Line]) -> list[_Line]:
    """A rule is often drawn a cell at a time."""
    lines: list[_Line] = []
    for piece in sorted(piece._replace(at=round(piece.at)) for piece in pieces):
        if lines and lines[-1].at == piece.at and lines[-1].reaches(piece.start):
            lines[-1] = lines[-1]._replace(end=max(lines[-1].end, piece.end))
        else:
            lines.append(piece)
    return [line for line in lines if line.end - line.start > THIN]


def _are_level_rules(lines: Sequence[_Line], uprights: Sequence[_Line], texts: Sequence[Box]) -> bool:
    """Each runs above or below some text, or is as long as one that does, or is part of a frame around text."""
    proved = {line for line in lines if any(_runs_along(line, text) for text in texts)}
    return all(
        any(line.has_ends_of(other) for other in proved) or _frames(line, uprights, texts)
        for line in lines
        if line not in proved
    )


def _runs_along(line: _Line, text: Box) -> bool:
    left, bottom, right, top = text
    return line.reaches((left + right) / 2) and max(bottom - line.at, line.at - top) <= _REACH * (top - bottom)


def _underlines(line: _Line, text: Box) -> bool:
    left, bottom, right, top = text
    return bottom - _NEAR <= line.at <= top and left - _NEAR <= line.start and line.end <= right + _NEAR


def _frames(line: _Line, uprights: Sequence[_Line], texts: Sequence[Box]) -> bool:
    sides = [
        next((side for side in uprights if _meet(side.at, x) and side.reaches(line.at)), None)
        for x in (line.start, line.end)
    ]
    if not (sides[0] and sides[1]):
        return False
    frame = (line.start, max(sides[0].start, sides[1].start), line.end, min(sides[0].end, sides[1].end))
    return any(holds(frame, text) for text in texts)


def _is_border(line: _Line, levels: Sequence[_Line], uprights: Sequence[_Line]) -> bool:
    """It runs from one rule to another, and not as a step does. Or it is one of several of the same height."""
    below, above = (
        [level for level in levels if _meet(level.at, y) and level.reaches(line.at)] for y in (line.start, line.end)
    )
    if not (below and above):
        return any(line.has_ends_of(other) and not _meet(line.at, other.at) for other in uprights)
    sides = [
        {side for level in ends for side, x in enumerate((level.start, level.end)) if not _meet(x, line.at)}
        for ends in (below, above)
    ]
    return bool(sides[0] & sides[1])


def _are_cells(blocks: Sequence[Box], texts: Sequence[Box]) -> bool:
    """Each is level with one that holds text."""
    rows = {(round(box[1]), round(box[3])) for box in blocks if any(holds(box, text) for text in texts)}
    return all((round(box[1]), round(box[3])) in rows for box in blocks)


def _uneven_rows(lines: Sequence[_Line]) -> int:
    """How many have a line with an end that no other shares, the widest line aside."""
    widest = max(lines, key=lambda line: line.end - line.start, default=None)

    def is_even(line: _Line) -> bool:
        others = [other for other in lines if other is not line]
        return any(_meet(line.start, o.start) for o in others) and any(_meet(line.end, o.end) for o in others)

    return len({line.at for line in lines if line is not widest and not is_even(line)})


def _meet(one: float, other: float) -> bool:
    return abs(one - other) <= _NEAR
