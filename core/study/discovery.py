"""A bounded search of a study's folders."""

import os
from collections import deque
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

MAX_DEPTH = 5
MAX_ENTRIES = 20_000


def find_files(folder: Path, suffixes: Collection[str], limit: int) -> list[Path]:
    """The most recently changed files with these suffixes. Nearer folders are searched first.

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
                elif entry.is_file() and Path(entry).suffix.lower() in suffixes:
                    found.append((entry.stat().st_mtime, Path(entry)))
    return [path for _, path in sorted(found, reverse=True)[:limit]]


def find_folders(folder: Path, suffixes: Collection[str]) -> dict[Path, list[Path]]:
    """The folders that hold such files, each with those files. The one most recently written to is first."""
    folders: dict[Path, list[Path]] = {}
    for path in find_files(folder, suffixes, MAX_ENTRIES):
        folders.setdefault(path.parent, []).append(path)
    return folders


def list_folder(folder: Path) -> list[os.DirEntry[str]]:
    """A folder's entries by name, without hidden files and Office's lock files; none if it cannot be read."""
    try:
        with os.scandir(folder) as entries:
            visible = [entry for entry in entries if not entry.name.startswith((".", "~$"))]
    except (OSError, ValueError):
        return []
    return sorted(visible, key=lambda entry: entry.name.casefold())
