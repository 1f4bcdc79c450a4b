"""Reading a file into memory, within a limit."""

import stat
from pathlib import Path

from studydesk.core.errors import StudydeskError, file_error


def read_whole(
    path: Path, what: str, most_bytes: int, *, may_be_empty: bool = True, if_no_file: str = "", if_too_large: str = ""
) -> bytes:
    """`what` is what the file should be, for the error. The last two replace the next step that it gives."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            step = if_no_file or f"Name the {what}."
            raise StudydeskError(f"{path} is a folder or a device. {step}")
        if not (status.st_size or may_be_empty):
            raise StudydeskError(f"{path} is empty (0 bytes). Copy it again.")
        if status.st_size > most_bytes:
            step = if_too_large or "Check that it is the right file."
            raise StudydeskError(f"{path} is over {most_bytes // 10**6:,} MB, too large to read. {step}")
        return path.read_bytes()
    except OSError as error:
        raise file_error(path, "read", error) from error
