"""The home screen, into which each workflow puts its tasks."""

from collections.abc import Awaitable, Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from rich.text import Text
from textual.widget import Widget
from textual.widgets import Static

from studydesk.core.study.folder import Study
from studydesk.core.text import one_line
from studydesk.tui.commands import Command
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.main import MainScreen
from studydesk.tui.widgets.cells import cell, lines
from studydesk.tui.widgets.rows import RowList


@dataclass(frozen=True)
class Task:
    title: str
    about: str
    start: Callable[[DeskScreen], Awaitable[None]]
    key: str = ""


Workflow = Callable[[Study], Sequence[Task]]


class HomeScreen(MainScreen):
    def __init__(self, study: Study, workflows: Sequence[Workflow]) -> None:
        super().__init__()
        self._study, self._workflows = study, workflows
        self._tasks = self._current_tasks()
        self._list = RowList(self._line, self._describe)
        self._about = Static(classes="text")

    def body(self) -> Iterable[Widget]:
        title = Text.assemble((one_line(self._study.name), "bold"), "  studydesk")
        warnings = (Text(f"! {one_line(warning)}", "yellow") for warning in self._study.warnings)
        yield Static(lines(title, one_line(str(self._study.root)), *warnings, ""), classes="text")
        yield self._list
        yield self._about

    def own_commands(self) -> Iterable[Command]:
        yield Command(("enter",), "open", "Start the highlighted task", self._start, in_footer=True)
        for task in self._tasks:
            if task.key:
                name = task.title.split()[0].lower()
                yield Command((task.key,), name, task.title, partial(task.start, self), in_footer=True)
        yield from self._list.commands()

    def on_mount(self) -> None:
        self.returned()

    def returned(self) -> None:
        self._tasks = self._current_tasks()
        self._list.show(len(self._tasks))

    def _current_tasks(self) -> list[Task]:
        return [task for workflow in self._workflows for task in workflow(self._study)]

    def _line(self, index: int, width: int) -> Text:
        return cell(self._tasks[index].title, width)

    def _describe(self) -> None:
        self._about.update(lines(self._tasks[self._list.cursor].about, ""))

    async def _start(self) -> None:
        await self._tasks[self._list.cursor].start(self)
