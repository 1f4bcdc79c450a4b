"""The ledger: every run, comment and decision, appended to one SQLite file and never rewritten.

It lives on NFS and is shared by a team, hence the rollback journal and a connection for each short transaction.
"""

import json
import os
import shutil
import sqlite3
import stat
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from studydesk.core import provenance
from studydesk.core.errors import StudydeskError, file_error

BACKUPS = 5
BUSY_SECONDS = 8.0

# MIGRATIONS[n] takes a ledger from user_version n to n + 1.
MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        """CREATE TABLE entries (
            id INTEGER PRIMARY KEY, time TEXT NOT NULL, user TEXT NOT NULL, workflow TEXT NOT NULL,
            kind TEXT NOT NULL, subject TEXT NOT NULL, part TEXT NOT NULL,
            old TEXT NOT NULL, new TEXT NOT NULL, details TEXT NOT NULL)""",
        "CREATE TRIGGER no_update BEFORE UPDATE ON entries BEGIN SELECT RAISE(ABORT, 'append only'); END",
        "CREATE TRIGGER no_delete BEFORE DELETE ON entries BEGIN SELECT RAISE(ABORT, 'append only'); END",
    ),
)

_COLUMNS = "workflow, kind, subject, part, old, new, details, time, user"
_BACKUP_NAME = "ledger-%Y%m%dT%HZ.sqlite"


@dataclass(frozen=True)
class Entry:
    """One change: this `part` of this `subject` went from `old` to `new`. Each workflow defines its kinds."""

    workflow: str
    kind: str
    subject: str
    part: str = ""
    old: str = ""
    new: str = ""
    details: Mapping[str, Any] = field(default_factory=dict)
    time: str = field(default_factory=provenance.now)
    user: str = field(default_factory=provenance.user)


class LedgerDamaged(StudydeskError):
    def __init__(self, ledger: "Ledger", cause: Exception) -> None:
        backups = ledger.backups()
        step = f"copy {backups[-1]} in its place" if backups else "open your latest export to get its comments back"
        super().__init__(f"{ledger.path} is damaged: {cause}. Move it aside, and {step}. The app offers to do that.")
        self.ledger = ledger


class Ledger:
    """Reading creates nothing; the file and its folder appear with the first entry."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def read(self, workflow: str | None = None, after: int = 0) -> tuple[list[Entry], int]:
        """The entries past position `after`, and the position to go on from."""
        with self._reported("read"):
            if not self.path.exists():
                return [], after
            with self._connection() as connection:
                if not self._version(connection):
                    return [], after
                rows = connection.execute(
                    f"SELECT id, {_COLUMNS} FROM entries WHERE id > ? AND workflow = coalesce(?, workflow) ORDER BY id",
                    (after, workflow),
                ).fetchall()
            entries = list(map(_entry, rows))
        return entries, rows[-1][0] if rows else after

    def append(self, entries: Sequence[Entry]) -> None:
        """Save all of the entries or none."""
        if not entries:
            return
        rows = [
            (e.workflow, e.kind, e.subject, _storable(e.part), e.old, e.new, json.dumps(e.details), e.time, e.user)
            for e in entries
        ]
        with self._reported("save to"):
            self._create()
            with self._connection() as connection:
                if self._version(connection) and not self._this_hours_backup().exists():
                    self._back_up(connection)
                connection.execute("BEGIN IMMEDIATE")
                for version in range(self._version(connection), len(MIGRATIONS)):
                    for statement in MIGRATIONS[version]:
                        connection.execute(statement)
                    connection.execute(f"PRAGMA user_version = {version + 1}")
                connection.executemany(f"INSERT INTO entries ({_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", rows)
                connection.execute("COMMIT")

    def backups(self) -> list[Path]:
        """Oldest first."""
        return sorted((self.path.parent / "backups").glob("ledger-*Z.sqlite"))

    def refresh_backup(self) -> None:
        """Bring this hour's backup up to date, if anything has been saved since the last one."""
        with suppress(StudydeskError), self._reported("back up"):
            if self.path.stat().st_mtime >= max((path.stat().st_mtime for path in self.backups()), default=0):
                with self._connection() as connection:
                    if self._version(connection):
                        self._back_up(connection)

    def restore(self) -> tuple[Path, int]:
        """Start again from the latest backup, or from nothing, plus any later entries that can still be read.

        Returns where the damaged file now is, and the number of those entries.
        """
        aside = self.path.with_name(datetime.now(UTC).strftime("damaged-%Y%m%dT%H%M%S%fZ.sqlite"))
        with self._reported("restore"):
            sound = next((path for path in reversed(self.backups()) if Ledger(path)._is_sound()), None)
            self.path.rename(aside)
            with suppress(FileNotFoundError):  # or SQLite would roll it back into the restored file
                Path(f"{self.path}-journal").rename(f"{aside}-journal")
            if sound:
                self._create()
                shutil.copyfile(sound, self.path)
        later = Ledger(aside)._salvage(self.read()[1])
        self.append(later)
        return aside, len(later)

    def _is_sound(self) -> bool:
        try:
            self.read()
        except LedgerDamaged:
            return False
        return True

    def _salvage(self, after: int) -> list[Entry]:
        entries = []
        with suppress(sqlite3.Error, ValueError, TypeError), self._connection() as connection:
            for row in connection.execute(f"SELECT id, {_COLUMNS} FROM entries WHERE id > ? ORDER BY id", (after,)):
                entries.append(_entry(row))
        return entries

    def _connection(self) -> closing[sqlite3.Connection]:
        address = f"{self.path.absolute().as_uri()}?mode=rw"
        return closing(sqlite3.connect(address, uri=True, timeout=BUSY_SECONDS, isolation_level=None))

    def _version(self, connection: sqlite3.Connection) -> int:
        version: int = connection.execute("PRAGMA user_version").fetchone()[0]
        if version > len(MIGRATIONS):
            raise StudydeskError(f"{self.path} has format {version}, from a newer studydesk. Upgrade studydesk.")
        return version

    def _create(self) -> None:
        _make_shared(self.path.parent, folder=True)
        _make_shared(self.path)

    def _this_hours_backup(self) -> Path:
        return self.path.parent / "backups" / datetime.now(UTC).strftime(_BACKUP_NAME)

    def _back_up(self, connection: sqlite3.Connection) -> None:
        """A damaged ledger never displaces a good backup."""
        if connection.execute("PRAGMA quick_check").fetchone()[0] != "ok":
            raise sqlite3.DatabaseError("it fails its integrity check")
        target = self._this_hours_backup()
        partial = target.with_suffix(f".{os.getpid()}.tmp")
        # A backup that cannot be made must not stand in the way of saving the comment itself.
        with suppress(OSError, sqlite3.OperationalError):
            try:
                _make_shared(target.parent, folder=True)
                _make_shared(partial)
                with closing(sqlite3.connect(partial)) as copy:
                    connection.backup(copy)
                partial.replace(target)
            finally:
                partial.unlink(missing_ok=True)
            for old in self.backups()[:-BACKUPS]:
                old.unlink()

    @contextmanager
    def _reported(self, verb: str) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise file_error(self.path, verb, error) from error
        except sqlite3.OperationalError as error:
            if str(error).startswith(("Could not decode", "no such")):
                raise LedgerDamaged(self, error) from error
            busy = "locked" in str(error)
            step = "Someone else is saving: try again." if busy else "Check the disk's free space and permissions."
            raise StudydeskError(f"Cannot {verb} {self.path}: {error}. {step}") from error
        except (sqlite3.DatabaseError, json.JSONDecodeError) as error:
            raise LedgerDamaged(self, error) from error


def _entry(row: Sequence[Any]) -> Entry:
    return replace(Entry(*row[1:]), details=json.loads(row[7]))


def _storable(text: str) -> str:
    """A file name that is not valid UTF-8 reaches Python with surrogates, which SQLite refuses."""
    return text.encode("utf-8", "backslashreplace").decode()


def _make_shared(path: Path, folder: bool = False) -> None:
    """Create a file or folder with its parent's group and permissions, whatever this user's umask."""
    try:
        path.mkdir() if folder else path.touch(exist_ok=False)
    except FileExistsError:
        return
    parent = path.parent.stat()
    with suppress(OSError):  # only a member of the group may give a file to it
        os.chown(path, -1, parent.st_gid)
    with suppress(OSError):  # some network file systems have no modes
        path.chmod(stat.S_IMODE(parent.st_mode) & (0o2777 if folder else 0o666))
