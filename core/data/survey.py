"""The folders of a study that hold its ADaM and QC datasets."""

from collections.abc import Iterable
from pathlib import Path

from studydesk.core.data.model import Comparison
from studydesk.core.formats.datasets.folder import READERS
from studydesk.core.review.data_cuts import sdtm_folders
from studydesk.core.study.cuts import cuts_of, is_aside
from studydesk.core.study.discovery import by_folder, find_files, find_in, list_folder
from studydesk.core.study.folder import Study
from studydesk.core.text import counted

SDTM, ADAM, QC = "Data", "ADaM data", "QC data"  # the series, as the home screen calls them

_MOST = 60


def is_qc(study: Study, folder: Path) -> bool:
    """Where one folder is named above both, QC's is the one with such a name."""
    if "paths.qc" not in study.settings or not folder.is_relative_to(study.path("qc")):
        return False
    is_shared = any(
        study.path(name).is_relative_to(study.path("qc")) for name in ("data", "adam") if _names(study, name)
    )
    words = {
        word
        for part in folder.relative_to(study.path("qc")).parts
        for word in part.lower().replace("-", "_").split("_")
    }
    return not is_shared or not words.isdisjoint(("qc", "val", "validation"))


def adam_cuts(study: Study) -> list[Path]:
    """The latest first."""
    folders = _named_adam(study) if _names(study, "adam") else _folders_with_adsl(study)
    own = {folder: files for folder, files in folders.items() if not is_qc(study, folder)}
    return [cut.folders[0] for cut in cuts_of(own, "adam")]


def qc_pair(study: Study, productions: Iterable[Path]) -> tuple[Path, Path] | None:
    """The latest QC folder, after whichever of these has the most datasets in common with it."""
    files = find_in(study, "qc", READERS) if _names(study, "qc") else []
    cuts = cuts_of(by_folder(file for file in files if is_qc(study, file.parent)))
    candidates = [(folder, qc) for folder in productions for cut in cuts[:1] for qc in cut.folders if folder != qc]
    return max(candidates, key=lambda pair: len(_datasets(pair[0]) & _datasets(pair[1])), default=None)


def series_of(comparison: Comparison) -> str:
    if comparison.options.qc:
        return QC
    return ADAM if all(name.startswith("AD") for name in comparison.datasets) else SDTM


def likely_folders(study: Study) -> dict[Path, str]:
    """Each with a label: the cuts, the latest first, and then any other folder of datasets."""
    found = sdtm_folders(study.path("data"), study.path("exports"))
    for place in dict.fromkeys([study.root, study.path("adam"), study.path("qc")]):
        found |= by_folder(find_files(place, READERS, skip=study.path("exports")))
    return {folder: counted(len(files), "dataset") for folder, files in list(found.items())[:_MOST]}


def _named_adam(study: Study) -> dict[Path, list[Path]]:
    """A cut whose ADSL is missing must not be passed over for the one before. A raw adverse.csv is no ADaM."""
    found = {}
    for folder, files in by_folder(find_in(study, "adam", READERS)).items():
        own = [file for file in files if file.stem.upper().startswith("AD")]
        if 2 * len(own) > len(files) or any(map(_is_adsl, own)):
            found[folder] = own
    return found


def _folders_with_adsl(study: Study) -> dict[Path, list[Path]]:
    """In the study or with its SDTM, but not QC's copy or a programmer's own."""
    found: dict[Path, list[Path]] = {}
    data = study.path("data")
    for place in [study.root] if data.is_relative_to(study.root) else [study.root, data]:
        for folder, files in by_folder(find_files(place, READERS, skip=study.path("exports"))).items():
            if any(map(_is_adsl, files)) and folder.is_relative_to(place) and not is_aside(folder, place, "adam"):
                found[folder] = files
    return found


def _is_adsl(file: Path) -> bool:
    return file.stem.upper() == "ADSL"


def _names(study: Study, setting: str) -> bool:
    return f"paths.{setting}" in study.settings


def _datasets(folder: Path) -> set[str]:
    return {path.stem.upper() for path in map(Path, list_folder(folder)) if path.suffix.lower() in READERS}
