"""The home screen's tasks that belong to no one workflow. What they need is imported when one starts."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from rich.console import Group, RenderableType
from rich.padding import Padding
from rich.text import Text

from studydesk.core.notices import needing_action
from studydesk.core.progress import Progress
from studydesk.core.text import one_line, printable
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.busy import BusyScreen
from studydesk.tui.screens.export import ExportScreen
from studydesk.tui.screens.home import Task
from studydesk.tui.screens.page import PageScreen
from studydesk.tui.widgets.cells import lines, warning_lines

if TYPE_CHECKING:
    from studydesk.core.desk.run import Run


async def open_files(home: DeskScreen) -> None:
    from studydesk.tui.desk.files import show_files

    await show_files(home)


async def _run(home: DeskScreen) -> None:
    from studydesk.core.desk.run import run_study

    async def show(run: "Run") -> None:
        home.desk.exported[run.summary] = None
        await home.open(PageScreen("Ran everything", _outcome(run)))

    await home.open(BusyScreen("Running", partial(run_study, home.desk.study, None), show))


def _outcome(run: "Run") -> Group:
    """The path comes before the story, which can fill the screen."""
    story: list[RenderableType] = []
    for heading, told in run.story.parts().items():
        story.append(Text(heading, "bold yellow" if told == run.story.gaps else "bold cyan"))
        story += [Padding(Text(one_line(line)), (0, 0, 0, 2)) for line in told]
    width = max(len(step.title) for step in run.steps) + 1
    steps = (
        Text.assemble(
            (step.title.ljust(width), "bold"),
            (f" {step.status.upper()}:", "yellow") if step.status != "done" else "",
            f" {one_line(step.summary)}",
        )
        for step in run.steps
    )
    where = ("The summary has the warnings, the notes, and links to the exports:", printable(str(run.summary)))
    return Group(lines(*where, ""), *story, lines("", *steps, "", *warning_lines(needing_action(run.all_warnings()))))


async def _history(home: DeskScreen) -> None:
    from studydesk.core.desk.history import history_of, write_history

    study = home.desk.study

    def write(paths: Sequence[Path | None], force: bool, progress: Progress) -> list[str]:
        assert paths[0]
        return write_history(study, history_of(study), paths[0], force=force)

    await home.open(ExportScreen(study, {"The ledger, as .xlsx or .jsonl": "history.xlsx"}, [], write))


TASKS = (
    Task("Run everything", "Every workflow that has inputs, for the latest two cuts, into a dated folder.", _run, "r"),
    Task("Files of the study", "See where its reports, data, outputs and spec are, and correct that.", open_files, "F"),
    Task("History: export the ledger", "Who changed what, and when.", _history, "h"),
)
