"""The result of a data comparison, and the questions that it answers."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from studydesk.core.data import roles
from studydesk.core.data.comparing.records import Rows, together
from studydesk.core.data.comparing.values import Mask, shown
from studydesk.core.data.options import Options
from studydesk.core.data.reading.table import Table
from studydesk.core.formats.datasets.columns import Indexes
from studydesk.core.text import counted, tallied

STRUCTURAL = ("type", "part")  # the attributes that make a dataset different even outside QC
NOWHERE = -1  # the row of a record on the side that lacks it


def no_rows() -> Indexes:
    return np.empty(0, np.intp)


class Status(StrEnum):
    UNREADABLE = "unreadable"
    REMOVED = "removed"
    DIFFERENT = "different"
    ADDED = "added"
    EQUAL = "equal"


class Attribute(NamedTuple):
    variable: str  # blank for one of the dataset's own
    attribute: str
    old: str | int
    new: str | int


class RecordChange(NamedTuple):
    """What became of one record. Rows count from 0, and are NOWHERE on the side that lacks it."""

    status: str  # added, removed, changed or unchanged
    subject: str
    old_row: int
    new_row: int
    values: Mapping[str, tuple[str, str]]  # each that changed: old, and new
    renumbered: Mapping[str, tuple[str, str]]


@dataclass(frozen=True, eq=False)
class DatasetResult:
    name: str
    old: Table | None = None
    new: Table | None = None
    problem: str = ""  # why it could not be read
    keys: tuple[str, ...] = ()
    key_source: str = ""
    pairs: Rows = field(default_factory=together)  # in the order of the new rows
    removed: Indexes = field(default_factory=no_rows)  # old rows, ascending
    added: Indexes = field(default_factory=no_rows)  # new rows, ascending
    cells: Mapping[str, Indexes] = field(default_factory=dict)  # by variable, the places among the pairs that changed
    renumbered: Mapping[str, Indexes] = field(default_factory=dict)  # likewise
    tolerated: Mapping[str, int] = field(default_factory=dict)  # values that a tolerance hid
    rounded: int = 0  # values that differ only in their last bits
    attributes: Sequence[Attribute] = ()
    is_reordered: bool = False
    is_strict: bool = False
    warnings: Sequence[str] = ()

    @cached_property
    def status(self) -> Status:
        if self.problem:
            return Status.UNREADABLE
        if not (self.old and self.new):
            return Status.ADDED if self.new else Status.REMOVED
        attributes = [each for each in self.attributes if self.is_strict or each.attribute in STRUCTURAL]
        records = (self.removed, self.added, self.cells, self.renumbered)
        differs = any(map(len, (*records, self.variables_added, self.variables_removed, attributes)))
        return Status.DIFFERENT if differs else Status.EQUAL

    @cached_property
    def variables(self) -> list[str]:
        """Of either side."""
        return list(dict.fromkeys(name for table in (self.new, self.old) if table for name in table.columns))

    @property
    def variables_added(self) -> list[str]:
        return [name for name in self.new.columns if name not in self.old.columns] if self.old and self.new else []

    @property
    def variables_removed(self) -> list[str]:
        return [name for name in self.old.columns if name not in self.new.columns] if self.old and self.new else []

    @cached_property
    def subject(self) -> str:
        """The variable that names the subject, if both sides have one."""
        return roles.subject_among(set(self.variables) - {*self.variables_added, *self.variables_removed})

    @cached_property
    def changed(self) -> Indexes:
        """The places among the pairs where any value changed."""
        is_changed = np.zeros(len(self.pairs.old), bool)
        for places in self.cells.values():
            is_changed[places] = True
        return np.flatnonzero(is_changed)

    @cached_property
    def differing(self) -> Rows:
        """The records that were changed, then those removed, then those added."""
        removed = Rows(self.removed, np.full(len(self.removed), NOWHERE))
        return together(self.pairs.where(self.changed), removed, Rows(np.full(len(self.added), NOWHERE), self.added))

    @property
    def summary(self) -> str:
        counts = {"removed": len(self.removed), "changed": len(self.changed), "added": len(self.added)}
        return tallied(counts)

    def subjects_of(self, table: Table | None, rows: Indexes | slice = slice(None)) -> list[str]:
        if not (table and self.subject):
            return []
        column = table.columns[self.subject]
        return sorted({column.texts[code] for code in np.flatnonzero(np.bincount(column.codes[rows])).tolist()} - {""})

    def belongs(self, table: Table | None, rows: Indexes, subjects: frozenset[str]) -> Mask:
        """For each of these rows, whether it is of one of the subjects."""
        if not (table and self.subject and table.records):
            return np.zeros(len(rows), bool)
        column = table.columns[self.subject]
        is_wanted = np.array([text in subjects for text in column.texts])
        return np.asarray(is_wanted[column.codes[rows]] & (rows != NOWHERE))

    def change_of(self, old_row: int, new_row: int) -> RecordChange:
        subject = self.text(self.subject, old_row, new_row)
        if NOWHERE in (old_row, new_row):
            return RecordChange("added" if old_row == NOWHERE else "removed", subject, old_row, new_row, {}, {})
        place = int(self.pairs.new.searchsorted(new_row))
        values, renumbered = (
            {name: self.values_at(name, place) for name, places in found.items() if _place(places, place) is not None}
            for found in (self.cells, self.renumbered)
        )
        return RecordChange("changed" if values else "unchanged", subject, old_row, new_row, values, renumbered)

    def values_at(self, name: str, place: int) -> tuple[str, str]:
        """The old and the new value, at a place among the pairs where they differ."""
        assert self.old
        assert self.new
        old_row, new_row = self.pairs.old.item(place), self.pairs.new.item(place)
        return shown(self.old.columns[name], old_row, self.new.columns[name], new_row)

    def text(self, name: str, old_row: int, new_row: int) -> str:
        """A value as the record last had it."""
        table, row = (self.old, old_row) if new_row == NOWHERE else (self.new, new_row)
        return table.text(name, row) if table else ""


@dataclass(frozen=True, eq=False)
class Comparison:
    old: Path | None  # None for DataFrames
    new: Path | None
    options: Options
    datasets: Mapping[str, DatasetResult]  # by name; a split domain is under the domain's
    subjects_added: Sequence[str]
    subjects_removed: Sequence[str]
    warnings: Sequence[str]
    unread: Sequence[str] = ()  # files in the newer folder that hold data, and were not compared

    @property
    def sides(self) -> tuple[str, str]:
        return ("Production", "QC") if self.options.qc else ("Older", "Newer")

    @property
    def subjects_summary(self) -> str:
        words = ("only in production", "only in QC") if self.options.qc else ("went", "came")
        groups = zip((self.subjects_removed, self.subjects_added), words, strict=True)
        return ", ".join(f"{counted(len(subjects), 'subject')} {word}" for subjects, word in groups if subjects)

    @property
    def summary(self) -> str:
        counts = Counter(each.status for each in self.datasets.values())
        datasets = f"{counted(len(self.datasets), 'dataset')}: {tallied({each: counts[each] for each in Status})}"
        return "; ".join(filter(None, [self.subjects_summary, datasets]))

    def dataset(self, name: str) -> DatasetResult | None:
        """By its own name, or by that of one of its parts."""
        for each in self.datasets.values():
            if any(part.name == name.upper() for table in (each.old, each.new) if table for part in table.parts):
                return self.datasets.get(name.upper(), each)
        return self.datasets.get(name.upper())


def _place(ascending: Indexes, wanted: int) -> int | None:
    place = int(ascending.searchsorted(wanted))
    return place if place < len(ascending) and ascending[place] == wanted else None
