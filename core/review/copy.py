"""A workbook that has been in people's hands, as it was read: what they said in it, and about which item."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.xlsx.cells import Place as Address
from studydesk.core.formats.xlsx.read import WorkbookReader, cell_text
from studydesk.core.formats.xlsx.shown import Shown
from studydesk.core.review.notebook import Place
from studydesk.core.review.stamp import Stamp
from studydesk.core.text import bare, one_line, printable

NO = "No"  # a decision that leaves an item undecided, and that someone took the trouble to type
NOTE_COLUMN = "Cell note"

_DECIDING = re.compile(r"^(decision|known)\b", re.IGNORECASE)


class NotOurs(StudydeskError):
    """A sound workbook of some other kind."""


class Addition(NamedTuple):
    """Something that a person put in a workbook, and that is not carried."""

    sheet: str
    at: Address
    text: str
    kind: str = ""  # blank for a cell's own text


@dataclass
class Copy:
    """A workflow's reader fills it, with `take_row` or by itself. Whatever is not taken is named in a warning."""

    reader: WorkbookReader
    stamp: Stamp | None
    source: str = ""  # the ID of the export or report that it is a copy of
    is_export: bool = True
    series: str = ""  # blank if it does not say
    marks: Sequence[str] = ()  # what it was made from, in the words of `RoundTrip.marks`
    written: Mapping[Place, str] | None = None  # digests, as it was exported; None if it does not say
    # By item and header. A cell that is there and empty has no text; a row pasted twice can have two.
    texts: dict[Place, list[str]] = field(default_factory=dict)
    struck: dict[Place, str] = field(default_factory=dict)  # the whole text, where some of it is struck out
    rivals: list[tuple[Place, str]] = field(default_factory=list)  # the other texts of clashes that it lists
    decisions: dict[Place, str] = field(default_factory=dict)
    disordered: set[str] = field(default_factory=set)  # items whose rows contradict themselves, as after a partial sort
    runs: dict[str, str] = field(default_factory=dict)  # what each item's comments are about
    warnings: list[str] = field(default_factory=list)
    own_sheets: set[str] = field(default_factory=set)  # those that we or the validator wrote
    taken: set[tuple[str, Address]] = field(default_factory=set)
    taken_notes: set[tuple[str, Address]] = field(default_factory=set)
    left: list[Addition] = field(default_factory=list)  # known to be a person's, even without the stamp
    _top_rows: dict[str, list[list[str]]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.stamp:
            self.source, self.series, self.written = self.stamp.export, self.stamp.series, self.stamp.written

    def warn(self, text: str) -> None:
        if (warning := printable(f"{self.reader.path.name}, {text}")) not in self.warnings:
            self.warnings.append(warning)

    def top_rows(self, sheet: str) -> list[list[str]]:
        """Those in which a header is looked for, without case or spacing."""
        if sheet not in self._top_rows:
            self._top_rows[sheet] = [[text and bare(text) for text in row] for row in self.reader.grid(sheet).rows[:50]]
        return self._top_rows[sheet]

    def keep_to_columns(self, sheet: str, last: Sequence[str]) -> None:
        """A sheet of ours that takes no comments ends at one of these headers. Whatever is beyond was typed."""
        rows = self.reader.grid(sheet).rows
        end = next((at for row in rows[:1] for at, text in enumerate(row) if text in last), None)
        if end is not None:
            self.own_sheets.add(sheet)
            for number, row in enumerate(rows):
                self.left += [Addition(sheet, (number, at), text) for at, text in enumerate(row) if text and at > end]


class Table:
    """One of an export's tables, after people have sorted it, filtered it and added columns to it."""

    def __init__(self, copy: Copy, sheet: str, top: int, own: Sequence[int]) -> None:
        """`top` is the header's row. Every column but our `own` holds comments."""
        reader = copy.reader
        self.copy, self.sheet, self._top, self._grid = copy, sheet, top, reader.grid(sheet)
        self.headers = self._grid.rows[top]
        self._comments = _comment_columns(self.headers, own)
        self._shown = {at: Shown(text) for at, text in reader.unvalued(sheet).items()} | reader.shown(sheet)
        self._notes: dict[int, list[tuple[Address, str]]] = defaultdict(list)
        for at, text in reader.notes(sheet).items():
            self._notes[at[0]].append((at, cell_text(text)))
        # A comment merged down over several rows is about each.
        areas = (area for area in self._grid.merged if area.left in self._comments and area.top > top)
        self._merged = {
            (row, area.left): area.top
            for area in areas
            for row in range(area.top, min(area.bottom + 1, len(self._grid.rows)))
        }
        copy.own_sheets.add(sheet)

    @classmethod
    def find(cls, copy: Copy, sheet: str, needed: Sequence[str], own: Sequence[str]) -> "Table | None":
        """The table whose header has the `needed` names."""
        wanted = set(map(bare, needed))
        for top, names in enumerate(copy.top_rows(sheet)):
            if wanted.issubset(names):
                return cls(copy, sheet, top, [names.index(bare(name)) for name in own if bare(name) in names])
        return None

    def column(self, header: str) -> int | None:
        return next((at for at, text in enumerate(self.headers) if bare(text) == bare(header)), None)

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        return enumerate(self._grid.rows[self._top + 1 :], self._top + 1)

    def records(self) -> Iterator[tuple[int, Mapping[str, str]]]:
        """Each row's cells by header, without case or spacing. A column that is gone reads as blank."""
        names = list(map(bare, self.headers))
        for number, row in self.rows():
            yield number, defaultdict(str, reversed(list(zip(names, row, strict=True))))

    def shown(self, row: int, column: int) -> Shown:
        row = self._merged.get((row, column), row)
        return self._shown.get((row, column)) or Shown(self._grid.rows[row][column])

    def word(self, row: int, column: int, meanings: Mapping[str, str]) -> str | None:
        """What a cell means, whatever its case and spacing; None if it is not one of these. `OK?` is not `OK`."""
        return meanings.get("".join(self.shown(row, column).text.casefold().split()).removesuffix("."))

    def take_row(self, row: int, key: str) -> None:
        """The row's comments and notes are about this item."""
        copy = self.copy
        for column, header in self._comments.items():
            text, with_struck = self.shown(row, column)
            self._add(key, header, text)
            if text or with_struck:
                copy.taken |= {(self.sheet, (row, column)), (self.sheet, (self._top, column))}
            if text and _DECIDING.search(header):
                copy.warn(f'sheet {self.sheet}: "{header}" is carried as a comment, and decides nothing.')
            if with_struck:
                copy.struck[key, header] = with_struck
        for at, text in self._notes.get(row, ()):
            self._add(key, NOTE_COLUMN, text)
            copy.taken_notes.add((self.sheet, at))

    def take_decision(self, row: int, column: int, place: Place, decision: str | None) -> None:
        """None is for words that are not a decision. Of a row pasted twice, only the first decision counts."""
        earlier = self.copy.decisions.get(place)
        if decision is None or (earlier and decision and earlier != decision):
            self.leave(row, column)
        else:
            self.copy.decisions[place] = earlier or decision
            self.copy.taken.add((self.sheet, (row, column)))

    def leave_row(self, row: int, decisions: str) -> None:
        """It is about no item. `decisions` is the header of their column."""
        if self._grid.rows[row] != self.headers:
            for column in (*self._comments, self.column(decisions)):
                if column is not None:
                    self.leave(row, column)

    def leave(self, row: int, column: int) -> None:
        if self._grid.rows[row][column]:
            self.copy.left.append(Addition(self.sheet, (row, column), self._grid.rows[row][column]))

    def _add(self, key: str, header: str, text: str) -> None:
        texts = self.copy.texts.setdefault((key, header), [])
        if text and text not in texts:
            texts.append(text)


def _comment_columns(headers: Sequence[str], own: Sequence[int]) -> dict[int, str]:
    """Each under a name of its own."""
    columns: dict[int, str] = {}
    taken, repeats = {bare(headers[at]) for at in own}, defaultdict[str, int](int)
    for at, header in enumerate(headers):
        if at not in own:
            name = wanted = one_line(header) or "Unnamed column"
            while (bare(name) or name) in taken:
                repeats[wanted] += 1
                name = f"{wanted} ({repeats[wanted] + 1})"
            columns[at] = name
            taken.add(bare(name) or name)
    return columns
