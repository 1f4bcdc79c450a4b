"""Finding a study's data cuts and its terminology, and opening a cut."""

from pathlib import Path

from studydesk.core.errors import StudydeskError
from studydesk.core.formats import terminology
from studydesk.core.formats.datasets.folder import READERS, DataFolder
from studydesk.core.formats.datasets.send import holds_send
from studydesk.core.study.cuts import cuts_of
from studydesk.core.study.discovery import by_folder, find_files, find_in
from studydesk.core.study.folder import Study
from studydesk.core.text import date_in

_NOT_SDTM = ("adam", "send", "cdash", "define", "protocol", "glossary")


class DataCuts:
    """What several workflows work on, found once."""

    def __init__(self, study: Study) -> None:
        self.cuts = cuts_of(sdtm_folders(study.path("data"), study.path("exports")))  # the latest first
        self.folders = [cut.folders[0] for cut in self.cuts]
        self.subjects = list(map(study.relative, self.folders)) or [""]
        self.terminology = find_terminology(study)


def open_datasets(
    folder: Path, study: Study | None, encoding: str | None = None, missing: str | None = None
) -> DataFolder:
    """With the study's encoding and its spelling of missing values, unless the user has given others."""
    if study:
        encoding, missing = encoding or study.encoding, missing or study.missing
    return DataFolder(folder, encoding, missing)


def sdtm_folders(place: Path, exports: Path | None = None) -> dict[Path, list[Path]]:
    """Each with its datasets, the likeliest to be the latest cut first."""

    def is_domain(file: Path) -> bool:
        return file.stem.upper() == "DM" or (len(file.stem) == 2 and file.suffix.lower() != ".json")

    files = find_files(place, READERS, skip=exports)
    folders = {file.parent for file in files if is_domain(file)}
    return by_folder(file for file in files if file.parent in folders)


def find_terminology(study: Study) -> Path | None:
    """The file that is named, or the latest release in the folder that could be for the study's data."""
    place, files = study.path("terminology"), find_in(study, "terminology", terminology.SUFFIXES, 2_000)
    if files == [place]:
        return place
    releases = list(filter(terminology.looks_like_terminology, files))
    likely = [file for file in releases if "send" in file.name.lower()]
    if not (likely and _is_nonclinical(study)):
        likely = [file for file in releases if not any(word in file.name.lower() for word in _NOT_SDTM)]
    return max(likely, key=lambda file: date_in(file.name), default=None)


def _is_nonclinical(study: Study) -> bool:
    latest = next(iter(sdtm_folders(study.path("data"), study.path("exports"))), None)
    try:
        return latest is not None and holds_send(open_datasets(latest, study))
    except StudydeskError:
        return False
