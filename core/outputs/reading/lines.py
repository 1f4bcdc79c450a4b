"""A document's rows and lines in the form in which they are compared."""

import re
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple

from studydesk.core.formats.rtf.characters import SUBSCRIPTS, SUPERSCRIPTS, shown
from studydesk.core.formats.rtf.model import Block, Document, Story
from studydesk.core.outputs.model import Kind

if TYPE_CHECKING:
    from studydesk.core.outputs.reading.headings import Heading

STAND_INS = {Kind.STAMP: "\x02", Kind.PAGE_NUMBER: "\x03"}  # other ignored spans leave nothing behind

# What a box is drawn with: in ASCII, in SAS's own font, and in Unicode.
BARS, DASHES = "|\u201a\u2502", r"\-\u0192\u2500"
_JOINTS = f"{BARS}+\u201e\u2026\u2020\u2021\u02c6\u2030\u0160\u2039\u0152\u250c-\u253c"

_MOST_NAMES = 5  # columns that can name a row
_FIELD = re.compile(r"\S+(?:[ \xa0]\S+)*")
_GAP = re.compile(r"\s\s+|\t")
_BOX = rf"(?:^\s*|[{_JOINTS}])(?:[{DASHES}]{{3,}}(?:[{_JOINTS}]|$))+|[{BARS}]"
_IN_BRACKETS = re.compile(r"(?<=[(\[]) {2,4}(?=[-<>.\d])|(?<=\d[,;]) {2,4}(?=[-.\d]{1,20}%? ?[)\]])")  # 4 (  7.3)
_BREAK = re.compile(r"(?<!\s)\s*\n\s*")
_AROUND_STAND_IN = re.compile(r"(?<!\s)\s*([\x02\x03])\s*")
_NUMERIC = re.compile(rf"[<>=\u2264\u2265$(\[ +\u2212-]*\.?\d[\d\W{SUPERSCRIPTS}{SUBSCRIPTS}]*")
_NUMBERED = re.compile(r"(?:table|listing|figure|graph|appendix)\s*[A-Z]?[\d.]", re.IGNORECASE)
_ONLY_STAND_INS = re.compile(r"(?:[\s\x02\x03]|page)*", re.IGNORECASE)
_CONTINUED = re.compile(
    r"[\s,-]{0,4}(?:[(\[] ?cont(?:inued|inues|'?d|\u2019d)?\.?(?: on next page| from previous page)?[. ]{0,4}[)\]]"
    r"|^continued(?: on next page)?\.{0,3}$)",
    re.IGNORECASE,
)
_RULE = re.compile(r"[\s\xaf_=\u2014\u2015\u2500-\u257f-]{8,}")


class Role(Enum):
    CONTENT = auto()
    HEAD = auto()  # repeated at the top of pages
    TAIL = auto()  # repeated at the bottom
    FILLER = auto()  # blank, a rule, or there only because a page ends


CONTENT, FILLER = Role.CONTENT, Role.FILLER  # for loops over every line, as an Enum's members are slow to look up


class Span(NamedTuple):
    cell: int
    start: int
    end: int
    kind: Kind


class Field(NamedTuple):
    """A stretch of a line of text between gaps, which is what a monospace listing has for a cell."""

    start: int
    end: int
    text: str


@dataclass(eq=False, slots=True)
class Line:
    block: Block
    part: str
    ignored: tuple[Span, ...] = ()
    cells: tuple[str, ...] = ()  # without padding and without what is ignored
    key: str = ""
    role: Role = Role.CONTENT
    label: str = ""
    parent: "Line | None" = None  # the row that it is indented under, or whose label it follows
    heading: "Heading | None" = None  # the column headers that it stands under, or is part of
    is_heading: bool = False
    implied: tuple[str, ...] = ()  # the names, from the rows above, that its first columns leave blank
    groups: int = 0  # the most first columns that any row of its table leaves blank
    restated: int = 0  # how many of its first cells say again, at the top of a page, what the rows before implied
    displaced: bool = False  # of an old row: it now follows another row
    changed: bool = False
    replaced: bool = False  # its change is not in its words, so only the whole line can be marked
    once: int = 0  # how many first columns its table never repeats from one row to the next within a page
    by_group: str = ""  # what the titles above it call its part of the file, where that has several
    table: str = ""  # in a combined file, the output that it is part of
    section: int = 0  # stands for its table and by-group, and is the same on both sides
    grid: "Line | None" = None  # the row or line whose columns it is measured against
    values: tuple[str, ...] = ()  # its cells, or else its fields
    is_text: bool = True  # a title, a note or a label, with nothing beside it
    is_row: bool = False  # it has several cells
    is_note: bool = False  # a title or a footnote, though it does not repeat
    first_label: str = ""  # of a note, as version 1 of the fingerprint has it
    over: "tuple[Line, Heading] | None" = None  # of a text just above column headers: the line above it, and those
    is_underruled: bool = False
    is_boxed: bool = False  # by characters
    headers: tuple[Field, ...] = ()  # where rules show that its text is column headers: each, as wide as it spans

    def __post_init__(self) -> None:
        self.is_row = len(self.block.cells) > 1
        self.ignore(())

    def ignore(self, spans: tuple[Span, ...]) -> None:
        self.ignored, texts, layout = spans, self.block.cells, self.block.layout
        if spans or self.is_boxed:
            cells = tuple(map(self.comparable, range(len(texts))))
        else:
            cells = tuple(map(str.strip if "".join(texts).isprintable() else _tidy, texts))
        if not layout:
            cells = ("" if _RULE.fullmatch(cells[0]) else _GAP.sub("  ", _unpadded(cells[0])),)
        elif cells == texts:
            cells = texts  # kept once
        key = "\x1f".join(cells) if any(cells) else ""
        values = cells if layout else tuple(key.split("  "))
        self.cells, self.key, self.values = cells, key, values
        self.is_text = not any(values[1:])
        self.role = CONTENT if key else FILLER

    def comparable(self, cell: int, start: int = 0, end: int | None = None) -> str:
        text, parts = (self.block.cells[cell] if cell else self.text)[:end], list[str]()
        for span in self.ignored:
            if span.cell == cell and span.end > start and span.start < len(text):
                parts += (text[start : span.start], STAND_INS.get(span.kind, ""))
                swallowed = (
                    span.kind == Kind.PATTERN and text[span.start - 1 : span.start] == " " == text[span.end :][:1]
                )
                start = span.end + swallowed
        return _tidy(_AROUND_STAND_IN.sub(r"\1", "".join((*parts, text[start:]))) if parts else text[start:])

    @property
    def text(self) -> str:
        """Its first cell, with tabs in place of a box."""
        text = self.block.cells[0]
        return re.sub(_BOX, lambda found: "\t" * len(found[0]), text) if self.is_boxed else text

    @property
    def is_marked_header(self) -> bool:
        return bool(self.block.layout and self.block.layout.is_header)

    @property
    def filled(self) -> tuple[str, ...]:
        """Its values, with the names that it leaves blank, and with no (cont.) after those that it restates."""
        values = self.values
        if self.implied:
            values = (*self.implied, *values[len(self.implied) if self.block.layout else 0 :])
        if self.restated:
            values = (*map(without_continued, values[: self.restated]), *values[self.restated :])
        return values

    @property
    def full_label(self) -> str:
        """With its inner groups. Rows are not paired by these, as the two sides can differ in how many they show."""
        inner = self.filled[2 : min(self.groups + 1, _MOST_NAMES, len(self.filled) - 1)] if self.label else ()
        return " > ".join((self.label, *(shown(name) for name in inner if name and not is_numeric(name))))

    @property
    def is_of_the_run(self) -> bool:
        """Nothing but a stamp or a page number."""
        return bool(self.ignored) and bool(_ONLY_STAND_INS.fullmatch(self.key))

    @property
    def has_numbers(self) -> bool:
        return any(map(is_numeric, self.values[1:]))

    def fields(self) -> list[Field]:
        text = _IN_BRACKETS.sub(lambda found: "x" * len(found[0]), self.text)
        for span in self.ignored:  # a gap within a stamp does not end the field
            text = f"{text[: span.start]}{'x' * (span.end - span.start)}{text[span.end :]}"
        return [Field(*found.span(), _unpadded(self.comparable(0, *found.span()))) for found in _FIELD.finditer(text)]


@dataclass(eq=False)
class Page:
    lines: list[Line]
    margins: dict[str, Story]
    start: int

    def having(self, role: Role) -> list[Line]:
        return [line for line in self.lines if line.role is role]


@dataclass(eq=False)
class Side:
    """One of the two documents."""

    document: Document
    pages: list[Page]
    stories: dict[Story, list[Line]] = field(default_factory=dict)
    tables: dict[str, str] = field(default_factory=dict)  # in a combined file: each output's title, by its number

    @property
    def body(self) -> list[Line]:
        return [line for page in self.pages for line in page.lines]

    @property
    def content(self) -> list[Line]:
        return [line for page in self.pages for line in page.lines if line.role is CONTENT]

    @property
    def everything(self) -> list[Line]:
        return [*self.body, *(line for lines in self.stories.values() for line in lines)]

    def text_of(self, story: Story | None) -> list[Line]:
        return [line for line in self.stories[story] if line.key] if story else []

    def notes(self, kind: str) -> list[Line]:
        return [line for story in self.document.notes if story.kind == kind for line in self.stories[story]]


def is_numeric(text: str) -> bool:
    return bool(_NUMERIC.fullmatch(text))


def is_numbered(text: str) -> bool:
    """Whether it begins as the title does that gives an output's number."""
    return bool(_NUMBERED.match(text))


def without_continued(text: str) -> str:
    return _CONTINUED.sub("", text)


def _unpadded(text: str) -> str:
    return _IN_BRACKETS.sub(" ", text) if "(" in text or "[" in text else text


def _tidy(text: str) -> str:
    """Where a line ends within a cell, and whether a space may break, are matters of format."""
    text = text.strip()
    return text if text.isprintable() else _BREAK.sub(" ", text).replace("\xa0", " ").replace("\u2011", "-")
