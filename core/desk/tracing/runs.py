"""Telling whether a program, a log or a folder of data belongs to the older run of outputs or to the newer."""

import os
from collections.abc import Sequence
from enum import Enum, auto
from functools import cached_property
from pathlib import Path

from studydesk.core.files import saved_at
from studydesk.core.study.cuts import names_a_cut
from studydesk.core.study.discovery import find_files
from studydesk.core.text import bare, date_in


class Side(Enum):
    OLD = auto()
    NEW = auto()
    LIVE = auto()  # named for no cut, and so replaced at each
    OTHER = auto()  # of another cut


class Runs:
    def __init__(self, old: Path, new: Path) -> None:
        self.old, self.new = _real(old), _real(new)
        self._own = {
            Side.OLD: [part for part in self.old.parts if part not in self.new.parts],
            Side.NEW: [part for part in self.new.parts if part not in self.old.parts],
        }
        self._shared = set(self.old.parts) & set(self.new.parts)

    def side_of(self, folder: Path, root: Path) -> Side:
        """By the names in its path. Only those below `root`, where the search began, can make it another cut's."""
        folder, root = _real(folder), _real(root)
        holders = [(len(run.parts), side) for run, side in self._folders if folder.is_relative_to(run)]
        if holders:
            return max(holders, key=lambda holder: holder[0])[1]
        parts = [part for part in folder.parts if part not in self._shared]
        scores = {side: sum(_is_alike(part, name) for part in parts for name in own) for side, own in self._own.items()}
        below = folder.relative_to(root).parts if folder.is_relative_to(root) else ()
        known = [*self._shared, *self._own[Side.OLD], *self._own[Side.NEW]]
        strange = [part for part in below if names_a_cut(part) and not any(_is_alike(part, name) for name in known)]
        if scores[Side.OLD] == scores[Side.NEW]:
            return Side.OTHER if strange else Side.LIVE
        return Side.OTHER if any(map(date_in, strange)) else max(scores, key=scores.__getitem__)

    def data_of(self, side: Side, cuts: Sequence[Path], root: Path) -> Path | None:
        """The cut that is named as the run is, or else the last one dated before it. `cuts` has the latest first."""
        named = [cut for cut in cuts if self.side_of(cut, root) is side]
        day = _date_of(self._own[side])
        dated = [(date, cut) for cut in cuts if day and (date := _date_of(cut.parts)) and date <= day]
        return named[0] if named else max(dated)[1] if dated else None

    @cached_property
    def last_old_day(self) -> str:
        """On which an older output was saved, in ISO 8601."""
        saved = next(map(saved_at, find_files(self.old, None, 1)), None)
        return f"{saved:%Y-%m-%d}" if saved else ""

    @property
    def _folders(self) -> tuple[tuple[Path, Side], ...]:
        return (self.old, Side.OLD), (self.new, Side.NEW)


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _date_of(parts: Sequence[str]) -> str:
    return next(filter(None, map(date_in, reversed(parts))), "")


def _is_alike(one: str, other: str) -> bool:
    """As logs_dryrun2 is to tlf_dryrun2, or 20260411 to 2026-04-11."""
    if date_in(one) or date_in(other):
        return date_in(one) == date_in(other)
    return bare(one) == bare(other) or bool(_cut_words(one) and _cut_words(one) == _cut_words(other))


def _cut_words(name: str) -> list[str]:
    return [word for word in name.lower().replace("-", "_").split("_") if names_a_cut(word)]
