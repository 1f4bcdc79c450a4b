"""The parts of a file: the outputs of a combined file, and the by-groups that page headers, titles and by-lines name.

A title names a part if it differs from place to place within either file. Rows are paired only within one part.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from studydesk.core.formats.rtf.characters import ATOM_START, shown
from studydesk.core.outputs.reading import moments, signs
from studydesk.core.outputs.reading.headings import stem
from studydesk.core.outputs.reading.lines import Line, Page, Role, Side, is_numeric, without_continued

_NUMBERED = re.compile(r"(?:table|listing|figure|graph|appendix)\s*[A-Z]?[.-]?\d+(?:[.-]\w+)*[a-z]?", re.IGNORECASE)
_BY_LINE = re.compile(
    r"(?!notes?\b|source|program|abbrev|comment)([^\W\d][^:=\uff1a(]{0,40})[:=\uff1a]\s*\S", re.IGNORECASE
)
_MOST_TITLES = 12


class _Run(NamedTuple):
    """Lines that stand under the same titles."""

    table: str
    titles: tuple[str, ...]
    lines: list[Line]


_Name = tuple[str, tuple[str, ...]]


def assign_sections(*sides: Side) -> None:
    """For the old and the new side, or for one alone."""
    runs = [list(_runs(side)) for side in sides]
    is_combined = any(len({run.table for run in own if run.table}) > 1 for own in runs)
    varying = {title for own in runs for title in _varying(own)}
    if not (is_combined or varying):
        return
    parts: tuple[dict[_Name, list[Line]], ...] = (defaultdict(list), defaultdict(list))
    for side, own, lines_by_name in zip(sides, runs, parts, strict=False):
        for run in own:
            table = run.table if is_combined else ""
            names = [title for title in run.titles if (run.table, stem(title)) in varying]
            by_group = shown(" > ".join(names))
            if table:
                side.tables.setdefault(table, shown(" ".join(title for title in run.titles if title not in names)))
            for line in run.lines:
                line.table, line.by_group = table, by_group
            lines_by_name[table, tuple(map(stem, names))] += run.lines
    same = _renamed(parts[0], parts[1]) | _renamed(parts[1], parts[0], only_to_shared=True)
    numbers: dict[_Name, int] = {}
    for lines_by_name in parts:
        for name, lines in lines_by_name.items():
            number = numbers.setdefault(same.get(name, name), len(numbers) + 1)
            for line in lines:
                if _is_of_its_section(line):
                    line.section = number


def _is_of_its_section(line: Line) -> bool:
    """What repeats is compared page by page, and a title or footnote of the whole table is no by-group's."""
    if line.role is not Role.CONTENT or line.part != "body":
        return False
    is_general = (
        line.by_group and line.is_text and not line.label and not any(text in line.by_group for text in _texts(line))
    )
    return not is_general or ATOM_START in line.key


def _runs(side: Side) -> Iterator[_Run]:
    """A title holds until another takes its place, as it need not be said again on each page."""
    table, plain, named = "", list[str](), dict[str, str]()
    seen = set()
    for page in side.pages:
        stories = [story for story in page.margins.values() if story not in seen]
        seen.update(stories)
        margins = [line for story in stories for line in side.stories[story]]
        above = [line for story in page.margins.values() if "header" in story.kind for line in side.text_of(story)]
        for titles, lines in _stretches(page):
            texts = [text for line in (*above, *titles) for text in _texts(line)]
            number = next((found for text in texts if (found := _NUMBERED.match(text))), None)
            if number:
                if number[0] != table:
                    table, plain, named = number[0], [], {}
                texts = [text.removeprefix(table).lstrip(" :.-") if text is number.string else text for text in texts]
            slots = [(_BY_LINE.match(text), text) for text in texts if text]
            plain = [text for found, text in slots if not found] or plain
            named |= {found[1].casefold(): text for found, text in slots if found}
            yield _Run(table, (*plain, *named.values()), [*margins, *lines])
            above, margins = [], []


def _stretches(page: Page) -> Iterator[tuple[list[Line], list[Line]]]:
    """The page's lines, cut where a title or by-line begins a further table. Each stretch comes with its titles."""
    lines = [line for line in page.lines if line.key]
    starts, has_rows = [0], False
    for at, line in enumerate(lines):
        if line.is_heading and has_rows:
            has_rows = False
            before = list(takewhile(lambda other: other.is_text, reversed(lines[max(0, at - _MOST_TITLES) : at])))
            if opening := [count for count, other in enumerate(before, 1) if _opens(other)]:
                starts.append(at - opening[-1])
        elif not (line.is_heading or line.is_text or line.ignored):
            has_rows = True
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        top = lines[start : min(end, start + _MOST_TITLES)]
        titles = list(takewhile(lambda line: not line.is_heading and (line.is_text or not line.label), top))
        if len(titles) == len(top) or not top[len(titles)].is_heading:  # these may be rows that a page break left here
            titles = [line for line in titles if line.role is Role.HEAD or _opens(line)]
        yield titles, lines[start:end]


def _opens(line: Line) -> bool:
    return any(_NUMBERED.match(text) or _BY_LINE.match(text) for text in _texts(line))


def _texts(line: Line) -> Iterator[str]:
    if line.is_heading:
        return
    for value in line.values:
        text = without_continued(re.sub(r"(?i)(?:page)?[\x02\x03]", "", value)).strip(" -_=")
        if text and not (is_numeric(text) or ATOM_START in text or signs.is_signed(text) or moments.is_moment(text)):
            yield text


def _varying(runs: Sequence[_Run]) -> set[tuple[str, str]]:
    """Each table's titles that only some of its rows stand under."""
    runs = [run for run in runs if not all(line.is_text for line in run.lines if line.part == "body")]
    totals = Counter(run.table for run in runs)
    counts = Counter((run.table, title) for run in runs for title in set(map(stem, run.titles)))
    return {(table, title) for (table, title), count in counts.items() if count < totals[table]}


def _renamed(
    own: dict[_Name, list[Line]], other: dict[_Name, list[Line]], only_to_shared: bool = False
) -> dict[_Name, _Name]:
    """A part that only one side has is one of the other's, renamed, if that has its rows or nearly its name."""
    lone = [name for name in own if name not in other]
    if not lone:
        return {}
    candidates = [name for name in other if name in own or not only_to_shared]
    spare: dict[str, list[_Name]] = defaultdict(list)
    for name in candidates:
        for key in _rows(other[name]) - _rows(own.get(name, ())):
            spare[key].append(name)
    by_table = defaultdict(list)
    for name in candidates:
        if name not in own:
            by_table[name[0]].append((name, _words(name)))
    found = {}
    for name in lone:
        rows, words = _rows(own[name]), _words(name)
        votes = Counter(candidate for key in rows for candidate in spare.get(key, ())[:_MOST_TITLES]).most_common(1)
        alike = [each for each, theirs in by_table[name[0]] if words <= theirs or theirs <= words]
        if votes and 2 * votes[0][1] > len(rows):
            found[name] = votes[0][0]
        elif len(alike) == 1:
            found[name] = alike[0]
    return found


def _rows(lines: Sequence[Line]) -> set[str]:
    return {line.key for line in lines if line.role is Role.CONTENT and line.label and not line.is_text}


def _words(name: _Name) -> set[str]:
    return set(re.findall(r"\w+", " ".join(name[1])))
