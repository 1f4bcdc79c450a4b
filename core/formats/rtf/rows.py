"""A table row's definition: its cells' edges, merges, padding and borders."""

import re
from dataclasses import dataclass
from functools import lru_cache

from studydesk.core.formats.rtf.tokens import WORD

_PADDING = ("clpad", "trpadd", "trgaph")
_ALIGNMENT = ("clvertal", "trq")
_PADDING_WORD = re.compile(r"\\clpad[^\\]*")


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


def is_row_word(word: str) -> bool:
    return word == "cellx" or (word.startswith(("tr", "cl")) and not word.startswith(("track", "trunc", "trans")))


@lru_cache(maxsize=512)
def row_layout(definition: str) -> RowLayout:
    edges, merged, stacked, covered, borders = [0], set[int](), set[int](), {}, []
    # Most words are padding, for which it does not matter where or how often they stand.
    in_order = WORD.findall(_PADDING_WORD.sub("", definition))
    distinct = WORD.findall("\\".join(["", *set(definition.split("\\"))]))
    own: set[str] = set()
    shading = []
    merging, side = False, ""
    for name, digits in in_order:
        number = int(digits or 0)
        own.add(name)
        if name == "trleft":
            edges[0] = number
        elif name.startswith(("clbrdr", "trbrdr")):
            side = name
        elif name in ("brdrs", "brdrdb", "brdrth", "brdrdot", "brdrdash", "brdrhair"):
            borders.append(f"{len(edges)} {side} {name}")
        elif name in ("clcbpat", "clshdng", "trcbpat") and number:
            shading.append((len(edges), name, number))
        elif name == "cellx":
            index = len(edges) - 1 + len(merged)
            if merging and "clmrg" in own and "clmgf" not in own:
                merged.add(index)
                edges[-1] = number
            else:
                merging = "clmgf" in own
                edges.append(number)
            if own & {"clvmgf", "clvmrg"}:
                stacked.add(number)
            if "clvmrg" in own and "clvmgf" not in own:
                covered[index] = number
            own = set()

    def having(prefixes: tuple[str, ...]) -> frozenset[str]:
        return frozenset(f"{name}{int(digits or 0)}" for name, digits in distinct if name.startswith(prefixes))

    return RowLayout(
        definition,
        any(name == "trhdr" for name, _ in distinct),
        tuple(edges),
        frozenset(merged),
        frozenset(stacked),
        covered,
        having(_PADDING),
        having(_ALIGNMENT),
        tuple(borders),
        tuple(shading),
    )
