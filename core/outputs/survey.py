"""The folders of a study that look like runs of outputs."""

import os
from collections import defaultdict
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from studydesk.core.outputs.folders import SUFFIX
from studydesk.core.study.discovery import by_folder, find_in, latest_first
from studydesk.core.study.folder import Study
from studydesk.core.text import counted

_MOST = 60


def likely_folders(study: Study) -> dict[Path, str]:
    """Each with a label, the latest first. A folder whose subfolders hold the files is offered after those."""
    root, found = study.path("outputs"), _folders(study)
    saved, latest = {folder: _saved(files[0]) for folder, files in found.items()}, list(found)[:_MOST]
    labels = {folder: f"{counted(len(found[folder]), 'RTF file')}, saved {saved[folder]}" for folder in latest}
    for folder in latest:
        if folder != root and folder.parent != root:
            labels.setdefault(folder.parent, "with its subfolders")
    return labels


def runs_of_outputs(study: Study) -> list[Path]:
    """The latest first. Folders such as tables and listings, which have no file in common with it, are not runs."""
    found = _folders(study)
    common = Path(os.path.commonpath(list(found))) if found else Path()
    runs: dict[Path, list[Path]] = defaultdict(list)
    for folder, files in found.items():
        runs[common.joinpath(*folder.relative_to(common).parts[:1])] += files
    if len(runs) > 1:
        runs.pop(common, None)
    ordered = latest_first(runs)
    names = [{path.name.casefold() for path in runs[run]} for run in ordered]
    return [run for run, own in zip(ordered, names, strict=True) if own & names[0]]


def _folders(study: Study) -> dict[Path, list[Path]]:
    """Without our own redlines."""
    found = by_folder(find_in(study, "outputs", [SUFFIX]))
    return {folder: files for folder, files in found.items() if not (folder / "comparison.xlsx").exists()}


def _saved(path: Path) -> str:
    with suppress(OSError):
        return f"{datetime.fromtimestamp(path.stat().st_mtime):%Y-%m-%d %H:%M}"
    return ""
