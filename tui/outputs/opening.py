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
from studydesk.core.study.recent import remember_choice
from studydesk.tui.commands import Unavailable
from studydesk.tui.desk.data_links import DataLinks
from studydesk.tui.outputs.door import PURPOSE
from studydesk.tui.outputs.screen import OutputsScreen
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.busy import BusyScreen
from studydesk.tui.screens.opening import Asking, pick_newer_and_older, show_review, with_recent

_ASKING = Asking(
    "Looking for outputs",
    "Choose the NEWER outputs",
    "The folder of the latest run is on top.",
    "Choose the OLDER outputs",
)


async def pick_folders(home: DeskScreen) -> None:
    study = home.desk.study

    def likely() -> dict[Path, str]:
        return with_recent(likely_folders(study), study, PURPOSE)

    def check(new: Path) -> None:
        if not new.is_dir():
            raise Unavailable(f"{study.relative(new)} is a file. Choose the folder that holds the outputs.")

    await pick_newer_and_older(home, _ASKING, likely, lambda old, new: open_folders(home, old, new, Options()), check)


async def open_folders(home: DeskScreen, old: Path, new: Path, options: Options) -> None:
    study = home.desk.study

    def compare(progress: Progress) -> OutputsReview:
        return WORKFLOW.open_for_editing(Request(old, new, options), study, progress)

    async def show(review: OutputsReview) -> None:
        remember_choice(study, PURPOSE, [old, new])
        await show_review(home, OutputsScreen(review, partial(open_folders, home), DataLinks(home, review.comparison)))

    check_folders(old, new)
    await home.open(BusyScreen("Comparing", compare, show))
