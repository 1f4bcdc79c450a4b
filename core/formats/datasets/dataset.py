"""One dataset file, whatever its format."""

import stat
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from functools import cached_property
from pathlib import Path

from studydesk.core.errors import StudydeskError, file_error
from studydesk.core.formats.datasets.columns import Column, Indexes, Variable


class Dataset(ABC):
    """Opening one reads its metadata and no data. Rows count from 0, and variables are found in any case."""

    typed = True  # False where the format has only text, and so says nothing of types, labels or lengths

    def __init__(self, path: Path) -> None:
        self.path = path
        self.name = path.stem.upper()
        self.label = ""
        self.made: datetime | None = None  # as its header states; unlike the file's time, a copy keeps it
        self.variables: Mapping[str, Variable] = {}  # by name in capitals, in the file's order
        with self.reading(check=False):
            status = path.stat()
        self.size, self.modified = status.st_size, status.st_mtime
        if not stat.S_ISREG(status.st_mode):
            raise StudydeskError(f"{path} is a folder or a device, not a dataset. Move it aside.")
        if not self.size:
            raise StudydeskError(f"{path} is empty (0 bytes). Copy it again.")

    @property
    @abstractmethod
    def records(self) -> int: ...

    @property
    @abstractmethod
    def encoding(self) -> str:
        """As the file states it, or as the text read so far has shown it to be."""

    @property
    def warnings(self) -> list[str]:
        """About the text read so far."""
        return []

    def read(self, names: Iterable[str] | None = None, rows: Indexes | None = None) -> dict[str, Column]:
        """These variables, or all, for these rows, or all. A name that the dataset lacks is left out."""
        wanted = self.variables if names is None else dict.fromkeys(name.upper() for name in names)
        with self.reading():
            return self._read([name for name in wanted if name in self.variables], rows)

    def longest(self) -> dict[str, int]:
        """The longest value of each character variable, in bytes of the data's encoding; 0 if all are blank."""
        columns = self.read(name for name, variable in self.variables.items() if not variable.numeric)
        encoding = "utf-8" if self.encoding.startswith("utf-16") else self.encoding.split()[-1]
        return {
            name: max((len(text.encode(encoding, "replace")) for text in column.texts), default=0)
            for name, column in columns.items()
        }

    @abstractmethod
    def _read(self, names: list[str], rows: Indexes | None) -> dict[str, Column]: ...

    @contextmanager
    def reading(self, check: bool = True) -> Iterator[None]:
        try:
            if check and (self.size, self.modified) != ((status := self.path.stat()).st_size, status.st_mtime):
                raise StudydeskError(f"{self.path} has changed since it was opened. Open the data again.")
            yield
        except OSError as error:
            raise file_error(self.path, "read", error) from error

    def _declare(self, variables: Sequence[Variable]) -> None:
        self.variables = {variable.name.upper(): variable for variable in variables}
        if len(self.variables) < len(variables):
            names = [variable.name.upper() for variable in variables]
            twice = next(name for name in names if names.count(name) > 1)
            raise StudydeskError(f"{self.path} has two variables named {twice}. Rename one of them.")


class ParsedDataset(Dataset):
    """A text format, which has to be parsed whole. That happens once, when data is first asked for."""

    MAX_BYTES = 1_000_000_000

    @abstractmethod
    def _parse(self) -> dict[str, Column]: ...

    @cached_property
    def _columns(self) -> dict[str, Column]:
        if self.size > self.MAX_BYTES:
            raise self._too_large(self.MAX_BYTES)
        with self.reading():
            return self._parse()

    def _read(self, names: list[str], rows: Indexes | None) -> dict[str, Column]:
        columns = self._columns
        return {name: columns[name] if rows is None else columns[name].take(rows) for name in names}

    def _too_large(self, limit: int) -> StudydeskError:
        return StudydeskError(f"{self.path} holds over {limit // 10**6:,} MB of text. Use its .xpt instead.")
