"""The annotated report: a copy of the newer one, which serves as next time's older one."""

from collections.abc import Mapping, Sequence
from itertools import chain, count
from pathlib import Path

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.xlsx.cells import MAX_CELL_CHARACTERS, fits_a_cell
from studydesk.core.formats.xlsx.convert import editable_copy
from studydesk.core.formats.xlsx.listing import write_listing
from studydesk.core.formats.xlsx.opening import damage_reported
from studydesk.core.formats.xlsx.read import WorkbookReader
from studydesk.core.formats.xlsx.sheet import Value
from studydesk.core.formats.xlsx.some_rows import open_on
from studydesk.core.formats.xlsx.workbook import Workbook
from studydesk.core.issues import vocabulary
from studydesk.core.issues.assessment import DEFAULT_EXPLANATION, Assessed
from studydesk.core.issues.export.causes import write_causes
from studydesk.core.issues.export.findings import gone_table, write_remarks
from studydesk.core.issues.export.sheets import Table, clash_table, resolved_table, trend_table
from studydesk.core.issues.export.summary import SummaryWriter
from studydesk.core.issues.findings.comments import finding_label
from studydesk.core.issues.reading.remarks import read_gone
from studydesk.core.issues.reading.summary import as_shown
from studydesk.core.issues.review import IssuesReview
from studydesk.core.notices import with_labels


def annotated_report(
    review: IssuesReview,
    issues: Sequence[Assessed],
    target: Path,
    export_id: str,
    facts: Sequence[tuple[str, str]],
    offers: Table | None = None,
    is_relinked: bool = False,
) -> tuple[Workbook, list[str]]:
    """The workbook, ready to save, and warnings about what it could not keep."""
    _check_lengths(review, issues)
    report = review.new
    reader = WorkbookReader(report.path, report.data)
    book, warnings = editable_copy(reader, target)
    columns = review.columns
    at = {review.own_columns[header]: column for header, column in report.layout.comments.items()}
    places = {header: at.get(key) for key, header in columns.items()} or {DEFAULT_EXPLANATION: None}
    causes = {issue.key: "\n".join(lines) for issue in issues if (lines := review.cause_lines(issue.outcome))}
    with damage_reported(report.path):
        layout = report.layout
        open_on(book, layout.sheet)
        write_remarks(book, reader, review, is_relinked)
        cells = as_shown(reader.grid(layout.sheet).rows, reader.shown(layout.sheet), layout.comments.values())
        summary = SummaryWriter(book, layout, cells, places, causes)
        explaining = columns.get(review.explaining or "", DEFAULT_EXPLANATION)
        summary.write([issue for issue in issues if issue.is_current], explaining)
        tables = {
            vocabulary.RESOLVED_SHEET: resolved_table(review, issues, list(places), causes),
            vocabulary.GONE_SHEET: gone_table(review),
            vocabulary.CLASHES_SHEET: clash_table(issues),
            vocabulary.TREND_SHEET: trend_table(review, issues),
            vocabulary.OFFERS_SHEET: offers or (list(vocabulary.OFFER_HEADERS), []),
        }
        added, ours = [], dict(report.additions.sheets)
        if gone := read_gone(reader):
            ours[vocabulary.GONE_SHEET] = gone.name
        for title, (headers, rows) in tables.items():
            sheet = _sheet_name(title, reader.names, ours)
            # A sheet from an earlier export is emptied, never removed: formulas may refer to it.
            if rows or title == vocabulary.RESOLVED_SHEET or sheet in reader.names:
                write_listing(book, sheet, headers, rows, summary.header_style)
                added.append(sheet)
        if causes or vocabulary.CAUSES_SHEET in ours:
            added.append(_sheet_name(vocabulary.CAUSES_SHEET, reader.names, ours))
            warnings += write_causes(book, added[-1], review)
        about: list[Sequence[Value]] = [
            *facts,
            (
                vocabulary.FORMAT_FACT,
                vocabulary.EXPORT_FORMAT if summary.has_causes else vocabulary.FORMAT_WITHOUT_CAUSES,
            ),
            (vocabulary.ID_FACT, export_id),
            (vocabulary.COLUMNS_FACT, ", ".join(summary.computed_headers)),
            (vocabulary.SHEETS_FACT, ", ".join(added)),
            *with_labels([*review.warnings(issues), *warnings]),
        ]
        sheet = _sheet_name(vocabulary.ABOUT_SHEET, reader.names, report.additions.sheets)
        write_listing(book, sheet, vocabulary.ABOUT_HEADERS, about, summary.header_style)
    return book, warnings


def _sheet_name(title: str, existing: Sequence[str], ours: Mapping[str, str]) -> str:
    """Our sheet from last time, or else a name that none of the user's sheets has."""
    names = chain([title, title + vocabulary.OURS], (f"{title}{vocabulary.OURS} {n}" for n in count(2)))
    taken = {name.casefold() for name in existing}
    return ours.get(title) or next(name for name in names if name.casefold() not in taken)


def _check_lengths(review: IssuesReview, issues: Sequence[Assessed]) -> None:
    for key, finding in review.notebook.findings.items():
        if not all(map(fits_a_cell, review.notebook.texts(key).values())):
            raise StudydeskError(
                f"A comment on {finding_label(finding)} is over Excel's limit of {MAX_CELL_CHARACTERS:,} "
                "characters a cell. Shorten it."
            )
    for issue in issues:
        for header, text in (*issue.comments.items(), *((header, rival.text) for header, rival in issue.clashes)):
            if not fits_a_cell(text):
                raise StudydeskError(
                    f"{header} of {issue.outcome.issue.label} is over Excel's limit of {MAX_CELL_CHARACTERS:,} "
                    "characters a cell. Shorten it."
                )
