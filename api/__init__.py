"""studydesk from Python. Each function is one command, and returns what that command prints with --json.

Nothing is written unless an output is named, and no ledger is used unless a study is. Bad input raises StudydeskError.
"""

from os import PathLike
from pathlib import Path
from typing import Any

from studydesk.api import _arguments
from studydesk.core import workflows as _workflows
from studydesk.core.desk import run as _desk
from studydesk.core.errors import StudydeskError
from studydesk.core.study.folder import open_study as _open_study

__all__ = ["StudydeskError", "run_study"]

# Each workflow's functions are in _NAME.py, whose __all__ makes them public.
for _module in _workflows.modules("studydesk.api._{}").values():
    globals().update({name: getattr(_module, name) for name in _module.__all__})
    __all__ += _module.__all__


def run_study(
    study: str | PathLike[str],
    *,
    out: str | PathLike[str] | None = None,
    jobs: int | None = None,
    if_changed: bool = False,
) -> dict[str, Any]:
    """`studydesk run`. It writes, unless `if_changed` is set and nothing has changed."""
    if jobs is not None and jobs < 1:
        raise StudydeskError(f"jobs is {jobs}. Give 1 or more, or leave it out to use the allowed cores.")
    made = _desk.run_study(_open_study(Path(study)), _arguments.path_of(out), jobs=jobs, if_changed=if_changed)
    return _arguments.plain(made.as_json())
