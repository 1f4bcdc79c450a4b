"""Pairing each row with its earlier self: by content first, then by label, then by likeness."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

from studydesk.core.formats.rtf.characters import PICTURE
from studydesk.core.outputs.comparing import sequences
from studydesk.core.outputs.comparing.sequences import Match
from studydesk.core.outputs.reading.headings import columns_of, stem
from studydesk.core.outputs.reading.lines import Line

_LARGE = 400  # pairs of rows, past which a gap is first cut at landmarks
_COMPARED = 2_000  # characters of a line that decide its likeness

_Key = Callable[[Line], Hashable]
_Matcher = Callable[[Sequence[Line], Sequence[Line]], list[Match]]


class Pair(NamedTuple):
    old: Line | None
    new: Line | None
    moved: bool = False


def pair_rows(old: Sequence[Line], new: Sequence[Line]) -> list[Pair]:
    """In the new order, with each deleted row after the row that it followed."""
    if len(old) == len(new) and all(a.key == b.key and a.section == b.section for a, b in zip(old, new, strict=True)):
        return list(map(Pair, old, new))
    pairing = _Pairing(old, new)
    content = _content_key(old, new)
    pairing.match(_equal(content))
    pairing.move(sequences.matches_by_turn, lambda line: None if line.is_heading else content(line))
    pairing.match(_unique(_renumbered))
    pairing.match(_unique(_name))
    labels = _used_once(old) & _used_once(new)
    pairing.move(sequences.unique_matches, lambda line: _name(line) if _name(line) in labels else None)
    pairing.match(_alike)
    # A row can cross from one section to another, but one of a section that came or went has no earlier self.
    shared = {line.section for line in old} & {line.section for line in new}
    pairing.move(
        sequences.unique_matches, lambda line: line.key if line.section in shared and not line.is_heading else None
    )
    return list(pairing.pairs())


def _name(line: Line) -> Hashable:
    return (line.section, line.label) if line.label else None


def _used_once(lines: Sequence[Line]) -> set[Hashable]:
    counts = Counter([(line.section, line.label) for line in lines if line.label])
    return {name for name, count in counts.items() if count == 1}


def _names_its_section(line: Line) -> bool:
    return line.is_text and (line.key in line.by_group or bool(line.table and line.table in line.key))


def _stems(line: Line) -> list[str]:
    return list(map(stem, line.heading.labels)) if line.heading else []


class _Pairing:
    def __init__(self, old: Sequence[Line], new: Sequence[Line]) -> None:
        self._old, self._new = old, new
        self._matches: list[Match] = []
        self._moves: list[Match] = []

    def match(self, matcher: _Matcher) -> None:
        """Within each gap between the matches so far."""
        for rows, others in self._gaps():
            if rows and others:
                found = matcher([self._old[i] for i in rows], [self._new[j] for j in others])
                self._matches += ((rows[i], others[j]) for i, j in found)
        self._matches.sort()

    def move(self, matcher: Callable[[Iterator[Hashable], Iterator[Hashable]], list[Match]], key: _Key) -> None:
        """Across the gaps."""
        gaps = self._gaps()
        rows, others = ([at for gap in gaps for at in gap[side]] for side in (0, 1))
        found = matcher((key(self._old[i]) for i in rows), (key(self._new[j]) for j in others))
        self._moves += ((rows[i], others[j]) for i, j in found)

    def pairs(self) -> Iterator[Pair]:
        matched = sorted((*self._matches, *self._moves))
        steady = self._steady(matched) if self._moves else matched
        origin, used = {j: i for i, j in matched}, {i for i, _ in matched}
        i = j = 0
        for a, b in (*steady, (len(self._old), len(self._new))):
            if i < a:
                yield from (Pair(self._old[at], None) for at in range(i, a) if at not in used)
            for at in range(j, b):
                yield Pair(self._old[origin[at]], self._new[at], True) if at in origin else Pair(None, self._new[at])
            if a < len(self._old):
                yield Pair(self._old[a], self._new[b])
            i, j = a + 1, b + 1

    def _steady(self, matched: list[Match]) -> list[Match]:
        """Those that kept their places. Where a row and a title or header have passed each other, the row moved."""
        steady = sequences.in_order(matched)
        moved = [self._new[j] for _, j in set(matched) - set(steady)]
        if any(map(_names_its_section, moved)):
            return sequences.in_order([(i, j) for i, j in matched if self._old[i].section == self._new[j].section])
        if any(line.is_heading for line in moved):
            return sequences.in_order([(i, j) for i, j in matched if _stems(self._old[i]) == _stems(self._new[j])])
        return steady

    def _gaps(self) -> list[tuple[list[int], list[int]]]:
        left, came = {i for i, _ in self._moves}, {j for _, j in self._moves}
        return [
            ([i for i in rows if i not in left], [j for j in others if j not in came])
            for rows, others in sequences.gaps(self._matches, len(self._old), len(self._new))
        ]


def _content_key(old: Sequence[Line], new: Sequence[Line]) -> _Key:
    """A row's section, label and text, less columns that only one side has and first cells that may be restated."""
    headings = [{line.heading for line in lines if line.heading} for lines in (old, new)]
    widths = [{heading.width for heading in side} for side in headings]
    stems = [{stem(label) for heading in side for label in heading.labels} for side in headings]
    one_sided = stems[0] ^ stems[1] if widths[0] != widths[1] else set()

    def key(line: Line) -> Hashable:
        if not line.label:
            return line.section, "", line.key
        cells = line.filled
        if not line.is_row:
            return line.section, line.label, cells
        if one_sided:
            cells = tuple(c for c, label in zip(cells, columns_of(line), strict=True) if stem(label) not in one_sided)
        return line.section, line.label, cells[1:]  # the label has the first

    return key


def _equal(key: _Key) -> _Matcher:
    def matcher(old: Sequence[Line], new: Sequence[Line]) -> list[Match]:
        numbers: dict[Hashable, int] = {}  # far quicker to compare and look up than a row's cells
        before, after = ([numbers.setdefault(key(line), len(numbers)) for line in lines] for lines in (old, new))
        return sequences.equal_matches(before, after)

    return matcher


def _unique(key: _Key) -> _Matcher:
    return lambda old, new: sequences.in_order(sequences.unique_matches(map(key, old), map(key, new)))


def _renumbered(line: Line) -> Hashable:
    """A row that is inserted changes the number of each one after it."""
    values = line.values
    return (line.section, values[1:]) if len(values) > 2 and values[0].isdecimal() else None


def _alike(old: Sequence[Line], new: Sequence[Line]) -> list[Match]:
    if len(old) == len(new) == 1 and old[0].is_text and new[0].is_text:
        alike = old[0].section == new[0].section and (PICTURE in old[0].key) == (PICTURE in new[0].key)
        return [(0, 0)] if alike else []
    matches: list[Match] = []
    i = j = 0
    for a, b in (*_landmarks(old, new), (len(old), len(new))):
        matches += ((x + i, y + j) for x, y in _best(old[i:a], new[j:b]))
        i, j = a, b
    return matches


def _best(old: Sequence[Line], new: Sequence[Line]) -> list[Match]:
    return sequences.best_matches(len(old), len(new), lambda i, j: _likeness(old[i], new[j]))


def _landmarks(old: Sequence[Line], new: Sequence[Line]) -> list[Match]:
    """Where both sides come to the same subject, or failing that to the same values."""
    if len(old) * len(new) <= _LARGE:
        return []

    def openings(lines: Sequence[Line]) -> Iterator[str | None]:
        firsts = [line.label.partition(" > ")[0] for line in lines]
        return (first if not at or first != firsts[at - 1] else None for at, first in enumerate(firsts))

    by_label = sequences.in_order(sequences.unique_matches(openings(old), openings(new)))
    if len(by_label) * _LARGE >= min(len(old), len(new)) and len(by_label) > 1:
        return by_label
    by_values = sequences.unique_matches(*([line.values[1:] or None for line in lines] for lines in (old, new)))
    return max(by_label, sequences.in_order(by_values), key=len)


def _likeness(old: Line, new: Line) -> float:
    if old.section != new.section:
        return 0.0
    if old.key == new.key or (not old.block.layout and old.key.split() == new.key.split()):
        return 1.0
    if PICTURE in old.key and PICTURE in new.key:
        return 0.9
    text = sequences.similarity(old.key[:_COMPARED], new.key[:_COMPARED])
    if old.is_heading and new.is_heading:
        return 0.3 + text / 2
    a, b = old.filled, new.filled
    if (not old.label and not new.label) or (old.is_text and new.is_text):
        return text if text >= 0.5 else 0.0
    if len(a) == len(b):
        same = sum(x == y for x, y in zip(a[1:], b[1:], strict=True)) / max(1, len(a) - 1)
    else:
        same = len(set(a[1:]) & set(b[1:])) / max(1, min(len(set(a[1:])), len(set(b[1:]))))
    if old.label == new.label:
        return 0.5 + (same + text) / 4
    name = sequences.similarity(*(line.label.rpartition(" > ")[2] for line in (old, new)))
    if name == 1 or same == 1 or (name >= 0.6 and same >= 0.5) or same >= 0.7:
        return (name + same + text) / 5
    return 0.0
