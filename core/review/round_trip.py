"""The round trip of an export: stamping it, finding its copies, and merging what people typed into them."""

import os
import time
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Generic, TypeVar

from studydesk.core.errors import StudydeskError
from studydesk.core.files import Writer, file_state, same_file
from studydesk.core.formats.xlsx.read import WorkbookReader, sheet_names
from studydesk.core.formats.xlsx.workbook import Workbook
from studydesk.core.notices import Information, needing_action
from studydesk.core.progress import Progress, silent
from studydesk.core.review.additions import not_carried
from studydesk.core.review.comments import digest
from studydesk.core.review.copy import Copy, NotOurs
from studydesk.core.review.merge import Contribution, Merge, Role
from studydesk.core.review.notebook import Notebook, Place
from studydesk.core.review.search import Index, find_workbooks, header_checksums
from studydesk.core.review.stamp import Stamp, checksum, is_stamp_sheet, stamped
from studydesk.core.study.folder import Study
from studydesk.core.text import bare, counted, one_line, printable, some

SECONDS = 30.0  # for opening workbooks in one search

Read = TypeVar("Read", bound=Copy)


class RoundTrip(ABC, Generic[Read]):
    """A workflow says what its workbook looks like, and how a row maps to its item. The rest is here."""

    # Headers that stand together only on our sheets. A sheet that was copied out alone is known by them.
    TELLTALES: Sequence[Sequence[str]] = ()

    def __init__(self, notebook: Notebook, study: Study | None) -> None:
        self.notebook, self.study = notebook, study
        self.contributions: list[Contribution] = []
        self.unplaced: dict[Path, str] = {}  # exports in the study that may be another study's, each with a label
        self._told: dict[str, list[str]] = {}  # by path; under a blank one, about the search
        self._opened: set[str] = set()
        self._outdated: set[tuple[Place, str]] = set()
        self._rescued: dict[Place, str] = {}

    @abstractmethod
    def looks_like(self, sheets: Collection[str]) -> bool:
        """Whether a workbook with no stamp may be ours, by its sheets' names without case or spacing."""

    @abstractmethod
    def read(self, reader: WorkbookReader) -> Read:
        """Raises NotOurs for a workbook of another kind."""

    @abstractmethod
    def marks(self) -> Collection[str]:
        """What this review's inputs are known by. An export that the ledger does not know must have one of them."""

    def label(self, key: str) -> str:
        return key

    def is_current(self, place: Place) -> bool:
        """Whether a decision is about the item as it now is."""
        return True

    def prepare(self, copy: Read, base: Mapping[Place, str], role: Role) -> dict[str, str]:
        """Record what the notebook must know of the copy's items. Returns the key for each of its headers."""
        used = {header for (_, header), texts in copy.texts.items() if texts} | {header for _, header in copy.struck}
        headers = dict.fromkeys(header for _, header in copy.texts)
        return {h: self.notebook.column(h) for h in headers if h in used or bare(h) in self.notebook.columns}

    def warnings(self) -> list[str]:
        told = [text for texts in self._told.values() for text in texts]
        for key, about in self.notebook.decisions:
            if dispute := self.notebook.dispute(key, about):
                told.append(f"Copies disagree on {self.label(key)}, so it is undecided: {dispute}.")
        return [*self.notebook.warnings(), *told]

    def as_json(self) -> list[dict[str, object]]:
        return [
            {"path": each.path, "saved_by": each.saved_by or None}
            | {"comments": len(each.comments), "decisions": len(each.decisions), "clashes": len(each.clashes)}
            for each in self.contributions
        ]

    def has_warning_on(self, path: Path) -> bool:
        return bool(needing_action(self._told.get(self.stored_path(path), ())))

    def stored_path(self, path: Path) -> str:
        return self.study.relative(path) if self.study else str(path.absolute())

    def take(self, copy: Read, role: Role = Role.OPENED) -> None:
        """Merge a workbook that someone has named. Of several, the oldest goes first."""
        self._opened.add(self.stored_path(copy.reader.path))
        self._merge(copy, role)

    def take_file(self, path: Path) -> Contribution:
        """Merge a workbook from anywhere. Returns what it brought."""
        copy = self.read(WorkbookReader(path))
        if self._is_of_another_series(copy.series):
            raise StudydeskError(f"{path} is about {copy.series}, not {self.notebook.series}. Open that review first.")
        self._told.pop(self.stored_path(path), None)
        return self._merge(copy, Role.FOUND)

    def collect(self, progress: Progress = silent) -> None:
        """Merge every copy in the study that has not been read as it now is."""
        if not self.study:
            return
        known = {path for _, path in self.notebook.sightings if path}
        paths, told = find_workbooks(self.study, known)
        seen = {(path, sighting.state): sighting for (_, path), sighting in self.notebook.sightings.items()}
        index, deadline, unread, late = Index(self.study), time.monotonic() + SECONDS, [], []
        for number, path in enumerate(paths):
            progress("Looking for copies of exports", number, len(paths))
            name = self.stored_path(path)
            if name in self._opened:
                continue
            if sighting := seen.get((name, file_state(path))):
                self._told.setdefault(name, [Information(f"Read before: {text}") for text in sighting.left])
                continue
            facts = index.facts(path)
            if time.monotonic() > deadline and "sheets" not in facts:
                late.append(printable(name))
            elif problem := self._look_at(path, name, facts):
                unread.append(problem)
        index.save(paths)
        if unread:
            told.append(
                f"Any edits in {counted(len(unread), 'workbook')} could not be picked up. {some(unread, 20, ' ')}"
            )
        if late:
            told.append(f"Not yet looked at for edits, for lack of time: {some(late)}. Open the review again.")
        self._told[""] = told

    def rescue(self, path: Path, inputs: Sequence[Path]) -> None:
        """The file that an export is about to replace may hold edits that are nowhere else."""
        if not path.is_file() or any(same_file(path, each) for each in inputs):
            return
        try:
            if not self._may_be_ours(sheet_names(path)):
                return
        except StudydeskError:  # it is no workbook, or nobody could open it
            return
        try:
            copy = self.read(WorkbookReader(path))
        except NotOurs:
            return
        except StudydeskError as error:
            raise StudydeskError(f"{error} It may hold comments, so it was not replaced.") from error
        if self._belongs(copy.source, copy.marks) and not self._is_of_another_series(copy.series):
            self._merge(copy, Role.REPLACED)
        elif copy.written is not None:
            written = set(copy.written.values())
            typed = [
                f'"{one_line(text)}"' for found in copy.texts.values() for text in found if digest(text) not in written
            ]
            if typed:
                lead = f"{printable(path.name)} was about other inputs, so what was typed in it is not carried"
                self._told[self.stored_path(path)] = [f"{lead}: {some(typed, 500)}."]

    def new_stamp(self, written: Mapping[Place, str], rows: Mapping[str, Any] | None = None) -> Stamp:
        """`written` has the text of each comment and decision in the export."""
        digests = {place: digest(text) for place, text in written.items()}
        # Without a ledger, an edit that was rescued is nowhere else. It stays an edit, to be rescued again.
        return Stamp(f"E{os.urandom(8).hex()}", self.notebook.series, digests | self._rescued, rows or {})

    def writer(self, book: Workbook, stamp: Stamp, target: Path, progress: Progress = silent) -> Writer:
        return stamped(book, self.notebook.workflow, stamp, target, progress)

    def note_export(self, stamp: Stamp, path: Path) -> None:
        """The export says for itself what it holds, so the ledger needs only its ID."""
        self.notebook.record("export", stamp.export, self.stored_path(path), new=file_state(path))

    def _may_be_ours(self, sheets: Sequence[str]) -> bool:
        is_stamped = any(is_stamp_sheet(name, self.notebook.workflow) for name in sheets)
        return is_stamped or self.looks_like({bare(name) for name in sheets})

    def _is_of_another_series(self, series: str) -> bool:
        return bool(series and self.notebook.series and series != self.notebook.series)

    def _belongs(self, source: str, marks: Collection[str]) -> bool:
        is_known = any(source == known for known, _ in self.notebook.sightings)
        return is_known or not set(marks).isdisjoint(self.marks())

    def _look_at(self, path: Path, name: str, facts: dict[str, Any]) -> str:
        """Merge the file if it is one of ours. Returns why it cannot be read, if it cannot."""
        workflow, copy = self.notebook.workflow, None
        if "sheets" not in facts:
            try:
                facts["sheets"] = sheet_names(path)
                facts["headers"] = header_checksums(path, facts["sheets"])
            except StudydeskError as error:
                facts |= {"sheets": [], "problem": str(error)}
        telltales = ({checksum(bare(header)) for header in headers} for headers in self.TELLTALES)
        if not (self._may_be_ours(facts["sheets"]) or any(each <= set(facts.get("headers", ())) for each in telltales)):
            return str(facts.get("problem", ""))
        try:
            if workflow not in facts:
                copy = self.read(WorkbookReader(path))
                has_words = bool(any(copy.texts.values()) or any(copy.decisions.values()) or copy.left)
                facts[workflow] = [copy.source, copy.series, list(copy.marks), copy.is_export and has_words]
            if isinstance(facts[workflow], str):
                return str(facts[workflow])
            if self._is_to_be_merged(path, name, *facts[workflow]):
                copy = copy or self.read(WorkbookReader(path))
                self._merge(copy, self._role_of(copy, name))
        except NotOurs:
            facts[workflow] = ""
        except StudydeskError as error:
            facts[workflow] = str(error)
            return str(error)
        return ""

    def _is_to_be_merged(
        self, path: Path, name: str, source: str, series: str, marks: Sequence[str], has_words: bool
    ) -> bool:
        """If it is not, it says why."""
        if self._is_of_another_series(series):
            if has_words and (name, file_state(path)) not in self.notebook.met_elsewhere:
                self._told[name] = [Information(f"{printable(name)} is merged when {series} is next opened.")]
            return False
        belongs = self._belongs(source, marks)
        if not belongs:
            why = "has comments, on inputs that this study has not seen. If it is this study's, M in the app merges it."
        elif self.notebook.ledger and self.notebook.ledger.would_expose(path):
            why = (
                "was not merged, as the ledger's group may not read it. Open it to them, or merge it with M in the app."
            )
        else:
            return True
        if has_words or belongs:
            self.unplaced[path] = "not merged"
            self._told[name] = [f"{printable(name)} {why}"]
        return False

    def _role_of(self, copy: Read, name: str) -> Role:
        """An export where we wrote it, or a report where it was first opened, is not a copy."""
        first = next((path for source, path in self.notebook.sightings if source == copy.source and path), None)
        return Role.OPENED if name == first else Role.FOUND

    def _merge(self, copy: Read, role: Role) -> Contribution:
        path = self.stored_path(copy.reader.path)
        name = printable(path if role == Role.FOUND else copy.reader.path.name)
        if self.notebook.ledger:
            self.notebook.ledger.takes_text_from(copy.reader.path)
        merge = Merge(self.notebook, copy, path, name, role)
        columns = self.prepare(copy, merge.base, role)
        digests = merge.run(columns, self._outdated if not merge.is_familiar else ())
        left = not_carried(copy, self.notebook.workflow, name, path not in self._opened)
        left += self._doubts(merge, name)
        merge.note(digests, [text for text in left if not isinstance(text, Information)])
        self._outdated |= set(merge.replaced.items())
        if role == Role.REPLACED and not self.study:
            self._rescued = merge.replaced
        told, brought = [*copy.warnings, *left], merge.contribution
        if copy.struck:
            texts = some([f'"{one_line(text)}"' for text in copy.struck.values()], 50)
            told.append(Information(f"{name}: struck-out words are withdrawn, and stay in the history: {texts}."))
        if brought.keys and (merge.is_familiar or role in (Role.FOUND, Role.REPLACED)):
            self.contributions.append(brought)
            told.append(Information(self.described(brought, name)))
        self._told[path] = list(dict.fromkeys([*self._told.get(path, ()), *told]))
        return brought

    def _doubts(self, merge: Merge, name: str) -> Iterator[str]:
        if merge.misplaced:
            labels = some(sorted(map(self.label, merge.misplaced)))
            yield f"{name}: only some of its columns seem to have been sorted. Check its edits on {labels}."
        late = [
            f"{self.label(place[0])} ({said})" for place, said in merge.decided.items() if not self.is_current(place)
        ]
        if late:
            yield f"{name} decides on what has changed since it was exported. Decide again: {some(late, 20)}."

    def described(self, brought: Contribution, name: str) -> str:
        counts = {"comment edit": brought.comments, "decision": brought.decisions, "clashing edit": brought.clashes}
        what = ", ".join(counted(len(keys), noun) for noun, keys in counts.items() if keys)
        who = f" by {brought.saved_by}" if brought.saved_by else ""
        labels = some(list(dict.fromkeys(map(self.label, brought.keys))))
        return f"{name}: picked up {what} made outside studydesk{who}, on {labels}."
