"""What a run of control words asks of the reader, worked out once for each distinct run."""

import re
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from studydesk.core.formats.rtf.characters import NAMED
from studydesk.core.formats.rtf.rows import is_row_word
from studydesk.core.formats.rtf.styles import FORMATTING, Words
from studydesk.core.formats.rtf.tokens import CELL_WORD, WORD

# The actions. They are no Enum, as looking up its members would take a tenth of the time that a row takes to read.
FORMAT, DEFINE_ROW, CELL, CHARACTER, SETTING, REVISION = 1, 2, 3, 4, 5, 6
STRUCTURE = 7  # ends a line, row, page or section
DESTINATION = 8  # decides what the rest of its group is

MARGINS = frozenset(side + pages for side in ("header", "footer") for pages in ("", "l", "r", "f"))
UNSEEN = frozenset(
    (
        *("stylesheet", "info", "tc", "tcn", "xe", "txe", "rxe", "nonshppict", "shprslt", "nonesttables", "objdata"),
        *("annotation", "atnid", "atnauthor", "pn", "listtable", "listoverridetable", "filetbl", "template", "ftnsep"),
        *("ftnsepc", "ftncn", "aftnsep", "aftnsepc", "aftncn", "bkmkstart", "bkmkend", "private"),
    )
)
READ = frozenset(
    (
        *("fonttbl", "colortbl", "revtbl", "pict", "shppict", "shp", "shpgrp", "do", "sp", "shpinst", "shptxt", "ud"),
        *("dptxbxtext", "footnote", "field", "fldinst", "fldrslt", "upr", "nesttableprops", "moMath", "moMathPara"),
    )
)
COMPUTED = {"chpgn": "PAGE", "chdate": "DATE", "chdpl": "DATE", "chdpa": "DATE", "chtime": "TIME", "chftn": "note"}
PAGE_SETUP = frozenset(
    (
        *("paperw", "paperh", "pgwsxn", "pghsxn", "landscape", "lndscpsxn", "titlepg", "facingp"),
        *(f"marg{side}{scope}" for side in "lrtb" for scope in ("", "sxn")),
    )
)
_REVISIONS = "revised deleted revauth revdttm revauthdel revdttmdel crauth crdate trauth trdate mvf mvt mvauth mvdate"
_ACTIONS = {
    **dict.fromkeys(("par", "\r", "\n", "line", "row", "nestcell", "nestrow", "page", "sect"), STRUCTURE),
    **dict.fromkeys(("trowd", "column"), STRUCTURE),
    **dict.fromkeys((*NAMED, *COMPUTED), CHARACTER),
    **dict.fromkeys((*PAGE_SETUP, "ansicpg", "mac", "pc", "pca", "deff", "sectd"), SETTING),
    **dict.fromkeys(("sbknone", "sbkcol", "sbkpage", "sbkeven", "sbkodd"), SETTING),
    **dict.fromkeys((*MARGINS, *UNSEEN, *READ), DESTINATION),
    **dict.fromkeys(_REVISIONS.split(), REVISION),
    "cell": CELL,
}
_CELL_WORDS = re.compile(
    rf"{CELL_WORD}(?:{CELL_WORD}|\\(?:cellx|brdr[a-zA-Z]{{0,28}}+)(?![a-zA-Z])(?:-?[0-9]{{1,10}}+)?+ ?+|[\r\n])*+"
)
_serial = count()


class Step(NamedTuple):
    action: int
    word: str  # for DEFINE_ROW, the source of all its words
    number: int  # for FORMAT, what tells these words from any others
    start: int  # within the run
    end: int
    words: Words = ()


@lru_cache(maxsize=2048)
def steps_of(run: str) -> tuple[Step, ...]:
    steps: list[Step] = []
    formatting: list[tuple[str, int | None]] = []
    defining: list[str] = []

    def flush() -> None:
        if formatting:
            steps.append(Step(FORMAT, "", next(_serial), 0, 0, tuple(formatting)))
        if defining:
            steps.append(Step(DEFINE_ROW, "".join(defining), 0, 0, 0))
        formatting.clear()
        defining.clear()

    optional, position = False, 0
    while found := WORD.search(run, position):
        if not optional and (several := _CELL_WORDS.match(run, found.start())):  # most of a row's definition
            defining.append("".join(several[0].split()))
            position = several.end()
            continue
        word, number, position = found[1], int(found[2]) if found[2] else None, found.end()
        action = _ACTIONS.get(word)
        if optional and action != DESTINATION:
            action, word = DESTINATION, "*"
        optional = word == "*" and not action
        if word in FORMATTING:
            formatting.append((word, number))
        elif not action and (is_row_word(word) or (defining and word.startswith("brdr"))):
            defining.append(found[0].rstrip())
        if action:
            flush()
            steps.append(Step(action, word, number or 0, *found.span()))
    flush()
    return tuple(steps)
