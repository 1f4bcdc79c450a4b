"""A bounded search of a study's folders."""

import os
import re
from collections import deque
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from studydesk.core.text import date_in

MAX_DEPTH = 5
MAX_ENTRIES = 20_000


def find_files(folder: Path, suffixes: Collection[str] | None, limit: int = MAX_ENTRIES) -> list[Path]:
    """The most recently changed files with these suffixes, or with any. Nearer folders are searched first.

    If `folder` is itself a file, it is the only one.
    """
    if os.path.isfile(folder):  # noqa: PTH113 (Path.is_file raises where access is denied)
        return [folder]
    found: list[tuple[float, Path]] = []
    waiting, budget = deque([(folder, 0)]), MAX_ENTRIES
    while waiting and budget > 0:
        current, depth = waiting.popleft()
        entries = list_folder(current)
        budget -= len(entries)
        for entry in entries:
            with suppress(OSError):
                if entry.is_dir() and depth < MAX_DEPTH:
                    waiting.append((Path(entry), depth + 1))
                elif entry.is_file() and (suffixes is None or Path(entry).suffix.lower() in suffixes):
                    found.append((entry.stat().st_mtime, Path(entry)))
    return [path for _, path in sorted(found, reverse=True)[:limit]]


def find_folders(folder: Path, suffixes: Collection[str], exports: Path | None = None) -> dict[Path, list[Path]]:
    """The folders that hold such files, outside `exports`, each with those files. The latest data cut is first."""
    folders: dict[Path, list[Path]] = {}
    for path in find_files(folder, suffixes):
        if not (exports and path.is_relative_to(exports) and not folder.is_relative_to(exports)):
            folders.setdefault(path.parent, []).append(path)
    return {path: folders[path] for path in latest_first(folders)}


def latest_first(folders: Mapping[Path, Sequence[Path]]) -> list[Path]:
    """By the dates in their names if all have one, since copying changes the times; else by their newest files."""
    dates = {folder: date_in("/".join(reversed(folder.parts[-3:]))) for folder in folders}
    dated = all(dates.values())

    def age(folder: Path) -> tuple[str, float, list[str]]:
        minute = 0.0
        with suppress(OSError):
            minute = max(path.stat().st_mtime for path in folders[folder][:1]) // 60
        return dates[folder] if dated else "", minute, [part.zfill(9) for part in re.split(r"(\d+)", str(folder))]

    return sorted(folders, key=age, reverse=True)


def list_folder(folder: Path) -> list[os.DirEntry[str]]:
    """A folder's entries by name, without hidden files and Office's lock files; none if it cannot be read."""
    try:
        with os.scandir(folder) as entries:
            visible = [entry for entry in entries if not entry.name.startswith((".", "~$"))]
    except (OSError, ValueError):
        return []
    return sorted(visible, key=lambda entry: entry.name.casefold())
