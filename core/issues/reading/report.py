"""Reading a Pinnacle 21, OpenCDISC or CORE report."""

import hashlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from studydesk.core.errors import StudydeskError, file_error
from studydesk.core.formats.xlsx.cells import address
from studydesk.core.formats.xlsx.notes import Place
from studydesk.core.formats.xlsx.read import Grid, WorkbookReader
from studydesk.core.issues import vocabulary
from studydesk.core.issues.identity import issue_keys
from studydesk.core.issues.model import Report
from studydesk.core.issues.reading.additions import following_renames, read_additions
from studydesk.core.issues.reading.columns import validator_of
from studydesk.core.issues.reading.conditions import family_of, read_conditions, read_rules
from studydesk.core.issues.reading.details import added_headers
from studydesk.core.issues.reading.regroup import with_true_datasets
from studydesk.core.issues.reading.summary import Summary, read_summary
from studydesk.core.text import bare, one_line, printable, some

SUFFIXES = (".xlsx", ".xlsm", ".xls")


class NotAReport(StudydeskError):
    """A sound workbook of some other kind."""


def read_report(path: Path) -> Report:
    reader = WorkbookReader(path)
    try:
        modified = path.stat().st_mtime
    except OSError as error:
        raise file_error(path, "read", error) from error
    sheets = _summary_sheets(reader)
    grid = reader.grid(sheets[0])
    conditions = read_conditions(reader, grid.rows)
    unvalued = reader.unvalued(grid.name)
    grid = _with_formulas(grid, unvalued)
    additions, rivals, lost = read_additions(reader)
    summary = read_summary(path, grid, additions.computed, {*(conditions.processed or ()), *conditions.unprocessed})
    issues, warnings = with_true_datasets(reader, grid, summary)
    keys = issue_keys([(issue.dataset, issue.rule, issue.message, issue.found) for issue in issues])
    issues = [replace(i, key=k, rivals=(*i.rivals, *rivals.get(k, ()))) for i, k in zip(issues, keys, strict=True)]
    warnings += [f"sheet {name} was not read; the issues are those of {sheets[0]}." for name in sheets[1:]]
    warnings += [*lost, *_not_carried(reader, summary)]
    if unvalued:
        cells = some([f"{address(*place)} ({one_line(text)[:30]})" for place, text in unvalued.items()])
        warnings.append(f"errors are read as blank, and formulas that were saved without a value as text: {cells}.")
    return Report(
        path=path,
        data=reader.data,
        sha256=hashlib.sha256(reader.data).hexdigest(),
        modified=modified,
        validator=validator_of(summary.layout.headers),
        family=family_of(conditions, issues),
        conditions=conditions,
        issues=tuple(issues),
        layout=summary.layout,
        rules=read_rules(reader),
        additions=following_renames(additions, list(summary.layout.comments)),
        warnings=tuple(f"{printable(path.name)}: {warning}" for warning in warnings),
    )


def _with_formulas(grid: Grid, unvalued: dict[Place, str]) -> Grid:
    """A program that takes the comment "=see plan" for a formula saves it with no value."""
    formulas = {place: text for place, text in unvalued.items() if text.startswith("=")}
    height = max([len(grid.rows), *(row + 1 for row, _ in formulas)])
    width = max([0, *map(len, grid.rows), *(column + 1 for _, column in formulas)])
    rows = [[*row, *[""] * (width - len(row))] for row in (*grid.rows, *[[]] * (height - len(grid.rows)))]
    for (row, column), text in formulas.items():
        rows[row][column] = text
    return replace(grid, rows=rows)


def _summary_sheets(reader: WorkbookReader) -> list[str]:
    """The sheet to read, and then any copies of it."""
    titles = ("issuesummary", "issuessummary")
    names = [name for name in reader.names if any(title in bare(name) for title in titles)]
    if not names:
        raise NotAReport(
            f"{reader.path} is not a validation report: it has no Issue Summary sheet, only "
            f"{one_line(some(reader.names, 4))}. Choose a Pinnacle 21 or CORE report."
        )
    return sorted(names, key=lambda name: bare(name) not in titles)


def _not_carried(reader: WorkbookReader, summary: Summary) -> Iterator[str]:
    """People's text that is in no comment column. It is quoted, so that the export's About sheet keeps it."""
    sheet = summary.layout.sheet
    for cell, text in summary.strays:
        yield f'{sheet} {cell} is on no issue\'s row, so it is not carried forward: "{one_line(text)}"'
    for place, note in reader.notes(sheet).items():
        if text := one_line(vocabulary.COUNT_NOTE.sub("", note)):
            yield f'{sheet} {address(*place)} has a cell note, which is not carried forward: "{text}"'
    if added := added_headers(reader):
        yield f"columns added to Details are not carried forward: {one_line(some(added))}."
