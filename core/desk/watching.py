"""The state of the ledger, and of every file that a run could read, taken without opening the files.

It looks more widely than the workflows do. A needless run costs minutes, and a missed change costs much more.
"""

import hashlib
import os
import stat
import time
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from studydesk.core.progress import Progress, silent
from studydesk.core.review import standing
from studydesk.core.review.search import SUFFIXES as WORKBOOKS
from studydesk.core.study.discovery import list_folder
from studydesk.core.study.entry import Entry
from studydesk.core.study.folder import PATHS, SETTINGS, STATE, Study

MAX_ENTRIES = 300_000
ABSENT, FOLDER, CLOSED = "", "folder", "closed"

_NEVER_READ = ("~$", "._", ".~lock.", ".nfs", STATE, ".git", ".snapshot", ".zfs", ".Trash")
_IN_A_LIBRARY = (*WORKBOOKS, ".docx", ".pdf", ".csv", ".toml")


class TooMany(Exception):
    """There are more files than are looked at."""


def study_states(study: Study, also: Iterable[Path], progress: Progress) -> dict[str, str]:
    """By path: the study's files, those that its settings name, and those in or at the other places."""
    walk, exports = _Walk(progress, study.root / STATE), study.path("exports")
    places = [study.root, *(study.path(name) for name in PATHS if name != "exports")]
    if study.path("define") != study.root:  # it is checked against any datasets that lie with it
        beside = map(Path, list_folder(study.path("define").parent))
        places += [path for path in beside if path.suffix.lower() in (".xpt", ".sas7bdat")]
    for place in dict.fromkeys(places):
        walk.add(place, skip=exports)
    walk.add(exports, WORKBOOKS)
    if exports not in places:
        del walk.states[str(exports)]  # the first run makes it
    for named in map(study.resolve, study.lists.get("issues.library", ())):
        walk.add(named.parent if named.name == SETTINGS else named, _IN_A_LIBRARY)
    for place in also:
        walk.add(place)
    return walk.states


def states_of(places: Iterable[Path]) -> dict[str, str]:
    walk = _Walk(silent)
    for place in places:
        walk.add(place)
    return walk.states


def state_at(path: str) -> str:
    """The system sets the time of an inode's last change, so a copy with an older date and the same size shows."""
    try:
        status = os.stat(path)  # noqa: PTH116 (a Path for each file would take most of the time)
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return ABSENT
    except OSError:
        return CLOSED
    if stat.S_ISDIR(status.st_mode):
        return FOLDER
    return f"{status.st_ctime_ns} {status.st_mtime_ns} {status.st_size} {status.st_ino}"


def changed_at(state: str) -> int:
    """In nanoseconds; 0 for what is no file."""
    first = state.partition(" ")[0]
    return int(first) if first.isdecimal() else 0


def let_the_clock_tick(states: Mapping[str, str]) -> None:
    """A file that is saved twice within one tick of its disk's clock keeps its state. Some tick every two seconds."""
    latest = max(map(changed_at, states.values()), default=0)
    tick = 0.02 if latest % 10**9 else 2.0
    time.sleep(min(tick, max(0, latest / 1e9 + tick - time.time())))


def size_in(state: str) -> int:
    return int(state.split()[2]) if changed_at(state) else 0


def inode_in(state: str) -> str:
    return state.rpartition(" ")[2] if changed_at(state) else ""


def printed_to() -> set[str]:
    """The inodes of any files that this command's own output goes to, as a nightly job's log does."""
    inodes = set()
    for descriptor in (1, 2):
        with suppress(OSError):
            status = os.fstat(descriptor)
            if stat.S_ISREG(status.st_mode):
                inodes.add(str(status.st_ino))
    return inodes


def ledger_mark(entries: Iterable[Entry]) -> int:
    """A sum, so that a run's own entries can be added to it in any order. Standings are no input to a run."""
    rows = (repr(entry.as_row()) for entry in entries if entry.workflow != standing.WORKFLOW)
    return sum(int.from_bytes(hashlib.sha256(row.encode()).digest()[:16]) for row in rows)


def _is_folder(entry: os.DirEntry[str]) -> bool:
    with suppress(OSError):
        return entry.is_dir()
    return False


def _is_scratch(name: str) -> bool:
    """As .Rhistory and an editor's swap file are."""
    return name.startswith(".") and Path(name).suffix in ("", ".swp", ".swo", ".swx")


class _Walk:
    def __init__(self, progress: Progress, own_state: Path | None = None) -> None:
        self.states: dict[str, str] = {}
        self._progress, self._own_state, self._count = progress, os.path.realpath(own_state or "/"), 0
        self._met: set[tuple[str, Collection[str] | None]] = set()

    def add(self, place: Path, suffixes: tuple[str, ...] | None = None, skip: Path | None = None) -> None:
        """A file, or the files below a folder that have these suffixes, or any."""
        self.states.setdefault(str(place), state_at(str(place)))
        waiting = [(str(place), suffixes)] if self.states[str(place)] == FOLDER else []
        for folder, wanted in waiting:
            for entry in self._entries(folder, wanted):
                if entry.name == STATE and wanted == _IN_A_LIBRARY and os.path.realpath(entry) != self._own_state:
                    self.add(Path(entry, "ledger.sqlite"))
                if entry.name.startswith(_NEVER_READ):
                    continue
                if _is_folder(entry):
                    if entry.path == str(skip):
                        continue
                    if entry.is_symlink():
                        self.states[f"{entry.path}/"] = f"link to {os.path.realpath(entry)}"
                    # In a hidden folder, only a copy of an export is ever read.
                    waiting.append((entry.path, WORKBOOKS if entry.name.startswith(".") else wanted))
                elif entry.name.lower().endswith(wanted or "") and not _is_scratch(entry.name):
                    self.states[entry.path] = state_at(entry.path)

    def _entries(self, folder: str, wanted: tuple[str, ...] | None) -> list[os.DirEntry[str]]:
        """None for a folder that has been searched already, by this name or through a link."""
        real = os.path.realpath(folder)
        if not self._met.isdisjoint([(real, None), (real, wanted)]):
            return []
        self._met.add((real, wanted))
        try:
            with os.scandir(folder) as listing:
                entries = sorted(listing, key=lambda entry: entry.name)
        except OSError:
            self.states[f"{folder}/."] = CLOSED
            return []
        self._count += len(entries)
        self._progress("Looking at the study's files", self._count, 0)
        if self._count > MAX_ENTRIES:
            raise TooMany
        return entries
