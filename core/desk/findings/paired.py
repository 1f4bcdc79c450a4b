"""One dataset's comparison, asked about single records and single subjects."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property

import numpy as np

from studydesk.core.data import roles
from studydesk.core.data.comparing.parents import POINTER
from studydesk.core.data.comparing.values import Mask, coded_texts
from studydesk.core.data.model import NOWHERE, DatasetResult
from studydesk.core.desk.findings.model import NEW, OLD
from studydesk.core.formats.datasets.columns import Indexes
from studydesk.core.review.causes import Edit


class Paired:
    """A row here counts among those that were compared. A place is that of a pair of rows, among the pairs."""

    def __init__(self, result: DatasetResult, compared: tuple[Indexes | None, Indexes | None], is_doubted: bool):
        """`compared` are each side's rows in its domain, or None where all of them were compared."""
        self.result, self.is_doubted, self._compared = result, is_doubted, compared
        self.tables = result.old, result.new
        self._places = [np.full(table.records if table else 0, NOWHERE) for table in self.tables]
        for side in (OLD, NEW):
            self._places[side][result.pairs[side]] = np.arange(len(result.pairs[side]))
        self.identity = roles.identity_among(result.variables)  # what says which record it is: its term, its date
        self._one_sided = [*result.variables_added, *result.variables_removed]
        self._changed = {name: self._mask(places) for name, places in result.cells.items()}
        self._renumbered = {name: self._mask(places) for name, places in result.renumbered.items()}

    def rows(self, side: int, in_domain: Indexes) -> Indexes:
        """Those that were not compared are left out."""
        compared = self._compared[side]
        if compared is None:
            return in_domain
        rows = compared.searchsorted(in_domain)
        is_within = rows < len(compared)
        return np.asarray(rows[is_within][compared[rows[is_within]] == in_domain[is_within]])

    def places(self, side: int, rows: Indexes) -> Indexes:
        """NOWHERE for a record that the other side lacks."""
        return self._places[side][rows]

    def subject(self, side: int, row: int) -> str:
        table = self.tables[side]
        return table.text(self.result.subject, row) if table else ""

    def edits(self, place: int, among: Collection[str] | None = None) -> list[Edit]:
        """A variable that came or went counts where the record has a value in it. A new --SEQ does not count."""
        result = self.result
        changed = (name for name, mask in self._changed.items() if mask.item(place))
        edits = [Edit(name, *result.values_at(name, place)) for name in changed if among is None or name in among]
        for name in self._one_sided:
            if among is None or name in among:
                old, new = self._value(OLD, name, place), self._value(NEW, name, place)
                if old or new:
                    edits.append(Edit(name, old, new))
        return edits

    def renumberings(self, place: int) -> list[Edit]:
        names = (name for name, mask in self._renumbered.items() if mask.item(place))
        return [Edit(name, *self.result.values_at(name, place)) for name in names]

    def counted_edits(self, places: Indexes, among: Collection[str]) -> tuple[Counter[Edit], int]:
        """The edits of many records, and how many of those have none."""
        old, new = self.tables
        assert old
        assert new
        counts: Counter[Edit] = Counter()
        is_edited = np.zeros(len(places), bool)
        for name in (name for name in (*self._changed, *self._one_sided) if name in among):
            at = np.flatnonzero(self._changed[name][places]) if name in self._changed else np.arange(len(places))
            values = np.zeros(len(at), np.int64)  # one number for each old value and new value
            for table, rows in zip((old, new), self.result.pairs, strict=True):
                if column := table.columns.get(name):
                    values = values * len(column.texts) + column.codes[rows[places[at]]]
            _, firsts, groups, sizes = np.unique(values, return_index=True, return_inverse=True, return_counts=True)
            edits = [self.edits(place, [name]) for place in places[at[firsts]].tolist()]
            for own, size in zip(edits, sizes.tolist(), strict=True):
                counts.update(dict.fromkeys(own, size))
            is_edited[at] |= np.array(list(map(bool, edits)), bool)[groups]
        return counts, int((~is_edited).sum())

    @cached_property
    def by_likeness(self) -> Mask:
        """For each pair, whether it is one for want of better: its values differ, and no key of its own holds."""
        result, none = self.result, np.zeros(len(self.result.pairs.old), bool)
        changed = dict(self._changed)
        if POINTER in changed:  # it points at the same parent, whatever its blanks
            old, new = (table.columns[POINTER] for table in self.tables if table)
            bare = [[text.strip() for text in column.texts] for column in (old, new)]
            coded = coded_texts(bare[OLD], old.codes, bare[NEW], new.codes)
            changed[POINTER] = changed[POINTER] & (coded.old[result.pairs.old] != coded.new[result.pairs.new])
        moved = [mask for name, mask in self._renumbered.items() if name in result.keys and name != POINTER]
        rekeyed = [mask for name, mask in changed.items() if name in result.keys]
        # With its term and its date both changed, it may be another record that was given the number of a deleted one.
        identity = [changed[name] for name in self.identity if name in changed]
        is_doubtful = np.any([none, *moved, *rekeyed, self._sharing_keys(), np.sum([none, *identity], 0) > 1], 0)
        return np.asarray(is_doubtful & np.any([none, *changed.values()], 0))

    def unpaired(self, side: int, subject: str) -> int:
        """How many of the subject's records only this side has."""
        return self._unpaired[side][subject]

    def moved_subject(self, side: int, row: int) -> str:
        """A subject whom only the other side has, with an unpaired record of this one's term and date."""
        other = OLD if side == NEW else NEW
        return self._strays[other].get(self._identity_of(side, row), "") if self.identity else ""

    def edits_of(self, subject: str, among: Collection[str] | None, but: int = NOWHERE) -> Iterator[list[Edit]]:
        """Of each of the subject's records that has any."""
        names = self.result.variables if among is None else among
        if any(name in self._changed or name in self._one_sided for name in names):
            places = (place for place in self._by_subject.get(subject, ()) if place != but)
            yield from filter(None, (self.edits(place, among) for place in places))

    def _value(self, side: int, name: str, place: int) -> str | None:
        table = self.tables[side]
        return table.columns[name][self.result.pairs[side].item(place)] if table and name in table.columns else None

    def _subjects(self, side: int, rows: Indexes) -> Sequence[str]:
        table = self.tables[side]
        if not (table and self.result.subject):
            return [""] * len(rows)
        return table.columns[self.result.subject].take(rows).tolist()

    @cached_property
    def _unpaired(self) -> list[Counter[str]]:
        return [Counter(self._subjects(OLD, self.result.removed)), Counter(self._subjects(NEW, self.result.added))]

    def _identity_of(self, side: int, row: int) -> tuple[str, ...]:
        table = self.tables[side]
        return tuple(table.text(name, row) for name in self.identity) if table else ()

    @cached_property
    def _strays(self) -> list[dict[tuple[str, ...], str]]:
        """On each side, the subjects of its unpaired records whom the other side lacks, by those records' identity."""
        strays = []
        for side, rows in ((OLD, self.result.removed), (NEW, self.result.added)):
            known = set(self.result.subjects_of(self.tables[OLD if side == NEW else NEW]))
            own = zip(rows.tolist(), self._subjects(side, rows), strict=True)
            strays.append({self._identity_of(side, row): subject for row, subject in own if subject not in known})
        return strays

    @cached_property
    def _by_subject(self) -> dict[str, list[int]]:
        places = defaultdict(list)
        for place, subject in enumerate(self._subjects(NEW, self.result.pairs.new)):
            places[subject].append(place)
        return places

    def _sharing_keys(self) -> Mask:
        """For each pair, whether another record has its keys too, on either side."""
        is_shared = np.zeros(len(self.result.pairs.old), bool)
        for table, rows in zip(self.tables, self.result.pairs, strict=True):
            assert table
            groups = np.zeros(table.records, np.int64)
            for column in (table.columns[name] for name in self.result.keys):
                groups = np.unique(groups * len(column.texts) + column.codes, return_inverse=True)[1]
            is_shared |= np.bincount(groups)[groups[rows]] > 1
        return is_shared

    def _mask(self, places: Indexes) -> Mask:
        mask = np.zeros(len(self.result.pairs.old), bool)
        mask[places] = True
        return mask
