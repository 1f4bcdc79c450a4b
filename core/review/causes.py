"""What changed in the data behind a finding that came or went. The desk works it out, and a review only holds it."""

import threading
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from studydesk.core.files import file_state
from studydesk.core.progress import Progress, silent
from studydesk.core.text import printable, some

HEADER = "Data change (studydesk)"  # of the column in exports, which no column of a user's is likely to share

_MOST_PHRASES = 4


class Kind(StrEnum):
    ADDED = "added"
    DELETED = "deleted"
    CHANGED = "changed"
    CORRECTED = "corrected"
    REFLAGGED = "reflagged"  # the rule flags the record in both cuts, as two different findings
    OTHER_VALUES = "other values"  # only values that the finding does not name have changed
    UNCHANGED = "unchanged"
    SEVERAL = "several"
    METADATA = "metadata"
    UNKNOWN = "unknown"


# What follows a count of one, and what follows any other.
_PHRASES = {
    Kind.ADDED: ("in a new record", "in new records"),
    Kind.DELETED: ("with its record deleted", "with their records deleted"),
    Kind.CHANGED: ("after {} changed", "after {} changed"),
    Kind.CORRECTED: ("after {} was corrected", "after {} was corrected"),
    Kind.REFLAGGED: ("in a record flagged in both cuts", "in records flagged in both cuts"),
    Kind.OTHER_VALUES: ("where only other values changed", "where only other values changed"),
    Kind.UNCHANGED: ("in an unchanged record", "in unchanged records"),
    Kind.SEVERAL: ("that spans several records", "that each span several records"),
    Kind.METADATA: ("about no one record", "about no one record"),
    Kind.UNKNOWN: ("not traced", "not traced"),
}


class Edit(NamedTuple):
    variable: str
    old: str | None  # None where the dataset lacks the variable
    new: str | None


class Cause(NamedTuple):
    kind: Kind
    facts: str
    edits: Sequence[Edit] = ()  # of the variables that the finding names
    candidates: Sequence[str] = ()  # what else changed that the rule may rest on
    doubt: str = ""  # why its records may have been paired wrongly
    records: int = 1
    elsewhere: Sequence[str] = ()  # the other datasets that the candidates say have changed

    @property
    def text(self) -> str:
        candidates = ""
        if self.candidates:
            candidates = f"Candidate{'s' if len(self.candidates) > 1 else ''}: {'; '.join(self.candidates)}."
        return " ".join(filter(None, (self.facts, self.doubt, candidates)))

    @property
    def label(self) -> str:
        """For a list, where an unsure answer must not look like a sure one."""
        return f"{self.kind}?" if self.doubt else self.kind

    @property
    def variables(self) -> str:
        names = list(dict.fromkeys(edit.variable for edit in self.edits))
        return " and ".join(names) if len(names) == 2 else some(names, 2, "/")

    def as_json(self) -> dict[str, object]:
        return {
            "kind": str(self.kind),
            "text": self.text,
            "values": [edit._asdict() for edit in self.edits],
            "candidates": list(self.candidates),
            "doubt": self.doubt or None,
        }


def tally(causes: Iterable[Cause | None]) -> str:
    """Such as `9 in new records, 3 after AESTDTC changed`. It has no data values. None is a finding with no cause."""
    counts: Counter[tuple[Kind, str, str]] = Counter()
    unsure: Counter[tuple[Kind, str, str]] = Counter()
    untraced = 0
    for cause in causes:
        if not cause or cause.kind == Kind.UNKNOWN:
            untraced += 1
        else:
            names = cause.variables if cause.kind in (Kind.CHANGED, Kind.CORRECTED) else ""
            key = cause.kind, names, f"{some(cause.elsewhere, 2, '/')} changed" if cause.elsewhere else ""
            counts[key] += 1
            unsure[key] += bool(cause.doubt)
    commonest = counts.most_common(_MOST_PHRASES if len(counts) > _MOST_PHRASES + 1 else None)
    phrases = [_phrase(count, *key, unsure[key]) for key, count in commonest]
    if rest := counts.total() - sum(count for _, count in commonest):
        phrases.append(f"{rest:,} in other ways")
    if untraced:
        phrases.append(_phrase(untraced, Kind.UNKNOWN, "", ""))
    return ", ".join(phrases)


def _phrase(count: int, kind: Kind, names: str, remark: str, unsure: int = 0) -> str:
    words = _PHRASES[kind][count > 1].format(names)
    if " and " in names:
        words = words.replace(" was ", " were ")
    remarks = [remark] if remark else []
    if unsure:
        remarks.append("unsure" if unsure == count else f"{unsure:,} unsure")
    return f"{count:,} {words}" + (f" ({'; '.join(remarks)})" if remarks else "")


@dataclass(frozen=True)
class Causes:
    """They quote the data, so they are worked out each time, and never go into the ledger."""

    by_finding: Mapping[Hashable, Cause] = field(default_factory=dict)  # each workflow says what its keys are
    inputs: Sequence[Path] = ()  # the datasets that were read
    warnings: Sequence[str] = ()
    story: Sequence[str] = ()

    def provenance(self) -> list[tuple[str, str]]:
        """For an export's About sheet: each dataset's size and time."""
        return [("Traced to", f"{printable(str(path))}: {file_state(path)}") for path in self.inputs]


class Tracing:
    """A review's causes. It has none unless the desk gives it a `tracer`, and none until that has run."""

    def __init__(self) -> None:
        self.tracer: Callable[[Progress], Causes] | None = None
        self.causes = Causes()
        self._round, self._traced_round = 1, 0
        self._lock = threading.Lock()

    @property
    def is_due(self) -> bool:
        return self.tracer is not None and self._traced_round != self._round

    def forget(self) -> None:
        """Other findings are now the new and the resolved ones."""
        self._round += 1
        self.causes = Causes()

    def complete(self, progress: Progress = silent) -> Causes:
        """It can run beside the app. A second caller waits for the first, and can be cancelled meanwhile."""
        while not self._lock.acquire(timeout=0.1):
            progress("Tracing findings to the data", 0, 0)
        try:
            while self.tracer and self.is_due:
                began = self._round
                causes = self.tracer(progress)
                if began == self._round:
                    self.causes, self._traced_round = causes, began
        finally:
            self._lock.release()
        return self.causes
