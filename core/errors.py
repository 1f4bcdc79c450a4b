"""The errors that users are meant to read."""

import errno
from collections.abc import Sequence
from pathlib import Path

_NEXT_STEPS = {
    errno.ENOENT: "Check the path.",
    errno.EACCES: "Check its permissions, or choose another place.",
    errno.EPERM: "Check its permissions, or choose another place.",
    errno.EROFS: "Choose another folder.",
    errno.ENOSPC: "Free some space, or choose another disk.",
    errno.EDQUOT: "Free some space, or choose another disk.",
    errno.EISDIR: "Name a file, not a folder.",
}


class StudydeskError(Exception):
    """One line that names the file, the cause and the next step."""


class OutputExists(StudydeskError):
    """An output is already there, and replacing it was not asked for."""

    def __init__(self, paths: list[Path]) -> None:
        names = " and ".join(map(str, paths))
        verb = "exists" if len(paths) == 1 else "exist"
        super().__init__(f"{names} already {verb}. Choose another name, or replace with --force.")
        self.paths = paths


class Cancelled(Exception):
    """The user stopped the work."""


def file_error(path: Path, verb: str, error: OSError) -> StudydeskError:
    cause = (error.strerror or type(error).__name__).lower()
    step = _NEXT_STEPS.get(error.errno or 0, "Check the path and try again.")
    return StudydeskError(f"Cannot {verb} {path}: {cause}. {step}")


def require_suffix(output: Path | None, suffixes: Sequence[str]) -> None:
    if output and output.suffix.lower() not in suffixes:
        raise StudydeskError(f"Cannot write {output}: its name must end in {' or '.join(suffixes)}.")
