"""A run of the checks, in a few readable lines."""

from collections import Counter
from collections.abc import Iterator

from studydesk.cli.console import wrote
from studydesk.core.checks.compare import Status
from studydesk.core.checks.export.navigation import summary
from studydesk.core.checks.model import Outcome
from studydesk.core.checks.review import ChecksReview
from studydesk.core.review.workflow import Done
from studydesk.core.text import one_line, some


def summary_lines(done: Done[ChecksReview]) -> Iterator[str]:
    review = done.review
    yield f"{review.new.studyid} {review.new.label}".strip()
    yield from summary(review)
    yield from review.story().followed
    counts = Counter((each.finding.check, each.status) for each in review.compared)
    changes = (Status.NEW, Status.RESOLVED) if review.old else ()
    shown = [
        r for r in review.new.results if r.findings or r.outcome == Outcome.FAILED or counts[r.id, Status.RESOLVED]
    ]
    width = max((len(result.id) for result in shown), default=0)
    if shown:
        yield ""
        yield f"{'Check':<{width}}  Severity   Found{''.join(f'{s.capitalize():>9}' for s in changes)}  Description"
    for result in shown:
        found = "FAILED" if result.outcome == Outcome.FAILED else f"{len(result.findings):,}"
        changed = "".join(f"{counts[result.id, status] or '-':>9}" for status in changes)
        yield f"{result.id:<{width}}  {result.severity:<8}{found:>8}{changed}  {one_line(result.description)}"
    if skipped := [result.id for result in review.new.results if result.outcome == Outcome.SKIPPED]:
        yield ""
        yield f"Skipped: {some(skipped)}. The workbook and --json give each reason."
    if review.study and review.data and not done.is_exported:
        yield "This run was not recorded for the next to compare with: add --out or --record."
    yield from wrote(*done.exported.paths)
