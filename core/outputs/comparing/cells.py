"""How two paired rows differ, cell by cell. Columns are matched by their headers and their values."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from studydesk.core.outputs.comparing import sequences
from studydesk.core.outputs.comparing.rows import Pair
from studydesk.core.outputs.reading.groups import named_alike
from studydesk.core.outputs.reading.headings import column_at, columns_of, stem
from studydesk.core.outputs.reading.lines import Field, Line

_SAMPLE = 100  # rows whose values help to match columns
_PADDING = re.compile(r"\s{5,}| ?\t\s*")
_WRAP = re.compile(r"(?<=\w[-/])\n(?=\w)")

CellMap = tuple[tuple[int | None, int | None], ...]
_Shape = tuple[tuple[str, ...], tuple[str, ...]]


class Difference(NamedTuple):
    """A cell that only one of the rows has is None in the other."""

    column: str
    old: str | None
    new: str | None
    cell: int  # in the new row, or else in the old


class Columns:
    """Which cell goes with which, for each shape of row."""

    def __init__(self, pairs: Iterable[Pair]) -> None:
        self._rows: dict[_Shape, list[tuple[Line, Line]]] = defaultdict(list)
        self._maps: dict[_Shape, CellMap] = {}
        for old, new, _ in pairs:
            if old and new and old.key != new.key and (old.block.layout or new.block.layout):
                rows = self._rows[columns_of(old), columns_of(new)]
                if len(rows) < _SAMPLE:
                    rows.append((old, new))

    def map(self, old: Line, new: Line) -> CellMap:
        shape = (columns_of(old), columns_of(new))
        if shape not in self._maps:
            self._maps[shape] = _match_columns(shape, self._rows.get(shape) or [(old, new)])
        return self._maps[shape]

    def are_many(self, old: Line, new: Line) -> bool:
        """Whether several rows changed shape in this way, as they do when a column comes or goes."""
        return len(self._rows.get((columns_of(old), columns_of(new)), ())) > 1

    def differences(self, old: Line, new: Line) -> Iterator[Difference]:
        alike = named_alike(old, new)
        if not old.block.layout and not new.block.layout:
            yield from _field_differences(old, new, alike)
            return
        before, after = columns_of(old), columns_of(new)
        for i, j in self.map(old, new):
            if i is not None and j is not None:
                if old.cells[i] != new.cells[j] and max(i, j) >= alike and not only_wraps(old, i, new, j):
                    yield Difference(after[j], old.block.cells[i], new.block.cells[j], j)
            elif j is not None and new.cells[j]:
                yield Difference(after[j], None, new.block.cells[j], j)
            elif i is not None and old.cells[i]:
                yield Difference(before[i], old.block.cells[i], None, i)


def only_wraps(old: Line, i: int, new: Line, j: int) -> bool:
    """A line can end after a hyphen or a slash with no space lost."""
    before, after = (_WRAP.sub("", text).split() for text in (old.block.cells[i], new.block.cells[j]))
    return before == after and old.cells[i].split() != new.cells[j].split()


def moved_columns(cells: CellMap) -> list[tuple[int, int]]:
    matched = sorted((i, j) for i, j in cells if i is not None and j is not None)
    return sorted(set(matched) - set(sequences.in_order(matched)))


def _match_columns(shape: _Shape, rows: Sequence[tuple[Line, Line]]) -> CellMap:
    before, after = ([stem(label) for label in labels] for labels in shape)
    named = sequences.unique_matches(before, after)
    is_untouched = all(i == j for i, j in named) and all(old.cells == new.cells for old, new in rows)
    if before == after or (len(before) == len(after) and (is_untouched or not (any(before) and any(after)))):
        return tuple((at, at) for at in range(len(before)))

    def score(i: int, j: int) -> float:
        values = sum(old.cells[i] == new.cells[j] != "" for old, new in rows) / len(rows)
        by_name = 2.0 if before[i] == after[j] != "" else sequences.similarity(before[i], after[j]) / 4
        return 0.01 + values + by_name

    if len(named) > len(sequences.in_order(named)):
        rest = [
            [at for at in range(len(labels)) if at not in {m[side] for m in named}] for side, labels in enumerate(shape)
        ]
        found = sequences.best_matches(len(rest[0]), len(rest[1]), lambda i, j: score(rest[0][i], rest[1][j]))
        matches = [*named, *((rest[0][i], rest[1][j]) for i, j in found)]
    else:
        matches = sequences.best_matches(len(before), len(after), score)
    origin = {j: i for i, j in matches}
    cells: list[tuple[int | None, int | None]] = [(origin.get(j), j) for j in range(len(after))]
    for i in sorted(set(range(len(before))) - set(origin.values())):
        cells.insert(next((at + 1 for at, cell in enumerate(cells) if cell[0] == i - 1), 0), (i, None))
    return tuple(cells)


def _field_differences(old: Line, new: Line, alike: int) -> Iterator[Difference]:
    """In a monospace table a gap is padding, unless it puts a value under another header."""
    before, after = (
        [field for field in line.fields() if field.text][max(0, alike - len(line.implied)) :] for line in (old, new)
    )
    tabular = old.heading and new.heading
    if not tabular and old.key == new.key:
        if not (old.ignored or new.ignored) and _inner(old) != _inner(new):
            yield Difference("", old.block.cells[0], new.block.cells[0], 0)
        return
    keys = [[field.text for field in fields] for fields in (before, after)]
    if (
        old.key != new.key
        and not alike
        and (keys[0] == keys[1] or (not tabular and old.key.split() == new.key.split()))
    ):
        yield Difference("", old.block.cells[0], new.block.cells[0], 0)
        return
    same = (
        [(at, at) for at in range(len(before))]
        if len(before) == len(after)
        else sequences.equal_matches(keys[0], keys[1])
    )
    same = [(i, j) for i, j in same if keys[0][i] == keys[1][j] and _in_one_column(old, before[i], new, after[j])]
    for rows, others in sequences.gaps(same, len(before), len(after)):
        gone, come = before[rows.start : rows.stop], after[others.start : others.stop]
        if len(gone) == len(come) and all(_in_one_column(old, a, new, b) for a, b in zip(gone, come, strict=True)):
            for at, (a, b) in enumerate(zip(gone, come, strict=True), others.start):
                yield Difference(_column(new, b), _text(old, [a]), _text(new, [b]), at)
        elif gone and come and not (tabular and [f.text for f in gone] == [f.text for f in come]):
            yield Difference(_column(new, come[0]), _text(old, gone), _text(new, come), others.start)
        else:
            yield from (Difference(column_at(old, field), _text(old, [field]), None, rows.start) for field in gone)
            yield from (Difference(column_at(new, field), None, _text(new, [field]), others.start) for field in come)


def _in_one_column(old: Line, before: Field, new: Line, after: Field) -> bool:
    if not old.heading or not new.heading or new.is_heading or before.start == after.start or before.end == after.end:
        return True
    i, j = old.heading.slot(before.start, before.end), new.heading.slot(after.start, after.end)
    if old.is_note and new.is_note:  # it is placed on the page, whatever the columns
        return True
    if new.is_text and i == j == 0:  # a label, unless it has come to stand under the first header or left it
        came = old.heading.is_left_of_all(before.end) and not new.heading.is_left_of_all(after.start + 1)
        left = new.heading.is_left_of_all(after.end) and not old.heading.is_left_of_all(before.start + 1)
        return not (came or left)
    if old.heading.width == new.heading.width:
        return i == j
    return stem(old.heading.labels[i]) == stem(new.heading.labels[j]) or i == j == 0


def _column(line: Line, field: Field) -> str:
    return "" if line.is_text else column_at(line, field)


def _inner(line: Line) -> str:
    """Outside a table, only a gap too wide to be the space between words is padding."""
    return _PADDING.sub("\t", line.block.cells[0].strip().replace("\xa0", " ").replace("\u2011", "-"))


def _text(line: Line, fields: Sequence[Field]) -> str:
    return line.block.cells[0][fields[0].start : fields[-1].end]
