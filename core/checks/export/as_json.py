"""A review as the JSON of the command line."""

from studydesk.core.checks.compare import Compared, Status
from studydesk.core.checks.model import Run
from studydesk.core.checks.review import ChecksReview


def as_json(
    review: ChecksReview,
) -> dict[str, object]:
    """`checks compare` lists resolved findings among the others. `checks run` keeps its findings to the data's."""
    notebook, annotated = review.notebook, review.notebook.annotated()
    causes = review.tracing.causes.by_finding

    def described(each: Compared) -> dict[str, object]:
        finding = each.finding
        texts = notebook.texts(finding.key) if finding.key in annotated else {}
        return {
            "check": finding.check,
            "dataset": finding.dataset,
            "record": finding.record,
            "usubjid": finding.usubjid,
            "detail": finding.detail,
            "status": None if each.status == Status.OPEN else str(each.status),
            "id": finding.key,
            "variables": finding.variables,
            "known": notebook.is_known(finding.key),
            "comments": {notebook.columns.get(column, column): text for column, text in texts.items()},
            "cause": causes[finding.key].as_json() if finding.key in causes else None,
        }

    current = [described(each) for each in review.compared if each.is_current]
    resolved = [described(each) for each in review.compared if each.status == Status.RESOLVED]
    checks = [
        {
            "id": result.id,
            "domain": result.domain,
            "description": result.description,
            "severity": result.severity,
            "status": str(result.outcome),
            "reason": result.reason or None,
            "count": len(result.findings),
            "examined": result.examined,
        }
        for result in review.new.results
    ]
    return {
        "old": _run(review.old) if review.old else None,
        "new": _run(review.new),
        "checks": checks,
        **({"findings": current + resolved} if not review.data else {"findings": current, "resolved": resolved}),
        "not_rechecked": [described(each) | {"reason": each.doubt} for each in review.compared if each.doubt],
    }


def _run(run: Run) -> dict[str, str]:
    return {"data": run.folder, "time": run.time}
