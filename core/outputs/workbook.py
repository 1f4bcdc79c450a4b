"""comparison.xlsx: the status of each file, every change, what was ignored, and how it was made."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import islice
from typing import Any, BinaryIO

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill

from studydesk.core.formats.xlsx.cells import MAX_CELL_CHARACTERS, letters
from studydesk.core.formats.xlsx.listing import fitting_height
from studydesk.core.formats.xlsx.markup import escaped
from studydesk.core.outputs.model import Change, Kind, Status
from studydesk.core.outputs.reports import Facts, remark_on
from studydesk.core.outputs.review import Reviewed
from studydesk.core.progress import Progress
from studydesk.core.provenance import user

MAX_ROWS = 1_000_000  # on one sheet; more go on to another

_Value = str | int | float | None
_Columns = dict[str, int]

_PLACE = {"File Name": 26, "Part": 9, "Page": 8, "Line": 8}
_STATUS = {
    "File Name": 26,
    "Title": 56,
    "Status": 13,
    "Changes": 12,
    "Ignored": 11,
    "Decision": 13,
    "Decided By": 24,
    "Comment": 40,
    "Remark": 44,
    "Old Saved": 17,
    "New Saved": 17,
    "Old SHA-256": 66,
    "New SHA-256": 66,
}
_CHANGES = {
    **_PLACE,
    "Row": 36,
    "Column": 26,
    "Type": 15,
    "Old": 28,
    "New": 28,
    "Difference": 14,
    "Other Differences": 20,
    "Remark": 24,
    "Decision": 13,
}
_IGNORED = {**_PLACE, "Ignored As": 16, "Old": 40, "New": 40, "Times": 9}
_NUMBER = re.compile(r"(?<![\w.])(?:(?<![)%])-)?(?:\d{1,3}(?:,\d{3}){1,5}|\d{1,20})(?:\.\d{1,20})?(?![\w]|[.,]\d)")
_DATE = re.compile(r"\d[-/:]\d+[-/:]\d|\d:\d\d")
_TALLEST = 409.0
_CUT = " (cut: the JSON and the redline have it all)"
_WRAPPED = Alignment(wrap_text=True)
_BOLD, _RED = Font(name="Calibri", size=11, bold=True), Font(name="Calibri", size=11, color="FF0000")


def write_workbook(files: Sequence[Reviewed], facts: Facts, progress: Progress, stream: BinaryIO) -> None:
    book = openpyxl.Workbook(write_only=True)
    book.properties.creator = user()
    changes = (_change_row(file, change) for file in files for change in file.output.changes)
    ignored = (
        (file.output.name, c.part, c.page, c.line, c.kind.capitalize(), c.old, c.new, c.times)
        for file in files
        for c in file.output.ignored
    )
    total = sum(len(file.output.changes) for file in files)
    try:
        _add(book, "Status", _STATUS, map(_status_row, files), len(files), progress)
        _add(book, "Changes", _CHANGES, changes, total, progress)
        _add(book, "Ignored", _IGNORED, ignored, sum(len(file.output.ignored) for file in files), progress)
        _add(book, "About", {"Item": 22, "Value": 100}, iter(facts), len(facts), progress)
    finally:  # openpyxl removes its temporary files, which hold the data, only by saving
        book.save(stream)


def differences(old: str, new: str) -> list[Decimal]:
    """New less old, for each number of two texts that are otherwise the same."""
    before, after = _NUMBER.findall(old), _NUMBER.findall(new)
    shapes = {"".join(_NUMBER.sub("#", text).split()) for text in (old, new)}
    if len(before) != len(after) or len(shapes) > 1 or _DATE.search(new):
        return []
    return [Decimal(b.replace(",", "")) - Decimal(a.replace(",", "")) for a, b in zip(before, after, strict=True)]


def _status_row(file: Reviewed) -> Sequence[_Value]:
    output = file.output
    counts = (len(output.changes), len(output.ignored)) if output.is_pair else (None, None)
    older = "(Written about other changes.) " * file.comment_is_older
    lapsed = f"An earlier decision, {file.lapsed}, has lapsed. " * bool(file.lapsed)
    remark = lapsed + "Comments clash: settle them in the app. " * file.clashes + output.remark
    sources = (output.old, output.new)
    return (
        *(output.name, output.title, output.status.label, *counts, file.decision.capitalize(), file.decided_by),
        *(older + file.comment, remark.strip()),
        *(source.modified if source else None for source in sources),
        *(source.sha256 if source else None for source in sources),
    )


def _change_row(file: Reviewed, change: Change) -> Sequence[_Value]:
    numbers = differences(change.old, change.new) if change.kind == Kind.CHANGED and change.part != "picture" else []
    return (
        *(file.output.name, change.part, change.page, change.line, change.row, change.column),
        *(change.kind.capitalize(), change.old, change.new, float(numbers[0]) if numbers else None),
        *("; ".join(f"{number:+f}" if number else "0" for number in numbers[1:]), remark_on(change)),
        file.decision.capitalize(),
    )


def _add(
    book: openpyxl.Workbook,
    name: str,
    columns: _Columns,
    rows: Iterator[Sequence[_Value]],
    total: int,
    progress: Progress,
) -> None:
    for number, start in enumerate(range(0, max(1, total), MAX_ROWS), 1):
        sheet: Any = book.create_sheet(name if number == 1 else f"{name} {number}")
        for at, width in enumerate(columns.values()):
            sheet.column_dimensions[letters(at)].width = width
        sheet.freeze_panes = "B2"
        sheet.auto_filter.ref = f"A1:{letters(len(columns) - 1)}{min(MAX_ROWS, total - start) + 1}"
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        headers = [_styled(sheet, header, _BOLD) for header in columns]
        for cell in headers:
            cell.fill = PatternFill("solid", fgColor="D9D9D9")
        sheet.append(headers)
        for done, row in enumerate(islice(rows, MAX_ROWS), start):
            if not done % 500:
                progress("Writing comparison.xlsx", done, total)
            red = name == "Status" and row[2] == Status.UPDATED.label
            long = [(v, w) for v, w in zip(row, columns.values(), strict=True) if isinstance(v, str) and _wraps(v, w)]
            if long:  # LibreOffice does not fit the row to them
                sheet.row_dimensions[done - start + 2].height = min(_TALLEST, fitting_height(long))
            sheet.append(list(_cells(sheet, row, columns.values(), _RED if red else None)))


def _cells(sheet: Any, row: Sequence[_Value], widths: Iterable[int], font: Font | None) -> Iterator[object]:
    """Only the cells that need it are styled, as that is slow."""
    for value, width in zip(row, widths, strict=True):
        if not isinstance(value, str) or not value:
            yield None if value == "" else value
            continue
        text = escaped(value)
        if len(text) > MAX_CELL_CHARACTERS // 2:  # a character can count as two
            text = text[: MAX_CELL_CHARACTERS // 2 - len(_CUT)] + _CUT
        yield _styled(sheet, text, font) if font or _wraps(text, width) or text[0] in "=+-@#" else text


def _wraps(text: str, width: int) -> bool:
    return len(text) > width or "\n" in text


def _styled(sheet: Any, text: str, font: Font | None) -> Any:
    cell = WriteOnlyCell(sheet, text)
    cell.data_type, cell.alignment = "s", _WRAPPED  # or text that starts with = becomes a formula
    if text[0] in "=+-@":
        cell.quotePrefix = True
    if font:
        cell.font = font
    return cell
