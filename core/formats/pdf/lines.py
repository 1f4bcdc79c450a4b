"""A PDF page's letters, put together into lines and fields by where they stand."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from ctypes import c_double
from dataclasses import dataclass
from itertools import groupby
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium  # type: ignore[import-untyped]

from studydesk.core.formats.rtf.characters import shifted

# As shares of a letter's height.
_WORD_GAP, _FIELD_GAP, _SAME_LINE, _BLANK_LINE = 0.12, 0.72, 0.45, 1.7
_SHIFT, _SMALLER = 0.08, 0.9
_HYPHENS = (2, 0x2212)  # as PDFium gives one at the end of a line, and the minus that R writes for each

Box = tuple[float, float, float, float]  # left, bottom, right and top, on the page


class Letter(NamedTuple):
    """Placed as it is read, whichever way it is turned on the page."""

    text: str
    left: float
    right: float
    base: float  # grows down the page
    height: float
    angle: int
    box: Box
    number: int  # among the page's letters


@dataclass
class Field:
    text: str
    letters: list[Letter]

    @property
    def left(self) -> float:
        return self.letters[0].left

    @property
    def right(self) -> float:
        return self.letters[-1].right

    @property
    def box(self) -> Box:
        lefts, bottoms, rights, tops = zip(*(letter.box for letter in self.letters), strict=True)
        return min(lefts), min(bottoms), max(rights), max(tops)


def letters_of(text_page: Any) -> list[Letter]:
    """One that the font does not name is U+FFFD."""
    handle, letters = text_page.raw, []
    box, x, y = pdfium.FS_RECTF(), c_double(), c_double()
    for at in range(text_page.count_chars()):
        code = pdfium.FPDFText_GetUnicode(handle, at)
        text = chr(code) if 0 < code < 0xF0000 else "\ufffd"
        if text.isspace():
            continue
        if pdfium.FPDFText_HasUnicodeMapError(handle, at) == 1:
            text = "\ufffd"
        pdfium.FPDFText_GetLooseCharBox(handle, at, box)
        pdfium.FPDFText_GetCharOrigin(handle, at, x, y)
        angle = round(math.degrees(pdfium.FPDFText_GetCharAngle(handle, at))) % 360
        across, up = box.right - box.left, box.top - box.bottom
        is_level = abs(math.cos(math.radians(angle))) > abs(math.sin(math.radians(angle)))
        width, height = (across, up) if is_level else (up, across)
        left, base = as_read(x.value, y.value, angle)
        text = "-" if code in _HYPHENS else text
        edges = (box.left, box.bottom, box.right, box.top)
        letters.append(Letter(text, left, left + width, base, max(height, 1), angle, edges, at))
    return letters


def lines_of(letters: Sequence[Letter]) -> list[list[Field]]:
    """Those that run the way that most do come first. A blank line has no fields."""
    by_angle = defaultdict(list)
    for letter in letters:
        by_angle[letter.angle].append(letter)
    lines: list[list[Field]] = []
    for own in sorted(by_angle.values(), key=len, reverse=True):
        last = None
        for row in _rows(own):
            tallest = max(row, key=lambda letter: letter.height)
            if lines and (not last or tallest.base - last.base > _BLANK_LINE * tallest.height):
                lines.append([])
            lines.append(list(_fields(row)))
            last = tallest
    return lines


def as_read(x: float, y: float, angle: int) -> tuple[float, float]:
    """How far a point of the page is along, and down from, text that runs at this angle."""
    cos, sin = math.cos(math.radians(angle)), -math.sin(math.radians(angle))
    return x * cos + y * sin, x * sin - y * cos


def _rows(letters: Sequence[Letter]) -> Iterator[list[Letter]]:
    row: list[Letter] = []
    for _, same in groupby(
        sorted(letters, key=lambda letter: round(letter.base, 1)), lambda letter: round(letter.base, 1)
    ):
        level = list(same)
        if row and level[0].base - row[0].base > _SAME_LINE * max(level[0].height, row[0].height):
            yield row
            row = []
        row += level
    if row:
        yield row


def _fields(row: Sequence[Letter]) -> Iterator[Field]:
    first, *rest = sorted(row, key=lambda letter: round(letter.left, 1))
    field, edge, level = Field(first.text, [first]), first.right, first
    for letter in rest:
        gap = (letter.left - edge) / max(letter.height, field.letters[-1].height)
        if gap > _FIELD_GAP:
            yield field
            field, level = Field("", []), letter
        elif gap > _WORD_GAP:
            field.text += " "
        rise = (level.base - letter.base) / level.height
        if letter.height < _SMALLER * level.height and abs(rise) > _SHIFT and letter.text != "\ufffd":
            field.text += shifted(letter.text, 1 if rise > 0 else -1)
        else:
            field.text, level = field.text + letter.text, letter
        field.letters.append(letter)
        edge = max(edge, letter.right)
    yield field
