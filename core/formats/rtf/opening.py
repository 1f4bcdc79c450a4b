"""Opening an RTF file: the limits, and a plain cause for each way in which it can be unreadable."""

import codecs
import re
from pathlib import Path

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.rtf.learned import Learned
from studydesk.core.formats.rtf.model import Document
from studydesk.core.formats.rtf.reader import Reader
from studydesk.core.formats.rtf.tokens import Malformed
from studydesk.core.formats.whole_file import read_whole
from studydesk.core.progress import Progress, silent

MAX_FILE_BYTES = 1_000_000_000

_START = re.compile(r"(?:\xef\xbb\xbf)?\s*(\{)\s*\\rtf")
_MORE_TEXT = re.compile(r"\\[a-zA-Z]+-?[0-9]*|([^\s{}\x00\x1a])")
_OTHER_KINDS = {
    "PK\x03\x04": "a Word .docx or another zip file",
    "\xd0\xcf\x11\xe0": "a Word .doc file",
    "%PDF": "a PDF file",
    "\xff\xfe": "UTF-16 text, which Word does not open as RTF",
    "\xfe\xff": "UTF-16 text, which Word does not open as RTF",
}


def load(path: Path) -> bytes:
    return read_whole(
        path, "output", MAX_FILE_BYTES, if_no_file="Move it out of the folder.", if_too_large="Split the output."
    )


def parse(
    source: str,
    name: str,
    *,
    encoding: str | None = None,
    rejecting: bool = False,
    progress: Progress = silent,
    learned: Learned | None = None,
) -> Document:
    """`source` is the file's bytes as Latin-1. Its revisions count as accepted, unless `rejecting`.

    Documents that are much alike are read more quickly with one `learned`.
    """
    start = _START.match(source)
    if not source:
        raise StudydeskError(f"{name} is empty (0 bytes). Rerun its program, or copy it again.")
    if not start:
        kind = next((f" but {kind}" for magic, kind in _OTHER_KINDS.items() if source.startswith(magic)), "")
        raise StudydeskError(f"{name} is not RTF{kind or ': it does not begin as RTF does'}. Write it as RTF.")

    def reached(position: int) -> None:
        progress(f"Reading {name}", position, len(source))

    reader = Reader(source, encoding, rejecting, reached, learned or Learned())
    try:
        document = reader.read(start.start(1))
    except Malformed as error:
        raise StudydeskError(f"{name} {error}") from error
    if any(found[1] for found in _MORE_TEXT.finditer(source, document.end + 1)):
        raise StudydeskError(
            f"{name} has text after its last closing brace, at byte {document.end + 1:,}, which Word would not show. "
            "Check its program for an unescaped brace."
        )
    return document


def checked_encoding(name: str) -> str:
    try:
        if b"a1\xff".decode(name, "backslashreplace").startswith("a1"):
            return codecs.lookup(name).name
    except (LookupError, ValueError):
        pass
    raise StudydeskError(f"{name!r} is not an encoding that RTF can have. Use a name such as cp1252, gbk or utf-8.")
