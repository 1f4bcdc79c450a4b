"""Writing a plain table to a sheet of its own: a header, wrapped rows, a filter and widths that fit."""

import math
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import islice

from studydesk.core.formats.xlsx import bulk
from studydesk.core.formats.xlsx.cells import Area
from studydesk.core.formats.xlsx.sheet import MAX_ROW_HEIGHT, Value
from studydesk.core.formats.xlsx.styles import Look
from studydesk.core.formats.xlsx.workbook import Workbook
from studydesk.core.progress import Progress, silent

BODY = Look(wrap=True, vertical="top")
HEADER = Look(fill="D9D9D9", bold=True, wrap=True, vertical="top")

_CELL = Look(wrap=True, vertical="top", horizontal="left")
_LINE_HEIGHT = 14.0
_WIDEST = 52


def fitting_width(header: str, values: Iterable[Value], least: int = 8) -> int:
    """Room for the longest line, up to the width at which text is better wrapped, and for the filter's button."""
    longest = max((_cells(line) for value in values for line in str(value or "").split("\n")), default=0)
    return min(_WIDEST, max(least, math.ceil(longest * 1.1) + 2, _cells(header) + 5))


def fitting_height(cells: Iterable[tuple[Value, float]]) -> float:
    """The height that shows each value whole at its column's width, allowing for breaks between words."""
    lines = (
        sum(max(1, math.ceil(_cells(line) * 1.1 / width)) for line in str(value or "").split("\n"))
        for value, width in cells
    )
    return max(lines, default=1) * _LINE_HEIGHT + 1


def write_listing(
    book: Workbook,
    name: str,
    headers: Sequence[str],
    rows: Sequence[Sequence[Value]],
    header_style: int | None = None,
) -> None:
    """`header_style` is one of the workbook's own styles, for a sheet that is to look like its others."""
    sheet = book.blank_sheet(name)
    widths = [fitting_width(header, (row[column] for row in rows)) for column, header in enumerate(headers)]
    for number, values in enumerate([headers, *rows]):
        for column, value in enumerate(values):
            sheet.write(number, column, value)
            if number == 0:
                sheet.restyle(number, column, BODY if header_style else HEADER, header_style)
            else:
                sheet.restyle(number, column, _CELL)
        sheet.show_row(number, fitting_height(zip(values, widths, strict=True)))
    for column, width in enumerate(widths):
        sheet.set_width(column, width)
    sheet.freeze(1)
    sheet.print_one_page_wide()
    book.set_filter(name, sheet, Area(0, 0, len(rows), len(headers) - 1), list(headers))
    sheet.update_dimension()


def write_long_listing(
    cells: bulk.Cells,
    name: str,
    widths: Mapping[str, int],
    rows: Iterable[Sequence[Value | float]],
    total: int,
    *,
    is_red: Callable[[Sequence[Value | float]], bool] = lambda row: False,
    progress: Progress = silent,
) -> None:
    """For any number of rows, which are streamed as the workbook is saved, and go on in further sheets."""
    styles = [cells.style(replace(_CELL, literal=True, colour=colour)) for colour in (None, "FF0000")]

    def line(row: Sequence[Value | float]) -> str | tuple[str, float]:
        style = styles[is_red(row)]
        xml = "".join(cells.number(v, style) if isinstance(v, int | float) else cells.text(v or "", style) for v in row)
        texts = ((value, width) for value, width in zip(row, widths.values(), strict=True) if isinstance(value, str))
        wrapped = [(text, width) for text, width in texts if len(text) > width or "\n" in text]
        return (xml, min(MAX_ROW_HEIGHT, fitting_height(wrapped))) if wrapped else xml

    header, lines, size = "".join(cells.text(text, cells.header) for text in widths), map(line, rows), bulk.MAX_ROWS - 1
    for number, start in enumerate(range(0, total or 1, size), 1):
        title, count = f"{name} {number}" if start else name, min(size, total - start)
        part, sizes = islice(lines, count), list(widths.values())
        bulk.write_bulk(cells.book, title, [header], part, count, sizes, fixed_columns=1, progress=progress)


def _cells(text: str) -> int:
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text)
