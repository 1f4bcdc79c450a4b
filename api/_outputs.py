"""The functions of the outputs workflow."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from studydesk.api._arguments import Place, plain, study_at
from studydesk.core.desk.tracing.workflow import WORKFLOW
from studydesk.core.outputs import workflow as outputs
from studydesk.core.outputs.compare import read_options
from studydesk.core.outputs.trace import Sources

__all__ = ["compare_outputs"]


def compare_outputs(
    old: Place,
    new: Place,
    *,
    out: Place | None = None,
    ignore: Sequence[str] = (),
    exact: bool = False,
    jobs: int = 1,
    programs: Place | Sequence[Place] = (),
    data: tuple[Place, Place] | None = None,
    define: Place | None = None,
    study: Place | None = None,
    force: bool = False,
) -> dict[str, Any]:
    """`studydesk outputs compare`. With several `jobs`, call it under `if __name__ == "__main__":`."""
    options = read_options([ignore] if isinstance(ignore, str) else ignore, exact)
    folders = tuple(map(Path, [programs] if isinstance(programs, str | PathLike) else programs))
    sources = Sources(folders, (Path(data[0]), Path(data[1])) if data else None, Path(define) if define else None)
    request = outputs.Request(Path(old), Path(new), options, jobs, bool(out), sources)
    to = outputs.Destination(Path(out), force, jobs) if out else None
    return plain(WORKFLOW.carry_out(request, study_at(study), to).as_json())
