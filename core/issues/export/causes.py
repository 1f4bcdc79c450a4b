"""The sheet that says what changed in the data behind each finding that came or went.

It is not a column of Details, which has no row for a finding that has gone, and which keeps its bytes.
"""

from functools import lru_cache

from studydesk.core.formats.xlsx.bulk import BLANK, MAX_ROWS, Cells, write_bulk
from studydesk.core.formats.xlsx.styles import Look
from studydesk.core.formats.xlsx.workbook import Workbook
from studydesk.core.issues.findings.causes import came_and_went
from studydesk.core.issues.reading.columns import parse_count
from studydesk.core.issues.reading.details import Finding
from studydesk.core.issues.review import IssuesReview
from studydesk.core.review.causes import HEADER

_WIDTHS = {"Finding": 11, "Domain": 12, "Rule": 10, "Issue": 44, "Record": 11, "Variables": 28, "Values": 28}
_CAUSE_WIDTH = 70


def write_causes(book: Workbook, sheet: str, review: IssuesReview) -> list[str]:
    """Returns warnings about it."""
    causes, cells = review.tracing.causes.by_finding, Cells(book)
    keys = [key for _, pairing in review.pairings for key in came_and_went(pairing) if key in causes]
    style = cells.style(Look(wrap=True, vertical="top", horizontal="left", literal=True))
    text = lru_cache(1 << 14)(lambda value: cells.text(value, style))  # most are repeated on many rows

    def line(key: tuple[str, Finding]) -> str:
        state, finding = key
        record = parse_count(finding.record)
        before = map(text, (state, finding.dataset, finding.rule, finding.message))
        after = map(text, (finding.variables, finding.values, causes[key].text))
        return "".join((*before, cells.number(record, style) if record else BLANK, *after))

    widths, listed = _WIDTHS | {HEADER: _CAUSE_WIDTH}, keys[: MAX_ROWS - 1]
    header = "".join(cells.text(name, cells.header) for name in widths)
    write_bulk(book, sheet, [header], map(line, listed), len(listed), list(widths.values()))
    return [f"Sheet {sheet} has only {len(listed):,} of {len(keys):,} findings."] if len(listed) < len(keys) else []
