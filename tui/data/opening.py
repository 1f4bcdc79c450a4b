"""From the home screen to a review: picking the two sides and comparing them."""

from functools import partial
from pathlib import Path

from studydesk.core.data import survey
from studydesk.core.data.options import Options
from studydesk.core.data.review import DataReview
from studydesk.core.data.workflow import WORKFLOW, Request
from studydesk.core.progress import Progress
from studydesk.core.study.folder import Study
from studydesk.core.study.recent import remember_choice
from studydesk.tui.data.levels import Datasets
from studydesk.tui.data.screen import DataScreen
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.busy import BusyScreen
from studydesk.tui.screens.opening import Asking, pick_newer_and_older, show_review, with_recent

PURPOSE = "data comparison"

_ASKING = Asking(
    "Looking for data",
    "Choose the NEWER data, or QC's",
    "The folder of the latest cut is on top.",
    "Choose the OLDER data, or production's",
)


async def pick_data(home: DeskScreen) -> None:
    study = home.desk.study

    def likely() -> dict[Path, str]:
        return with_recent(survey.likely_folders(study), study, PURPOSE)

    await pick_newer_and_older(home, _ASKING, likely, partial(open_data, home))


async def open_data(home: DeskScreen, old: Path, new: Path, options: Options | None = None) -> None:
    study = home.desk.study
    request = Request(old, new, options or Options(qc=survey.is_qc(study, new) and not survey.is_qc(study, old)))

    async def show(review: DataReview) -> None:
        remember_choice(study, PURPOSE, [old, new])
        await show_review(home, DataScreen(review, Datasets(review), partial(open_data, home)))

    await home.open(BusyScreen("Comparing", partial(prepared_review, request, study), show))


def prepared_review(request: Request, study: Study, progress: Progress) -> DataReview:
    review = WORKFLOW.open_for_editing(request, study, progress)
    review.prepare(progress)
    return review
