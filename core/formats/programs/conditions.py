"""The simple tests in a WHERE clause or a filter. What is not understood is left out, so that more records pass."""

import re
from collections.abc import Iterator

from studydesk.core.formats.define.model import Condition

STRING = r""""(?:[^"]|"")*+"|'(?:[^']|'')*+'"""

_COMPARATORS = {
    **dict.fromkeys(("=", "==", "eq"), "EQ"),
    **dict.fromkeys(("ne", "^=", "~=", "!="), "NE"),
    **dict.fromkeys(("in", "%in%"), "IN"),
    **dict.fromkeys(("<", "lt"), "LT"),
    **dict.fromkeys(("<=", "le"), "LE"),
    **dict.fromkeys((">", "gt"), "GT"),
    **dict.fromkeys((">=", "ge"), "GE"),
    "not in": "NOTIN",
}
_LITERAL = rf"{STRING}|-?\d+(?:\.\d+)?"
_TEST = re.compile(
    r"(?:(?P<function>upcase|toupper|strip|trim)\s*\(\s*)?(?:\w+[.$])?(?P<name>[A-Za-z_]\w*)(?(function)\s*\))\s*"
    r"(?P<comparator>[=^~!<>]=|[=<>]|%in%|\b(?:eq|ne|lt|le|gt|ge|not in|in)\b)\s*"
    rf"(?P<values>{_LITERAL}|c?\((?:\s*(?:{_LITERAL})\s*,?)+\s*\))",
    re.IGNORECASE,
)
_AND = re.compile(r"\band\b|&&?(?![A-Za-z_])|,", re.IGNORECASE)
_NOT_PLAIN = re.compile(r"\b(?:or|case)\b|\||!(?!=)", re.IGNORECASE)


def conditions_in(clause: str) -> tuple[Condition, ...]:
    return tuple(_conditions(clause.strip(), 10))


def masked(text: str) -> str:
    """As long as the text, with nothing in its strings."""
    return re.sub(STRING, lambda found: f'"{" " * (len(found[0]) - 2)}"', text)


def outermost(mask: str) -> str:
    """As long as the masked text, with nothing in its brackets."""
    parts, depth = [], 0
    for piece in re.split(r"([(\[{}\])])", mask):
        if piece in (")", "]", "}"):
            depth = max(0, depth - 1)
        parts.append(" " * len(piece) if depth else piece)
        if piece in ("(", "[", "{"):
            depth += 1
    return "".join(parts)


def bracketed(text: str, mask: str, start: int) -> str:
    """What stands in the bracket that opens at `start`."""
    depth = 0
    for found in re.compile(r"[()]").finditer(mask, start):
        depth += 1 if found[0] == "(" else -1
        if not depth:
            return text[start + 1 : found.start()]
    return text[start + 1 :]


def _conditions(clause: str, depth: int) -> Iterator[Condition]:
    outside = outermost(masked(clause))
    if _NOT_PLAIN.search(outside) or not depth:
        return
    start = 0
    for end, following in (*(found.span() for found in _AND.finditer(outside)), (len(clause), 0)):
        part = clause[start:end].strip()
        if re.fullmatch(r"\(\s*\)", outside[start:end].strip()):
            yield from _conditions(part[1:-1], depth - 1)
        elif (test := _TEST.fullmatch(part)) and not re.search(r"[&%][A-Za-z_]", test["values"]):
            values = tuple(value.strip("\"'") for value in re.findall(_LITERAL, test["values"]))
            yield Condition(test["name"].upper(), _COMPARATORS[test["comparator"].lower()], values)
        start = following
