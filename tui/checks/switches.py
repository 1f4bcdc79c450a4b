"""The list of checks: switching them on and off, choosing the data, and starting a run."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import groupby
from typing import NamedTuple

from rich.text import Text
from textual.widget import Widget
from textual.widgets import Static

from studydesk.core.checks.model import USER_DEFINED, Outcome
from studydesk.core.checks.review import ChecksReview, cut_to_check_too
from studydesk.core.checks.running.definition import Check
from studydesk.core.checks.specification.reading import SqlCheck
from studydesk.core.checks.workflow import Data
from studydesk.core.desk.findings.checks import WORKFLOW
from studydesk.core.progress import Progress
from studydesk.core.study.cuts import cuts_of
from studydesk.core.text import counted, one_line
from studydesk.tui.checks import choosers
from studydesk.tui.checks.findings import FindingsScreen
from studydesk.tui.checks.setup import Setup
from studydesk.tui.checks.sql_editor import SqlScreen, has_draft
from studydesk.tui.commands import Action, Command, Unavailable
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.busy import BusyScreen
from studydesk.tui.screens.main import MainScreen
from studydesk.tui.screens.prompt import PromptScreen
from studydesk.tui.widgets.cells import cell, lines, row, spread, tail
from studydesk.tui.widgets.rows import RowList

_STYLES = {Outcome.FOUND: "yellow", Outcome.PASSED: "green", Outcome.FAILED: "bold bright_red"}


class _Row(NamedTuple):
    """A check, or the heading of a domain's checks."""

    checks: list[Check | SqlCheck]
    heading: str = ""


class SwitchesScreen(MainScreen):
    LEGEND = (
        ("[x] [ ] [-]", "On, off, and a domain with some of each"),
        ("Review", "A prompt to look, not a certain error"),
    )

    def __init__(self, setup: Setup) -> None:
        super().__init__()
        self._setup, self._search = setup, ""
        self._rows: list[_Row] = []
        self._top = [Static(classes="line") for _ in range(2)]
        self._list, self._about = RowList(self._line, self._describe), Static(id="about")

    def body(self) -> Iterable[Widget]:
        return [*self._top, self._list, self._about]

    def own_commands(self) -> Iterable[Command]:
        def asking(ask: Callable[[DeskScreen, Setup], object]) -> Action:
            return partial(ask, self, self._setup)

        yield Command(("r", "enter"), "run", "Run the checks that are on", self.run_checks, in_footer=True)
        yield Command((" ",), "on/off", "Switch this check, or this whole domain, on or off", self._toggle, True)
        yield Command(("D",), "data", "Choose the data cut to check", asking(choosers.ask_folder), in_footer=True)
        yield Command(("+",), "add SQL", "Write a SQL check", partial(self._write_sql, None), in_footer=True)
        yield Command(("e",), "edit", "Edit this SQL check", self._edit_sql)
        yield Command(("*",), "all", "Switch every check shown on, or off", lambda: self._switch(self._rows))
        yield Command(("/",), "search", "Show only checks that contain some words", self._ask_search, in_footer=True)
        yield Command(("n",), "next domain", "Go to the next domain", partial(self._seek, 1))
        yield Command(("N",), "previous domain", "Go to the previous domain", partial(self._seek, -1))
        yield Command(("T",), "terminology", "Choose the terminology file", asking(choosers.ask_terminology))
        yield Command(("P",), "plugins", "Load Python checks from a folder", asking(choosers.ask_plugins))
        yield from self._list.commands()
        yield Command(("escape",), "back", "Clear the search, then go back", self._back)

    def on_mount(self) -> None:
        self.returned()

    def on_resize(self) -> None:
        self._show_header()

    def greet(self) -> None:
        setup = self._setup
        latest = next(iter(setup.cuts), None)
        if has_draft(setup.study):
            self.say("A SQL check was left unfinished. Press + to go on with it.")
        elif not setup.folder:
            self.say("No datasets were found in the study. Press D to choose their folder.", problem=True)
        elif latest and setup.folder in setup.cuts and latest != setup.folder:
            self.say(f"There is a later cut, {setup.study.relative(latest)}. Press D to choose it.", problem=True)

    def returned(self) -> None:
        words = self._search.casefold().split()
        checks: list[Check | SqlCheck] = [*self._setup.checks.values(), *self._setup.spec.sql]
        shown = [c for c in checks if all(word in f"{_domain(c)} {c.id} {c.description}".casefold() for word in words)]
        self._rows = []
        for domain, group in groupby(shown, _domain):
            members = list(group)
            self._rows += [_Row(members, domain), *(_Row([check]) for check in members)]
        self._list.show(len(self._rows), self._list.cursor, "No check matches. Press Esc to clear the search.")
        self._show_header()

    async def run_checks(self, with_cut_before: bool = False) -> None:
        setup, folder = self._setup, self._setup.data

        def work(progress: Progress) -> ChecksReview:
            since = cut_to_check_too(setup.study, folder, cuts_of(setup.cuts)) if with_cut_before else None
            return WORKFLOW.open_for_editing(Data(folder, setup.plan(), since, is_hurried=True), setup.study, progress)

        async def show(review: ChecksReview) -> None:
            setup.results = {result.id: result for result in review.new.results}
            screen = FindingsScreen(review, setup, self.run_checks)
            await self.open(screen)
            screen.greet()

        await self.open(BusyScreen(f"Checking {setup.study.relative(folder)}", work, show))

    @property
    def _current(self) -> _Row:
        if not self._rows:
            raise Unavailable("No check matches. Press Esc to clear the search.")
        return self._rows[self._list.cursor]

    def _show_header(self) -> None:
        setup, width = self._setup, self.app.size.width - 2
        names = [*setup.checks, *(check.id for check in setup.spec.sql)]
        state = f"{sum(map(setup.spec.is_on, names))} of {len(names)} on"
        if self._search:
            state += f', showing "{self._search}"'
        self._top[0].update(spread(Text(f"{one_line(setup.study.name)} > Checks", "bold"), Text(state), width))
        data = tail(setup.study.relative(setup.folder), width // 2) if setup.folder else "none"
        codelists = setup.terminology.name if setup.terminology else "none"
        self._top[1].update(Text.assemble(("Data ", "cyan"), data, ("  Terminology ", "cyan"), one_line(codelists)))

    def _line(self, index: int, width: int) -> Text:
        checks, heading = self._rows[index]
        on = sum(self._setup.spec.is_on(check.id) for check in checks)
        box = "[x]" if on == len(checks) else "[-]" if on else "[ ]"
        if heading:
            return Text.assemble((f"{box} {one_line(heading)}", "bold cyan"), f"  {on} of {len(checks)} on")
        check, result = checks[0], self._setup.results.get(checks[0].id)
        after = cell(check.severity, 6)
        if self._setup.results:
            said = (
                "" if not result else f"{len(result.findings):,}" if result.outcome == Outcome.FOUND else result.outcome
            )
            after = row(after, cell(said, 7, _STYLES.get(result.outcome, "") if result else "", right=True))
        before = row(f"  {box}", cell(check.id, max(5, len(check.id))))
        return row(before, cell(check.description, min(100, width - before.cell_len - after.cell_len - 2)), after)

    def _describe(self) -> None:
        if not self._rows or self._current.heading:
            where = self._setup.study.relative(self._setup.editor.path)
            self._about.update(Text(f"Space switches the whole domain. Changes are saved in {one_line(where)}."))
            return
        check = self._current.checks[0]
        result = self._setup.results.get(check.id)
        needs = f"Needs {check.needs_text}" if isinstance(check, Check) else f"{check.dataset} {check.sql}"
        if result and result.completed and result.examined is not None:
            needs = f"Examined {counted(result.examined, 'record')}. {needs}"
        reason = (
            [Text(f"{result.outcome.capitalize()}: {one_line(result.reason)}", "yellow")]
            if result and result.reason
            else []
        )
        self._about.update(lines(Text(one_line(check.description), "bold"), *reason, one_line(needs)))

    def _toggle(self) -> None:
        self._switch([self._current])

    def _switch(self, rows: Iterable[_Row]) -> None:
        setup = self._setup
        names = {check.id for each in rows for check in each.checks}
        on = not all(map(setup.spec.is_on, names))
        setup.spec = setup.editor.switch(dict.fromkeys(sorted(names), on), setup.checks)
        self.returned()

    def _seek(self, direction: int) -> None:
        headings = [at for at, each in enumerate(self._rows) if each.heading][::direction]
        ahead = (at for at in headings if (at - self._list.cursor) * direction > 0)
        self._list.move_to(next(ahead, headings[0] if headings else 0))

    def _set_search(self, text: str) -> None:
        self._search, self._list.cursor = text.strip(), 0
        self.returned()

    async def _ask_search(self) -> None:
        await self.open(PromptScreen("Search", self._set_search, self._search, live=True))

    def _back(self) -> None:
        if self._search:
            self._set_search("")
        else:
            self.close()

    async def _write_sql(self, check: SqlCheck | None) -> None:
        def saved(name: str) -> None:
            self._set_search("")
            self._list.move_to(max(at for at, each in enumerate(self._rows) if not at or each.checks[0].id == name))

        await self.open(SqlScreen(self._setup, check, saved))

    async def _edit_sql(self) -> None:
        check = self._current.checks[0]
        if self._current.heading or not isinstance(check, SqlCheck):
            raise Unavailable("Only a SQL check can be edited here. Press + to write one.")
        await self._write_sql(check)


def _domain(check: Check | SqlCheck) -> str:
    return check.domain if isinstance(check, Check) else USER_DEFINED
