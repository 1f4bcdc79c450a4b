"""Opening a log, a line at a time."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from studydesk.core.errors import StudydeskError, file_error
from studydesk.core.formats.datasets.decoding import Decoder
from studydesk.core.formats.logs.model import Log
from studydesk.core.progress import Progress, silent

SUFFIXES = (".log", ".rout")
MAX_BYTES = 2_000_000_000

_LONGEST_LINE = 100_000
_REPORT_EVERY = 200_000
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")


def read_log(path: Path, progress: Progress = silent) -> Log:
    from studydesk.core.formats.logs.r import read_r_log
    from studydesk.core.formats.logs.sas import SasLogReader

    try:
        if not path.is_file() and path.exists():
            raise StudydeskError(f"{path} is a folder or a device, not a log. Move it aside.")
        if path.stat().st_size > MAX_BYTES:
            raise StudydeskError(f"{path} is over {MAX_BYTES // 10**9} GB, too large to read. Check it by hand.")
        log = SasLogReader(path).read(_lines(path, progress))
        if not log.is_recognised:
            of_r = read_r_log(path, _lines(path, progress))
            return of_r if of_r.is_recognised or of_r.counts.total() > log.counts.total() else log
        return log
    except OSError as error:
        raise file_error(path, "read", error) from error


def _lines(path: Path, progress: Progress) -> Iterator[str]:
    """SAS writes in its session's encoding, and copies data into the log as it is. So each line is decoded alone."""
    with path.open("rb") as stream:
        start = stream.read(2)
    is_wide = start in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) or start[1:] == b"\0"
    encoding = "latin-1" if not is_wide else "utf-16-le" if start[1:] == b"\0" else "utf-16"
    decode = Decoder(None)
    with path.open(encoding=encoding, errors="replace") as text:
        for number, line in enumerate(iter(lambda: text.readline(_LONGEST_LINE), "")):
            if number % _REPORT_EVERY == 0:
                progress(f"Reading {path.name}", 0, 0)
            if not line.isascii():
                line = line if is_wide else decode(line.encode(encoding))
                line = line.removeprefix("\ufeff").replace("\xa0", " ")
            yield (_COLOUR.sub("", line) if "\x1b" in line else line).rstrip("\n")
