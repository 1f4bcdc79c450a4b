"""Which of a figure's labels stand elsewhere or have another colour. Either can reverse what the figure says."""

import math
import re
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from studydesk.core.formats.pictures.drawing import SHORTEST_LABEL, Label
from studydesk.core.formats.rtf.characters import shown
from studydesk.core.text import some

MOVED, RECOLOURED = "moved", "in another colour"

_SAME_PLACE = 0.5  # points
_MOST_EDITS = 200
_MOST_ON_A_LINE, _MOST_IN_MARGINS = 4, 20
_PARAGRAPH = 4  # lines
_MOST_NAMED = 20
_WORD = re.compile(r"\b[^\W\d]+\b")

_Pair = tuple[Label, Label]


class Relabelling(NamedTuple):
    how: str
    old: Label
    new: Label


def relabellings(old: Sequence[Label], new: Sequence[Label]) -> list[Relabelling]:
    """In the order of the new figure. A label's text is not compared here."""
    pairs = _paired(old, new)
    pushes = _Pushes(pairs)
    found = []
    for before, after in pairs:
        if _has_moved(before, after) and not pushes.explain(before, after):
            found.append(Relabelling(MOVED, before, after))
        if _is_recoloured(before, after):
            found.append(Relabelling(RECOLOURED, before, after))
    return found


def notes_on(found: Sequence[Relabelling]) -> Iterator[str]:
    """Short labels are numbers and symbols, which are counted with the drawing."""
    for how in (MOVED, RECOLOURED):
        own = [each.new for each in found if each.how == how]
        named = [label for label in own if len(label.text.strip()) >= SHORTEST_LABEL or _words(label)]
        if texts := list(dict.fromkeys(shown(label.text) for label in named or (own if how == RECOLOURED else ()))):
            yield f"{'Label' if len(texts) == 1 else 'Labels'} {how}: {some(texts, _MOST_NAMED, '; ')}."


def _paired(old: Sequence[Label], new: Sequence[Label]) -> list[_Pair]:
    """By ever weaker likeness. A label whose numbers change is still the same label."""
    keys: tuple[Callable[[Label], Hashable], ...] = (
        lambda label: label,
        lambda label: (label.text, label.at),
        lambda label: (label.text, label.at[0]),
        lambda label: label.text,
        lambda label: (_words(label), label.at),
        lambda label: (_words(label), label.at[1], label.is_in_drawing),
        lambda label: (_words(label) or None) if not label.is_in_drawing else None,
        lambda label: (label.at[1], label.is_in_drawing),
    )
    rest, partners = dict(enumerate(old)), dict[int, Label]()
    for key in keys:
        waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for at, label in rest.items():
            waiting[key(label)].append(at)
        waiting.pop(None, None)
        for at, label in enumerate(new):
            if at not in partners and (alike := waiting.get(key(label))):
                partners[at] = rest.pop(alike.popleft())
    return [(partners[at], label) for at, label in enumerate(new) if at in partners]


def _words(label: Label) -> tuple[str, ...]:
    return tuple(_WORD.findall(label.text))


def _has_moved(old: Label, new: Label) -> bool:
    if old.width is not None and new.width is not None:
        return not (_is_level(old, new) and any(abs(shift) <= _leeway(old, new) for shift in _shifts(old, new)))
    if old.text == new.text:
        return (old.at, old.placing) != (new.at, new.placing)
    # Its width is not known. If it is centred or set to the right, each letter that differs can move its start.
    letters = 1 + Levenshtein.distance(old.text, new.text, score_cutoff=_MOST_EDITS)
    return 0 < letters * max(old.height, new.height) < math.dist(old.at, new.at)


def _is_level(old: Label, new: Label) -> bool:
    """Above and below the drawing, a further line moves the others, and their order is compared with the text."""
    if old.placing != new.placing:
        return False
    return old.zone == new.zone != 0 or abs(old.at[1] - new.at[1]) <= _leeway(old, new)


def _leeway(old: Label, new: Label) -> float:
    """A program lines a text up by its ink, which other letters or another font put a little elsewhere."""
    return _SAME_PLACE if (old.text, old.width) == (new.text, new.width) else max(old.height, new.height) / 3


def _shifts(old: Label, new: Label) -> list[float]:
    return [after - before for before, after in zip(_anchors(old), _anchors(new), strict=True)]


def _anchors(label: Label) -> list[float]:
    """Its start, its middle and its end."""
    return [label.at[0] + share * (label.width or 0) for share in (0, 0.5, 1)]


def _is_recoloured(old: Label, new: Label) -> bool:
    if old.at != new.at and old.is_in_drawing and not _words(old):  # another row can come to have the same number
        return False
    if old.text == new.text:
        return old.colours != new.colours
    return [colour for colour, _ in old.colours] != [colour for colour, _ in new.colours]


class _Pushes:
    """A text that grows, as a stamp can, pushes the rest of its line, and the other lines of its paragraph."""

    def __init__(self, pairs: Sequence[_Pair]) -> None:
        self._growths: dict[float, list[float]] = defaultdict(list)
        self._in_margins: list[_Pair] = []
        for old, new in pairs:
            if old.text != new.text and old.width != new.width:
                start, _, end = _shifts(old, new)
                self._growths[new.at[1]].append(end - start)
                if new.zone and not _has_moved(old, new):
                    self._in_margins.append((old, new))

    def explain(self, old: Label, new: Label) -> bool:
        if old.width is None or not _is_level(old, new):
            return False
        if new.zone and any(_keeps_in_line(old, new, *grown) for grown in self._in_margins[-_MOST_IN_MARGINS:]):
            return True
        growths = self._growths.get(new.at[1], [])[:_MOST_ON_A_LINE]
        return any(
            abs(abs(shift) - abs(growth * share)) <= _leeway(old, new) + _SAME_PLACE
            for growth in ((*growths, sum(growths)) if growths else ())
            for share in (0.5, 1)
            for shift in _shifts(old, new)
        )


def _keeps_in_line(old: Label, new: Label, other_old: Label, other_new: Label) -> bool:
    """Whether it starts, is centred or ends with a line near it, before and after."""
    if abs(new.at[1] - other_new.at[1]) > _PARAGRAPH * new.height:
        return False
    anchors = zip(*map(_anchors, (old, other_old, new, other_new)), strict=True)
    return any(max(abs(a - b), abs(c - d)) <= new.height / 3 for a, b, c, d in anchors)
