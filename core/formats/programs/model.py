"""What a program's text shows of the data that it uses. Names of datasets and variables are in capitals."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from studydesk.core.formats.define.model import Condition

_DEEPEST = 6


class Reading(NamedTuple):
    """One place where a dataset is read."""

    dataset: str
    conditions: tuple[Condition, ...] = ()  # that a record must meet there; it may have to meet others too
    kept: frozenset[str] | None = None  # the only variables that are read, if it says


class Step(NamedTuple):
    """A SAS step or an R statement. A stored dataset is LIBRARY.NAME, and one of the program's own has no dot."""

    readings: Sequence[Reading]
    copy: str = ""  # the dataset that it makes, if it only copies, sorts or subsets


@dataclass
class Code:
    steps: list[Step] = field(default_factory=list)
    names: set[str] = field(default_factory=set)  # every word that could be a variable
    patterns: set[str] = field(default_factory=set)  # for names that are built, or given as a range
    mentioned: set[str] = field(default_factory=set)  # words passed to macros or functions, which may be datasets
    created: set[str] = field(default_factory=set)
    files: set[str] = field(default_factory=set)  # that it may write, with any folder
    included: list[str] = field(default_factory=list)  # other programs' file names
    calls: list[str] = field(default_factory=list)  # macros
    macros: dict[str, "Code"] = field(default_factory=dict)  # those that it defines
    uses_any: bool = False  # it uses variables without naming them
    has_built_names: bool = False  # of datasets
    text: str = ""  # without comments, layout and folders

    def readings(self) -> Iterator[Reading]:
        """Of stored datasets, by their bare names. A plain copy is followed to where it is used."""
        for at, step in enumerate(self.steps):
            for reading in step.readings:
                if "." in reading.dataset and reading.dataset not in self.created:
                    for conditions in self._followed(at, reading.conditions, _DEEPEST):
                        yield Reading(reading.dataset.partition(".")[2], conditions, reading.kept)

    def _followed(self, at: int, conditions: tuple[Condition, ...], depth: int) -> list[tuple[Condition, ...]]:
        copy, found = self.steps[at].copy, []
        if not (copy and depth) or copy in self.mentioned or self.has_built_names:
            return [conditions]
        for later in range(at + 1, len(self.steps)):
            for reading in self.steps[later].readings:
                if reading.dataset == copy:
                    found += self._followed(later, (*conditions, *reading.conditions), depth - 1)
            if self.steps[later].copy == copy or len(found) > 50:
                break
        return found if 0 < len(found) <= 50 else [conditions]


def file_name(path: str) -> str:
    """Without its folder, whichever system wrote that."""
    return re.split(r"[/\\]", path.strip())[-1]


def without_folders(text: str) -> str:
    """Each data cut has folders of its own, and a program that differs only in those is the same program."""
    return re.sub(r"""(?:(?<=["'])|(?<==)(?=/|[A-Za-z]:)|(?<== )(?=/|[A-Za-z]:))[^\s"';]*[/\\][^\s"';.]*""", "", text)
