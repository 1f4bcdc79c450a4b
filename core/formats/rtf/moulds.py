"""A short cut through tables, whose rows differ only in their texts.

A row that was read the long way leaves a mould: its markup, with gaps where its plain texts were. A row that has the
same markup, with plain text in each gap, is cast from that mould and not read word by word. The definition that a row
begins with is no part of its mould, which thus serves for other widths and borders too.
"""

import re
from array import array
from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import partial
from operator import eq
from typing import NamedTuple

from studydesk.core.formats.rtf.definitions import Opening, Openings
from studydesk.core.formats.rtf.model import CELL_MARK, Block
from studydesk.core.formats.rtf.rows import RowLayout
from studydesk.core.formats.rtf.styles import Style

ROW = "\\trowd"
COMMON = 1_000  # uses, after which a mould is worth compiling into one pattern

_MOST_COMMON = 3
_PLAIN = re.compile(r"[ -\[\]-z|~]++")
_MOST_CHOICES = 12  # of markup at one place in a row, as they are tried in turn
_MOST_SEEN = 2_000
_LONGEST = 100_000

Group = tuple[Style, int]  # the style to go back to, and where its opening brace is


class Lesson(NamedTuple):
    """How things stood at the start of a row that is being read the long way."""

    start: int
    opening: Opening
    style: Style
    groups: list[Group]
    counts: tuple[int, int]  # of effects and of blocks, as they will be if it is one row and nothing more


@dataclass(eq=False, slots=True)
class Mould:
    """Its numbers count from anchors: 0, the end of the row's definition, and then each gap's length and its end."""

    row: Block
    markups: list[str]  # before each gap, and after the last up to and with the next \\trowd
    spans: tuple[tuple[int, int], ...]  # each as an anchor, and what to add to it
    cells: list[str] | None  # each as a format, with {0} for the first gap; None if each cell is one gap
    style: Style  # in force after it
    group: Group | None  # one that it opened in place of the one that it closed, placed from the row's end
    uses: int = 0

    def filled(self, texts: tuple[str, ...], length: int) -> "_Cast":
        cells = texts if self.cells is None else tuple([cell.format(*texts) for cell in self.cells])
        return self, texts, cells, length - len(ROW)

    def places(self, texts: tuple[str, ...], start: int) -> "array[int]":
        anchors = [0, start]
        for markup, text in zip(self.markups, texts, strict=False):
            anchors += (len(text), anchors[-1] + len(markup) + len(text))
        return array("i", [anchors[anchor] + more for anchor, more in self.spans])


_Cast = tuple[Mould, tuple[str, ...], tuple[str, ...], int]  # with the gaps' texts, the cells, and its length


@dataclass(eq=False, slots=True)
class _Gap:
    following: dict[str, "_Gap | Mould"] = field(default_factory=dict)  # each markup, and what is next
    common: list[tuple[re.Pattern[str], Mould]] = field(default_factory=list)  # whole rows, for the first gap
    seen: dict[str, _Cast] = field(default_factory=dict)  # likewise: by their source, which a rerun has again

    def add(self, markup: str, then: "_Gap | Mould") -> None:
        """The oldest choice makes way, as it is likely that of a table that has ended."""
        self.following[markup] = then
        if len(self.following) > _MOST_CHOICES:
            del self.following[next(iter(self.following))]


class Moulds:
    def __init__(self) -> None:
        self._starts: dict[Hashable, _Gap] = {}

    def cast(
        self, source: str, openings: Openings, start: int, style: Style, groups: list[Group]
    ) -> tuple[list[Block], Style, int] | None:
        """The rows that fit from this \\trowd on, the style after them, and the next \\trowd.

        It brings `groups` up to there.
        """
        rows, last, first = [], None, None
        while True:
            _, defined, layout = openings.at(start)
            if last != (now := (layout, style, groups[-1][0])):
                last, first = now, self._starts.get(_setting(layout, style, groups))
            if not (first and (fit := _fit(source, first, start + defined))):
                break
            mould, texts, cells, length = fit
            places = partial(Mould.places, mould, texts, start + defined)
            rows.append(Block(cells, places, mould.row.styles, start, layout or mould.row.layout, 1))
            start, style = start + defined + length, mould.style
            if mould.group:
                groups[-1] = (mould.group[0], start + mould.group[1])
        return (rows, style, start) if rows else None

    def learn(self, source: str, row: Block, end: int, before: Lesson, style: Style, groups: list[Group]) -> None:
        """`row` is all that was read from its start to the \\trowd at `end`, where `style` and `groups` hold."""
        if (
            not _stands_alone(source, row, end)
            or before.opening.layout not in (None, row.layout)
            or len(groups) != len(before.groups)
            or groups[:-1] != before.groups[:-1]
        ):
            return
        markups, spans, cells = list[str](), list[tuple[int, int]](), [""]
        anchor, position = 1, row.start + before.opening.length
        for piece, length in zip(row.pieces(), row.spans[2::3], strict=True):
            spans.append((anchor, piece.start - position))
            is_plain = length > 0 and piece.style.is_simple and source[piece.start : piece.end] == piece.text
            if is_plain and _PLAIN.fullmatch(piece.text) and source[piece.start - 1] in "{} \n":
                cells[-1] += f"{{{len(markups)}}}"
                markups.append(source[position : piece.start])
                anchor, position = anchor + 2, piece.end
                spans += ((anchor, 0), (anchor - 1, 0))
                continue
            spans += ((anchor, piece.end - position), (0, length))
            cells[-1] += piece.text.replace("{", "{{").replace("}", "}}")
            if piece.mark == CELL_MARK:
                cells.append("")
        cells.pop()
        is_regular = cells == [f"{{{at}}}" for at in range(len(markups))]
        outer, opening = groups[-1]
        group = (outer, opening - end) if opening > row.start else None
        if len(cells) == len(row.cells) and not row.start < opening < position:
            markups.append(source[position:end] + ROW)
            mould = Mould(row, markups, tuple(spans), None if is_regular else cells, style, group)
            _keep(self._starts.setdefault(_setting(before.opening.layout, before.style, before.groups), _Gap()), mould)


def _setting(layout: RowLayout | None, style: Style, groups: list[Group]) -> Hashable:
    """All that bears on how the rest of a row is read."""
    return layout and layout.merged, layout and not layout.covered, style, groups[-1][0], len(groups)


def _fit(source: str, first: _Gap, start: int) -> _Cast | None:
    """The quickest way first."""
    for pattern, mould in first.common:
        if found := pattern.match(source, start):
            return mould.filled(found.groups(), found.end() - start)
    end = source.find(ROW, start + 1, start + _LONGEST)
    own = source[start:end] if end > 0 else ""
    if cast := first.seen.get(own):
        return cast
    cast = _fit_gap_by_gap(source, first, start)
    if cast and cast[3] == len(own) and len(first.seen) < _MOST_SEEN:
        first.seen[own] = cast
    return cast


def _fit_gap_by_gap(source: str, first: _Gap, start: int) -> _Cast | None:
    texts: list[str] = []
    gap, position = first, start
    while True:
        for markup, then in gap.following.items():
            if not source.startswith(markup, position):
                continue
            if isinstance(then, Mould):
                then.uses += 1
                if then.uses == COMMON:
                    whole = f"({_PLAIN.pattern})".join(map(re.escape, then.markups))
                    first.common = [*first.common, (re.compile(whole), then)][-_MOST_COMMON:]
                return then.filled(tuple(texts), position + len(markup) - start)
            if found := _PLAIN.match(source, position + len(markup)):
                texts.append(found[0])
                position, gap = found.end(), then
                break
        else:
            return None


def _stands_alone(source: str, row: Block, end: int) -> bool:
    """Whether it would be read alike after any other row, and with any other texts."""
    starts, ends, lengths = row.spans[::3], row.spans[1::3], row.spans[2::3]
    if not row.layout or row.layout.covered or end - row.start > _LONGEST:
        return False
    if 0 in lengths or CELL_MARK not in lengths or any(map(eq, starts, ends)):
        return False  # it has text that is merged away, or that no mark ends
    # Spaces alone, before the cells' edges are given, are no text.
    return source.find("\\cellx", starts[0], starts[lengths.index(CELL_MARK)]) < 0


def _keep(gap: _Gap, mould: Mould) -> None:
    for markup in mould.markups[:-1]:
        then = gap.following.get(markup)
        if not isinstance(then, _Gap):
            then = _Gap()
            gap.add(markup, then)
        gap = then
    gap.add(mould.markups[-1], mould)
