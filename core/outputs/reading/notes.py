"""Telling the titles and footnotes that do not repeat from the rows of the table that they stand beside."""

from collections.abc import Iterator, Sequence
from itertools import dropwhile, takewhile

from studydesk.core.outputs.model import Kind
from studydesk.core.outputs.reading.lines import Line, Role, Side
from studydesk.core.outputs.reading.moments import MOMENT, is_moment
from studydesk.core.outputs.reading.signs import is_signed

_LONGEST_VALUE, _MOST_INDENT = 30, 8  # characters


def mark_notes(side: Side) -> None:
    """Its rows must have their labels. A note has none."""
    for page in side.pages:
        for line in (*_titles(page.lines), *_footnotes(page.lines, page is side.pages[-1])):
            line.is_note, line.first_label = True, line.full_label
            line.label, line.implied, line.restated = "", (), 0


def is_a_lone_value(line: Line) -> bool:
    """Whether it is a short line of text that stands in one of its table's columns of values."""
    if not (line.heading and line.is_text and line.key) or line.block.layout or len(line.key) > _LONGEST_VALUE:
        return False
    start = len(line.text) - len(line.text.lstrip())
    return start > _MOST_INDENT and not (":" in line.key and MOMENT.search(line.key))


def _titles(lines: Sequence[Line]) -> Sequence[Line]:
    """Lines of text above the page's column headers."""
    top = list(takewhile(lambda line: not line.is_heading and (line.is_text or _is_signed(line)), lines))
    return [line for line in top if not line.block.layout] if lines[len(top) :] and lines[len(top)].is_heading else ()


def _footnotes(lines: Sequence[Line], is_last_page: bool) -> Iterator[Line]:
    """A label at the foot of any other page can be that of the rows overleaf."""
    foot = list(takewhile(_may_be_a_footnote, reversed(lines)))[::-1]
    if len(foot) < len(lines) and lines[-len(foot) - 1].is_heading:  # the rule beneath them does not end the table
        foot = list(dropwhile(lambda line: not line.key, foot))
    rules = [line for line in foot if not (line.key or line.block.is_blank)]
    has_ended = False
    for line in foot:
        if line.role is Role.TAIL or line in rules[:1] or (is_last_page and not (line.key or rules)):
            has_ended = True
        is_worded = is_last_page and (": " in line.key or (line.block.layout and not line.is_row))
        if _is_signed(line) or ((has_ended or is_worded) and not is_a_lone_value(line)):
            yield line


def _may_be_a_footnote(line: Line) -> bool:
    if line.role is not Role.CONTENT or _is_signed(line):
        return not line.is_heading
    if line.is_row or line.is_heading:
        return False
    return (
        line.is_text
        or all(": " in value for value in line.values)
        or (len(line.values) == 2 and line.values[0].endswith(":") and is_moment(line.values[1]))
    )


def _is_signed(line: Line) -> bool:
    """Only a user's pattern is ever ignored in a row of data."""
    return any(span.kind != Kind.PATTERN for span in line.ignored) or (line.is_text and is_signed(line.key))
