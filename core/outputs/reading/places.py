"""Which columns a cell stands under or over, by its edges, its tab stop or its place in a line of text."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from operator import attrgetter
from typing import NamedTuple

from studydesk.core.formats.rtf.characters import shown
from studydesk.core.outputs.reading.lines import Field, Line, Side

_DEFAULT_TAB = 720  # twips
_NEAR = 60


class Place(NamedTuple):
    columns: tuple[int, ...]
    is_exact: bool = True  # its edges are edges of those columns


def assign_grids(side: Side) -> None:
    """A line is measured against the first with the most columns among its neighbours, or else against its headers."""
    for lines in (*(page.lines for page in side.pages), *side.stories.values()):
        for _, run in groupby([line for line in lines if line.key], attrgetter("block.depth", "heading")):
            rows = list(run)
            widths = [len(line.values) for line in rows]
            widest = rows[widths.index(max(widths))]
            for line in rows:
                base = line.heading.base if line.heading else widest
                # In text, a wide gap within a value can make a row seem to have more columns than its headers.
                has_more = len(widest.values) >= len(base.values) and (line.block.layout or not line.is_heading)
                line.grid = widest if has_more else base


def is_tabbed(line: Line) -> bool:
    return not line.block.layout and "\t" in line.block.cells[0]


def places_of(line: Line) -> Sequence[Place]:
    """One for each cell, or for each field that has text. None at all if it stands in no columns."""
    grid = line.grid
    if not grid or len(grid.values) < 2 or bool(grid.block.layout) != bool(line.block.layout):
        return ()
    if line.block.layout and grid.block.layout:
        found = _by_edges(line.block.layout.edges, grid.block.layout.edges)
        return found if len(found) == len(line.cells) else ()
    if is_tabbed(line) and is_tabbed(grid):
        stops = _stops(grid)
        return [Place((min(range(len(stops)), key=lambda at: abs(stops[at] - stop)),)) for stop in _stops(line)]
    columns = [field for field in grid.fields() if field.text]
    return [Place(beneath(field, columns), bool(line.headers)) for field in line.headers or line.fields() if field.text]


def beneath(field: Field, columns: Sequence[Field]) -> tuple[int, ...]:
    """The columns that it overlaps, or else those on either side of it."""
    found = tuple(at for at, other in enumerate(columns) if other.start < field.end and field.start < other.end)
    before = sum(other.end <= field.start for other in columns)
    return found or tuple(at for at in (before - 1, before) if 0 <= at < len(columns))


def column_names(line: Line, place: Place) -> str:
    heading, grid = line.heading, line.grid
    names: Sequence[str] = ()
    if heading and grid and heading.width == len(grid.values):
        names = heading.base.values if line.is_heading or is_tabbed(line) else heading.labels
    return ", ".join(shown(names[at]) if at < len(names) and names[at] else f"column {at + 1}" for at in place.columns)


@lru_cache(maxsize=1024)
def _by_edges(edges: tuple[int, ...], grid: tuple[int, ...]) -> tuple[Place, ...]:
    cells, columns = list(pairwise(edges)), list(pairwise(grid))
    if not columns:
        return ()
    if len(cells) == len(columns) and all(_overlap(a, b) > 0 for a, b in zip(cells, columns, strict=True)):
        return tuple(Place((at,)) for at in range(len(cells)))
    places = []
    for cell in cells:
        covered = tuple(at for at, column in enumerate(columns) if 2 * _overlap(cell, column) > column[1] - column[0])
        overlaps = [_overlap(cell, column) for column in columns]
        is_exact = all(any(abs(edge - other) <= _NEAR for other in grid) for edge in cell)
        places.append(Place(covered or (overlaps.index(max(overlaps)),), is_exact))
    return tuple(places)


def _overlap(one: tuple[int, int], other: tuple[int, int]) -> int:
    return min(one[1], other[1]) - max(one[0], other[0])


def _stops(line: Line) -> list[int]:
    """Where each field begins, taking each tab to the next stop."""
    text, stops = line.block.cells[0], (0, *line.block.styles[-1].format.tabs)
    counts = (text.count("\t", 0, field.start) for field in line.fields() if field.text)
    return [stops[n] if n < len(stops) else stops[-1] + _DEFAULT_TAB * (n + 1 - len(stops)) for n in counts]
