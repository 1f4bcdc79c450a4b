"""Writing outputs whole or not at all."""

import hashlib
import os
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from functools import cache
from itertools import count
from pathlib import Path
from typing import BinaryIO

from studydesk.core.access import (
    Access,
    Readers,
    create_file,
    create_folder,
    limited,
    new_access,
    readers_of,
    real_paths,
)
from studydesk.core.errors import OutputExists, StudydeskError, file_error

Writer = Callable[[BinaryIO], None]

BACKUP_MARK = ".backup-"

_MOST_OPEN = 64


def sha256(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError as error:
        raise file_error(path, "read", error) from error


def file_state(path: Path) -> str:
    """Changes whenever the file is saved; blank if it is gone."""
    try:
        status = path.stat()
    except OSError:
        return ""
    return f"{status.st_size} bytes at {status.st_mtime!r}"


def saved_at(path: Path) -> datetime | None:
    """None if it is gone, or has a time that is no date."""
    with suppress(OSError, OverflowError, ValueError):
        return datetime.fromtimestamp(path.stat().st_mtime)
    return None


def same_file(a: Path, b: Path) -> bool:
    return _identity(a) == _identity(b)


def _identity(path: Path) -> object:
    try:
        status = path.stat()
    except OSError:
        return os.path.realpath(path)
    return status.st_dev, status.st_ino


def write_outputs(outputs: Sequence[tuple[Path, Writer]], *, inputs: Iterable[Path] = (), force: bool = False) -> None:
    """Write each output under a temporary name, and rename them once all are complete.

    None of them is open to anyone who may not read the `inputs`, and one that replaces a file keeps its access.
    """
    sources = list(inputs)
    _check_destinations([path for path, _ in outputs], sources, force)
    _write_all(outputs, sources)


def make_folders(folder: Path) -> list[Path]:
    """Create a folder and any that are missing above it, for the team if it is in theirs. Returns those created."""
    created = []
    for path in (*reversed(folder.parents), folder):
        try:
            if not path.is_dir():
                create_folder(path)
                created.append(path)
        except OSError as error:
            if not (isinstance(error, FileExistsError) and path.is_dir()):
                raise file_error(path, "create", error) from error
    return created


def numbered_names(stem: str) -> Iterator[str]:
    """The name, and then the same with -2, -3 and so on."""
    yield stem
    yield from (f"{stem}-{number}" for number in count(2))


def replace_keeping_backup(
    path: Path,
    original: bytes,
    write: Writer,
    others: Sequence[tuple[Path, Writer]] = (),
    *,
    inputs: Iterable[Path] = (),
    force: bool = False,
) -> Path:
    """Replace a file that still holds `original`, and return the dated copy of that which is left beside it.

    `others` are written with it, and `inputs` and `force` apply to them as in `write_outputs`.
    """
    sources = [path, *inputs]
    _check_destinations([other for other, _ in others], sources, force)
    try:
        if path.read_bytes() != original:
            raise StudydeskError(f"{path} has been saved by someone since it was read. Open it again.")
        access = Access.of(path)
    except OSError as error:
        raise file_error(path, "read", error) from error
    if not os.access(path, os.W_OK):
        raise StudydeskError(f"{path} is read-only. Write a copy instead, or change its permissions.")
    stem = f"{path.stem}{BACKUP_MARK}{datetime.now():%Y%m%d-%H%M%S}"
    names = (path.with_name(name + path.suffix) for name in numbered_names(stem))
    backup = next(name for name in names if not os.path.lexists(name))
    copy: tuple[Path, Writer] = (backup, lambda stream: stream.writelines([original]))
    _write_all([copy, (path, write), *others], sources, {backup: access, path: access})
    return backup


def _write_all(
    outputs: Sequence[tuple[Path, Writer]], inputs: Sequence[Path], fixed: Mapping[Path, Access] | None = None
) -> None:
    """`fixed` has the access of any output that is the user's own file, and is not to be narrowed."""
    staged: list[tuple[Path, Path]] = []
    readers: dict[Path, Readers] = {}
    unsynced: list[BinaryIO] = []  # the disk takes many files at once far sooner than one after another
    targets = real_paths(path for path, _ in outputs)
    try:
        for (path, write), target in zip(outputs, targets, strict=True):
            temporary = target.with_name(f".studydesk-{os.urandom(6).hex()}.tmp")
            _sweep(target.parent)
            if target.parent not in readers:
                readers[target.parent] = readers_of(inputs, target)
            access = (fixed or {}).get(path) or _access_for(target, readers[target.parent])
            staged.append((temporary, target))
            unsynced.append(stream := os.fdopen(create_file(temporary, access), "wb"))
            write(stream)
            _start_saving(stream)
            if len(unsynced) == _MOST_OPEN:
                _sync(unsynced)
        _sync(unsynced)
        for temporary, path in staged:
            temporary.replace(path)
    except OSError as error:
        raise file_error(path, "write", error) from error
    finally:
        for unfinished in unsynced:
            with suppress(OSError):
                unfinished.close()
        for temporary, _ in staged:
            with suppress(OSError):
                temporary.unlink()


def _start_saving(stream: BinaryIO) -> None:
    """Told that a file will not be read, Linux sends it to the disk now, and not only once we wait for it."""
    stream.flush()
    with suppress(OSError, AttributeError):
        os.posix_fadvise(stream.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def _sync(streams: list[BinaryIO]) -> None:
    """Each is closed once it is on the disk, and leaves the list."""
    while streams:
        os.fsync(streams[-1].fileno())
        streams.pop().close()


def _access_for(target: Path, readers: Readers) -> Access:
    return limited(Access.of(target) if target.exists() else new_access(target.parent), readers)


@cache
def _sweep(folder: Path) -> None:
    """Remove what a killed process left half written. No export takes a day, so nothing in use is that old."""
    with suppress(OSError):
        for path in folder.glob(".studydesk-????????????.tmp"):
            if time.time() - path.stat().st_mtime > 86_400:
                path.unlink()


def _check_destinations(paths: list[Path], inputs: list[Path], force: bool) -> None:
    sources = set(map(_identity, inputs))
    for path in paths:
        try:
            if os.path.lexists(path) and _identity(path) in sources:
                raise StudydeskError(f"{path} is one of the inputs, which are never changed. Choose another name.")
            if path.exists() and not path.is_file():
                raise StudydeskError(f"Cannot write {path}: it is a folder or a device. Name a file.")
            if not path.parent.is_dir():
                raise StudydeskError(f"Cannot write {path}: there is no folder {path.parent}. Create it first.")
        except OSError as error:
            raise file_error(path, "write", error) from error
    existing = [path for path in paths if path.exists()]
    if existing and not force:
        raise OutputExists(existing)
