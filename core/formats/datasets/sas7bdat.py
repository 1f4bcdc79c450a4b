"""SAS's own datasets, through pyreadstat."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.datasets.columns import Column, Indexes, Variable, column_of
from studydesk.core.formats.datasets.dataset import Dataset
from studydesk.core.formats.datasets.decoding import codec_name

_CELLS_AT_ONCE = 5_000_000  # pyreadstat makes a Python object of each


class Sas7bdat(Dataset):
    def __init__(self, path: Path, encoding: str | None = None) -> None:
        super().__init__(path)
        self._named = codec_name(encoding) if encoding else None
        self._columns: dict[str, Column] = {}
        _, meta = self._load(metadataonly=True)
        self.label, self._records, self._stated = meta.file_label or "", meta.number_rows or 0, meta.file_encoding
        self.made = meta.modification_time
        variables = []
        for name, label in zip(meta.column_names, meta.column_labels, strict=True):
            variable = Variable(name, label or "", meta.readstat_variable_types[name] != "string")
            style = meta.original_variable_types[name] or ""
            variables.append(replace(variable, length=meta.variable_storage_width[name], format=style))
        self._declare(variables)

    @property
    def records(self) -> int:
        return int(self._records)

    @property
    def encoding(self) -> str:
        try:
            return self._named or codec_name(self._stated or "utf-8")
        except StudydeskError:  # one that iconv knows and Python does not; those have a byte for each character
            return "iso8859-1"

    def _read(self, names: list[str], rows: Indexes | None) -> dict[str, Column]:
        missing = [self.variables[name] for name in names if name not in self._columns]
        step = max(1, _CELLS_AT_ONCE // (self.records or 1))
        for group in (missing[start : start + step] for start in range(0, len(missing), step)):
            data, _ = self._load(usecols=[variable.name for variable in group])
            for variable in group:
                values = data[variable.name]
                if len(values) != self.records:
                    raise self._damaged()
                if variable.numeric and str in set(map(type, values)):
                    values = [f".{value}" if isinstance(value, str) else value for value in values]
                self._columns[variable.name.upper()] = column_of(variable, values)
        return {name: self._columns[name] if rows is None else self._columns[name].take(rows) for name in names}

    def _load(self, **options: Any) -> tuple[Any, Any]:
        import pyreadstat

        encoding = self._named and self._named.replace("_", "-")
        options |= {"user_missing": True, "disable_datetime_conversion": True, "output_format": "dict"}
        try:
            with self.reading(), self.path.open("rb") as stream:
                return pyreadstat.read_sas7bdat(stream, encoding=encoding, **options)
        except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeError) as error:
            if isinstance(error, UnicodeError) or "encoding" in str(error) or "character set" in str(error):
                raise StudydeskError(f"{self.path} is not in the encoding stated. Name the right one.") from error
            raise self._damaged() from error

    def _damaged(self) -> StudydeskError:
        return StudydeskError(
            f"{self.path} is cut short, encrypted or not a SAS dataset. Copy it again, in binary mode."
        )
