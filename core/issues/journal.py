"""Keeping a book and the study's ledger in step, with undo."""

from studydesk.core.issues.book import WORKFLOW, Book
from studydesk.core.study.folder import Study
from studydesk.core.study.ledger import Entry
from studydesk.core.study.memory import Memory


class Journal:
    """Without a study it holds the book in memory alone."""

    def __init__(self, series: str, study: Study | None, *, writing: bool) -> None:
        self._memory = Memory(study, WORKFLOW) if study else None
        if self._memory and writing:
            self._memory.hand_over()
        self._saved: list[Entry] = self._memory.news() if self._memory else []
        self._undo: list[tuple[str, list[Entry]]] = []
        self._redo: list[tuple[str, list[Entry]]] = []
        self.book = Book(series, self._saved)

    @property
    def notice(self) -> str | None:
        return self._memory.notice if self._memory else None

    def sync(self) -> bool:
        """Save what is pending, and take in what others have saved. True if they saved anything.

        If saving fails, the entries stay pending for the next call.
        """
        if not self._memory:
            return False
        mine = self.book.pending
        self._memory.append(mine)
        self.book.pending = []
        news = self._memory.news()
        self._saved += news
        if news == mine:
            return False
        self.book = Book(self.book.series, self._saved)
        return True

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

    def _reverse(self, source: list[tuple[str, list[Entry]]], target: list[tuple[str, list[Entry]]]) -> str | None:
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
                history = self.book.cell(first.subject, first.part).history
                details = {"run": next((v.run for v in reversed(history) if v.text == first.old), "")}
            reversal.append(self.book.record(first.kind, first.subject, first.part, last, first.old, **details))
        target.append((name, reversal))
        return name
