"""Which records pass a program's filters. In doubt a record passes, so that no change is explained away."""

import operator
from collections.abc import Sequence

import numpy as np

from studydesk.core.data.comparing.values import Mask
from studydesk.core.data.reading.table import Table
from studydesk.core.formats.datasets.columns import Column, Indexes, parse_number
from studydesk.core.formats.define.model import Condition
from studydesk.core.formats.programs.model import Reading

_ORDERS = {"LT": operator.lt, "LE": operator.le, "GT": operator.gt, "GE": operator.ge}


def passing(table: Table | None, rows: Indexes, readings: Sequence[Reading]) -> Mask:
    """For each of these rows, whether any of the readings takes it."""
    passes = np.zeros(len(rows), bool)
    for conditions in {reading.conditions for reading in readings}:
        taken = np.ones(len(rows), bool)
        for condition in conditions:
            if table and (column := table.columns.get(condition.variable)) is not None:
                taken &= _meeting(column, condition)[column.codes[rows]]
        passes |= taken
    return passes


def filters_text(readings: Sequence[Reading], table: Table | None) -> str:
    own = ([each for each in reading.conditions if table and each.variable in table.columns] for reading in readings)
    return " or ".join(dict.fromkeys(" and ".join(map(str, conditions)) for conditions in own))


def _meeting(column: Column, condition: Condition) -> Mask:
    """For each distinct value."""
    wanted = np.array([parse_number(value) for value in condition.values])
    is_numeric = column.variable.numeric and not np.isnan(wanted).any()
    if condition.comparator in _ORDERS:
        if not is_numeric:
            return np.ones(len(column.texts), bool)
        return np.asarray(_ORDERS[condition.comparator](column.numbers, wanted[0]) | np.isnan(column.numbers))
    is_among = np.isin(column.numbers, wanted)
    if condition.comparator in ("NE", "NOTIN"):
        return ~(is_among if is_numeric else np.array([text in condition.values for text in column.texts], bool))
    if column.variable.numeric and not is_numeric:
        return np.ones(len(column.texts), bool)
    values = {value.strip().upper() for value in condition.values}
    return np.asarray(is_among | np.array([text.strip().upper() in values for text in column.texts], bool))
