"""Editing a notebook, with undo, and keeping it in step with the study's ledger."""

from collections.abc import Callable, Iterable, Mapping
from typing import Generic, TypeVar

from studydesk.core.errors import StudydeskError
from studydesk.core.study.comments import CLEARED, storable
from studydesk.core.study.folder import Study
from studydesk.core.study.ledger import Entry
from studydesk.core.study.memory import Memory
from studydesk.core.study.notebook import Notebook
from studydesk.core.text import counted

Folded = TypeVar("Folded", bound=Notebook)


class Journal(Generic[Folded]):
    """Without a study it holds the notebook in memory alone."""

    def __init__(self, fold: Callable[[list[Entry]], Folded], study: Study | None, run: str, *, writing: bool) -> None:
        """`run` names what comments are now being written about. Unless `writing`, opening it changes no file."""
        self._fold, self.run = fold, run
        self._memory = Memory(study, fold([]).workflow) if study else None
        if self._memory and writing:
            self._memory.hand_over()
        self._saved: list[Entry] = self._memory.news() if self._memory else []
        self._undo: list[tuple[str, list[Entry]]] = []
        self._redo: list[tuple[str, list[Entry]]] = []
        self.book = fold(self._saved)

    @property
    def notice(self) -> str | None:
        """Why edits are not going to the study's own ledger, if they are not."""
        return self._memory.notice if self._memory else None

    def save(self) -> bool:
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
        self.book = self._fold(self._saved)
        return True

    def save_after_export(self) -> list[str]:
        """The export stands even if this fails, so a failure is returned as a warning."""
        try:
            self.save()
        except StudydeskError as error:
            return [f"The export is complete, but the ledger has no record of it. {error}"]
        return []

    def type(self, key: str, column: str, old: str, new: str, edit: str) -> None:
        """`old` is the text that the writer last saw, and `edit` names their spell of typing."""
        if (text := storable(new)) != old:
            entry = self.book.record("comment", key, column, old, text, run=self.run, edit=edit)
            self.step("the edit", [entry])

    def write(self, keys: Iterable[str], texts: dict[str, str]) -> None:
        """Give each of these items these comments, by column key."""
        entries = [entry for key in keys for column, text in texts.items() for entry in self._set(key, column, text)]
        self.step(counted(len(entries), "comment"), entries)

    def settle(self, key: str, column: str, text: str) -> None:
        """End a clash with this text. The others stay in the comment's history."""
        rivals = self.book.cell(key, column).rivals
        entries = [self.book.record("rival", key, column, r.text, origin=r.author, run=r.run) for r in list(rivals)]
        self.step("the choice", entries + self._set(key, column, "" if text == CLEARED else text))

    def decide(self, name: str, decisions: Mapping[tuple[str, str], str]) -> None:
        """Set entries of `Notebook.accepted`, as one step that undo calls `name`."""
        changes = [(place, self.book.accepted.get(place, ""), new) for place, new in decisions.items()]
        self.step(name, [self.book.record("accept", *place, old, new) for place, old, new in changes if old != new])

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

    def _set(self, key: str, column: str, text: str) -> list[Entry]:
        old, new = self.book.cell(key, column).text, storable(text)
        return [self.book.record("comment", key, column, old, new, run=self.run)] if old != new else []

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
