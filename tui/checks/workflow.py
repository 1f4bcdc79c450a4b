"""The checks workflow's tasks on the home screen. The rest of it is imported when one starts."""

from functools import partial
from pathlib import Path

from studydesk.core.study.folder import Study
from studydesk.core.study.recent import recent_choices
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.home import Task, Workflow

PURPOSE = "checks"


def tasks(study: Study) -> list[Task]:
    about = "Run the library of SDTM checks and the study's own, and see what is new since the last data cut."
    again = [
        Task(
            f"Check {study.relative(paths[0])} again",
            "Run the checks, and go on with the review.",
            partial(_resume, paths[0]),
        )
        for paths in recent_choices(study, PURPOSE)[:1]
    ]
    return [Task("Data checks", about, _open, "d"), *again]


async def _open(home: DeskScreen) -> None:
    from studydesk.tui.checks.opening import open_checks

    await open_checks(home)


async def _resume(folder: Path, home: DeskScreen) -> None:
    from studydesk.tui.checks.opening import open_checks

    await open_checks(home, folder)


async def _enter(home: DeskScreen, inputs: tuple[Path, ...]) -> None:
    await (_resume(inputs[0], home) if inputs else _open(home))


WORKFLOW = Workflow("checks", tasks, _enter)
