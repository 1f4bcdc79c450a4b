"""CDISC Dataset-JSON: one document (.json), a line for each record (.ndjson), or those lines compressed (.dsjc).

Version 1.0 is always one document, with the dataset nested in it under other names.
"""

import io
import json
import math
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.datasets.columns import (
    Column,
    Encoder,
    Variable,
    decoded,
    exact_moment,
    is_missing,
    parse_number,
)
from studydesk.core.formats.datasets.dataset import ParsedDataset
from studydesk.core.formats.datasets.decoding import decode_file
from studydesk.core.formats.packing import most_unpacked
from studydesk.core.text import some

_HEAD, _PIECE = 1 << 20, 1 << 24
_BATCH = 20_000
_MOMENTS = {"date": "E8601DA.", "datetime": "E8601DT.", "time": "E8601TM."}
_RECORD_NUMBER = "ITEMGROUPDATASEQ"  # version 1.0's first column, which is no variable
_NUMERIC = ("integer", "float", "double", "decimal")


class DatasetJson(ParsedDataset):
    def __init__(self, path: Path, encoding: str | None = None) -> None:
        """JSON is UTF-8 by definition, whatever `encoding` says of the files beside it."""
        super().__init__(path)
        self._whole = path.suffix.lower() == ".json"
        self._unparsed: list[str] = []
        with self.reading(), self._reported():
            head = self._metadata()
            if not isinstance(head, dict) or "columns" not in head:
                raise StudydeskError(f"{path} is not Dataset-JSON 1.1 or 1.0. Move it out of the data folder.")
            self.label, self._stated = str(head.get("label") or ""), head.get("records")
            self._declare([_variable(column) for column in head["columns"]])
            self._kinds = [str(column.get("dataType")) for column in head["columns"]]

    @property
    def records(self) -> int:
        return self._stated if isinstance(self._stated, int) else len(next(iter(self._columns.values()), ()))

    @property
    def encoding(self) -> str:
        return "utf-8"

    @property
    def warnings(self) -> list[str]:
        told = f"{self.path.name} has values that are not of their column's type, kept as text: {some(self._unparsed)}."
        return [told] if self._unparsed else []

    def _metadata(self) -> Any:
        """The rows usually come last, so that the rest can be read without them."""
        text = self._bytes(_HEAD).decode("utf-8-sig", "ignore").lstrip()
        rows = re.search(r',\s*"rows"\s*:', text)
        try:
            head = json.loads(text[: rows.start()] + "}" if self._whole and rows else text.partition("\n")[0])
            if "columns" in head:
                return head
        except ValueError:
            pass
        return self._as_current(json.JSONDecoder().raw_decode(self._text().lstrip())[0])

    def _as_current(self, document: Any) -> Any:
        """A document of version 1.0, in the shape of 1.1."""
        if not isinstance(document, dict) or "columns" in document:
            return document
        sections = (document.get(name) or {} for name in ("clinicalData", "referenceData"))
        groups = [group for section in sections for group in section.get("itemGroupData", {}).values()]
        if not groups:
            return document
        if len(groups) > 1:
            raise StudydeskError(f"{self.path} holds {len(groups)} datasets. Write each to a file of its own.")
        group = groups[0]
        first = 1 if group["items"] and group["items"][0]["name"] == _RECORD_NUMBER else 0
        columns = [item | {"dataType": item.get("type")} for item in group["items"][first:]]
        return group | {"columns": columns, "rows": (row[first:] for row in group.get("itemData") or ())}

    def _parse(self) -> dict[str, Column]:
        encoders, records = [Encoder[Any]() for _ in self.variables], 0
        with self._reported():
            rows = self._rows()
            while batch := list(islice(rows, _BATCH)):
                for number, row in enumerate(batch, records + 1):
                    if not isinstance(row, list) or len(row) != len(encoders):
                        raise StudydeskError(
                            f"{self.path}, record {number:,}, does not have one value for each column."
                        )
                for encoder, values in zip(encoders, zip(*batch, strict=True), strict=True):
                    encoder.add(values)
                records += len(batch)
            if isinstance(self._stated, int) and self._stated != records:
                raise StudydeskError(f"{self.path} has {records:,} of its {self._stated:,} records. Copy it again.")
            return dict(
                zip(self.variables, map(self._column, self.variables.values(), self._kinds, encoders), strict=True)
            )

    def _column(self, variable: Variable, kind: str, encoder: Encoder[Any]) -> Column:
        values = [_value(raw, variable, kind) for raw in encoder.distinct]
        if variable.numeric and any(isinstance(value, str) and not is_missing(value) for value in values):
            self._unparsed.append(variable.name)
        return decoded(variable, encoder.codes(), values)

    def _rows(self) -> Iterator[Any]:
        if self._whole:
            return iter(self._as_current(json.loads(self._text())).get("rows") or ())
        return map(json.loads, islice(filter(str.strip, re.split(r"[\r\n]+", self._text())), 1, None))

    def _text(self) -> str:
        limit = min(self.MAX_BYTES, most_unpacked(self.size))
        data = self._bytes(limit + 1) if self.size <= limit else None
        if data is None or len(data) > limit:
            raise self._too_large(limit)
        return decode_file(data, "utf-8")[0]

    def _bytes(self, limit: int) -> bytes:
        with self.path.open("rb") as stream:
            data = stream.read(min(limit, self.size))
        if self.path.suffix.lower() != ".dsjc":
            return data
        unpacker, unpacked = zlib.decompressobj(zlib.MAX_WBITS | 32), io.BytesIO()  # gzip or zlib: both are in use
        # A piece at a time, or twice the limit would be held before a file that passes it could be refused.
        while (room := limit - unpacked.tell()) and unpacked.write(unpacker.decompress(data, min(room, _PIECE))):
            data = unpacker.unconsumed_tail
        return unpacked.getvalue()

    @contextmanager
    def _reported(self) -> Iterator[None]:
        try:
            yield
        except UnicodeError as error:
            raise StudydeskError(f"{self.path} is not UTF-8, as Dataset-JSON must be. Write it again.") from error
        except (ValueError, TypeError, KeyError, AttributeError, OverflowError, RecursionError, zlib.error) as error:
            raise StudydeskError(f"{self.path} is cut short or is not valid Dataset-JSON. Copy it again.") from error


def _variable(column: dict[str, Any]) -> Variable:
    numeric = column.get("dataType") in _NUMERIC or column.get("targetDataType") in _NUMERIC
    length = int(column["length"]) if column.get("length") and not numeric else None
    style = column.get("displayFormat") or (_MOMENTS.get(column.get("dataType", ""), "") if numeric else "")
    return Variable(str(column["name"]), str(column.get("label") or ""), numeric, length, str(style))


def _value(raw: Any, variable: Variable, kind: str) -> str | float | None:
    """Decimals are written as text, and so are SAS dates. `kind` is the dataType: a display format decides nothing."""
    if isinstance(raw, bool):
        return str(raw).lower()
    if isinstance(raw, int) and float(raw) != raw:  # it has more digits than SAS holds, and stays text
        return str(raw)
    if not (variable.numeric and isinstance(raw, str)):
        return raw if raw is None or isinstance(raw, str) else float(raw)
    number = exact_moment(raw, kind) if kind in _MOMENTS else parse_number(raw)
    return raw if math.isnan(number) else number
