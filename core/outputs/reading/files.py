"""Opening an output of any kind as one model of a document."""

import hashlib
import stat
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from studydesk.core.errors import StudydeskError, file_error
from studydesk.core.formats.plain_text import is_text, read_text
from studydesk.core.formats.rtf.learned import Learned
from studydesk.core.formats.rtf.model import Document
from studydesk.core.formats.rtf.opening import load, parse
from studydesk.core.formats.rtf.writing import Converted, opening, picture
from studydesk.core.outputs.model import Method, Source
from studydesk.core.progress import Progress, silent

if TYPE_CHECKING:
    from studydesk.core.formats.word.reading import WordFile

METHODS = {
    ".rtf": Method.RTF,
    **dict.fromkeys((".lst", ".out", ".txt"), Method.TEXT),
    ".docx": Method.DOCX,
    ".pdf": Method.PDF,
    **dict.fromkeys(
        (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp", ".emf", ".svg"), Method.PICTURE
    ),
}


@dataclass(eq=False)
class Opened:
    source: Source
    method: Method
    document: Document | None = None  # none if it is unreadable, or is compared by its bytes
    cause: str = ""
    size: int = 0
    saved: datetime | None = None
    word: "WordFile | None" = None

    @property
    def times(self) -> list[datetime]:
        """When it may have been made."""
        return [when for when in (self.document.made if self.document else None, self.saved) if when]


def method_of(name: str) -> Method:
    return METHODS.get(Path(name).suffix.lower(), Method.BYTES)


def open_output(
    path: Path, encoding: str | None, progress: Progress = silent, learned: Learned | None = None
) -> Opened:
    """A file that cannot be read comes back with its cause."""
    opened = Opened(Source(path), method_of(path.name))
    with suppress(OSError, OverflowError, ValueError):
        status = path.stat()
        opened.size = status.st_size
        opened.saved = datetime.fromtimestamp(status.st_mtime)
    modified = f"{opened.saved:%Y-%m-%d %H:%M}" if opened.saved else ""
    try:
        if opened.method == Method.BYTES:
            opened.source = Source(path, _digest(path), modified)
            return opened
        data = load(path)
        opened.source = Source(path, hashlib.sha256(data).hexdigest(), modified)
        if opened.method == Method.TEXT and not is_text(data):
            opened.method = Method.BYTES
            return opened
        converted = _converted(data, opened, encoding, progress)
        del data
        own_encoding = encoding if opened.method == Method.RTF else None
        opened.document = parse(converted.source, str(path), encoding=own_encoding, progress=progress, learned=learned)
        opened.document.setup |= converted.looks
        opened.document.made = converted.made or opened.document.made
    except StudydeskError as error:
        opened.cause = str(error)
    return opened


def _converted(data: bytes, opened: Opened, encoding: str | None, progress: Progress) -> Converted:
    name = str(opened.source.path)
    if opened.method == Method.TEXT:
        return read_text(data, name, encoding)
    if opened.method == Method.PDF:
        from studydesk.core.formats.pdf.reading import read_pdf

        return read_pdf(data, name, progress)
    if opened.method == Method.DOCX:
        from studydesk.core.formats.word.reading import WordFile

        opened.word = WordFile(data, name)
        return opened.word.converted
    if opened.method == Method.PICTURE:
        _check_picture(data, name)
        return Converted(f"{opening()}{picture(data)}\\par}}")
    return Converted(data.decode("latin-1"))


def _check_picture(data: bytes, name: str) -> None:
    from studydesk.core.formats.pictures.drawing import Unreadable
    from studydesk.core.formats.pictures.reading import read_picture

    try:
        read_picture(data)
    except Unreadable as error:
        raise StudydeskError(f"{name} cannot be read as a picture: {error}. Check its program.") from error


def _digest(path: Path) -> str:
    try:
        if not stat.S_ISREG(path.stat().st_mode):
            raise StudydeskError(f"{path} is a device or a pipe, not a file. Move it out of the folder.")
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError as error:
        raise file_error(path, "read", error) from error
