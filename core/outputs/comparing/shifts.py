"""Text that means something else because of where it now stands: under other columns, or under another's name."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from studydesk.core.outputs.comparing.cells import Columns
from studydesk.core.outputs.comparing.rows import Pair
from studydesk.core.outputs.reading.headings import stem
from studydesk.core.outputs.reading.lines import Line, is_numbered
from studydesk.core.outputs.reading.places import Place, beneath, column_names, is_tabbed, places_of


class Shift(NamedTuple):
    column: str
    old: str
    new: str


def column_shifts(old: Line, new: Line, columns: Columns) -> Iterator[Shift]:
    if old.over and new.over:
        yield from _over_other_columns(old, new)
    if not (old.grid and new.grid) or _is_laid_out_alike(old, new, old.grid, new.grid):
        return
    before, after = places_of(old), places_of(new)
    if not (before and after):
        return
    if old.block.layout and new.block.layout:
        cells = [(i, j) for i, j in columns.map(old, new) if i is not None and j is not None]
    elif len(before) == len(after) == len(old.values) == len(new.values):
        cells = [(at, at) for at in range(len(after))]
    else:
        return
    word = "over" if new.is_heading else "under"
    for i, j in cells:
        was, now = old.values[i], new.values[j]
        if was and now and _has_shifted(old, before[i], new, after[j]):
            names = column_names(old, before[i]), column_names(new, after[j])
            yield Shift(names[1], f"{was} ({word} {names[0]})", f"{now} ({word} {names[1]})")


def _over_other_columns(old: Line, new: Line) -> Iterator[Shift]:
    """A header that is alone on its line looks like a title, but does not keep in line with the titles."""
    assert old.over
    assert new.over
    if old.key != new.key or old.block.cells == new.block.cells or new.ignored or is_numbered(new.key):
        return
    (before,), (after,) = old.fields()[:1], new.fields()[:1]
    if not (before.start and after.start) or _moves_with(old.over[0], new.over[0], old, after.start - before.start):
        return
    headers = old.over[1].base, new.over[1].base
    columns = [header.fields() for header in headers]
    was, now = (
        [own[at].text for at in beneath(field, own)] for field, own in zip((before, after), columns, strict=True)
    )
    if was != now and (headers[0].block.cells == headers[1].block.cells or set(was).isdisjoint(now)):
        name = before.text.strip("-_ ")
        yield Shift(", ".join(now), f"{name} (over {', '.join(was)})", f"{name} (over {', '.join(now)})")


def _moves_with(old_title: Line, new_title: Line, line: Line, distance: int) -> bool:
    starts = [len(title.text) - len(title.text.lstrip()) for title in (old_title, new_title)]
    return old_title is not line and (starts[1] - starts[0]) * distance > 0


def _is_laid_out_alike(old: Line, new: Line, old_grid: Line, new_grid: Line) -> bool:
    """Or else the comparison of its cells or fields already goes by their columns."""
    if old.block.layout and new.block.layout:
        edges = [line.block.layout and line.block.layout.edges for line in (old, old_grid, new, new_grid)]
        return edges[:2] == edges[2:] or (edges[0] == edges[1] and edges[2] == edges[3])
    if is_tabbed(old) and is_tabbed(new):
        return _has_same_tabs(old, new) and _has_same_tabs(old_grid, new_grid)
    if new.is_heading:  # a header that spans others can move over them
        return old is old_grid and new is new_grid
    return bool(old.heading and new.heading) or new.is_text or old.block.cells == new.block.cells


def _has_same_tabs(old: Line, new: Line) -> bool:
    if old.block.layout or new.block.layout or (old.block.cells, old.ignored) != (new.block.cells, new.ignored):
        return False
    return old.block.styles[-1].format.tabs == new.block.styles[-1].format.tabs


def _has_shifted(old: Line, before: Place, new: Line, after: Place) -> bool:
    assert old.grid
    assert new.grid
    if not (before.columns and after.columns) or before.columns == after.columns:
        return False
    if before.columns[0] == after.columns[0] == 0 and (new.is_text or not new.is_heading):
        return False  # a row's label only has more or less room
    if old.heading and new.heading and old.heading.width != new.heading.width:  # a span grows with its table
        names = [set(map(stem, column_names(*side).split(", "))) for side in ((old, before), (new, after))]
        has_moved = bool(old.block.layout and new.block.layout and old.block.layout.edges != new.block.layout.edges)
        return has_moved and not new.is_heading and names[0].isdisjoint(names[1])
    if len(old.grid.values) != len(new.grid.values) or column_names(old, before) == column_names(new, after) != "":
        return len(old.grid.values) == len(new.grid.values) and _is_ambiguous(new)
    if before.is_exact and after.is_exact:
        return True
    if new.is_heading and not new.block.layout and (old.key, old.grid.block.cells) == (new.key, new.grid.block.cells):
        return True  # it has moved, and the columns have not
    is_data = bool(new.heading or new.label)
    return is_data and set(before.columns).isdisjoint(after.columns)


def _is_ambiguous(line: Line) -> bool:
    """Where two columns have one name, the name does not show that a value has stayed in its column."""
    names = line.heading.base.values if line.heading else ()
    return len(set(names)) < len(names)


class Owners:
    """A row that leaves its subject blank belongs to the one above, which another row can come between."""

    def __init__(self, pairs: Sequence[Pair]) -> None:
        self._pairs = pairs
        self._corrected: set[tuple[str, str]] | None = None

    def shift(self, old: Line, new: Line) -> Shift | None:
        if old.implied == new.implied or new.is_text or not (old.heading and new.heading):
            return None
        for at, (was, now) in enumerate(zip(old.implied, new.implied, strict=False)):
            if was and now and was != now and (was, now) not in self._corrections():
                return Shift(new.heading.labels[at] if at < new.heading.width else "", was, now)
        return None

    def _corrections(self) -> set[tuple[str, str]]:
        """A name that changed where it is written is listed there, and not again for each row under it."""
        if self._corrected is None:
            self._corrected = set()
            for old, new, _ in self._pairs:
                if old and new and old.key != new.key:
                    named = max(len(old.implied), len(new.implied))
                    self._corrected.update(zip(old.filled[named:], new.filled[named:], strict=False))
        return self._corrected
