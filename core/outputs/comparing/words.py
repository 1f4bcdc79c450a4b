"""Word by word, with a number, a date or a time kept whole."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from studydesk.core.formats.rtf.characters import ATOM, PICTURE, SUBSCRIPTS, SUPERSCRIPTS
from studydesk.core.outputs.comparing import sequences
from studydesk.core.outputs.reading.lines import STAND_INS, Line, Span

_IDEOGRAPHS = "\u2e80-\u9fff"
_SHORT = 30
_TO_A_SPACE = re.compile(r"\S* ?")
_FIELD_OR_GAP = re.compile(r"(\s\s+|\t)")

Range = tuple[int, int]


class Hunk(NamedTuple):
    """These stretches of the old text gave way to those of the new, at offset `at` in the new."""

    old: list[Range]
    new: list[Range]
    at: int
    needs_space: bool = False  # the old ends its cell or line, and would run into the new


def cell_hunks(old: Line, i: int, new: Line, j: int) -> list[Hunk]:
    spans = [[span for span in line.ignored if span.cell == cell] for line, cell in ((old, i), (new, j))]
    return hunks(old.block.cells[i], new.block.cells[j], *spans)


def readable_hunks(old: Line, i: int, new: Line, j: int, whole: bool = False) -> list[Hunk]:
    """For a redline, where old and new stand in one line: 5 (11.9) to 6 (13.2) must not read 56 (11.913.2)."""
    before, after = old.block.cells[i], new.block.cells[j]
    if PICTURE in before + after:
        return cell_hunks(old, i, new, j)
    ignored = [span.start for span in new.ignored if span.cell == j]
    if ignored or any(span.cell == i for span in old.ignored):
        return _all_set_apart(cell_hunks(old, i, new, j), before, after, ignored)
    parts = [_FIELD_OR_GAP.split(text) for text in (before, after)]
    if new.block.layout or len(parts[0]) != len(parts[1]):
        parts = [[before], [after]]
    found, start, at = [], 0, 0
    for was, now in zip(*parts, strict=True):
        for hunk in _whole_or_words(was, now, whole):
            gone = [(a + start, b + start) for a, b in hunk.old]
            found.append(Hunk(gone, [(a + at, b + at) for a, b in hunk.new], hunk.at + at))
        start, at = start + len(was), at + len(now)
    return _all_set_apart(found, before, after, [])


def _all_set_apart(found: Sequence[Hunk], old: str, new: str, ignored: Sequence[int]) -> list[Hunk]:
    """`ignored` has where the new text's ignored spans begin, as no hunk may grow into one."""
    nexts = [*(hunk.at for hunk in found[1:]), len(new) + 1]
    limits = (
        min([following, *(at for at in ignored if at >= hunk.at)])
        for hunk, following in zip(found, nexts, strict=False)
    )
    return [_set_apart(hunk, old, new, limit) for hunk, limit in zip(found, limits, strict=True)]


def _whole_or_words(old: str, new: str, whole: bool) -> list[Hunk]:
    found = hunks(old, new) if old != new else []
    changed = sum(_count(old[a:b]) for hunk in found for a, b in hunk.old)
    changed += sum(_count(new[a:b]) for hunk in found for a, b in hunk.new)
    is_most = changed and 2 * changed >= _count(old) + _count(new)
    # In a short cell such as 1.0 (-7;14), part of a bracket cannot be set apart and still be read.
    is_cramped = len(new) <= _SHORT and any(hunk.old and new[b : b + 1].strip() for hunk in found for _, b in hunk.new)
    if old.strip() and new.strip() and (whole or is_most or is_cramped):
        return [Hunk([(0, len(old))], [(0, len(new))], 0)]
    return hunks(old, "") + hunks("", new) if whole else found


@cache
def _word(is_ascii: bool) -> re.Pattern[str]:
    """Each ideograph is a word. So wide a range is slow to compile, and most outputs have none."""
    ideographs = "" if is_ascii else _IDEOGRAPHS
    return re.compile(
        rf"{ATOM}|\d{{1,4}}[-/]\d\d?[-/]\d{{1,4}}(?!\d)|\d\d?(?::\d\d){{1,2}}(?!\d)"
        rf"|(?:(?<![\w)%])[-+\u2212])?(?>\d+(?:[.,]\d+)*|(?<![\w.])\.\d+)(?:[eE][-+]?\d+)?(?![^\W{ideographs}])"
        rf"|[^\W{ideographs}]+(?:(?<=\d)\.\d\w*)*|[{SUPERSCRIPTS}]+|[{SUBSCRIPTS}]+|[\ud800-\udfff]+|\s+|.",
        re.DOTALL,
    )


def _count(text: str) -> int:
    return sum(any(map(str.isalnum, word)) for word in _word(text.isascii()).findall(text))


def _set_apart(hunk: Hunk, old: str, new: str, limit: int) -> Hunk:
    """What follows both, up to and with the next space, is tracked with each. It stays short of `limit`."""
    if len(hunk.old) != 1 or len(hunk.new) != 1:
        return hunk
    (start, end), (first, last) = hunk.old[0], hunk.new[0]
    if old[end - 1].isspace() or new[first].isspace():
        return hunk
    rest = _TO_A_SPACE.findall(new[last : last + _SHORT])[0]
    if not old.startswith(rest, end) or last + len(rest) > limit:
        rest = ""
    end, last = end + len(rest), last + len(rest)
    return Hunk([(start, end)], [(first, last)], hunk.at, needs_space=end == len(old) and not rest.endswith(" "))


def hunks(old: str, new: str, old_ignored: Sequence[Span] = (), new_ignored: Sequence[Span] = ()) -> list[Hunk]:
    before, after = list(_words(old, old_ignored)), list(_words(new, new_ignored))
    same = sequences.equal_matches([word[2] for word in before], [word[2] for word in after])
    same = _without_lone_spaces(same, before, len(after))
    return [
        Hunk(
            _ranges(before[rows.start : rows.stop]),
            _ranges(after[others.start : others.stop]),
            after[others.start][0] if others.start < len(after) else len(new),
        )
        for rows, others in sequences.gaps(same, len(before), len(after))
    ]


def _words(text: str, ignored: Sequence[Span]) -> Iterator[tuple[int, int, str]]:
    position = 0
    for span in (*ignored, None):
        stop = span.start if span else len(text)
        yield from ((*found.span(), found[0]) for found in _word(text.isascii()).finditer(text, position, stop))
        if span:
            if span.kind in STAND_INS:
                yield span.start, span.end, STAND_INS[span.kind]
            position = span.end


def _without_lone_spaces(same: list[Range], before: Sequence[tuple[int, int, str]], after: int) -> list[Range]:
    """A space that two rewritten phrases happen to share does not make them two changes."""
    kept = {*same, (-1, -1), (len(before), after)}
    return [(i, j) for i, j in same if before[i][2] != " " or (i - 1, j - 1) in kept or (i + 1, j + 1) in kept]


def _ranges(words: Sequence[tuple[int, int, str]]) -> list[Range]:
    ranges: list[Range] = []
    for start, end, _ in words:
        if ranges and ranges[-1][1] == start:
            start = ranges.pop()[0]
        ranges.append((start, end))
    return ranges
