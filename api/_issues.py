"""The functions of the issues workflow."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from studydesk.api._arguments import Place, path_of, plain, study_at
from studydesk.core.desk.findings.issues import WORKFLOW
from studydesk.core.issues import workflow as issues
from studydesk.core.issues.enhance import workflow as records
from studydesk.core.issues.explain import workflow as annotating

__all__ = ["annotate_issues", "compare_issues", "enhance_report"]


def compare_issues(
    a: Place,
    b: Place,
    *,
    out: Place | None = None,
    guide: Place | None = None,
    into: Place | None = None,
    issue_rate: bool = False,
    data: tuple[Place, Place] | None = None,
    as_given: bool = False,
    study: Place | None = None,
    force: bool = False,
) -> dict[str, Any]:
    """`studydesk issues compare`."""
    request = issues.Request([Path(a), Path(b)], as_given, data=list(map(Path, data or ())))
    to = issues.destination(path_of(out), path_of(guide), path_of(into), issue_rate, force)
    return plain(WORKFLOW.carry_out(request, study_at(study), to).as_json())


def annotate_issues(
    report: Place,
    *,
    sources: Place | Sequence[Place] = (),
    data: Place | None = None,
    out: Place | None = None,
    guide: Place | None = None,
    into: Place | None = None,
    issue_rate: bool = False,
    encoding: str | None = None,
    study: Place | None = None,
    force: bool = False,
) -> dict[str, Any]:
    """`studydesk issues annotate`. `sources` are what --from names."""
    paths = [Path(sources)] if isinstance(sources, str | PathLike) else list(map(Path, sources))
    request = annotating.Request(Path(report), paths, path_of(data), encoding)
    to = issues.destination(path_of(out), path_of(guide), path_of(into), issue_rate, force)
    return plain(annotating.WORKFLOW.carry_out(request, study_at(study), to).as_json())


def enhance_report(
    report: Place,
    data: Place,
    *,
    ct: Place | None = None,
    out: Place | None = None,
    encoding: str | None = None,
    force: bool = False,
) -> dict[str, Any]:
    """`studydesk issues enhance`."""
    request = records.Request(Path(report), Path(data), path_of(ct), encoding)
    to = records.Destination(Path(out), force=force) if out else None
    return plain(records.WORKFLOW.carry_out(request, None, to).as_json())
