"""Which column header each cell stands under."""

import re
from collections.abc import Hashable, Sequence
from functools import lru_cache
from itertools import islice, pairwise

from studydesk.core.formats.rtf.characters import shown
from studydesk.core.formats.rtf.flow import MAX_CELLS
from studydesk.core.outputs.reading.lines import CONTENT, FILLER, Field, Line, Page, Role, Side

_MOST_ROWS = 6
_SAMPLE = 10  # rows of text that show where its columns are
_SUBJECT = re.compile(r"[A-Z\d/-]*\d{3}[A-Z\d/-]*")
_COUNT = re.compile(r"\(?\bN ?= ?[\d,]+\)?")

_Entry = tuple[int, int, str]  # a header's left and right edge, and its text


class Heading:
    """A table's column headers. Places are in twips, or for lines of text in characters."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.first = lines[0]
        self._rows = [_entries(line) for line in lines]
        self._base = max(reversed(self._rows), key=len)
        self.base = lines[self._rows.index(self._base)]  # the row that has a header for each column
        self.width = len(self._base)
        self.labels = tuple(self._label(left, right) for left, right, _ in self._base)
        self._columns: dict[Hashable, tuple[str, ...]] = {}  # for rows whose cells are not the headers'
        self._rows_seen = 0

    def columns(self, line: Line) -> tuple[str, ...]:
        """The label of each of a row's cells."""
        if len(line.cells) == self.width:
            return self.labels
        if not line.is_row:
            return ("",)
        shape = (line.block.layout, len(line.cells))
        if shape not in self._columns:
            self._columns[shape] = tuple(self.labels[self.slot(left, right)] for left, right, _ in _entries(line))
        return self._columns[shape]

    def slot(self, left: int, right: int) -> int:
        """The column that this stretch overlaps most, or else is nearest to."""
        overlaps = [min(right, end) - max(left, start) for start, end, _ in self._base]
        return overlaps.index(max(overlaps))

    def is_left_of_all(self, right: int) -> bool:
        """As a row's label is, where its column has no header."""
        return right <= self._base[0][0]

    def fits(self, line: Line) -> bool:
        """Whether each of its values has a column to itself."""
        slots = [self.slot(left, right) for left, right, _ in _entries(line)]
        return len(set(slots)) == len(slots)

    def widen_to(self, line: Line) -> None:
        """Numbers set to the right can lie nearer the next header than their own. A full row shows whose they are."""
        self._rows_seen += 1
        if self._rows_seen > _SAMPLE or not line.has_numbers:
            return
        own = [entry for entry in _entries(line) if not self.is_left_of_all(entry[1])]
        if len(own) != self.width:
            return
        wider = [(min(a, c), max(b, d), text) for (a, b, text), (c, d, _) in zip(self._base, own, strict=True)]
        if all(left[1] < right[0] for left, right in pairwise(wider)):
            self._base = wider

    def label_over(self, line: Line, cell: int) -> str:
        return self._label(*_entries(line)[cell][:2])

    def _label(self, left: int, right: int) -> str:
        if self.first.block.layout:
            left, right = (left + right) // 2, (left + right) // 2 + 1
        texts = (text for row in self._rows for start, end, text in row if text and start < right and left < end)
        return " ".join(" ".join(map(shown, dict.fromkeys(texts))).split())


@lru_cache(maxsize=4096)
def stem(label: str) -> str:
    """A column is the same column when the count of subjects in its header changes."""
    return " ".join(_COUNT.sub("", label).casefold().split())


def columns_of(line: Line) -> tuple[str, ...]:
    return line.heading.columns(line) if line.heading and line.block.layout else ("",) * len(line.cells)


def column_at(line: Line, field: Field) -> str:
    """The label of the column in which a line of text has this field."""
    if not line.heading or (line.is_text and line.heading.is_left_of_all(field.end)):
        return ""
    return line.heading.labels[line.heading.slot(field.start, field.end)]


def assign_headings(side: Side) -> None:
    in_margins = {story: _in_margin(side.text_of(story)) for story in side.document.margins if "header" in story.kind}
    known: dict[Hashable, Heading] = {}
    heading: Heading | None = None
    for page in side.pages:
        above = next((in_margins[story] for story in page.margins.values() if in_margins.get(story)), None)
        heading = _assign(page, above, heading, known)


def _in_margin(lines: Sequence[Line]) -> Heading | None:
    """Column headers can be the last rows of the page's header."""
    rows: list[Line] = []
    for line in reversed(lines):
        if not line.is_row or line.ignored:
            break
        rows.insert(0, line)
    return _form(rows, {}) if rows else None


def _assign(
    page: Page, above: Heading | None, heading: Heading | None, known: dict[Hashable, Heading]
) -> Heading | None:
    lines = [line for line in page.lines if line.role is not FILLER]
    at, fresh = 0, True
    while at < len(lines):
        line = lines[at]
        if heading and not fresh and _is_plainly_data(line, heading):
            line.heading = heading
            at += 1
            continue
        if above and len(line.cells) == above.width and not line.is_marked_header and (fresh or not heading):
            heading = above
        elif count := _header_rows(lines, at, heading, fresh):
            heading = _form(lines[at : at + count], known)
            above_it = lines[max(0, at - 1)]
            if above_it.is_text and not line.block.layout and above_it.block.line + 1 == line.block.line:
                above_it.over = lines[max(0, at - 2)], heading
            at, fresh = at + count, False
            continue
        if heading and line.role is Role.CONTENT and bool(line.block.layout) == bool(heading.first.block.layout):
            line.heading = heading
            if not (line.block.layout or line.is_text):
                heading.widen_to(line)
        fresh = line.is_text and (fresh or not line.block.layout)
        at += 1
    return heading


def _is_plainly_data(line: Line, heading: Heading) -> bool:
    """A row like those before it, as most of a listing is."""
    layout, first = line.block.layout, heading.first
    if not layout or layout.is_header or not first.block.layout or line.role is not CONTENT:
        return False
    return len(line.cells) == heading.width and line.key != first.key


def _header_rows(lines: Sequence[Line], at: int, heading: Heading | None, fresh: bool) -> int:
    """How many rows of column headers begin here. `fresh` is true after a title or a page break."""
    line = lines[at]
    is_marked = line.is_marked_header or bool(line.headers)
    if line.role is Role.TAIL or line.ignored or len(line.values) > MAX_CELLS:
        return 0
    if line.is_text and not (line.headers or (line.is_row and is_marked)):
        return 0
    if not is_marked and not _may_begin(lines, at, heading, fresh):
        return 0
    count = 1
    while at + count < len(lines) and count < _MOST_ROWS and _goes_on(lines[at + count - 1], lines[at + count]):
        count += 1
    return count


def _may_begin(lines: Sequence[Line], at: int, heading: Heading | None, fresh: bool) -> bool:
    line = lines[at]
    if line.is_boxed:
        return False
    if line.role is Role.HEAD or (heading and line.key == heading.first.key):
        return line.is_row or len(line.values) > 2 or (at + 1 < len(lines) and not lines[at + 1].is_text)
    if line.has_numbers and line.values[0]:
        return False
    if not line.block.layout:  # two fields may be no more than two sentences
        if all(other.is_text for other in lines[at + 1 : at + _MOST_ROWS]):
            return False
        if line.is_underruled and _is_set_apart(lines, at) and lines[at + 1].has_numbers:
            return True
        if not fresh or not heading or heading.width < 3:
            return fresh
        if line.block.page == heading.first.block.page:
            return False
        return not (heading.fits(line) and any(other.is_heading for other in islice(lines, at)))
    if not heading or not heading.first.block.layout:
        return True
    if len(line.cells) != heading.width:
        return not heading.first.is_marked_header and (fresh or sum(map(bool, line.cells)) > 1)
    following = lines[min(at + 1, len(lines) - 1)]
    return fresh and line.block.styles is heading.first.block.styles is not following.block.styles


def _is_set_apart(lines: Sequence[Line], at: int) -> bool:
    return not at or lines[at - 1].block.line + 1 < lines[at].block.line


def _goes_on(last: Line, line: Line) -> bool:
    if last.is_boxed or line.is_boxed:
        return last.is_boxed and bool(line.headers)
    if last.headers:  # it is underlined
        return True
    if line.is_text or line.ignored or line.role is Role.TAIL or bool(line.block.layout) != bool(last.block.layout):
        return False
    if last.is_marked_header or line.is_marked_header or last.role is Role.HEAD:
        return line.is_marked_header or line.role is Role.HEAD
    if not line.block.layout:  # a rule or a blank line ends them
        if _SUBJECT.fullmatch(line.values[0]):
            return False
        adjacent = last.block.line + 1 == line.block.line and len(line.values) != len(last.values)
        return not line.has_numbers and (adjacent or bool(_COUNT.search(line.key)))
    spanning = len(last.cells) < len(line.cells) or not all(last.cells[1:])
    return not (line.has_numbers and line.cells[0]) and (spanning or not (line.cells[0] or line.has_numbers))


def _form(lines: Sequence[Line], known: dict[Hashable, Heading]) -> Heading:
    key = tuple((line.block.cells, line.block.layout.edges if line.block.layout else line.headers) for line in lines)
    heading = known.get(key) or known.setdefault(key, Heading(lines))
    for line in lines:
        line.heading, line.is_heading = heading, True
    return heading


def _entries(line: Line) -> list[_Entry]:
    if not line.block.layout:
        return [(field.start, field.end, field.text) for field in line.headers or line.fields()]
    edges = line.block.layout.edges
    edges += tuple(edges[-1] + step for step in range(1, len(line.cells) + 2 - len(edges)))
    return [(left, right, text) for (left, right), text in zip(pairwise(edges), line.cells, strict=False)]
