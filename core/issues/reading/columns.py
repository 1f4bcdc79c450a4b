"""Telling the validator's columns, our export's columns and people's comment columns apart."""

import re
from collections.abc import Callable, Sequence

from studydesk.core.issues import vocabulary
from studydesk.core.issues.identity import column_key
from studydesk.core.issues.model import Status
from studydesk.core.text import bare, one_line

Rows = Sequence[Sequence[str]]

PINNACLE, CORE = "Pinnacle 21", "CORE"
RULE_HEADERS = ("pinnacle21id", "opencdiscid", "coreid", "ruleid")
_HEADERS = {
    PINNACLE: {"dataset": ("source", "dataset", "domain"), "found": ("found", "issues")},
    CORE: {"dataset": ("dataset", "domain", "source"), "found": ("issues", "found")},
}
_COMMON = {"rule": RULE_HEADERS, "message": ("message",), "severity": ("severity",), "publisher": ("publisherid",)}
_COUNT = re.compile(
    r"'?(\d{1,15}|\d{1,3}(?:[,. '\u2019\u00a0\u202f]\d{2,3})*[,. '\u2019\u00a0\u202f]\d{3})(?:[.,]00?)?"
)
_SEVERITIES = {"error", "warning", "notice", "reject", "information", "info", "high", "medium", "low"}


def parse_count(text: str) -> int | None:
    """A whole number however a spreadsheet or a person wrote it: 2108, 2,108, 2 108 or 2108.0."""
    found = _COUNT.fullmatch(text)
    return int(re.sub(r"\D", "", found[1])) if found else None


def _is_number(text: str) -> bool:
    return parse_count(text.lstrip("+-\u2212")) is not None


FITS: dict[str, Callable[[str], object]] = {
    "dataset": re.compile(r"[A-Z][A-Z0-9_]*|\w+\.\w+").fullmatch,
    "rule": re.compile(r"[A-Z][\w.-]*\d\w*").fullmatch,
    "message": lambda text: " " in text,
    "found": _is_number,
    "severity": lambda text: text.casefold() in _SEVERITIES,
    "publisher": re.compile(r"\d").search,
    vocabulary.STATUS: lambda text: text.casefold() in list(Status),
    vocabulary.PREVIOUS_FOUND: _is_number,
    vocabulary.CHANGE: _is_number,
    vocabulary.REVIEW: lambda text: any(map(vocabulary.REVIEW_LINE.fullmatch, text.split("\n"))),
    vocabulary.CAUSE: lambda text: all(map(vocabulary.CAUSE_LINE.fullmatch, text.split("\n"))),
}


def is_header(row: Sequence[str]) -> bool:
    names = set(map(bare, row))
    return "message" in names and not names.isdisjoint(RULE_HEADERS) and not names.isdisjoint(("found", "issues"))


def validator_of(headers: Sequence[str]) -> str:
    names = set(map(bare, headers))
    if not names.isdisjoint(RULE_HEADERS[:2]):
        return PINNACLE
    return CORE if "coreid" in names or {"issues", "dataset"} <= names else PINNACLE


def validator_columns(headers: Sequence[str], rows: Rows) -> dict[str, int]:
    """Where a person's column has a validator's header too, the content decides, and then the usual order."""
    validator, names = validator_of(headers), [bare(header) for header in headers]
    fields: dict[str, int] = {}
    for field, wanted in (_COMMON | _HEADERS[validator]).items():
        name = next((name for name in wanted if name in names), None)
        places = [column for column, other in enumerate(names) if other == name]
        if validator == CORE and field in ("severity", "publisher"):  # most CORE versions write neither
            places = [column for column in places if field == "severity" and not _tally(field, rows, column)[1]]
        if places:
            fields[field] = min(places, key=lambda column: _rank(field, rows, column, fields.get("message")))
    return fields


def computed_columns(headers: Sequence[str], rows: Rows, listed: Sequence[str]) -> dict[str, int]:
    """Our export's own columns. `listed` is what its About sheet says, unless someone has deleted that."""
    found: dict[str, int] = {}
    for name in (*vocabulary.COMPUTED, vocabulary.CAUSE):
        spellings = [header for header in (name + vocabulary.OURS, name) if header in listed or not listed]
        places = (column for header in spellings for column, text in enumerate(headers) if bare(text) == bare(header))
        tallies = {column: _tally(name, rows, column) for column in places}
        # Review is mostly blank, so a remark or two typed into it must not make it someone's own column.
        is_surely_ours = name == vocabulary.CAUSE or (listed and name == vocabulary.REVIEW)
        fitting = [column for column, (fit, unfit) in tallies.items() if fit >= unfit or is_surely_ours]
        if fitting:
            found[name] = max(fitting, key=lambda column: tallies[column][0] - tallies[column][1])
    return found if listed or set(vocabulary.COMPUTED[:3]) <= set(found) else {}


def comment_columns(headers: Sequence[str], rows: Rows, taken: Sequence[int]) -> dict[str, int]:
    """Every other column that has a header or any text, each under a name of its own."""
    columns: dict[str, int] = {}
    free = [column for column in range(len(headers)) if column not in taken]
    written = {column_key(headers[column]) for column in free}
    for column in free:
        header = one_line(headers[column])
        if not header and not any(row[column] for row in rows):
            continue
        name, number = header or "Unnamed column", 1
        while column_key(name) in map(column_key, columns) or (name != header and column_key(name) in written):
            number += 1
            name = f"{header} ({number})" if header else f"Unnamed column {number}"
        columns[name] = column
    return columns


def _tally(name: str, rows: Rows, column: int) -> tuple[int, int]:
    """How many of the column's values look as they should, and how many do not."""
    fits = [bool(FITS[name](row[column])) for row in rows if row[column]]
    return sum(fits), len(fits) - sum(fits)


def _rank(field: str, rows: Rows, column: int, message: int | None) -> tuple[int, int, int]:
    fit, unfit = _tally(field, rows, column)
    distance = column if message is None else abs(column - message)
    # Severity and Publisher ID are often blank, so a fuller column is no likelier to be the validator's.
    return (unfit, distance, 0) if field in ("severity", "publisher") else (unfit - fit, distance, column)
