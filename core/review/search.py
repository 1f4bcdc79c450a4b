"""Finding the workbooks of a study, and remembering what each one is for as long as it is not saved again.

What is remembered is this user's own, and a convenience: without it, the files are only opened again.
"""

import json
import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

from studydesk.core import __version__
from studydesk.core.errors import StudydeskError
from studydesk.core.files import write_outputs
from studydesk.core.formats.xlsx.read import WorkbookReader
from studydesk.core.review.stamp import checksum
from studydesk.core.study.folder import SETTINGS, STATE, Study
from studydesk.core.text import bare, printable, some

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
MAX_DEPTH = 12
MAX_ENTRIES = 100_000

_MOST_SHEETS, _LARGEST, _HEADER_ROWS = 8, 2_000_000, 6


def find_workbooks(study: Study, known: Iterable[str]) -> tuple[list[Path], list[str]]:
    """The study's workbooks and the `known` ones, the first saved first; and a warning for what was not searched."""
    found, warnings = {study.resolve(name) for name in known}, []
    exports = study.path("exports")
    for root in dict.fromkeys([study.root, exports]):
        paths, unsearched = _search(root, exports)
        found.update(paths)
        if unsearched:
            places = some([printable(study.relative(folder)) for folder in unsearched])
            warnings.append(f"Not searched for copies of exports, being closed, too deep or too full: {places}.")
    saved = {}
    for path in found:
        with suppress(OSError):
            saved[Path(os.path.realpath(path))] = path.stat().st_mtime_ns
    return sorted(saved, key=lambda path: (saved[path], path)), warnings


def _search(root: Path, skip: Path) -> tuple[list[Path], list[Path]]:
    """Nearer folders come first. Another study's folder is passed over, and so is a link into one."""
    found, unsearched, waiting, count = [], [], [(root, 0)], 0
    met = {os.path.realpath(root), os.path.realpath(skip)}
    for folder, depth in waiting:
        if depth > MAX_DEPTH or count > MAX_ENTRIES:
            unsearched.append(folder)
            continue
        try:
            with os.scandir(folder) as listing:
                entries = list(listing)
        except FileNotFoundError:
            continue
        except OSError:
            unsearched.append(folder)
            continue
        count += len(entries)
        if depth and any(entry.name in (SETTINGS, STATE) for entry in entries):
            continue
        for entry in entries:
            with suppress(OSError):
                if entry.name.startswith(("~$", "._", STATE, ".git", ".snapshot", ".zfs", ".Trash")):
                    continue
                if entry.is_dir():
                    if _is_to_be_searched(entry, root, met):
                        waiting.append((Path(entry), depth + 1))
                elif entry.name.lower().endswith(SUFFIXES):
                    found.append(Path(entry))
    return found, unsearched


def _is_to_be_searched(folder: os.DirEntry[str], root: Path, met: set[str]) -> bool:
    real = os.path.realpath(folder)
    if real in met:
        return False
    met.add(real)
    if not folder.is_symlink():
        return True
    studies = (
        above for above in Path(real).parents if any(os.path.lexists(above / name) for name in (SETTINGS, STATE))
    )
    return not root.is_relative_to(real) and all(root.is_relative_to(study) for study in studies)


def header_checksums(path: Path, sheets: Sequence[str]) -> list[int]:
    """Of the words at the top of each sheet, in a workbook small enough to be a few sheets copied out of another."""
    with suppress(OSError):
        if len(sheets) <= _MOST_SHEETS and path.stat().st_size <= _LARGEST:
            reader = WorkbookReader(path)
            rows = (row for name in reader.names for row in islice(reader.rows(name), _HEADER_ROWS))
            return sorted({checksum(bare(text)) for row in rows for text in row[:100] if len(text) < 20})
    return []


class Index:
    """Facts about each workbook, by name. They hold none of its cells."""

    def __init__(self, study: Study) -> None:
        from studydesk.core.study.ledger import user_folder

        self._study, self._file = study, user_folder(study) / f"workbooks-{__version__}.json"
        self._stored: dict[str, Any] = {}
        with suppress(OSError, ValueError, TypeError):
            self._stored = dict(json.loads(self._file.read_bytes()))
        self._facts: dict[str, dict[str, Any]] = json.loads(json.dumps(self._stored))

    def facts(self, path: Path) -> dict[str, Any]:
        """To read and to add to. They start again when the file is saved, or its permissions change."""
        state = None
        with suppress(OSError):
            status = path.stat()
            state = [status.st_size, status.st_mtime_ns, status.st_ctime_ns]
        if self._facts.get(str(path), {}).get("state") != state or not state:
            self._facts[str(path)] = {"state": state}
        return self._facts[str(path)]

    def save(self, present: Iterable[Path]) -> None:
        kept = {name: self._facts[name] for name in map(str, present) if name in self._facts}
        if kept != self._stored:
            with suppress(OSError, StudydeskError):
                self._file.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
                write_outputs([(self._file, lambda stream: stream.writelines([json.dumps(kept).encode()]))], force=True)
