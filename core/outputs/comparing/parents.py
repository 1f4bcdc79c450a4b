"""Rows that stand under another parent only because of how they, or rows near them, are now indented."""

from collections.abc import Sequence

from studydesk.core.outputs.comparing.rows import Pair
from studydesk.core.outputs.comparing.shifts import Shift
from studydesk.core.outputs.reading.labels import indent_of
from studydesk.core.outputs.reading.lines import Line, is_numeric

_VISIBLE = 40  # twips


def parent_shifts(pairs: Sequence[Pair]) -> dict[Line, Shift]:
    """By the new row. A parent that came, went or moved is listed itself, and not again for each row under it."""
    indented = [(old, new) for old, new, _ in pairs if old and new and _is_indented_otherwise(old, new)]
    if not indented or (all(_padding(old) != _padding(new) for old, new in indented) and _is_padded_unevenly(pairs)):
        return {}
    later = {old: new for old, new, moved in pairs if old and new and not moved}
    kept = {None, *later, *later.values()}
    shifts = {}
    for old, new in later.items():
        if old.parent in kept and new.parent in kept and _are_named_rows(old, new):
            is_same = new.parent is (later[old.parent] if old.parent else None)
            if not is_same and _place(old) != _place(new):
                shifts[new] = Shift("", f"{old.values[0]} ({_place(old)})", f"{new.values[0]} ({_place(new)})")
    return shifts


def _is_indented_otherwise(old: Line, new: Line) -> bool:
    was, now = old.block, new.block
    if was.cells[0] == now.cells[0] and was.styles[0].indent == now.styles[0].indent:
        return False
    return bool(new.label) and old.values[0] == new.values[0] and abs(indent_of(old) - indent_of(new)) >= _VISIBLE


def _is_padded_unevenly(pairs: Sequence[Pair]) -> bool:
    """If so, padding may be what indents the rows."""
    sides = ([pair.old for pair in pairs], [pair.new for pair in pairs])
    return any(len({_padding(line) for line in lines if line and line.label and line.is_row}) > 1 for lines in sides)


def _padding(line: Line) -> frozenset[str]:
    return line.block.layout.padding if line.block.layout else frozenset()


def _are_named_rows(old: Line, new: Line) -> bool:
    """Spaces before a number line its digits up."""
    return all(
        line.label and line.values[0] and not (line.implied or is_numeric(line.values[0])) for line in (old, new)
    )


def _place(line: Line) -> str:
    names = []
    while line.parent:
        line = line.parent
        names.append(line.values[0])
    return f"under {' > '.join(reversed(names))}" if names else "under no other row"
