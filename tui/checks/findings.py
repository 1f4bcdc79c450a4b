"""Reviewing findings: the checks workflow's commands on the shared review screen."""

from collections.abc import Awaitable, Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from rich.text import Text

from studydesk.core.checks.export.navigation import summary
from studydesk.core.checks.export.write import proposed_name
from studydesk.core.checks.model import Outcome, Run
from studydesk.core.checks.review import ChecksReview
from studydesk.core.checks.workflow import WORKFLOW, Destination
from studydesk.core.formats.datasets.folder import DataFolder
from studydesk.core.progress import Progress
from studydesk.core.review.data_cuts import open_datasets
from studydesk.core.text import counted, one_line
from studydesk.tui.checks import baselines
from studydesk.tui.checks.presenter import FindingPresenter, Item
from studydesk.tui.checks.setup import Setup
from studydesk.tui.commands import Command, Unavailable
from studydesk.tui.records.record import Focus, show_record
from studydesk.tui.screens.busy import BusyScreen
from studydesk.tui.screens.commenting import CommentingScreen
from studydesk.tui.screens.editor import Subject
from studydesk.tui.screens.export import ExportScreen
from studydesk.tui.screens.tracing import BackgroundTracing


class FindingsScreen(CommentingScreen[Item]):
    LEGEND = (
        ("!", "Needs attention: not accepted as known, or its comments clash"),
        ("*", "Marked; in a pane, an offending value"),
        ("+ = - .", "New, existing, resolved; open, with no earlier run to compare with"),
        ("?", "Found before, and not looked for this time"),
    )

    def __init__(self, review: ChecksReview, setup: Setup, run_again: Callable[[], Awaitable[None]]) -> None:
        self.review, self._setup, self._run_again = review, setup, run_again
        self._view = FindingPresenter(review)
        self._tracing = BackgroundTracing(self, review.tracing, self._show_causes)
        super().__init__(review, self._view, self._view.items, "No findings. Press w to see what was not checked.")

    def own_commands(self) -> Iterable[Command]:
        yield Command(("e",), "edit", "Comment on this finding, or on the marked ones", self.edit, in_footer=True)
        yield Command(("a",), "accept", "Accept as known, or take that back; settle a clash", self._accept, True)
        yield Command(("enter",), "record", "Show the finding's record", self._show_record, in_footer=True)
        yield Command(("x",), "export", "Export the result workbook", self._export, in_footer=True)
        yield Command(("b",), "baseline", "Choose the run or data cut to compare with", self._ask_baseline)
        yield Command(("r",), "run again", "Run again, with any comments made in Excel", self._again)
        yield from self.comment_commands()
        yield from self.list_commands()

    def on_mount(self) -> None:
        self._tracing.start()

    def on_unmount(self) -> None:
        self._tracing.stop()

    def returned(self) -> None:
        super().returned()
        self._tracing.returned()

    def _show_causes(self) -> None:
        """Under a dialog the list is left alone: it is drawn again on the way back."""
        if self.desk.top is self:
            self._view.warnings = self.review.warnings()
            self.update_items(self.reassess())

    def greeting(self) -> tuple[str, bool]:
        if failed := self.review.new.count(Outcome.FAILED):
            return f"{counted(failed, 'check')} FAILED. Press w to see why.", True
        if not self.review.old and len(self._setup.cuts) > 1:
            return "This is the first run. Press b to compare it with an earlier data cut.", False
        return super().greeting()

    def facts(self) -> Iterable[tuple[str, str]]:
        yield "Run", "\n".join([self.review.new.label, *summary(self.review)])
        for result in self.review.new.results:
            if result.outcome in (Outcome.SKIPPED, Outcome.OFF):
                yield f"{result.id} {result.outcome}", result.reason or result.description

    def reassess(self) -> Sequence[Item]:
        self._view.reassess()
        self._tracing.start()
        return self._view.items

    def merged(self) -> None:
        self._view.compared_again()
        super().merged()

    def label(self, item: Item) -> str:
        return one_line(f"{item.finding.check} {item.finding.dataset} {item.finding.usubjid}")

    def subject(self, items: Sequence[Item]) -> Subject:
        for item in items:  # so that the comment can be listed with its finding, long after that has gone
            self.review.notebook.describe(item.finding)
        return replace(super().subject(items), lead=items[0].finding.detail if len(items) == 1 else "")

    async def _accept(self) -> None:
        if await self.settle():
            return
        items = [item for item in self.selection if item.compared.is_current]
        if not items:
            raise Unavailable("There is nothing to accept: this run did not find it.")
        known = not all(item.known for item in items)
        done = f"{'Accepted as known' if known else 'Reopened'}: {counted(len(items), 'finding')}."
        self.apply(partial(self.review.accept, [item.finding for item in items], known), done)

    async def _show_record(self) -> None:
        compared, review = self.current.compared, self.review
        finding = compared.finding
        if not finding.record:
            raise Unavailable("This finding is not about one record.")
        notes = [Text(f"{finding.check}: {one_line(finding.detail)}")]
        if not compared.is_current:
            notes.append(Text("From the earlier data", "yellow"))

        def locate(_: Progress) -> Focus | None:
            folder = (
                review.data.folder
                if compared.is_current and review.data
                else self._earlier_data(finding.key, finding.dataset)
            )
            if not folder or not finding.record:
                return None
            domain = folder.domain(finding.domain)
            row = domain.row_of(folder.dataset(finding.dataset), finding.record)
            return Focus(folder, domain, row, finding.offending, notes)

        async def show(focus: Focus | None) -> None:
            if not focus:
                raise Unavailable(
                    "The data that this was found in has been replaced. The Previous pane has its values."
                )
            await show_record(self, focus)

        await self.open(BusyScreen("Reading the record", locate, show))

    def _earlier_data(self, key: str, dataset: str) -> DataFolder | None:
        """A record's number means nothing in a file that has changed since."""
        old, study = self.review.old, self._setup.study
        if not old or dataset not in old.sources or all(finding.key != key for finding in old.findings):
            return None
        source, path = old.sources[dataset], study.resolve(old.folder)
        status = (path / source.file).stat() if (path / source.file).is_file() else None
        same = status and (status.st_size, status.st_mtime) == (source.size, source.modified)
        return open_datasets(path, study) if same else None

    async def _again(self) -> None:
        self.require_saved()
        self.close()
        await self._run_again()

    async def _ask_baseline(self) -> None:
        await self.open(baselines.menu(self.review, self._setup, self._compare, self._ask_workbook))

    async def _ask_workbook(self) -> None:
        await self.open(baselines.workbook_picker(self.review, self._setup, self._compare))

    async def _compare(self, find: Callable[[Progress], Run | None]) -> None:
        def work(progress: Progress) -> None:
            self.review.compare_with(find(progress))
            self._view.compared_again()

        def show(_: None) -> None:
            while self.desk.top is not self:
                self.desk.top.close()
            self.say(summary(self.review)[1])
            self.save()
            self._arrange(stay=False)

        await self.open(BusyScreen("Comparing", work, show))

    async def _export(self) -> None:
        def write(paths: Sequence[Path | None], force: bool, progress: Progress) -> list[str]:
            assert paths[0]
            exported = WORKFLOW.export(self.review, Destination(paths[0], force=force), progress)
            self._view.compared_again()
            return list(exported.warnings)

        self.save()  # so that the export has what colleagues have just written
        failed = self.review.new.count(Outcome.FAILED)
        notes = (
            [Text(f"! {counted(failed, 'check')} failed, and the workbook will say so.", "yellow")] if failed else []
        )
        outputs = {"Result workbook": str(self._setup.output_folder / proposed_name(self.review))}
        await self.open(ExportScreen(self.desk.study, outputs, notes, write))
