"""A workflow's comments and decisions as they now stand: its entries in the ledger, applied in order."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from studydesk.core.errors import StudydeskError
from studydesk.core.review.comments import CLEARED, Cell, Version, digest, storable
from studydesk.core.study.entry import Entry
from studydesk.core.study.folder import Study
from studydesk.core.text import bare, counted

if TYPE_CHECKING:
    from studydesk.core.study.ledger import Ledger

COMMENT = "comment"

Place = tuple[str, str]  # an item's key, and a column's key or what a decision is about
_Step = tuple[str, list[Entry]]


class Sighting(NamedTuple):
    """A workbook as it was when it was last written or read."""

    state: str = ""  # its size and time
    digests: Mapping[Place, str] = {}  # of its comments and decisions
    is_whole: bool = False  # otherwise `digests` has only those that differ from what was exported
    saved_by: str = ""
    left: Sequence[str] = ()  # what was said of the text in it that was not carried


def _ledger(study: Study, workflow: str, inputs: Sequence[Path]) -> "Ledger":
    from studydesk.core.study.ledger import Ledger  # with SQLite, which work outside a study does not need

    return Ledger(study, workflow, inputs)


class Notebook:
    """Without a study it lives in memory alone. A workflow with kinds of its own extends `_clear` and `_apply`.

    Only the entries of one series count, which lets a workflow keep unrelated histories apart.
    """

    def __init__(self, workflow: str, series: str, study: Study | None, inputs: Sequence[Path] = ()) -> None:
        self.workflow, self.series = workflow, series
        self.run = ""  # what comments are now being written about
        self.ledger = _ledger(study, workflow, inputs) if study else None
        self.pending: list[Entry] = []  # recorded here, and not yet in the ledger
        self._saved: list[Entry] = []
        self._cells: dict[frozenset[str], dict[str, Cell]] | None = None  # worked out when they are first needed
        self._undo: list[_Step] = []
        self._redo: list[_Step] = []
        self._start_from(self.ledger.entries() if self.ledger else [])

    @property
    def notice(self) -> str | None:
        """Why edits are not going to the study's own ledger, if they are not."""
        return self.ledger.notice if self.ledger else None

    def warnings(self) -> list[str]:
        return self.ledger.warnings() if self.ledger else []

    def save(self) -> bool:
        """Save what is pending, and take in what others have saved. True if they saved anything.

        If saving fails, the entries stay pending for the next call.
        """
        if not self.ledger:
            return False
        self.ledger.append(self.pending)
        self._saved, self.pending = [*self._saved, *self.pending], []
        entries = self.ledger.entries()
        if entries == self._saved:
            self._saved = entries
            return False
        self._start_from(entries)
        self.ledger.append([])  # a ledger that was replaced gets back what it lacked
        return True

    def save_after_export(self) -> list[str]:
        """The export stands even if this fails, so a failure is returned as a warning."""
        try:
            self.save()
        except StudydeskError as error:
            return [f"The export is complete, but the ledger has no record of it. {error}"]
        return []

    def record(self, kind: str, subject: str, part: str = "", old: str = "", new: str = "", **details: Any) -> Entry:
        entry = Entry(self.workflow, kind, subject, part, old, new, {"series": self.series, **details})
        self.pending.append(entry)
        if entry.details["series"] == self.series:
            self._apply(entry)
        return entry

    def family(self, key: str) -> frozenset[str]:
        """The keys that share their comments with this one."""
        return frozenset([key])

    @property
    def cells(self) -> dict[frozenset[str], dict[str, Cell]]:
        """Comments by family and column. Each entry keeps its own key, so a family can come apart cleanly."""
        if self._cells is None:
            self._cells = defaultdict(dict)
            for entry in self._texts:
                self._apply_text(entry)
        return self._cells

    def cells_of(self, key: str) -> dict[str, Cell]:
        return self.cells.get(self.family(key), {})

    def cell(self, key: str, column: str) -> Cell:
        return self.cells_of(key).get(column) or Cell()

    def has_text(self, key: str) -> bool:
        return any(cell.text or cell.rivals for cell in self.cells_of(key).values())

    def has_clash(self, key: str) -> bool:
        return any(cell.rivals for cell in self.cells_of(key).values())

    def texts(self, key: str) -> dict[str, str]:
        """By column. Both sides of an open clash are given, so that neither is lost on leaving the ledger."""
        joined = {
            column: "\n".join(filter(None, [cell.text, *(f"[{r.author}] {r.text}" for r in cell.rivals)]))
            for column, cell in self.cells_of(key).items()
        }
        return {column: text for column, text in joined.items() if text}

    def annotated(self) -> set[str]:
        """The keys that have ever had a comment or a decision."""
        return {key for family in self.cells for key in family} | {key for key, _ in self.decisions}

    def column(self, header: str) -> str:
        """The key of the comment column with this header, which is added if it is new."""
        key = bare(header) or header
        if key not in self.columns:
            self.record("column", key, new=header)
        return key

    def decision(self, key: str, about: str) -> str:
        entries = self.decisions.get((key, about))
        return entries[-1].new if entries else ""

    def dispute(self, key: str, about: str) -> str:
        """Who said what, if copies of an export came back with different decisions, and nobody has decided since."""
        entries = self.decisions.get((key, about))
        return str(entries[-1].details.get("dispute", "")) if entries else ""

    def type(self, key: str, column: str, old: str, new: str, edit: str) -> None:
        """`old` is the text that the writer last saw, and `edit` names their spell of typing."""
        if (text := storable(new)) != old:
            self.step("the edit", [self.record("comment", key, column, old, text, run=self.run, edit=edit)])

    def write(self, keys: Iterable[str], texts: dict[str, str]) -> None:
        """Give each of these items these comments, by column key."""
        entries = [entry for key in keys for column, text in texts.items() for entry in self._set(key, column, text)]
        self.step(counted(len(entries), "comment"), entries)

    def settle(self, key: str, column: str, text: str) -> None:
        """End a clash with this text. The others stay in the comment's history."""
        rivals = list(self.cell(key, column).rivals)
        entries = [self.record("rival", key, column, r.text, origin=r.author, run=r.run) for r in rivals]
        self.step("the choice", entries + self._set(key, column, "" if text == CLEARED else text))

    def decide(self, name: str, decisions: Mapping[Place, str]) -> None:
        """As one step, which undo calls `name`."""
        changes = [(place, self.decision(*place), new) for place, new in decisions.items()]
        self.step(name, [self.record("accept", *place, old, new) for place, old, new in changes if old != new])

    def step(self, name: str, entries: list[Entry]) -> None:
        """Make entries, already recorded, one step of undo. The saves of one spell of typing are one step."""
        if not entries:
            return
        edit = entries[-1].details.get("edit")
        if edit and self._undo and self._undo[-1][1][-1].details.get("edit") == edit:
            self._undo[-1][1].extend(entries)
        else:
            self._undo.append((name, entries))
        self._redo.clear()

    def undo(self) -> str | None:
        """The name of the step undone."""
        return self._reverse(self._undo, self._redo)

    def redo(self) -> str | None:
        return self._reverse(self._redo, self._undo)

    def _start_from(self, entries: list[Entry]) -> None:
        self._saved = entries
        self._clear()
        for entry in entries:
            if entry.details.get("series") == self.series:
                self._apply(entry)
        # Of every series: each path and state in which a workbook has been written or read.
        self.met_elsewhere = {(entry.part, entry.new) for entry in entries if entry.kind in ("export", "copy", "seen")}

    def _clear(self) -> None:
        self.columns = {COMMENT: "Comment"}  # each comment column's header, by its key
        self.decisions: dict[Place, list[Entry]] = {}  # oldest first
        self.sightings: dict[tuple[str, str], Sighting] = {}  # by the export or report, and the file's path
        self._texts: list[Entry] = []
        self._cells = None

    def _apply(self, entry: Entry) -> None:
        place = (entry.subject, entry.part)
        if entry.kind == "accept":  # the latest decision is the last, among the places too
            self.decisions[place] = [*self.decisions.pop(place, ()), entry]
        elif entry.kind == "column":
            self.columns[entry.subject] = entry.new
        elif entry.kind in ("export", "copy", "seen"):
            self.sightings[place] = _sighting(entry)
        elif entry.kind in ("comment", "rival"):
            if self._cells is not None:
                self._apply_text(entry)
            self._texts.append(entry)

    def _apply_text(self, entry: Entry) -> None:
        cell = self.cells[self.family(entry.subject)].setdefault(entry.part, Cell())
        facts = (entry.details.get(name, "") for name in ("origin", "run", "edit", "saved_by", "source"))
        version = Version(entry.new, entry.user, entry.time, *facts)
        if entry.kind == "comment":
            cell.change(entry.old, version, entry.details.get("leads", False))
        elif entry.new:
            cell.offer(version)
        else:
            cell.withdraw(entry.old)

    def _set(self, key: str, column: str, text: str) -> list[Entry]:
        old, new = self.cell(key, column).text, storable(text)
        return [self.record("comment", key, column, old, new, run=self.run)] if old != new else []

    def _reverse(self, source: list[_Step], target: list[_Step]) -> str | None:
        if not source:
            return None
        name, entries = source.pop()
        net: dict[tuple[str, ...], tuple[Entry, str]] = {}
        for number, entry in enumerate(entries):
            place = (entry.kind, entry.subject, entry.part, str(number) if entry.kind == "rival" else "")
            net[place] = (net.get(place, (entry,))[0], entry.new)
        reversal = []
        for first, last in reversed(net.values()):
            details = {key: first.details[key] for key in ("run", "origin") if key in first.details}
            if first.kind == "comment":  # what is restored is again about the run that it was written for
                history = self.cell(first.subject, first.part).history
                details = {"run": next((v.run for v in reversed(history) if v.text == first.old), "")}
            reversal.append(self.record(first.kind, first.subject, first.part, last, first.old, **details))
        target.append((name, reversal))
        return name


def _sighting(entry: Entry) -> Sighting:
    """A `seen` entry has every text of its file, or every digest."""
    details = entry.details
    digests = {(key, column): digest(text) for key, column, text in details.get("texts", ())}
    digests |= {(key, column): value for key, column, value in details.get("digests", ())}
    return Sighting(entry.new, digests, entry.kind == "seen", details.get("saved_by", ""), details.get("left", ()))
