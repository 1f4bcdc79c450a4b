"""RTF's syntax. Control words are taken a run at a time, since a table repeats the same few runs on every row."""

import re

OPEN, CLOSE, WORDS, TEXT, BINARY, ROW = 1, 2, 3, 4, 5, 6

_NAME = r"[a-zA-Z]{1,32}+"
_NUMBER = r"-?[0-9]{1,10}+"

CELL_WORD = rf"\\cl[a-zA-Z]{{1,30}}+(?:{_NUMBER})?+ ?+"  # most of a table's words, and quicker to match on their own
_RUN = rf"(?:{CELL_WORD}|\\(?!u-?[0-9]|bin[0-9]|trowd){_NAME}(?:{_NUMBER})?+ ?+|[\r\n]++|\\[*\r\n])"
ROW_RUN = re.compile(rf"\\{_NAME}(?:{_NUMBER})?+ ?+{_RUN}*+")

# A named character can be the fallback of a \u, so it is decoded with it.
FALLBACK_WORD = r"\\(?:e[mn]dash|bullet|[lr](?:dbl)?quote)(?![a-zA-Z]) ?"
_UNICODE = rf"\\u{_NUMBER} ?+(?:{FALLBACK_WORD})?+"

TOKEN = re.compile(
    rf"(\{{)|(\}})|({_RUN}++)|((?:[^\\{{}}]++|{_UNICODE}|\\[^a-zA-Z*\r\n])++)|\\bin([0-9]{{1,10}}+) ?|(\\trowd)"
)
WORD = re.compile(rf"\\({_NAME}|[*\r\n])(?:(?<=[a-zA-Z])({_NUMBER})?+ ?)?")

_NESTING = re.compile(r"\\[\\{}]|[{}]|\\bin([0-9]{1,10}) ?")


class Malformed(Exception):
    """Why the source cannot be read, and what to do: a sentence that follows the file's name."""


def cut_short() -> Malformed:
    return Malformed("is cut short: it ends before its last closing brace. Rerun its program, or copy it again.")


def group_end(source: str, position: int) -> int:
    """Where the brace is that closes the group in which `position` lies."""
    depth = 1
    while found := _NESTING.search(source, position):
        position = found.end() + int(found[1] or 0)
        depth += (found[0] == "{") - (found[0] == "}")
        if not depth:
            return found.start()
    raise cut_short()


def loose_braces(source: str, position: int, end: int) -> str:
    """The braces in a stretch of source whose partners lie outside it."""
    closed = opened = 0
    while found := _NESTING.search(source, position, end):
        position = min(end, found.end() + int(found[1] or 0))
        if found[0] == "}" and not opened:
            closed += 1
        else:
            opened += (found[0] == "{") - (found[0] == "}")
    return "}" * closed + "{" * opened
