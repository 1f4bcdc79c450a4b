"""Finding run stamps, page numbers and programs' folders in a line that is known not to be data."""

import re
from collections.abc import Iterator
from functools import lru_cache

from studydesk.core.formats.rtf.characters import ATOM_START
from studydesk.core.outputs.model import Kind
from studydesk.core.outputs.reading.evidence import LOOK_BACK, Around, is_stamp
from studydesk.core.outputs.reading.moments import CLOCK, MOMENT
from studydesk.core.outputs.reading.signs import COMPUTED, FOLDER, LAST_NUMBER, PAGE, PROGRAM

_HAS_DIGIT = re.compile(rf"[0-9/\\{ATOM_START}]")
_ANY_SIGN = re.compile(rf"(?i)[/\\{ATOM_START}第]|page|seite|p[aá]gina|\d:\d|\d{{4}}|[a-z][ .-]{{0,2}}\d\d|[时時시]")

Found = tuple[int, int, Kind]


@lru_cache(maxsize=4096)
def may_have_any(text: str) -> bool:
    """A quick first look, which most rows of a table fail."""
    return bool(_ANY_SIGN.search(text))


@lru_cache(maxsize=8192)
def find(text: str, around: Around) -> tuple[Found, ...]:
    """Remembered, as each page has the same lines, and so has a redline that is read back."""
    return tuple(_find(text, around))


def _find(text: str, around: Around) -> Iterator[Found]:
    if not _HAS_DIGIT.search(text):
        return
    for page in PAGE.finditer(text):
        yield *page.span(page.lastgroup or 0), Kind.PAGE_NUMBER
    for program in PROGRAM.finditer(text):
        if folder := FOLDER.search(text, max(0, program.start() - LOOK_BACK), program.start()):
            yield *folder.span(), Kind.FOLDER
    stamp_ends = []
    for moment in MOMENT.finditer(text):
        if is_stamp(moment, around):
            stamp_ends.append(moment.end())
            yield *moment.span(), Kind.STAMP
            if moment["day"] and (number := LAST_NUMBER.match(text, moment.end())):
                yield *number.span(1), Kind.PAGE_NUMBER
    for field in COMPUTED.finditer(text):
        yield *field.span(), Kind.PAGE_NUMBER if "PAGE" in field[0] else Kind.STAMP
    for clock in CLOCK.finditer(text):
        if clock["named"] or any(not text[end : clock.start()].strip() for end in stamp_ends if end <= clock.start()):
            yield *clock.span("time"), Kind.STAMP
