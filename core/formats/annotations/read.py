"""Reading annotations from a file of any of the three formats, told apart by their content."""

import hashlib
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.annotations.annotation import Annotation
from studydesk.core.formats.whole_file import read_whole
from studydesk.core.progress import Progress, silent

SUFFIXES = (".pdf", ".fdf", ".xfdf")
MAX_PDF_BYTES = 500_000_000
MAX_EXPORT_BYTES = 100_000_000

_HEAD = 1024


@dataclass(frozen=True)
class Annotated:
    path: Path
    sha256: str
    annotations: tuple[Annotation, ...]  # by page
    lines: tuple[Annotation, ...] = ()  # the text of the pages that have no text box, if it was asked for

    @property
    def is_flattened(self) -> bool:
        return all(item.remark for item in self.annotations)


def read_annotations(path: Path, progress: Progress = silent, with_text: bool = False) -> Annotated:
    """Raises if there is nothing to read, so that a flattened PDF is never taken for an empty CRF."""
    data, lines = _load(path), list[Annotation]()
    if _is_pdf(data):
        from studydesk.core.formats.annotations.pdf import read_pdf

        found = read_pdf(path, data, progress)
        if with_text:
            from studydesk.core.formats.annotations.page_text import read_page_text

            lines = read_page_text(path, data, {item.page for item in found if not item.remark}, progress)
    elif b"%FDF-" in data[:_HEAD]:
        from studydesk.core.formats.annotations.fdf import read_fdf

        found = read_fdf(path, data, progress)
    elif data[:_HEAD].lstrip(b"\xef\xbb\xbf\xfe\xff\0 \t\r\n").startswith(b"<"):
        from studydesk.core.formats.annotations.xfdf import read_xfdf

        found = read_xfdf(path, data)
    else:
        raise StudydeskError(f"{path} is not a PDF, FDF or XFDF file. Choose the annotated CRF.")
    if not lines and all(item.remark for item in found):
        has = "has no annotations" + (", only sticky notes" if found else "")
        if _is_pdf(data):
            other = "" if with_text else ", or give a spec, whose names are then looked for in its text"
            raise StudydeskError(
                f"{path} {has}: it is flattened, or blank. Use the PDF from before it was flattened{other}."
            )
        raise StudydeskError(f"{path} {has}. Export the comments from the annotated CRF again.")
    by_page = tuple(sorted(found, key=lambda item: item.page))
    return Annotated(path, hashlib.sha256(data).hexdigest(), by_page, tuple(lines))


def _is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:_HEAD] and b"%FDF-" not in data[:_HEAD]


def _load(path: Path) -> bytes:
    is_pdf = False
    with suppress(OSError):  # reading it whole says why
        if path.is_file():
            with path.open("rb") as stream:
                is_pdf = _is_pdf(stream.read(_HEAD))
    return read_whole(path, "annotated CRF's file", MAX_PDF_BYTES if is_pdf else MAX_EXPORT_BYTES, may_be_empty=False)
