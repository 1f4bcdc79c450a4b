"""The names and phrases that an export writes and that reading it back relies on. They are part of its format."""

import re
from collections.abc import Collection

from studydesk.core.review.causes import HEADER
from studydesk.core.text import bare

EXPORT_FORMAT = 2  # it added CAUSE, which a reader of format 1 would take for a comment column
FORMAT_WITHOUT_CAUSES = 1

STATUS, PREVIOUS_FOUND, CHANGE, REVIEW = COMPUTED = ("Status", "Previous Found", "Change", "Review")
CAUSE = HEADER  # one more computed column, only where findings were traced to the data
CAUSE_LINE = re.compile(
    r"[\d,]+ (new|gone): [\d,]+ .*(records?|deleted|changed|corrected|cuts|traced|ways|unsure\)|changed\)|in Details)"
)
OURS = " (studydesk)"  # added to the name of our column or sheet where the user has one of that name

RESOLVED_SHEET, CLASHES_SHEET, TREND_SHEET, ABOUT_SHEET = "Resolved", "Clashes", "Trend", "About"
KEY = "studydesk key"
RESOLVED_HEADERS = ("Dataset", "Rule", "Message", "Severity", PREVIOUS_FOUND, "Last Seen", REVIEW)
CLASH_HEADERS = ("Dataset", "Rule", "Message", "Column", "Text in Use", "Other Text", "Other Text From", KEY)
ABOUT_HEADERS = ("About this export", "Value")
FORMAT_FACT, ID_FACT, COLUMNS_FACT, SHEETS_FACT = "Export format", "Export ID", "Computed columns", "Added sheets"

CAUSES_SHEET = "Data changes"

OFFERS_SHEET = "Offers"
OFFER_HEADERS = ("Dataset", "Rule", "Issue", "Text", "From", "Match", "Check")

GONE_SHEET, FINDING_KEY = "Resolved findings", "studydesk finding"
GONE_HEADERS = ("Domain", "Rule", "Issue", "Record", "Count", "Subject", "Variables", "Values", "State of the finding")

LINK_COLUMNS = ("Data_Link", "CT_Link", "CT_Name", "Suggestion", "Suggestion_Basis", "Note")
LINK_SHEETS = ("Details_Data", "Controlled_Term", "About links")
ABOUT_LINKS_HEADERS = ("About the links", "Value")
ADDED_SHEET_FACT = "Added sheet"

FEWER_FILL, MORE_FILL, NEW_FILL = "85FF85", "FF8585", "FFFF99"
COUNT_NOTE = re.compile(r"\s*Previous Found: \d+\s*$")


def unlike(name: str, theirs: Collection[str]) -> str:
    """The header for one of our columns. `theirs` are the user's headers, without case or spacing."""
    return name + OURS if bare(name) in theirs else name


# Each line of the Review column is one of these; any other line was typed by a person.
RETURNED = "Returned after being resolved"
REWORDED = 'Reworded from "{}"'
DUPLICATE = "One of several identical rows: check that its comments are its own"
QUOTES = "{} quotes the old count {}"
CLASH = 'Clash in {}; the other text is "{}"'
DOUBT = "May not be resolved ({})"
UNCOVERED = "The explanation may not cover {}"
REVIEW_LINE = re.compile(
    "|".join(
        re.escape(line.format("\0", "0")).replace("\0", ".*").replace("0", r"\d+" if line == QUOTES else ".*")
        for line in (RETURNED, REWORDED, DUPLICATE, QUOTES, CLASH, DOUBT, UNCOVERED)
    )
)
REWORDED_FROM = re.compile(r'^Reworded from "(.*)"$', re.MULTILINE)
DOUBTED = re.compile(r"^May not be resolved \((.*)\)$", re.MULTILINE)
UNCOVERED_COUNT = re.compile(r"^The explanation may not cover (\d[\d,]{0,15})", re.MULTILINE)
QUOTED_COUNT = re.compile(r" quotes the old count (\d+)$", re.MULTILINE)
