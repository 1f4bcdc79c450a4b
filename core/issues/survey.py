"""Finding a study's reports, and saying what each one is."""

import time
from contextlib import suppress
from pathlib import Path

from studydesk.core.errors import StudydeskError
from studydesk.core.issues.model import Report
from studydesk.core.issues.reading.report import SUFFIXES, read_report
from studydesk.core.progress import Progress, silent
from studydesk.core.study.discovery import find_files
from studydesk.core.study.folder import Study

FILES = 60
SECONDS = 2.0
LARGEST = 30_000_000


def likely_reports(study: Study, progress: Progress = silent) -> dict[Path, str]:
    """Reports with their labels, the latest run first; then, unlabelled, the workbooks that time did not allow for."""
    paths = dict.fromkeys(
        path
        for folder in (study.path("reports"), study.path("exports"))
        for path in find_files(folder, SUFFIXES, FILES)
    )
    deadline = time.monotonic() + SECONDS
    found: list[tuple[str, float, Path, str]] = []
    for number, path in enumerate(paths):
        progress("Looking for reports", number, len(paths))
        with suppress(StudydeskError, OSError):
            if time.monotonic() > deadline or path.stat().st_size > LARGEST:
                found.append(("", path.stat().st_mtime, path, "workbook"))
            else:
                report = read_report(path)
                found.append((report.moment, report.modified, path, _label(report)))
    return {path: label for _, _, path, label in sorted(found, reverse=True)}


def _label(report: Report) -> str:
    comments = sum(bool(issue.comments) for issue in report.issues)
    kind = "export" if report.additions.export_id else report.family or report.validator
    return f"{report.moment[:10]} {kind}, {comments}/{len(report.issues)} commented"
