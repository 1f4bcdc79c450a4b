"""From the home screen to a review: picking the two folders and comparing them."""

from functools import partial
from pathlib import Path

from studydesk.core.desk.tracing.workflow import WORKFLOW
from studydesk.core.outputs.model import Options
from studydesk.core.outputs.reading.folders import check_folders
from studydesk.core.outputs.review import OutputsReview
from studydesk.core.outputs.survey import likely_folders
from studydesk.core.outputs.workflow import Request
from studydesk.core.progress import Progress
from studydesk.core.study.recent import recent_choices, remember_choice
from studydesk.tui.commands import Unavailable
from studydesk.tui.desk.data_links import DataLinks
from studydesk.tui.outputs.door import PURPOSE
from studydesk.tui.outputs.screen import OutputsScreen
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.busy import BusyScreen
from studydesk.tui.screens.picker import PickerScreen


async def pick_folders(home: DeskScreen) -> None:
    study = home.desk.study

    async def ask_newer(found: dict[Path, str]) -> None:
        recent = [path for paths in recent_choices(study, PURPOSE) for path in paths if path not in found]
        likely = found | dict.fromkeys(recent, "used lately")
        heading = ("Choose the NEWER outputs", "The folder of the latest run is on top.")
        await home.open(PickerScreen(study, heading, likely, (), partial(ask_older, likely)))

    async def ask_older(likely: dict[Path, str], new: Path) -> None:
        if not new.is_dir():
            raise Unavailable(f"{study.relative(new)} is a file. Choose the folder that holds the outputs.")
        heading = ("Choose the OLDER outputs", f"To compare with {study.relative(new)}")
        others = {path: label for path, label in likely.items() if path != new}
        await home.open(PickerScreen(study, heading, others, (), lambda old: open_folders(home, old, new, Options())))

    await home.open(BusyScreen("Looking for outputs", lambda _: likely_folders(study), ask_newer))


async def open_folders(home: DeskScreen, old: Path, new: Path, options: Options) -> None:
    study = home.desk.study

    def compare(progress: Progress) -> OutputsReview:
        return WORKFLOW.open_for_editing(Request(old, new, options), study, progress)

    async def show(review: OutputsReview) -> None:
        remember_choice(study, PURPOSE, [old, new])
        while home.desk.top is not home:
            home.desk.top.close()
        screen = OutputsScreen(review, partial(open_folders, home), DataLinks(home, review.comparison))
        await home.open(screen)
        screen.greet()

    check_folders(old, new)
    await home.open(BusyScreen("Comparing", compare, show))
