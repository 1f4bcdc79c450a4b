"""Copying the sample study to where the user can work on it."""

from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path

from studydesk.core.errors import StudydeskError, file_error
from studydesk.core.study.folder import SETTINGS
from studydesk.sample_data.timeline import saved_at, set_time

MARK = "# The studydesk sample study."


def install(folder: Path) -> None:
    """Add the files that are missing. None is replaced, and a folder that holds anything else is refused."""
    try:
        settings = folder / SETTINGS
        is_sample = settings.is_file() and MARK.encode() in settings.read_bytes()
        if folder.exists() and not is_sample and (not folder.is_dir() or any(folder.iterdir())):
            raise StudydeskError(f"{folder} is in use, and is not the sample study. Name a new or empty folder.")
        _copy(files("studydesk.sample_data") / "study", folder, folder)
    except OSError as error:
        raise file_error(folder, "write", error) from error


def _copy(source: Traversable, target: Path, root: Path) -> None:
    target.mkdir(parents=True, exist_ok=True)
    for item in sorted(source.iterdir(), key=lambda item: item.name != SETTINGS):
        if item.name.startswith("."):
            continue
        path = target / item.name
        if item.is_dir():
            _copy(item, path, root)
        elif not path.exists():
            path.write_bytes(item.read_bytes())
            set_time(path, saved_at(path.relative_to(root)))
