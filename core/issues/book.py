"""What a study knows about its issues: the ledger's entries, folded into their present state.

docs/formats.md describes each kind of entry. Swapping an entry's old and new text undoes it.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from studydesk.core.issues.identity import column_key
from studydesk.core.issues.model import Issue
from studydesk.core.study.ledger import Entry

WORKFLOW = "issues"
CLEARED = "(cleared)"  # stands in a clash for a cell that someone emptied
LINKED, REJECTED = "linked", "rejected"

Place = tuple[str, str]  # an issue's key and a column's key


@dataclass(frozen=True)
class Version:
    """A text that a comment has had, or was offered."""

    text: str
    user: str
    time: str
    origin: str = ""  # the file that it came from; blank if it was typed in the app
    run: str = ""  # the run that it was written about
    edit: str = ""  # shared by the saves of one spell of typing

    @property
    def author(self) -> str:
        return self.origin or self.user


@dataclass
class Cell:
    history: list[Version] = field(default_factory=list)
    rivals: list[Version] = field(default_factory=list)
    offered: list[Version] = field(default_factory=list)  # every rival there has been, settled or not

    @property
    def text(self) -> str:
        return self.history[-1].text if self.history else ""

    def has_had(self, text: str) -> bool:
        return any(version.text == text for version in (*self.history, *self.offered))

    def change(self, old: str, version: Version, leads: bool) -> None:
        """A change made without sight of the present text leaves both standing, for someone to choose.

        The one in use is then the new text if a person has just typed it, or if its file `leads`.
        """
        present = self.history[-1] if self.history else None
        continued = bool(version.edit and present and present.edit == version.edit)
        blind = present is not None and self.text not in (old, version.text) and not continued
        if blind and version.origin and self.has_had(version.text):
            return
        if blind and version.origin and not leads and (self.text or old):
            self.offer(version)
            return
        if continued:
            self.history[-1] = version
        elif version.text != self.text:
            self.history.append(version)
        self.withdraw(old)
        self.withdraw(version.text)
        if blind and present and present.text:
            self.offer(present)

    def offer(self, version: Version) -> None:
        text = version.text or CLEARED
        if version.text != self.text and all(rival.text != text for rival in self.rivals):
            self.rivals.append(Version(text, version.user, version.time, version.origin, version.run))
            self.offered.append(self.rivals[-1])

    def withdraw(self, text: str) -> None:
        self.rivals = [rival for rival in self.rivals if rival.text != text]


@dataclass(frozen=True)
class Run:
    id: str
    name: str
    moment: str
    counts: dict[str, int]


@dataclass
class Sighting:
    """What a file held when it was last read."""

    texts: dict[Place, str] = field(default_factory=dict)
    state: str = ""  # its size and time then


class Book:
    """One series of reports. A study's SDTM and ADaM reports share rules and datasets, but not their histories."""

    def __init__(self, series: str, entries: Iterable[Entry] = ()) -> None:
        self.series = series
        self.issues: dict[str, Issue] = {}
        self.runs: dict[str, Run] = {}
        self.last_seen: dict[str, str] = {}  # for issues known only from an export's Resolved sheet
        self.columns: dict[str, str] = {}  # each column's header, by its key; blank once adding it is undone
        self.sightings: dict[tuple[str, str], Sighting] = {}  # by source and path
        self.links: dict[tuple[str, str], str] = {}  # between two keys of one issue, in sorted order
        self.accepted: dict[tuple[str, str], str] = {}  # by issue and comparison
        self.explaining = ""  # the key of the column that someone chose for the explanations
        self.pending: list[Entry] = []  # recorded here, and not yet in the ledger
        self._former_headers: dict[str, str] = {}
        self._texts: list[Entry] = []
        for entry in entries:
            self.apply(entry)

    def record(self, kind: str, subject: str, part: str = "", old: str = "", new: str = "", **details: Any) -> Entry:
        entry = Entry(WORKFLOW, kind, subject, part, old, new, {"series": self.series, **details})
        self.pending.append(entry)
        self.apply(entry)
        return entry

    @cached_property
    def _families(self) -> dict[str, frozenset[str]]:
        families: dict[str, frozenset[str]] = {}
        for keys in (keys for keys, state in self.links.items() if state == LINKED):
            family = frozenset(keys).union(*(families.get(key, ()) for key in keys))
            families |= dict.fromkeys(family, family)
        return families

    @cached_property
    def cells(self) -> dict[frozenset[str], dict[str, Cell]]:
        """Comments by family and column. Each entry keeps its own key, so a rejected link comes apart cleanly."""
        cells: dict[frozenset[str], dict[str, Cell]] = defaultdict(dict)
        for entry in self._texts:
            self._apply_text(cells, entry)
        return cells

    def family(self, key: str) -> frozenset[str]:
        """The keys that one issue has had under its different wordings."""
        return self._families.get(key) or frozenset([key])

    def cells_of(self, key: str) -> dict[str, Cell]:
        return self.cells.get(self.family(key), {})

    def cell(self, key: str, column: str) -> Cell:
        return self.cells_of(key).get(column) or Cell()

    def has_text(self, key: str) -> bool:
        return any(cell.text or cell.rivals for cell in self.cells_of(key).values())

    def runs_in_order(self) -> list[Run]:
        return sorted(self.runs.values(), key=lambda run: run.moment)

    def known_columns(self, headers: Sequence[str]) -> dict[str, str]:
        """The key of each header that names a column now, or did before the column was renamed."""
        present = {column_key(header): key for key, header in self.columns.items() if header}
        found = {header: present[column_key(header)] for header in headers if column_key(header) in present}
        for header in headers:
            key = self._former_headers.get(column_key(header))
            if key and header not in found and key not in found.values():
                found[header] = key
        return found

    def add_column(self, header: str) -> Entry:
        key = column_key(header)
        while self.columns.get(key):
            key += "+"
        return self.record("column", key, new=header)

    def apply(self, entry: Entry) -> None:
        details, subject, part = entry.details, entry.subject, entry.part
        if details.get("series") != self.series:
            return
        match entry.kind:
            case "issue":
                fields = (details[name] for name in ("dataset", "rule", "message", "severity", "found"))
                self.issues[subject] = Issue(subject, *fields)
                self.last_seen[subject] = details["last_seen"]
            case "report":
                self.runs[subject] = Run(subject, entry.new, details["moment"], details["counts"])
            case "column":
                self.columns[subject] = entry.new
                self._former_headers[column_key(entry.new)] = subject
            case "comment" | "rival":
                if "cells" in vars(self):
                    self._apply_text(self.cells, entry)
                self._texts.append(entry)
            case "seen":
                texts = {(key, column): text for key, column, text in details["texts"]}
                self.sightings[subject, part] = Sighting(texts, entry.new)
            case "link":
                self.links[subject, part] = entry.new
                for derived in ("_families", "cells"):
                    vars(self).pop(derived, None)
            case "explaining":
                self.explaining = entry.new
            case "accept":
                self.accepted[subject, part] = entry.new

    def _apply_text(self, cells: dict[frozenset[str], dict[str, Cell]], entry: Entry) -> None:
        cell = cells[self.family(entry.subject)].setdefault(entry.part, Cell())
        origin, run, edit = (entry.details.get(name, "") for name in ("origin", "run", "edit"))
        version = Version(entry.new, entry.user, entry.time, origin, run, edit)
        if entry.kind == "comment":
            cell.change(entry.old, version, entry.details.get("leads", False))
        elif entry.new:
            cell.offer(version)
        else:
            cell.withdraw(entry.old)
