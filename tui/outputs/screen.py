"""Reviewing a comparison of outputs: the workflow's commands on the shared review screen."""

from collections.abc import Awaitable, Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from rich.text import Text

from studydesk.core.outputs.compare import read_options
from studydesk.core.outputs.comparing.alignment import Alignment
from studydesk.core.outputs.comparing.pair import realign
from studydesk.core.outputs.comparing.view import Row, rows_of
from studydesk.core.outputs.model import Decision, Method, Options
from studydesk.core.outputs.review import OutputsReview, Reviewed
from studydesk.core.outputs.saved_patterns import saved_patterns
from studydesk.core.outputs.shared import FEWEST_FILES, Shared
from studydesk.core.outputs.workflow import WORKFLOW, Destination
from studydesk.core.progress import Progress
from studydesk.core.study.folder import SETTINGS
from studydesk.core.study.settings_editing import add_to_list
from studydesk.core.text import counted, one_line, some
from studydesk.tui.commands import Command, Unavailable
from studydesk.tui.desk.data_links import DataLinks
from studydesk.tui.outputs import pages
from studydesk.tui.outputs.presenter import OutputPresenter
from studydesk.tui.outputs.tables import TablesScreen
from studydesk.tui.outputs.why import why_commands
from studydesk.tui.screens.busy import BusyScreen
from studydesk.tui.screens.commenting import CommentingScreen
from studydesk.tui.screens.editor import Subject
from studydesk.tui.screens.export import ExportScreen
from studydesk.tui.screens.menu import Choice, MenuScreen
from studydesk.tui.screens.prompt import PromptScreen


class OutputsScreen(CommentingScreen[Reviewed]):
    LEGEND = (
        ("!", "Needs attention: it differs or is flagged, and has no decision on that"),
        ("*", "Marked"),
        ("~ + - . = ?", "Updated, added, removed, format only, no change, unreadable"),
    )

    def __init__(
        self, review: OutputsReview, reopen: Callable[[Path, Path, Options], Awaitable[None]], data: DataLinks
    ) -> None:
        self.review, self._reopen, self._data = review, reopen, data
        self._view = OutputPresenter(review)
        super().__init__(review, self._view, self._view.files, "There are no outputs in these folders.")

    def own_commands(self) -> Iterable[Command]:
        yield Command(("enter",), "view", "Show the old and the new output side by side", self._show, in_footer=True)
        yield from self._decision_commands()
        yield from why_commands(lambda: self.current.output, self.open, self._data)
        yield Command(
            ("x",), "export", "Export the redlines, the reports and the HTML page", self._export, in_footer=True
        )
        yield Command(("i",), "info", "Show the file's paths, format differences and what was ignored", self._info)
        yield Command(("I",), "ignore", "Choose what is ignored, and compare again", self._ask_ignoring)
        yield Command(("H",), "shared", "List the changes that many files share, and decide on one", self._list_shared)
        yield Command(("r",), "reload", "Compare the folders again", self._compare_again)
        yield Command(("S",), "swap", "Swap the older and the newer folder", partial(self._compare_again, swap=True))
        yield from self.comment_commands()
        yield from self.list_commands()

    def facts(self) -> Iterable[tuple[str, str]]:
        comparison = self.review.comparison
        facts = {
            "Older": comparison.old,
            "Newer": comparison.new,
            "Options": comparison.options,
            "Others": comparison.also_there,
        }
        return [*((name, str(fact)) for name, fact in facts.items() if fact), *comparison.traced_with.facts]

    def reassess(self) -> Sequence[Reviewed]:
        self._view.files = self.review.files()
        return self._view.files

    def label(self, item: Reviewed) -> str:
        return item.output.name

    def subject(self, items: Sequence[Reviewed]) -> Subject:
        self.review.write_about(items)
        return replace(super().subject(items), lead=items[0].output.title if len(items) == 1 else "")

    def _decision_commands(self) -> Iterable[Command]:
        unexpected = partial(self._decide, Decision.UNEXPECTED)
        yield Command(("a",), "expected", "Accept as expected, or take that back; settle a clash", self._accept, True)
        yield Command(("d",), "unexpected", "Mark as unexpected, or take that back", unexpected, in_footer=True)
        yield Command(("e",), "comment", "Edit the comment on this file, or on the marked ones", self.edit, True)

    def _decide(self, decision: Decision) -> None:
        files = self.selection
        again = all(file.decision == decision and not file.is_flagged for file in files)
        done = f"{counted(len(files), 'file')} {'no longer marked' if again else 'marked'} {decision}."
        self.apply(partial(self.review.decide, files, None if again else decision), done)
        if self.desk.top is not self:
            self.desk.top.say("NOT SAVED. Press Esc to see why." if self.notebook.pending else done)

    async def _show(self) -> None:
        file = self.current
        if file.output.cause:
            raise Unavailable(file.output.cause)
        if file.output.method == Method.BYTES:
            raise Unavailable(f"{file.output.name} is compared by its bytes, so there is no text to show.")

        def read(progress: Progress) -> tuple[Alignment, list[Row]]:
            alignment = realign(file.output, self.review.comparison.options, progress)
            return alignment, rows_of(alignment)

        async def show(result: tuple[Alignment, list[Row]]) -> None:
            self.clear_marks()  # a decision made there is about that file alone
            commands = [*self._decision_commands(), *why_commands(lambda: file.output, self.open, self._data)]
            to_subject = partial(self._data.open_subject, file.output.trace.reads)
            await self.open(TablesScreen(lambda: self.items[file.key], *result, commands, to_subject))

        await self.open(BusyScreen(f"Reading {file.output.name}", read, show))

    async def _info(self) -> None:
        await self.open(pages.file_page(self.current))

    async def _accept(self) -> None:
        self.review.write_about(self.selection)
        if not await self.settle():
            self._decide(Decision.EXPECTED)

    async def _list_shared(self) -> None:
        if not self.review.shared.changes:
            raise Unavailable(f"No change in a title, footnote or header is in {FEWEST_FILES} files or more.")
        choices = []
        for shared in self.review.shared.changes:
            note = f"{self.review.decision_on(shared)} {counted(len(shared.files), 'file')}".strip()
            groups = {"Nothing else in": shared.alone, "Other changes too in": shared.others}
            texts = [
                f"{words} {counted(len(names), 'file')}: {some(names, 300)}" for words, names in groups.items() if names
            ]
            preview = Text("\n".join(map(one_line, (shared.text, *texts))))
            choices.append(Choice(one_line(shared.text), partial(self._ask_about, shared), note, preview))
        await self.open(MenuScreen("Changes that many files share", choices))

    async def _ask_about(self, shared: Shared) -> None:
        def decide(decision: Decision | None) -> None:
            files = counted(self.review.decide_shared(shared, decision), "file")
            self.say(f"The change is now {decision or 'undecided'}. That covers {files} with nothing else.")
            self.save()

        choices = [
            Choice("Expected", partial(decide, Decision.EXPECTED)),
            Choice("Unexpected", partial(decide, Decision.UNEXPECTED)),
            Choice("Take the decision back", partial(decide, None)),
            Choice(f"Ignore it from now on, by a pattern in {SETTINGS}", partial(self._ask_to_save, shared.pattern)),
        ]
        await self.open(MenuScreen("Shared change", choices, lead=one_line(shared.text)))

    async def _ask_to_save(self, pattern: str = "") -> None:
        def save(typed: str) -> None:
            if not typed.strip():
                raise Unavailable("Type a regular expression, or press Esc.")
            read_options([typed])
            self.require_saved()
            add_to_list(self.desk.study, "outputs", "ignore", typed)
            self.soon(partial(self._compare_again, replace(self.review.comparison.options, exact=False)))

        await self.open(PromptScreen(f"Regular expression to save in {SETTINGS}", save, pattern))

    async def _ask_ignoring(self) -> None:
        patterns = [pattern.pattern for pattern in self.review.comparison.options.patterns]
        saved = saved_patterns(self.desk.study)
        unsaved = [pattern for pattern in patterns if pattern not in saved]

        def add(pattern: str) -> None:
            options = read_options([*patterns, pattern] if pattern else patterns)
            self.soon(partial(self._compare_again, options))

        choices = [
            Choice("Run stamps, page numbers and programs' folders", partial(self._compare_again, Options())),
            Choice(
                "Those, and text that matches a pattern", lambda: self.open(PromptScreen("Regular expression", add))
            ),
            Choice("Nothing", partial(self._compare_again, Options(exact=True))),
            Choice(
                f"A pattern from now on, saved in {SETTINGS}",
                partial(self._ask_to_save, unsaved[-1] if unsaved else ""),
            ),
        ]
        await self.open(MenuScreen("Ignore", choices, lead=f"Now: {self.review.comparison.options}"))

    async def _compare_again(self, options: Options | None = None, swap: bool = False) -> None:
        self.require_saved()
        comparison = self.review.comparison
        old, new = (comparison.new, comparison.old) if swap else (comparison.old, comparison.new)
        await self._reopen(old, new, options or comparison.options)

    async def _export(self) -> None:
        def write(paths: Sequence[Path | None], force: bool, progress: Progress) -> list[str]:
            assert paths[0]
            return list(WORKFLOW.export(self.review, Destination(paths[0], force), progress).warnings)

        self.save()  # so that the export has what colleagues have just decided
        comparison, waiting = self.review.comparison, sum(bool(file.attention) for file in self._view.files)
        name = f"outputs-{comparison.old.name}-to-{comparison.new.name}"
        notes = [
            Text("It gets a redline for each pair, status.docx, changes.docx, comparison.xlsx and comparison.html.")
        ]
        if waiting:
            notes.append(Text(f"! Still without a decision: {counted(waiting, 'file')}.", "yellow"))
        await self.open(ExportScreen(self.desk.study, {"Folder": name}, notes, write))
