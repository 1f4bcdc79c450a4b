"""The review screen of a workflow whose comments and decisions go to the ledger."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from rich.text import Text

from studydesk.core.errors import StudydeskError
from studydesk.core.study.journal import Journal
from studydesk.core.study.standing import Standing, note_standing, state_of
from studydesk.core.text import counted, some
from studydesk.tui.commands import Command, Unavailable
from studydesk.tui.screens.editor import EditorScreen, Subject
from studydesk.tui.screens.page import warnings_page
from studydesk.tui.screens.review import Item, Presenter, ReviewScreen
from studydesk.tui.screens.versions import clash_menu, history_menu

POLL_SECONDS = 5.0


class CommentingScreen(ReviewScreen[Item]):
    def __init__(self, journal: Journal[Any], presenter: Presenter[Item], items: Sequence[Item], empty: str) -> None:
        super().__init__(presenter, items, empty)
        self.journal = journal
        self._unsaved = False
        self._noted: tuple[Standing, str] | None = None

    def reassess(self) -> Sequence[Item]:
        """The items as the journal now has them."""
        raise NotImplementedError

    def standing(self) -> Standing:
        raise NotImplementedError

    def warnings(self) -> Sequence[str]:
        raise NotImplementedError

    def facts(self) -> Iterable[tuple[str, str]]:
        """What was read, and how, for the page of warnings."""
        raise NotImplementedError

    def greeting(self) -> tuple[str, bool]:
        """What to say on opening, and whether it is a problem."""
        count = len(self.warnings())
        return f"Press w to read {counted(count, 'warning')}." if count else "", False

    def label(self, item: Item) -> str:
        raise NotImplementedError

    def columns(self) -> Mapping[str, str]:
        """Each comment column's header, by its key."""
        return {"comment": "Comment"}

    def subject(self, items: Sequence[Item]) -> Subject:
        title = (f"{len(items):,} marked: " if len(items) > 1 else "") + some([self.label(item) for item in items], 4)
        return Subject([item.key for item in items], title, "", self.columns(), next(iter(self.columns())))

    def comment_commands(self) -> Iterable[Command]:
        yield Command(("w",), "warnings", "Show the warnings, and what was read", self._show_warnings)
        yield Command(("u",), "undo", "Undo the last change", partial(self._step, "undo"))
        yield Command(("U",), "redo", "Redo what was undone", partial(self._step, "redo"))
        yield Command(("h",), "history", "Show the comments' history, and restore a text", self._history)

    def on_mount(self) -> None:
        self.set_interval(POLL_SECONDS, self._poll)
        self._note_standing()

    def greet(self) -> None:
        if self.save():
            self.say(*((self.journal.notice, True) if self.journal.notice else self.greeting()))

    def close(self) -> None:
        self._note_standing()
        super().close()

    def _note_standing(self) -> None:
        """Its inputs are noted as they were when the review was opened."""
        standing = self.standing()
        if not self._noted or self._noted[0] != standing:
            self._noted = standing, self._noted[1] if self._noted else state_of(standing.inputs)
            note_standing(self.desk.study, *self._noted)

    def alert(self) -> Text:
        return Text.assemble(("NOT SAVED", "bold reverse red"), "  ") if self._unsaved else Text()

    def save(self) -> bool:
        """Write the ledger and redraw. False if some edits are still only in memory."""
        notice = self.journal.notice
        try:
            self.journal.save()
            problem = self.journal.notice if self.journal.notice != notice else None
        except StudydeskError as error:
            problem = str(error)
        self._unsaved = bool(self.journal.book.pending)
        self.update_items(self.reassess())
        if problem:
            self.say(problem, problem=True)
        return not self._unsaved

    def apply(self, change: Callable[[], object], done: str) -> None:
        """Make a change, save it and say what was done."""
        change()
        self.clear_marks()
        self.say(done)
        self.save()

    def keep_edits(self) -> bool:
        with suppress(StudydeskError):
            if self.journal.book.pending:
                self.journal.save()
        self._note_standing()
        return not self.journal.book.pending

    def returned(self) -> None:
        if self.journal.book.pending:
            self.save()

    def require_saved(self) -> None:
        if not self.keep_edits():
            raise Unavailable("Some edits are NOT SAVED. Free some disk space, or press x to export them.")

    async def leave(self) -> None:
        self.require_saved()
        self.close()
        if self.desk.top.is_passed_through:
            self.desk.top.close()

    async def edit(self) -> None:
        await self.open(EditorScreen(self.journal, self.subject(self.selection), self.save, self.settle))

    async def settle(self) -> bool:
        """Offer the first clash among the selected items. False if they have none."""
        self.save()  # a colleague may have typed on
        item = next((item for item in self.selection if self._clashes(item)), None)

        def apply(change: Callable[[], object], done: str) -> None:
            self.apply(change, done)
            if item and self._clashes(item):
                self.say("There is another text to choose from. Press a.", problem=True)

        if item:
            await self.open(clash_menu(self.journal, item.key, self.label(item), self.columns(), apply))
        return bool(item)

    def _clashes(self, item: Item) -> bool:
        return any(cell.rivals for cell in self.journal.book.cells_of(item.key).values())

    async def _show_warnings(self) -> None:
        await self.open(warnings_page(self.warnings(), self.facts()))

    async def _history(self) -> None:
        item = self.current
        await self.open(history_menu(self.journal, item.key, self.label(item), self.columns(), self.apply))

    def _poll(self) -> None:
        """Show what colleagues have saved. A dialog or a worker has the journal to itself."""
        if self.app.screen is self:
            with suppress(StudydeskError):
                if self.journal.save() or self._unsaved:
                    self.save()

    def _step(self, direction: str) -> None:
        before = self.items
        step = self.journal.undo() if direction == "undo" else self.journal.redo()
        if not step:
            raise Unavailable(f"There is nothing to {direction}. Press h for a comment's earlier texts.")
        self.apply(lambda: None, f"{'Undid' if direction == 'undo' else 'Redid'} {step}.")
        self.go_to(next((key for key, item in self.items.items() if before.get(key) != item), ""))
