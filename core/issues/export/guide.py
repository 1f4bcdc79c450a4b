"""The Issues Summary table of the reviewer's guide."""

from collections.abc import Sequence

from studydesk.core.formats.docx import TableDocument
from studydesk.core.issues.assessment import Assessed, Reason
from studydesk.core.issues.model import Report
from studydesk.core.text import counted

_COLUMNS = (
    *(("Dataset", 0.9), ("Rule", 1.15), ("Diagnostic Message", 2.95)),
    *(("Severity", 0.85), ("Count", 0.65), ("Explanation", 3.5)),
)
_TO_CHECK = (Reason.CLASH, Reason.STALE, Reason.REWORDED, Reason.DUPLICATE)


def guide_table(report: Report, issues: Sequence[Assessed], facts: Sequence[tuple[str, str]]) -> TableDocument:
    current = [issue for issue in issues if issue.is_current]
    unexplained = {number for number, issue in enumerate(current) if not issue.explanation}
    state = f"{len(unexplained):,} unexplained (highlighted)" if unexplained else "0 unexplained"
    lead = [f"{counted(len(current), 'issue')}, {state}."]
    checks = [
        f"{issue.outcome.issue.label} ({', '.join(reasons)})"
        for issue in current
        if issue.explanation and (reasons := [reason for reason in issue.attention if reason in _TO_CHECK])
    ]
    if checks:
        lead.append(f"Check before use: {'; '.join(checks)}.")
    rows = [
        (issue.dataset, issue.rule, issue.message, issue.severity, str(issue.found), assessed.explanation)
        for assessed in current
        for issue in [assessed.outcome.issue]
    ]
    run = [("Validation run", report.conditions.generated)] if report.conditions.generated else []
    return TableDocument("Issues Summary", lead, _COLUMNS, rows, unexplained, [*run, *facts])
