"""A dataset's differences in a few lines, with what a team must not miss first."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from studydesk.core.data import roles
from studydesk.core.data.digests import Digests, digest_of
from studydesk.core.data.model import Comparison, DatasetResult, Status, no_rows
from studydesk.core.formats.datasets.columns import Indexes
from studydesk.core.text import counted, some

_EXAMPLES = 40
_RECODE = 5  # records for each distinct change, from which a variable was recoded rather than edited


class Rank(IntEnum):
    UNREADABLE = 0
    VANISHED = 1
    VITAL = 2
    EDITED = 3
    RECODED = 4
    ADDED = 5
    SUBJECTS = 6
    RENUMBERED = 7
    ATTRIBUTES = 8


class Detail(NamedTuple):
    old: str
    new: str
    about: str = ""  # the variable, or the number of records


@dataclass(frozen=True, eq=False)
class Kind:
    """One kind of change in one dataset. People accept it, or comment on it, as a whole."""

    result: DatasetResult
    digests: Digests
    name: str  # the same at every cut
    rank: Rank
    text: str
    members: Indexes = field(default_factory=no_rows)  # among the differing records
    details: Sequence[Detail] = ()
    variable: str = ""
    concern: str = ""
    examples: Indexes = field(default_factory=no_rows)  # a member for each distinct change of the variable
    dead: Sequence[str] = ()  # the subjects whose deaths its new records tell of

    @property
    def key(self) -> str:
        return f"{self.result.name}: {self.name}"

    @property
    def is_urgent(self) -> bool:
        return self.rank <= Rank.VITAL or bool(self.dead)

    @cached_property
    def fingerprint(self) -> str:
        """Changes when any of these differences does."""
        if self.variable:
            places = (self.result.renumbered if self.rank == Rank.RENUMBERED else self.result.cells)[self.variable]
            return digest_of(self.digests.of_cells(self.variable, places).sum())
        if len(self.members):
            return digest_of(self.digests.fingerprints[self.members].sum())
        return digest_of(self.text, *sorted(self.details))

    @property
    def brief(self) -> str:
        """With the commonest change, if it is of a variable's values."""
        if not self.variable or self.rank == Rank.RENUMBERED:
            return self.text
        example = f"{quoted(self.details[0].old)} -> {quoted(self.details[0].new)}"
        return f"{self.text}: {example}" if len(self.details) == 1 else f"{self.text}, such as {example}"


def quoted(value: str) -> str:
    """So that blanks can be seen."""
    return f'"{value}"' if value != " ".join(value.split()) else value or "(blank)"


def kinds_of(result: DatasetResult, comparison: Comparison, digests: Digests) -> list[Kind]:
    if result.status == Status.UNREADABLE:
        return [Kind(result, digests, "unreadable", Rank.UNREADABLE, result.problem)]
    if result.status in (Status.ADDED, Status.REMOVED):
        size, rank = len(result.differing.old), Rank.ADDED if result.new else Rank.VANISHED
        words = f"only in {comparison.sides[bool(result.new)]}" if comparison.options.qc else result.status
        text = f"dataset {words}, with {counted(size, 'record')}"
        return [Kind(result, digests, f"dataset {result.status}", rank, text, np.arange(size))]
    kinds = [
        *_records(result, comparison, digests),
        *(_edit(result, digests, name) for name in result.cells),
        *_structure(result, digests),
    ]
    return sorted(kinds, key=lambda kind: kind.rank)


def _records(result: DatasetResult, comparison: Comparison, digests: Digests) -> Iterator[Kind]:
    sides = (
        (result.old, result.removed, comparison.subjects_removed, "removed", "went", Rank.VANISHED),
        (result.new, result.added, comparison.subjects_added, "added", "came", Rank.ADDED),
    )
    start = len(result.changed)
    for side, (table, rows, subjects, verb, moved, rank) in zip(comparison.sides, sides, strict=True):
        theirs = result.belongs(table, rows, frozenset(subjects))
        words = f"only in {side}" if comparison.options.qc else verb
        for is_theirs in (False, True):
            members = np.flatnonzero(theirs == is_theirs)
            if len(members):
                count = len(result.subjects_of(table, rows[members]))
                text = f"{counted(len(members), 'record')} {words}"
                if is_theirs:
                    text += f", of {counted(count, 'subject')} " + (words if comparison.options.qc else f"who {moved}")
                    kind = Kind(result, digests, f"subjects who {moved}", Rank.SUBJECTS, text, start + members)
                else:
                    text += f", of {counted(count, 'existing subject')}" if count else ""
                    kind = Kind(result, digests, f"records {verb}", rank, text, start + members)
                yield _with_deaths(kind, rows[members]) if verb == "added" and not result.is_strict else kind
        start += len(rows)


def _with_deaths(kind: Kind, rows: Indexes) -> Kind:
    """Most deaths arrive as new records, and not as edits."""
    table = kind.result.new
    assert table
    tells = np.zeros(len(rows), bool)
    for name, column in table.columns.items():
        if roles.can_tell_of_death(name):
            tells |= column.where(partial(roles.records_a_death, name))[rows]
    if not (dead := kind.result.subjects_of(table, rows[tells])):
        return kind
    rank = Rank.VITAL if kind.rank == Rank.ADDED else kind.rank
    return replace(kind, rank=rank, text=f"{kind.text}, with the death of {some(dead, 3)}", concern="death", dead=dead)


def _edit(result: DatasetResult, digests: Digests, name: str) -> Kind:
    assert result.old
    assert result.new
    places, old, new = result.cells[name], result.old.columns[name], result.new.columns[name]
    pairs = result.pairs.where(places)
    changes = old.codes[pairs.old].astype(np.intp) * len(new.texts) + new.codes[pairs.new]
    _, firsts, counts = np.unique(changes, return_index=True, return_counts=True)
    details = [
        Detail(*result.values_at(name, places[firsts[at]]), counted(counts[at], "record"))
        for at in np.argsort(-counts, kind="stable")[:_EXAMPLES]
    ]
    concern = roles.concern_of(name, new.variable.shown_as in ("date", "datetime"))
    if roles.is_disposition(name):
        values = (value for place in places[firsts] for value in result.values_at(name, place))
        concern = "death" if any(map(roles.tells_of_death, values)) else concern
    is_recode = len(places) >= _RECODE * len(counts)
    rank = Rank.VITAL if concern else Rank.RECODED if is_recode else Rank.EDITED
    verb = "differs" if result.is_strict else "recoded" if rank == Rank.RECODED else "changed"
    text = f"{name} {verb} on {counted(len(places), 'record')}"
    if rank == Rank.RECODED and len(counts) > 1:
        text += f" in {len(counts):,} ways"
    members = result.changed.searchsorted(places)
    return Kind(result, digests, f"{name} changed", rank, text, members, details, name, concern, members[firsts])


def _structure(result: DatasetResult, digests: Digests) -> Iterator[Kind]:
    for verb, names, rank in (
        ("removed", result.variables_removed, Rank.VANISHED),
        ("added", result.variables_added, Rank.ADDED),
    ):
        if names:
            details = [Detail(name, "") if verb == "removed" else Detail("", name) for name in names]
            text = f"{counted(len(names), 'variable')} {verb}: {some(names)}"
            yield Kind(result, digests, f"variables {verb}", rank, text, details=details)
    for name, places in result.renumbered.items():
        details = [Detail(*result.values_at(name, place)) for place in places[:_EXAMPLES]]
        text = f"{name} renumbered on {counted(len(places), 'record')}"
        yield Kind(result, digests, f"{name} renumbered", Rank.RENUMBERED, text, details=details, variable=name)
    for attribute in dict.fromkeys(each.attribute for each in result.attributes):
        own = [each for each in result.attributes if each.attribute == attribute]
        names = list(dict.fromkeys(each.variable for each in own if each.variable))
        text = f"{attribute} differs on {counted(len(names), 'variable')}: {some(names, 4)}"
        if not names:
            text = "variables are in another order" if attribute == "order" else f"{attribute} differs"
        details = [Detail(str(each.old), str(each.new), each.variable) for each in own]
        yield Kind(result, digests, attribute, Rank.ATTRIBUTES, text, details=details)


def remarks_on(result: DatasetResult) -> list[str]:
    """What is no difference, and should still be said."""
    remarks = ["records are in another order"] if result.is_reordered else []
    remarks += [f"the tolerance hid {counted(count, 'value')} of {name}" for name, count in result.tolerated.items()]
    if result.rounded:
        remarks.append(f"rounding in the last bits was ignored in {counted(result.rounded, 'value')}")
    return remarks


def keys_text(result: DatasetResult) -> str:
    return f"{', '.join(result.keys) or 'none'} ({result.key_source})" if result.key_source else ""
