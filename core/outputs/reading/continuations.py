"""Lines that are there only because a page ended within a group. One that names any other group is content."""

import re
from collections.abc import Sequence
from itertools import pairwise

from studydesk.core.outputs.reading.labels import indent_of
from studydesk.core.outputs.reading.lines import Line, Page, Role, Side, is_numbered, without_continued

_EDGE = 20  # lines from the top or bottom of a page
_MOST_PARENTS = 3
_BY = re.compile(r"[^:=]+[:=]")


def mark_continuations(side: Side) -> None:
    """(Continued), alone or after a title or label that still holds."""
    before: list[Line] = []
    for page in side.pages if len(side.pages) > 1 else ():
        lines = page.having(Role.CONTENT)
        for at, line in enumerate(lines):
            if line.is_text and min(at, len(lines) - at) < _EDGE:
                name = without_continued(line.values[0])
                if name != line.values[0] and (not name or _holds(name, before) or _holds(name, lines[:at])):
                    line.role = Role.FILLER
        before = lines or before


def _holds(name: str, lines: Sequence[Line]) -> bool:
    """Whether these lines of one page have that title or label, and none after it that takes its place."""
    at = next((at for at in reversed(range(len(lines))) if without_continued(lines[at].values[0]) == name), None)
    if at is None:
        return False
    last_row = max((at for at, line in enumerate(lines) if not (line.is_text or line.ignored)), default=0)
    line, later = lines[at], [other for other in lines[at + 1 : last_row + 1] if other.values[0]]
    if is_numbered(name):
        return not any(is_numbered(other.key) for other in later)
    if by := _BY.match(name):
        return not any(other.values[0].startswith(by[0]) for other in later)
    if not line.is_row and all(other.is_text or other.ignored for other in lines[:at]):  # a title
        return True
    indent = indent_of(line)
    has_indented = bool(later) and indent_of(later[0]) > indent
    return not any(indent_of(other) <= indent and (other.is_text or has_indented) for other in later)


def mark_repeated_labels(side: Side) -> None:
    """The label of a group of rows, said again where a page break falls within the group."""
    latest, before, titles = "", list[Line](), set[str]()
    for page in side.pages if len(side.pages) > 1 else ():
        lines, earlier_titles, titles = page.having(Role.CONTENT), titles, _titles(side, page)
        if lines and lines[0].is_text and lines[0].block.layout and lines[0].key == latest:
            lines[0].role = Role.FILLER
        if titles <= earlier_titles:  # another by-group can begin with an equal row
            _mark_repeated_parents(lines, before)
        latest = next((line.key * bool(line.block.layout) for line in reversed(lines) if line.is_text), latest)
        before += lines


def _titles(side: Side, page: Page) -> set[str]:
    above = [line for story in page.margins.values() if "header" in story.kind for line in side.text_of(story)]
    return {without_continued(line.key) for line in (*above, *page.having(Role.HEAD))}


def _mark_repeated_parents(lines: Sequence[Line], before: Sequence[Line]) -> None:
    """Rows that the page's first rows are indented under, said again with their values or without."""
    for line, following in pairwise(lines[: _MOST_PARENTS + 1]):
        indent = indent_of(line)
        if not (line.values[0] and following.values[0]) or indent >= indent_of(following):
            return
        parent = next((other for other in reversed(before) if other.values[0] and indent_of(other) <= indent), None)
        if not parent or without_continued(parent.values[0]) != without_continued(line.values[0]):
            return
        if line.is_text or line.values[1:] == parent.values[1:]:
            line.role = Role.FILLER
