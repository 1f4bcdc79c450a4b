"""The programs and logs that could be behind two runs of outputs. Each is read once, when it is first needed."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from studydesk.core.desk.tracing.runs import Runs, Side
from studydesk.core.errors import StudydeskError
from studydesk.core.files import saved_at
from studydesk.core.formats.logs import read as logs
from studydesk.core.formats.logs.model import Log
from studydesk.core.formats.programs import read as programs
from studydesk.core.formats.programs.model import Code
from studydesk.core.progress import Progress
from studydesk.core.study.cuts import is_aside
from studydesk.core.study.discovery import find_files
from studydesk.core.text import date_in

SUFFIXES = (*programs.SUFFIXES, *logs.SUFFIXES)

_DATED = re.compile(
    r"[_. -]+(?:20\d\d[-_.]?[01]\d[-_.]?[0-3]\d|\d\d[a-z]{3}20\d\d)(?:[_.T -]?[\d_.:-]{4,8})?(?=\.[a-z]+$)",
    re.IGNORECASE,
)


class Place(NamedTuple):
    """A folder to search."""

    folder: Path
    suffixes: Sequence[str] = SUFFIXES
    is_named: bool = True  # by the user, who so vouches for what is in it


class Shelf:
    def __init__(self, runs: Runs, places: Sequence[Place], skip: Path | None, progress: Progress) -> None:
        self._progress = progress
        self._files: dict[Side, dict[Path, None]] = defaultdict(dict)
        self._codes: dict[Path, Code | None] = {}
        self._logs: dict[Path, Log | None] = {}
        self._logged: dict[str, Code] = {}
        self.problems: dict[Path, str] = {}
        sides: dict[Path, Side] = {}
        for place in places:
            for file in find_files(place.folder, place.suffixes, skip=skip):
                if file.parent not in sides:
                    is_qc = file != place.folder and is_aside(file.parent, place.folder)
                    sides[file.parent] = Side.OTHER if is_qc else runs.side_of(file.parent, place.folder)
                self._files[sides[file.parent]][Path(os.path.abspath(file))] = None  # noqa: PTH100 (no `..` is left)
        self._settle_live([place.folder for place in places if place.is_named])
        self._settle_dated(runs)

    @property
    def has_files(self) -> bool:
        return any(self._files.values())

    def programs(self, side: Side) -> list[Path]:
        """The live ones serve for either side, after its own."""
        return _with_suffix([*self._files[side], *self._files[Side.LIVE]], programs.SUFFIXES)

    def logs(self, side: Side) -> list[Path]:
        live = self._files[Side.LIVE] if side is Side.NEW else {}
        return _with_suffix([*self._files[side], *live], logs.SUFFIXES)

    def forget_live_logs(self) -> None:
        """They are of the latest run, and that is not the one being looked at."""
        self._files[Side.LIVE] = dict.fromkeys(_with_suffix(self._files[Side.LIVE], programs.SUFFIXES))

    def code(self, path: Path) -> Code | None:
        if path not in self._codes:
            self._progress(f"Reading {path.name}", 0, 0)
            try:
                self._codes[path] = programs.read_program(path)
            except StudydeskError as error:
                self._codes[path], self.problems[path] = None, str(error)
        return self._codes[path]

    def code_in(self, text: str) -> Code:
        """That of a log, which may be behind many outputs."""
        if text not in self._logged:
            from studydesk.core.formats.programs.sas import read_sas

            self._logged[text] = read_sas(text)
        return self._logged[text]

    def log(self, path: Path) -> Log | None:
        if path not in self._logs:
            try:
                self._logs[path] = logs.read_log(path, self._progress)
            except StudydeskError as error:
                self._logs[path], self.problems[path] = None, str(error)
        return self._logs[path]

    def _settle_live(self, named: Sequence[Path]) -> None:
        """Where two of the named folders have a file of one name, the one named first has the older."""
        latest: dict[str, int] = {}
        numbered = list(self._live_within(named))
        for number, file in numbered:
            latest[file.name.casefold()] = number
        for number, file in numbered:
            if number < latest[file.name.casefold()]:
                del self._files[Side.LIVE][file]
                self._files[Side.OLD][file] = None

    def _settle_dated(self, runs: Runs) -> None:
        """Where each run adds a log with its date in the name, only the last is the run's own."""
        groups: dict[tuple[Side, Path, str], list[Path]] = defaultdict(list)
        for side in (Side.OLD, Side.NEW, Side.LIVE):
            for file in _with_suffix(self._files[side], logs.SUFFIXES):
                groups[side, file.parent, undated(file.name)].append(file)
        for (side, *_), files in groups.items():
            *earlier, _ = sorted(files, key=lambda file: (date_in(file.name), saved_at(file) or datetime.min))
            for file in earlier:
                del self._files[side][file]
            if side is Side.LIVE and (older := [file for file in earlier if date_in(file.name) <= runs.last_old_day]):
                self._files[Side.OLD][older[-1]] = None

    def _live_within(self, named: Sequence[Path]) -> Iterator[tuple[int, Path]]:
        waiting = dict(self._files[Side.LIVE])
        for number, folder in enumerate(Path(os.path.abspath(each)) for each in named):  # noqa: PTH100
            for file in [file for file in waiting if file.is_relative_to(folder)]:
                del waiting[file]
                yield number, file


def undated(name: str) -> str:
    return _DATED.sub("", name)


def _with_suffix(files: Iterable[Path], suffixes: Sequence[str]) -> list[Path]:
    return [file for file in files if file.suffix.lower() in suffixes]
