"""One output, old beside new or old above new. It is one list, so both sides scroll together."""

from bisect import bisect_left, bisect_right
from collections.abc import Awaitable, Callable, Iterable, Sequence
from functools import partial

from rich.text import Text
from textual.containers import VerticalScroll
from textual.strip import Strip
from textual.widget import Widget
from textual.widgets import Static

from studydesk.core.formats.rtf.characters import PICTURE, shown
from studydesk.core.outputs.comparing.alignment import Alignment
from studydesk.core.outputs.comparing.view import Row, cells_of
from studydesk.core.outputs.review import Reviewed
from studydesk.core.text import one_line
from studydesk.tui.commands import Command, Unavailable
from studydesk.tui.outputs.grid import Grid
from studydesk.tui.outputs.presenter import NEW_WORDS, OLD_WORDS, SIGNS
from studydesk.tui.screens.main import MainScreen
from studydesk.tui.widgets.cells import lines, spread
from studydesk.tui.widgets.rows import RowList

_NARROW = 120
_STEP = 12
_OLD, _NEW, _BOTH = 0, 1, 2


class _Rows(RowList):
    """The cursor is only its arrow: a reversed row would hide which words are marked."""

    def render_line(self, y: int) -> Strip:
        index, width = y + self.scroll_offset.y, self.scrollable_content_region.width
        if index != self.cursor or not self.count:
            return super().render_line(y)
        text = Text.assemble((" > ", "bold reverse"), self._line(index, width))
        text.truncate(width, pad=True)
        return Strip(text.render(self.app.console)).apply_style(self.rich_style)


class TablesScreen(MainScreen):
    DEFAULT_CSS = """
    TablesScreen #detail { height: 6; border-top: solid ansi_white; padding: 0 1; }
    """
    LEGEND = (
        ("~", "Changed; the changed words are marked"),
        ("+ -", "Inserted and deleted; when stacked, also the new and the old of a changed row"),
        ("m", "Moved, from here or to here"),
        ("/", "A line that only moved with the page breaks"),
        ("underlined", "Ignored"),
    )

    def __init__(
        self,
        file: Callable[[], Reviewed],
        alignment: Alignment,
        rows: Sequence[Row],
        of_the_file: Sequence[Command],
        to_subject: Callable[[Sequence[str]], Awaitable[None]],
    ) -> None:
        super().__init__()
        self._file, self._alignment, self._rows, self._of_the_file = file, alignment, rows, of_the_file
        self._to_subject = to_subject
        self._changed = [at for at, row in enumerate(rows) if row.is_changed]
        self._grid = Grid(rows)
        self._entries: list[tuple[int, int]] = []  # each is a row's number, and which side of it
        self._stacked: bool | None = None  # as the user chose
        self._changes_only, self._offset = False, 0
        self._lines = [Static(classes="line") for _ in range(3)]
        self._list = _Rows(self._line, self._describe)
        self._detail = Static()
        self._area = VerticalScroll(self._detail, id="detail", can_focus=False)

    def body(self) -> Iterable[Widget]:
        yield from self._lines
        yield self._list
        yield self._area

    def own_commands(self) -> Iterable[Command]:
        yield Command(("n",), "next", "Go to the next change", partial(self._seek, 1), in_footer=True)
        yield Command(("N",), "previous", "Go to the previous change", partial(self._seek, -1))
        yield Command(("f",), "changes only", "Show only the changed rows, or all", self._toggle_changes, True)
        yield Command(("v",), "layout", "Put old beside new, or old above new", self._toggle_layout, in_footer=True)
        yield Command(("enter",), "records", "Show what changed in the data of this row's subject", self._records, True)
        yield from self._of_the_file
        yield Command(("right",), "right", "Scroll both sides right", partial(self._pan, _STEP))
        yield Command(("left",), "left", "Scroll both sides left", partial(self._pan, -_STEP))
        yield Command(("]",), "scroll down", "Scroll the row's detail down", self._area.scroll_page_down)
        yield Command(("[",), "scroll up", "Scroll the row's detail up", self._area.scroll_page_up)
        yield from self._list.commands()
        yield Command(("escape",), "back", "Go back to the files", self.close, in_footer=True)

    def on_mount(self) -> None:
        self._arrange(self._changed[0] if self._changed else 0)
        if self._changed:
            self._reveal(self._rows[self._at])

    def on_resize(self) -> None:
        self._arrange(self._at)

    def say(self, text: str, problem: bool = False) -> None:
        super().say(text, problem)
        if text:  # perhaps of a decision, which the header shows
            self._describe()

    @property
    def _at(self) -> int:
        return self._entries[self._list.cursor][0] if self._entries else 0

    @property
    def _is_stacked(self) -> bool:
        return self.app.size.width < _NARROW if self._stacked is None else self._stacked

    def _arrange(self, at: int) -> None:
        self._entries = []
        for number in self._changed if self._changes_only else range(len(self._rows)):
            row = self._rows[number]
            if not self._is_stacked:
                self._entries.append((number, _BOTH))
            elif row.old and row.new and row.is_changed:
                self._entries += ((number, _OLD), (number, _NEW))
            elif row.new or row.is_changed or row.line.ignored:
                self._entries.append((number, _NEW if row.new else _OLD))
        empty = "No text changed. Press f to see all rows." if self._changes_only else "This output has no text."
        self._list.show(len(self._entries), bisect_left(self._entries, (at, 0)), empty)

    def _sides(self, row: Row, whole: bool = False) -> list[Text]:
        old, new = cells_of(row, self._alignment)
        return [self._grid.draw(row.old, old, OLD_WORDS, whole), self._grid.draw(row.new, new, NEW_WORDS, whole)]

    def _line(self, index: int, width: int) -> Text:
        number, side = self._entries[index]
        row = self._rows[number]
        sign = _sign(row, side)
        fixed = self._grid.first_width(len(row.line.cells)) if row.line.is_row else 0
        return Text.assemble((sign, "bold yellow"), " ", self._placed(self._sides(row), side, fixed))

    @property
    def _side_width(self) -> int:
        return self.app.size.width - 7 if self._is_stacked else (self.app.size.width - 10) // 2

    def _placed(self, texts: Sequence[Text], side: int, fixed: int) -> Text:
        """The first `fixed` characters, which name the row, stay while the rest scrolls."""
        width = self._side_width
        chosen = texts if side == _BOTH else [texts[side]]
        return Text(" | ").join(_window(text, min(fixed, width // 3), self._offset, width) for text in chosen)

    def _describe(self) -> None:
        file, width = self._file(), self.app.size.width - 2
        output, (sign, style) = file.output, SIGNS[file.output.status]
        state = Text.assemble((f"{sign} {output.status.label.lower()}", style), f"  {file.decision}".rstrip())
        self._lines[0].update(
            spread(Text.assemble((one_line(output.name), "bold"), "  ", one_line(output.title)), state, width)
        )
        passed = bisect_right(self._changed, self._at)
        count = f"changed row {passed:,} of {len(self._changed):,}" if self._changed else "no changed rows"
        layout = "- old above + new" if self._is_stacked else "Old on the left, new on the right"
        self._lines[1].update(
            spread(Text(f"{layout}, changes only" if self._changes_only else layout), Text(count), width)
        )
        row = self._rows[self._at] if self._entries else None
        self._lines[2].update(Text("    ") + self._header(row) if row else Text())
        self._detail.update(lines(*self._details(row)) if row else Text())
        self._area.scroll_y = 0

    def _header(self, row: Row) -> Text:
        """Each side has its own labels, as N= differs."""
        headings = [(line or row.line).heading for line in (row.old, row.new)]
        labels = [heading.labels if heading and heading.first.is_row else () for heading in headings]
        texts, fixed = list(map(self._grid.header, labels)), self._grid.first_width(len(labels[1]))
        return self._placed(texts, _NEW if self._is_stacked else _BOTH, fixed)

    def _details(self, row: Row) -> Iterable[Text]:
        """The row's place and its differences in words, whatever is scrolled out of sight."""
        line = row.line
        side = self._alignment.new if row.new else self._alignment.old
        page = f"page {line.block.page}, " if side.document.pages > 1 else "no page breaks, "
        label = " > ".join(filter(None, (line.table, line.by_group, line.full_label)))
        yield Text.assemble((f"{line.part}, {page}line {line.block.line}  ", "cyan"), (one_line(label), "bold"))
        if row.old and row.new and row.is_changed and (line.replaced or PICTURE in line.key):  # its words do not say
            here = (
                c
                for c in self._file().output.changes
                if c.line == line.block.line and c.page in (None, line.block.page)
            )
            yield from (Text(one_line(c.description), "yellow") for c in here if c.part in (line.part, "picture"))
            return
        before, after, _ = row.apart or row
        differences = self._alignment.columns.differences(before, after) if before and after and row.is_changed else ()
        if not (row.old and row.new and row.is_changed):
            what = ("moved here" if row.new else "moved away") if row.apart else "inserted" if row.new else "deleted"
            text = self._sides(row, whole=True)[bool(row.new)]
            yield Text.assemble((f"{what}: " if row.is_changed else "", "yellow"), text.plain.strip())
        for found in differences:
            old, new = (one_line(shown(text or "")) or "(blank)" for text in (found.old, found.new))
            label = f"{one_line(found.column)}: " if found.column else ""
            yield Text.assemble((label, "cyan"), (old, "bright_red"), " -> ", (new, "green"))

    async def _records(self) -> None:
        if not self._entries:
            raise Unavailable("There is no row here.")
        line = self._rows[self._at].line
        await self._to_subject([*line.filled, line.by_group])

    def _seek(self, direction: int) -> None:
        if not self._changed:
            raise Unavailable("No text changed in this output.")
        place = bisect_right(self._changed, self._at) if direction > 0 else bisect_left(self._changed, self._at) - 1
        if not 0 <= place < len(self._changed):
            self.say("Went round to the first change." if direction > 0 else "Went round to the last change.")
        target = bisect_left(self._entries, (self._changed[place % len(self._changed)], 0))
        self._list.move_to(target + 2 * direction)  # so that the rows around it are in view too
        self._list.move_to(target)
        self._reveal(self._rows[self._at])

    def _reveal(self, row: Row) -> None:
        """Scroll sideways to the row's first changed word."""
        spans = [span for text in self._sides(row) for span in text.spans if span.style in (OLD_WORDS, NEW_WORDS)]
        first, width = min((span.start for span in spans), default=0), self._side_width
        self._pan(max(0, first - max(width - _STEP - 2, width // 2)) - self._offset)

    def _pan(self, columns: int) -> None:
        self._offset = max(0, self._offset + columns)
        self._list.refresh()
        self._describe()

    def _toggle_changes(self) -> None:
        self._changes_only = not self._changes_only
        self._arrange(self._at)

    def _toggle_layout(self) -> None:
        self._stacked = not self._is_stacked
        self._arrange(self._at)


def _sign(row: Row, side: int) -> str:
    if not row.is_changed:
        return "/" if row.line.key and not (row.old and row.new) and not row.line.ignored else " "
    if row.apart:
        return "m"
    return "-" if side == _OLD or not row.new else "+" if side == _NEW or not row.old else "~"


def _window(text: Text, fixed: int, offset: int, width: int) -> Text:
    """Has < where some is scrolled out to the left, and ends in > where there is more to the right."""
    if offset and len(text) > (fixed or width):  # a title that fits stays whole
        text = Text.assemble(text[:fixed], ("<", "bold cyan"), *text.divide([fixed + offset + 1])[1:])
    else:
        text = text.copy()
    if text.cell_len > width:
        text.truncate(width - 1, pad=True)
        text.append(">", "bold cyan")
    text.truncate(width, pad=True)
    return text
