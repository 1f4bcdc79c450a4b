"""Saying what a change is about, where its own line does not."""

from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise

from studydesk.core.formats.rtf.characters import shown
from studydesk.core.outputs.comparing.alignment import PagePair
from studydesk.core.outputs.reading.lines import STAND_INS, Line, Side, is_numeric
from studydesk.core.outputs.reading.moments import is_moment
from studydesk.core.text import some


class Captions:
    def __init__(self, side: Side) -> None:
        self._side = side

    def of(self, line: Line, text: str) -> str:
        """For a date or number with no words of its own: the cell before it, or else the end of the line above."""
        if line.is_heading or not (is_numeric(text) or is_moment(text)):
            return ""
        before = line.values[: line.values.index(text)] if text in line.values else ()
        if not any(before) and line in self._above:
            before = self._above[line].values
        return shown(next(filter(None, reversed(before)), "")).strip("".join(STAND_INS.values()))

    @cached_property
    def _above(self) -> dict[Line, Line]:
        texts = (*(page.lines for page in self._side.pages), *self._side.stories.values())
        return {line: above for lines in texts for above, line in pairwise(each for each in lines if each.key)}


def crossing_rows(pages: PagePair, earlier: Mapping[Line, Line]) -> str:
    """The labels of the rows that went from one page to the other. `earlier` has those that changed by-group."""
    before = set(pages.old.lines) if earlier else set()
    return some([line.full_label for line in pages.new.lines if line.label and earlier.get(line) in before], 3)
