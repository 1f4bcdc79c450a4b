"""From the home screen to a review: picking the reports and reading them."""

from functools import partial
from pathlib import Path

from studydesk.core.desk.findings.issues import WORKFLOW
from studydesk.core.files import same_file
from studydesk.core.issues.reading.report import SUFFIXES, read_report
from studydesk.core.issues.review import IssuesReview
from studydesk.core.issues.survey import likely_reports
from studydesk.core.issues.workflow import Request
from studydesk.core.progress import Progress
from studydesk.core.study.recent import recent_choices, remember_choice
from studydesk.tui.commands import Unavailable
from studydesk.tui.issues.door import PURPOSE
from studydesk.tui.issues.screen import IssuesScreen
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.busy import BusyScreen
from studydesk.tui.screens.picker import PickerScreen


async def pick_reports(home: DeskScreen, count: int) -> None:
    study = home.desk.study

    async def ask(chosen: list[Path], found: dict[Path, str]) -> None:
        recent = {path: "used lately" for paths in recent_choices(study, PURPOSE) for path in paths}
        likely = {**found, **{path: label for path, label in recent.items() if path not in found}}
        likely = {path: label for path, label in likely.items() if not any(same_file(path, c) for c in chosen)}
        if chosen:
            heading = ("Choose the other report", f"To compare with {study.relative(chosen[0])}")
        elif count == 2:
            heading = ("Choose the first of two reports", "Either one: their Generated stamps say which is older.")
        else:
            heading = ("Choose a report", "The latest run is on top.")
        await home.open(PickerScreen(study, heading, likely, SUFFIXES, partial(picked, chosen, found)))

    async def picked(chosen: list[Path], found: dict[Path, str], path: Path) -> None:
        if any(same_file(path, other) for other in chosen):
            raise Unavailable("That is the first report again. Choose another, or press Esc to go back.")
        if len(chosen) + 1 == count:
            await open_reports(home, [*chosen, path])
        else:  # a wrong file is refused where it was picked
            await home.open(BusyScreen("Reading", lambda _: read_report(path), lambda _: ask([path], found)))

    await home.open(BusyScreen("Looking for reports", partial(likely_reports, study), partial(ask, [])))


async def open_reports(home: DeskScreen, paths: list[Path], as_given: bool = False) -> None:
    study = home.desk.study

    def read(progress: Progress) -> IssuesReview:
        return WORKFLOW.open_for_editing(Request(paths, as_given, is_hurried=True), study, progress)

    async def show(review: IssuesReview) -> None:
        remember_choice(study, PURPOSE, [report.path for report in (review.old, review.new) if report])
        while home.desk.top is not home:
            home.desk.top.close()
        screen = IssuesScreen(review, partial(open_reports, home))
        await home.open(screen)
        screen.greet()

    await home.open(BusyScreen("Opening", read, show))
