"""The folders of a study that look like runs of outputs."""

import os
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from studydesk.core.outputs.folders import SUFFIX
from studydesk.core.study.discovery import find_folders
from studydesk.core.study.folder import Study
from studydesk.core.text import counted

_MOST = 60


def likely_folders(study: Study) -> dict[Path, str]:
    """Each with a label, the latest first. A folder whose subfolders hold the files is offered after those."""
    root, exports = (Path(os.path.normpath(path)) for path in (study.path("outputs"), study.path("exports")))
    found = {
        folder: files
        for folder, files in find_folders(root, [SUFFIX]).items()
        if not folder.is_relative_to(exports) and not (folder / "comparison.xlsx").exists()
    }
    saved = {folder: _saved(files[0]) for folder, files in found.items()}
    latest = sorted(found, key=lambda folder: (saved[folder], folder), reverse=True)[:_MOST]
    labels = {folder: f"{counted(len(found[folder]), 'RTF file')}, saved {saved[folder]}" for folder in latest}
    for folder in latest:
        if folder != root and folder.parent != root:
            labels.setdefault(folder.parent, "with its subfolders")
    return labels


def _saved(path: Path) -> str:
    with suppress(OSError):
        return f"{datetime.fromtimestamp(path.stat().st_mtime):%Y-%m-%d %H:%M}"
    return ""
