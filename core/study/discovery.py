"""A bounded search of a study's folders."""

import os
from collections import deque
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from studydesk.core.study.cuts import cuts_of
from studydesk.core.study.folder import Study

MAX_DEPTH = 5
MAX_ENTRIES = 20_000


def find_files(
    folder: Path, suffixes: Collection[str] | None, limit: int = MAX_ENTRIES, skip: Path | None = None
) -> list[Path]:
    """The most recently changed files with these suffixes, or with any. If `folder` is a file, it is the only one."""
    if os.path.isfile(folder):  # noqa: PTH113 (Path.is_file raises where access is denied)
        return [folder]
    found: list[tuple[float, Path]] = []
    for entry in islice(_walk(folder, skip), MAX_ENTRIES):
        with suppress(OSError):
            if (suffixes is None or Path(entry).suffix.lower() in suffixes) and entry.is_file():
                found.append((entry.stat().st_mtime, Path(entry)))
    return [path for _, path in sorted(found, reverse=True)[:limit]]


def find_in(study: Study, setting: str, suffixes: Collection[str], limit: int = MAX_ENTRIES) -> list[Path]:
    """Where one of the study's paths says. Exports are passed over, as they pile up and would crowd out the inputs."""
    return find_files(study.path(setting), suffixes, limit, study.path("exports"))


def is_too_full(folder: Path, skip: Path) -> bool:
    """Whether a search of it stops before the end."""
    return any(islice(_walk(folder, skip), MAX_ENTRIES, None))


def by_folder(files: Iterable[Path]) -> dict[Path, list[Path]]:
    """The latest data cut is first, and copies such as QC's are last."""
    folders: dict[Path, list[Path]] = {}
    for path in files:
        folders.setdefault(path.parent, []).append(path)
    return {folder: folders[folder] for cut in cuts_of(folders) for folder in cut.folders} | folders


def list_folder(folder: Path) -> list[os.DirEntry[str]]:
    """A folder's entries by name, without hidden files and Office's lock files; none if it cannot be read."""
    try:
        with os.scandir(folder) as entries:
            visible = [entry for entry in entries if not entry.name.startswith((".", "~$"))]
    except (OSError, ValueError):
        return []
    return sorted(visible, key=lambda entry: entry.name.casefold())


def defines_in(folders: Iterable[Path]) -> Iterator[Path]:
    """The define.xml that lies beside each folder's datasets, where there is one."""
    return (Path(entry) for folder in folders for entry in list_folder(folder) if entry.name.lower() == "define.xml")


def _walk(folder: Path, skip: Path | None) -> Iterator[os.DirEntry[str]]:
    """Nearer folders come first."""
    waiting = deque([(folder, 0)])
    while waiting:
        current, depth = waiting.popleft()
        for entry in list_folder(current):
            yield entry
            with suppress(OSError):
                if depth < MAX_DEPTH and entry.is_dir() and Path(entry) != skip:
                    waiting.append((Path(entry), depth + 1))
