"""A folder of datasets, and the domains that they make up."""

import os
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path

import numpy as np

from studydesk.core.errors import StudydeskError, file_error
from studydesk.core.formats.datasets.columns import Column, Indexes, Variable, joined
from studydesk.core.formats.datasets.csv_file import CsvFile
from studydesk.core.formats.datasets.csv_missing import named_spellings
from studydesk.core.formats.datasets.dataset import Dataset
from studydesk.core.formats.datasets.dataset_json import DatasetJson
from studydesk.core.formats.datasets.decoding import codec_name
from studydesk.core.formats.datasets.sas7bdat import Sas7bdat
from studydesk.core.formats.datasets.xpt import Xpt
from studydesk.core.notices import Information
from studydesk.core.text import some

# In order of preference: what is submitted comes first, and what has no metadata last.
READERS: dict[str, Callable[[Path, str | None], Dataset]] = {
    ".xpt": Xpt,
    ".sas7bdat": Sas7bdat,
    ".json": DatasetJson,
    ".ndjson": DatasetJson,
    ".dsjc": DatasetJson,
    ".csv": CsvFile,
}

PART = re.compile(r"((?:SUPP)?[A-Z]{2})[A-Z0-9]{1,2}")  # a name that may be of a split domain's part


class Domain:
    """A dataset, or the parts of a split one read as one. Rows count from 0 through all the parts."""

    def __init__(self, name: str, parts: Sequence[Dataset]) -> None:
        self.name, self.parts = name, parts
        self.variables: dict[str, Variable] = {}
        for part in parts:
            self.variables |= {key: found for key, found in part.variables.items() if key not in self.variables}
        self._starts = np.cumsum([0, *(part.records for part in parts)])
        self.records = int(self._starts[-1])

    def locate(self, row: int) -> tuple[Dataset, int]:
        """The row's file, and its record number there, from 1."""
        index = int(np.searchsorted(self._starts, row, side="right")) - 1
        return self.parts[index], row - int(self._starts[index]) + 1

    def row_of(self, part: Dataset, record: int) -> int:
        return int(self._starts[self.parts.index(part)]) + record - 1

    def read(self, names: Iterable[str] | None = None, rows: Indexes | None = None) -> dict[str, Column]:
        """`rows` must ascend. A variable that one part lacks is blank there."""
        if len(self.parts) == 1:
            return self.parts[0].read(names, rows)
        wanted = [
            name
            for name in dict.fromkeys(map(str.upper, self.variables if names is None else names))
            if name in self.variables
        ]
        pieces = defaultdict(list)
        for part, start, end in zip(self.parts, self._starts, self._starts[1:], strict=False):
            own = None if rows is None else rows[(start <= rows) & (rows < end)] - start
            columns, blank = part.read(wanted, own), np.zeros(part.records if own is None else len(own), np.int32)
            for name in wanted:
                pieces[name].append(columns[name] if name in columns else Column(self.variables[name], blank, [""]))
        return {name: joined(self.variables[name], pieces[name]) for name in wanted}


class DataFolder:
    """Datasets are known by their files' names, in capitals. A file is opened when it is first needed."""

    def __init__(self, path: Path, encoding: str | None = None, missing: str | None = None) -> None:
        """`missing` is how CSV files spell a missing value: `auto` (the default), `none`, or a list such as `NA,.`."""
        self.path, self._encoding = path, encoding and codec_name(encoding)
        self._missing, self._recognises = missing, named_spellings(missing) is None
        self.paths: dict[str, Path] = {}
        self._opened: dict[str, Dataset] = {}
        self._notes: list[str] = []
        try:
            names = sorted(name for name in os.listdir(path) if not name.startswith((".", "~$")))  # noqa: PTH208
        except NotADirectoryError as error:
            raise StudydeskError(f"{path} is a file. Name the folder that holds the datasets.") from error
        except OSError as error:
            raise file_error(path, "read", error) from error
        passed_over = []
        for file in (path / name for suffix in READERS for name in names if name.lower().endswith(suffix)):
            if (chosen := self.paths.setdefault(file.stem.upper(), file)) != file:
                passed_over.append(f"{file.name} for {chosen.name}")
        self.paths = dict(sorted(self.paths.items()))
        packed = [
            name
            for name in names
            if name.lower().endswith((".gz", ".zip")) and name.split(".")[0].upper() not in self.paths
        ]
        if not self.paths:
            advice = "Unpack them first." if packed else "Name the folder that holds them."
            raise StudydeskError(f"{path} has no datasets ({', '.join(READERS)}). {advice}")
        if passed_over:
            self._notes.append(f"Where a dataset has two files, one was passed over: {some(passed_over)}.")
        if packed:
            self._notes.append(f"Compressed files were not read; unpack them first: {some(packed)}.")

    @property
    def opened(self) -> list[Dataset]:
        return [self._opened[name] for name in self.paths if name in self._opened]

    @property
    def warnings(self) -> list[str]:
        """What was passed over, and which encodings the text read so far was taken to have."""
        guessed = defaultdict(list)
        for dataset in self.opened:
            if not self._encoding and dataset.encoding != "ascii" and isinstance(dataset, Xpt | CsvFile):
                guessed[dataset.encoding].append(dataset.path.name)
        encodings = [
            Information(f"Read as {name}, by the look of the text: {some(files)}.") for name, files in guessed.items()
        ]
        own = [warning for dataset in self.opened for warning in dataset.warnings]
        return [*self._notes, *encodings, *self._of_missing_values(), *own]

    def _of_missing_values(self) -> Iterator[str]:
        files, spelled = [dataset for dataset in self.opened if isinstance(dataset, CsvFile)], defaultdict(list)
        for file in files:
            if file.read_as_missing:
                spelled[" and ".join(f'"{word}"' for word in sorted(file.read_as_missing))].append(file.path.name)
        why = "by the look of the file" if self._recognises else "as was asked"
        for words, names in spelled.items():
            yield Information(f"{words} with no quotes was read as missing, {why}: {some(names)}.")
        if doubtful := [f"{name} of {file.path.name}" for file in files for name in file.doubtful]:
            advice = "If it means missing, set missing in studydesk.toml, or give the checks --missing NA."
            yield f"NA was read as text in {some(doubtful)}. {advice}"

    def dataset(self, name: str) -> Dataset:
        name = name.upper()
        if name not in self.paths:
            raise StudydeskError(f"{name} is not in {self.path}.")
        if name not in self._opened:
            path = self.paths[name]
            if path.suffix.lower() == ".csv":
                self._opened[name] = CsvFile(path, self._encoding, self._missing)
            else:
                self._opened[name] = READERS[path.suffix.lower()](path, self._encoding)
        return self._opened[name]

    def domain(self, name: str) -> Domain:
        """Raises if any part cannot be read, so that some of a domain is never taken for all of it."""
        return Domain(name.upper(), [self.dataset(part) for part in self.domains.get(name.upper(), [name])])

    def domain_of(self, dataset: str) -> str:
        return next((domain for domain, parts in self.domains.items() if dataset.upper() in parts), dataset.upper())

    @cached_property
    def domains(self) -> dict[str, list[str]]:
        """Each domain's datasets. LBCH is a part of LB if its records say so, and so is SUPPLBCH of SUPPLB."""
        domains: dict[str, list[str]] = defaultdict(list)
        unsure = []
        for name in self.paths:
            try:
                domains[self._stated_domain(name)].append(name)
            except StudydeskError:
                unsure.append(name)
        for name in unsure:  # an unreadable file goes with the siblings that its name suggests
            domains[found[1] if (found := PART.fullmatch(name)) and found[1] in domains else name].append(name)
        for name, parts in domains.items():
            if name in parts and len(parts) > 1 and self._is_whole(name, parts):
                self._notes.append(Information(f"{name} is there both whole and split; the whole one was read."))
                domains[name] = [name]
        return dict(sorted(domains.items()))

    def _stated_domain(self, name: str) -> str:
        found = PART.fullmatch(name)
        if not found:
            return name
        dataset, variable = self.dataset(name), "RDOMAIN" if name.startswith("SUPP") else "DOMAIN"
        if variable not in dataset.variables:
            return name
        if not dataset.records:
            return found[1] if variable == "RDOMAIN" or f"{found[1]}SEQ" in dataset.variables else name
        return (
            found[1] if dataset.read([variable], np.zeros(1, np.intp))[variable][0].upper() == found[1][-2:] else name
        )

    def _is_whole(self, name: str, parts: list[str]) -> bool:
        try:
            return 2 * self.dataset(name).records == sum(self.dataset(part).records for part in parts)
        except StudydeskError:
            return False
