"""Reading the Details sheet, which can have a million rows and so is read only when it is needed."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from studydesk.core.formats.xlsx.read import WorkbookReader
from studydesk.core.issues.identity import issue_key
from studydesk.core.issues.model import Report
from studydesk.core.issues.reading.columns import RULE_HEADERS, parse_count
from studydesk.core.progress import Progress, silent
from studydesk.core.text import bare

SHEETS = ("Details", "Issue Details")
LISTED_PER_ISSUE = 1_000  # Pinnacle 21 stops there, with no marker

_HEADERS = {
    "dataset": ("domain", "dataset"),
    "rule": RULE_HEADERS,
    "message": ("message",),
    "record": ("record",),
    "count": ("count",),
    "subject": ("usubjid",),
    "variables": ("variables",),
    "values": ("values",),
}
_UNUSED = ("publisherid", "category", "severity", "executability", "sequence")
_PART = re.compile(r"\s*\(.*\)$")


class Finding(NamedTuple):
    dataset: str  # with its part, as in LB (LBHE)
    rule: str
    message: str
    record: str
    occurrences: str
    subject: str
    variables: str
    values: str

    @property
    def domain(self) -> str:
        return _PART.sub("", self.dataset)


def iter_findings(reader: WorkbookReader, progress: Progress = silent) -> Iterator[Finding]:
    name = reader.find(*SHEETS)
    places: list[int | None] = []
    for number, row in enumerate(reader.rows(name) if name else ()):
        if number % 5_000 == 0:
            progress("Reading Details", number, 0)
        if not places:
            names = [bare(text) for text in row]
            if "message" in names and not set(names).isdisjoint(RULE_HEADERS):
                places = [next((names.index(n) for n in wanted if n in names), None) for wanted in _HEADERS.values()]
        elif any(row):
            yield Finding(*("" if place is None else row[place] for place in places))


def findings_by_issue(reader: WorkbookReader, progress: Progress = silent) -> dict[str, list[Finding]]:
    """Duplicate issues share their findings, under the stem of their keys."""
    key_of = cache(issue_key)
    grouped = defaultdict(list)
    for finding in iter_findings(reader, progress):
        grouped[key_of(finding.domain, finding.rule, finding.message)].append(finding)
    return dict(grouped)


def read_findings(report: Report, progress: Progress = silent) -> dict[str, list[Finding]]:
    return findings_by_issue(WorkbookReader(report.path, report.data), progress)


def occurrences(findings: Sequence[Finding]) -> int:
    """How much of an issue's count these rows account for."""
    return sum(parse_count(finding.occurrences) or 1 for finding in findings)


def added_headers(reader: WorkbookReader) -> list[str]:
    """Columns that people added to Details."""
    name = reader.find(*SHEETS)
    headers = reader.first_row(name) if name else []
    known = {*_UNUSED, *(header for wanted in _HEADERS.values() for header in wanted)}
    return [header for header in headers if bare(header) not in known] if "message" in map(bare, headers) else []
