"""Writing the sample's records as transport files."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from studydesk.core.formats.datasets.columns import Variable, column_of, parse_moment
from studydesk.core.formats.datasets.xpt_writing import write_xpt
from studydesk.sample_data.trial import Record


def write_dataset(
    path: Path, label: str, variables: Sequence[Variable], records: Sequence[Record], written: datetime
) -> None:
    columns = [column_of(each, [_value(each, record[each.name]) for record in records]) for each in variables]
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as stream:
        write_xpt(stream, path.stem.upper(), label, columns, written)


def _value(variable: Variable, text: str) -> str | float | None:
    if not variable.numeric:
        return text
    if not text:
        return None
    return parse_moment(text, variable.shown_as) if variable.shown_as else float(text)
