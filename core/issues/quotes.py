"""Spotting a comment that quotes a count."""

import re

_WORDS = (
    *("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"),
    *("thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen", "twenty"),
)
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|tember|ober|ember)?\b"
# What stands before or after a number that labels something, and does not count it.
_LABEL = re.compile(
    r"(\b(visit|day|week|month|year|cycle|period|phase|grade|section|version|page|table|listing|figure|site|cohort"
    rf"|subject|amendment|part|step|cut|pinnacle|{_MONTH})\.? ?|#)$",
    re.IGNORECASE,
)
_UNIT = re.compile(rf" ?(%|{_MONTH} \d)", re.IGNORECASE)


def quotes(comment: str, count: int) -> bool:
    """True if the count stands as a number of its own: not part of a date, an identifier or a longer number."""
    spellings = [f"{count:,}".replace(",", "[,. '\u00a0\u202f]?"), *_WORDS[count : count + 1]]
    number = rf"(?<!\w)(?<!\d[.,:])(?<!\w-)(?<!\d/)(?:{'|'.join(spellings)})(?!\w|[.,:-]\d|/\d+/)"
    return any(
        not _LABEL.search(comment[max(0, found.start() - 16) : found.start()]) and not _UNIT.match(comment, found.end())
        for found in re.finditer(number, comment, re.IGNORECASE)
    )
