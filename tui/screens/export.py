"""The export dialog that workflows share: a path for each output, then the full paths to copy."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path

from rich.text import Text
from textual.widget import Widget
from textual.widgets import Static

from studydesk.core.errors import OutputExists, StudydeskError, file_error
from studydesk.core.progress import Progress
from studydesk.core.study.folder import Study
from studydesk.core.text import printable
from studydesk.tui.commands import Command, Unavailable
from studydesk.tui.screens.base import Dialog, text_field
from studydesk.tui.screens.busy import BusyScreen
from studydesk.tui.screens.menu import Choice, MenuScreen
from studydesk.tui.screens.page import PageScreen
from studydesk.tui.widgets.cells import lines

Write = Callable[[Sequence[Path | None], bool, Progress], list[str]]
"""Given each output's path and leave to replace files, writes them and returns warnings."""


class ExportScreen(Dialog):
    def __init__(self, study: Study, outputs: Mapping[str, str], notes: Sequence[Text], write: Write) -> None:
        """`outputs` has each one's description and proposed file name."""
        super().__init__("Export")
        self._study, self._notes, self._write = study, notes, write
        self._fields = {
            label: text_field(study.relative(study.path("exports") / name), "Not written")
            for label, name in outputs.items()
        }

    def content(self) -> Iterable[Widget]:
        for label, field in self._fields.items():
            yield Static(Text(label, "bold cyan"), classes="line")
            yield field
        yield Static(lines("", *self._notes), classes="text")

    def own_commands(self) -> Iterable[Command]:
        yield Command(("enter",), "export", "Write the files", partial(self._export, False), in_footer=True)
        yield Command(("tab", "down"), "next field", "Go to the next field", partial(self._turn, 1), in_footer=True)
        yield Command(("shift+tab", "up"), "previous field", "Go to the previous field", partial(self._turn, -1))
        yield Command(("ctrl+u",), "clear, to skip it", "Clear this path", self._clear, in_footer=True)
        yield Command(("escape",), "cancel", "Cancel", self.close, in_footer=True)

    def on_mount(self) -> None:
        self.set_focus(next(iter(self._fields.values())))

    def _turn(self, step: int) -> None:
        fields = list(self._fields.values())
        at = next((number for number, field in enumerate(fields) if field is self.focused), 0)
        self.set_focus(fields[(at + step) % len(fields)])

    def _clear(self) -> None:
        for field in self._fields.values():
            if field is self.focused:
                field.value = ""

    async def _export(self, replace: bool) -> None:
        typed = [field.value.strip() for field in self._fields.values()]
        paths = [self._study.resolve(text) if text else None for text in typed]
        if not any(paths):
            raise Unavailable("Give a path for at least one of them.")
        folder = self._study.path("exports")
        try:
            if any(path and path.parent == folder for path in paths):
                folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise file_error(folder, "create", error) from error
        written = [path for path in paths if path]
        work = partial(self._write, paths, replace)
        await self.open(BusyScreen("Exporting", work, partial(self._show, written), self._refused))

    async def _refused(self, error: StudydeskError) -> None:
        if not isinstance(error, OutputExists):
            raise error
        choices = [Choice("No, change the name", lambda: None), Choice("Yes, replace", partial(self._export, True))]
        names = "\n".join(printable(self._study.relative(path)) for path in error.paths)
        await self.open(MenuScreen("Replace what is there?", choices, lead=names))

    async def _show(self, paths: list[Path], warnings: list[str]) -> None:
        self.close()
        self.desk.exported |= dict.fromkeys(paths)
        shown = (f"{printable(str(path))}\n" for path in paths)
        advice = "To copy a path, hold Shift while you select it. The paths are printed again when you quit."
        text = lines(*shown, *(Text(f"! {warning}", "yellow") for warning in warnings), "", advice)
        await self.open(PageScreen("Exported", text))
