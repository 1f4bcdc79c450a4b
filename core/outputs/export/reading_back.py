"""Reading comparison.xlsx back: each row of Status is a file, as it had changed when that was exported."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from studydesk.core.formats.xlsx.read import WorkbookReader
from studydesk.core.outputs.model import Decision, Output, Status
from studydesk.core.review.copy import Copy, NotOurs, Table
from studydesk.core.review.notebook import Notebook, Place
from studydesk.core.review.round_trip import RoundTrip
from studydesk.core.review.stamp import read_stamp
from studydesk.core.study.folder import Study
from studydesk.core.text import bare, one_line, printable

STATUS_WIDTHS = {
    "File Name": 26,
    "Title": 56,
    "Status": 13,
    "Changes": 12,
    "Ignored": 11,
    "Decision": 13,
    "Decided By": 24,
    "Comment": 40,
    "Remark": 44,
    "Old Saved": 17,
    "New Saved": 17,
    "Old SHA-256": 66,
    "New SHA-256": 66,
}
ABOUT_OTHER_CHANGES = "(Written about other changes.)"

_DECISIONS = {
    "": "",
    **dict.fromkeys(("expected", "accept", "accepted", "ok"), str(Decision.EXPECTED)),
    **dict.fromkeys(("unexpected", "notexpected", "reject", "rejected"), str(Decision.UNEXPECTED)),
}
_SHEETS = ("status", "changes", "ignored", "about", "shared", "tables", "notoutputs", "why", "logs")

_HASHES = ("Old SHA-256", "New SHA-256")
_ONLY_ON_STATUS = ("Title", "Ignored", "Decided By", "Old Saved", "New Saved", *_HASHES)


class _File(NamedTuple):
    key: str
    fingerprint: str  # blank if it is not known which changes the row was about


class OutputsRoundTrip(RoundTrip[Copy]):
    TELLTALES = (("File Name", "Old SHA-256"), ("File Name", "New SHA-256"))

    def __init__(self, notebook: Notebook, study: Study | None, outputs: Mapping[str, Output]) -> None:
        """`outputs` has each file by its key."""
        super().__init__(notebook, study)
        self.outputs = outputs

    def about(self, key: str, output: Output) -> str:
        """Its fingerprint, or version 1 of that if the latest decision was stored by it.

        A file with no change has the same fingerprint at every cut, so a decision on it is about its flags.
        """
        if output.status == Status.UNCHANGED and output.trace.flags:
            return output.trace.flags_key
        known = self.notebook.decisions
        first, present = (key, output.first_fingerprint), (key, output.fingerprint)
        if first == present or first not in known:
            return output.fingerprint
        return next(place for place in reversed(known) if place in (first, present))[1]

    def rows(self) -> dict[str, tuple[str, ...]]:
        """For the stamp: each row's key, fingerprint and marks. The first stamps had no marks."""
        return {
            row_name(output): (key, self.about(key, output), *_marks(output)) for key, output in self.outputs.items()
        }

    def is_current(self, place: Place) -> bool:
        output = self.outputs.get(place[0])
        return output is not None and place[1] == self.about(place[0], output)

    def looks_like(self, sheets: Collection[str]) -> bool:
        return "status" in sheets

    def marks(self) -> Collection[str]:
        return {mark for output in self.outputs.values() for mark in _marks(output)}

    def read(self, reader: WorkbookReader) -> Copy:
        copy, marks = Copy(reader, read_stamp(reader, self.notebook.workflow)), list[str]()
        tables = [table for name in reader.names if (table := _status_table(copy, name))]
        if not (tables or copy.stamp):
            raise NotOurs(f"{reader.path} is not a comparison of outputs. Choose a copy of comparison.xlsx.")
        present = {row_name(output): (key, output) for key, output in self.outputs.items()}
        owners = self._owners(copy)
        for table in tables:
            for number, cells in table.records():
                hashes = (cells["oldsha256"], cells["newsha256"])
                marks += [each[:16] for each in hashes if each]
                file = _file_of(one_line(cells["filename"]), hashes, copy, present)
                if file:
                    _take(table, number, file)
                    if any(file.key not in owners.get(each[:16], [file.key]) for each in hashes):
                        copy.disordered.add(file.key)
                else:
                    table.leave_row(number, "Decision")
        for name in reader.names:
            if bare(name).rstrip("0123456789") in _SHEETS and name not in copy.own_sheets:
                copy.keep_to_columns(
                    name, ("Decision", "Times", "Value", "Table", "Other Files", "Folder", "Detail", "Message")
                )
        copy.marks, copy.source = marks, copy.source or f"unstamped {''.join(sorted(marks))[:32]}"
        for texts in copy.texts.values():
            texts[:] = filter(None, (text.removeprefix(ABOUT_OTHER_CHANGES).strip() for text in texts))
        return copy

    def _owners(self, copy: Copy) -> dict[str, list[str]]:
        """The files that have each mark, or that had it when the copy was exported."""
        owners = defaultdict(list)
        for key, _, *marks in (*self.rows().values(), *(copy.stamp.rows.values() if copy.stamp else ())):
            for mark in marks:
                owners[mark].append(key)
        return owners


def _marks(output: Output) -> list[str]:
    return [source.sha256[:16] for source in (output.old, output.new) if source and source.sha256]


def _status_table(copy: Copy, sheet: str) -> Table | None:
    """Any of its columns but File Name may have been deleted, and another sheet of ours may have been given one."""
    own = [header for header in STATUS_WIDTHS if header != "Comment"]
    if not copy.stamp:
        signs: Sequence[str] = _HASHES
    elif bare(sheet) == "status":
        signs = list(STATUS_WIDTHS)
    elif bare(sheet).rstrip("0123456789") in _SHEETS:
        signs = ("Title", *_HASHES)
    else:
        signs = _ONLY_ON_STATUS
    return next(filter(None, (Table.find(copy, sheet, ("File Name", sign), own) for sign in signs)), None)


def row_name(output: Output) -> str:
    return one_line(printable(output.name))


def _file_of(name: str, hashes: tuple[str, str], copy: Copy, present: Mapping[str, tuple[str, Output]]) -> _File | None:
    """Without a stamp, a row is about the present changes only if it is about the very same two files."""
    if copy.stamp:
        return _File(*copy.stamp.rows[name][:2]) if name in copy.stamp.rows else None
    if name not in present:
        return None
    key, output = present[name]
    is_same = hashes == tuple(source.sha256 if source else "" for source in (output.old, output.new))
    return _File(key, output.fingerprint if is_same else "")


def _take(table: Table, row: int, file: _File) -> None:
    table.take_row(row, file.key)
    table.copy.runs[file.key] = file.fingerprint
    if (column := table.column("Decision")) is not None:
        decision = table.word(row, column, _DECISIONS) if file.fingerprint else None
        table.take_decision(row, column, (file.key, file.fingerprint), decision)
