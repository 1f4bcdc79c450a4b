"""Rows whose text is the same, and yet says something else beside the cells and lines around it."""

import re
from collections.abc import Iterator, Sequence

from studydesk.core.outputs.comparing.rows import Pair
from studydesk.core.outputs.comparing.shifts import Shift
from studydesk.core.outputs.reading.headings import columns_of, stem
from studydesk.core.outputs.reading.lines import Line
from studydesk.core.outputs.reading.places import beneath, is_tabbed

_WORD = re.compile(r"\S+")
_UNDERLINED = {"<": "\u2264", ">": "\u2265", "+": "\u00b1"}
_ABOVE = 60  # lines, within which column headers are looked for


def neighbour_shifts(pairs: Sequence[Pair]) -> Iterator[tuple[Line, Shift]]:
    """Each with its new row."""
    for at, (old, new, _) in enumerate(pairs):
        if not (old and new):
            continue
        if not new.block.layout and old.key == new.key:
            yield from ((new, shift) for shift in _under_moved_headers(old, new))
        if old.block.cells == new.block.cells and old.block.layout is new.block.layout:
            continue
        if new.ignored or len(old.cells) != len(new.cells):
            continue
        if old.block.layout and new.block.layout and not new.is_heading:
            yield from ((new, shift) for shift in (*_in_stacked_cells(old, new), *_in_merges(old, new, pairs, at)))
        elif not (old.block.layout or new.block.layout or (new.heading and new.heading.width > 2)):
            yield from ((new, shift) for shift in _in_close_columns(old, new, pairs[max(0, at - _ABOVE) : at]))


def has_a_sign(line: Line) -> bool:
    return any(sign in line.key for sign in _UNDERLINED)


def underlined_signs(old: Line, new: Line) -> Iterator[Shift]:
    """A typist's way to write "at least" is to underline "more than"."""
    if len(old.cells) != len(new.cells) or not has_a_sign(new):
        return
    for cell, (was, now) in enumerate(zip(_as_meant(old), _as_meant(new), strict=True)):
        if was != now and old.cells[cell] == new.cells[cell]:
            yield Shift(columns_of(new)[cell], was, now)


def _as_meant(line: Line) -> list[str]:
    cells = list(line.cells)
    for piece in line.block.pieces():
        sign = piece.text.strip()
        if piece.style.format.underline and sign in _UNDERLINED:
            before = line.block.cells[piece.cell][: piece.offset].count(sign)
            parts = line.cells[piece.cell].split(sign)
            at = len(sign.join(parts[: before + 1]))
            cells[piece.cell] = f"{cells[piece.cell][:at]}{_UNDERLINED[sign]}{cells[piece.cell][at + 1 :]}"
    return cells


def _in_stacked_cells(old: Line, new: Line) -> Iterator[Shift]:
    """Where one cell has a name on each line, an empty line in a later one keeps its values beside their names."""
    stub = next((at for at, text in enumerate(new.block.cells) if "\n" in text.strip()), None)
    if stub is None or old.block.cells[stub].strip() != new.block.cells[stub].strip():
        return
    has_several = any("\n" in text.strip() for line in (old, new) for text in line.block.cells[stub + 1 :])
    for cell in range(stub + 1, len(new.cells)):
        # A long name can also just wrap, with its values set on its first line or its last.
        if old.cells[cell] == new.cells[cell] and (has_several or all("\n" in x.block.cells[cell] for x in (old, new))):
            before, after = _beside(old, stub, cell), _beside(new, stub, cell)
            is_cut_alike = [value for value, _ in before] == [value for value, _ in after]
            for (value, was), (_, now) in zip(before, after, strict=False):
                if is_cut_alike and was != now:
                    yield Shift(columns_of(new)[cell], f"{value} (beside {was})", f"{value} (beside {now})")


def _beside(line: Line, stub: int, cell: int) -> list[tuple[str, str]]:
    names = [name.strip() for name in line.block.cells[stub].split("\n")]
    values = enumerate(line.block.cells[cell].split("\n"))
    return [(value.strip(), "".join(names[at : at + 1]) or "nothing") for at, value in values if value.strip()]


def _in_merges(old: Line, new: Line, pairs: Sequence[Pair], at: int) -> Iterator[Shift]:
    """A value that is merged down stands for each row that it reaches. A name does so anyway."""
    before, after = _merged_up(old), _merged_up(new)
    for cell in sorted(before ^ after):
        if cell >= len(new.implied) and cell < len(new.cells) and not (old.cells[cell] or new.cells[cell]):
            side = int(cell in after)
            if value := _value_above(pairs, at, side, cell):
                texts = ("", f"{value} (merged from above)")
                yield Shift(columns_of(new)[cell], texts[1 - side], texts[side])


def _merged_up(line: Line) -> set[int]:
    layout = line.block.layout
    return (
        {layout.edges.index(edge, 1) - 1 for edge in layout.covered.values() if edge in layout.edges[1:]}
        if layout
        else set()
    )


def _value_above(pairs: Sequence[Pair], at: int, side: int, cell: int) -> str:
    for pair in reversed(pairs[max(0, at - _ABOVE) : at]):
        line = pair.new if side else pair.old
        if line and cell not in _merged_up(line):
            return line.cells[cell] if cell < len(line.cells) and not line.is_heading else ""
    return ""


def _under_moved_headers(old: Line, new: Line) -> Iterator[Shift]:
    """A value that stays where it was, in a line of text."""
    if not (old.heading and new.heading) or old.heading.base.block.cells == new.heading.base.block.cells:
        return
    if new.is_heading or new.is_note or new.ignored or old.block.layout or is_tabbed(new):
        return
    headers = [heading.base.headers or heading.base.fields() for heading in (old.heading, new.heading)]
    if [stem(each.text) for each in headers[0]] != [stem(each.text) for each in headers[1]]:
        return
    for before, after in zip(old.fields(), new.fields(), strict=False):
        was, now = beneath(before, headers[0]), beneath(after, headers[1])
        has_stayed = before.start == after.start or before.end == after.end
        if has_stayed and after.start and len(was) == len(now) == 1 and was != now:
            first, second = old.heading.labels[was[0]], new.heading.labels[now[0]]
            yield Shift(second, f"{before.text} (under {first})", f"{after.text} (under {second})")


def _in_close_columns(old: Line, new: Line, earlier: Sequence[Pair]) -> Iterator[Shift]:
    """Columns that are one space apart are not known as such, but a value still goes from under one word to another."""
    before, after = (list(_WORD.finditer(line.block.cells[0])) for line in (old, new))
    if len(after) < 3 or [word[0] for word in before] != [word[0] for word in after]:
        return
    starts = {word.start() for word in (*before, *after)}
    same = (b for a, b, _ in earlier if a and b and a.block.cells == b.block.cells and not b.block.layout)
    above = ({word.start(): word[0] for word in _WORD.finditer(line.block.cells[0])} for line in same)
    names = next((words for words in above if starts <= words.keys()), None)
    for was, now in zip(before, after, strict=True):
        if names and was.start() != now.start():
            first, second = names[was.start()], names[now.start()]
            yield Shift(second, f"{was[0]} (under {first})", f"{now[0]} (under {second})")
