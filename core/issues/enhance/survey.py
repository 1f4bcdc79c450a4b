"""Finding, in a study, the data and the terminology that a report was run with."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from studydesk.core.errors import StudydeskError
from studydesk.core.formats import terminology
from studydesk.core.formats.datasets.folder import READERS
from studydesk.core.issues.enhance.linking import Linker
from studydesk.core.issues.model import Report
from studydesk.core.progress import Progress, silent
from studydesk.core.review.data_cuts import open_datasets
from studydesk.core.study.discovery import by_folder, find_in
from studydesk.core.study.folder import Study
from studydesk.core.text import counted, date_in

FOLDERS = 20
FILES = 200


class Candidates(NamedTuple):
    labels: dict[Path, str]  # likeliest first
    certain: Path | None  # the one to use without asking
    matching: Sequence[Path] = ()  # the data folders that have the report's numbers of records


def likely_data(study: Study, report: Report, progress: Progress = silent) -> Candidates:
    """A folder is certain if it alone has the report's numbers of records."""
    paths, found = list(by_folder(find_in(study, "data", READERS)))[:FOLDERS], {}
    for number, path in enumerate(paths):
        progress("Looking for the data", number, len(paths))
        with suppress(StudydeskError):
            found[path] = Linker(report, open_datasets(path, study)).agreement()
    labels = {}
    for path in sorted(found, key=lambda path: (-found[path][0], not found[path][1])):
        same, other = found[path]
        fit = f"differs from the report in {counted(other, 'dataset')}" if other else "matches the report's counts"
        labels[path] = fit if same or other else "datasets"
    matching = [path for path, (same, other) in found.items() if same and not other]
    return Candidates(labels, matching[0] if len(matching) == 1 else None, matching)


def likely_terminology(study: Study, report: Report) -> Candidates:
    """A file is certain if it is the only one, or the only one of the report's standard and version."""
    files = find_in(study, "terminology", terminology.SUFFIXES, FILES)
    dates = {path: date_in(path.name) for path in files if terminology.looks_like_terminology(path)}
    others = {"sdtm", "adam", "send"} - {report.family.lower()}
    own = [path for path in dates if not any(other in path.name.lower() for other in others)]
    right = [path for path in own if dates[path] and dates[path] in report.conditions.terminology]
    labels = {path: "the report's version" if path in right else "terminology" for path in (*right, *own, *dates)}
    return Candidates(labels, right[0] if right else next(iter(dates)) if len(dates) == 1 else None)
