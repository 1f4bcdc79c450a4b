"""The object that `issues compare --json` prints. Scripts depend on it: keys may be added, never changed."""

from collections.abc import Mapping
from dataclasses import asdict

from studydesk.core.issues.assessment import Assessed
from studydesk.core.issues.findings.causes import came_and_went
from studydesk.core.issues.model import Report
from studydesk.core.issues.review import IssuesReview


def as_json(review: IssuesReview, more: Mapping[str, Mapping[str, object]] | None = None) -> dict[str, object]:
    """`more` has further keys for each issue."""
    issues = [
        (issue, _issue(issue) | _traced(review, issue) | dict((more or {}).get(issue.key, {})))
        for issue in review.issues()
    ]
    return {
        "old": _report(review.old) if review.old else None,
        "new": _report(review.new),
        "ordered_by": review.ordered_by,
        "agency": review.notebook.agency or None,
        "columns": list(review.columns.values()),
        "issues": [keys for issue, keys in issues if not issue.outcome.long_gone],
        "resolved_earlier": [keys for issue, keys in issues if issue.outcome.long_gone],
        "finding_comments": _finding_comments(review),
    }


def _finding_comments(review: IssuesReview) -> list[dict[str, object]]:
    notebook = review.notebook
    rows = [(key, finding, "current") for key, finding in review.carried.current.items()]
    rows += [(each.key, each.finding, each.state) for each in review.carried.left]
    return [
        {name: getattr(finding, name) for name in ("dataset", "rule", "message", "record", "variables", "values")}
        | {"state": state, "comments": {notebook.finding_columns[column]: text for column, text in texts.items()}}
        for key, finding, state in rows
        if (texts := notebook.texts(key))
    ]


def _traced(review: IssuesReview, issue: Assessed) -> dict[str, object]:
    causes = review.tracing.causes.by_finding
    pairing = review.findings.pairing(issue.outcome) if review.findings and causes else None
    findings = [
        {name: getattr(finding, name) for name in ("dataset", "record", "variables", "values")}
        | {"state": state, "cause": cause.as_json()}
        for state, finding in (came_and_went(pairing) if pairing else ())
        if (cause := causes.get((state, finding)))
    ]
    return {"cause_summary": review.cause_lines(issue.outcome), "traced_findings": findings}


def _report(report: Report) -> dict[str, object]:
    return {"path": str(report.path), "generated": report.conditions.generated or None}


def _issue(assessed: Assessed) -> dict[str, object]:
    outcome, issue = assessed.outcome, assessed.outcome.issue
    matched = assessed.is_current and outcome.previous_found is not None
    return {
        "dataset": issue.dataset,
        "rule": issue.rule,
        "message": issue.message,
        "severity": issue.severity,
        "status": outcome.status,
        "found": assessed.found,
        "previous_found": outcome.previous_found,
        "match": ("reworded" if outcome.reworded else "exact") if matched else None,
        "comments": dict(assessed.comments),
        "clashes": [
            {
                "column": header,
                "text": rival.text,
                "from": rival.origin or rival.user,
                "saved_by": rival.saved_by or None,
            }
            for header, rival in assessed.clashes
        ],
        "review": list(assessed.remarks()),
        "findings": asdict(assessed.changes) if assessed.changes else None,
    }
