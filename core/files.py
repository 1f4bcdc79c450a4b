"""Writing outputs whole or not at all."""

import hashlib
import os
import secrets
import stat
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from datetime import datetime
from functools import cache
from itertools import count
from pathlib import Path
from typing import BinaryIO

from studydesk.core.errors import OutputExists, StudydeskError, file_error

Writer = Callable[[BinaryIO], None]

BACKUP_MARK = ".backup-"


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


def same_file(a: Path, b: Path) -> bool:
    try:
        return a.samefile(b)
    except OSError:
        return os.path.realpath(a) == os.path.realpath(b)


def write_outputs(outputs: Sequence[tuple[Path, Writer]], *, inputs: Iterable[Path] = (), force: bool = False) -> None:
    """Write each output under a temporary name, and rename them once all are complete."""
    _check_destinations([path for path, _ in outputs], list(inputs), force)
    staged: list[tuple[Path, Path]] = []
    try:
        for path, write in outputs:
            target = Path(os.path.realpath(path))
            temporary = target.with_name(f".studydesk-{secrets.token_hex(6)}.tmp")
            _sweep(target.parent)
            staged.append((temporary, target))
            with temporary.open("xb") as stream:
                write(stream)
                stream.flush()
                os.fsync(stream.fileno())
            with suppress(FileNotFoundError):
                temporary.chmod(stat.S_IMODE(target.stat().st_mode))
        for temporary, path in staged:
            temporary.replace(path)
    except OSError as error:
        raise file_error(path, "write", error) from error
    finally:
        for temporary, _ in staged:
            with suppress(OSError):
                temporary.unlink()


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
    _check_destinations([other for other, _ in others], [path, *inputs], force)
    try:
        if path.read_bytes() != original:
            raise StudydeskError(f"{path} has been saved by someone since it was read. Open it again.")
        status = path.stat()
    except OSError as error:
        raise file_error(path, "read", error) from error
    if not os.access(path, os.W_OK):
        raise StudydeskError(f"{path} is read-only. Write a copy instead, or change its permissions.")
    stem = f"{path.stem}{BACKUP_MARK}{datetime.now():%Y%m%d-%H%M%S}"
    names = (path.with_name(f"{stem}{f'-{number}' * (number > 1)}{path.suffix}") for number in count(1))
    backup = next(name for name in names if not os.path.lexists(name))

    def shared_as_before(writer: Writer) -> Writer:
        def write_shared(stream: BinaryIO) -> None:
            with suppress(OSError):  # only a member of the group may give a file to it
                os.fchown(stream.fileno(), -1, status.st_gid)
            with suppress(OSError):  # some network file systems have no modes
                os.fchmod(stream.fileno(), stat.S_IMODE(status.st_mode))
            writer(stream)

        return write_shared

    copy = shared_as_before(lambda stream: stream.writelines([original]))
    write_outputs([(backup, copy), (path, shared_as_before(write)), *others], force=True)
    return backup


@cache
def _sweep(folder: Path) -> None:
    """Remove what a killed process left half written. No export takes a day, so nothing in use is that old."""
    with suppress(OSError):
        for path in folder.glob(".studydesk-????????????.tmp"):
            if time.time() - path.stat().st_mtime > 86_400:
                path.unlink()


def _check_destinations(paths: list[Path], inputs: list[Path], force: bool) -> None:
    for path in paths:
        try:
            if os.path.lexists(path) and any(same_file(path, source) for source in inputs):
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
