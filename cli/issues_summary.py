"""The readable summaries of `studydesk issues`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from studydesk.cli.console import wrote
from studydesk.core.issues import order
from studydesk.core.issues.assessment import Assessed
from studydesk.core.issues.model import Status
from studydesk.core.issues.review import IssuesReview
from studydesk.core.issues.summing_up import tally
from studydesk.core.review.workflow import Done
from studydesk.core.text import counted, one_line, tallied

if TYPE_CHECKING:
    from studydesk.core.issues.enhance.workflow import RecordsReview
    from studydesk.core.issues.explain.workflow import Annotation

_LISTED = 20


def summary_lines(done: Done[IssuesReview]) -> Iterator[str]:
    review, issues = done.review, done.review.issues()
    for role, report in (("Older", review.old), ("Newer", review.new)):
        if report:
            yield f"{role}: {report.path} ({report.conditions.generated or 'no Generated stamp'})"
    yield order.EXPLANATIONS[review.ordered_by]
    if review.study:
        yield f"Study: {review.study.name} ({review.study.root})"
    reworded = sum(issue.outcome.reworded for issue in issues)
    yield ""
    counts = ", ".join(f"{count:,} {status}" for status, count in tally(issues).items())
    yield counts + (f" ({reworded:,} matched as reworded)" if reworded else "")
    current = [issue for issue in issues if issue.is_current]
    column = f' in "{review.columns[review.explaining]}"' if review.explaining else ""
    commented, explained = sum(bool(i.comments) for i in current), sum(bool(i.explanation) for i in current)
    yield f"{counted(len(current), 'current issue')}: {commented:,} with comments, {explained:,} explained{column}"
    if compared := [issue.changes for issue in issues if issue.changes]:
        totals = {name: sum(getattr(each, name) for each in compared) for name in ("new", "gone", "kept", "unknown")}
        totals["not listed in Details"] = sum(
            each.not_listed for each in compared if each.new or each.kept or each.unknown
        )
        yield f"Findings: {tallied(totals) or 'none listed'}"
    changed = [issue for issue in issues if _has_changed(issue)]
    changed.sort(key=lambda issue: list(Status).index(issue.outcome.status or Status.SAME))
    if changed:
        yield ""
    width = max((len(issue.outcome.issue.label) for issue in changed[:_LISTED]), default=0)
    for issue in changed[:_LISTED]:
        outcome, message = issue.outcome, one_line(issue.outcome.issue.message)
        was, now = ("-" if count is None else count for count in (outcome.previous_found, issue.found))
        line = f"  {outcome.status:<8} {outcome.issue.label:<{width}} {was:>6} -> {now:<6} {message}"
        yield _cut(line)
        yield from (f"{'':11}{text}" for text in review.cause_lines(outcome))
    if len(changed) > _LISTED:
        yield f"  and {len(changed) - _LISTED:,} more: --json and --out list them all."
    yield from wrote(*done.exported.paths)


def _has_changed(issue: Assessed) -> bool:
    has_others = bool(issue.changes and (issue.changes.new or issue.changes.gone)) or bool(issue.uncovered.total)
    return not issue.outcome.long_gone and (issue.outcome.status != Status.SAME or has_others)


def annotation_lines(done: Done["Annotation"]) -> Iterator[str]:
    from studydesk.core.issues.explain.annotating import offered

    annotator, offers, review = done.review.annotator, done.review.offers, done.review.review
    yield f"Report: {review.new.path} ({review.new.conditions.generated or 'no Generated stamp'})"
    if review.study:
        yield f"Study: {review.study.name} ({review.study.root})"
    for each in offers.matched[: len(annotator.sources)]:
        rows = len(each.source.rows)
        yield f"From {each.source.path}: {counted(rows, 'row')}, {rows - len(each.unmatched):,} matched"
    current = [issue for issue in review.issues() if issue.is_current]
    blank = [issue for issue in current if not issue.explanation]
    with_offers = sum(bool(offered(offers, issue)) for issue in blank)
    yield ""
    yield (
        f"{counted(len(current), 'issue')}: {len(current) - len(blank):,} explained ({len(annotator.filled):,} filled "
        f"now), {with_offers:,} with offers, {len(blank) - with_offers:,} with none"
    )
    for issue in blank[:_LISTED]:
        own = issue.outcome.issue
        details = [f"{offer.origin}: {offer.text}" for offer in offered(offers, issue)[:1]]
        if evidence := annotator.evidence.get(issue.key):
            details.append(f"Evidence: {evidence}")
        yield _cut(f"  {own.label} ({own.found:,}) {one_line(own.message)}")
        yield from (_cut(f"      {one_line(text)}") for text in details)
    if len(blank) > _LISTED:
        yield f"  and {len(blank) - _LISTED:,} more unexplained: --json and --out list them all."
    yield from wrote(*done.exported.paths)


def _cut(line: str) -> str:
    return line if len(line) <= 100 else f"{line[:98]}.."


def evidence_lines(done: Done["RecordsReview"]) -> Iterator[str]:
    evidence, counts = done.review.evidence, done.review.evidence.counts()
    yield f"{counted(counts['details'], 'row')} in the Details of {evidence.report.path}"
    yield f"{counts['record_links']:>9,} linked to their record"
    yield f"{counts['value_links']:>9,} linked by their value"
    yield f"{counts['stale']:>9,} stale"
    yield from (f"{count:>9,} not linked: {reason}" for reason, count in evidence.unlinked())
    yield f"{counts['codelist_links']:>9,} linked to their codelist"
    yield from wrote(*done.exported.paths)
