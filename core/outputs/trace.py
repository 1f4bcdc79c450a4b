"""Why an output changed, and whether it was really rerun. The desk works that out; this workflow only shows it."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from studydesk.core.text import counted, some


class Sources(NamedTuple):
    """What the user named. In a study, the rest is looked for."""

    programs: tuple[Path, ...] = ()  # folders of programs and logs
    data: tuple[Path, Path] | None = None
    define: Path | None = None


class TracedWith(NamedTuple):
    facts: tuple[tuple[str, str], ...] = ()  # for an export's account of how it was made
    files: tuple[Path, ...] = ()
    data: Mapping[str, tuple[Path, Path]] = {}  # for each dataset that was compared, its two folders


class Cause(NamedTuple):
    """A change in the data that an output could depend on. It is a candidate, and no proof."""

    dataset: str
    variable: str  # blank for whole records
    change: str  # changed, added, removed or relabelled
    records: int
    text: str
    evidence: tuple[str, ...]
    folders: tuple[Path, Path]

    @property
    def name(self) -> str:
        return f"{self.dataset}.{self.variable}" if self.variable else f"{self.dataset} records {self.change}"

    @property
    def sentence(self) -> str:
        return "; ".join((self.text, *self.evidence))


class LogMessage(NamedTuple):
    kind: str  # error, warning or note
    text: str
    line: int
    times: int
    before: int | None  # how often the older log had it; None if there is no older log

    @property
    def is_new(self) -> bool:
        return self.before is not None and self.times > self.before

    @property
    def mark(self) -> str:
        return "" if not self.is_new else f"more (was {self.before:,})" if self.before else "new"


@dataclass(frozen=True)
class LogCheck:
    path: Path
    counts: Mapping[str, int]  # of each kind
    messages: Sequence[LogMessage]
    older: Path | None = None
    remark: str = ""

    @property
    def summary(self) -> str:
        nouns = {"error": "error", "warning": "warning", "note": "suspect note"}
        told = ", ".join(counted(self.counts[kind], noun) for kind, noun in nouns.items() if self.counts.get(kind))
        new = sum(each.times - (each.before or 0) for each in self.messages if each.is_new)
        return " ".join(filter(None, (told or "no errors, warnings or suspect notes", f"({new:,} new)" if new else "")))


class Doubt(StrEnum):
    FAILED = "log errors"
    STALE = "stale"
    UNMOVED = "should have changed"
    UNEXPLAINED = "unexplained"


class Flag(NamedTuple):
    doubt: Doubt
    text: str


@dataclass(frozen=True)
class Trace:
    reads: tuple[str, ...] = ()
    learnt_from: tuple[str, ...] = ()  # log, program, define.xml, footnote
    program: Path | None = None
    program_changed: bool | None = None  # None if that is not known
    log: LogCheck | None = None
    causes: tuple[Cause, ...] = ()  # the likeliest first
    missed: tuple[Cause, ...] = ()  # those that should have changed it, and did not
    flags: tuple[Flag, ...] = ()
    remarks: tuple[str, ...] = ()  # what is not known, and what was left out

    @property
    def lineage(self) -> str:
        if not self.reads:
            return "not known"
        return f"{', '.join(self.reads)} (from its {', '.join(self.learnt_from)})"

    def facts(self) -> Iterator[tuple[str, str]]:
        """Each with its label. There are none if nothing at all is known."""
        if self == Trace():
            return
        yield from ((f"Flag: {flag.doubt}", flag.text) for flag in self.flags)
        yield from ((f"Candidate {number}", f"{cause.sentence}.") for number, cause in enumerate(self.causes, 1))
        yield from (("Should have shown", f"{cause.sentence}.") for cause in self.missed)
        yield "Reads", self.lineage
        if self.program:
            states = {True: "changed since the older run", False: "the same", None: "not known to be the same"}
            yield "Program", f"{self.program.name}: {states[self.program_changed]}"
        if self.log:
            yield "Log", f"{self.log.path.name}: {self.log.summary}. {self.log.remark}".strip()
        yield from (("Remark", remark) for remark in self.remarks)

    @property
    def flags_key(self) -> str:
        """What a reviewer has seen, in deciding on a flagged file."""
        return hashlib.sha256(repr([flag.text for flag in self.flags]).encode()).hexdigest()[:20] if self.flags else ""

    @property
    def doubts(self) -> list[Doubt]:
        return list(dict.fromkeys(flag.doubt for flag in self.flags))


def flag_warnings(traces: Mapping[str, Trace]) -> Iterator[str]:
    """One for each kind of doubt. `traces` are by the outputs' names."""
    words = {
        Doubt.FAILED: "The log has errors, or could not be checked, for {}. Correct the program, and run it again.",
        Doubt.STALE: "Perhaps not rerun: {}. Run again whatever is older than its data or its program.",
        Doubt.UNMOVED: "No result changed, though the data did, in {}. Check that the program reads the latest data.",
        Doubt.UNEXPLAINED: "No change in the data or the program explains {}. Find out why it changed.",
    }
    for doubt, text in words.items():
        if names := [name for name, trace in traces.items() if doubt in trace.doubts]:
            yield text.format(f"{counted(len(names), 'output')} ({some(names)})")
