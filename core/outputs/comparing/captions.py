"""Saying what a change is about, where its own line does not."""

import re
from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise

from studydesk.core.formats.rtf.characters import shown
from studydesk.core.outputs.comparing.alignment import PagePair
from studydesk.core.outputs.reading.headings import Heading, column_at, columns_of
from studydesk.core.outputs.reading.lines import STAND_INS, Line, Side, is_numeric
from studydesk.core.outputs.reading.moments import is_moment
from studydesk.core.text import some

_OF_STATISTICS = ("value", "difference", "ratio", "estimate", "% ci")
_STATISTIC = re.compile(
    r"(?:\w+ ){0,2}(?:p[- ]?value|difference|ratio|estimate)(?: ?[(\[].*)?|\(?\d\d(?:\.\d)?% CI\)?", re.IGNORECASE
)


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

    def column(self, line: Line, cell: int) -> str:
        """Where it is not the label that the table's own headers give."""
        if line.is_text and line.implied and not line.block.layout:  # a value on a line of its own
            return column_at(line, line.fields()[0])
        if not line.is_row or line.is_heading or cell >= len(line.cells):
            return ""
        if line in self._under_inner_headers:
            return shown(self._under_inner_headers[line].cells[cell])
        spanning = self._under_the_page_header.get(line)
        above, own = spanning.label_over(line, cell) if spanning else "", columns_of(line)[cell]
        return f"{above} {own}".strip() if above and above not in own else ""

    @cached_property
    def _under_inner_headers(self) -> dict[Line, Line]:
        """A table can go on with a block of comparisons, whose first row names its columns anew."""
        found, headers = dict[Line, Line](), None
        lines = self._side.content
        text = " ".join([line.key for line in lines]).lower()
        for line in lines if any(word in text for word in _OF_STATISTICS) else ():
            if _names_statistics(line):
                headers = line
            elif headers and not line.is_text and len(line.cells) == len(headers.cells) and not line.is_heading:
                found[line] = headers
            else:
                headers = None
        return found

    @cached_property
    def _under_the_page_header(self) -> dict[Line, Heading]:
        """Its last rows can span the column headers with which the body begins."""
        found, spanned = dict[Line, Heading](), None
        for page in self._side.pages:
            stories = (self._side.text_of(story) for story in page.margins.values() if "header" in story.kind)
            above = next((lines[-1].heading for lines in stories if lines and lines[-1].heading), None)
            first = next((line for line in page.lines if line.key), None)
            if above and first and first.is_row and first.heading is not above:
                spanned = first.heading if first.is_heading else spanned
                found |= {line: above for line in page.lines if spanned and line.heading is spanned}
        return found

    @cached_property
    def _above(self) -> dict[Line, Line]:
        texts = (*(page.lines for page in self._side.pages), *self._side.stories.values())
        return {line: above for lines in texts for above, line in pairwise(each for each in lines if each.key)}


def _names_statistics(line: Line) -> bool:
    names = line.cells[1:]
    if not (line.is_row and line.label and all(names)) or line.has_numbers:
        return False
    return any(map(_STATISTIC.fullmatch, names)) and len(set(names)) == len(names)


def crossing_rows(pages: PagePair, earlier: Mapping[Line, Line]) -> str:
    """The labels of the rows that went from one page to the other. `earlier` has those that changed by-group."""
    before = set(pages.old.lines) if earlier else set()
    return some([line.full_label for line in pages.new.lines if line.label and earlier.get(line) in before], 3)
