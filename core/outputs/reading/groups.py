"""Names that a listing gives once for a group of rows, such as a subject and a visit, and again on each page."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from operator import attrgetter

from studydesk.core.outputs.comparing.rows import Pair
from studydesk.core.outputs.reading.lines import Line, without_continued


@dataclass(slots=True)
class _Table:
    """What the rows so far under one set of column headers have shown."""

    latest: Line | None = None
    depth: int = 0  # the most first columns that a row leaves blank
    repeated: int | None = None  # the first column in which a row says again what the row above said


def assign_groups(rows: Sequence[Line]) -> None:
    """Say what the blanks that each row begins with stand for."""
    tables: dict[tuple[str, ...], _Table] = defaultdict(_Table)  # by column headers, which take turns in a wide table
    runs = [
        (tables[heading.labels if heading else ()], list(lines))
        for heading, lines in groupby(rows, attrgetter("heading"))
    ]
    for table, lines in runs:
        for line in lines:
            if line.is_row or not line.block.layout:  # a remark across the table does not end the group
                _follow(line, table)
    for table, lines in runs:
        for line in lines:
            line.groups, line.once = table.depth, len(line.values) - 1 if table.repeated is None else table.repeated


def _follow(line: Line, table: _Table) -> None:
    above, blanks = table.latest, _blanks(line)
    table.latest = line
    if above and not blanks and _tells_nothing(line, above, table):
        return
    carried = above.filled if above and len(above.cells) == len(line.cells) else ()
    if blanks:
        table.depth = max(table.depth, blanks)
        line.implied = (*carried, *("",) * blanks)[:blanks]
    if above and line.block.page != above.block.page:
        line.restated = _shared([without_continued(name) for name in line.filled[:-1]], carried)
    elif (
        (table.repeated is None or blanks < table.repeated)
        and blanks < len(carried)
        and line.filled[blanks : blanks + 1] == carried[blanks : blanks + 1]
    ):
        table.repeated = blanks


def _tells_nothing(line: Line, above: Line, table: _Table) -> bool:
    """Of a row that names itself, as most of a listing do: its table is known to repeat its first column."""
    return table.repeated == 0 and line.block.page == above.block.page


def mark_displaced(old: Sequence[Line], pairs: Sequence[Pair]) -> None:
    above = {line: before for before, line in pairwise(old)}
    for last, pair in pairwise((Pair(None, None), *pairs)):
        if pair.old:
            pair.old.displaced = last.old is not above.get(pair.old) or bool(last.old) != bool(last.new)


def named_alike(old: Line, new: Line) -> int:
    """How many first columns say the same, though one row has a name where the other has a blank.

    A page break must account for the name, or else a row that came or went at the head of the group, which takes the
    name over or hands it on.
    """
    if not (old.restated or new.restated or old.displaced):
        return 0
    named, blank = (old, new) if len(old.implied) < len(new.implied) else (new, old)
    if len(old.implied) == len(new.implied):
        most = max(old.restated, new.restated)  # they can differ only in a (cont.)
    elif old.displaced:
        most = min(max(1, named.groups), len(blank.implied))
    elif blank.restated:  # both begin a page
        most = 0
    else:
        most = min(named.restated, max(named.groups, named.once), len(blank.implied))
    return min(most, _shared(old.filled, new.filled))


def _blanks(line: Line) -> int:
    if line.block.layout:
        return 0 if line.cells[0] else next((at for at, cell in enumerate(line.cells) if cell), 0)
    if not line.heading or not line.text[:1].isspace():
        return 0
    # A label that is only indented can lie nearest to the second header, but then its first value does too.
    slots = [line.heading.slot(field.start, field.end) for field in line.fields()[:2]]
    return slots[0] if len(set(slots)) == len(slots) else 0


def _shared(one: Sequence[str], other: Sequence[str]) -> int:
    return next((at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), min(len(one), len(other)))
