"""An issue's rows on the report's Details sheet."""

from collections.abc import Iterable, Sequence

from rich.text import Text
from textual.containers import VerticalScroll
from textual.widget import Widget
from textual.widgets import Static

from studydesk.core.issues.model import Issue
from studydesk.core.issues.reading.details import Finding, occurrences
from studydesk.core.text import counted, one_line
from studydesk.tui.commands import Command
from studydesk.tui.screens.main import MainScreen
from studydesk.tui.widgets.cells import cell, lines, row
from studydesk.tui.widgets.rows import RowList

_NARROW = (("Dataset", "dataset"), ("Subject", "subject"), ("Record", "record"), ("Count", "occurrences"))


class FindingsScreen(MainScreen):
    def __init__(self, issue: Issue, findings: Sequence[Finding], description: str, source: str) -> None:
        super().__init__()
        self._issue, self._findings, self._description, self._source = issue, findings, description, source
        widths = ((header, name, max(len(getattr(finding, name)) for finding in findings)) for header, name in _NARROW)
        self._columns = [(header, name, min(20, max(width, len(header)))) for header, name, width in widths if width]
        self._variables_width = max(9, *(len(finding.variables) for finding in findings))
        self._list = RowList(self._line, self._show_finding)
        self._heading, self._whole = Static(classes="line"), Static()
        self._pane = VerticalScroll(self._whole, id="preview", can_focus=False)

    def body(self) -> Iterable[Widget]:
        issue = self._issue
        summary = Text(f"{counted(len(self._findings), 'row')} in {one_line(self._source)}")
        if occurrences(self._findings) < issue.found:
            summary.append(f"  ! it lists only these of the {issue.found:,} found", "yellow")
        yield Static(Text.assemble((issue.label, "bold"), "  ", one_line(issue.message)), classes="text")
        yield Static(summary, classes="text")
        yield self._heading
        yield self._list
        yield self._pane

    def own_commands(self) -> Iterable[Command]:
        yield Command(("escape",), "back", "Go back to the issues", self.close, in_footer=True)
        yield Command(("]",), "scroll down", "Scroll the pane down", self._pane.scroll_page_down, in_footer=True)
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
