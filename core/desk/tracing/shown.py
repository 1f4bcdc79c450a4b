"""What changed on the page, in the forms in which it can be matched with what changed in the data."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache

from studydesk.core.outputs.model import Change, Kind
from studydesk.core.outputs.reading.moments import without_moments
from studydesk.core.text import bare

_UNITS = re.compile(r"\([^()]*\)|\[[^\]]*\]|[\^_]\{[^}]*\}")
_FILLER = re.compile("a|an|and|any|at|by|for|in|is|n|no|of|on|or|per|the|to|with|yes|flag|value|code|pooled")
_VAGUE = re.compile("baseline|analysi|subject|date|total|group|period|event|result|record|number|day|time")
_IDENTIFIER = re.compile(r"[A-Za-z0-9][\w-]*")
_MOST = 20_000  # changes that are looked at


class Shown:
    def __init__(self, changes: Sequence[Change]) -> None:
        real = [change for change in changes[:_MOST] if not _is_only_dates(change)]
        self.has_changes = bool(real)
        self.has_other_results = any(map(_is_of_results, real))
        self.has_other_counts = any(re.search(r"\bN ?=", each.new) and _is_of_results(each) for each in real)
        rows = [change for change in real if change.is_data or change.row]
        self._rows = Counter(part for change in rows for part in _parts(change))
        self._in_rows = sum(bool(change.row) for change in rows)
        self._columns = Counter(change.column for change in rows if change.column)
        self._labels = {bare(_UNITS.sub("", part) or part): part for part in self._rows}
        self._labels |= {bare(part): part for part in self._rows}
        self._edits = {(_value(change.old), _value(change.new)) for change in rows if change.kind == Kind.CHANGED}
        whole = [change for change in rows if change.kind in (Kind.INSERTED, Kind.DELETED)]
        self.has_rows = {Kind.INSERTED: False, Kind.DELETED: False} | {change.kind: True for change in whole}
        cells = {cell for change in whole for cell in re.split(r" \| |\s\s+", change.old or change.new)[:3]}
        self.identifiers = identifiers_in([*self._rows, *cells])
        self._words = {text: _words(text) for text in (*self._rows, *self._columns) if len(text) < 200}

    def label_like(self, variable: str, label: str) -> tuple[float, str]:
        """How like this variable's label the label of some changed rows or column is, from 0 to 1; and in words."""
        best, own = (0.0, ""), [_words(label), frozenset([variable.lower()])]
        for text, words in self._words.items():
            if (likeness := max(_likeness(words, each) for each in own)) > best[0]:
                best = likeness, self._about(text)
        return best

    def _about(self, label: str) -> str:
        if label not in self._rows:
            return f"cells changed under {label}"
        return f"{'the' if self._rows[label] >= self._in_rows else 'some'} rows that changed are labelled {label}"

    def row_labelled(self, values: Iterable[str]) -> str:
        """The label of a changed row that is one of these values. A number could be anything, and is not looked for."""
        texts = (text for value in values if re.search(r"[^\W\d]{2}", value) for text in (value, _UNITS.sub("", value)))
        return next((self._labels[key] for key in map(bare, texts) if key in self._labels), "")

    def edit_among(self, edits: Iterable[tuple[str, str]]) -> tuple[str, str] | None:
        """One of these old and new values that a cell has too."""
        return next((edit for edit in edits if (_value(edit[0]), _value(edit[1])) in self._edits), None)


def identifiers_in(texts: Iterable[str]) -> set[str]:
    return {word.upper() for text in texts for word in _IDENTIFIER.findall(text) if re.search(r"\d", word)}


def is_among(subject: str, identifiers: set[str]) -> bool:
    return not identifiers.isdisjoint(_spellings(subject))


@lru_cache(maxsize=100_000)
def _spellings(subject: str) -> tuple[str, ...]:
    """A listing often leaves the study, or the site too, out of a subject's identifier."""
    endings = (subject[found.start() :] for found in re.finditer(r"(?<![^\W_])[^\W_]", subject))
    return tuple(ending.upper() for ending in endings if len(ending) > 2 or ending == subject)


def _is_only_dates(change: Change) -> bool:
    """As a new cut-off in a footnote is."""
    is_wording = not change.is_data and change.kind == Kind.CHANGED and change.part not in ("picture", "file")
    return is_wording and change.old != change.new and without_moments(change.old) == without_moments(change.new)


def _is_of_results(change: Change) -> bool:
    """A header has counts, and a footnote can have a statistic."""
    if change.is_data or change.part in ("picture", "file") or change.kind not in (Kind.CHANGED, Kind.INSERTED):
        return change.is_data or change.kind != Kind.DELETED
    old, new = (re.findall(r"\d+", without_moments(text)) for text in (change.old, change.new))
    return change.kind == Kind.CHANGED and old != new


def _parts(change: Change) -> list[str]:
    """Of its row's label. A by-group such as `Parameter: AST` also counts as `AST`."""
    parts = [part.strip() for part in change.row.split(" > ") if part.strip()]
    return [*parts, *(part.partition(": ")[2] for part in parts if ": " in part)]


def _value(text: str) -> str:
    return " ".join(text.casefold().split())


def _words(label: str) -> frozenset[str]:
    words = re.findall(r"[^\W\d_]+", _UNITS.sub(" ", label).casefold())
    return frozenset(word.removesuffix("s") if len(word) > 3 else word for word in words if not _FILLER.fullmatch(word))


def _likeness(one: frozenset[str], other: frozenset[str]) -> float:
    """Baseline Weight is like Weight, and is not like Baseline or Baseline Height."""
    common = one & other
    if all(map(_VAGUE.fullmatch, common)):
        return 0.0
    share = len(common) / len(one | other)
    return share if common in (one, other) or share > 0.5 else 0.0
