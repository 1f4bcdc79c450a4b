"""Writing outputs whole or not at all."""

import hashlib
import os
import secrets
import stat
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from studydesk.core.errors import OutputExists, StudydeskError, file_error

Writer = Callable[[BinaryIO], None]


def sha256(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError as error:
        raise file_error(path, "read", error) from error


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


def _check_destinations(paths: list[Path], inputs: list[Path], force: bool) -> None:
    for path in paths:
        try:
            if any(same_file(path, source) for source in inputs):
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
