"""A finding as the tracing takes it, whether a validator or a check raised it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from studydesk.core.formats.datasets.folder import DataFolder, Domain

OLD, NEW = 0, 1  # the sides, as places in a pair

Records = Sequence[tuple[str, Sequence[int]]]  # each file's name as a dataset, and rows in it from 0


@dataclass(frozen=True, eq=False)
class Rule:
    """What the findings of one issue, or of one check, have in common."""

    flagged: tuple[Records, Records] = ((), ())  # the records of all its findings, on each side
    # The other datasets that it reads, each with the variables if those are known.
    reads: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    changes: Sequence[str] = ()  # to the rule itself, which may explain a finding whatever its record did
    versions: Sequence[str] = ()  # of the validator or the terminology, which are suspected only for want of more
    # The later findings that do not name all their records: the values that those share, or none if that is not known.
    groups: Sequence[Mapping[str, str]] = ()

    @property
    def remarks(self) -> list[str]:
        return [*self.changes, *self.versions]


class Question(NamedTuple):
    side: int  # NEW for a new finding, and OLD for one that has gone
    rule: Rule
    domain: str  # blank for a finding that is about no dataset
    records: Records = ()
    variables: tuple[str, ...] = ()  # those that it involves; with no records, those that it may be about
    subject: str = ""  # of a finding that has no record
    by_value: bool = False  # its records are all those with some value
    first_of: int = 1  # it is about this many records, and names only the first
    problem: str = ""  # why it cannot be traced


@dataclass(frozen=True)
class Cut:
    """The data that one side's findings were raised on."""

    folder: DataFolder
    doubt: Callable[[str], str]  # for a domain: why it is not proved to be that data, or else blank
    parts: Mapping[str, Sequence[str]] = field(default_factory=dict)  # of a domain that is there whole too

    def domain(self, name: str) -> Domain | None:
        if name in self.parts:
            return Domain(name, [self.folder.dataset(part) for part in self.parts[name]])
        return self.folder.domain(name) if name in self.folder.domains else None
