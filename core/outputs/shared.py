"""Changes that many files share, such as a new cut-off date in every footnote."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from studydesk.core.outputs.comparing.pictures import has_wording, is_only_wording
from studydesk.core.outputs.comparing.words import hunks
from studydesk.core.outputs.model import Change, Kind, Output
from studydesk.core.outputs.reading.headings import stem
from studydesk.core.outputs.reading.lines import is_numeric
from studydesk.core.outputs.reading.moments import MOMENT

FEWEST_FILES = 3

_LONGEST = 2_000
_WORD = r"(?<![\w-])[^\W\d][\w-]*+"
_JOINING = r"(?:the|an?|with|using|by|to|in|on|at|as|of|is|are|was|were) "
# The phrase that says what a value is.
_LEAD = re.compile(rf"(?:(?!{_JOINING}){_WORD} )*(?:{_WORD}[ :=(\uff1a]{{0,3}}){{1,2}}$")
_VERSION = re.compile(
    r"\b(?:version|ver|v|meddra|who[ -]?drug|who[ -]?dd|ctcae|sas|amendment|draft)\W*$", re.IGNORECASE
)
_COUNT = re.compile(r"\bn ?= ?$", re.IGNORECASE)
_LOOK_BACK = 80


class Wording(NamedTuple):
    """The words that differ, after those that lead to them. The rest of the line can differ from file to file."""

    lead: str
    old: str
    new: str
    caption: str = ""  # what a bare value is, from outside its cell


@dataclass(frozen=True)
class Shared:
    wording: Wording
    files: tuple[str, ...]
    alone: tuple[str, ...]  # those that have no change of their own

    @property
    def others(self) -> list[str]:
        alone = set(self.alone)
        return [name for name in self.files if name not in alone]

    @property
    def key(self) -> str:
        return hashlib.sha256(repr(tuple(self.wording)).encode()).hexdigest()[:20]

    @property
    def old(self) -> str:
        return self.wording.lead + self.wording.old

    @property
    def new(self) -> str:
        return self.wording.lead + self.wording.new

    @property
    def text(self) -> str:
        text = f"{self.old or '(nothing)'} -> {self.new or '(nothing)'}"
        return f"{text} ({self.wording.caption})" if self.wording.caption else text

    @property
    def pattern(self) -> str:
        """One that also matches the next such change, where the words before the value allow that."""
        lead, old, new, _ = self.wording
        if not (lead and old and new):
            return "|".join(re.escape(text) for text in (self.old, self.new) if text).replace("\\ ", " ")
        counts = sorted({len(old.split()), len(new.split())}, reverse=True)
        values = "|".join(" ".join([r"\S+"] * count) for count in counts)
        return re.escape(lead).replace("\\ ", " ") + (f"(?:{values})" if len(counts) > 1 else values)


class Sharing:
    """Only titles, footnotes and column headers count. Two results that change alike do so by chance."""

    def __init__(self, outputs: Sequence[Output]) -> None:
        self._wordings: dict[tuple[str, str, str, str], list[Wording]] = {}
        files: dict[Wording, dict[str, None]] = defaultdict(dict)
        for output in outputs if len(outputs) >= FEWEST_FILES else ():
            for change in output.changes:
                for wording in self._of(change):
                    files[wording][output.name] = None
        self._common = {wording for wording, names in files.items() if len(names) >= FEWEST_FILES}
        self.alone = {o.name for o in outputs if o.changes and all(map(self.covers, o.changes))}
        self.changes = [
            Shared(wording, tuple(names), tuple(name for name in names if name in self.alone))
            for wording, names in sorted(files.items(), key=lambda entry: -len(entry[1]))
            if wording in self._common
        ]
        self.by_file: dict[str, list[Shared]] = defaultdict(list)
        for shared in self.changes:
            for name in shared.files:
                self.by_file[name].append(shared)

    def covers(self, change: Change) -> bool:
        """Whether all that differs in it is shared."""
        if change.part == "picture" and not is_only_wording(change):
            return False
        wordings = self._of(change) if self._common else []
        return bool(wordings) and self._common.issuperset(wordings)

    def _of(self, change: Change) -> list[Wording]:
        if change.is_data or change.part == "file" or max(len(change.old), len(change.new)) > _LONGEST:
            return []
        if change.part == "picture" and not has_wording(change):
            return []
        if change.kind not in (Kind.CHANGED, Kind.INSERTED, Kind.DELETED):
            return []
        texts = (change.old, change.new, change.caption, change.column)
        if texts not in self._wordings:
            self._wordings[texts] = _wordings(*texts)
        return self._wordings[texts]


def _wordings(old: str, new: str, caption: str, column: str) -> list[Wording]:
    found = []
    for hunk in hunks(old, new):
        lead = _LEAD.search(new[max(0, hunk.at - _LOOK_BACK) : hunk.at])
        before, after = ("".join(text[a:b] for a, b in spans) for text, spans in ((old, hunk.old), (new, hunk.new)))
        is_a_number = is_numeric(before) and is_numeric(after) and not _is_in_a_date(new, hunk.at)
        if is_a_number and not _VERSION.search(new, 0, hunk.at) and not _VERSION.search(caption):
            if "." in before + after:  # a p-value or an estimate
                return []
            if not _COUNT.search(new, 0, hunk.at):
                lead = None
        if not lead:  # the words just before it do not say all that it is
            return [Wording("", old, new, caption)]
        is_a_count = lead[0].rstrip(" =").lower() == "n"  # each arm has its own
        found.append(Wording(lead[0], before, after, stem(column) if is_a_count else caption))
    return found


def _is_in_a_date(text: str, at: int) -> bool:
    return any(moment.start() <= at < moment.end() for moment in MOMENT.finditer(text))
