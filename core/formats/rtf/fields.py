"""What a field shows."""

import re
from typing import NamedTuple

from studydesk.core.formats.rtf.characters import SYMBOL, atom, decode
from studydesk.core.formats.rtf.tokens import group_end

_COMPUTED = ("PAGE", "NUMPAGES", "SECTIONPAGES", "DATE", "TIME", "PRINTDATE")
_UNSEEN = ("TC", "XE", "TA", "RD", "SET")
_RESULT = re.compile(r"\s*\{\s*(?:\\\*\s*)?\\fldrslt(?![a-zA-Z])")
_MARKUP = re.compile(r"(\\[\\{}']|\\u-?[0-9])|\\[a-zA-Z]+-?[0-9]* ?|[{}]")
_FORM_DATA = re.compile(r"\{\\\*\\datafield[^{}]*\}")
_SYMBOL = re.compile(r"SYMBOL (\d{1,5})\b", re.IGNORECASE)


class Field(NamedTuple):
    text: str
    end: int


def read_field(source: str, start: int, end: int, codec: str) -> Field | None:
    """What a field shows, given its instruction's extent. None if its stored result is to be read as text.

    A page number or a clock is computed on opening, so its stored result, if it has one, means nothing.
    """
    instruction = " ".join(_plain(source[start:end], codec).split())
    name = instruction.partition(" ")[0].partition("\\")[0].upper()
    result = _RESULT.match(source, end + 1)
    last = group_end(source, result.end()) if result else end
    if name in _COMPUTED:
        return Field(atom(name), last + 1)
    if name in _UNSEEN:
        return Field("", last + 1)
    if result and _plain(source[result.end() : last], codec).strip():
        return None
    if symbol := _SYMBOL.match(instruction):
        code = int(symbol[1])
        letter = f"\\'{code:02x}" if code < 256 else f"\\u{code}"
        return Field(atom(decode(letter, SYMBOL if "symbol" in instruction[6:].lower() else codec, 0)), last + 1)
    return Field(atom(instruction), last + 1)


def _plain(source: str, codec: str) -> str:
    return decode(_MARKUP.sub(lambda found: found[1] or "", _FORM_DATA.sub("", source)), codec, 1)
