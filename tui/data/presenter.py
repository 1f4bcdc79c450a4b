"""How the lines of a data comparison look on the review screen."""

from collections.abc import Callable, Mapping
from typing import Any

from rich.text import Text

from studydesk.core.data.kinds import quoted
from studydesk.core.data.notebook import EXPECTED, UNEXPECTED
from studydesk.core.data.survey import series_of
from studydesk.core.text import one_line
from studydesk.tui.data.levels import Level, Line, Records
from studydesk.tui.data.panes import panes_of
from studydesk.tui.widgets.cells import cell, row, spread, warning_count

_SIGNS = {
    **dict.fromkeys(("equal", "pass"), ("=", "green")),
    **dict.fromkeys(("renumbered", "attributes"), (".", "bright_magenta")),
    "added": ("+", "green"),
    "removed": ("-", "cyan"),
    "unreadable": ("?", "bold bright_red"),
    "fail": ("x", "bold bright_red"),
}
_DECISIONS = {EXPECTED: "green", UNEXPECTED: "bold bright_red"}
_WIDE = 110


class DataPresenter:
    def __init__(self, level: Level, pane_width: Callable[[], int]) -> None:
        self._level, self._review, self._pane_width = level, level.review, pane_width
        self.lines = level.lines()
        self._name_width = min(12, max([7, *map(len, level.review.kinds)]))

    def filters(self) -> Mapping[str, Callable[[Line], bool]]:
        return {
            "all": lambda _: True,
            "needs attention": lambda line: bool(line.attention),
            "must not be missed": lambda line: line.is_urgent or line.status == "removed",
            EXPECTED: lambda line: line.decision == EXPECTED,
            UNEXPECTED: lambda line: line.decision == UNEXPECTED,
            "commented": lambda line: bool(line.comment),
        }

    def sorts(self) -> Mapping[str, Callable[[Line], Any]]:
        return {"importance": lambda _: 0, "name": lambda line: (_dataset(line), line.text)}

    def groupings(self) -> Mapping[str, Callable[[Line], str]]:
        return {"status": lambda line: line.status, "dataset": lambda line: _dataset(line) or "Subjects"}

    def searchable(self, item: Line) -> str:
        return f"{_dataset(item)} {item.status} {item.text} {self._values(item)} {item.comment}"

    def title(self, width: int) -> Text:
        comparison, study = self._review.comparison, self._review.study
        names = [place.name for place in self._review.places]
        if study and len(set(names)) == 1:
            names = list(map(study.relative, self._review.places))
        name, sides = series_of(comparison).removesuffix(" data"), Text(one_line(" -> ".join(names)))
        if not self._level.title:
            return spread(Text(one_line(f"{study.name if study else ''} > {name}"), "bold"), sides, width)
        title = Text(one_line(f"{name} > {self._level.title}"), "bold")
        return spread(title, sides if title.cell_len + sides.cell_len + 2 <= width else Text(), width)

    def progress(self) -> Text:
        different = [line for line in self.lines if line.kinds or line.record is not None]
        decided = sum(bool(line.decision) for line in different)
        filled = 10 * decided // len(different) if different else 10
        bar = (("#" * filled, "green"), "-" * (10 - filled))
        return Text.assemble(warning_count(self._review.warnings()), f"decided {decided:,}/{len(different):,} ", *bar)

    def heading(self, width: int, grouping: str) -> Text:
        return Text(
            self._row(("Status", ""), ("Dataset", self._level.heading, "Decision", "Comment"), width).plain, "bold"
        )

    def line(self, item: Line, width: int, grouping: str) -> Text:
        sign, style = _SIGNS.get(item.status, ("~", "yellow"))
        decision = item.decision or ("lapsed" if "lapsed" in item.attention else "")
        text = item.text
        if isinstance(self._level, Records) and self._level.subject:
            text = text.removeprefix(f"{self._level.subject} / ")
        if values := self._values(item):
            room = max(22, width - 28 - self._name_width - len(values)) if width < _WIDE else len(text)
            text = f"{cell(text, room).plain.rstrip()}: {values}"
        status = (f"{sign} {item.status}", "bold bright_red" if item.is_urgent else style)
        return self._row(status, (_dataset(item), text, decision, item.comment), width)

    def panes(self, item: Line) -> tuple[Text, Text]:
        return panes_of(self._review, item, self._pane_width())

    def _values(self, line: Line) -> str:
        if line.record is None or not line.result or not isinstance(self._level, Records):
            return ""
        values = line.result.change_of(*(rows.item(line.record) for rows in line.result.differing)).values
        if self._level.variable:
            return " -> ".join(map(quoted, values[self._level.variable]))
        return ", ".join(values)

    def _row(self, status: tuple[str, str], values: tuple[str, str, str, str], width: int) -> Text:
        name, text, decision, comment = values
        before = row(cell(status[0], 13, status[1]), cell(name, self._name_width))
        after = cell(decision, 10, _DECISIONS.get(decision, "yellow"))
        if width >= _WIDE:
            after = row(after, cell(comment, width // 5))
        return row(before, cell(text, width - before.cell_len - after.cell_len - 2), after)


def _dataset(line: Line) -> str:
    return line.result.name if line.result else ""
