"""Cutting a SAS program into statements, without its comments."""

import re
from collections import defaultdict
from collections.abc import Iterator

from studydesk.core.formats.programs.conditions import bracketed

# These start with % and are the macro language's own.
KEYWORD = re.compile(
    "Q?(?:CMPRES|LEFT|LOWCASE|SCAN|SUBSTR|SYSFUNC|TRIM|UPCASE)|(?:NR|UN)?B?QUOTE|(?:NR)?STR|SYM(?:DEL|EXIST|GLOBL|LOCAL)"
    "|SYS(?:CALL|EVALF|EXEC|GET)|ABORT|BY|COPY|DATATYP|DISPLAY|DO|ELSE|END|EVAL|GLOBAL|GOTO|IF|INC|INCLUDE|INDEX|INPUT"
    "|LENGTH|LET|LIST|LOCAL|MACRO|MEND|PUT|RETURN|SUPERQ|THEN|TO|UNTIL|VERIFY|WHILE|WINDOW"
)

_BETWEEN = re.compile(r"(?:[\s;]+|/\*.*?(?:\*/|\Z)|%?\*[^;]*+|comment\s[^;=]*;)*+", re.DOTALL | re.IGNORECASE)
# A quote that is not closed within a screenful is an apostrophe.
_PIECE = re.compile(r"""/\*.*?(?:\*/|\Z)|%["'()]|"[^"]{0,2000}+"|'[^']{0,2000}+'|[^;"'/%]++|[^;]""", re.DOTALL)
_CALL = re.compile(r"%([A-Za-z_]\w*+)(?:[ \t]*\n?[ \t]*(\())?")
_DATA_LINES = re.compile(r"(?:datalines|cards|lines)(4?)", re.IGNORECASE)
_LET = re.compile(r"%let\s+(\w+)\s*=(.*)", re.IGNORECASE | re.DOTALL)
_SET_OTHERWISE = re.compile(r"""symputx?\s*\(\s*["'](\w+)|(?:into|,)\s*:\s*(\w+)|%do\s+(\w+)\s*=|%let\s+(\w+)""", re.I)
_REFERENCE = re.compile(r"(?<!&)&([A-Za-z_]\w*)\.?")


def statements_of(text: str) -> list[str]:
    """A macro variable that is given one plain value, once, is replaced by it."""
    statements = list(_statements(text))
    settings, values = defaultdict(list), dict[str, str]()
    for statement in statements:
        if found := _LET.match(statement):
            settings[found[1].upper()].append(found[2].strip())
        elif statement.lower().startswith("%macro"):
            for name in re.findall(r"[(,]\s*(\w+)", statement):
                settings[name.upper()].append("%")
        else:
            for names in _SET_OTHERWISE.findall(statement):
                settings["".join(names).upper()].append("%")

    def resolved(statement: str) -> str:
        return _REFERENCE.sub(lambda found: values.get(found[1].upper(), found[0]), statement)

    for name, given in settings.items():
        if len(set(given)) == 1 and "%" not in given[0] and len(value := resolved(given[0])) < 2_000:
            values[name] = value
    return [resolved(statement) if "&" in statement else statement for statement in statements]


def _statements(text: str) -> Iterator[str]:
    position = 0
    while (between := _BETWEEN.match(text, position)) and (position := between.end()) < len(text):
        call = _CALL.match(text, position)
        is_call = bool(call and not KEYWORD.fullmatch(call[1].upper()))
        if call and is_call and not call[2] and text[call.end() : call.end() + 80].lstrip(" \t")[:1] in "\n;":
            statement, position = call[0], call.end()
        else:
            statement, position = _up_to_its_end(text, position, is_call and bool(call and call[2]))
        if lines := _DATA_LINES.fullmatch(statement):
            end = text.find(";;;;" if lines[1] else ";", position + 1)
            position = len(text) if end < 0 else end
        yield statement


def _up_to_its_end(text: str, position: int, is_call: bool) -> tuple[str, int]:
    """A macro call ends with its bracket, and needs no semicolon."""
    parts, depth = list[str](), 0
    while found := _PIECE.match(text, position):
        piece, position = found[0], found.end()
        if is_call and piece[0] not in "\"'%/":
            for bracket in re.finditer(r"[()]", piece):
                depth += 1 if bracket[0] == "(" else -1
                if not depth:
                    return "".join([*parts, piece[: bracket.end()]]), found.start() + bracket.end()
        is_noise = piece.startswith("/*") or piece in ('"', "'", '%"', "%'")
        parts.append(" " if is_noise else piece)
    return "".join(parts).strip(), position


def option_of(text: str, mask: str, name: str) -> str:
    """What stands in the brackets of an option such as where=(...). Blank if there is none."""
    found = re.search(rf"\b{name}\s*=\s*\(", mask, re.IGNORECASE)
    return bracketed(text, mask, found.end() - 1) if found else ""
