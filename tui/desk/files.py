"""Where the study's files are: what was found, to be corrected and saved in studydesk.toml."""

from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path

from rich.text import Text
from textual.widget import Widget
from textual.widgets import Static

from studydesk.core.desk import settings
from studydesk.core.desk.inputs import Inputs, find_inputs
from studydesk.core.notices import needing_action
from studydesk.core.study.folder import SETTINGS
from studydesk.core.text import counted, one_line
from studydesk.tui.commands import Command, Unavailable
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.busy import BusyScreen
from studydesk.tui.screens.main import MainScreen
from studydesk.tui.screens.page import warnings_page
from studydesk.tui.screens.picker import PickerScreen
from studydesk.tui.widgets.cells import cell, lines, row, tail
from studydesk.tui.widgets.rows import RowList


async def show_files(home: DeskScreen) -> None:
    study = home.desk.study

    async def show(inputs: Inputs) -> None:
        named = {name: study.settings[f"paths.{name}"] for name in settings.TITLES if f"paths.{name}" in study.settings}
        await home.open(FilesScreen(settings.proposed_paths(inputs) | named, inputs))

    await home.open(BusyScreen("Looking for the study's files", partial(find_inputs, study), show))


class FilesScreen(MainScreen):
    def __init__(self, paths: Mapping[str, str], inputs: Inputs) -> None:
        super().__init__()
        self._paths, self._inputs, self._names = dict(paths), inputs, list(settings.titles(inputs))
        self._list, self._about = RowList(self._line, self._describe), Static(id="about")

    def body(self) -> Iterable[Widget]:
        title = Text(f"{one_line(self.desk.study.name)} > Files", "bold")
        yield Static(lines(title, "This is what was found. Correct any of it, and then save.", ""), classes="text")
        yield self._list
        yield self._about

    def own_commands(self) -> Iterable[Command]:
        yield Command(("enter",), "choose", "Choose another file or folder for this row", self._choose, in_footer=True)
        yield Command(("x",), "save", f"Save these paths in {SETTINGS}", self._save, in_footer=True)
        yield Command(("d", "delete"), "look anywhere", "Look for this in the whole study", self._forget, True)
        yield Command(("w",), "warnings", "Show what could not be read or found", self._warnings)
        yield from self._list.commands()
        yield Command(("escape",), "not now", "Go on without saving", self.close, in_footer=True)

    def on_mount(self) -> None:
        self._list.show(len(self._names) + 1, len(self._names))

    def _line(self, index: int, width: int) -> Text:
        if index == len(self._names):
            return cell(f"Save in {SETTINGS}", width, "bold")
        name, room = self._names[index], (width - 14) * 2 // 5
        found = settings.described(self._inputs).get(name, "")
        return row(
            cell(settings.TITLES[name], 12, "bold cyan"),
            cell(tail(self._paths.get(name, "(anywhere)"), room), room),
            cell(found or "none found", width - 14 - room, "" if found else "yellow"),
        )

    def _describe(self) -> None:
        found = settings.described(self._inputs).get("".join(self._names[self._list.cursor :][:1]), "")
        count = len(needing_action(self._inputs.warnings))
        advice = [Text(f"! Press w to read {counted(count, 'warning')}.", "yellow")] if count else []
        self._about.update(lines(*advice, one_line(found) or "Later data cuts are found below the folders named here."))

    async def _warnings(self) -> None:
        await self.open(warnings_page(self._inputs.warnings))

    async def _choose(self) -> None:
        if self._list.cursor == len(self._names):
            self._save()
            return
        name, study = self._names[self._list.cursor], self.desk.study

        async def picked(path: Path) -> None:
            self.desk.top.close()
            await self._look(self._paths | {name: study.relative(path)})

        suffixes = self._inputs.settings[name].suffixes
        advice = "Choose the file." if suffixes else "Choose the folder that has them all below it."
        heading, whole = (settings.TITLES[name], advice), settings.with_paths(study, {})

        async def ask(likely: Mapping[Path, str]) -> None:
            await self.open(PickerScreen(study, heading, likely, suffixes, picked))

        await self.open(BusyScreen("Looking", partial(settings.likely, whole, name), ask))

    async def _forget(self) -> None:
        if self._list.cursor == len(self._names):
            raise Unavailable("Move to one of the rows above first.")
        await self._look({name: text for name, text in self._paths.items() if name != self._names[self._list.cursor]})

    async def _look(self, paths: dict[str, str]) -> None:
        def show(inputs: Inputs) -> None:
            self._paths, self._inputs = paths, inputs
            self._list.show(self._list.count, self._list.cursor)

        await self.open(BusyScreen("Looking", partial(find_inputs, settings.with_paths(self.desk.study, paths)), show))

    def _save(self) -> None:
        self.desk.study = settings.save_paths(self.desk.study, self._paths, force=True)
        self.close()
        self.desk.top.say(f"Saved {SETTINGS}. Press F to change it.")
