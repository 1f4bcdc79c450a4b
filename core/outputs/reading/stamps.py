"""Finding run stamps, page numbers and programs' folders in a line that is known not to be data."""

import re
from functools import lru_cache
from typing import NamedTuple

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


class _Parts(NamedTuple):
    """What a text has, wherever it stands."""

    certain: list[Found]
    moments: list[re.Match[str]]
    clocks: list[re.Match[str]]


@lru_cache(maxsize=8192)
def find(text: str, around: Around) -> tuple[Found, ...]:
    """Remembered, as each page has the same lines, and so has a redline that is read back."""
    certain, moments, clocks = _parts_of(text)
    found, stamp_ends = list(certain), []
    for moment in moments:
        if is_stamp(moment, around):
            stamp_ends.append(moment.end())
            found.append((*moment.span(), Kind.STAMP))
            if moment["day"] and (number := LAST_NUMBER.match(text, moment.end())):
                found.append((*number.span(1), Kind.PAGE_NUMBER))
    for clock in clocks:
        if clock["named"] or any(not text[end : clock.start()].strip() for end in stamp_ends if end <= clock.start()):
            found.append((*clock.span("time"), Kind.STAMP))
    return tuple(found)


@lru_cache(maxsize=1024)
def _parts_of(text: str) -> _Parts:
    """Remembered, as a study's outputs have the same lines in their headers."""
    if not _HAS_DIGIT.search(text):
        return _Parts([], [], [])
    certain = [(*page.span(page.lastgroup or 0), Kind.PAGE_NUMBER) for page in PAGE.finditer(text)]
    for program in PROGRAM.finditer(text):
        if folder := FOLDER.search(text, max(0, program.start() - LOOK_BACK), program.start()):
            certain.append((*folder.span(), Kind.FOLDER))
    certain += [
        (*each.span(), Kind.PAGE_NUMBER if "PAGE" in each[0] else Kind.STAMP) for each in COMPUTED.finditer(text)
    ]
    return _Parts(certain, list(MOMENT.finditer(text)), list(CLOCK.finditer(text)))
