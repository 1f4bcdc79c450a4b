"""The check behind No Change and Format Only. It reads both texts straight through, and uses no pairing of rows.

What may differ is white space, what was ignored, how often a page's titles and footnotes repeat, and the names and
(Continued) that a page break brings.
"""

import re
from collections.abc import Sequence
from itertools import zip_longest

from studydesk.core.formats.rtf.characters import DINGBATS, SYMBOL, shown
from studydesk.core.outputs.comparing.listing import whole
from studydesk.core.outputs.model import Change, Kind
from studydesk.core.outputs.reading.lines import Line, Role, Side, without_continued
from studydesk.core.outputs.reading.panels import by_panel

_Mismatch = tuple[Line | None, Line | None]

_DINGBAT = re.compile("[\uf021-\uf0ff]")
_PLOTTED = re.compile(r"[|+] *+[A-Z*+.#ox]++(?: ++[A-Z*+.#ox]++)*+(?= *$)")


def unaccounted(old: Side, new: Side) -> Change | None:
    """The first difference in visible text that none of that explains. Its lines are marked as changed."""
    found = _in_sequence(old.content, new.content)
    if found and not _in_sequence(by_panel(old), by_panel(new)):
        found = None
    found = found or _only_on_one_side(old, new)
    if not found and any(font.codec in (SYMBOL, DINGBATS) for font in new.document.tables.fonts.values()):
        found = _in_other_symbol_fonts(old, new)
    line = found and (found[1] or found[0])
    if not (found and line):
        return None
    for each in filter(None, found):
        each.changed = True
    before, after = (shown(whole(each)) if each else "" for each in found)
    page = line.block.page if new.document.pages > 1 else None
    return Change(
        Kind.UNPLACED, line.part, page, line.block.line, "", "", before, after, note="could not place the difference"
    )


def _in_sequence(old: Sequence[Line], new: Sequence[Line]) -> _Mismatch | None:
    for a, b in zip_longest(*([line for line in lines if not line.is_of_the_run] for lines in (old, new))):
        if not (a and b) or (a.key != b.key and _readings(a).isdisjoint(_readings(b))):
            return a, b
        if not a.block.layout and a.block.cells != b.block.cells and _plotted(a) != _plotted(b):
            return a, b
    return None


def _in_other_symbol_fonts(old: Side, new: Side) -> _Mismatch | None:
    """One code is a tick in Wingdings 2 and a flag in Wingdings."""
    for a, b in zip(
        *([line for line in side.everything if _DINGBAT.search(line.key)] for side in (old, new)), strict=False
    ):
        fonts = [{p.style.font for p in line.block.pieces() if _DINGBAT.search(p.text)} for line in (a, b)]
        if a.key == b.key and fonts[0] != fonts[1]:
            return a, b
    return None


def _plotted(line: Line) -> str:
    """The symbols to the right of an axis, in a plot that is drawn with characters. There, white space is the data."""
    found = _PLOTTED.search(line.block.cells[0])
    return found[0] if found else ""


def _readings(line: Line) -> set[str]:
    return {_letters(line.key), _letters("".join(line.filled))}


def _only_on_one_side(old: Side, new: Side) -> _Mismatch | None:
    texts = [{line.key: line for line in reversed(side.everything)} for side in (old, new)]
    for side, (own, other) in enumerate((texts, texts[::-1])):
        lone = [line for key, line in own.items() if key not in other and not line.is_of_the_run]
        content = set((old, new)[side].content) if lone else set()
        lone = [line for line in lone if line not in content]
        known = {"", *map(_bare, other.values())} if lone else set()
        names = {_letters(line.values[0]) for line in other.values()} if lone else set()
        for line in lone:
            if _bare(line) not in known and not (line.role is Role.FILLER and _bare(line) in names):
                return (None, line) if side else (line, None)
    return None


def _bare(line: Line) -> str:
    return _letters(without_continued(line.values[0]) if line.role is Role.FILLER else line.key)


def _letters(text: str) -> str:
    return "".join(text.split())
