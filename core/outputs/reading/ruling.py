"""What the rules that are drawn with characters say: a box's cells, and how far a header spans."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise

from studydesk.core.outputs.reading.lines import BARS, DASHES, Field, Line

_CROSSING = re.compile(f"(?<=[{DASHES}])[+\u02c6\u253c]")
_BAR = f"[{BARS}]"
_OF_A_BOX = f"[{BARS}]|[{DASHES}]{{3}}"
_FROM_THE_LEFT = rf"\s*\S?[{DASHES}]"
_STRETCH = re.compile(r"\S+")


def read_ruling(lines: Sequence[Line]) -> None:
    """`lines` are one page's."""
    lines = [line for line in lines if not line.block.layout]
    if _CROSSING.search("\n".join([line.block.cells[0] for line in lines])):
        for is_ruled, run in groupby(lines, lambda line: bool(re.search(_OF_A_BOX, line.block.cells[0]))):
            if is_ruled:
                _read_box(list(run))
    for at in range(1, len(lines) - 1):
        if not lines[at].key and lines[at - 1].key and not lines[at].is_boxed:
            lines[at - 1].is_underruled = not lines[at].block.is_blank
            _read_underlines(*lines[at - 1 : at + 2])


def _read_box(lines: Sequence[Line]) -> None:
    """As PROC TABULATE and PROC FREQ draw one. A plot's axes have no bars above their ticks."""
    texts = [line.block.cells[0] for line in lines]
    first = next((at for at, text in enumerate(texts) if re.match(_FROM_THE_LEFT, text) and _CROSSING.search(text)), 0)
    crossings = {found.start() for found in _CROSSING.finditer(texts[first])}
    bars = [[found.start() for found in re.finditer(_BAR, text)] for text in texts]
    if not first or len(bars[first - 1]) < 2 or not crossings.issubset(bars[first - 1]):
        return
    # One header can stand over several columns of names.
    stubs = [bar for own in bars[first + 1 : first + 2] for bar in own if bar < min(crossings)]
    bars[first - 1] = sorted({*bars[first - 1], *stubs})
    for at, line in enumerate(lines):
        line.is_boxed = True
        line.ignore(())
        if at < first and line.key:
            fields, edges = line.fields(), (-1, *bars[at], len(texts[at]))
            cells = [_cell(left, right, fields) for left, right in pairwise(edges) if right > left + 1]
            line.headers = tuple(cells[not (cells[0].text or bars[at][1:]) :])


def _cell(left: int, right: int, fields: Sequence[Field]) -> Field:
    return Field(left + 1, right, " ".join(field.text for field in fields if left < field.start < right))


def _read_underlines(line: Line, rule: Line, below: Line) -> None:
    """A header spans the columns under its own stretch of the rule."""
    stretches = [found.span() for found in _STRETCH.finditer(rule.block.cells[0])]
    if len(stretches) != len(line.values) or len(below.values) <= len(line.values) or below.has_numbers:
        return
    fields, columns = line.fields(), below.fields()
    if len(fields) != len(stretches) or (len(fields) == 1 and stretches[0][0] < columns[0].end):
        return  # a title, above the rule that a table begins with
    if all(start < each.end and each.start < end for each, (start, end) in zip(fields, stretches, strict=True)):
        line.headers = tuple(Field(*stretch, each.text) for each, stretch in zip(fields, stretches, strict=True))
