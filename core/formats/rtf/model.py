"""An RTF document as its reader sees it, with each piece's place in the source."""

from array import array
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from studydesk.core.formats.rtf.fonts import Tables
from studydesk.core.formats.rtf.rows import RowLayout
from studydesk.core.formats.rtf.styles import Style

# Marks stand among a block's pieces with these in place of a length.
CELL_MARK, MERGED_MARK, END_MARK = -1, -2, -3

FOOTNOTE, TEXT_BOX = "footnote", "text box"


class Piece(NamedTuple):
    """A stretch of source that shows as `text`, which starts at `offset` in its cell. A mark shows as nothing."""

    start: int
    end: int
    style: Style
    cell: int
    offset: int
    text: str
    mark: int


@dataclass(eq=False, slots=True)
class Block:
    """A table's row, or one line of a paragraph, which is then its only cell."""

    cells: tuple[str, ...]
    places: "array[int] | Callable[[], array[int]]"  # its spans, or how to work them out: few rows' are ever needed
    styles: tuple[Style, ...]
    start: int
    layout: RowLayout | None = None
    depth: int = 0  # 1 for a row, and more for a row of a nested table
    continues: bool = False  # follows a line break, within its paragraph
    page: int = 1
    line: int = 1

    @property
    def spans(self) -> "array[int]":
        """The start, end and length of each piece. As objects, a long listing's would fill the memory."""
        if not isinstance(self.places, array):
            self.places = self.places()
        return self.places

    @property
    def has_one_piece_to_a_cell(self) -> bool:
        """Whether it is a row with no piece but each cell's text, if it has any, its mark, and the row's mark."""
        return bool(self.layout) and len(self.styles) == 2 * len(self.cells) - self.cells.count("") + 1

    @property
    def end(self) -> int:
        return self.spans[-2]

    @property
    def is_blank(self) -> bool:
        return not any(map(str.strip, self.cells))

    def pieces(self) -> Iterator[Piece]:
        cell = offset = 0
        spans = self.spans
        for start, end, length, style in zip(spans[::3], spans[1::3], spans[2::3], self.styles, strict=True):
            text = self.cells[cell][offset : offset + length] if length > 0 else ""
            yield Piece(start, end, style, cell, offset, text, min(length, 0))
            offset += len(text)
            if length == CELL_MARK:
                cell, offset = cell + 1, 0


@dataclass(eq=False, slots=True)
class Story:
    """A page header or footer, a footnote or a text box."""

    kind: str  # a header's or footer's control word, FOOTNOTE or TEXT_BOX
    blocks: list[Block] = field(default_factory=list)
    end: int = 0  # where its closing brace is


@dataclass(eq=False, slots=True)
class Sheet:
    """The body between two of the file's own breaks, with the headers and footers in force there."""

    start: int
    margins: dict[str, Story]
    blocks: list[Block] = field(default_factory=list)


@dataclass(eq=False)
class Document:
    source: str  # the file's bytes, one to a character
    tables: Tables
    sheets: list[Sheet]
    notes: list[Story]  # the body's footnotes and text boxes
    pages: int
    setup: frozenset[str]  # the control words for paper, orientation, margins and pictures' sizes
    settled: list[tuple[int, int]]  # the source that accepting the file's own revisions takes out
    preamble_end: int  # where a table of authors can go
    end: int  # where the last closing brace is
    pictures: dict[str, tuple[int, int]]  # where each picture's source is, by its atom
    made: datetime | None  # when the file says that it was made

    @property
    def body(self) -> list[Block]:
        return [block for sheet in self.sheets for block in sheet.blocks]

    @property
    def margins(self) -> list[Story]:
        return list(dict.fromkeys(story for sheet in self.sheets for story in sheet.margins.values()))
