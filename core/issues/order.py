"""Which of two reports is the older."""

from datetime import datetime

from studydesk.core.issues.model import Report

GENERATED, MODIFIED, AS_GIVEN = "generated", "modified", "as given"
EXPLANATIONS = {
    GENERATED: "Ordered by their Generated stamps.",
    MODIFIED: "Ordered by modification time, as their Generated stamps do not decide it.",
    AS_GIVEN: "Ordered as given.",
}


def in_order(a: Report, b: Report, as_given: bool = False) -> tuple[Report, Report, str]:
    """The older, the newer, and what decided it."""
    if as_given:
        return a, b, AS_GIVEN
    if a.generated and b.generated:
        first, second = _comparable(a.generated, b.generated)
        if first != second:
            return (a, b, GENERATED) if first < second else (b, a, GENERATED)
    if a.modified != b.modified:
        return (a, b, MODIFIED) if a.modified < b.modified else (b, a, MODIFIED)
    return a, b, AS_GIVEN


def _comparable(a: datetime, b: datetime) -> tuple[datetime, datetime]:
    """Stamps before version 3.1 have no offset, and can only be compared as clock times."""
    return (a, b) if a.tzinfo and b.tzinfo else (a.replace(tzinfo=None), b.replace(tzinfo=None))
