"""Finding each row's dataset again after a sort has parted the rows from the group rows that named it."""

from collections import Counter, defaultdict
from dataclasses import replace

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.xlsx.read import Grid, WorkbookReader
from studydesk.core.issues.identity import issue_key
from studydesk.core.issues.model import Issue
from studydesk.core.issues.reading.details import LISTED_PER_ISSUE, Finding, findings_by_issue, occurrences
from studydesk.core.issues.reading.summary import Summary
from studydesk.core.text import counted


def with_true_datasets(reader: WorkbookReader, grid: Grid, summary: Summary) -> tuple[list[Issue], list[str]]:
    """The issues and any warnings. Excel cannot sort across merged rows, so while those stand, all is in place."""
    issues, groups = summary.issues, summary.layout.groups
    orphans = [issue for issue in issues if not issue.dataset]
    empty_groups = len(groups) - len({issue.dataset for issue in issues if issue.dataset})
    merged = {area.top for area in grid.merged}
    if not summary.inherited or (groups and merged.issuperset(groups) and not orphans and empty_groups <= 0):
        return issues, []
    findings = findings_by_issue(reader)
    keys = [issue_key(issue.dataset, issue.rule, issue.message) for issue in issues]
    uses = Counter(keys)
    right = {
        key: i for i, key in zip(issues, keys, strict=True) if uses[key] == 1 and _agrees(i, findings.get(key, []))
    }
    if len(right) == len(issues):
        return issues, []
    # With most rows in place it was no sort, only a group row that went, and those rows can stay as they are.
    kept = right if not orphans and empty_groups <= 0 and 2 * len(right) > len(issues) else {}
    astray = [issue for issue, key in zip(issues, keys, strict=True) if key not in kept]
    if recovered := _recover(astray, [group for key, group in findings.items() if key not in kept]):
        return sorted([*kept.values(), *recovered[0]], key=lambda issue: issue.row), recovered[1]
    piled_up = empty_groups > 1 and len({issue.dataset for issue in issues}) == 1
    if orphans or piled_up:
        raise StudydeskError(
            f"{reader.path}, sheet {grid.name}, row {(orphans or issues)[0].row + 1}: the table was sorted away from "
            "its dataset rows, and Details cannot say which dataset each issue is in. Fill in Source on every row."
        )
    return issues, []


def _agrees(issue: Issue, findings: list[Finding]) -> bool:
    total = occurrences(findings)
    return issue.found in (total, len(findings)) or (len(findings) >= LISTED_PER_ISSUE and issue.found > total)


def _recover(issues: list[Issue], groups: list[list[Finding]]) -> tuple[list[Issue], list[str]] | None:
    """Give each row a dataset in which Details has that rule, message and count; None if one has no such dataset."""
    by_message = defaultdict(list)
    for findings in groups:
        by_message[issue_key("", findings[0].rule, findings[0].message)].append(findings)
    alike: dict[tuple[str, tuple[str, ...]], list[Issue]] = defaultdict(list)
    for issue in issues:
        key = issue_key("", issue.rule, issue.message)
        alike[key, tuple(found[0].domain for found in by_message[key] if _agrees(issue, found))].append(issue)
    recovered, unsure = [], 0
    for (_, datasets), rows in alike.items():
        if len(datasets) != len(rows):
            return None
        if all(row.comments == rows[0].comments for row in rows):
            recovered += [replace(row, dataset=dataset) for row, dataset in zip(rows, datasets, strict=True)]
            continue
        texts = tuple(dict.fromkeys(item for row in rows for item in row.comments.items()))
        recovered += [replace(r, dataset=d, comments={}, rivals=texts) for r, d in zip(rows, datasets, strict=True)]
        unsure += len(rows)
    warnings = ["a sort or a deleted row has parted issues from their dataset's name, so that was taken from Details."]
    if unsure:
        warnings.append(
            f"{counted(unsure, 'row')} look alike without it, so their comments are offered as clashes, not applied."
        )
    return recovered, warnings
