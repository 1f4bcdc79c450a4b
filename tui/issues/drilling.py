"""From one finding to its records, its subject and its codelist."""

from collections.abc import Awaitable, Callable, Iterable
from functools import partial

import numpy as np
from rich.text import Text

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.datasets.columns import Indexes
from studydesk.core.formats.datasets.folder import Domain
from studydesk.core.issues.enhance.evidence import terminology_warnings
from studydesk.core.issues.enhance.linking import Linker, unlinkable
from studydesk.core.issues.enhance.terms import Citations
from studydesk.core.issues.reading.details import Finding
from studydesk.core.text import one_line
from studydesk.tui.commands import Command, Unavailable
from studydesk.tui.issues.sources import Sources
from studydesk.tui.records.codelist import CodelistScreen
from studydesk.tui.records.record import Focus, show_record, show_records, show_subject
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.busy import BusyScreen
from studydesk.tui.widgets.cells import lines


async def open_records(screen: DeskScreen, sources: Sources, finding: Finding) -> None:
    async def show(focus: Focus, rows: Indexes) -> None:
        if len(rows) == 1:
            await show_record(screen, focus)
        else:
            title = f"{focus.domain.name} where {finding.variables} is {finding.values}"
            await show_records(screen, focus, rows, title, lines(*focus.notes))

    await _with_records(screen, sources, finding, show)


async def open_subject(screen: DeskScreen, sources: Sources, finding: Finding) -> None:
    async def show(focus: Focus, rows: Indexes) -> None:
        if len(rows) > 1:
            raise Unavailable(f"This finding has {len(rows):,} records. Press Enter, and choose one of them first.")
        await show_subject(screen, focus)

    await _with_records(screen, sources, finding, show)


async def open_codelist(screen: DeskScreen, sources: Sources, finding: Finding) -> None:
    if not Citations(None).cite(finding):
        raise Unavailable("This finding's message cites no codelist.")

    async def show() -> None:
        citer = Citations(sources.terminology)
        citation = citer.cite(finding)
        assert citation and sources.terminology
        if not citation.codelist:
            raise Unavailable(f"{sources.terminology.path.name} has no codelist '{citation.name}'. T chooses another.")
        advice = f'suggests "{citation.suggestion.value}": ' if citation.suggestion else "has no suggestion: "
        notes = [Text(one_line(f'"{citation.value}" {advice}{citation.basis or "it is blank"}'), "bold yellow")]
        notes += [Text(f"! {one_line(text)}") for text in terminology_warnings(sources.report, citer, [citation])]
        await screen.open(CodelistScreen(citation.codelist, notes, citation.suggestion))

    await sources.with_terminology(screen, show)


async def _with_records(
    screen: DeskScreen, sources: Sources, finding: Finding, show: Callable[[Focus, Indexes], Awaitable[None]]
) -> None:
    if reason := unlinkable(finding):
        raise Unavailable(f"This finding is {reason}.")
    work = BusyScreen("Finding the record", lambda _: _locate(sources, finding), lambda found: show(*found))
    await sources.with_data(screen, partial(screen.open, work))


def _locate(sources: Sources, finding: Finding) -> tuple[Focus, Indexes]:
    assert sources.folder
    folder, linker = sources.folder, Linker(sources.report, sources.folder)
    (link,) = linker.link([finding])
    if not link.records:
        cause = next(iter(linker.problems), None) or f"There is no record to show: {link.stale or link.reason}."
        raise StudydeskError(f"{cause} D chooses other data.")
    parts = [dataset for dataset, _ in link.records]
    try:
        domain = folder.domain(folder.domain_of(parts[0].name))
    except StudydeskError:  # another part is unreadable, which need not cost this one its records
        domain = Domain(parts[0].name, parts)
    if not set(parts) <= set(domain.parts):
        domain = Domain(parts[0].name, parts)
    rows = np.sort(np.concatenate([np.array(own) + domain.row_of(dataset, 1) for dataset, own in link.records]))
    notes = [
        Text(one_line(f"{finding.rule} {finding.message}")),
        Text(f"Data: {one_line(sources.study.relative(folder.path))}", "cyan"),
    ]
    if link.stale:
        notes.append(Text(one_line(f"! STALE: {link.stale}. The report has {finding.values}."), "bold bright_red"))
    notes += [Text(f"! {one_line(warning)}") for warning in folder.warnings if parts[0].path.name in warning]

    def commands(screen: DeskScreen) -> Iterable[Command]:
        about = "Show the codelist that the finding cites, with the nearest valid term"
        yield Command(("c",), "codelist", about, partial(open_codelist, screen, sources, finding), in_footer=True)

    return Focus(folder, domain, int(rows[0]), link.variables, notes, commands), rows
