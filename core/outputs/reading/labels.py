"""What a reader calls each row, and the output as a whole."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from studydesk.core.formats.rtf.characters import ATOM_START, shown
from studydesk.core.outputs.reading.groups import assign_groups
from studydesk.core.outputs.reading.headings import Heading
from studydesk.core.outputs.reading.lines import Line, Side, is_numbered, is_numeric
from studydesk.core.outputs.reading.notes import mark_notes

_SPACE = 100  # twips
_MOST_PARENTS = 3
_STUB_HEADER = re.compile(r"\b(?:statistics?|category|characteristic|parameter|visit|time ?point|shift)\b", re.I)


@dataclass(slots=True)
class _Parent:
    line: Line
    indent: int
    text: str
    is_label: bool  # a row with no values
    has_indented: bool = False


def assign_labels(side: Side) -> None:
    """A parent is a row that is indented less, a row with no values, or a first cell that later rows leave blank."""
    rows = _rows(side.content)
    assign_groups(rows)
    parents: list[_Parent] = []
    heading: Heading | None = None
    path = ""
    for line in rows:
        if line.heading is not heading and (not _same_headers(heading, line.heading) or _is_wider(line, parents)):
            parents, path = [], ""
        heading, values = line.heading, line.filled
        first = "" if line.implied else values[0]
        if first and (not line.is_text or first.strip("-_=")):
            _nest(parents, _Parent(line, indent_of(line), first, line.is_text))
            path = first if len(parents) == 1 else " > ".join([parent.text for parent in parents[-_MOST_PARENTS:]])
        second = _second_stub(line, values)
        line.label = shown(f"{path} > {second}" if path and second else path or second)
    mark_notes(side)


def _rows(lines: Sequence[Line]) -> list[Line]:
    """Text is a row of the table only if values follow it: titles and footnotes have no label."""
    rows, leads_to_values = [], False
    for line in reversed(lines):
        if line.is_heading or not line.is_text:
            leads_to_values = not line.is_heading
        if not line.is_heading and (not line.is_text or (line.heading and (leads_to_values or line.is_row))):
            rows.append(line)
    return rows[::-1]


def _same_headers(one: Heading | None, other: Heading | None) -> bool:
    return bool(one and other and one.labels == other.labels)


def _is_wider(line: Line, parents: Sequence[_Parent]) -> bool:
    """Under the same headers, the next table can have a further column of names."""
    return bool(parents) and 1 < len(parents[-1].line.cells) < len(line.cells) and not parents[-1].is_label


def _nest(parents: list[_Parent], row: _Parent) -> None:
    while parents:
        top = parents[-1]
        indented = top.indent < row.indent and (top.is_label or not is_numeric(top.text))
        if indented or (top.indent == row.indent and top.is_label and not row.is_label and not top.has_indented):
            top.has_indented |= indented
            row.line.parent = top.line
            break
        parents.pop()
    parents.append(row)


def indent_of(line: Line) -> int:
    text, indent = line.block.cells[0], line.block.styles[0].indent
    if text[:1].isspace():
        text = text.lstrip("\n")
        lead = text[: len(text) - len(text.lstrip())]
        indent += (len(lead) + 3 * lead.count("\t")) * _SPACE
    return indent


def _second_stub(line: Line, values: Sequence[str]) -> str:
    if len(values) < 3 or not (line.is_row or line.groups):
        return ""
    named = line.heading and line.is_row and _is_a_stub(line.heading.columns(line)[1])
    return values[1] if named or (line.groups and not is_numeric(values[1])) else ""


@lru_cache(maxsize=1024)
def _is_a_stub(header: str) -> bool:
    return not header or bool(_STUB_HEADER.match(header))


def title_of(side: Side) -> str:
    """From the line that numbers the output, or else the first lines of text."""
    page = next((page for page in side.pages if any(line.key for line in page.lines)), side.pages[0])
    above = [line for story in page.margins.values() if "header" in story.kind for line in side.text_of(story)]
    lines = [*above, *[line for line in page.lines if line.key][:12]]
    start = next((at for at, line in enumerate(lines) if is_numbered(line.key)), None)
    texts: list[str] = []
    for line in lines[start:]:
        if line.is_heading and (line.headers or not line.is_text) and (texts or line.part == "body"):
            break
        if (
            (line.is_text or not line.block.layout)
            and not line.ignored
            and not line.label
            and ATOM_START not in line.key
        ):
            texts.append(line.key.strip("\x1f"))
        elif texts:
            break
    return " ".join(shown(" ".join(texts[:4])).split())[:300]
