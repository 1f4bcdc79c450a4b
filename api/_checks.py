"""The functions of the checks workflow."""

from pathlib import Path
from typing import Any

from studydesk.api._arguments import Place, path_of, plain, study_at
from studydesk.core.checks import workflow as checks
from studydesk.core.checks.review import make_plan
from studydesk.core.desk.findings.checks import WORKFLOW

__all__ = ["run_checks"]


def run_checks(
    data: Place,
    *,
    spec: Place | None = None,
    ct: Place | None = None,
    since: Place | None = None,
    since_data: Place | None = None,
    out: Place | None = None,
    encoding: str | None = None,
    missing: str | None = None,
    study: Place | None = None,
    force: bool = False,
) -> dict[str, Any]:
    """`studydesk checks run`. `since` is an earlier result workbook or data folder, and `since_data` a workbook's."""
    home = study_at(study)
    plan = make_plan(home, path_of(spec), path_of(ct), encoding=encoding, missing=missing)
    request = checks.Data(Path(data), plan, path_of(since), path_of(since_data))
    to = checks.Destination(Path(out), force=force) if out else None
    return plain(WORKFLOW.carry_out(request, home, to).as_json())
