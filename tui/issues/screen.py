"""Reviewing a comparison: the issues workflow's commands on the shared review screen."""

from collections.abc import Awaitable, Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from studydesk.core.issues import order
from studydesk.core.issues.assessment import Assessed
from studydesk.core.issues.findings.listing import listed_findings
from studydesk.core.issues.model import Report
from studydesk.core.issues.review import IssuesReview
from studydesk.core.text import counted
from studydesk.tui.commands import Action, Command, Unavailable
from studydesk.tui.issues import choosers, pages
from studydesk.tui.issues.background import FindingsReader
from studydesk.tui.issues.explaining import Explaining
from studydesk.tui.issues.exporting import export_dialog, update_guide
from studydesk.tui.issues.findings import FindingsScreen
from studydesk.tui.issues.presenter import IssuePresenter
from studydesk.tui.issues.sources import Sources
from studydesk.tui.screens.commenting import CommentingScreen
from studydesk.tui.screens.editor import Subject
from studydesk.tui.screens.menu import Choice, MenuScreen
from studydesk.tui.screens.prompt import PromptScreen
from studydesk.tui.screens.tracing import BackgroundTracing


class IssuesScreen(CommentingScreen[Assessed]):
    LEGEND = (
        ("!", "Needs attention: the Current pane says why"),
        ("*", "Marked"),
        ("+ ^ v = -", "New, more, fewer, same, resolved"),
        ("?", "Gone from the report, but perhaps only because it was not checked"),
    )

    def __init__(self, review: IssuesReview, reopen: Callable[[list[Path], bool], Awaitable[None]]) -> None:
        self.review, self._reopen = review, reopen
        self._view = IssuePresenter(review)
        self._reader, self._explaining = FindingsReader(self, review, self.save), Explaining(self, review)
        self._tracing = BackgroundTracing(self, review.tracing, self._show_causes)
        self._found: dict[Path, Sources] = {}
        super().__init__(
            review, self._view, self._view.issues, "There are no issues. Press w to see what was not checked."
        )

    def own_commands(self) -> Iterable[Command]:
        def with_findings(action: Action) -> Action:
            return partial(self._reader.then, action)

        yield Command(("e",), "edit", "Edit the comments of this issue, or of the marked ones", self.edit, True)
        yield Command(
            ("a",), "accept", "Accept as reviewed, or take that back; settle a clash", with_findings(self._accept), True
        )
        yield Command(
            ("enter",), "findings", "List the issue's findings and their records", with_findings(self._details), True
        )
        yield Command(
            ("x",), "export", "Export the workbook and the reviewer's guide table", with_findings(self._export), True
        )
        about = "Use what was written for the same rule in other datasets, agencies and studies"
        yield Command(("o",), "others", about, with_findings(self._explaining.offer))
        about = "Put the facts from the data in the editor"
        yield Command(("V",), "evidence", about, with_findings(self._draft))
        about = "Bring a quoted old count up to date, showing the edit first"
        yield Command(("#",), "count", about, self._explaining.update_count)
        about = "Fill blank explanations from a guide, an annotated report or another study"
        yield Command(("L",), "load", about, with_findings(self._explaining.fill))
        about = "Update your own reviewer's guide as tracked changes, or write a table with issue rates"
        yield Command(("W",), "guide", about, with_findings(partial(update_guide, self, self.review)))
        yield Command(("p",), "apply", "Apply this issue's comments to the marked issues", self._spread)
        yield Command(("i",), "info", "Show the rule's description and the count in every report", self._info)
        yield Command(("+",), "add column", "Add a comment column", self._ask_column)
        yield Command(("E",), "explanations", "Choose the column that holds the explanations", self._ask_explaining)
        yield Command(("X",), "split", "Split a reworded match into a resolved issue and a new one", self._split)
        yield Command(("r",), "reload", "Read the files again, with any edits made in Excel", self._reload)
        yield Command(("S",), "swap", "Swap the older and the newer report", partial(self._reload, swap=True))
        yield from self.comment_commands()
        yield from self.list_commands()

    def on_mount(self) -> None:
        self._reader.start()
        self._trace()

    def on_unmount(self) -> None:
        self._reader.stop()
        self._tracing.stop()

    def returned(self) -> None:
        super().returned()
        self._reader.take()
        self._tracing.returned()

    def keep_edits(self) -> bool:
        if self.review.findings:
            self.review.note_coverage()
        return super().keep_edits()

    def greeting(self) -> tuple[str, bool]:
        return f"{order.EXPLANATIONS.get(self.review.ordered_by, '')} {super().greeting()[0]}".strip(), False

    def facts(self) -> Iterable[tuple[str, str]]:
        return pages.report_facts(self.review)

    def reassess(self) -> Sequence[Assessed]:
        self._view.reassess()
        self._trace()
        return self._view.issues

    def _trace(self) -> None:
        if self.review.findings:
            self._tracing.start()

    def _show_causes(self) -> None:
        """Under a dialog the list is left alone: it is drawn again on the way back."""
        if isinstance(self.desk.top, FindingsScreen):
            self.desk.top.show_causes()
        elif self.desk.top is self:
            self.update_items(self.reassess())

    def label(self, item: Assessed) -> str:
        return item.outcome.issue.label

    def columns(self) -> Mapping[str, str]:
        return self.review.columns

    def subject(self, items: Sequence[Assessed]) -> Subject:
        first = self.review.explaining or next(iter(self.review.columns), None) or self.review.comment_columns.add()
        messages = {item.outcome.issue.message for item in items}
        subject = super().subject(items)
        title = f"{subject.title}, found {items[0].outcome.issue.found}" if len(items) == 1 else subject.title
        return replace(
            subject, title=title, lead=messages.pop() if len(messages) == 1 else "Various messages", first=first
        )

    async def _accept(self) -> None:
        issues = [issue for issue in self.selection if issue.reasons]
        if await self.settle():
            return
        if not issues:
            raise Unavailable("There is nothing to accept: this does not need attention.")
        accepting = any(issue.attention for issue in issues)
        done = f"{'Accepted' if accepting else 'Reopened'} {counted(len(issues), 'issue')}."
        self.apply(partial(self.review.accept, issues, accepting), done)

    async def _spread(self) -> None:
        await self.open(choosers.spread_menu(self.review, self.current, self.marked, self.apply))

    async def _info(self) -> None:
        await self.open(pages.issue_page(self.review, self.current))

    async def _ask_column(self) -> None:
        def add(name: str) -> None:
            self.apply(
                partial(self.review.comment_columns.add, name), "Added. In the editor, Tab moves between columns."
            )

        await self.open(PromptScreen("Name of the new comment column", add))

    async def _ask_explaining(self) -> None:
        if not self.review.columns:
            raise Unavailable("There are no comment columns yet. Press e or + to start one.")
        choices = [
            Choice(
                name,
                partial(self.apply, partial(self.review.comment_columns.choose_explanation, key), f"{name} explains."),
            )
            for key, name in self.review.columns.items()
        ]
        await self.open(MenuScreen("Which column holds the explanations?", choices))

    def _split(self) -> None:
        issue = self.current
        if not issue.outcome.reworded:
            raise Unavailable("Only a reworded match can be split.")
        self.apply(partial(self.review.reject_match, issue), "Split: the comments stay with the resolved issue.")
        if self.review.notebook.has_text(issue.key):
            self.say("Split. What was written since the match stays with the new issue: check it.", problem=True)

    async def _reload(self, swap: bool = False) -> None:
        paths = [report.path for report in (self.review.old, self.review.new) if report]
        if swap and len(paths) == 1:
            raise Unavailable("Only one report is open.")
        self.require_saved()
        await self._reopen(paths[::-1] if swap else paths, swap or self.review.ordered_by == order.AS_GIVEN)

    async def _details(self) -> None:
        review, issue = self.review, self.current
        rows = listed_findings(review.complete(), issue.outcome, review.carried, review.notebook)
        if not rows:
            report = review.new if issue.is_current else review.old or review.new
            raise Unavailable(f"{report.path.name} has no Details rows for this issue. Press i for its rule.")
        await self.open(FindingsScreen(review, issue, rows, self._sources, self.save))

    async def _export(self) -> None:
        self.save()  # so that the export has what colleagues have just written
        await self.open(export_dialog(self.review, self._view.issues, self._sources(self.review.new)))

    async def _draft(self) -> None:
        await self._explaining.draft(self._sources(self.review.new), self.subject)

    def _sources(self, report: Report) -> Sources:
        return self._found.setdefault(report.path, Sources(self.desk.study, report))
