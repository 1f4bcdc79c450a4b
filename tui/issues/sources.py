"""The data and the terminology behind a report. They are found, or asked for, when they are first needed."""

from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.datasets.folder import DataFolder
from studydesk.core.formats.terminology import SUFFIXES, Terminology, read_terminology
from studydesk.core.issues.enhance.survey import Candidates, likely_data, likely_terminology
from studydesk.core.issues.model import Report
from studydesk.core.progress import Progress
from studydesk.core.review.data_cuts import open_datasets
from studydesk.core.study.folder import Study
from studydesk.core.study.recent import recent_choices, remember_choice
from studydesk.tui.commands import Action, finished
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.busy import BusyScreen
from studydesk.tui.screens.picker import PickerScreen


class Sources:
    def __init__(self, study: Study, report: Report) -> None:
        self.study, self.report = study, report
        self.folder: DataFolder | None = None
        self.terminology: Terminology | None = None

    async def with_data(self, screen: DeskScreen, then: Action, *, ask: bool = False) -> None:
        def load(path: Path) -> None:
            self.folder = open_datasets(path, self.study)

        if self.folder and not ask:
            await finished(then())
        else:
            heading = ("Choose the data", f"The folder of the datasets that {self.report.path.name} validated")
            survey = partial(likely_data, self.study, self.report)
            await self._obtain(screen, "data", heading, (), survey, load, then, ask)

    async def with_terminology(
        self, screen: DeskScreen, then: Action, *, ask: bool = False, optional: bool = False
    ) -> None:
        """If it is `optional`, a study that has none goes on without."""

        def load(path: Path) -> None:
            self.terminology = read_terminology(path, self.study.encoding)

        def survey(_: Progress) -> Candidates:
            return likely_terminology(self.study, self.report)

        if self.terminology and not ask:
            await finished(then())
        else:
            version = self.report.conditions.terminology or "not stated"
            heading = (
                "Choose the terminology",
                f"NCI's .txt, .xls, .xlsx or ODM .xml. The report's version: {version}",
            )
            await self._obtain(screen, "terminology", heading, SUFFIXES, survey, load, then, ask, optional)

    async def _obtain(
        self,
        screen: DeskScreen,
        what: str,
        heading: tuple[str, str],
        suffixes: Collection[str],
        survey: Callable[[Progress], Candidates],
        load: Callable[[Path], None],
        then: Action,
        ask: bool,
        optional: bool = False,
    ) -> None:
        purpose = f"{what}-{self.report.run}"

        def look(progress: Progress) -> Candidates | None:
            """None once something has been loaded."""
            chosen = [] if ask else recent_choices(self.study, purpose)[:1]
            candidates = None if chosen else survey(progress)
            if path := chosen[0][0] if chosen else candidates.certain if candidates and not ask else None:
                try:
                    load(path)
                    return None
                except StudydeskError:
                    pass  # picking it gives the reason
            return candidates or survey(progress)

        async def offer(candidates: Candidates | None) -> None:
            if candidates is None or (optional and not candidates.labels):
                await finished(then())
            else:
                await screen.open(PickerScreen(self.study, heading, candidates.labels, suffixes, picked))

        async def picked(path: Path) -> None:
            await screen.open(BusyScreen("Reading", lambda _: load(path), lambda _: loaded(path)))

        async def loaded(path: Path) -> None:
            remember_choice(self.study, purpose, [path])
            screen.desk.top.close()
            await finished(then())

        await screen.open(BusyScreen(f"Looking for the {what}", look, offer))
