"""What a program's text shows of the data that it uses. Names of datasets and variables are in capitals."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from studydesk.core.formats.define.model import Condition

_MOST_FILTERS = 50
# What starts as a path does, or ends as a file's name does. "mg/dL" is neither.
_FOLDER = re.compile(
    r"""(?:(?<=["'=])|(?<== ))(?:(?:[/\\](?=[\w\\])|[A-Za-z]:[/\\]|(?:\.\.?|~|&\w+\.?)[/\\])[^\s"';.]*"""
    r"""|[^\s"';]+[/\\](?=[\w-]+\.(?i:xpt|sas7bdat|rds|csv|sas|r|rtf|pdf|docx|png|lst|log)\b))"""
)


class Reading(NamedTuple):
    """One place where a dataset is read."""

    dataset: str
    conditions: tuple["Condition", ...] = ()  # that a record must meet there; it may have to meet others too
    kept: frozenset[str] | None = None  # the only variables that are read, if it says
    is_aside: bool = False  # it only sets macro variables, and is joined to nothing


class Step(NamedTuple):
    """A SAS step or an R statement. A stored dataset is LIBRARY.NAME, and one of the program's own has no dot."""

    readings: Sequence[Reading]
    copy: str = ""  # the dataset that it makes, if it only copies, sorts or subsets


@dataclass
class Code:
    steps: list[Step] = field(default_factory=list)
    names: set[str] = field(default_factory=set)  # every word that could be a variable
    carried: set[str] = field(default_factory=set)  # those that are listed to be kept, and perhaps never used
    patterns: set[str] = field(default_factory=set)  # for names that are built, or given as a range
    mentioned: set[str] = field(default_factory=set)  # words passed to macros or functions, which may be datasets
    created: set[str] = field(default_factory=set)
    files: set[str] = field(default_factory=set)  # that it may write, with any folder
    included: list[str] = field(default_factory=list)  # other programs' file names
    calls: list[str] = field(default_factory=list)  # macros
    macros: dict[str, "Code"] = field(default_factory=dict)  # those that it defines
    uses_any: bool = False  # it uses variables without naming them
    has_analysis: bool = False  # it does more than prepare data
    has_join: bool = False
    has_built_names: bool = False  # of datasets
    text: str = ""  # without comments, layout and folders

    def readings(self, created: Collection[str] = ()) -> Iterator[Reading]:
        """Of stored datasets, by their bare names. A plain copy is followed to where it is used.

        `created` are those that the code around it makes, and which so are no inputs.
        """
        uses: dict[str, set[tuple[Condition, ...]]] = defaultdict(set)  # the filters of the later steps
        for step in reversed(self.steps):
            later = uses.pop(step.copy, set())
            if step.copy in self.mentioned or self.has_built_names or not 0 < len(later) <= _MOST_FILTERS:
                later = {()}
            for reading in step.readings:
                filters = {tuple(dict.fromkeys((*reading.conditions, *each))) for each in later}
                if "." not in reading.dataset:
                    uses[reading.dataset] |= filters
                elif reading.dataset not in self.created and reading.dataset not in created:
                    name = reading.dataset.partition(".")[2]
                    yield from (reading._replace(dataset=name, conditions=each) for each in sorted(filters))


def file_name(path: str) -> str:
    """Without its folder, whichever system wrote that."""
    return re.split(r"[/\\]", path.strip())[-1]


def without_folders(text: str) -> str:
    """Each data cut has folders of its own, and a program that differs only in those is the same program."""
    return _FOLDER.sub("", text)
