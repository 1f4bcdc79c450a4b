"""Matching two sequences in order, in time that grows little faster than their length."""

from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache
from importlib import import_module
from operator import lt
from types import ModuleType
from typing import Any

Match = tuple[int, int]

_SMALL = 4_000_000  # comparisons, which rapidfuzz does 64 at a time
_DEEPEST = 6
_BAND = 3
_FULL_BAND = 100_000


@cache
def _distances() -> ModuleType:
    """Imported late, as outputs that have not changed do not need it."""
    return import_module("rapidfuzz.distance")


def similarity(old: str, new: str) -> float:
    """From 0 to 1: the share of their characters that they have in common, in order."""
    if old == new or not (old and new):
        return float(old == new)
    return float(_distances().Indel.normalized_similarity(old, new))


def in_order(matches: Sequence[Match]) -> list[Match]:
    """The most that rise on both sides. They are given in order of their first index."""
    seconds = [match[1] for match in matches]
    if all(map(lt, seconds, seconds[1:])):
        return list(matches)
    ends: list[int] = []
    chains: list[Any] = []
    for match in matches:
        length = bisect_left(ends, match[1])
        ends[length : length + 1] = [match[1]]
        chains[length : length + 1] = [(match, chains[length - 1] if length else None)]
    return _unwound(chains[-1] if chains else None)


def unique_matches(old: Iterable[Hashable], new: Iterable[Hashable]) -> list[Match]:
    """Keys that occur once on each side, in the order of the first. None matches nothing."""
    places: tuple[dict[Hashable, int], ...] = ({}, {})
    for keys, place in zip((old, new), places, strict=True):
        for at, key in enumerate(keys):
            place[key] = -1 if key in place or key is None else at
    return [(at, places[1][key]) for key, at in places[0].items() if at >= 0 and places[1].get(key, -1) >= 0]


def matches_by_turn(old: Iterable[Hashable], new: Iterable[Hashable]) -> list[Match]:
    """Each key's first occurrence with its first on the other side, and so on, in no particular order."""
    waiting: dict[Hashable, deque[int]] = defaultdict(deque)
    for at, key in enumerate(new):
        waiting[key].append(at)
    return [(at, waiting[key].popleft()) for at, key in enumerate(old) if key is not None and waiting.get(key)]


def equal_matches(old: Sequence[Hashable], new: Sequence[Hashable], depth: int = 0) -> list[Match]:
    """A long common subsequence: the longest for short sequences, and for others one anchored on unique keys."""
    shorter = min(len(old), len(new))
    head = next((at for at in range(shorter) if old[at] != new[at]), shorter)
    tail = next((at for at in range(shorter - head) if old[-1 - at] != new[-1 - at]), shorter - head)
    middle = _middle(old[head : len(old) - tail], new[head : len(new) - tail], depth)
    return [
        *((at, at) for at in range(head)),
        *((i + head, j + head) for i, j in middle),
        *((len(old) - at, len(new) - at) for at in range(tail, 0, -1)),
    ]


def _middle(old: Sequence[Hashable], new: Sequence[Hashable], depth: int) -> list[Match]:
    shared = set(old).intersection(new)
    before, after = ([at for at, key in enumerate(keys) if key in shared] for keys in (old, new))
    if [old[i] for i in before] == [new[j] for j in after]:  # nothing has moved, so there is no other answer
        return list(zip(before, after, strict=True))
    if len(old) * len(new) <= _SMALL:
        numbers: dict[Hashable, int] = {}  # rapidfuzz would compare hashes, which can collide
        a, b = ([numbers.setdefault(key, len(numbers)) for key in keys] for keys in (old, new))
        blocks = _distances().LCSseq.editops(a, b).as_matching_blocks()
        return [(block.a + at, block.b + at) for block in blocks for at in range(block.size)]
    anchors = in_order(unique_matches(old, new)) if depth < _DEEPEST else []
    if not anchors:
        return in_order(matches_by_turn(old, new))
    matches = list(anchors)
    for rows, others in gaps(anchors, len(old), len(new)):
        inner = equal_matches(old[rows.start : rows.stop], new[others.start : others.stop], depth + 1)
        matches += ((i + rows.start, j + others.start) for i, j in inner)
    return sorted(matches)


def gaps(matches: Iterable[Match], old: int, new: int) -> Iterator[tuple[range, range]]:
    """What lies between the matches, where anything does."""
    i = j = 0
    for a, b in (*matches, (old, new)):
        if i < a or j < b:
            yield range(i, a), range(j, b)
        i, j = a + 1, b + 1


def best_matches(old: int, new: int, score: Callable[[int, int], float]) -> list[Match]:
    """The matches in order with the highest total score, among those near the diagonal. A score of 0 is no match."""
    best: list[Any] = [(0.0, None)] * (new + 1)
    reach = 0
    for i in range(old):
        low, high = _band(i, old, new)
        best[reach + 1 : high + 1] = [best[reach]] * (high - reach)
        reach, diagonal = high, best[low]
        for j in range(low, high):
            above = best[j + 1]
            choice = above if above[0] >= best[j][0] else best[j]
            if (points := score(i, j)) and diagonal[0] + points > choice[0]:
                choice = (diagonal[0] + points, ((i, j), diagonal[1]))
            diagonal, best[j + 1] = above, choice
    return _unwound(best[reach][1])


def _band(i: int, old: int, new: int) -> tuple[int, int]:
    if old * new <= 400:
        return 0, new
    if min(old, new) * abs(old - new) <= max(_FULL_BAND, 50 * (old + new)):
        low, high = i - max(0, old - new) - _BAND, i + max(0, new - old) + _BAND + 1
    else:
        low, high = i * new // old - 5 * _BAND, (i + 1) * new // old + 5 * _BAND
    return max(0, low), min(new, high)


def _unwound(chain: Any) -> list[Match]:
    matches = []
    while chain:
        match, chain = chain
        matches.append(match)
    return matches[::-1]
