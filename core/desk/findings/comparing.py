"""Comparing as little of two cuts as their findings need."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from studydesk.core.data.compare import compare_data
from studydesk.core.data.options import Options
from studydesk.core.data.reading.table import Table, read_table
from studydesk.core.desk.findings.model import Cut, Records
from studydesk.core.desk.findings.paired import Paired
from studydesk.core.errors import StudydeskError
from studydesk.core.formats.datasets.columns import Column, Indexes
from studydesk.core.formats.datasets.folder import Domain
from studydesk.core.notices import needing_action
from studydesk.core.study.discovery import defines_in

LARGE = 20_000  # records, above which only some subjects are compared
SAMPLE = 4_000  # records of other subjects that are compared with them, for the pairing to learn the keys from

_SUBJECT = "USUBJID"


class NotProved(Exception):
    """Why a dataset cannot be taken for the one that was validated or checked."""


class _SomeRows(Domain):
    def __init__(self, domain: Domain, rows: Indexes) -> None:
        super().__init__(domain.name, domain.parts)
        self._rows = rows

    def read(self, names: Iterable[str] | None = None, rows: Indexes | None = None) -> dict[str, Column]:
        return super().read(names, self._rows if rows is None else self._rows[rows])


class TwoCuts:
    """Say which subjects are wanted of each domain first. A domain is then compared when it is first asked for."""

    def __init__(self, old: Cut, new: Cut, options: Options) -> None:
        self._cuts = old, new
        define = next(defines_in(cut.folder.path for cut in (new, old)), options.study_define)
        # A change within a tolerance can still raise a finding, so it must not pass for none.
        self._options = replace(options, tolerances={}, study_define=define)
        self.wanted: dict[str, set[str]] = defaultdict(set)
        self.problems: dict[str, str] = {}  # by domain
        self.warnings: list[str] = []
        self._domains: dict[str, tuple[Domain | None, Domain | None]] = {}
        self._starts: dict[tuple[str, int], dict[str, int]] = {}  # the first row of each part
        self._subjects: dict[Domain, Column | None] = {}
        self._paired: dict[str, Paired | str] = {}  # or why it could not be compared

    @property
    def files(self) -> list[Path]:
        return [part.path for pair in self._domains.values() for domain in pair if domain for part in domain.parts]

    def has(self, name: str) -> bool:
        return any(name in cut.folder.domains for cut in self._cuts)

    def domains(self, name: str) -> tuple[Domain | None, Domain | None]:
        """None on a side that lacks it. Raises NotProved."""
        if name not in self._domains and name not in self.problems:
            old, new = self._cuts
            try:
                if doubt := old.doubt(name) or new.doubt(name):
                    self.problems[name] = doubt
                else:
                    self._domains[name] = old.domain(name), new.domain(name)
            except StudydeskError as error:
                self._unreadable(name, error)
        if name in self.problems:
            raise NotProved(self.problems[name])
        return self._domains[name]

    def rows(self, name: str, side: int, records: Records) -> Indexes:
        """Through all the domain's parts. Records of other domains are left out."""
        if (name, side) not in self._starts:
            domain = self.domains(name)[side]
            self._starts[name, side] = {part.name: domain.row_of(part, 1) for part in domain.parts} if domain else {}
        starts = self._starts[name, side]
        return np.array([starts[file] + row for file, rows in records if file in starts for row in rows], np.intp)

    def subjects(self, name: str, side: int, rows: Indexes) -> set[str]:
        try:
            column = self._subjects_of(self.domains(name)[side])
        except StudydeskError as error:
            raise self._unreadable(name, error) from error
        return {column.texts[code] for code in set(column.codes[rows].tolist())} if column else set()

    def paired(self, name: str) -> Paired:
        """Raises NotProved."""
        self.domains(name)
        if name not in self._paired:
            try:
                self._paired[name] = self._compare(name)
            except StudydeskError as error:
                raise self._unreadable(name, error) from error
            except NotProved as why:  # of a parent
                self._paired[name] = str(why)
        if isinstance(paired := self._paired[name], str):
            raise NotProved(paired)
        return paired

    def _unreadable(self, name: str, error: StudydeskError) -> NotProved:
        self.problems[name] = f"{name} could not be read"
        self.warnings.append(str(error))
        return NotProved(self.problems[name])

    def _compare(self, name: str) -> Paired:
        family = {each: self.domains(each) for each in (name, *self._parents(name))}
        kept = self._subjects_to_compare(name, [domain for pair in family.values() for domain in pair if domain])
        tables: tuple[dict[str, Table], dict[str, Table]] = {}, {}
        rows: list[Indexes | None] = [None, None]
        for each, pair in family.items():
            for side, domain in enumerate(pair):
                if domain:
                    tables[side][each], own = self._table(domain, kept)
                    if each == name:
                        rows[side] = own
        result = compare_data(*tables, self._options).datasets[name]
        doubts = needing_action(result.warnings)
        self.warnings += doubts
        return Paired(result, (rows[0], rows[1]), is_doubted=bool(doubts))

    def _parents(self, name: str) -> list[str]:
        """SUPP--, RELREC and CO follow their parents' records where those were renumbered."""
        children = [domain for domain in self.domains(name) if domain and "IDVARVAL" in domain.variables]
        if children and name.startswith("SUPP"):
            named = {name.removeprefix("SUPP")}
        else:
            named = {text for each in children for column in each.read(["RDOMAIN"]).values() for text in column.texts}
        return sorted(each for each in named if each != name and self.has(each))

    def _subjects_to_compare(self, name: str, family: Collection[Domain]) -> set[str] | None:
        """None for all of them. Records pair within a subject, unless its ID is on one side only."""
        largest = max(domain.records for domain in family)
        has_subjects = all(_SUBJECT in domain.variables for domain in family)
        if largest <= LARGE or not has_subjects or not all(part.typed for domain in family for part in domain.parts):
            return None
        old, new = (set(column.texts) if column else set() for column in map(self._subjects_of, self.domains(name)))
        kept = {*self.wanted[name], *(old ^ new), *sorted(old & new)[:: largest // SAMPLE]}
        return None if kept >= old | new else kept

    def _table(self, domain: Domain, subjects: set[str] | None) -> tuple[Table, Indexes | None]:
        """With the rows that it was taken from, unless that is all of them."""
        column = self._subjects_of(domain) if subjects is not None else None
        if subjects is None or column is None:
            return read_table(domain), None
        rows = np.flatnonzero(column.where(subjects.__contains__))
        table = read_table(_SomeRows(domain, rows))
        sizes = np.diff(rows.searchsorted(np.cumsum([0, *(part.records for part in domain.parts)]))).tolist()
        parts = [replace(part, records=size) for part, size in zip(table.parts, sizes, strict=True)]
        return Table(parts, table.columns), rows

    def _subjects_of(self, domain: Domain | None) -> Column | None:
        if domain and domain not in self._subjects:
            self._subjects[domain] = domain.read([_SUBJECT]).get(_SUBJECT)
        return self._subjects[domain] if domain else None
