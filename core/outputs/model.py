"""What a comparison of two folders finds."""

import hashlib
import re
from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from studydesk.core.outputs.trace import Trace, TracedWith
from studydesk.core.text import counted, some

# Kinds of format that version 1 of the fingerprint does not have.
WIDTHS, SHADING, ENCODING = "column widths", "shading", "picture encoding"


class Status(StrEnum):
    UNREADABLE = "unreadable"
    UPDATED = "updated"
    ADDED = "added"
    REMOVED = "removed"
    REFORMATTED = "reformatted"
    UNCHANGED = "unchanged"

    @property
    def label(self) -> str:
        return {"reformatted": "Format Only", "unchanged": "No Change"}.get(self, self.title())


class Kind(StrEnum):
    CHANGED = "changed"
    INSERTED = "inserted"
    DELETED = "deleted"
    MOVED = "moved"
    COLUMN_INSERTED = "column inserted"
    COLUMN_DELETED = "column deleted"
    COLUMN_MOVED = "column moved"
    UNPLACED = "unplaced"  # the text differs, and the alignment did not find where
    STAMP = "run stamp"  # this and the rest are ignored
    PAGE_NUMBER = "page number"
    FOLDER = "program folder"
    PATTERN = "pattern"


class Change(NamedTuple):
    """Its place is in the new file, or in the old one if it is a deletion."""

    kind: Kind
    part: str  # body, header, footer, picture, or file for one compared by its bytes
    page: int | None  # None where the file has no page breaks of its own
    line: int
    row: str
    column: str
    old: str
    new: str
    times: int = 1  # more, for a title or header that repeats
    note: str = ""
    tables: tuple[str, ...] = ()  # in a combined file: the outputs that it is in
    # Its row, column, old and new as version 1 of the fingerprint has them, where those are not as above.
    basis: tuple[str, str, str, str] | None = None
    is_data: bool = False  # in a row of the table, and not in a title, a footnote or a column header
    caption: str = ""  # of a date or number that stands alone: the words beside or above it

    @property
    def table(self) -> str:
        return ", ".join(self.tables)

    @property
    def stored(self) -> tuple[str, str, str, str]:
        return self.basis or (self.row, self.column, self.old, self.new)

    @property
    def place(self) -> str:
        line = f"{self.part} line {self.line}" if self.part in ("header", "footer") else f"line {self.line}"
        labels = [self.row, self.column] if self.row or self.column else [line]
        if self.part == "file":
            return "the whole file"
        return ", ".join(filter(None, (some(self.tables, 2), f"page {self.page}" if self.page else "", *labels)))

    @property
    def description(self) -> str:
        if self.kind == Kind.CHANGED and self.part == "picture" and self.note:
            return self.note
        if self.part == "file":
            return f"its bytes differ ({self.old} -> {self.new})"
        if self.kind == Kind.UNPLACED:
            return f"{self.note}: {self.old or '(nothing)'} -> {self.new or '(nothing)'}"
        if self.kind == Kind.CHANGED:
            return f"{self.old or '(blank)'} -> {self.new or '(blank)'}"
        return f"{self.kind} {self.note}".strip() + f": {self.new or self.old}"


class Decision(StrEnum):
    EXPECTED = "expected"
    UNEXPECTED = "unexpected"


@dataclass(frozen=True)
class Options:
    patterns: tuple[re.Pattern[str], ...] = ()
    exact: bool = False
    encoding: str | None = None
    made: tuple[datetime, ...] = ()  # when the two files in hand were made, which can show that a time is the run's

    def __str__(self) -> str:
        patterns = "".join(f" Also ignored: {pattern.pattern}" for pattern in self.patterns)
        ignored = "Nothing is" if self.exact else "Run stamps, page numbers and programs' folders are"
        return f"{ignored} ignored." + (f" Read as {self.encoding}." if self.encoding else "") + patterns


class Source(NamedTuple):
    path: Path
    sha256: str = ""  # blank if it could not be read
    modified: str = ""


class Method(StrEnum):
    """How a file is read."""

    RTF = "rtf"
    TEXT = "text"
    DOCX = "docx"
    PDF = "pdf"
    PICTURE = "picture"
    BYTES = "bytes"


class Table(NamedTuple):
    """One of the outputs in a combined file."""

    name: str
    title: str
    status: Status
    changes: int


class Aside(NamedTuple):
    """A file that is no output, and is only counted."""

    name: str
    kind: str  # program, log, lock file, hidden file or hidden folder
    where: str  # old, new or both


class Credits(NamedTuple):
    """What an output says of its own making."""

    lines: tuple[str, ...] = ()  # those that name its program or its source
    stamp: str = ""  # of its run


class Redline(NamedTuple):
    packed: bytes | None  # compressed; None if it is the new file as it stands
    is_faithful: bool = True  # accepting gives the new text, and rejecting the old


@dataclass(frozen=True)
class Output:
    """One table, listing or figure, in either folder or in both."""

    name: str
    status: Status
    old: Source | None
    new: Source | None
    title: str = ""
    changes: tuple[Change, ...] = ()
    ignored: tuple[Change, ...] = ()
    formatting: tuple[str, ...] = ()  # the kinds of format that differ
    paged: bool = True
    cause: str = ""  # why it is unreadable
    renamed: str = ""  # the name that an added file probably had, or that a removed one probably has now
    content: str = ""  # for an added or removed file, a digest of its text
    redline: Redline | None = field(default=None, repr=False, compare=False)
    method: Method = Method.RTF
    tables: tuple[Table, ...] = ()
    side_by_side: str | None = field(default=None, repr=False, compare=False)  # its part of comparison.html
    credits: Credits = field(default_factory=Credits)  # of the newer file
    trace: Trace = field(default_factory=Trace)

    @property
    def redline_name(self) -> str | None:
        if not self.is_pair or self.method not in (Method.RTF, Method.TEXT, Method.DOCX):
            return None
        return f"{self.name}.redline.rtf" if self.method == Method.TEXT else self.name

    @property
    def is_pair(self) -> bool:
        return self.status in (Status.UPDATED, Status.REFORMATTED, Status.UNCHANGED)

    @cached_property
    def fingerprint(self) -> str:
        """What a reviewer decides on. It holds no page or line, so a rerun with the same changes keeps it."""
        known_widths = self.status != Status.REFORMATTED or not {WIDTHS, SHADING, ENCODING} & set(self.formatting)
        if known_widths and not any(change.basis or change.tables for change in self.changes):
            return self.first_fingerprint
        labels = [(change.tables, change.row, change.column, change.old, change.new) for change in self.changes]
        formatting = () if known_widths else self.formatting
        return hashlib.sha256(repr((self.first_fingerprint, labels, formatting)).encode()).hexdigest()[:20]

    @cached_property
    def first_fingerprint(self) -> str:
        """Version 1, which knows no by-groups or tables. Ledgers hold decisions by it, so it must never change."""
        formatting = self.formatting if self.status == Status.REFORMATTED else ()
        formatting = tuple(kind for kind in formatting if kind not in (WIDTHS, SHADING, ENCODING))
        status = Status.UNCHANGED if self.status == Status.REFORMATTED and not formatting else self.status
        digest = hashlib.sha256(repr((status.value, self.content, formatting)).encode())
        for change in self.changes:
            digest.update(repr((change.kind.value, change.part, *change.stored)).encode())
        if self.status == Status.UNREADABLE:
            digest.update(repr([source and source.sha256 for source in (self.old, self.new)]).encode())
        return digest.hexdigest()[:20]

    @property
    def remark(self) -> str:
        if self.renamed:
            return f"Likely renamed {'from' if self.status == Status.ADDED else 'to'} {self.renamed}."
        notes = [self.cause, f"Format differs in {', '.join(self.formatting)}." if self.formatting else ""]
        if self.method == Method.BYTES and self.is_pair:
            notes.append("Compared by its bytes only.")
        if any(change.kind == Kind.UNPLACED for change in self.changes):
            notes.append("Its text differs, but the comparison could not place the difference.")
        notes.append("It has no page breaks, so lines count from its start." if self.changes and not self.paged else "")
        return " ".join(filter(None, notes))


@dataclass(frozen=True)
class Comparison:
    old: Path
    new: Path
    options: Options
    outputs: tuple[Output, ...]
    warnings: tuple[str, ...]
    aside: tuple[Aside, ...] = ()
    traced_with: TracedWith = field(default_factory=TracedWith)

    @property
    def also_there(self) -> str:
        """A sentence on the files that are no outputs. Blank if there are none."""
        kinds = sorted({file.kind for file in self.aside})
        names = {kind: [file.name for file in self.aside if file.kind == kind] for kind in kinds}
        parts = [f"{counted(len(found), kind)} ({some(found, 3)})" for kind, found in names.items()]
        return f"Also there, and not compared: {', '.join(parts)}." if parts else ""

    @property
    def summary(self) -> str:
        return ", ".join(f"{count:,} {status.label}" for status, count in self.tally().items())

    def tally(self) -> dict[Status, int]:
        counts = Counter(output.status for output in self.outputs)
        return {status: counts[status] for status in Status if counts[status]}
