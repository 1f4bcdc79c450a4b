"""A table row's definition: its cells' edges, merges, padding and borders."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from studydesk.core.formats.rtf.tokens import WORD

_PADDING = ("clpad", "trpadd", "trgaph")
_ALIGNMENT = ("clvertal", "trq")
_LINES = ("brdrs", "brdrdb", "brdrth", "brdrdot", "brdrdash", "brdrhair")
_EDGE = re.compile(r"\\cellx(?![a-zA-Z])(-?[0-9]{1,10})?")


@dataclass(frozen=True, eq=False, slots=True)
class RowLayout:
    definition: str  # the control words after \trowd
    is_header: bool
    edges: tuple[int, ...]  # the left edge, then the right edge of each cell that is not merged away
    merged: frozenset[int]  # cells, as written, that are part of the one to their left
    stacked: frozenset[int]  # the right edges of cells that begin or continue a vertical merge
    covered: dict[int, int]  # cells, as written, that are part of the one above, each with its right edge
    padding: frozenset[str]
    alignment: frozenset[str]
    borders: tuple[str, ...]
    shading: tuple[tuple[int, str, int], ...]  # a cell's number, a control word, and a colour's number or a percentage


class Layouts(dict[str, RowLayout]):
    """By their definitions, so that rows which are defined alike have the very same layout."""

    def __missing__(self, definition: str) -> RowLayout:
        return self.setdefault(definition, row_layout(definition))


class _Cell(NamedTuple):
    """What the words before one \\cellx say."""

    names: frozenset[str]
    left: int | None  # the row's own edge
    padding: frozenset[str]
    alignment: frozenset[str]
    borders: tuple[str, ...]
    shading: tuple[tuple[str, int], ...]
    side: str  # the one that a border would now be drawn on


def is_row_word(word: str) -> bool:
    return word == "cellx" or (word.startswith(("tr", "cl")) and not word.startswith(("track", "trunc", "trans")))


def row_layout(definition: str) -> RowLayout:
    edges, merged, stacked, covered = [0], set[int](), set[int](), {}
    cells, borders, shading = list[_Cell](), list[str](), list[tuple[int, str, int]]()
    merging, parts = False, _EDGE.split(definition)
    for index, words in enumerate(parts[::2]):
        cells.append(cell := _cell(words, cells[-1].side if cells else ""))
        borders += [f"{len(edges)} {border}" for border in cell.borders]
        shading += [(len(edges), *shade) for shade in cell.shading]
        if cell.left is not None:
            edges[0] = cell.left
        if 2 * index + 1 == len(parts):  # what follows the last cell
            break
        edge, names = int(parts[2 * index + 1] or 0), cell.names
        if merging and "clmrg" in names and "clmgf" not in names:
            merged.add(index)
            edges[-1] = edge
        else:
            merging = "clmgf" in names
            edges.append(edge)
        if "clvmgf" in names or "clvmrg" in names:
            stacked.add(edge)
            if "clvmgf" not in names:
                covered[index] = edge
    return RowLayout(
        definition,
        any("trhdr" in cell.names for cell in cells),
        tuple(edges),
        frozenset(merged),
        frozenset(stacked),
        covered,
        frozenset().union(*(cell.padding for cell in cells)),
        frozenset().union(*(cell.alignment for cell in cells)),
        tuple(borders),
        tuple(shading),
    )


@lru_cache(maxsize=1024)
def _cell(source: str, side: str) -> _Cell:
    """Remembered, as the cells of a study's tables differ in little but their edges."""
    words = [(name, int(digits or 0)) for name, digits in WORD.findall(source)]
    left, borders, shading = None, [], []
    for name, number in words:
        if name == "trleft":
            left = number
        elif name.startswith(("clbrdr", "trbrdr")):
            side = name
        elif name in _LINES:
            borders.append(f"{side} {name}")
        elif name in ("clcbpat", "clshdng", "trcbpat") and number:
            shading.append((name, number))

    def having(prefixes: tuple[str, ...]) -> frozenset[str]:
        return frozenset(f"{name}{number}" for name, number in words if name.startswith(prefixes))

    names = frozenset(name for name, _ in words)
    return _Cell(names, left, having(_PADDING), having(_ALIGNMENT), tuple(borders), tuple(shading), side)
