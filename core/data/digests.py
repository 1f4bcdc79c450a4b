"""What a change is known by in the ledger. Digests hold no values, and outlast reordering and renumbering."""

import hashlib
import re
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from studydesk.core.data import roles
from studydesk.core.data.comparing.records import Hashes, Rows, ranks_among_equals, scrambled
from studydesk.core.data.model import NOWHERE, DatasetResult
from studydesk.core.data.reading.table import Table
from studydesk.core.formats.datasets.columns import Indexes

_RECORD = re.compile(r"(.*) #([0-9a-f]{16})")


def dataset_in(key: str) -> str:
    """The key is a dataset's, a kind of change's or a record's."""
    found = _RECORD.fullmatch(key)
    return found[1] if found else key.partition(": ")[0]


def digest_of(*parts: object) -> str:
    return hashlib.blake2b("\0".join(map(str, parts)).encode("utf-8", "surrogatepass"), digest_size=8).hexdigest()


class Digests:
    """Of one dataset's differing records, in their order."""

    def __init__(self, result: DatasetResult) -> None:
        self._result = result
        names = result.variables
        self.naming = [*filter(None, [result.subject]), *roles.identity_among(names)]
        if len(self.naming) < 2:
            self.naming = list(result.keys) or self.naming or names[:1]
        self._content = [name for name in names if name not in roles.sequences_among(names)]

    def of_cells(self, name: str, places: Indexes) -> Hashes:
        """Of a variable's changes at these places among the pairs: in which record, from what and to what."""
        result, pairs = self._result, self._result.pairs.where(places)
        values = scrambled(_hashes(result.old, [name], pairs.old)) + _hashes(result.new, [name], pairs.new)
        return scrambled(scrambled(values) + self._identities(pairs))

    @cached_property
    def fingerprints(self) -> Hashes:
        """Of how each record differs."""
        result = self._result
        changed = np.zeros(len(result.changed), np.uint64)
        for name, places in result.cells.items():
            changed[result.changed.searchsorted(places)] += self.of_cells(name, places)
        removed = scrambled(_hashes(result.old, self._content, result.removed))
        # Unscrambled, a kind's sum would stay the same when two of its records exchanged values.
        added = scrambled(~_hashes(result.new, self._content, result.added))
        return np.concatenate([changed, removed, added])

    @cached_property
    def keys(self) -> Hashes:
        """Of which record each is. Records that are alike in all else are told apart by how they differ."""
        rows = self._result.differing
        keys = self._identities(rows)
        _, groups, counts = np.unique(keys, return_inverse=True, return_counts=True)
        shared = np.flatnonzero(counts[groups] > 1)
        keys[shared] = scrambled(keys[shared]) + self.fingerprints[shared]
        shared = shared[np.argsort(keys[shared], kind="stable")]
        keys[shared] += ranks_among_equals(keys[shared]).astype(np.uint64)
        return keys

    def key(self, record: int) -> str:
        return f"{self._result.name} #{self.keys[record]:016x}"

    def fingerprint(self, record: int) -> str:
        return f"{self.fingerprints[record]:016x}"

    def record_of(self, key: str) -> int | None:
        """The differing record that has this key."""
        found = _RECORD.fullmatch(key)
        if not found or found[1] != self._result.name or not len(self.keys):
            return None
        wanted = np.uint64(int(found[2], 16))
        record = self._order.item(min(int(self.keys.searchsorted(wanted, sorter=self._order)), len(self.keys) - 1))
        return record if self.keys[record] == wanted else None

    def label(self, record: int) -> str:
        rows = self._result.differing
        texts = (self._result.text(name, rows.old.item(record), rows.new.item(record)) for name in self.naming)
        return _label(texts)

    def labels(self, records: Indexes) -> list[str]:
        """As `label` gives them, for many records at once."""
        result, rows = self._result, self._result.differing.where(records)
        is_gone = rows.new == NOWHERE
        texts = np.full((len(records), len(self.naming)), "", object)
        for place, name in enumerate(self.naming):
            for table, own, is_in in ((result.old, rows.old, is_gone), (result.new, rows.new, ~is_gone)):
                if table and name in table.columns:
                    texts[is_in, place] = table.columns[name].take(own[is_in]).tolist()
        return list(map(_label, texts.tolist()))

    def _identities(self, rows: Rows) -> Hashes:
        """A record's name. If another record has it too, whether or not that one differs, also what it held."""
        result, is_gone, is_added = self._result, rows.new == NOWHERE, rows.old == NOWHERE
        (old, new), found = self._names, np.zeros(len(rows.old), np.uint64)
        found[is_gone], found[~is_gone] = old[rows.old[is_gone]], new[rows.new[~is_gone]]
        is_shared = self._shared_names.searchsorted(found) < self._shared_names.searchsorted(found, "right")
        held, holds = is_shared & ~is_added, is_shared & is_added
        found[held] += scrambled(_hashes(result.old, self._content, rows.old[held]))
        found[holds] += scrambled(_hashes(result.new, self._content, rows.new[holds]))
        found[is_gone] = scrambled(found[is_gone])
        return found

    @cached_property
    def _names(self) -> list[Hashes]:
        """Of every record, on each side."""
        tables = (self._result.old, self._result.new)
        return [_hashes(table, self.naming, np.arange(table.records if table else 0)) for table in tables]

    @cached_property
    def _shared_names(self) -> Hashes:
        ordered = map(np.sort, self._names)
        return np.unique(np.concatenate([names[1:][names[1:] == names[:-1]] for names in ordered]))

    @cached_property
    def _order(self) -> Indexes:
        return np.argsort(self.keys)


def _label(texts: Iterable[str]) -> str:
    return " / ".join(filter(None, map(str.strip, texts))) or "(blank)"


def _hashes(table: Table | None, names: Iterable[str], rows: Indexes) -> Hashes:
    total = np.zeros(len(rows), np.uint64)
    for name in names:
        if table and name in table.columns and len(rows):
            column = table.columns[name]
            codes, words = column.codes[rows], np.zeros(len(column.texts), np.uint64)
            for code in np.flatnonzero(np.bincount(codes)).tolist():
                number = repr(float(column.numbers[code])) if column.variable.numeric else ""
                words[code] = int(digest_of(name, column.texts[code], number), 16)
            total += words[codes]
    return total
