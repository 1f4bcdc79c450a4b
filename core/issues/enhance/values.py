"""Comparing the Values of a finding with a record.

The validator joins values with a comma and a blank, and does not quote those that have one inside.
"""

import math
import re
from collections.abc import Mapping, Sequence

from studydesk.core.formats.datasets.columns import parse_number
from studydesk.core.text import one_line

Held = tuple[str, float]  # a record's value as shown, and as a number or NaN

_SEPARATOR = re.compile(r",(?: |$)")
_MISSING = ("", "null", "None", "nan", ".")
_LOST = re.compile(r"[^ -~]|\?|\\x\w\w")


def pieces_of(joined: str) -> list[str]:
    return _SEPARATOR.split(joined)


def agrees(names: Sequence[str], values: str, record: Mapping[str, Held]) -> bool:
    """A name that the record lacks, such as DM:RFSTDTC, can have had any value."""
    if values == ", ".join([record[name][0] or "null" if name in record else "" for name in names]):
        return True
    pieces, ends = pieces_of(values), {0}
    for name in names:
        if name in record:
            size = len(pieces_of(record[name][0]))
            ends = {end + size for end in ends if same(", ".join(pieces[end : end + size]), record[name])}
        else:
            ends = set(range(min(ends, default=len(pieces)) + 1, len(pieces) + 1))
    return len(pieces) in ends


def same(reported: str, held: Held) -> bool:
    """Allowing for what a report does to a value: blanks trimmed, numbers rounded, other alphabets garbled."""
    reported, text = one_line(reported), one_line(held[0])
    if reported == text or (reported in _MISSING and (not text or re.fullmatch(r"\.[A-Z_]", text))):
        return True
    if math.isclose(parse_number(reported), held[1], rel_tol=1e-8, abs_tol=1e-8):
        return True
    # Text that the validator read in another encoding keeps only its ASCII, amid Latin-1 letters or question marks.
    garbled = not text.isascii() and all(letter < "\u2200" or letter == "\ufffd" for letter in reported)
    return garbled and bool(_LOST.search(reported)) and _LOST.sub("", reported) == _LOST.sub("", text)


def outline(text: str) -> str:
    """What values that are `same` have in common, to look them up by."""
    number = parse_number(text)
    if not math.isnan(number):
        return f"{number:.5g}"
    return "" if text.strip() in _MISSING or re.fullmatch(r"\.[A-Z_]", text) else "".join(_LOST.sub("", text).split())


def value_of(name: str, names: Sequence[str], values: str) -> str:
    """One variable's share of the values. Any commas beyond those between the values are taken to be its own."""
    pieces, place = pieces_of(values), names.index(name)
    return ", ".join(pieces[place : place + len(pieces) - len(names) + 1])
