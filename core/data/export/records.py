"""A dataset's sheet: a row for each record that differs, with each changed value coloured beside its old one."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from studydesk.core.data.comparing.records import Rows
from studydesk.core.data.comparing.values import shown
from studydesk.core.data.digests import dataset_in
from studydesk.core.data.export.reading_back import CHANGE, ID, ITEM, OWN
from studydesk.core.data.export.remarks import Remarks
from studydesk.core.data.kinds import Kind, Rank
from studydesk.core.data.model import NOWHERE, DatasetResult
from studydesk.core.data.review import DataReview
from studydesk.core.formats.datasets.columns import Column, Indexes
from studydesk.core.formats.xlsx.bulk import BLANK, Cells, write_bulk
from studydesk.core.formats.xlsx.listing import fitting_width
from studydesk.core.formats.xlsx.styles import Look
from studydesk.core.notices import Information
from studydesk.core.progress import Progress
from studydesk.core.text import bare, counted

MOST_ROWS = 100_000
MOST_ALIKE = 25_000  # records of a recode, or of a dataset that came or went whole; past it, only examples
EXAMPLES = 1_000

_BATCH = 10_000


class RecordSheet:
    def __init__(self, review: DataReview, result: DatasetResult, cells: Cells, remarks: Remarks) -> None:
        self._review, self._result, self._cells, self._remarks = review, result, cells, remarks
        self._digests = review.digests[result.name]
        self._new, self._old = cells.highlight, cells.style(Look(fill="FCE4D6"))
        self._fills = {"Added": cells.style(Look(fill="E2EFDA")), "Removed": self._old, "Changed": 0}
        self._common = cache(cells.text)  # for the few texts that most rows have
        self.records = self._listed()
        taken = set(map(bare, [*OWN, *remarks.widths]))
        self.variables: dict[str, int] = {}  # each header of a variable, with its width
        for name in result.variables:
            texts = [
                text
                for t in (result.old, result.new)
                if t and name in t.columns
                for text in t.columns[name].texts[:200]
            ]
            headers = [f"{name} (variable)" if bare(name) in taken else name]
            if name in result.cells:
                headers.append(f"{name} (old)")
            self.variables |= {header: min(40, fitting_width(header, texts)) for header in headers}

    def warnings(self) -> list[str]:
        name, left = self._result.name, len(self._result.differing.old) - len(self.records)
        if len(self.records) >= MOST_ROWS and left:
            return [
                f"The sheet of {name} stops at {MOST_ROWS:,} records, and leaves out {left:,}. The app has them all."
            ]
        told = f"The sheet of {name} has only examples of a change to over {MOST_ALIKE:,} records, and leaves out"
        return [Information(f"{told} {counted(left, 'record')}. The app has them all.")] if left else []

    def write(self, title: str, progress: Progress) -> None:
        places = {"Changed Variables": 24, "Old Record": 13, "New Record": 13}
        widths = {CHANGE: 10, ITEM: 44, **self._remarks.widths, **places, **self.variables, ID: 14}
        header = "".join(self._cells.text(text, self._cells.header) for text in widths)
        sizes, book = list(widths.values()), self._cells.book
        write_bulk(book, title, [header], self._rows(), len(self.records), sizes, fixed_columns=2, progress=progress)

    def _listed(self) -> Indexes:
        """In the order of their kinds. A record that anyone has written about is always there."""
        result, review = self._result, self._review
        own = (review.record_of(key) for key in self._remarks.annotated if dataset_in(key) == result.name)
        annotated = np.array(sorted(record for record in own if record is not None), np.intp)
        pieces = list(map(_worth_listing, review.kinds[result.name]))
        records = _first_of_each([*pieces, annotated])
        return _first_of_each([records[:MOST_ROWS], annotated])

    def _rows(self) -> Iterator[str]:
        """The cells are made a column at a time, so that a value is turned into XML once for all its records."""
        result = self._result
        for start in range(0, len(self.records), _BATCH):
            records = self.records[start : start + _BATCH]
            rows = result.differing.where(records)
            changed: list[list[str]] = [[] for _ in records]  # each record's changed variables
            values = []
            for name in result.variables:
                values.append(self._values(name, rows))
                if name in result.cells:
                    values.append([BLANK] * len(records))
                    for at, old, new in self._changes(name, rows):
                        values[-2][at], values[-1][at] = new, old
                        changed[at].append(name)
            labels, lines = self._digests.labels(records), map("".join, zip(*values, strict=True))
            for record, label, names, line in zip(records.tolist(), labels, changed, lines, strict=True):
                yield self._row(record, label[:200], ", ".join(names), line)

    def _row(self, record: int, label: str, changed: str, values: str) -> str:
        result, digests, text = self._result, self._digests, self._cells.text
        key, fingerprint = digests.key(record), digests.fingerprint(record)
        old_row, new_row = result.differing.old.item(record), result.differing.new.item(record)
        word = "Added" if old_row == NOWHERE else "Removed" if new_row == NOWHERE else "Changed"
        sides = ((result.old, old_row), (result.new, new_row))
        places = [table.place(row) if table and row != NOWHERE else "" for table, row in sides]
        said = self._remarks.cells(key, fingerprint, self._review.verdicts(result.name).of_record(record))
        row = [self._common(word, self._fills[word]), text(label), *map(text, said), self._common(changed)]
        row += [self._cells.number(place) if place.isdigit() else text(place) for place in places]
        return "".join([*row, values, text(self._remarks.row_id(key, fingerprint, word, label))])

    def _values(self, name: str, rows: Rows) -> list[str]:
        """As each record last had it."""
        result, cells = self._result, np.full(len(rows.old), BLANK, object)
        is_gone, is_added = rows.new == NOWHERE, rows.old == NOWHERE
        groups = (
            (result.old, rows.old, is_gone, "Removed"),
            (result.new, rows.new, is_added, "Added"),
            (result.new, rows.new, ~(is_gone | is_added), "Changed"),
        )
        for table, own, is_in, word in groups:
            if table and name in table.columns and is_in.any():
                column = table.columns[name]
                codes, places = np.unique(column.codes[own[is_in]], return_inverse=True)
                distinct = [self._shown(column, column.texts[code], self._fills[word]) for code in codes.tolist()]
                cells[is_in] = np.array(distinct, object)[places]
        return list(cells)

    def _changes(self, name: str, rows: Rows) -> Iterator[tuple[int, str, str]]:
        """The place among these rows of each change to the variable, with the cells of its old and its new value."""
        assert self._result.old
        assert self._result.new
        before, after = self._result.old.columns[name], self._result.new.columns[name]
        made: dict[tuple[str, str], tuple[str, str]] = {}
        is_changed = np.isin(rows.new, self._result.pairs.new[self._result.cells[name]])
        for at in np.flatnonzero(is_changed).tolist():
            pair = shown(before, rows.old.item(at), after, rows.new.item(at))
            if pair not in made:
                made[pair] = self._shown(after, pair[0], self._old), self._shown(after, pair[1], self._new)
            yield at, *made[pair]

    def _shown(self, column: Column, value: str, style: int) -> str:
        """Excel keeps fifteen digits, so a longer number is written as text."""
        digits = value.removeprefix("-").replace(".", "", 1)
        is_number = column.variable.numeric and digits.isascii() and digits.isdigit() and len(digits) <= 15
        is_plain = is_number and value == f"{float(value):.15g}"
        return self._cells.number(value, style) if is_plain else self._cells.text(value, style)


def _worth_listing(kind: Kind) -> Indexes:
    is_alike = kind.rank == Rank.RECODED or not (kind.result.old and kind.result.new)
    if is_alike and len(kind.members) > MOST_ALIKE:
        return np.concatenate([kind.examples, kind.members[:EXAMPLES]])
    return kind.members


def _first_of_each(pieces: Sequence[Indexes]) -> Indexes:
    records = np.concatenate(pieces)
    return records[np.sort(np.unique(records, return_index=True)[1])]
