"""Why an output changed, and what its log says."""

from collections.abc import Awaitable, Callable, Iterable, Sequence

from rich.console import Group
from rich.text import Text
from textual.containers import VerticalScroll
from textual.widget import Widget
from textual.widgets import Static

from studydesk.core.outputs.model import Output
from studydesk.core.outputs.trace import Cause, LogCheck
from studydesk.core.text import one_line
from studydesk.tui.commands import Command, Unavailable
from studydesk.tui.desk.data_links import DataLinks
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.main import MainScreen
from studydesk.tui.screens.page import PageScreen, labelled
from studydesk.tui.widgets.cells import cell, lines
from studydesk.tui.widgets.rows import RowList

_STYLES = {"error": "bold bright_red", "warning": "yellow", "note": ""}
_UNTRACED = (
    "Nothing says which data it reads: no log, program or Source footnote was found for it, and no display in a "
    "define.xml. Name their folders as programs and logs under [paths] in studydesk.toml."
)


def why_commands(
    current: Callable[[], Output], show: Callable[[DeskScreen], Awaitable[None]], data: DataLinks
) -> Iterable[Command]:
    async def why() -> None:
        output = current()
        if not output.new:
            raise Unavailable(f"{output.name} is not in the newer folder, so there is nothing to trace.")
        await show(WhyScreen(output, data, Command(("l",), "log", about_log, log, in_footer=True)))

    async def log() -> None:
        output = current()
        if not output.trace.log:
            raise Unavailable(f"No log was checked for {output.name}. Press y to see what is known.")
        await show(log_page(output.trace.log))

    about_log = "Show the errors, warnings and suspect notes in its log"
    yield Command(("y",), "why", "List the changes in the data that may have caused this", why, in_footer=True)
    yield Command(("l",), "log", about_log, log)


class WhyScreen(MainScreen):
    DEFAULT_CSS = """
    WhyScreen RowList { height: 1fr; }
    WhyScreen #detail { height: 1fr; border-top: solid ansi_white; padding: 0 1; }
    """

    def __init__(self, output: Output, data: DataLinks, log: Command) -> None:
        super().__init__()
        self._output, self._data, self._log_command = output, data, log
        self._causes: Sequence[Cause] = output.trace.causes or output.trace.missed
        self._list = RowList(self._line, self._describe)
        self._detail = Static()
        self._area = VerticalScroll(self._detail, id="detail", can_focus=False)

    def body(self) -> Iterable[Widget]:
        output, trace = self._output, self._output.trace
        yield Static(
            Text.assemble((one_line(f"Why? {output.name}"), "bold"), "  ", output.status.label), classes="line"
        )
        if self._causes:
            lead = "Candidates, the likeliest first" if trace.causes else "Changes in its data that it does not show"
            yield Static(Text(lead), classes="line")
            yield self._list
        yield self._area

    def own_commands(self) -> Iterable[Command]:
        yield Command(("enter",), "records", "Show the records behind this change", self._records, in_footer=True)
        yield self._log_command
        yield Command(("]",), "scroll down", "Scroll the text down", self._area.scroll_page_down)
        yield Command(("[",), "scroll up", "Scroll the text up", self._area.scroll_page_up)
        yield from self._list.commands()
        yield Command(("escape",), "back", "Go back", self.close, in_footer=True)

    def on_mount(self) -> None:
        if self._causes:
            self._list.styles.max_height = min(len(self._causes), max(4, self.app.size.height // 3))
            self._list.show(len(self._causes))
        self._describe()

    def _line(self, index: int, width: int) -> Text:
        return cell(self._causes[index].text, width)

    def _describe(self) -> None:
        trace = self._output.trace
        facts = [fact for fact in trace.facts() if not fact[0].startswith(("Candidate", "Should"))]
        if self._causes and (evidence := self._causes[self._list.cursor].evidence):
            facts.insert(0, ("Evidence", f"{'; '.join(evidence)}."))
        self._detail.update(Group(labelled(facts), Text("" if trace.reads else _UNTRACED)))
        self._area.scroll_y = 0

    async def _records(self) -> None:
        if not self._causes:
            raise Unavailable("There is no change in the data to show.")
        await self._data.open_cause(self._causes[self._list.cursor])


def log_page(log: LogCheck) -> PageScreen:
    told = []
    for message in log.messages:
        place = f"Line {message.line:,}" + (f", {message.times:,} times in all" if message.times > 1 else "")
        told.append(Text.assemble((place, "cyan"), "  ", (message.mark.upper(), "bold yellow")))
        told.append(Text(f" {one_line(message.text)}", _STYLES[message.kind]))
    facts = {"Log": str(log.path), "Older": str(log.older or ""), "Remark": log.remark}
    return PageScreen(f"{log.path.name}: {log.summary}", Group(lines(*told), Text(), labelled(facts.items())))
