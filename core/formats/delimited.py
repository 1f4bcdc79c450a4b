"""Delimited text, as spreadsheets and SAS write it."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from studydesk.core.errors import StudydeskError

_DELIMITERS = ",;\t|"


def delimited_rows(path: Path, text: str, delimiter: str | None = None) -> Iterator[tuple[int, list[str]]]:
    """Each row that has any text, with the number of its last line. By default, the first line shows the delimiter."""
    named = re.match(r"sep=(.)\r?\n", text)  # Excel's hint
    text = text[named.end() if named else 0 :].rstrip("\x1a")
    first = re.search(r"[^\r\n]*\w[^\r\n]*", text[:100_000])
    delimiter = named[1] if named else delimiter or max(_DELIMITERS, key=(first[0] if first else "").count)
    # Leading blanks are data, unless the header has one after every delimiter too.
    spaced = bool(first and 0 < first[0].count(delimiter) == first[0].count(f"{delimiter} "))
    csv.field_size_limit(max(csv.field_size_limit(), 1 << 20))
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True, skipinitialspace=spaced)
    try:
        for row in reader:
            if any(map(str.strip, row)):
                yield reader.line_num + bool(named), row
    except csv.Error as error:
        raise StudydeskError(
            f"{path}, line {reader.line_num:,}: {error}. Check its quotes, or copy it again."
        ) from error
