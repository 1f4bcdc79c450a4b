"""The home screen: the study at a glance, and each workflow's tasks."""

import time
from collections.abc import Awaitable, Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from rich.text import Text
from textual import events
from textual.widget import Widget
from textual.widgets import Static
from textual.worker import Worker, get_current_worker

from studydesk.core.desk.glance import Glance, State, glances
from studydesk.core.errors import Cancelled, StudydeskError
from studydesk.core.notices import needing_action
from studydesk.core.progress import Progress
from studydesk.core.review.standing import Noted, standings
from studydesk.core.study.folder import Study
from studydesk.core.text import one_line
from studydesk.tui.commands import Command
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.busy import BusyScreen
from studydesk.tui.screens.main import MainScreen
from studydesk.tui.widgets.cells import cell, lines, row, sparkline, tail, warning_lines
from studydesk.tui.widgets.rows import RowList

if TYPE_CHECKING:
    from studydesk.core.desk.inputs import Inputs

_TREND = 14
_IDLE_SECONDS, _BUSY_SECONDS = 60.0, 5.0  # between looks at the disk, while no keys are pressed and while some are


@dataclass(frozen=True)
class Task:
    title: str
    about: str
    start: Callable[[DeskScreen], Awaitable[None]]
    key: str = ""


@dataclass(frozen=True)
class Door:
    """A workflow's ways in from the home screen."""

    tasks: Callable[[Study], Sequence[Task]]
    enter: Callable[[DeskScreen, tuple[Path, ...]], Awaitable[None]]  # with these inputs, or with none to ask for them
    # Work that follows this workflow's, by its name. Each has a row only in a study that has its inputs.
    followers: Mapping[str, Callable[[DeskScreen, tuple[Path, ...]], Awaitable[None]]] = field(default_factory=dict)


class HomeScreen(MainScreen):
    LEGEND = (
        ("!", "Something needs attention, or there are inputs that have not been looked at"),
        ("NEWER", "There is a later report, run of outputs or data cut than the one last looked at"),
        ("UNREAD", "A workbook that may be the latest report could not be read"),
        ("GONE", "The files last looked at are no longer there"),
        ("CHANGED", "The files last looked at have been saved since"),
        (
            "Trend",
            "The number of issues, changed outputs, spec mismatches, findings or differing datasets, at each data cut",
        ),
    )

    def __init__(self, doors: Mapping[str, Door], own_tasks: Sequence[Task]) -> None:
        super().__init__()
        self._doors, self._own_tasks = doors, own_tasks
        self._tasks: list[Task] = []
        self._noted: Mapping[str, list[Noted]] = {}
        self._glances: list[Glance] = []
        self._warnings: Sequence[str] = ()
        self._looked = 0.0
        self._watcher: Worker[None] | None = None
        self._top, self._about = Static(classes="text"), Static(id="about")
        self._list = RowList(self._line, self._describe)

    def body(self) -> Iterable[Widget]:
        return [self._top, self._list, self._about]

    def own_commands(self) -> Iterable[Command]:
        yield Command(("enter",), "open", "Go to the highlighted workflow or task", self._start, in_footer=True)
        for task in self._current_tasks():
            if task.key:
                name = task.title.split()[0].strip(":").lower()
                yield Command((task.key,), name, task.title, partial(task.start, self), not task.key.isdigit())
        yield from self._list.commands()

    def on_mount(self) -> None:
        self.returned()
        self.set_interval(_IDLE_SECONDS, self._look_again)

    async def take(self, event: events.Key | events.Paste) -> None:
        await super().take(event)
        if time.monotonic() - self._looked > _BUSY_SECONDS:
            self._look_again()

    def on_resize(self) -> None:
        self._show_top()

    def returned(self) -> None:
        self._tasks = self._current_tasks()
        try:
            self._noted = standings(self.desk.study)
        except StudydeskError as error:  # opening a workflow offers the remedy
            self.say(str(error), problem=True)
        self._show(_in_place_of(self._glances, self._glance(None)))
        self._watcher = None
        self._look_again()

    def _look_again(self) -> None:
        """A slow look is left to finish."""
        if self.app.screen is self and not (self._watcher and not self._watcher.is_finished):
            self._looked = time.monotonic()
            self._watcher = self.run_worker(self._watch, thread=True, exclusive=True)

    def _current_tasks(self) -> list[Task]:
        tasks = [*(task for each in self._doors.values() for task in each.tasks(self.desk.study)), *self._own_tasks]
        return sorted(tasks, key=lambda task: not task.key)

    def _watch(self) -> None:
        """See what has changed on disk, for as long as this screen stays on top."""
        worker = get_current_worker()

        def progress(step: str, done: int, total: int) -> None:
            if worker.is_cancelled or self not in self.app.screen_stack[-1:]:
                raise Cancelled

        with suppress(Cancelled, StudydeskError):  # Enter looks again, and reports the error
            found = self._look(progress)
            progress("", 0, 0)
            self.call_later(self._show, found)

    def _look(self, progress: Progress) -> list[Glance]:
        progress("Looking for the latest inputs", 0, 0)
        from studydesk.core.desk.inputs import find_inputs

        inputs = find_inputs(self.desk.study, progress)
        self._warnings, self._noted = inputs.warnings, standings(self.desk.study)
        return self._glance(inputs)

    def _glance(self, inputs: "Inputs | None") -> list[Glance]:
        found = []
        for name, door in self._doors.items():
            found += glances(name, self._noted.get(name, ()), inputs)
            for follower in door.followers:
                found += glances(follower, self._noted.get(follower, ()), inputs, leader=name)
        return found

    def _show(self, found: list[Glance]) -> None:
        """The cursor stays on its workflow or task, though rows may come or go above it."""
        before, cursor, self._glances = self._glances, self._list.cursor, found
        if cursor < len(before):
            cursor = found.index(_same(before[cursor], found) or found[0])
        elif before:
            cursor += len(found) - len(before)
        self._list.show(len(found) + len(self._tasks), cursor)
        self._show_top()

    def _title_of(self, seen: Glance) -> str:
        several = sum(each.workflow == seen.workflow for each in self._glances) > 1
        return seen.series.removesuffix(" Pinnacle 21") if several else seen.workflow.title()

    def _columns(self, texts: Sequence[str], styles: Sequence[str] = ("",) * 5) -> Text:
        name = max(8, *(len(self._title_of(each)) for each in self._glances))
        trend = max(5, *(len(_trend(each.trend)) for each in self._glances))
        widths = (name, 11, 10, min(50, self.app.size.width - 31 - name - trend), trend)
        return row(*map(cell, texts, widths, styles))

    def _show_top(self) -> None:
        study = self.desk.study
        name = one_line(study.name)
        title = Text.assemble((name, "bold"), "  ", tail(str(study.root), self.app.size.width - len(name) - 4))
        told = needing_action(self._warnings or study.warnings)
        more = f" F, then w, shows {len(told) - 1} more." if len(told) > 1 else ""
        warnings = warning_lines(warning + more for warning in told[:1])
        heading = self._columns(("Workflow", "Last run", "Inputs", "Needs attention", "Trend"))
        self._top.update(lines(title, *warnings, "", Text(f"    {heading.plain.rstrip()}", "bold")))

    def _line(self, index: int, width: int) -> Text:
        if index >= len(self._glances):
            task = self._tasks[index - len(self._glances)]
            return row(cell(task.key, 1, "bold cyan"), cell(task.title, width - 2))
        seen = self._glances[index]
        when, needs = (_when(seen.last.time), seen.last.standing.needs) if seen.last else ("never", "")
        calm = "nothing then" if seen.is_stale else "nothing" if seen.last else ""
        styles = (
            "bold",
            "",
            "yellow" if seen.is_stale else "",
            "yellow" if needs or seen.is_stale else "green",
            "cyan",
        )
        columns = self._columns((self._title_of(seen), when, seen.state, needs or calm, _trend(seen.trend)), styles)
        return row(cell("!" if seen.is_waiting else "", 1, "yellow"), columns)

    def _describe(self) -> None:
        index = self._list.cursor
        if index >= len(self._glances):
            self._about.update(Text(one_line(self._tasks[index - len(self._glances)].about)))
            return
        seen, last = self._glances[index], self._glances[index].last
        told = [one_line(f"{last.standing.summary.rstrip('.')}. Run by {last.user}.")] if last else []
        names = ", ".join(map(self.desk.study.relative, seen.inputs))
        opens = f"Enter opens {names}" if names else "" if seen.state == State.UNKNOWN else "Enter asks for its inputs."
        self._about.update(lines(*told, Text(one_line(opens), "cyan")))

    async def _start(self) -> None:
        index = self._list.cursor
        if index >= len(self._glances):
            await self._tasks[index - len(self._glances)].start(self)
            return
        chosen = self._glances[index]

        async def enter(found: list[Glance]) -> None:
            ways = {name: door.enter for name, door in self._doors.items()}
            ways |= {name: way for door in self._doors.values() for name, way in door.followers.items()}
            now = _same(chosen, found)
            await ways[chosen.workflow](self, now.inputs if now else ())

        await self.open(BusyScreen("Opening", self._look, enter))


def _same(seen: Glance, found: Sequence[Glance]) -> Glance | None:
    own = [each for each in found if each.workflow == seen.workflow]
    return next((each for each in own if each.series == seen.series), next(iter(own), None))


def _in_place_of(before: Sequence[Glance], fresh: list[Glance]) -> list[Glance]:
    """Rows that only a look at the disk can give stay until it has ended, or the others would jump."""
    if len(fresh) >= len(before):
        return fresh
    known = {(each.workflow, each.series): each for each in fresh}
    return [known.get((each.workflow, each.series)) or replace(each, state=State.UNKNOWN) for each in before]


def _when(moment: str) -> str:
    return f"today {moment[11:16]}" if moment.startswith(str(date.today())) else moment[:10]


def _trend(totals: Sequence[int]) -> str:
    """The last two numbers, after as many bars as there is room for."""
    numbers = " > ".join(f"{total:,}" for total in totals[-2:])
    room = _TREND - len(numbers) - 1
    return f"{sparkline(totals[-room:])} {numbers}" if len(totals) > 2 and room > 2 else numbers
