"""An issue's rows on the reports' Details sheets: which are new, kept and gone, and what was said of each."""

from collections.abc import Awaitable, Callable, Iterable, Sequence
from functools import partial

from rich.text import Text
from textual.containers import VerticalScroll
from textual.widget import Widget
from textual.widgets import Static

from studydesk.core.issues.assessment import Assessed
from studydesk.core.issues.findings.comments import finding_label
from studydesk.core.issues.findings.listing import Listed
from studydesk.core.issues.findings.model import GONE, KEPT, NEW, UNKNOWN
from studydesk.core.issues.model import Report
from studydesk.core.issues.reading.details import Finding
from studydesk.core.issues.review import IssuesReview
from studydesk.core.review.causes import Cause
from studydesk.core.text import counted, one_line
from studydesk.tui.commands import Action, Command, Unavailable
from studydesk.tui.issues import drilling, pages
from studydesk.tui.issues.sources import Sources
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.editor import EditorScreen, Subject
from studydesk.tui.screens.main import MainScreen
from studydesk.tui.screens.versions import clash_menu, history_menu
from studydesk.tui.widgets.cells import cell, lines, row
from studydesk.tui.widgets.rows import RowList

_NARROW = (("Dataset", "dataset"), ("Subject", "subject"), ("Record", "record"), ("Count", "occurrences"))
_SIGNS = {
    NEW: ("+ new", "bold yellow"),
    UNKNOWN: ("? unknown", "yellow"),
    KEPT: ("= kept", ""),
    GONE: ("- gone", "cyan"),
}
_CAUSE = "In the data"
_FIRST_COLUMN = "Comment"


class FindingsScreen(MainScreen):
    LEGEND = (
        ("+ = -", "New, kept, gone"),
        ("?", "Unknown: Details is cut short, or only a record number tells it from others"),
        ("#", "Has a comment"),
        ("!", "Its comments clash"),
    )

    def __init__(
        self,
        review: IssuesReview,
        issue: Assessed,
        rows: Sequence[Listed],
        sources: Callable[[Report], Sources],
        save: Callable[[], bool],
    ) -> None:
        super().__init__()
        self._review, self._issue, self._rows, self._sources, self._save_all = review, issue, rows, sources, save
        self._notebook, findings = review.notebook, [each.finding for each in rows]
        widths = ((header, name, max(len(getattr(finding, name)) for finding in findings)) for header, name in _NARROW)
        self._columns = [(header, name, min(20, max(width, len(header)))) for header, name, width in widths if width]
        self._state_width = max(len(_SIGNS[each.state][0]) if each.state else 0 for each in rows)
        self._variables_width = max(9, *(len(finding.variables) for finding in findings))
        self._list = RowList(self._line, self._show_finding)
        self._heading, self._whole = Static(classes="line"), Static()
        self._cause_width = 0
        self._tally = Static(classes="text")
        self._pane = VerticalScroll(self._whole, id="preview", can_focus=False)

    def body(self) -> Iterable[Widget]:
        issue, review = self._issue.outcome.issue, self._review
        report = review.new if self._issue.is_current else review.old or review.new
        summary = Text(f"{counted(sum(each.report is report for each in self._rows), 'row')} in ")
        summary.append(one_line(report.path.name))
        if self._issue.is_current and review.complete().now.unlisted(issue):
            summary.append(f"  ! it lists only these of the {issue.found:,} found", "yellow")
        yield Static(Text.assemble((issue.label, "bold"), "  ", one_line(issue.message)), classes="text")
        yield Static(summary, classes="text")
        if changes := self._issue.changes:
            basis = "subject and keys" if changes.by_keys else "values"
            yield Static(Text(f"By {basis}: {changes}"), classes="text")
        yield self._tally
        yield self._heading
        yield self._list
        yield self._pane

    def own_commands(self) -> Iterable[Command]:
        def on_finding(drill: Callable[[DeskScreen, Sources, Finding], Awaitable[None]]) -> Action:
            return lambda: drill(self, self._own_sources(), self._current.finding)

        def choose(obtain: Callable[..., Awaitable[None]]) -> Action:
            told = partial(self.say, "Chosen, and remembered for this report.")
            return lambda: obtain(self._own_sources(), self, told, ask=True)

        yield Command(("enter",), "record", "Show the finding's record", on_finding(drilling.open_records), True)
        yield Command(("e",), "edit", "Edit the comments of this finding", self._edit, in_footer=True)
        about = "Show the codelist that it cites, with the nearest valid term"
        yield Command(("c",), "codelist", about, on_finding(drilling.open_codelist), in_footer=True)
        about = "Show the subject's records in the dataset, and their DM row"
        yield Command(("o",), "other records", about, on_finding(drilling.open_subject), in_footer=True)
        yield Command(("escape",), "back", "Go back to the issues", self.close, in_footer=True)
        yield Command(("D",), "data", "Choose the folder of the datasets", choose(Sources.with_data), True)
        yield Command(("T",), "terminology", "Choose the terminology file", choose(Sources.with_terminology))
        yield Command(("a",), "accept", "Settle a clash between this finding's comments", self._settle)
        yield Command(("n",), "next", "Go to the next new, unknown or commented finding", partial(self._seek, 1))
        yield Command(("N",), "previous", "Go to the previous such finding", partial(self._seek, -1))
        yield Command(("h",), "history", "Show the comments' history, and restore a text", self._history)
        yield Command(("u",), "undo", "Undo the last change", partial(self._step, "undo"))
        yield Command(("U",), "redo", "Redo what was undone", partial(self._step, "redo"))
        yield Command(("]",), "scroll down", "Scroll the pane down", self._pane.scroll_page_down)
        yield Command(("[",), "scroll up", "Scroll the pane up", self._pane.scroll_page_up)
        yield from self._list.commands()

    def on_mount(self) -> None:
        self._list.show(len(self._rows))
        self.show_causes()

    def show_causes(self) -> None:
        """They may arrive after the screen has opened."""
        told = self._review.cause_lines(self._issue.outcome)
        if self._review.tracing.is_due:
            told = ["Tracing them to the data.."]
        self._tally.update(Text("\n".join(told), "cyan"))
        self._tally.display = bool(told)
        kinds = {cause.label for cause in map(self._cause, self._rows) if cause}
        self._cause_width = max(len(_CAUSE), *map(len, kinds)) if kinds else 0
        self.on_resize()
        self._list.refresh()
        self._show_finding()

    def on_resize(self) -> None:
        headers = [header for header, _, _ in self._columns]
        self._heading.update(
            Text("  " + self._row(Text(), " ", _CAUSE, [*headers, "Variables", "Values"]).plain, "bold")
        )

    def close(self) -> None:
        self._review.carry_finding_comments()
        super().close()

    @property
    def _current(self) -> Listed:
        return self._rows[self._list.cursor]

    def _own_sources(self) -> Sources:
        if not self._current.report:
            raise Unavailable("This finding is from before the older report. Only its comments are kept.")
        return self._sources(self._current.report)

    def _cause(self, listed: Listed) -> Cause | None:
        return self._review.tracing.causes.by_finding.get((listed.state, listed.finding)) if listed.report else None

    def _row(self, state: Text, mark: str, cause: str, values: Sequence[str]) -> Text:
        widths = [width for _, _, width in self._columns]
        lead = Text(mark, "yellow")
        if self._state_width:
            lead = row(lead, cell(state.plain, self._state_width, str(state.style)))
        if self._cause_width:
            lead = row(lead, cell(cause, self._cause_width, "cyan"))
        rest = self.app.size.width - 7 - lead.cell_len - sum(widths) - len(widths)
        variables = min(self._variables_width, rest // 2)
        return row(lead, *map(cell, values, [*widths, variables, rest - variables - 1]))

    def _line(self, index: int, width: int) -> Text:
        key, finding, state, _ = self._rows[index]
        mark = "!" if self._notebook.has_clash(key) else "#" if self._notebook.has_text(key) else " "
        values = [*(getattr(finding, name) for _, name, _ in self._columns), finding.variables, finding.values]
        cause = self._cause(self._rows[index])
        return self._row(Text(*_SIGNS[state]) if state else Text(), mark, cause.label if cause else "", values)

    def _show_finding(self) -> None:
        key, finding, _, report = self._current
        names, values = finding.variables.split(", "), finding.values.split(", ")
        # Values can hold the separator themselves, and then cannot be told apart.
        pairs = zip(names, values, strict=True) if len(names) == len(values) else [(finding.variables, finding.values)]
        parts = [Text("   ").join(Text.assemble((name, "bold cyan"), " ", value) for name, value in pairs)]
        if cause := self._cause(self._current):
            parts.append(Text.assemble(("In the data  ", "bold cyan"), cause.text))
        if report is not self._review.new:
            parts.append(Text(f"As {one_line(report.path.name) if report else 'an earlier report'} had it", "cyan"))
        for column, text in self._notebook.texts(key).items():
            parts.append(Text.assemble((self._notebook.finding_columns[column], "bold cyan"), " ", text))
        rule = Text.assemble(("Rule ", "bold cyan"), pages.rule_description(self._review, self._issue))
        self._whole.update(lines(*parts, rule))

    def _save(self) -> bool:
        saved = self._save_all()
        self._list.refresh()
        self._show_finding()
        if not saved:
            self.say("NOT SAVED. Your text is kept here, and saving is tried again.", problem=True)
        return saved

    def _apply(self, change: Callable[[], object], done: str) -> None:
        change()
        self.say(done)
        self._save()

    async def _edit(self) -> None:
        notebook, (key, finding, _, _) = self._notebook, self._current
        notebook.note_finding(key, finding)
        first = next(iter(notebook.texts(key) or notebook.finding_columns), "") or notebook.finding_column(
            _FIRST_COLUMN
        )
        lead = f"{finding.variables}: {finding.values}"
        subject = Subject([key], finding_label(finding), lead, dict(notebook.finding_columns), first)
        await self.open(EditorScreen(notebook, subject, self._save, self._settle))

    async def _settle(self) -> None:
        notebook, (key, finding, _, _) = self._notebook, self._current
        if not notebook.has_clash(key):
            raise Unavailable("This finding's comments do not clash. An issue is accepted in the list of issues.")
        await self.open(clash_menu(notebook, key, finding_label(finding), notebook.finding_columns, self._apply))

    async def _history(self) -> None:
        notebook, (key, finding, _, _) = self._notebook, self._current
        await self.open(history_menu(notebook, key, finding_label(finding), notebook.finding_columns, self._apply))

    def _step(self, direction: str) -> None:
        step = self._notebook.undo() if direction == "undo" else self._notebook.redo()
        if not step:
            raise Unavailable(f"There is nothing to {direction}. Press h for a comment's earlier texts.")
        self._apply(lambda: None, f"{'Undid' if direction == 'undo' else 'Redid'} {step}.")

    def _stands_out(self, listed: Listed) -> bool:
        return listed.state in (NEW, UNKNOWN) or self._notebook.has_text(listed.key)

    def _seek(self, direction: int) -> None:
        size = len(self._rows)
        places = ((self._list.cursor + direction * step) % size for step in range(1, size + 1))
        found = next((at for at in places if self._stands_out(self._rows[at])), None)
        if found is None:
            raise Unavailable("None of these findings is new, or has a comment.")
        self._list.move_to(found)
