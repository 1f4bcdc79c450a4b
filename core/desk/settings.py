"""Proposing a study's settings from what is in its folder, and saving them."""

import os
from collections.abc import Mapping, Sequence
from itertools import takewhile
from pathlib import Path

import tomlkit

from studydesk.core.desk import programs
from studydesk.core.desk.inputs import Inputs, find_inputs
from studydesk.core.files import write_outputs
from studydesk.core.progress import Progress
from studydesk.core.study.cuts import may_name_a_cut, names_a_cut
from studydesk.core.study.folder import FORMAT, SETTINGS, Study, open_study, settings_text

TITLES = {
    "reports": "Reports",
    "data": "Data cuts",
    "adam": "ADaM cuts",
    "outputs": "Outputs",
    "programs": "Programs",
    "logs": "Logs",
    "spec": "Spec",
    "acrf": "aCRF",
    "terminology": "Terminology",
    "define": "Define-XML",
}
_IF_FOUND = ("adam", "programs", "logs", "define")  # many studies have none of these until late


def titles(inputs: Inputs) -> dict[str, str]:
    """Of the settings to show for this study."""

    def is_shown(name: str) -> bool:
        is_named = f"paths.{name}" in inputs.study.settings
        return name not in _IF_FOUND or is_named or bool(inputs.settings[name].description)

    return {name: title for name, title in TITLES.items() if is_shown(name)}


def proposed_paths(inputs: Inputs) -> dict[str, str]:
    """Folders are named widely enough to take in the next data cut. What was not found is left out."""
    study, paths = inputs.study, {}
    for name in titles(inputs):
        setting = inputs.settings[name]
        if place := setting.file or _enclosing(study, setting.folders, is_by_cut=name not in programs.SETTINGS):
            paths[name] = study.relative(place)
    return paths


def described(inputs: Inputs) -> dict[str, str]:
    """What was found for each setting; blank if nothing was."""
    return {name: inputs.settings[name].description for name in titles(inputs)}


def likely(study: Study, name: str, progress: Progress) -> Mapping[Path, str]:
    """What a setting could name, each with a label."""
    inputs = find_inputs(study, progress)
    setting, whole = inputs.settings[name], study.resolve(proposed_paths(inputs).get(name, "."))
    if setting.others:
        return setting.others(progress)
    return {whole: "holds them all"} | {path: "holds some" for path in setting.folders if path != whole}


def with_paths(study: Study, paths: Mapping[str, str]) -> Study:
    kept = {key: text for key, text in study.settings.items() if key.removeprefix("paths.") not in TITLES}
    return Study(study.root, kept | {f"paths.{name}": text for name, text in paths.items()}, lists=study.lists)


def save_paths(study: Study, paths: Mapping[str, str], *, force: bool) -> Study:
    """The file's other settings and its comments stay as they are."""
    target = study.root / SETTINGS
    document = tomlkit.parse(settings_text(target))
    if not document:
        document.add(tomlkit.comment("Paths start from this folder. Inputs are looked for below the folders named."))
        document.update({"format": FORMAT, "study": {"name": study.name}})
    table = document.setdefault("paths", tomlkit.table())
    for name in TITLES:
        if name in paths:
            table[name] = paths[name]
        elif name in table:
            del table[name]
    data = tomlkit.dumps(document).encode("utf-8", "backslashreplace")
    write_outputs([(target, lambda stream: stream.writelines([data]))], force=force)
    return open_study(study.root)


def _enclosing(study: Study, folders: Sequence[Path], is_by_cut: bool) -> Path | None:
    """What the folders have in common, short of any part that is named for one cut, as data/2026-03-02 is."""
    if not folders:
        return None
    common = Path(os.path.commonpath(folders))
    if not common.is_relative_to(study.root):
        return common
    parts = common.relative_to(study.root).parts
    # Until there is a second folder, nothing shows which part of the path will differ.
    is_of_one_cut = may_name_a_cut if is_by_cut and len(set(folders)) == 1 else names_a_cut
    return study.root.joinpath(*takewhile(lambda part: not is_of_one_cut(part), parts))
