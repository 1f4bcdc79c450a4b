"""Opening a PDF output: the limits, and a plain cause for each way in which it can be unreadable."""

import re
from collections.abc import Sequence
from contextlib import closing, suppress
from datetime import datetime
from typing import Any

import pypdfium2  # type: ignore[import-untyped]

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.pdf.cells import PageText, page_text
from studydesk.core.formats.pdf.figures import besides_text
from studydesk.core.formats.pdf.layout import laid_out
from studydesk.core.formats.pdf.lines import letters_of, lines_of
from studydesk.core.formats.rtf.characters import encode
from studydesk.core.formats.rtf.writing import Converted, opening, picture
from studydesk.core.progress import Progress, silent

MAX_BYTES = 500_000_000
MAX_PAGES = 20_000
MAX_ON_A_PAGE = 500_000  # letters, or shapes
MAX_PICTURE_BYTES = 1_000_000_000


def read_pdf(data: bytes, name: str, progress: Progress = silent) -> Converted:
    if len(data) > MAX_BYTES:
        raise _too_large(name, f"it is over {MAX_BYTES // 10**6} MB")
    if b"%PDF" not in data[:1024]:
        raise StudydeskError(f"{name} is {'not a PDF file' if data else 'empty (0 bytes)'}. Rerun its program.")
    if b"%%EOF" not in data[-2048:]:  # PDFium would show whatever pages it can find
        raise StudydeskError(f"{name} is cut short. Rerun its program, or copy it again.")
    try:
        with closing(pypdfium2.PdfDocument(data)) as document:
            if len(document) > MAX_PAGES:
                raise _too_large(name, f"it has over {MAX_PAGES:,} pages")
            pictures, texts, looks, size = [], [], set[str](), 0
            for number in range(len(document)):
                progress(f"Reading {name}", number, len(document))
                with closing(document[number]) as page:
                    drawn, text = _read_page(page, looks, name)
                pictures.append(drawn)
                texts.append(text)
                size += len(drawn) + sum(len(cell.text) for line in text.lines for cell in line)
                if size > MAX_PICTURE_BYTES:
                    raise _too_large(name, f"its pages come to over {MAX_PICTURE_BYTES // 10**9} GB as pictures")
            return Converted(_source(pictures, texts), frozenset(looks), _made(document))
    except pypdfium2.PdfiumError as error:
        if "password" in str(error).lower():
            raise StudydeskError(f"{name} is password-protected. Save a copy without the password.") from error
        raise StudydeskError(f"{name} is damaged. Rerun its program, or copy it again, in binary mode.") from error


def _read_page(page: Any, looks: set[str], name: str) -> tuple[str, PageText]:
    """The source of its pictures, and its text."""
    with closing(page.get_textpage()) as text:
        if max(text.count_chars(), pypdfium2.raw.FPDFPage_CountObjects(page.raw)) > MAX_ON_A_PAGE:
            raise _too_large(name, f"a page has over {MAX_ON_A_PAGE:,} letters or shapes")
        lines = lines_of(letters_of(text))
        shown = besides_text(page, text, lines)
    looks.update(shown.looks, [f"paper {[round(side) for side in page.get_size()]}"])
    return "".join(f"{picture(data)}\\par\n" for data in shown.pictures), page_text(lines, shown.rules)


def _source(pictures: Sequence[str], texts: Sequence[PageText]) -> str:
    pages = (
        drawn + "".join(f"{encode(line)}\\par\n" for line in lines)
        for drawn, lines in zip(pictures, laid_out(texts), strict=True)
    )
    return opening() + "\\page ".join(pages) + "}"


def _made(document: Any) -> datetime | None:
    if found := re.search(r"\d{12}", document.get_metadata_value("CreationDate")):
        with suppress(ValueError):
            return datetime.strptime(found[0], "%Y%m%d%H%M")
    return None


def _too_large(name: str, cause: str) -> StudydeskError:
    return StudydeskError(f"{name} is too large to read: {cause}. Split the output.")
