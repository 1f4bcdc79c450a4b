"""The sheet that says what changed in the data behind each finding that came or went.

It is not a column of Details, which has no row for a finding that has gone, and which keeps its bytes.
"""

from studydesk.core.formats.xlsx.bulk import Cells
from studydesk.core.formats.xlsx.listing import write_long_listing
from studydesk.core.formats.xlsx.sheet import Value
from studydesk.core.formats.xlsx.workbook import Workbook
from studydesk.core.issues.findings.causes import came_and_went
from studydesk.core.issues.reading.columns import parse_count
from studydesk.core.issues.review import IssuesReview
from studydesk.core.review.causes import HEADER

_WIDTHS = {
    "Finding": 11,
    "Domain": 12,
    "Rule": 10,
    "Issue": 44,
    "Record": 11,
    "Variables": 28,
    "Values": 28,
    HEADER: 70,
}


def write_causes(book: Workbook, sheet: str, review: IssuesReview) -> None:
    causes, cells = review.tracing.causes.by_finding, Cells(book)
    rows: list[list[Value | float]] = []
    for _, pairing in review.pairings:
        for state, finding in came_and_went(pairing):
            if cause := causes.get((state, finding)):
                issue, record = (finding.dataset, finding.rule, finding.message), parse_count(finding.record)
                rows.append([state, *issue, record, finding.variables, finding.values, cause.text])
    write_long_listing(cells, sheet, _WIDTHS, rows, len(rows))
