"""Telling a page's furniture from its content: titles, column headers and footnotes that the body repeats on each page.

Content is aligned as one stream, wherever the pages break. Furniture is compared page by page, so a line that is taken
for furniture by mistake is still compared.
"""

import re
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from itertools import pairwise, takewhile

from studydesk.core.outputs.comparing import sequences
from studydesk.core.outputs.reading.continuations import mark_continuations, mark_repeated_labels
from studydesk.core.outputs.reading.lines import Line, Page, Role, Side

_DEEPEST = 40  # lines from the edge of a page
_MOST_PASSED_OVER = 6  # lines that do not repeat, such as a title on the first page only
_ROUNDS = 8
_ALIKE = 0.6
_MOST_PAGES = 0.75
_NOTE = re.compile(r"(?:(?:foot)?notes?|sources?|abbreviations?) ?:|\[\w\] |[*\u2020\u2021]+ ?\w", re.IGNORECASE)


def mark_furniture(old: Side, new: Side) -> None:
    """Both sides are judged together, so that a line has the same role in each."""
    sides = (old, new)
    for side in sides:
        mark_continuations(side)
    pages = [page.having(Role.CONTENT) for side in sides for page in side.pages]
    keys = _on_several_pages(old) | _on_several_pages(new)
    keys -= _of_the_last_rows(sides, keys)
    total = Counter([line.key for lines in pages for line in lines if line.key in keys])
    for _ in range(_ROUNDS):
        reached = Counter(line.key for lines in pages for line, _ in _edges(lines, keys) if line.key in keys)
        if (kept := {key for key, count in reached.items() if count == total[key]}) == keys:
            break
        keys = kept
    edges = {page: list(_edges(page.having(Role.CONTENT), keys)) for side in sides for page in side.pages}
    for line, role in (entry for entries in edges.values() for entry in entries if entry[0].key in keys):
        line.role = role
    for side, other in (sides, sides[::-1]):
        _adopt_altered(side, other, edges)
        mark_repeated_labels(side)


def doubt_furniture(old: Side, new: Side) -> None:
    for line, role in list(doubtful(old, new)):
        line.role = role


def doubtful(old: Side, new: Side) -> Iterator[tuple[Line, Role]]:
    """Lines that may have the other role: equal rows of data at the edges of pages, and a note on only one page."""
    rows: list[list[Line]] = [[], []]
    notes: list[list[Line]] = [[], []]
    headers: set[str] = set()
    for at, side in enumerate((old, new)):
        for page in side.pages:
            head = [line for line in page.having(Role.HEAD) if not (line.is_text or line.ignored)]
            headers.update(line.key for line in head[:1])
            rows[at] += (line for line in (*head, *page.having(Role.TAIL)) if not (line.is_text or line.ignored))
            if page is not side.pages[-1]:
                notes[at] += takewhile(
                    lambda line: line.is_text and _NOTE.match(line.key), page.having(Role.CONTENT)[::-1]
                )
    before, after = (Counter(line.key for line in lines) for lines in rows)
    pages = (len(old.pages), len(new.pages))
    has_other_rows = all(any(not line.is_text for line in side.content) for side in (old, new))
    for line in (*rows[0], *rows[1]):
        # A further row of headers is on every page. So can a row of data be, but only while the pages are as many.
        is_on_every_page = (before[line.key], after[line.key]) == pages and pages[0] != pages[1]
        if not ((is_on_every_page and has_other_rows) or line.key in headers or line.is_marked_header):
            yield line, Role.CONTENT
    if [line.key for line in notes[0]] == [line.key for line in notes[1]]:
        yield from ((line, Role.TAIL) for line in (*notes[0], *notes[1]))


def _on_several_pages(side: Side) -> set[str]:
    seen, again = set[str](), set[str]()
    for page in side.pages:
        keys = {line.key for line in page.lines}
        again |= keys & seen
        seen |= keys
    return again - {""}


def _of_the_last_rows(sides: Sequence[Side], keys: set[str]) -> set[str]:
    """A row of data, or the rest of a wrapped cell, can end a few pages by chance."""
    found = {key for side in sides for page in side.pages for key in _hanging(page, keys)}
    for side in sides if found else ():
        pages = Counter(key for page in side.pages for key in found & {line.key for line in page.lines})
        found -= {key for key, count in pages.items() if count >= _MOST_PAGES * len(side.pages) > 1}
    return found


def _hanging(page: Page, keys: Container[str]) -> Iterator[str]:
    """Repeated rows and set-in lines that follow the last row of data, with no rule or blank line between."""
    lines = page.having(Role.CONTENT)[-_DEEPEST:]
    last_row = len(lines) - 1
    while last_row >= 0 and (lines[last_row].key in keys or lines[last_row].is_text or lines[last_row].ignored):
        last_row -= 1
    for above, line in pairwise(lines[last_row:] if last_row >= 0 else ()):
        if above.block.line + 1 != line.block.line or line.ignored or line.is_marked_header:
            return
        if line.key in keys and (not line.is_text or _lead(line) > min(map(_lead, lines))):
            yield line.key


def _lead(line: Line) -> int:
    text = line.block.cells[0]
    return int(not line.cells[0]) if line.block.layout else len(text) - len(text.lstrip())


def _edges(lines: Sequence[Line], keys: Container[str]) -> Iterator[tuple[Line, Role]]:
    """The lines at each edge of a page, up to and including the first that is clearly content."""
    head = list(_walk(lines[:_DEEPEST], keys, top=True))
    taken = max((at + 1 for at, line in enumerate(head) if line.key in keys), default=0)
    tail = list(_walk(lines[taken:][::-1][:_DEEPEST], keys, top=False))
    yield from ((line, Role.HEAD) for line in head)
    yield from ((line, Role.TAIL) for line in tail)


def _walk(lines: Sequence[Line], keys: Container[str], top: bool) -> Iterator[Line]:
    passed, below_headers, marked = 0, False, 0
    for line in lines:
        if line.is_marked_header:
            marked = len(line.cells) if top and not line.is_text else 0
        elif len(line.cells) == marked:  # where headers are marked, a row under them that is not marked is data
            return
        else:
            if (line.has_numbers and line.values[0] and not line.ignored) or (below_headers and line.is_text):
                return
            if line.key not in keys:
                passed += 1
                if passed > _MOST_PASSED_OVER or not line.is_text:
                    yield line
                    return
        yield line
        below_headers |= top and (line.is_row or len(line.values) > 3) and not line.is_text and not line.ignored


def _adopt_altered(side: Side, other: Side, edges: dict[Page, list[tuple[Line, Role]]]) -> None:
    """A title that was changed on one page, or in a file of one page, is furniture though it does not repeat."""
    known = {line.key for line in other.body}
    for number, page in enumerate(side.pages):
        opposite = other.pages[min(number, len(other.pages) - 1)]
        for line, role in edges[page]:
            if line.role is Role.CONTENT and line.key not in known:
                present = {each.key for each in page.lines}
                missing = (like for like in opposite.having(role) if like.key not in present)
                if any(sequences.similarity(line.key, like.key) >= _ALIKE for like in missing):
                    line.role = role
