"""Opening a program."""

from pathlib import Path

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.datasets.decoding import decode_file
from studydesk.core.formats.programs.model import Code
from studydesk.core.formats.whole_file import read_whole

SUFFIXES = (".sas", ".r", ".rmd", ".qmd")
MAX_BYTES = 5_000_000


def read_program(path: Path) -> Code:
    from studydesk.core.formats.programs.r import read_r
    from studydesk.core.formats.programs.sas import read_sas

    try:
        text = decode_file(read_whole(path, "program", MAX_BYTES))[0].replace("\r\n", "\n").replace("\r", "\n")
    except UnicodeError as error:
        raise StudydeskError(f"{path} is not text in the encoding that it is marked with. Save it again.") from error
    suffix = path.suffix.lower()
    return read_sas(text) if suffix == ".sas" else read_r(text, is_markdown=suffix != ".r")
