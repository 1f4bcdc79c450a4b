"""The changes in the data that an output could depend on, the likeliest first."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from studydesk.core.data.model import DatasetResult
from studydesk.core.data.reading.table import Table
from studydesk.core.desk.tracing.lineage import Lineage
from studydesk.core.desk.tracing.selection import Population, Selection
from studydesk.core.desk.tracing.shown import Shown, is_among
from studydesk.core.formats.datasets.columns import Indexes
from studydesk.core.outputs.model import Kind
from studydesk.core.outputs.trace import Cause
from studydesk.core.text import counted, some

_TOPICS = ("PARAM", "PARAMCD", "TEST", "TESTCD", "DECOD", "TERM", "TRT", "BODSYS")  # how their names end
_MOST_EDITS = 500  # of a variable's, that are looked for on the page


@dataclass
class Candidate:
    cause: Cause
    is_named: bool  # by the program or by define.xml; whole records need no naming
    used: int  # of its records, those that pass the program's filters
    is_only_kept: bool = False  # the program lists it to be kept, and does nothing with it
    score: float = 0.0
    evidence: list[str] = field(default_factory=list)

    @property
    def is_sure_to_matter(self) -> bool:
        return self.is_named and not self.is_only_kept and bool(self.used) and self.cause.change != "relabelled"

    def add(self, score: float, evidence: str) -> None:
        self.score += score
        self.evidence.append(evidence)

    def finished(self) -> Cause:
        return self.cause._replace(evidence=tuple(self.evidence))


def ranked(candidates: Sequence[Candidate], lineage: Lineage) -> list[Candidate]:
    """With no program to go by, not being named says nothing against a variable."""

    def order(each: Candidate) -> tuple[object, ...]:
        is_possible = each.is_named or not lineage.has_code or (each.score >= 4 and not lineage.knows_variables)
        return (
            not is_possible,
            not each.used,
            each.is_only_kept,
            -each.score,
            not each.is_named,
            -each.used,
            each.cause.name,
        )

    return sorted(candidates, key=order)


class Candidates:
    """Those in one dataset."""

    def __init__(
        self,
        name: str,
        result: DatasetResult,
        folders: tuple[Path, Path],
        lineage: Lineage,
        population: Population | None,
        shown: Shown,
    ) -> None:
        self._name, self._result, self._folders, self._lineage, self._shown = name, result, folders, lineage, shown
        self._selection = Selection(result, lineage.readings[name], None if name == "ADSL" else population)

    def __iter__(self) -> Iterator[Candidate]:
        result = self._result
        for variable, places in result.cells.items():
            yield self._of_values(variable, places)
        for variable, places in result.renumbered.items():
            if self._lineage.names_variable(self._name, variable):
                yield self._of_values(variable, places)
        for change, table, rows in (("added", result.new, result.added), ("removed", result.old, result.removed)):
            if table and len(rows):
                yield self._of_records(change, table, rows)
        for change, table, names in (
            ("added", result.new, result.variables_added),
            ("removed", result.old, result.variables_removed),
        ):
            yield from (self._of_variable(name, change, table) for name in names)
        for each in result.attributes:
            if each.attribute in ("label", "format") and self._lineage.names_variable(self._name, each.variable):
                yield self._of_attribute(each.variable, each.attribute)

    def _of_values(self, variable: str, places: Indexes) -> Candidate:
        result, shown = self._result, self._shown
        assert result.old
        assert result.new
        pairs = result.pairs.where(places)
        before, now = self._selection.takes(result.old, pairs.old), self._selection.takes(result.new, pairs.new)
        # A record that comes into the table or leaves it does so through the variable that selects it.
        is_used = before | now if variable in self._selection.variables else before & now
        text = f"{variable} changed {self._for(result.new, pairs.new)} in {self._name}"
        candidate = self._candidate(variable, "changed", len(places), text, int(is_used.sum()))
        if candidate.used:
            places, pairs = places[is_used], pairs.where(np.flatnonzero(is_used))
        self._add_label(candidate, result.new)
        edits = list(dict.fromkeys(result.values_at(variable, place) for place in places[:_MOST_EDITS]))
        if edit := shown.edit_among(edits):
            candidate.add(6, f"a cell changed as it did, from {edit[0] or '(blank)'} to {edit[1] or '(blank)'}")
        elif label := shown.row_labelled(value for edit in edits for value in edit):
            candidate.add(4, f"a row that changed is labelled with one of its values, {label}")
        self._add_records(candidate, result.new, pairs.new)
        if shown.has_other_counts and variable in self._selection.variables:
            candidate.add(2, "it selects the records, and N changed in the column headers")
        return self._closed(candidate)

    def _of_records(self, change: str, table: Table, rows: Indexes) -> Candidate:
        is_used = self._selection.takes(table, rows)
        subjects = len(self._result.subjects_of(table, rows))
        whose = f" of {counted(subjects, 'subject')}" if subjects and subjects != len(rows) else ""
        text = f"{counted(len(rows), 'record')}{whose} {'was' if len(rows) == 1 else 'were'} {change} in {self._name}"
        candidate = self._candidate("", change, len(rows), text, int(is_used.sum()))
        self._add_records(candidate, table, rows[is_used])
        if candidate.evidence and self._shown.has_rows[Kind.INSERTED if change == "added" else Kind.DELETED]:
            candidate.add(1, f"rows were {change}")
        if self._shown.has_other_counts and self._name in ("ADSL", "DM"):
            candidate.add(3, "N changed in the column headers")
        return self._closed(candidate)

    def _of_variable(self, variable: str, change: str, table: Table | None) -> Candidate:
        assert table
        text = f"{variable} was {change} in {self._name}"
        candidate = self._candidate(variable, change, table.records, text, table.records)
        self._add_label(candidate, table)
        return self._closed(candidate)

    def _of_attribute(self, variable: str, attribute: str) -> Candidate:
        text = f"the {attribute} of {variable} changed in {self._name}"
        return self._candidate(variable, "relabelled", 0, text, 0)

    def _candidate(self, variable: str, change: str, records: int, text: str, used: int) -> Candidate:
        is_named = not variable or self._lineage.names_variable(self._name, variable)
        is_only_kept = bool(variable) and is_named and not self._lineage.uses_variable(self._name, variable)
        cause = Cause(self._name, variable, change, records, text, (), self._folders)
        return Candidate(cause, is_named, used, is_only_kept)

    def _for(self, table: Table, rows: Indexes) -> str:
        subjects = len(self._result.subjects_of(table, rows))
        if subjects == len(rows):
            return f"for {counted(subjects, 'subject')}"
        return f"on {counted(len(rows), 'record')}" + (f" of {counted(subjects, 'subject')}" if subjects else "")

    def _add_label(self, candidate: Candidate, table: Table) -> None:
        variable = table.columns[candidate.cause.variable].variable
        likeness, told = self._shown.label_like(variable.name, variable.label)
        if likeness:
            candidate.add(6 + 4 * likeness, told)

    def _add_records(self, candidate: Candidate, table: Table, rows: Indexes) -> None:
        """Whether the rows that changed are about the subjects, or the parameters or terms, of these records."""
        subjects = self._result.subjects_of(table, rows) if self._shown.identifiers else []
        if listed := [subject for subject in subjects if is_among(subject, self._shown.identifiers)]:
            candidate.add(1 + 2 * len(listed) / len(subjects), f"the rows of {some(listed, 2)} changed")
            return
        if candidate.evidence:
            return
        for name, column in table.columns.items():
            if name.endswith(_TOPICS) and name != candidate.cause.variable:
                values = (column.texts[code] for code in np.unique(column.codes[rows]).tolist())
                if label := self._shown.row_labelled(values):
                    candidate.add(2, f"a row that changed is labelled {label}, as some of these records are")
                    return

    def _closed(self, candidate: Candidate) -> Candidate:
        """With what the program and define.xml say of it."""
        cause, lineage = candidate.cause, self._lineage
        if (self._name, cause.variable) in lineage.analysed:
            candidate.add(1, "define.xml lists it for this display")
        elif candidate.is_only_kept:
            candidate.add(0, "but the program only keeps it")
        elif cause.variable and lineage.has_code and not candidate.evidence and candidate.is_named:
            candidate.add(0, "the program names it")
        if lineage.has_code and not candidate.is_named:
            candidate.add(0, "but the program does not name it")
        if candidate.used < cause.records:
            passing = f"the program takes {candidate.used:,}" if candidate.used else "but the program takes none"
            candidate.add(0, f"{passing} of these records ({self._selection})")
        return candidate
