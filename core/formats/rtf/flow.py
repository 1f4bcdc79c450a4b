"""Gathering pieces of text into cells, rows and lines."""

from array import array
from collections.abc import Callable
from dataclasses import dataclass, field

from studydesk.core.formats.rtf.model import CELL_MARK, END_MARK, MERGED_MARK, Block
from studydesk.core.formats.rtf.rows import Layouts, RowLayout
from studydesk.core.formats.rtf.styles import Style
from studydesk.core.formats.rtf.tokens import Malformed

MAX_CELLS = 1_000


@dataclass(eq=False)
class Shared:
    """What a document's stories have in common. Equal values are kept once, as a listing repeats most of them."""

    layouts: Layouts
    styles: dict[tuple[Style, ...], tuple[Style, ...]]
    settled: list[tuple[int, int]] = field(default_factory=list)
    texts: dict[str, str] = field(default_factory=dict)


class Flow:
    """The block being read in one story, at one depth of table."""

    def __init__(self, shared: Shared, emit: Callable[[Block], None], depth: int = 1) -> None:
        self._shared, self._emit, self.depth = shared, emit, depth
        self._texts: list[str] = []
        self._cells: list[str] = []
        self._spans: list[int] = []
        self._styles: list[Style] = []
        self._definition: list[str] = []
        self._row_start: int | None = None
        self._stacked: frozenset[int] = frozenset()
        self._continues = False
        self._inner: Flow | None = None

    @property
    def is_idle(self) -> bool:
        """Whether it is between blocks, with nothing read that would be part of the next."""
        return not (self._texts or self._cells or self._inner) and self._row_start is None

    @property
    def has_text(self) -> bool:
        return bool(self._texts) and self._texts[-1] != "\n"

    def go_on_after(self, row: Block) -> None:
        """As if it had read this row."""
        assert row.layout
        self._definition, self._stacked, self._continues = [row.layout.definition], row.layout.stacked, False

    def at(self, depth: int) -> "Flow":
        """The flow of a table nested this deep."""
        if depth <= self.depth:
            return self
        self._inner = self._inner or Flow(self._shared, self._emit, self.depth + 1)
        return self._inner.at(depth)

    def add(self, text: str, start: int, end: int, style: Style) -> None:
        self._texts.append(text)
        self._spans += (start, end, len(text))
        self._styles.append(style)

    def begin_row(self, position: int) -> None:
        self._definition = []
        if self._row_start is None:
            if self._texts and not self._cells and self.depth == 1 and not self._styles[-1].format.in_table:
                self.finish(position)
            self._row_start = position

    def define_row(self, words: str) -> None:
        self._definition.append(words)
        if self._texts and not self._cells and "cellx" in words and not "".join(self._texts).strip():
            self._clear()  # spaces between a definition's words

    def end_cell(self, start: int, end: int, style: Style) -> None:
        text = "".join(self._texts)
        self._cells.append(self._shared.texts.setdefault(text, text))
        self._texts = []
        self._spans += (start, end, CELL_MARK)
        self._styles.append(style)

    def end_line(self, start: int, end: int, style: Style, paragraph: bool) -> None:
        """Some producers write no \\intbl, so an open row definition also means that this is within a cell."""
        if style.dropped:
            self._shared.settled.append((start, end))
        elif self._cells or self._row_start is not None or style.format.in_table or self.depth > 1:
            self.add("\n", start, end, style)
        else:
            self._emit_line(start, end, style)
            self._continues = not paragraph

    def end_row(self, start: int, end: int, style: Style) -> None:
        if "".join(self._texts).strip():  # text after the last \cell is not lost
            self.end_cell(start, start, style)
        for index in range(len(self._texts)):
            self._spans[-1 - 3 * index] = 0
        self._spans += (start, end, END_MARK)
        self._styles.append(style)
        if style.dropped:
            self._shared.settled.append((self._start(), end))
        elif len(self._cells) > MAX_CELLS:
            raise Malformed(f"has a row of over {MAX_CELLS:,} cells, where Word allows 63. Check its program.")
        elif self._cells:
            layout = self._shared.layouts["".join(self._definition)]
            if layout.merged or layout.covered:
                self._merge(layout)
            self._stacked = layout.stacked
            self._emit(self._block(layout))
        self._clear()
        self._row_start, self._continues = None, False

    def break_page(self, position: int) -> None:
        if not self._cells:
            self.finish(position)

    def finish(self, position: int) -> None:
        """Whatever has no mark at its end is still seen."""
        if self._inner:
            self._inner.finish(position)
        if self._cells:
            self.end_row(position, position, self._styles[-1])
        elif self._texts:
            self._row_start = None
            self._emit_line(position, position, self._styles[-1])
        self._continues = False

    def _emit_line(self, start: int, end: int, style: Style) -> None:
        self._cells = ["".join(self._texts)]
        self._spans += (start, end, END_MARK)
        self._styles.append(style)
        self._emit(self._block(None))
        self._clear()

    def _block(self, layout: RowLayout | None) -> Block:
        styles = tuple(self._styles)
        return Block(
            tuple(self._cells),
            array("i", self._spans),
            self._shared.styles.setdefault(styles, styles),
            self._start(),
            layout,
            self.depth if layout else 0,
            self._continues and not layout,
        )

    def _start(self) -> int:
        return self._spans[0] if self._row_start is None else min(self._row_start, self._spans[0])

    def _merge(self, layout: RowLayout) -> None:
        """Text left in a cell that was merged away is not seen."""
        covered = {index for index, edge in layout.covered.items() if edge in self._stacked}
        cell = 0
        for at in range(2, len(self._spans), 3):
            if self._spans[at] == CELL_MARK:
                self._spans[at] = MERGED_MARK if cell in layout.merged else CELL_MARK
                cell += 1
            elif self._spans[at] > 0 and (cell in layout.merged or cell in covered):
                self._spans[at] = 0
        cells = enumerate(self._cells)
        self._cells = ["" if index in covered else text for index, text in cells if index not in layout.merged]

    def _clear(self) -> None:
        self._texts, self._cells, self._spans, self._styles = [], [], [], []
