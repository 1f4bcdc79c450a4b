"""One side of a comparison: a dataset in memory, whatever it was read from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from studydesk.core.formats.datasets.columns import Column, Variable, is_missing
from studydesk.core.formats.datasets.csv_file import CsvFile
from studydesk.core.formats.datasets.csv_missing import NONE
from studydesk.core.formats.datasets.dataset import Dataset
from studydesk.core.formats.datasets.dataset_json import DatasetJson
from studydesk.core.formats.datasets.folder import Domain


@dataclass(frozen=True)
class Part:
    """A file or a DataFrame. A split domain has several."""

    name: str
    records: int
    variables: Mapping[str, Variable]
    stated: Mapping[str, frozenset[str]]  # for each variable, which of type, label, length and format are known
    label: str | None = None  # None where the format has none
    path: Path | None = None
    size: int = 0
    modified: float = 0.0


@dataclass(frozen=True, eq=False)
class Table:
    """Rows count from 0, through all the parts."""

    parts: Sequence[Part]
    columns: Mapping[str, Column]  # by name in capitals

    @property
    def records(self) -> int:
        return sum(part.records for part in self.parts)

    def is_typed(self, name: str) -> bool:
        return any("type" in part.stated.get(name, ()) for part in self.parts)

    def text(self, name: str, row: int) -> str:
        return self.columns[name][row] if name in self.columns else ""

    def place(self, row: int) -> str:
        """The record's number from 1, after its file's name if the domain is split."""
        for part in self.parts:
            if row < part.records:
                return f"{part.name} {row + 1}" if len(self.parts) > 1 else str(row + 1)
            row -= part.records
        raise IndexError(row)


def read_table(domain: Domain) -> Table:
    columns, start = dict(domain.read()), 0
    for dataset in domain.parts:
        if isinstance(dataset, CsvFile) and any(map(_is_special, dataset.read_as_missing)):
            for name, written in CsvFile(dataset.path, dataset.encoding, NONE).read().items():
                columns[name] = _with_special_missing(columns[name], written, start)
        start += dataset.records
    return Table([_part(dataset) for dataset in domain.parts], columns)


def _is_special(text: str) -> bool:
    return is_missing(text) and len(text.strip()) == 2


def _with_special_missing(column: Column, written: Column, start: int) -> Column:
    """The CSV reader makes .A and .B blank, and here they must differ. `written` has a part's values from `start`."""
    codes, texts = column.codes.copy(), list(column.texts)
    is_blank = column.where(lambda text: not text)
    for code, text in enumerate(written.texts):
        if _is_special(text):
            rows = start + np.flatnonzero(written.codes == code)
            codes[rows[is_blank[rows]]] = len(texts)
            texts.append(text.strip())
    numbers = [*column.numbers, *[np.nan] * (len(texts) - len(column.texts))] if column.variable.numeric else None
    return Column(column.variable, codes, texts, numbers)


def _part(dataset: Dataset) -> Part:
    stated = {name: _stated(dataset, variable) for name, variable in dataset.variables.items()}
    label = dataset.label if dataset.typed else None
    file = (dataset.path, dataset.size, dataset.modified)
    return Part(dataset.name, dataset.records, dataset.variables, stated, label, *file)


def _stated(dataset: Dataset, variable: Variable) -> frozenset[str]:
    if not dataset.typed:
        return frozenset()
    stated = {"type", "label", "format"}
    if variable.length is not None:
        stated.add("length")
    # Dataset-JSON need not give a format, and its reader supplies an ISO one for a date that has none.
    if isinstance(dataset, DatasetJson) and variable.format in ("", "E8601DA.", "E8601DT.", "E8601TM."):
        stated.remove("format")
    return frozenset(stated)
