"""A study's ledger: the team's file, and this user's own for as long as the team's cannot be written."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

import platformdirs

from studydesk.core.access import GROUP, OTHERS, Access, limited, readers_of
from studydesk.core.errors import StudydeskError, file_error
from studydesk.core.notices import Information
from studydesk.core.study.entry import Entry, not_among
from studydesk.core.study.folder import STATE, Study
from studydesk.core.study.ledger_file import LedgerFile, Position
from studydesk.core.text import some

_TEAM_WRITES = 0o020
_saved: ContextVar[list[Entry] | None] = ContextVar("saved", default=None)


def user_folder(study: Study) -> Path:
    """This user's own folder for what concerns one study."""
    digest = hashlib.sha256(os.fsencode(study.root)).hexdigest()[:12]
    return platformdirs.user_data_path("studydesk") / f"{study.root.name}-{digest}"


def shared_file(study: Study) -> LedgerFile:
    return LedgerFile(study.root / STATE / "ledger.sqlite")


@contextmanager
def entries_saved() -> Iterator[list[Entry]]:
    """Gathers what this thread adds to any ledger meanwhile, which a run must tell from what colleagues add."""
    entries: list[Entry] = []
    token = _saved.set(entries)
    try:
        yield entries
    finally:
        _saved.reset(token)


class Ledger:
    def __init__(self, study: Study, workflow: str | None = None, inputs: Sequence[Path] = ()) -> None:
        """With no `workflow`, it reads the entries of all. `inputs` are the files that new entries will tell of."""
        self._study, self._workflow, self._inputs = study, workflow, inputs
        self._shared, self._private = shared_file(study), LedgerFile(user_folder(study) / "ledger.sqlite")
        self._obstacle = "" if _writable(self._shared.path) else "The study is read-only."
        self._positions: dict[LedgerFile, Position] = {}
        self._read: dict[LedgerFile, list[Entry]] = {self._shared: [], self._private: []}
        self._lost: list[Entry] = []  # read here before, and gone since with a file that was replaced
        self._lost_in_all = 0
        self._readers = readers_of(inputs, self._shared.path)
        self._is_for_all = self._readers.everyone

    @property
    def notice(self) -> str | None:
        """Why entries are not going to the team's file, if they are not."""
        if not self._obstacle:
            return None
        return f"{self._obstacle} Your edits go to {self._private.path}, and move to the study when it can take them."

    @property
    def is_wider_than_inputs(self) -> bool:
        """Whether its team includes people who may not read the inputs. It must then be given none of their values."""
        access = self._access()
        return bool(access and access.mode & GROUP and not self._readers.include(access.group))

    @property
    def is_open_to_all(self) -> bool:
        access = self._access()
        return bool(access and access.mode & OTHERS)

    def would_expose(self, path: Path) -> bool:
        """Whether the ledger's team includes people who may not read this file."""
        access = self._access()
        is_a_teams = access and access.mode & _TEAM_WRITES
        return bool(access and is_a_teams and not readers_of([path], self._shared.path).include(access.group))

    def takes_text_from(self, path: Path) -> None:
        """If not everyone may read the file, not everyone may read the ledger from now on."""
        self._is_for_all = self._is_for_all and readers_of([path], self._shared.path).everyone

    def warnings(self) -> list[str]:
        told = [self.notice] if self.notice else []
        if self._lost_in_all:
            lost = f"{self._lost_in_all:,} of the entries read here"
            told.append(Information(f"{self._shared.path} was replaced. It lacked {lost}, and they were put back."))
        access, path = self._access(), self._shared.path
        if self.is_wider_than_inputs and access:
            closed = (each for each in self._inputs if not readers_of([each], path).include(access.group))
            names = some(list(map(self._study.relative, closed)), 3)
            told.append(
                f"The ledger's group may not read {names}. The ledger gets the comments and counts, and no data "
                "values. Give the files and the ledger one group."
            )
        elif access and not access.mode & GROUP and Access.of(self._study.root).mode & _TEAM_WRITES:
            told.append(f"{path} is closed to your team, as its inputs were. Open both with chmod g+rw.")
        return told

    def entries(self) -> list[Entry]:
        """All there are now, by anyone. The team's come first, then any private ones."""
        # The private file is read first, so that entries on their way from it are seen twice rather than never.
        readings = {
            file: file.read(self._workflow, self._positions.get(file)) for file in (self._private, self._shared)
        }
        replaced = any(reading.from_start and self._read[file] for file, reading in readings.items())
        before = self._joined() if replaced else []
        for file, reading in readings.items():
            self._read[file] = reading.entries if reading.from_start else self._read[file] + reading.entries
            self._positions[file] = reading.position
        if replaced:
            self._lost = []
            self._lost = _lost(before, self._joined())
            self._lost_in_all += len(self._lost)
        return self._joined()

    def append(self, entries: Sequence[Entry]) -> None:
        """Entries never overtake earlier ones that are waiting in the private file."""
        if self._lost:
            self._save(self._lost, only_missing=True)
            self._lost = []
        self._save(entries, only_missing=False)
        if (saved := _saved.get()) is not None:
            saved.extend(entries)

    def _save(self, entries: Sequence[Entry], only_missing: bool) -> None:
        if _writable(self._shared.path) and (entries or self._private.path.exists()):
            patient = not self._obstacle  # one long wait is enough
            try:
                if self._private.path.exists():
                    self._hand_over(patient)
                self._shared.append(entries, self._access(), only_missing=only_missing, patient=patient)
                self._obstacle = ""
                return
            except StudydeskError as error:
                self._obstacle = str(error)
        elif entries:
            self._obstacle = "The study is read-only."
        if entries:
            try:
                self._private.path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            except OSError as error:
                raise file_error(self._private.path.parent, "create", error) from error
            self._private.append(entries, self._private_access(), only_missing=only_missing)

    def _private_access(self) -> Access:
        """Its folder keeps everyone out. Its own mode says whether its entries' inputs were open to all."""
        was_open = not self._private.path.exists() or _is_open_to_all(self._private)
        return Access(os.getegid(), 0o604 if was_open and self._is_for_all else 0o600)

    def _hand_over(self, patient: bool) -> None:
        access = self._access()
        if access and not _is_open_to_all(self._private):
            access = access.without(OTHERS)
        self._private.move_into(self._shared, access, patient)

    def _joined(self) -> list[Entry]:
        shared, waiting = self._read[self._shared], [*self._read[self._private], *self._lost]
        return [*shared, *not_among(waiting, shared)] if waiting else list(shared)

    def _access(self) -> Access | None:
        """What the team's file is to have. One person's closed file never shuts a team out of the ledger it has."""
        try:
            study = Access.of(self._study.root)
            if not self._shared.path.exists():
                access = limited(Access(study.group, study.mode & 0o666), self._readers)
            else:
                access = Access.of(self._shared.path)
        except OSError:  # saving will say what is wrong
            return None
        if self._is_for_all:
            return access
        if self._readers.include(access.group) or study.mode & _TEAM_WRITES:
            return access.without(OTHERS)
        return access.without(GROUP | OTHERS)


def _lost(before: Sequence[Entry], now: Sequence[Entry]) -> list[Entry]:
    """What has been decided again since stays so. A comment comes back even then, and clashes."""
    again = {(entry.kind, entry.subject, entry.part) for entry in not_among(now, before) if entry.kind != "comment"}
    return [entry for entry in not_among(before, now) if (entry.kind, entry.subject, entry.part) not in again]


def _is_open_to_all(file: LedgerFile) -> bool:
    with suppress(OSError):
        return bool(Access.of(file.path).mode & OTHERS)
    return False


def _writable(ledger: Path) -> bool:
    """SQLite needs the folder too, for its journal."""
    folder = ledger.parent if os.path.lexists(ledger.parent) else ledger.parent.parent
    return os.access(folder, os.W_OK | os.X_OK) and (not os.path.lexists(ledger) or os.access(ledger, os.W_OK))
