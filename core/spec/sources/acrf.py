"""Reading an annotated CRF no more often, and no further, than is needed. A large one takes seconds."""

import io
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from studydesk.core.errors import StudydeskError
from studydesk.core.files import sha256
from studydesk.core.formats.annotations.annotation import Annotation
from studydesk.core.formats.annotations.read import MAX_PDF_BYTES, Annotated, read_annotations
from studydesk.core.formats.whole_file import read_whole
from studydesk.core.progress import Progress

_last: list[Annotated] = []


def read_acrf(path: Path, progress: Progress) -> Annotated:
    """With its pages' text. The last one is kept, as a run holds both the spec and the define.xml to it."""
    for known in _last:
        with suppress(StudydeskError):  # reading it again says what is wrong
            if known.path == path and path.is_file() and known.sha256 == sha256(path):
                return known
    read = read_annotations(path, progress, with_text=True)
    _last[:] = [read]
    return read


def first_annotations(path: Path, progress: Progress) -> Iterator[Annotation]:
    """For a caller that soon has enough. A PDF's page is read only when it is reached."""
    data = read_whole(path, "annotated CRF", MAX_PDF_BYTES)
    if not data.startswith(b"%PDF-"):
        yield from read_annotations(path, progress).annotations
        return
    from pypdf import PdfReader
    from pypdf.generic import NullObject

    from studydesk.core.formats.annotations.pdf import damage_reported, entry, from_dictionary

    with damage_reported(path):
        pages = PdfReader(io.BytesIO(data)).pages
        for number, page in enumerate(pages, 1):
            progress("Reading the annotations", number, len(pages))
            for item in entry(page, "/Annots") or []:
                fields = item.get_object()
                if not isinstance(fields, NullObject) and (found := from_dictionary(path, number, fields)):
                    yield found
