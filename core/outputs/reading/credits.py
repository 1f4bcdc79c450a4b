"""The lines in which an output names its program and its source, and its run stamp."""

import re
from functools import lru_cache

from studydesk.core.formats.rtf.characters import ATOM_START, shown
from studydesk.core.outputs.model import Credits, Kind
from studydesk.core.outputs.reading.lines import Side

_CREDIT = re.compile(
    r"(?:source|program|data ?sets?|input|\bdata)[\w ()]{0,16}:|\w\.(?:sas|r|rmd|qmd)\b", re.IGNORECASE
)
_TOP, _BOTTOM = 3, 12  # lines of a page
_MOST = 200


def credits_of(side: Side) -> Credits:
    """A combined file has its own on each page; any other repeats those of its first and last."""
    lines = [line for story in side.stories.values() for line in story]
    for page in side.pages if side.tables else (*side.pages[:1], *side.pages[1:][-1:]):
        written = [line for line in page.lines if line.key]
        lines += (line for line in (*written[:_TOP], *written[-_BOTTOM:]) if sum(map(bool, line.values)) <= _TOP)
    texts = dict.fromkeys("\t".join(line.block.cells) for line in lines)
    stamps = (
        line.block.cells[span.cell][span.start : span.end]
        for line in lines
        for span in line.ignored
        if span.kind == Kind.STAMP
    )
    return Credits(
        tuple(shown(text) for text in texts if _is_a_credit(text))[:_MOST],
        next((stamp for stamp in stamps if ATOM_START not in stamp), ""),  # a field shows the day it is opened
    )


@lru_cache(maxsize=1024)
def _is_a_credit(text: str) -> bool:
    return (":" in text or "." in text) and bool(_CREDIT.search(text))
