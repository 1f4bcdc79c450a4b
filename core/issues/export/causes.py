"""The sheet that says what changed in the data behind each finding that came or went.

It is not a column of Details, which has no row for a finding that has gone, and which keeps its bytes.
"""

from studydesk.core.formats.xlsx.bulk import MAX_ROWS, Cells
from studydesk.core.formats.xlsx.listing import write_long_listing
from studydesk.core.formats.xlsx.sheet import Value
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
    causes = review.tracing.causes.by_finding
    keys = [key for _, pairing in review.pairings for key in came_and_went(pairing) if key in causes]

    def row(key: tuple[str, Finding]) -> tuple[Value, ...]:
        state, finding = key
        where = (finding.dataset, finding.rule, finding.message, parse_count(finding.record) or "")
        return (state, *where, finding.variables, finding.values, causes[key].text)

    listed = keys[: MAX_ROWS - 1]  # reading back knows one sheet of these, so there is no second
    write_long_listing(Cells(book), sheet, _WIDTHS | {HEADER: _CAUSE_WIDTH}, map(row, listed), len(listed))
    return [f"Sheet {sheet} has only {len(listed):,} of {len(keys):,} findings."] if len(listed) < len(keys) else []
