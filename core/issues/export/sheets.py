"""The tables on the sheets that an export adds."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from studydesk.core.formats.xlsx.sheet import Value
from studydesk.core.issues import vocabulary
from studydesk.core.issues.assessment import Assessed, counts_by_run
from studydesk.core.issues.review import IssuesReview
from studydesk.core.text import bare

if TYPE_CHECKING:
    from studydesk.core.issues.explain.offers import Offer

Table = tuple[list[str], list[list[Value]]]


def resolved_table(
    review: IssuesReview, issues: Sequence[Assessed], headers: Sequence[str], causes: Mapping[str, str]
) -> Table:
    """An issue stays here for as long as it has a comment or a doubt, so that the workbook alone can give it back."""
    rows: list[list[Value]] = []
    for assessed in issues:
        if not assessed.is_current:
            issue = assessed.outcome.issue
            seen = issue.recorded.last_seen or (review.old.moment if review.old else "")
            facts: list[Value] = [issue.dataset, issue.rule, issue.message, issue.severity, issue.found, seen]
            facts.append("\n".join(assessed.remarks()))
            if causes:
                facts.append(causes.get(assessed.key))
            rows.append([*facts, *map(assessed.comments.get, headers), issue.key])
    theirs = set(map(bare, headers))
    ours = [vocabulary.unlike(name, theirs) for name in vocabulary.RESOLVED_HEADERS]
    if causes:
        ours.append(vocabulary.CAUSE)
    return [*ours, *headers, vocabulary.KEY], rows


def clash_table(issues: Sequence[Assessed]) -> Table:
    rows: list[list[Value]] = []
    for assessed in issues:
        issue = assessed.outcome.issue
        for header, rival in assessed.clashes:
            texts = (assessed.comments.get(header), rival.text, rival.author)
            rows.append([issue.dataset, issue.rule, issue.message, header, *texts, issue.key])
    return list(vocabulary.CLASH_HEADERS), rows


def offers_table(
    issues: Sequence[Assessed], offers: "Mapping[str, Sequence[Offer]]", evidence: Mapping[str, str]
) -> Table:
    """For each issue that has no explanation, its evidence and its best offers. Any issue's evidence is there."""
    rows: list[list[Value]] = []
    for assessed in issues:
        issue, own = assessed.outcome.issue, [] if assessed.explanation else offers[assessed.key][:3]
        lead: list[Value] = [issue.dataset, issue.rule, issue.message]
        if evidence.get(assessed.key):
            rows.append([*lead, evidence[assessed.key], "the data", "evidence, not an explanation", None])
        rows += [[*lead, offer.text, offer.origin, offer.basis, "; ".join(offer.cautions)] for offer in own]
    return list(vocabulary.OFFER_HEADERS), rows


def trend_table(review: IssuesReview, issues: Sequence[Assessed]) -> Table:
    """Empty without a ledger, which alone knows the reports before these."""
    runs = review.notebook.runs_in_order() if review.study and len(review.notebook.runs) > 1 else []
    headers = ["Dataset", "Rule", "Message", *(f"{run.moment.replace('T', ' ')[:16]}\n{run.name}" for run in runs)]
    rows: list[list[Value]] = []
    for assessed in issues if runs else ():
        issue = assessed.outcome.issue
        rows.append([issue.dataset, issue.rule, issue.message, *counts_by_run(review.notebook, issue.key)])
    return headers, rows
