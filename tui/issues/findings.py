"""An issue's rows on the report's Details sheet."""

from collections.abc import Awaitable, Callable, Iterable, Sequence

from rich.text import Text
from textual.containers import VerticalScroll
from textual.widget import Widget
from textual.widgets import Static

from studydesk.core.issues.model import Issue
from studydesk.core.issues.reading.details import Finding, occurrences
from studydesk.core.text import counted, one_line
from studydesk.tui.commands import Action, Command
from studydesk.tui.issues import drilling
from studydesk.tui.issues.sources import Sources
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.main import MainScreen
from studydesk.tui.widgets.cells import cell, lines, row
from studydesk.tui.widgets.rows import RowList

_NARROW = (("Dataset", "dataset"), ("Subject", "subject"), ("Record", "record"), ("Count", "occurrences"))


class FindingsScreen(MainScreen):
    def __init__(self, issue: Issue, findings: Sequence[Finding], description: str, sources: Sources) -> None:
        super().__init__()
        self._issue, self._findings, self._description, self._sources = issue, findings, description, sources
        widths = ((header, name, max(len(getattr(finding, name)) for finding in findings)) for header, name in _NARROW)
        self._columns = [(header, name, min(20, max(width, len(header)))) for header, name, width in widths if width]
        self._variables_width = max(9, *(len(finding.variables) for finding in findings))
        self._list = RowList(self._line, self._show_finding)
        self._heading, self._whole = Static(classes="line"), Static()
        self._pane = VerticalScroll(self._whole, id="preview", can_focus=False)

    def body(self) -> Iterable[Widget]:
        issue = self._issue
        summary = Text(f"{counted(len(self._findings), 'row')} in {one_line(self._sources.report.path.name)}")
        if occurrences(self._findings) < issue.found:
            summary.append(f"  ! it lists only these of the {issue.found:,} found", "yellow")
        yield Static(Text.assemble((issue.label, "bold"), "  ", one_line(issue.message)), classes="text")
        yield Static(summary, classes="text")
        yield self._heading
        yield self._list
        yield self._pane

    def own_commands(self) -> Iterable[Command]:
        def on_finding(drill: Callable[[DeskScreen, Sources, Finding], Awaitable[None]]) -> Action:
            return lambda: drill(self, self._sources, self._findings[self._list.cursor])

        def choose(obtain: Callable[..., Awaitable[None]]) -> Action:
            return lambda: obtain(self, lambda: self.say("Chosen, and remembered for this report."), ask=True)

        yield Command(("enter",), "record", "Show the finding's record", on_finding(drilling.open_records), True)
        about = "Show the codelist that it cites, with the nearest valid term"
        yield Command(("c",), "codelist", about, on_finding(drilling.open_codelist), in_footer=True)
        about = "Show the subject's records in the dataset, and their DM row"
        yield Command(("o",), "other records", about, on_finding(drilling.open_subject), in_footer=True)
        yield Command(("escape",), "back", "Go back to the issues", self.close, in_footer=True)
        yield Command(("D",), "data", "Choose the folder of the datasets", choose(self._sources.with_data), True)
        yield Command(("T",), "terminology", "Choose the terminology file", choose(self._sources.with_terminology))
        yield Command(("]",), "scroll down", "Scroll the pane down", self._pane.scroll_page_down)
        yield Command(("[",), "scroll up", "Scroll the pane up", self._pane.scroll_page_up)
        yield from self._list.commands()

    def on_mount(self) -> None:
        self._list.show(len(self._findings))

    def on_resize(self) -> None:
        headers = [header for header, _, _ in self._columns]
        self._heading.update(Text("  " + self._row([*headers, "Variables", "Values"]).plain, "bold"))

    def _row(self, values: Sequence[str]) -> Text:
        widths = [width for _, _, width in self._columns]
        rest = self.app.size.width - 6 - sum(widths) - len(widths)
        variables = min(self._variables_width, rest // 2)
        return row(*map(cell, values, [*widths, variables, rest - variables - 1]))

    def _line(self, index: int, width: int) -> Text:
        finding = self._findings[index]
        return self._row([*(getattr(finding, name) for _, name, _ in self._columns), finding.variables, finding.values])

    def _show_finding(self) -> None:
        finding = self._findings[self._list.cursor]
        names, values = finding.variables.split(", "), finding.values.split(", ")
        # Values can hold the separator themselves, and then cannot be told apart.
        pairs = zip(names, values, strict=True) if len(names) == len(values) else [(finding.variables, finding.values)]
        shown = Text("   ").join(Text.assemble((name, "bold cyan"), " ", value) for name, value in pairs)
        self._whole.update(lines(shown, Text.assemble(("Rule ", "bold cyan"), self._description)))
