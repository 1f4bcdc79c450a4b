"""Writing a plain table to a sheet of its own: a header, wrapped rows, a filter and widths that fit."""

import math
import unicodedata
from collections.abc import Iterable, Sequence

from studydesk.core.formats.xlsx.cells import Area
from studydesk.core.formats.xlsx.sheet import Value
from studydesk.core.formats.xlsx.styles import Look
from studydesk.core.formats.xlsx.workbook import Workbook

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


def _cells(text: str) -> int:
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text)
