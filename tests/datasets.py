"""Small datasets for tests."""

from datetime import datetime
from pathlib import Path

from studydesk.core.formats.datasets.columns import Variable, column_of
from studydesk.core.formats.datasets.xpt_writing import write_xpt


def xpt(path, encoding="utf-8", **variables):
    """A transport file of these lists of values. One with any number in it is numeric."""
    path = Path(path)
    path.parent.mkdir(exist_ok=True)
    columns = [
        column_of(Variable(name, f"Label of {name}", any(isinstance(v, int | float) for v in values)), values)
        for name, values in variables.items()
    ]
    with path.open("wb") as stream:
        write_xpt(stream, path.stem.upper(), "Label", columns, datetime(2026, 1, 1), encoding)
    return path
