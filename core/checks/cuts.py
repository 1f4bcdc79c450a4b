"""Finding a study's data cuts and its terminology."""

from pathlib import Path

from studydesk.core.formats import terminology
from studydesk.core.formats.datasets.folder import READERS
from studydesk.core.study.discovery import by_folder, find_files, find_in
from studydesk.core.study.folder import Study
from studydesk.core.text import date_in

_NOT_SDTM = ("adam", "send", "cdash", "define", "protocol", "glossary")


def find_cuts(place: Path, exports: Path | None = None) -> dict[Path, int]:
    """Folders of SDTM datasets, with how many each has. The latest is first, by the date in its name or its files."""
    folders = {
        folder: files
        for folder, files in by_folder(find_files(place, READERS, skip=exports)).items()
        if any(file.stem.upper() == "DM" or (len(file.stem) == 2 and file.suffix.lower() != ".json") for file in files)
    }
    return {folder: len(files) for folder, files in folders.items()}


def find_terminology(study: Study) -> Path | None:
    """The file that is named, or the latest release in the folder that could be for SDTM."""
    place, files = study.path("terminology"), find_in(study, "terminology", terminology.SUFFIXES, 2_000)
    if files == [place]:
        return place
    likely = [
        file
        for file in files
        if terminology.looks_like_terminology(file) and not any(word in file.name.lower() for word in _NOT_SDTM)
    ]
    return max(likely, key=lambda file: date_in(file.name), default=None)
