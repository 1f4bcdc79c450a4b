"""The study's likely specifications, data folders and annotated CRFs, each with a label."""

import os
import time
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from itertools import islice
from pathlib import Path

from studydesk.core.errors import StudydeskError
from studydesk.core.files import BACKUP_MARK
from studydesk.core.formats.annotations import read as annotations
from studydesk.core.formats.datasets.folder import READERS
from studydesk.core.formats.xlsx.read import sheet_names
from studydesk.core.progress import Progress, silent
from studydesk.core.spec.reading.headers import Role, names_in
from studydesk.core.spec.reading.workbook import SUFFIXES, read_spec
from studydesk.core.spec.sources.acrf import first_annotations
from studydesk.core.study.discovery import by_folder, find_files, find_in
from studydesk.core.study.folder import Study
from studydesk.core.text import bare, counted

_MOST_FILES, _SECONDS, _LARGEST = 300, 2.0, 2_000_000
_PDF_SECONDS, _FEWEST_ANNOTATIONS = 20.0, 5


def likely_specs(study: Study, progress: Progress = silent) -> dict[Path, str]:
    """The one that the study names comes first, then those with SDTM's datasets, by their names and times."""
    places, exports = (study.path("spec"), study.root), study.path("exports")
    found = [path for place in places for path in find_files(place, SUFFIXES, _MOST_FILES, exports)]
    paths = [path for path in dict.fromkeys(found) if BACKUP_MARK not in path.name]
    likely, sdtm, deadline = dict[Path, str](), {study.path("spec")}, time.monotonic() + _SECONDS
    for number, path in enumerate(sorted(paths, key=lambda p: (p != study.path("spec"), "spec" not in p.name.lower()))):
        progress("Looking at workbooks", number, len(paths))
        with suppress(StudydeskError, OSError):
            if time.monotonic() > deadline or path.stat().st_size > _LARGEST:
                likely |= {path: "workbook"} if "spec" in path.name.lower() else {}
                continue
            if "spec" not in path.name.lower() and path != study.path("spec") and _is_a_report(path):
                continue
            spec = read_spec(path, names_in(study.settings))
            if any(listed.has(Role.LENGTH) or listed.has(Role.ORIGIN) for listed in spec.variables):
                likely[path] = f"{counted(len(spec.datasets), 'dataset')}, {counted(len(spec.variables), 'variable')}"
                if 2 * sum(len(name) == 2 or name.startswith("SUPP") for name in spec.datasets) >= len(spec.datasets):
                    sdtm.add(path)
    return {path: likely[path] for path in sorted(likely, key=lambda path: path not in sdtm)}


def _is_a_report(path: Path) -> bool:
    """A validator's has thousands of rows, which need not be read to learn that it is no spec."""
    return {"issuesummary", "details", "rules"} <= set(map(bare, sheet_names(path)))


def specs_of(study: Study, progress: Progress = silent) -> list[Path]:
    """Those that have been read as specs."""
    likely = likely_specs(study, progress)
    return [path for path, label in likely.items() if label != "workbook" and not study.is_export(path)]


def named_file(study: Study, setting: str) -> list[Path]:
    """A file that the settings name is used as it is, so that a damaged or missing one is not passed over."""
    return [] if os.path.isdir(study.path(setting)) else [study.path(setting)]  # noqa: PTH112 (Path's can raise)


def annotated_crfs(study: Study, progress: Progress) -> Iterator[Path]:
    files, deadline = find_in(study, "acrf", annotations.SUFFIXES, 500), time.monotonic() + _PDF_SECONDS
    for path in sorted(files, key=lambda path: "crf" not in path.name.lower()):
        if time.monotonic() > deadline:
            return
        with suppress(StudydeskError):
            boxes = (item for item in first_annotations(path, progress) if not item.remark)
            # A protocol can have a reviewer's text box or two. An aCRF has many, mostly in capitals.
            in_capitals = (item for item in boxes if any(map(str.isupper, item.text.split())))
            if len(list(islice(in_capitals, _FEWEST_ANNOTATIONS))) == _FEWEST_ANNOTATIONS:
                yield path


def likely_data(study: Study) -> dict[Path, str]:
    """The latest cut first."""
    folders = by_folder(find_in(study, "data", READERS))
    return {folder: counted(len(files), "dataset") for folder, files in folders.items()}


def likely_acrfs(study: Study) -> dict[Path, str]:
    likely = {}
    for path in find_in(study, "acrf", annotations.SUFFIXES, _MOST_FILES * 4):
        if path == study.path("acrf") or path.suffix.lower() != ".pdf" or "crf" in path.name.lower():
            with suppress(OSError):
                likely[path] = f"saved {datetime.fromtimestamp(path.stat().st_mtime):%Y-%m-%d %H:%M}"
    return likely
