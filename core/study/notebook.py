"""A workflow's comments and decisions: its entries in the ledger, folded into their present state."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from studydesk.core.study.comments import Cell, Version
from studydesk.core.study.ledger import Entry


class Notebook:
    """Knows the kinds `comment`, `rival` and `accept`. A workflow with more kinds extends `_apply`.

    Only the entries of one series count, which lets a workflow keep unrelated histories apart.
    """

    def __init__(self, workflow: str, series: str, entries: Iterable[Entry] = ()) -> None:
        self.workflow, self.series = workflow, series
        self.accepted: dict[tuple[str, str], str] = {}  # the decision on an item, by its key and what was decided on
        self.pending: list[Entry] = []  # recorded here, and not yet in the ledger
        self._texts: list[Entry] = []
        for entry in entries:
            if entry.details.get("series") == series:
                self._apply(entry)

    def record(self, kind: str, subject: str, part: str = "", old: str = "", new: str = "", **details: Any) -> Entry:
        entry = Entry(self.workflow, kind, subject, part, old, new, {"series": self.series, **details})
        self.pending.append(entry)
        self._apply(entry)
        return entry

    def family(self, key: str) -> frozenset[str]:
        """The keys that share their comments with this one."""
        return frozenset([key])

    @cached_property
    def cells(self) -> dict[frozenset[str], dict[str, Cell]]:
        """Comments by family and column. Each entry keeps its own key, so a family can come apart cleanly."""
        cells: dict[frozenset[str], dict[str, Cell]] = defaultdict(dict)
        for entry in self._texts:
            self._apply_text(cells, entry)
        return cells

    def cells_of(self, key: str) -> dict[str, Cell]:
        return self.cells.get(self.family(key), {})

    def cell(self, key: str, column: str) -> Cell:
        return self.cells_of(key).get(column) or Cell()

    def has_text(self, key: str) -> bool:
        return any(cell.text or cell.rivals for cell in self.cells_of(key).values())

    def _apply(self, entry: Entry) -> None:
        if entry.kind == "accept":
            self.accepted[entry.subject, entry.part] = entry.new
        elif entry.kind in ("comment", "rival"):
            if "cells" in vars(self):
                self._apply_text(self.cells, entry)
            self._texts.append(entry)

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
