"""The folders of a study that look like runs of outputs."""

import os
from collections import Counter
from pathlib import Path

from studydesk.core.files import saved_at
from studydesk.core.study.cuts import cuts_of, doubts, names_a_cut
from studydesk.core.study.discovery import by_folder, find_in
from studydesk.core.study.folder import Study
from studydesk.core.text import counted, some

_MOST = 60
_LISTINGS = (".rtf", ".lst")
_OTHERS = (".out", ".pdf", ".docx", ".png")


def likely_folders(study: Study) -> dict[Path, str]:
    """Each with a label, the latest first. A folder whose subfolders hold the files is offered after those."""
    root, found = study.path("outputs"), _folders(study)
    saved, latest = {folder: _saved(files[0]) for folder, files in found.items()}, list(found)[:_MOST]
    labels = {folder: f"{counted(len(found[folder]), 'output')}, saved {saved[folder]}" for folder in latest}
    for folder in latest:
        if folder != root and folder.parent != root:
            labels.setdefault(folder.parent, "with its subfolders")
    return labels


def runs_of_outputs(study: Study) -> tuple[list[Path], list[str]]:
    """The latest first, each at the same depth within its cut; and warnings.

    Folders such as safety and efficacy, which have no file in common and no cut's name, are not runs of each other.
    """
    found = _folders(study)
    cuts = cuts_of(found)
    names = [{path.name.casefold() for folder in cut.folders for path in found[folder]} for cut in cuts]
    counts = Counter(name for own in names for name in own)
    alike = [any(counts[name] > 1 for name in own) for own in names]
    runs = [cut for cut, shares in zip(cuts, alike, strict=True) if shares or names_a_cut(cut.name)] or cuts[:1]
    within = [f.relative_to(cut.root) for cut in runs if cut.name for f in cut.folders if f.is_relative_to(cut.root)]
    inner = os.path.commonpath(within) if within else ""
    paths = [cut.root / inner if cut.name else Path(os.path.commonpath(cut.folders)) for cut in runs]
    others = [study.relative(cut.root) for cut in cuts if cut not in runs]
    warnings = list(doubts(runs, "outputs"))
    if others:
        warnings.append(f"Not taken as runs of outputs, as they share no file name with another: {some(others)}.")
    return paths, warnings


def _folders(study: Study) -> dict[Path, list[Path]]:
    """Without our own redlines."""
    # A study has PDF and Word files that are no outputs, so those count only where its settings say to look.
    is_named = study.path("outputs") != study.root
    found = by_folder(
        find_in(study, "outputs", [*_LISTINGS, *_OTHERS] if is_named else [".rtf"])
        or find_in(study, "outputs", _LISTINGS)
    )
    ours = {path.parent for path in find_in(study, "outputs", [".xlsx"]) if path.name == "comparison.xlsx"}
    ours = {folder for folder in ours if os.path.lexists(folder / "status.docx")}
    return {folder: files for folder, files in found.items() if ours.isdisjoint((folder, *folder.parents))}


def _saved(path: Path) -> str:
    return f"{saved:%Y-%m-%d %H:%M}" if (saved := saved_at(path)) else ""
