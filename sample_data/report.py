"""Writing an invented report in the layout of Pinnacle 21 version 4. The tests and benchmarks use it too."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.worksheet import Worksheet

_TITLE = "Pinnacle 21 Validator Report"
_RULE = Side("thin", "BFBFBF")


@dataclass(frozen=True)
class Detail:
    variables: str
    values: str
    record: int | None = None
    count: int | None = None


@dataclass(frozen=True)
class Row:
    dataset: str
    rule: str
    message: str
    found: int
    comments: Mapping[str, str] = field(default_factory=dict)
    details: Sequence[Detail] = ()


def write_report(
    path: Path,
    rows: Sequence[Row],
    facts: Mapping[str, str],
    processed: Mapping[str, tuple[str, str, int]],
    rules: Mapping[str, str],
    unprocessed: Sequence[str] = (),
) -> None:
    """`processed` gives each dataset's label, class and number of records, and `rules` each rule's description."""
    book = Workbook()
    book.remove(book.worksheets[0])
    front = _sheet(book, "Validation Summary", [90])
    for line in (_TITLE, None, *(f"{key}: {value}" for key, value in facts.items())):
        front.append([line])

    datasets = _sheet(book, "Dataset Summary", [14, 30, 18, 14, 10])
    datasets.append([_TITLE])
    datasets.append(["Processed Sources"])
    _header(datasets, ["Domain", "Label", "Class", "Source", "Records"])
    for name, (label, kind, records) in processed.items():
        datasets.append([name, label, kind, f"{name.lower()}.xpt", records])
    datasets.append(["Unprocessed Sources"])
    _header(datasets, ["Domain", "Label", "Class", "Reason"])
    for name in unprocessed:
        datasets.append([name, None, None, "Source could not be read"])

    _issue_summary(book, rows)
    details = _sheet(book, "Details", [10, 9, 8, 24, 28, 15, 60, 12, 10])
    _header(
        details,
        ["Domain", "Record", "Count", "Variables", "Values", "Pinnacle 21 ID", "Message", "Category", "Severity"],
    )
    for row in rows:
        for item in row.details:
            details.append([row.dataset, item.record, item.count, item.variables, item.values, row.rule, row.message])
    listing = _sheet(book, "Rules", [15, 100])
    _header(listing, ["Pinnacle 21 ID", "Description"])
    for rule in rules.items():
        listing.append(rule)
    book.save(path)


def _issue_summary(book: Workbook, rows: Sequence[Row]) -> None:
    columns = list(dict.fromkeys(header for row in rows for header in row.comments))
    sheet = _sheet(book, "Issue Summary", [10, 15, 60, 10, 9, *(60 if n == 0 else 14 for n in range(len(columns)))])
    for line in (_TITLE, None, "Issue Summary"):
        sheet.append([line])
    sheet["A1"].font = Font(name="Calibri", bold=True, size=14)
    _header(sheet, ["Source", "Pinnacle 21 ID", "Message", "Severity", "Found", *columns])
    for dataset, group in groupby(rows, lambda row: row.dataset):
        sheet.append([dataset])
        sheet.cell(sheet.max_row, 1).fill = PatternFill("solid", "DDE6F0")
        sheet.merge_cells(start_row=sheet.max_row, end_row=sheet.max_row, start_column=1, end_column=5)
        for row in group:
            sheet.append([None, row.rule, row.message, None, row.found, *map(row.comments.get, columns)])
            for cell in sheet[sheet.max_row]:
                cell.alignment, cell.border = Alignment(wrap_text=True, vertical="top"), Border(bottom=_RULE)
                if isinstance(cell.value, str):
                    cell.data_type = "s"  # or text that starts with = becomes a formula


def _sheet(book: Workbook, name: str, widths: Sequence[int]) -> Worksheet:
    sheet: Worksheet = book.create_sheet(name)
    for letter, width in zip("ABCDEFGHIJKLMNOPQRSTUVWXYZ", widths, strict=False):
        sheet.column_dimensions[letter].width = width
    return sheet


def _header(sheet: Worksheet, names: Sequence[str]) -> None:
    sheet.append(list(names))
    for cell in sheet[sheet.max_row][: len(names)]:
        cell.font, cell.fill = Font(name="Calibri", bold=True, color="FFFFFF"), PatternFill("solid", "1F4E79")
