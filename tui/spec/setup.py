"""Choosing the specification, its sources and its columns."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from rich.text import Text
from textual.widget import Widget
from textual.widgets import Static

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.annotations import read as annotations
from studydesk.core.progress import Progress
from studydesk.core.review.data_cuts import open_datasets
from studydesk.core.spec import survey
from studydesk.core.spec.export.editing import COLOURS, colour_named
from studydesk.core.spec.proposing.changes import Sources
from studydesk.core.spec.proposing.choice import headers_of
from studydesk.core.spec.proposing.proposal import Request, read_updatable
from studydesk.core.spec.reading.headers import names_in
from studydesk.core.spec.reading.workbook import SUFFIXES, read_spec
from studydesk.core.spec.review import SpecReview
from studydesk.core.spec.workflow import WORKFLOW
from studydesk.core.study.folder import Study
from studydesk.core.study.recent import recent_choices, remember_choice
from studydesk.core.text import one_line
from studydesk.tui.commands import Action, Command, Unavailable, finished
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.busy import BusyScreen
from studydesk.tui.screens.main import MainScreen
from studydesk.tui.screens.menu import Choice, MenuScreen
from studydesk.tui.screens.picker import PickerScreen
from studydesk.tui.spec.columns import ColumnsScreen
from studydesk.tui.spec.evidence import LongestValues, longest_of_changes
from studydesk.tui.spec.screen import SpecScreen
from studydesk.tui.spec.tasks import open_apply, open_check, open_compare
from studydesk.tui.widgets.cells import cell, lines, row, tail
from studydesk.tui.widgets.rows import RowList


@dataclass(frozen=True)
class _Input:
    title: str
    about: str
    suffixes: tuple[str, ...]  # none for a folder


_INPUTS = {
    "spec": _Input("Spec", "The workbook to update. It is not changed until you save.", (*SUFFIXES, ".xls")),
    "data": _Input("Data", "The folder of datasets that gives the lengths.", ()),
    "acrf": _Input("aCRF", "The annotated CRF that gives the pages: a PDF, FDF or XFDF file.", annotations.SUFFIXES),
    "from": _Input("Workbook", "Another workbook to take values from, matched by variable.", (*SUFFIXES, ".xls")),
}

Likely = Mapping[str, Mapping[Path, str]]


async def open_setup(home: DeskScreen, inputs: Sequence[Path] = ()) -> None:
    """Given a spec and then its sources, it goes straight on to their review."""
    study = home.desk.study

    def look(progress: Progress) -> Likely:
        specs = survey.likely_specs(study, progress)
        found = {"spec": specs, "data": survey.likely_data(study), "acrf": survey.likely_acrfs(study), "from": specs}
        for name, likely in found.items():
            lately = {paths[0]: "used lately" for paths in recent_choices(study, f"spec-{name}")}
            found[name] = likely | {path: label for path, label in lately.items() if path not in likely}
        return found

    async def show(likely: Likely) -> None:
        await home.open(screen := SetupScreen(study, likely, inputs))
        if inputs:
            screen.is_passed_through = True
            await screen.review()

    await home.open(BusyScreen("Looking for files", look, show))


def _role(source: Path) -> str:
    return "data" if source.is_dir() else "acrf" if source.suffix.lower() in annotations.SUFFIXES else "from"


class SetupScreen(MainScreen):
    def __init__(self, study: Study, likely: Likely, inputs: Sequence[Path]) -> None:
        super().__init__()
        self._study, self._likely, self._names = study, likely, names_in(study.settings)
        self._paths = {name: next(iter(likely[name]), None) for name in ("spec", "data", "acrf")} | {"from": None}
        if inputs:
            self._paths = dict.fromkeys(_INPUTS) | {"spec": inputs[0]} | {_role(path): path for path in inputs[1:]}
        self._columns: tuple[str, ...] = ()
        self._across, self._colour = False, study.settings.get("spec.color", "red")
        self._fit_codelists = False
        self._list = RowList(self._line, self._describe)
        self._about = Static(classes="text")

    def body(self) -> Iterable[Widget]:
        title = Text(f"{one_line(self._study.name)} > Spec", "bold")
        yield Static(lines(title, "Check what is to be read, then review the changes.", ""), classes="text")
        yield self._list
        yield self._about

    def own_commands(self) -> Iterable[Command]:
        yield Command(("enter",), "choose", "Change the highlighted choice", self._choose, in_footer=True)
        yield Command(("r",), "review", "Read the files, and review the changes", self.review, in_footer=True)
        yield Command(("d", "delete"), "leave out", "Do without the highlighted source", self._leave_out, True)
        yield Command(("K",), "check", "Check a define.xml or a spec against the data", partial(open_check, self), True)
        yield Command(("=",), "compare", "Compare two specs or defines", self._compare, in_footer=True)
        yield Command(("Y",), "apply", "Write datasets that agree with a spec or a define.xml", self._apply, True)
        yield Command(("R",), "fit codelists", "Leave room for every term of a codelist, or not", self._switch_terms)
        yield from self._list.commands()
        yield Command(("escape",), "back", "Go back", self.close, in_footer=True)

    def on_mount(self) -> None:
        count = len(self._rows())
        self._list.show(count, count - 1 if self._paths["spec"] else 0)

    def returned(self) -> None:
        self._list.refresh()

    def _rows(self) -> list[tuple[str, str, str, Action]]:
        """Each row's title, value, description and action."""
        shown = {name: self._study.relative(path) if path else "(none)" for name, path in self._paths.items()}
        columns = ", ".join(self._columns) or "the length and the pages"
        scope = "the longest across the study" if self._across else "the longest in each dataset"
        if self._fit_codelists:
            scope += ", or in its codelist"
        across = "Across the study, a name has one length in all datasets but SUPP--, as FDA's guide asks."
        across += " R leaves room for the terms of its codelist too."
        return [
            *((kind.title, shown[name], kind.about, partial(self._pick, name)) for name, kind in _INPUTS.items()),
            ("Columns", columns, "The spec's columns that are to be filled.", self._ask_columns),
            ("Lengths", scope, across, self._switch_scope),
            ("Colour", self._colour, "The colour of the text in the cells that change.", self._ask_colour),
            ("", "Review the changes", "Nothing is written until you have seen the changes and saved.", self.review),
        ]

    def _line(self, index: int, width: int) -> Text:
        title, value, _, _ = self._rows()[index]
        return row(cell(title, 9, "bold cyan"), tail(value, width - 10)) if title else cell(value, width, "bold")

    def _describe(self) -> None:
        self._about.update(lines(self._rows()[self._list.cursor][2], ""))

    async def _choose(self) -> None:
        await finished(self._rows()[self._list.cursor][3]())

    def _leave_out(self) -> None:
        if not 0 < self._list.cursor < len(_INPUTS):
            raise Unavailable("Only the data, the aCRF or the other workbook can be left out.")
        self._paths[list(_INPUTS)[self._list.cursor]] = None
        self._list.refresh()

    async def _pick(self, name: str) -> None:
        def check(path: Path, progress: Progress) -> object:
            """A wrong file is refused where it was picked."""
            if name == "data":
                return open_datasets(path, self._study)
            if name == "acrf":
                return annotations.read_annotations(path, progress, with_text=True)
            return (read_updatable if name == "spec" else read_spec)(path, self._names, progress)

        def keep(path: Path, _: object) -> None:
            self._paths[name] = path
            picker.close()
            self._list.move_to(len(self._rows()))

        async def picked(path: Path) -> None:
            await self.open(BusyScreen("Reading", partial(check, path), partial(keep, path)))

        kind = _INPUTS[name]
        picker = PickerScreen(self._study, (kind.title, kind.about), self._likely[name], kind.suffixes, picked)
        await self.open(picker)

    def _spec(self) -> Path:
        if not self._paths["spec"]:
            raise Unavailable("Choose the spec first, on the top row.")
        return self._paths["spec"]

    async def _ask_columns(self) -> None:
        path = self._spec()

        def keep(columns: tuple[str, ...]) -> None:
            self._columns = columns

        await self.open(
            BusyScreen(
                "Reading",
                lambda progress: headers_of(read_updatable(path, self._names, progress)),
                lambda headers: self.open(ColumnsScreen(headers, self._columns, keep)),
            )
        )

    def _switch_scope(self) -> None:
        self._across = not self._across
        self._list.refresh()

    def _switch_terms(self) -> None:
        self._fit_codelists = not self._fit_codelists
        self._list.refresh()

    async def _compare(self) -> None:
        await open_compare(self, self._paths["spec"])

    async def _apply(self) -> None:
        await open_apply(self, self._paths["spec"], self._paths["data"])

    async def _ask_colour(self) -> None:
        def keep(name: str) -> None:
            self._colour = name

        names = dict.fromkeys((self._colour, *COLOURS, "none"))
        await self.open(MenuScreen("Colour of changed cells", [Choice(name, partial(keep, name)) for name in names]))

    async def review(self) -> None:
        study, colour = self._study, colour_named(self._colour)
        sources = Sources(self._paths["data"], self._paths["acrf"], self._paths["from"])
        request = Request(
            self._spec(), sources, self._columns, self._across, study.encoding, self._names, self._fit_codelists
        )

        def read(progress: Progress) -> tuple[SpecReview, LongestValues]:
            review = WORKFLOW.open_for_editing(request, study, progress)
            return review, longest_of_changes(review.proposal, progress)

        async def show(result: tuple[SpecReview, LongestValues]) -> None:
            for name, path in self._paths.items():
                if path:
                    remember_choice(study, f"spec-{name}", [path])
            self._return_here()
            screen = SpecScreen(*result, colour, self.review, self._another)
            await self.open(screen)
            screen.greet()

        def refused(error: StudydeskError) -> None:
            self._return_here()
            raise error

        await self.open(BusyScreen("Comparing", read, show, refused))

    async def _another(self) -> None:
        self._return_here()
        await self._pick("spec")

    def _return_here(self) -> None:
        while self.desk.top is not self:
            self.desk.top.close()
