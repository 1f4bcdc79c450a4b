"""Asking for one line of text."""

from collections.abc import Callable, Iterable

from textual.widget import Widget

from studydesk.tui.commands import Command
from studydesk.tui.screens.base import Dialog, text_field


class PromptScreen(Dialog):
    def __init__(self, title: str, submit: Callable[[str], object], value: str = "", *, live: bool = False) -> None:
        """The prompt stays open if `submit` raises. A `live` one submits as it is typed in, and Esc takes that back."""
        super().__init__(title)
        self._submit, self._live, self._before = submit, live, value
        self._field = text_field(value)

    def content(self) -> Iterable[Widget]:
        yield self._field

    def own_commands(self) -> Iterable[Command]:
        yield Command(("enter",), "done", "Done", self._done, in_footer=True)
        yield Command(("escape",), "cancel", "Cancel", self._cancel, in_footer=True)

    def on_mount(self) -> None:
        self.set_focus(self._field)

    def typed(self) -> None:
        if self._live:
            self._submit(self._field.value)

    def _done(self) -> None:
        self._submit(self._field.value)
        self.close()

    def _cancel(self) -> None:
        if self._live:
            self._submit(self._before)
        self.close()
