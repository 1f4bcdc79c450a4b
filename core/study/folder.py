"""A study is a folder, with its settings in studydesk.toml."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from studydesk.core.errors import StudydeskError, file_error

SETTINGS = "studydesk.toml"
STATE = ".studydesk"
FORMAT = 1
MAX_BYTES = 100_000
MAX_LINE = 2_000  # tomllib takes quadratic time and memory over a long dotted key

# Each setting of [paths], with its default. Inputs are looked for in the file or folder that it names.
PATHS = {
    "reports": ".",
    "data": ".",
    "adam": ".",
    "qc": ".",  # it counts only if it is named
    "outputs": ".",
    "programs": ".",
    "logs": ".",
    "terminology": ".",
    "spec": ".",
    "acrf": ".",
    "define": ".",
    "checks": "checks.xlsx",
    "exports": "exports",
}

_KEYS = {
    "study": ("name", "encoding", "missing"),
    "paths": tuple(PATHS),
    "issues": ("explanation",),
    "spec": ("dataset", "variable", "label", "type", "length", "origin", "pages", "color"),
}

_LISTS = ("issues.library", "outputs.ignore", "data.keys", "data.tolerance")  # each is one text, or a list of them


@dataclass(frozen=True)
class Study:
    root: Path
    settings: Mapping[str, str]  # by section and key, as in "paths.reports"
    warnings: tuple[str, ...] = ()
    lists: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.settings.get("study.name", self.root.name)

    @property
    def encoding(self) -> str | None:
        """Of the datasets, where it cannot be detected."""
        return self.settings.get("study.encoding")

    @property
    def missing(self) -> str | None:
        """How CSV datasets spell a missing value, where that is not left to be recognised."""
        return self.settings.get("study.missing")

    def path(self, name: str) -> Path:
        return self.resolve(self.settings.get(f"paths.{name}", PATHS[name]))

    def is_export(self, path: Path) -> bool:
        """Whether it is in a folder that `run` wrote, or in the one for exports if that is not the study's own."""
        if path.parent.name.startswith("run-") and os.path.lexists(path.parent / "summary.html"):
            return True
        return path.is_relative_to(self.path("exports")) and not self.root.is_relative_to(self.path("exports"))

    def resolve(self, text: str) -> Path:
        """A path as someone typed it."""
        return Path(os.path.normpath(self.root / os.path.expanduser(text)))  # noqa: PTH111 (Path's raises for ~nobody)

    def relative(self, path: Path) -> str:
        """How a path is stored and shown: from the study's folder if it is inside, so that the study can move."""
        full = Path(os.path.realpath(path))
        return str(full.relative_to(self.root) if full.is_relative_to(self.root) else full)


def open_study(folder: Path) -> Study:
    """Any folder can be a study: without studydesk.toml it has the default settings."""
    root = Path(os.path.realpath(folder))
    if not os.path.isdir(root):  # noqa: PTH112 (Path.is_dir raises where access is denied)
        raise StudydeskError(f"There is no folder {folder}. Name the study's folder.")
    return Study(root, *_read_settings(root / SETTINGS))


def find_study(folder: Path) -> Study | None:
    """The study that this folder is, or is inside.

    The home folder and the root do not count for what is below them: the app started there once must not
    pool the comments of every study underneath.
    """
    start = Path(os.path.realpath(folder))
    barred = {Path(os.path.realpath(os.path.expanduser("~"))), Path(start.anchor)}  # noqa: PTH111
    for candidate in (start, *(parent for parent in start.parents if parent not in barred)):
        if any(os.path.lexists(candidate / name) for name in (SETTINGS, STATE)):
            return open_study(candidate)
    return None


def _read_settings(path: Path) -> tuple[dict[str, str], tuple[str, ...], dict[str, tuple[str, ...]]]:
    document = _parse(path)
    version = document.pop("format", FORMAT)
    if not isinstance(version, int):
        raise StudydeskError(f"{path}: format must be a whole number. Write format = {FORMAT}.")
    if version > FORMAT:
        raise StudydeskError(f"{path} has format {version}, from a newer studydesk. Upgrade studydesk.")
    settings, lists, unknown = {}, {}, []
    for section, table in document.items():
        if not isinstance(table, dict):
            unknown.append(section)
            continue
        for key, value in table.items():
            if f"{section}.{key}" in _LISTS:
                lists[f"{section}.{key}"] = _texts(value, f"{path}: {key} in [{section}]")
            elif key not in _KEYS.get(section, ()):
                unknown.append(f"{section}.{key}")
            elif not isinstance(value, str) or re.search(r"[\x00-\x1f]", value):
                raise StudydeskError(f"{path}: {key} in [{section}] must be plain text. Put it in 'single quotes'.")
            elif value.strip():
                settings[f"{section}.{key}"] = value.strip()
    return settings, tuple(f"{SETTINGS}: {name} is not a setting, and was ignored." for name in unknown), lists


def _texts(value: object, place: str) -> tuple[str, ...]:
    texts: list[Any] = value if isinstance(value, list) else [value]
    if not all(isinstance(text, str) for text in texts):
        raise StudydeskError(f"{place} must be a list of texts. Write it as ['one', 'two'].")
    return tuple(text for text in texts if text.strip())


def settings_text(path: Path) -> str:
    """Blank if there is no such file."""
    try:
        if path.stat().st_size > MAX_BYTES:
            raise StudydeskError(f"{path} is over {MAX_BYTES // 10**3} kB. Check that it is the right file.")
        data = path.read_bytes()
        # Notepad marks both UTF-8 and UTF-16 with a byte-order mark.
        return data.decode("utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
    except FileNotFoundError:
        return ""
    except OSError as error:
        raise file_error(path, "read", error) from error
    except UnicodeError as error:
        raise StudydeskError(f"{path} is not UTF-8 text. Save it again as UTF-8.") from error


def _parse(path: Path) -> dict[str, object]:
    import tomllib

    text = settings_text(path)
    if any(len(line) > MAX_LINE for line in text.split("\n")):
        raise StudydeskError(f"{path} has a line of over {MAX_LINE:,} characters. Check that it is the right file.")
    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise StudydeskError(f"{path} is not valid TOML: {error}. Correct that line.") from error
