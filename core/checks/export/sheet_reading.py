"""Reading one sheet of a result workbook, whatever it is now called."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence

from studydesk.core.checks.export import layout
from studydesk.core.checks.export.places import contradicts
from studydesk.core.checks.export.result_file import ResultFile
from studydesk.core.checks.model import SEVERAL, Finding
from studydesk.core.checks.notebook import KNOWN, YES
from studydesk.core.errors import StudydeskError
from studydesk.core.formats.xlsx.read import cell_text
from studydesk.core.review.copy import NO, Table
from studydesk.core.text import bare

_KEY = re.compile(r"[A-Z0-9_.-]+#[0-9A-F]{14}(-\d+)?", re.IGNORECASE)
_OWN = {bare(name) for name in (layout.KEY, layout.STATUS, layout.KNOWN, layout.CAUSE, *layout.PLACE)}
_GONE = {bare(name) for name in layout.GONE}
_NAVIGATION = {bare(name) for name in layout.NAVIGATION_WIDTHS}
_ANSWERS = {
    "": "",
    **dict.fromkeys(("yes", "y", "x", "true", "1"), YES),
    **dict.fromkeys(("no", "n", "false", "0"), NO),
}
_QUERY = {bare(name) for name in layout.QUERY_WIDTHS}
_TYPED_IN_KNOWN = f"Typed in {layout.KNOWN}"


def _has_findings(names: set[str]) -> bool:
    return {"dataset", "subject"} <= names and not names.isdisjoint(("reason", "query"))


class Sheet:
    def __init__(self, name: str, file: ResultFile, shown: Collection[str]) -> None:
        self._name, self._file, self._shown = name, file, shown
        self._raw, self._grid = file.reader.values(name), file.reader.grid(name)
        self.keys: list[str] = []
        self._top, self._headers = len(self._raw), list[str]()
        for number, row in enumerate(self._raw[:50]):
            names = {bare(cell_text(value)) for value in row}
            if bare(layout.KEY) in names or {"id", "result"} <= names or _has_findings(names):
                self._top, self._headers = number, list(map(cell_text, row))
                break
        names_here = [bare(header) for header in self._headers]
        self.is_navigation = bare(layout.KEY) not in names_here and "result" in names_here and "id" in names_here
        self.has_findings = _has_findings(set(names_here)) and bool({bare(layout.KEY), "known"} & set(names_here))
        self.is_of_gone = "check" in names_here and "values" in names_here
        # A check's sheet may have been given a Query column by its reviewers, but it has a Reason too.
        has_its_columns = len((_QUERY - _OWN).intersection(names_here)) > 3
        self.is_queries = has_its_columns and ("reason" not in names_here or bare(name) == bare(layout.QUERIES))
        own = _OWN | _GONE if self.is_of_gone else _OWN
        own = _NAVIGATION if self.is_navigation else _OWN - {"reason"} | _QUERY if self.is_queries else own
        self.at = {name: names_here.index(name) for name in own if name in names_here}

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        return enumerate(self._grid.rows[self._top + 1 :], self._top + 1)

    def read(self, file: ResultFile) -> None:
        place = f"{file.path.name}, sheet {self._name}"
        if not self._headers:
            is_about = bare(self._name) == bare(layout.ABOUT)
            if not is_about and any(_KEY.fullmatch(cell_text(value)) for row in self._raw for value in row):
                raise StudydeskError(f"{place}, has lost its headers, so its comments cannot be read. Put them back.")
            return
        key_at = self.at.get("id" if self.is_navigation else bare(layout.KEY))
        if key_at is None:
            raise StudydeskError(f"{place}, has lost its {layout.KEY} column, which comments are kept by. Put it back.")
        variables = self._variables()
        table = Table(file, self._name, self._top, [*self.at.values(), *variables])
        for number, row in self.rows():
            key = self._key(row[key_at])
            if not key:
                table.leave_row(number, layout.KNOWN)
                continue
            table.take_row(number, key)
            if (known_at := self.at.get(bare(layout.KNOWN))) is not None:
                self._take_known(table, number, known_at, key)
            if not self.is_navigation:
                self.keys.append(key)
                self._list(self._finding(key, row, self._raw[number], variables), row)

    def _list(self, finding: Finding, row: list[str]) -> None:
        file, key = self._file, finding.key
        if file.stamp and contradicts(finding, file.stamp.rows.get(key, ())):
            file.disordered.add(key)
            return
        listed = file.listed.setdefault(key, finding)
        if finding.usubjid and listed.usubjid and finding.usubjid != listed.usubjid:
            file.disordered.add(key)
        elif self.is_queries:
            site, visit, spid = (row[self.at[n]] if n in self.at else "" for n in ("site", "visit", "spid"))
            file.listed[key] = listed._replace(site=site, visit=visit, spid=spid)

    def _take_known(self, table: Table, row: int, column: int, key: str) -> None:
        """Words that are neither yes nor no are kept as a comment, and decide nothing."""
        answer = table.word(row, column, _ANSWERS)
        if answer is None:
            table.copy.texts[key, _TYPED_IN_KNOWN] = [table.shown(row, column).text]
            self._file.taken.add((self._name, (row, column)))
        else:
            table.take_decision(row, column, (key, KNOWN), answer)

    def _key(self, text: str) -> str:
        check, mark, rest = text.partition("#")
        valid = re.fullmatch(r"[\w.-]+", text) and bare(text) != "id" if self.is_navigation else _KEY.fullmatch(text)
        return f"{check.upper()}{mark}{rest.lower()}" if valid else ""

    def _variables(self) -> dict[int, str]:
        """A variable's header has its name above its label."""
        variables = {}
        for at, header in enumerate(self._headers):
            name, _, label = header.partition("\n")
            ours = bare(name) in self._shown or name.startswith("--") or (not self._file.run.results and name.isupper())
            if label and ours and not self.is_navigation:
                variables[at] = name.strip()
        return variables

    def _finding(self, key: str, row: list[str], raw: Sequence[object], variables: Mapping[int, str]) -> Finding:
        reason, dataset, record, subject = (row[self.at[n]] if n in self.at else "" for n in map(bare, layout.PLACE))
        # Leading blanks can be the very fault, so text is taken as it is.
        values = {
            n.replace("--", dataset[:2]): v if isinstance(v := raw[at], str) else row[at] for at, n in variables.items()
        }
        if "values" in self.at:
            values = {"Values": row[self.at["values"]]}
        if self.is_queries:  # its row on its check's sheet has been deleted
            reason, subject = row[self.at["query"]] if "query" in self.at else "", "" if subject == SEVERAL else subject
        number = re.sub(r"\.0*$|[,\s']", "", record)
        place = (dataset, int(number) if number.isdecimal() else None, subject)
        return Finding(key, dataset, *place, reason, tuple(values), tuple(values.values()))
