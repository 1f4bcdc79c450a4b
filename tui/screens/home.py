"""The home screen: the study at a glance, and each workflow's tasks."""

from collections.abc import Awaitable, Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from rich.text import Text
from textual.widget import Widget
from textual.widgets import Static
from textual.worker import get_current_worker

from studydesk.core.errors import Cancelled, StudydeskError
from studydesk.core.progress import Progress
from studydesk.core.study.folder import Study
from studydesk.core.study.standing import Noted, standings
from studydesk.core.text import one_line
from studydesk.tui.commands import Command
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.busy import BusyScreen
from studydesk.tui.screens.main import MainScreen
from studydesk.tui.widgets.cells import cell, lines, row, sparkline
from studydesk.tui.widgets.rows import RowList

if TYPE_CHECKING:
    from studydesk.core.desk.inputs import Inputs

_TREND = 8


@dataclass(frozen=True)
class Task:
    title: str
    about: str
    start: Callable[[DeskScreen], Awaitable[None]]
    key: str = ""


@dataclass(frozen=True)
class Workflow:
    name: str  # as its standing has it
    tasks: Callable[[Study], Sequence[Task]]
    enter: Callable[[DeskScreen, tuple[Path, ...]], Awaitable[None]]  # with these inputs, or with none to ask for them


class HomeScreen(MainScreen):
    LEGEND = (
        ("!", "Something needs attention, or there are inputs that have not been looked at"),
        ("Trend", "The number of issues, changed outputs, spec mismatches or findings, at each data cut"),
    )

    def __init__(self, workflows: Sequence[Workflow], own_tasks: Sequence[Task]) -> None:
        super().__init__()
        self._workflows, self._own_tasks = workflows, own_tasks
        self._tasks: list[Task] = []
        self._noted: Mapping[str, list[Noted]] = {}
        self._changed: dict[Noted, bool] = {}
        self._inputs: Inputs | None = None
        self._top, self._about = Static(classes="text"), Static(id="about")
        self._list = RowList(self._line, self._describe)

    def body(self) -> Iterable[Widget]:
        return [self._top, self._list, self._about]

    def own_commands(self) -> Iterable[Command]:
        yield Command(("enter",), "open", "Go to the highlighted workflow or task", self._start, in_footer=True)
        for task in self._current_tasks():
            if task.key:
                name = task.title.split()[0].strip(":").lower()
                yield Command((task.key,), name, task.title, partial(task.start, self), in_footer=True)
        yield from self._list.commands()

    def on_mount(self) -> None:
        self.returned()

    def on_resize(self) -> None:
        self._show_top()

    def returned(self) -> None:
        self._tasks = self._current_tasks()
        try:
            self._noted = standings(self.desk.study)
        except StudydeskError as error:  # opening a workflow offers the remedy
            self.say(str(error), problem=True)
        self._list.show(len(self._workflows) + len(self._tasks), self._list.cursor)
        self._show_top()
        self.run_worker(self._look, thread=True, exclusive=True)

    def _current_tasks(self) -> list[Task]:
        tasks = [*(task for each in self._workflows for task in each.tasks(self.desk.study)), *self._own_tasks]
        return sorted(tasks, key=lambda task: not task.key)

    def _look(self) -> None:
        """See what has changed on disk, for as long as this screen stays on top."""
        worker, noted = get_current_worker(), [each for group in self._noted.values() for each in group]

        def watch(step: str, done: int, total: int) -> None:
            if worker.is_cancelled or self not in self.app.screen_stack[-1:]:
                raise Cancelled

        try:
            self._inputs = self._find(watch)
            self._changed = {each: each.inputs_changed for each in noted if each is self._shown(each.standing.workflow)}
        except (Cancelled, StudydeskError):
            return
        self.call_later(self._list.refresh)
        self.call_later(self._describe)

    def _find(self, progress: Progress) -> "Inputs":
        progress("Looking for the latest inputs", 0, 0)
        from studydesk.core.desk.inputs import find_inputs

        return find_inputs(self.desk.study, progress)

    def _latest(self, name: str) -> tuple[str, tuple[Path, ...]]:
        return self._inputs.latest(name) if self._inputs else ("", ())

    def _shown(self, name: str) -> Noted | None:
        """The word on the latest inputs, or else the last word. A look back at an old cut does not hide the former."""
        noted, subject = self._noted.get(name, []), self._latest(name)[0]
        return max(noted, key=lambda each: (each.standing.subject == subject, each.time), default=None)

    def _state(self, name: str) -> str:
        noted, (subject, paths) = self._shown(name), self._latest(name)
        if not self._inputs:
            return ".."
        if not noted:
            return "ready" if paths else "none found"
        if paths and subject != noted.standing.subject:
            return "NEWER"
        return "CHANGED" if self._changed.get(noted) else "unchanged"

    def _columns(self, texts: Sequence[str], styles: Sequence[str] = ("",) * 5) -> Text:
        widths = (8, 16, 10, self.app.size.width - 45 - _TREND, _TREND)
        return row(*map(cell, texts, widths, styles))

    def _show_top(self) -> None:
        study = self.desk.study
        title = Text.assemble((one_line(study.name), "bold"), "  ", one_line(str(study.root)))
        warnings = (Text(f"! {one_line(warning)}", "yellow") for warning in study.warnings)
        heading = self._columns(("Workflow", "Last run", "Inputs", "Needs attention", "Trend"))
        self._top.update(lines(title, *warnings, "", Text(f"    {heading.plain}", "bold")))

    def _line(self, index: int, width: int) -> Text:
        if index >= len(self._workflows):
            task = self._tasks[index - len(self._workflows)]
            return row(cell(task.key, 1, "bold cyan"), cell(task.title, width - 2))
        name = self._workflows[index].name
        noted, state = self._shown(name), self._state(name)
        waiting = state in ("ready", "NEWER", "CHANGED") or bool(noted and noted.standing.attention)
        trend = sparkline([each.standing.total for each in self._noted.get(name, [])][-_TREND:])
        time, needs = (noted.time[:16].replace("T", " "), noted.standing.needs or "nothing") if noted else ("never", "")
        styles = (
            "bold",
            "",
            "yellow" * state.isupper(),
            "yellow" if noted and noted.standing.attention else "green",
            "cyan",
        )
        return row(cell("!" * waiting, 1, "yellow"), self._columns((name.title(), time, state, needs, trend), styles))

    def _describe(self) -> None:
        index = self._list.cursor
        if index >= len(self._workflows):
            self._about.update(Text(one_line(self._tasks[index - len(self._workflows)].about)))
            return
        name = self._workflows[index].name
        noted, paths = self._shown(name), self._to_open(name)
        last = [one_line(f"{noted.standing.summary}. Run by {noted.user}.")] if noted else []
        opens = (
            f"Enter opens {', '.join(map(self.desk.study.relative, paths))}" if paths else "Enter asks for its inputs."
        )
        self._about.update(lines(*last, Text(one_line(opens), "cyan")) if self._inputs or noted else Text())

    def _to_open(self, name: str) -> tuple[Path, ...]:
        noted = self._shown(name)
        resumable = noted and self._state(name) != "NEWER" and all(path.exists() for path in noted.standing.inputs)
        return noted.standing.inputs if noted and resumable else self._latest(name)[1]

    async def _start(self) -> None:
        index = self._list.cursor
        if index >= len(self._workflows):
            await self._tasks[index - len(self._workflows)].start(self)
            return

        async def enter(inputs: "Inputs") -> None:
            self._inputs, workflow = inputs, self._workflows[index]
            await workflow.enter(self, self._to_open(workflow.name))

        await self.open(BusyScreen("Opening", self._find, enter))
