"""Finding the files of two folders, and pairing them by name."""

import os
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from studydesk.core.errors import StudydeskError, file_error
from studydesk.core.files import same_file
from studydesk.core.outputs.comparing import sequences
from studydesk.core.outputs.model import Aside, Output, Status
from studydesk.core.outputs.reading.files import METHODS

MAX_ENTRIES = 200_000

_NO_OUTPUTS = {
    **dict.fromkeys((".sas", ".r", ".rmd", ".qmd", ".py", ".sql", ".do", ".jl", ".sh", ".bat"), "program"),
    **dict.fromkeys((".log", ".rout"), "log"),
}
_MOST_COMPARED = 250_000  # pairs of titles
_ALIKE = 0.9


class Candidate(NamedTuple):
    name: str
    old: Path | None
    new: Path | None


def check_folders(old: Path, new: Path) -> None:
    for folder in (old, new):
        try:
            if not folder.is_dir():
                cause = "is a file, not a folder" if folder.exists() else "does not exist"
                raise StudydeskError(f"{folder} {cause}. Name a folder of outputs.")
        except OSError as error:
            raise file_error(folder, "read", error) from error
    if same_file(old, new):
        raise StudydeskError(f"{old} and {new} are the same folder. Name the older outputs, then the newer.")


def pair_files(old: Path, new: Path) -> tuple[list[Candidate], list[Aside], list[str]]:
    """With the files that are no outputs, and warnings. A folder that lies within the other is no part of it."""
    check_folders(old, new)
    groups: dict[str, tuple[dict[str, Path], dict[str, Path]]] = defaultdict(lambda: ({}, {}))
    aside: dict[str, Aside] = {}
    for side, (folder, other) in enumerate(((old, new), (new, old))):
        for path in _files(folder, other):
            name = path.relative_to(folder).as_posix()
            if kind := _kind_aside(path):
                aside[name] = Aside(name, kind, "both" if name in aside else ("old", "new")[side])
            else:
                groups[folded(name)][side][name] = path
    if not groups:
        raise StudydeskError(f"There is no output in {old} or in {new}. Check the paths.")
    warnings = []
    candidates = []
    for _, (before, after) in sorted(groups.items()):
        if len(before) == len(after) == 1:
            ((name, path),) = after.items()
            candidates.append(Candidate(name, next(iter(before.values())), path))
            continue
        names = sorted({*before, *after})
        candidates += (Candidate(name, before.get(name), after.get(name)) for name in names)
        if len(names) > 1:
            warnings.append(f"{' and '.join(names)} differ only in case, so they were paired by their exact names.")
    return candidates, sorted(aside.values()), warnings


def _kind_aside(path: Path) -> str | None:
    if os.path.isdir(path):  # noqa: PTH112
        return "hidden folder"
    if path.name.startswith(("~$", ".~lock.")):
        return "lock file"
    if path.name.startswith("._") or (path.name.startswith(".") and path.suffix.lower() not in METHODS):
        return "hidden file"
    return _NO_OUTPUTS.get(path.suffix.lower())


def folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _files(root: Path, other: Path) -> Iterator[Path]:
    """A folder that cannot be listed is an error: its files would otherwise look added or removed."""
    waiting, count = [(root, frozenset([os.path.realpath(other)]))], 0
    while waiting:
        folder, above = waiting.pop()
        if (real := os.path.realpath(folder)) in above:
            continue
        try:
            with os.scandir(folder) as listing:
                entries = sorted(listing, key=lambda entry: entry.name)
        except OSError as error:
            raise file_error(folder, "list", error) from error
        if (count := count + len(entries)) > MAX_ENTRIES:
            raise StudydeskError(f"{root} holds over {MAX_ENTRIES:,} files and folders. Name the outputs' own folder.")
        for entry in entries:
            # isdir is false, and no error, for a link that leads nowhere.
            if os.path.isdir(entry) and not entry.name.startswith("."):  # noqa: PTH112
                waiting.append((Path(entry), above | {real}))
            else:
                yield Path(entry)


def with_renames(outputs: Sequence[Output]) -> list[Output]:
    """An added and a removed file with the same text, the same name in another folder, or much the same title."""
    removed, added = ([output for output in outputs if output.status == s] for s in (Status.REMOVED, Status.ADDED))
    names: dict[str, str] = {}

    def link(matches: Sequence[sequences.Match]) -> None:
        for i, j in matches:
            if removed[i].name not in names and added[j].name not in names:
                names[removed[i].name], names[added[j].name] = added[j].name, removed[i].name

    link(sequences.matches_by_turn(*([output.content for output in side] for side in (removed, added))))
    link(sequences.unique_matches(*([folded(Path(output.name).name) for output in side] for side in (removed, added))))
    link(sequences.unique_matches(*([output.title or None for output in side] for side in (removed, added))))
    if len(removed) * len(added) <= _MOST_COMPARED:
        titled = ((i, j) for i, a in enumerate(removed) for j, b in enumerate(added) if a.title and b.title)
        scores = {(i, j): sequences.similarity(removed[i].title, added[j].title) for i, j in titled}
        link(sorted((match for match, score in scores.items() if score >= _ALIKE), key=lambda match: -scores[match]))
    return [replace(output, renamed=names[output.name]) if output.name in names else output for output in outputs]
