"""A PDF page's fields as a table's cells: parted where they nearly touch, and each between its upright rules."""

from bisect import bisect
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from studydesk.core.formats.pdf.lines import Box, Field, Letter, as_read

_OFF_THE_PAGE = 1_000_000
_SPACE = 0.3  # of a letter's height, in most fonts
_UNLIKE_A_SPACE = 0.25  # as a share of a space


class Cell(NamedTuple):
    text: str
    left: float
    right: float
    rules: tuple[int, int] | None  # those on either side of it
    is_turned: bool  # it runs another way than most of the page


class PageText(NamedTuple):
    lines: list[list[Cell]]
    widths: Counter[float]  # of its digits, or else of its letters
    is_figure: bool


def page_text(lines: Sequence[Sequence[Field]], rules: Sequence[Box] | None) -> PageText:
    """`rules` is None for a figure, whose texts are not cells."""
    letters = [letter for line in lines for field in line for letter in field.letters]
    if not letters:
        return PageText([], Counter(), rules is None)
    angle = letters[0].angle
    starts = Counter(round(field.left, 1) for line in lines for field in line[1:])
    cells = []
    for line, walls in zip(lines, _walls(lines, rules or (), angle), strict=True):
        fields = line
        if rules is not None:
            fields = [part for field in line for part in _parted(field, walls, starts, is_in_a_row=len(line) > 1)]
        cells.append([Cell(f.text, f.left, f.right, _around(f, walls), f.letters[0].angle != angle) for f in fields])
    # A digit's width is the same on every page, as an average is not, and suits the values best.
    letters.sort(key=lambda letter: letter.number)
    digits = [letter for letter in letters if letter.text.isdigit()]
    widths = Counter(round(letter.right - letter.left, 2) for letter in digits or letters)
    return PageText(cells, widths, rules is None)


def _walls(lines: Sequence[Sequence[Field]], rules: Sequence[Box], angle: int) -> list[list[float]]:
    """For each line, where upright rules cross it."""
    middles = sorted((_middle(line[0].letters[0]), at) for at, line in enumerate(lines) if line)
    walls: list[set[float]] = [set() for _ in lines]
    for box in rules:
        (x, y), (other_x, other_y) = as_read(*box[:2], angle), as_read(*box[2:], angle)
        if abs(x - other_x) < abs(y - other_y):
            first, last = (bisect(middles, (end, 0)) for end in sorted((y, other_y)))
            for _, at in middles[first:last]:
                walls[at].add((x + other_x) / 2)
    return [sorted(own) for own in walls]


def _middle(letter: Letter) -> float:
    return letter.base - letter.height / 4


def _around(field: Field, walls: Sequence[float]) -> tuple[int, int] | None:
    """An outer column can be open on one side."""
    if not walls:
        return None
    at = bisect(walls, (field.left + field.right) / 2)
    return round(walls[at - 1]) if at else -_OFF_THE_PAGE, round(walls[at]) if at < len(walls) else _OFF_THE_PAGE


def _parted(field: Field, walls: Sequence[float], starts: Counter[float], is_in_a_row: bool) -> Iterator[Field]:
    """Between words: at a rule, or where a column begins on other lines. A note's word can begin there by chance."""
    words, at = [], 0
    for word in field.text.split(" "):
        words.append(Field(word, field.letters[at : at + len(word)]))
        at += len(word)
    gaps = [after.left - before.right for before, after in pairwise(words)]
    space = median_low(gaps) if len(gaps) > 1 else _SPACE * field.letters[0].height
    first = 0
    for at, (before, after) in enumerate(pairwise(words), 1):
        is_ruled = bisect(walls, before.right) < bisect(walls, after.left)
        is_in_line = starts[round(after.left, 1)] > 1 and not _is_monospace(before, gaps[at - 1])
        if is_ruled or (is_in_line and (is_in_a_row or abs(gaps[at - 1] - space) > _UNLIKE_A_SPACE * space)):
            yield _joined(words[first:at])
            first = at
    yield _joined(words[first:]) if first else field


def _is_monospace(word: Field, gap: float) -> bool:
    return all(abs(letter.right - letter.left - gap) < 0.1 for letter in word.letters)


def _joined(words: Sequence[Field]) -> Field:
    return Field(" ".join(word.text for word in words), [letter for word in words for letter in word.letters])
