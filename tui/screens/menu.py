"""Choosing one of a few things."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from rich.text import Text
from textual.containers import VerticalScroll
from textual.widget import Widget
from textual.widgets import Static

from studydesk.tui.commands import Action, Command, Unavailable, finished
from studydesk.tui.screens.base import Dialog, text_field
from studydesk.tui.widgets.cells import cell, spread
from studydesk.tui.widgets.rows import RowList


@dataclass(frozen=True)
class Choice:
    label: str
    run: Action
    note: str = ""  # at the right
    preview: Text | None = None  # shown whole while the choice is highlighted


class MenuScreen(Dialog):
    def __init__(self, title: str, choices: Sequence[Choice], *, lead: str = "", start: int = 0, search: bool = False):
        super().__init__(title)
        self._all, self._shown, self._lead, self._start = choices, list(choices), lead, start
        self._list = RowList(self._line, self._show_preview)
        self._preview = Static()
        self._preview_area = VerticalScroll(self._preview, id="preview", can_focus=False)
        self._field = text_field(placeholder="Type to narrow the list") if search else None
        self._query = ""

    def content(self) -> Iterable[Widget]:
        if self._lead:
            yield Static(Text(self._lead), classes="text")
        if self._field:
            yield self._field
        yield self._list
        if any(choice.preview for choice in self._all):
            yield self._preview_area

    def own_commands(self) -> Iterable[Command]:
        yield Command(("enter",), "choose", "Choose", self._choose, in_footer=True)
        yield from self._list.commands(letters=not self._field)
        if any(choice.preview for choice in self._all):
            yield Command(("]",), "more text", "Scroll the text down", self._preview_area.scroll_page_down, True)
            yield Command(("[",), "less text", "Scroll the text up", self._preview_area.scroll_page_up)
        yield Command(("escape", "q"), "cancel", "Cancel", self.close, in_footer=True)

    def on_mount(self) -> None:
        self._list.show(len(self._shown), self._start)
        self.set_focus(self._field)

    def typed(self) -> None:
        assert self._field
        if self._query != self._field.value:
            self._query = self._field.value
            words = self._query.casefold().split()
            self._shown = [c for c in self._all if all(word in c.label.casefold() for word in words)]
            self._shown.sort(key=lambda choice: not choice.label.casefold().startswith(self._query.casefold()))
            self._list.show(len(self._shown), empty="Nothing matches.")

    def _line(self, index: int, width: int) -> Text:
        choice = self._shown[index]
        note = cell(choice.note, min(len(choice.note), width // 2), "cyan")
        return spread(cell(choice.label, width - note.cell_len - 2), note, width)

    def _show_preview(self) -> None:
        if self._shown and (preview := self._shown[self._list.cursor].preview):
            self._preview.update(preview)
            self._preview_area.scroll_y = 0

    async def _choose(self) -> None:
        if not self._shown:
            raise Unavailable("Nothing matches. Shorten what you typed.")
        self.close()
        await finished(self._shown[self._list.cursor].run())
