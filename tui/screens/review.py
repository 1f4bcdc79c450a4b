"""The review screen that all workflows share: a list, and the selected item old beside new."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any, Generic, Protocol, TypeVar

from rich.text import Text
from textual.containers import Horizontal, VerticalScroll
from textual.widget import Widget
from textual.widgets import Static

from studydesk.tui.commands import Command, Unavailable
from studydesk.tui.screens.main import MainScreen
from studydesk.tui.screens.menu import Choice, MenuScreen
from studydesk.tui.screens.prompt import PromptScreen
from studydesk.tui.widgets.cells import spread
from studydesk.tui.widgets.rows import RowList


class Reviewable(Protocol):
    @property
    def key(self) -> str: ...

    @property
    def attention(self) -> Sequence[object]: ...


Item = TypeVar("Item", bound=Reviewable)
_Shown = TypeVar("_Shown", contravariant=True)


class Presenter(Protocol[_Shown]):
    """How a workflow's items look. The first filter and the first sort are the ones to start with."""

    def filters(self) -> Mapping[str, Callable[[_Shown], bool]]: ...
    def sorts(self) -> Mapping[str, Callable[[_Shown], Any]]: ...
    def searchable(self, item: _Shown) -> str: ...
    def title(self, width: int) -> Text: ...
    def progress(self) -> Text: ...
    def heading(self, width: int) -> Text: ...
    def line(self, item: _Shown, width: int) -> Text: ...
    def panes(self, item: _Shown) -> tuple[Text, Text]: ...


class ReviewScreen(MainScreen, Generic[Item]):
    PANE_TITLES = ("Previous", "Current")

    def __init__(self, presenter: Presenter[Item], items: Sequence[Item], empty: str) -> None:
        super().__init__()
        self._presenter, self._empty = presenter, empty
        self.items = {item.key: item for item in items}
        self._shown: list[str] = []
        self._marks: set[str] = set()
        self._filter, self._sort, self._search = next(iter(presenter.filters())), next(iter(presenter.sorts())), ""
        self._lines = [Static(classes="line") for _ in range(3)]
        self._list = RowList(self._line, self._show_panes)
        self._texts = (Static(), Static())
        self._panes = [VerticalScroll(text, classes="pane", can_focus=False) for text in self._texts]

    @property
    def current(self) -> Item:
        if not self._shown:
            raise Unavailable(
                "There is no row to work on. Press f to change the filter." if self.items else self._empty
            )
        return self.items[self._shown[self._list.cursor]]

    @property
    def marked(self) -> list[Item]:
        return [item for key, item in self.items.items() if key in self._marks]

    @property
    def selection(self) -> list[Item]:
        return self.marked or [self.current]

    def body(self) -> Iterable[Widget]:
        yield from self._lines
        yield self._list
        for pane, title in zip(self._panes, self.PANE_TITLES, strict=True):
            pane.border_title = title
        yield Horizontal(*self._panes, id="panes")

    def list_commands(self) -> Iterable[Command]:
        yield Command(("n",), "next", "Go to the next row that needs attention", partial(self._seek, 1), True)
        yield Command(("N",), "previous", "Go to the previous row that needs attention", partial(self._seek, -1))
        yield Command(("/",), "search", "Show only rows that contain some words", self._ask_search, in_footer=True)
        yield Command(("f",), "filter", "Choose which rows to show", self._ask_filter, in_footer=True)
        yield Command(("s",), "sort", "Choose the order of the rows", self._ask_sort)
        yield Command((" ",), "mark", "Mark or unmark this row, to act on several at once", self._mark)
        yield Command(("*",), "mark all", "Mark every row shown, or none", self._mark_all)
        yield Command(("]",), "scroll down", "Scroll the panes down", partial(self._scroll_panes, 1))
        yield Command(("[",), "scroll up", "Scroll the panes up", partial(self._scroll_panes, -1))
        yield from self._list.commands()
        yield Command(("escape",), "back", "Clear the search, then the marks, then go back", self._back)

    def on_mount(self) -> None:
        self._arrange()

    def on_resize(self) -> None:
        self._show_header()

    def update_items(self, items: Sequence[Item]) -> None:
        """Rows stay where they are until the filter is next chosen, so that none slips from under the cursor."""
        before, self.items = self.items, {item.key: item for item in items}
        if before.keys() != self.items.keys():
            self._arrange()
        self._list.refresh()
        self._show_header()
        self._show_panes(rewind=False)

    def clear_marks(self) -> None:
        self._marks.clear()
        self._list.refresh()
        self._show_header()

    def go_to(self, key: str) -> None:
        if key in self._shown:
            self._list.move_to(self._shown.index(key))

    def alert(self) -> Text:
        """What must not be overlooked, for the header."""
        return Text()

    async def leave(self) -> None:
        self.close()

    def _arrange(self, stay: bool = True) -> None:
        at = self._shown[self._list.cursor] if self._shown and stay else None
        wanted, words = self._presenter.filters().get(self._filter, bool), self._search.casefold().split()
        items = [item for item in self.items.values() if wanted(item)]
        for word in words:
            items = [item for item in items if word in self._presenter.searchable(item).casefold()]
        self._shown = [item.key for item in sorted(items, key=self._presenter.sorts()[self._sort])]
        self._marks &= self.items.keys()
        empty = (
            "No row matches. Press f to change the filter, or Esc to clear the search." if self.items else self._empty
        )
        self._list.show(len(self._shown), self._shown.index(at) if at in self._shown else 0, empty)
        self._show_header()

    def _show_header(self) -> None:
        width = self.app.size.width - 2
        state = f"Show: {self._filter}" + (f' with "{self._search}"' if self._search else "")
        state += f" ({len(self._shown):,}" + (
            f" of {len(self.items):,})" if len(self._shown) < len(self.items) else ")"
        )
        hidden = len(self._marks.difference(self._shown))
        marks = (
            Text(f" {len(self._marks):,} marked" + f", {hidden:,} hidden" * bool(hidden), "bold")
            if self._marks
            else Text()
        )
        self._lines[0].update(self._presenter.title(width), layout=False)
        self._lines[1].update(
            spread(Text(state) + marks, self.alert() + self._presenter.progress(), width), layout=False
        )
        self._lines[2].update(Text("     ") + self._presenter.heading(self._row_width()), layout=False)

    def _row_width(self) -> int:
        """The same with a scroll bar as without, so that the heading stays in line."""
        return self.app.size.width - 8

    def _line(self, index: int, width: int) -> Text:
        item = self.items[self._shown[index]]
        mark, flag = "*" if item.key in self._marks else " ", "!" if item.attention else " "
        return Text.assemble((mark, "bold"), (flag, "yellow"), " ", self._presenter.line(item, self._row_width()))

    def _show_panes(self, rewind: bool = True) -> None:
        texts = self._presenter.panes(self.current) if self._shown else (Text(), Text())
        for pane, static, text in zip(self._panes, self._texts, texts, strict=True):
            static.update(text)
            if rewind:
                pane.scroll_y = 0

    def _scroll_panes(self, direction: int) -> None:
        for pane in self._panes:
            pane.scroll_relative(y=direction * max(1, pane.size.height - 1), animate=False)

    def _seek(self, direction: int) -> None:
        count = len(self._shown)
        places = ((self._list.cursor + direction * step) % count for step in range(1, count + 1))
        place = next((place for place in places if self.items[self._shown[place]].attention), None)
        if place is None:
            hidden = any(item.attention for item in self.items.values())
            self.say(
                "Only hidden rows need attention. Press f." if hidden else "Nothing needs attention. Press x to export."
            )
        else:
            self._list.move_to(place)

    def _mark(self) -> None:
        self._marks ^= {self.current.key}
        self._list.move_to(self._list.cursor + 1)
        self._show_header()

    def _mark_all(self) -> None:
        self._marks = set() if self._marks == set(self._shown) else set(self._shown)
        self._list.refresh()
        self._show_header()

    def _set_search(self, text: str) -> None:
        self._search = text.strip()
        self._arrange()

    async def _ask_search(self) -> None:
        await self.open(PromptScreen("Search", self._set_search, self._search, live=True))

    async def _ask_filter(self) -> None:
        def choose(name: str) -> None:
            self._filter = name
            self._arrange()

        filters = self._presenter.filters()
        counts = {name: sum(map(wanted, self.items.values())) for name, wanted in filters.items()}
        choices = [Choice(name, partial(choose, name), f"{count:,}") for name, count in counts.items()]
        await self.open(MenuScreen("Show", choices, search=True))

    async def _ask_sort(self) -> None:
        def choose(name: str) -> None:
            self._sort = name
            self._arrange(stay=False)

        names = list(self._presenter.sorts())
        choices = [Choice(name, partial(choose, name)) for name in names]
        await self.open(MenuScreen("Sort by", choices, start=names.index(self._sort)))

    async def _back(self) -> None:
        if self._search:
            self._set_search("")
        elif self._marks:
            self.clear_marks()
        else:
            await self.leave()
