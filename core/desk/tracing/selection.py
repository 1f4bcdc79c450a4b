"""Which records pass a program's filters. In doubt a record passes, so that no change is explained away."""

import operator
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from studydesk.core.data.comparing.values import Mask
from studydesk.core.data.model import DatasetResult
from studydesk.core.data.reading.table import Table
from studydesk.core.formats.datasets.columns import Column, Indexes, parse_number
from studydesk.core.formats.define.model import Condition
from studydesk.core.formats.programs.model import Reading

_ORDERS = {"LT": operator.lt, "LE": operator.le, "GT": operator.gt, "GE": operator.ge}


class Population(NamedTuple):
    """The subjects that a program takes from ADSL, at either cut."""

    subjects: frozenset[str]
    filters: str


class Selection:
    """The records of one dataset that a program uses."""

    def __init__(self, result: DatasetResult, readings: Sequence[Reading], population: Population | None) -> None:
        self._result, self._population = result, population if result.subject == "USUBJID" else None
        table = result.new or result.old
        own = ([each for each in one.conditions if table and each.variable in table.columns] for one in readings)
        self._filters = list(dict.fromkeys(map(tuple, own)))

    @property
    def variables(self) -> set[str]:
        return {condition.variable for conditions in self._filters for condition in conditions}

    def __str__(self) -> str:
        own = " or ".join(" and ".join(map(str, each)) for each in self._filters) if all(self._filters) else ""
        return " and ".join(filter(None, (own, self._population.filters if self._population else "")))

    def takes(self, table: Table | None, rows: Indexes) -> Mask:
        """For each of these rows, whether it passes any one of the filters."""
        passes = np.zeros(len(rows), bool)
        for conditions in self._filters:
            taken = np.ones(len(rows), bool)
            for condition in conditions:
                if table and (column := table.columns.get(condition.variable)) is not None:
                    taken &= _meeting(column, condition)[column.codes[rows]]
            passes |= taken
        if self._population:
            passes &= self._result.belongs(table, rows, self._population.subjects)
        return passes


def population_of(adsl: DatasetResult | None, readings: Sequence[Reading]) -> Population | None:
    """None if it takes them all. `readings` are those that its other datasets may be joined to."""
    if not (adsl and adsl.old and adsl.new and adsl.subject == "USUBJID" and readings):
        return None
    selection = Selection(adsl, readings, None)
    if not str(selection):
        return None
    subjects: set[str] = set()
    for table in (adsl.old, adsl.new):
        subjects.update(adsl.subjects_of(table, np.flatnonzero(selection.takes(table, np.arange(table.records)))))
    return Population(frozenset(subjects), f"ADSL's {selection}")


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
