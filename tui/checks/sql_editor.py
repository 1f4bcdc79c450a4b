"""Writing a SQL check, with its rows shown as it is typed."""

import json
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import asdict, replace
from functools import cached_property, partial
from itertools import count
from pathlib import Path

from rich.text import Text
from textual.containers import Horizontal
from textual.timer import Timer
from textual.widget import Widget
from textual.widgets import Input, Static, TextArea

from studydesk.core.checks.model import ERROR, REVIEW, Outcome, Result
from studydesk.core.checks.running.table import Datasets
from studydesk.core.checks.specification.reading import SAS, SQLITE, USER_ID, SqlCheck
from studydesk.core.checks.sql.database import Database
from studydesk.core.checks.sql.query import run_sql, sql_not_made
from studydesk.core.errors import Cancelled, StudydeskError, file_error
from studydesk.core.files import write_outputs
from studydesk.core.review.data_cuts import open_datasets
from studydesk.core.study.folder import Study
from studydesk.core.study.ledger import user_folder
from studydesk.core.text import counted, one_line
from studydesk.tui.checks.setup import Setup
from studydesk.tui.commands import Command, Unavailable
from studydesk.tui.screens.base import DeskScreen, text_field
from studydesk.tui.screens.menu import Choice, MenuScreen
from studydesk.tui.widgets.cells import cell, lines, row

PAUSE_SECONDS = 0.3
PREVIEW_SECONDS = 5.0

_ADVICE = (
    "Give a dataset and a condition, such as  AESER = 'Y' and AEACN is missing\nor write a whole SELECT, with joins."
)
_SHOWN = 60


def has_draft(study: Study) -> bool:
    return _read_draft(study) is not None


class SqlScreen(DeskScreen):
    """What is typed goes to a draft of the user's own. Only a finished check goes to the shared specification."""

    DEFAULT_CSS = """
    SqlScreen Horizontal { height: 3; }
    SqlScreen #id, SqlScreen #dataset { width: 14; }
    SqlScreen #description { width: 1fr; }
    SqlScreen #sql { max-height: 30%; }
    SqlScreen #rows { height: 1fr; padding: 0 1; text-wrap: nowrap; text-overflow: clip; }
    """

    def __init__(self, setup: Setup, was: SqlCheck | None, saved: Callable[[str], object]) -> None:
        super().__init__()
        taken = {*setup.checks, *(check.id for check in setup.spec.sql)}
        free = next(name for number in count(1) if (name := f"UD{number:03}") not in taken)
        # An unfinished draft comes first, as there is room for only one.
        check, self._was = _read_draft(setup.study) or (was or SqlCheck(free, "", "", "", dialect=SAS), was)
        self._setup, self._saved, self._severity, self._folder = setup, saved, check.severity, setup.data
        self._dialect = check.dialect
        self._fields = {"ID": text_field(check.id), "Dataset": text_field(check.dataset)}
        self._fields["Description"] = text_field(check.description)
        self._area = TextArea(check.sql, id="sql", highlight_cursor_line=False)
        self._area.cursor_blink, self._area.border_title = False, "WHERE condition, or SELECT"
        self._title, self._state, self._rows = Static(classes="line"), Static(classes="text"), Static(id="rows")
        self._timer: Timer | None = None
        self._previewed: tuple[str, str, str] | None = None
        self._result: Result | None = None

    def body(self) -> Iterable[Widget]:
        for title, field in self._fields.items():
            field.id, field.border_title = title.lower(), title
        return [self._title, Horizontal(*self._fields.values()), self._area, self._state, self._rows]

    def own_commands(self) -> Iterable[Command]:
        yield Command(("escape",), "save", "Save the check in the specification, and go back", self._done, True)
        yield Command(("tab",), "next field", "Go to the next field", partial(self._turn, 1), in_footer=True)
        yield Command(("shift+tab",), "previous field", "Go to the previous field", partial(self._turn, -1))
        yield Command(("ctrl+t",), "severity", "Change between Review and Error", self._change_severity, True)
        yield Command(("ctrl+l",), "dialect", "Change between the SAS and SQLite dialects", self._change_dialect)
        yield Command(("ctrl+g",), "abandon", "Leave without saving", self._ask_abandon, in_footer=True)

    def on_mount(self) -> None:
        self.set_focus(self._area if self._area.text else self._fields["Dataset"])
        self._area.move_cursor(self._area.document.end)
        self._show_title()
        self._preview()

    def on_unmount(self) -> None:
        self._previewed = None

    def typed(self) -> None:
        self._timer = self._timer or self.set_timer(PAUSE_SECONDS, self._caught_up)

    def keep_edits(self) -> bool:
        if self._check.sql and self._check != self._was:
            try:
                _write_draft(self._setup.study, self._check, self._was)
            except StudydeskError:
                return False
        return True

    @property
    def _check(self) -> SqlCheck:
        name, dataset, description = (field.value.strip() for field in self._fields.values())
        typed = SqlCheck(
            name.upper(), description or name.upper(), dataset.upper(), self._area.text.strip(), self._severity
        )
        return replace(typed, row=self._was.row if self._was else 0, dialect=self._dialect)

    @cached_property
    def _database(self) -> Database:
        study = self._setup.study
        return Database(Datasets(open_datasets(self._folder, study)))

    def _caught_up(self) -> None:
        if self._timer:
            self._timer = None
            if not self.keep_edits():
                self.say("The draft is NOT SAVED. Free some disk space.", problem=True)
            self._preview()

    def _preview(self) -> None:
        check = replace(self._check, row=0)
        if self._previewed != _asked(check):
            self._previewed, self._result = _asked(check), None
            self._state.update(Text("Running.." if check.sql else _ADVICE))
            self.run_worker(partial(self._query_rows, check), thread=True)

    def _query_rows(self, check: SqlCheck) -> None:
        def watch() -> None:
            if self._previewed != _asked(check):
                raise Cancelled

        try:
            database = self._database
            result = run_sql(check, database, PREVIEW_SECONDS, watch) if check.sql else None
            names = list(database.table(check.dataset).variables) if check.dataset in database.names else []
            hint = f"Variables: {' '.join(names)}" if names else f"Datasets: {' '.join(sorted(database.names))}"
        except Cancelled:
            return
        except StudydeskError as error:
            result, hint = replace(sql_not_made(check), outcome=Outcome.FAILED, reason=str(error)), ""
        self.call_later(self._show_rows, check, result, hint)

    def _show_rows(self, check: SqlCheck, result: Result | None, hint: str) -> None:
        if self._previewed != _asked(check):
            return
        self._result = result
        if result and result.completed:
            where = self._setup.study.relative(self._folder)
            state = Text(f"{counted(len(result.findings), 'row')} in {one_line(where)}", "bold green")
            if result.caution:
                state = lines(state, Text(f"! {one_line(result.caution)} Here, press ctrl+l.", "yellow"))
            self._state.update(state)
        elif result:
            self._state.update(Text(f"! {one_line(result.reason).removeprefix('SQL: ')}", "yellow"))
        wrapped = lines(*Text(one_line(hint), "cyan").wrap(self.app.console, self.app.size.width - 2))
        self._rows.update(_table(result) if result and result.findings else wrapped)

    def _show_title(self) -> None:
        name = one_line(self._setup.study.name)
        settings = f"  Severity: {self._severity}  Dialect: {self._dialect}"
        self._title.update(Text.assemble((f"{name} > Checks > SQL", "bold"), settings))

    def _change_dialect(self) -> None:
        self._dialect = SQLITE if self._dialect == SAS else SAS
        self._show_title()
        self.typed()

    def _change_severity(self) -> None:
        self._severity = ERROR if self._severity == REVIEW else REVIEW
        self._show_title()

    def _turn(self, step: int) -> None:
        fields: list[Input | TextArea] = [*self._fields.values(), self._area]
        at = next((number for number, field in enumerate(fields) if field is self.focused), 0)
        self.set_focus(fields[(at + step) % len(fields)])

    def _done(self) -> None:
        setup, check = self._setup, self._check
        if not check.sql or check == self._was:
            self._leave()
            return
        if not USER_ID.fullmatch(check.id) or check.id in setup.checks:
            raise Unavailable("The check needs an ID of its own, such as UD001.")
        self.keep_edits()
        failing = self._previewed == _asked(check) and self._result and self._result.outcome == Outcome.FAILED
        setup.spec = setup.editor.put(check, self._was, not self._was or setup.spec.is_on(self._was.id))
        self._leave()
        self._saved(check.id)
        said = f"Saved {check.id} in {setup.study.relative(setup.editor.path)}."
        if failing:
            said += " It fails as it is written: press e to correct it."
        self.desk.top.say(said, bool(failing))

    async def _ask_abandon(self) -> None:
        choices = [Choice("No, go on writing", lambda: None), Choice("Yes, abandon it", self._leave)]
        await self.open(MenuScreen("Abandon what you typed?", choices))

    def _leave(self) -> None:
        self._timer = None
        with suppress(OSError):
            _draft(self._setup.study).unlink()
        self.close()


def _asked(check: SqlCheck) -> tuple[str, str, str]:
    return check.dataset, check.sql, check.dialect


def _table(result: Result) -> Text:
    findings = result.findings[:_SHOWN]
    rows = [[str(f.record or ""), f.usubjid, *f.values] for f in findings]
    headers = ["Record", "USUBJID", *findings[0].names]
    widths = [min(30, max(len(each[at]) for each in (headers, *rows))) for at in range(len(headers))]
    drawn = [row(*(cell(text, width) for text, width in zip(each, widths, strict=True))) for each in (headers, *rows)]
    drawn[0].stylize("bold")
    return lines(*drawn)


def _draft(study: Study) -> Path:
    return user_folder(study) / "sql-draft.json"


def _read_draft(study: Study) -> tuple[SqlCheck, SqlCheck | None] | None:
    try:
        check, was = json.loads(_draft(study).read_bytes())
        return SqlCheck(**check), SqlCheck(**was) if was else None
    except (OSError, ValueError, TypeError):
        return None


def _write_draft(study: Study, check: SqlCheck, was: SqlCheck | None) -> None:
    data = json.dumps([asdict(check), was and asdict(was)]).encode()
    try:
        user_folder(study).mkdir(parents=True, exist_ok=True, mode=0o700)
    except OSError as error:
        raise file_error(user_folder(study), "create", error) from error
    write_outputs([(_draft(study), lambda stream: stream.writelines([data]))], force=True)
