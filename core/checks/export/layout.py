"""The names that the result workbook is written with, and read back by."""

from studydesk.core.review.causes import HEADER

FORMAT = 3  # 2 added Queries and 3 added CAUSE, whose columns an earlier reader would take for comments

NAVIGATION, RESOLVED, UNCHECKED, ABOUT, RUN = "Navigation", "Resolved", "Not rechecked", "About", "Run"
QUERIES = "Queries"
QUERY_WIDTHS = {"Site": 10, "Subject": 18, "Visit": 16, "Dataset": 11, "Record": 10, "SPID": 10, "Query": 80}
QUERY_WIDTHS |= {"Check": 10, "Severity": 11}
MARK = "studydesk checks run"

KEY, STATUS, KNOWN = "Finding ID", "Status", "Known"
CAUSE = HEADER
PLACE = ("Reason", "Dataset", "Record", "Subject")
GONE = ("Check", "Description", "Values", "Why")
NAVIGATION_WIDTHS = {
    "Domain": 13,
    "ID": 9,
    "Description": 72,
    "Severity": 11,
    "Checked": 11,
    "Result": 10,
    "Findings": 11,
    "Records examined": 12,
    "New": 8,
    "Existing": 11,
    "Resolved": 12,
    "Change": 11,
    "Remark": 46,
}
