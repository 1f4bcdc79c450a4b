"""The SQLite file that holds a ledger, and its backups. Rows are appended and never rewritten.

It lives on NFS and is shared by a team, hence the rollback journal and a connection for each short transaction.
Readers take our lock too: where SQLite's locks do nothing, a reader would take a writer's journal for one that a
crash left, and roll it back.
"""

import errno
import fcntl
import json
import os
import shutil
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from studydesk.core.access import Access, create_file, give
from studydesk.core.errors import StudydeskError, file_error
from studydesk.core.study.entry import COLUMNS, Entry, not_among
from studydesk.core.study.lock import Busy, Lock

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

_BACKUP_NAME = "ledger-%Y%m%dT%HZ.sqlite"
_READING_SECONDS = 1.0  # after which a reader goes on without the lock
_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP)


class Position(NamedTuple):
    """The last row that a reader has had. A file that no longer has that row there has been replaced."""

    id: int = 0
    row: tuple[object, ...] = ()


class Reading(NamedTuple):
    entries: list[Entry]
    position: Position
    from_start: bool


class LedgerDamaged(StudydeskError):
    def __init__(self, file: "LedgerFile", cause: Exception) -> None:
        backups = file.backups()
        step = f"copy {backups[-1]} in its place" if backups else "open your latest export to get its comments back"
        super().__init__(f"{file.path} is damaged: {cause}. Move it aside, and {step}. The app offers to do that.")
        self.file = file


class LedgerFile:
    """Reading creates nothing; the file and its folder appear with the first entry."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._journal = Path(f"{path}-journal")

    def read(self, workflow: str | None = None, after: Position | None = None) -> Reading:
        """The entries past that position, or all of them if the file is no longer the one that had it."""
        with self._reported("read"):
            if not self.path.exists():
                return Reading([], Position(), True)
            lock = Lock(self.path.with_suffix(".lock"))
            try:
                lock.take(min(_READING_SECONDS, BUSY_SECONDS))
            except (Busy, OSError) as obstacle:  # opened for reading alone, it can do no harm
                try:
                    return self._read(workflow, after or Position(), "ro")
                except sqlite3.DatabaseError:
                    if isinstance(obstacle, Busy):  # it may have been half written, and not be damaged
                        raise obstacle from None
                    raise
            try:
                return self._read(workflow, after or Position(), "rw")
            finally:
                lock.release()

    def append(
        self,
        entries: Sequence[Entry],
        access: Access | None = None,
        *,
        only_missing: bool = False,
        patient: bool = True,
    ) -> None:
        """Save all of the entries or none. `access` is for the file, and is by default what it has, or its folder's."""
        if entries:
            seconds = BUSY_SECONDS if patient else 0.05
            with self._reported("save to"), self._locked(seconds) as lock:
                self._provide(access)
                if only_missing:
                    entries = not_among(entries, self._read(None, Position(), "rw", seconds).entries)
                self._insert(entries, lock, seconds)

    def move_into(self, other: "LedgerFile", access: Access | None, patient: bool) -> None:
        """Nothing can be added here meanwhile, and a move that was interrupted can be repeated."""
        with self._reported("move"), self._locked(BUSY_SECONDS):
            if self.path.exists():
                other.append(self._read(None, Position(), "rw").entries, access, only_missing=True, patient=patient)
                self.path.replace(self.path.with_name("handed-over.sqlite"))

    def backups(self) -> list[Path]:
        """Oldest first."""
        return sorted((self.path.parent / "backups").glob("ledger-*Z.sqlite"))

    def refresh_backup(self) -> None:
        """Bring this hour's backup up to date, if anything has been saved since the last one."""
        with suppress(StudydeskError), self._reported("back up"):
            if self.path.stat().st_mtime >= max((path.stat().st_mtime for path in self.backups()), default=0):
                with self._locked(BUSY_SECONDS), self._connection() as connection:
                    if self._version(connection):
                        self._back_up(connection)

    def restore(self) -> tuple[Path, int]:
        """Start again from the latest backup, or from nothing, plus any later entries that can still be read.

        Returns where the damaged file now is, and the number of those entries.
        """
        aside = self.path.with_name(datetime.now(UTC).strftime("damaged-%Y%m%dT%H%M%S%fZ.sqlite"))
        with self._reported("restore"), self._locked(BUSY_SECONDS) as lock:
            sound = next((path for path in reversed(self.backups()) if LedgerFile(path)._is_sound()), None)
            access = Access.of(self.path)
            self.path.rename(aside)
            with suppress(FileNotFoundError):  # or SQLite would roll it back into the restored file
                self._journal.rename(f"{aside}-journal")
            self._provide(access)
            if sound:
                shutil.copyfile(sound, self.path)
            later = LedgerFile(aside)._salvage(self._read(None, Position(), "rw").position.id)
            self._insert(later, lock, BUSY_SECONDS)
        return aside, len(later)

    def _read(self, workflow: str | None, after: Position, mode: str, seconds: float | None = None) -> Reading:
        with self._connection(mode, seconds) as connection:
            connection.execute("BEGIN")
            if not self._version(connection):
                return Reading([], Position(), True)
            if connection.execute(f"SELECT {COLUMNS} FROM entries WHERE id = ?", (after.id,)).fetchone() != after.row:
                after = Position()
            rows = connection.execute(
                f"SELECT id, {COLUMNS} FROM entries WHERE id > ? AND workflow = coalesce(?, workflow) ORDER BY id",
                (after.id, workflow),
            ).fetchall()
        position = Position(rows[-1][0], rows[-1][1:]) if rows else after
        return Reading([Entry.from_row(row[1:]) for row in rows], position, not after.id)

    def _insert(self, entries: Sequence[Entry], lock: Lock, seconds: float) -> None:
        if not entries:
            return
        with self._connection("rw", seconds) as connection:
            if self._version(connection) and not self._this_hours_backup().exists():
                self._back_up(connection)
            lock.renew()
            connection.execute("BEGIN IMMEDIATE")
            # SQLite would give its journal this user's group, and after a crash no colleague could roll it back.
            try:
                os.close(create_file(self._journal, Access.of(self.path)))
            except FileExistsError:
                give(self._journal, Access.of(self.path))
            for version in range(self._version(connection), len(MIGRATIONS)):
                for statement in MIGRATIONS[version]:
                    connection.execute(statement)
                connection.execute(f"PRAGMA user_version = {version + 1}")
            rows = map(Entry.as_row, entries)
            connection.executemany(f"INSERT INTO entries ({COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", rows)
            lock.renew()
            connection.execute("COMMIT")

    def _is_sound(self) -> bool:
        try:
            self.read()
        except LedgerDamaged:
            return False
        return True

    def _salvage(self, after: int) -> list[Entry]:
        entries = []
        with suppress(sqlite3.Error, ValueError, TypeError), self._connection() as connection:
            for row in connection.execute(f"SELECT {COLUMNS} FROM entries WHERE id > ? ORDER BY id", (after,)):
                entries.append(Entry.from_row(row))
        return entries

    @contextmanager
    def _locked(self, seconds: float) -> Iterator[Lock]:
        _provide_folder(self.path.parent)
        lock = Lock(self.path.with_suffix(".lock"))
        lock.take(seconds)
        try:
            yield lock
        finally:
            lock.release()

    def _connection(self, mode: str = "rw", seconds: float | None = None) -> closing[sqlite3.Connection]:
        return _connect(self.path, mode, seconds or BUSY_SECONDS)

    def _version(self, connection: sqlite3.Connection) -> int:
        version: int = connection.execute("PRAGMA user_version").fetchone()[0]
        if version > len(MIGRATIONS):
            raise StudydeskError(f"{self.path} has format {version}, from a newer studydesk. Upgrade studydesk.")
        return version

    def _provide(self, access: Access | None) -> None:
        """Create the file, or see that it and every copy of it has no more than this access."""
        if not self.path.exists():
            folder = Access.of(self.path.parent)
            os.close(create_file(self.path, access or Access(folder.group, folder.mode & 0o666)))
        elif access:
            # `access` was worked out before the lock was taken, and another writer may have closed the file since.
            now = Access.of(self.path)
            narrowed = Access(now.group, now.mode & access.mode)
            if narrowed != now:
                for path in (*self.backups(), *self.path.parent.glob("damaged-*.sqlite"), self.path):
                    _change_access(path, narrowed)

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
                _provide_folder(target.parent)
                os.close(create_file(partial, Access.of(self.path)))
                with _connect(partial, "rw", BUSY_SECONDS) as copy:
                    connection.backup(copy)
                partial.replace(target)
            finally:
                partial.unlink(missing_ok=True)
            for old in self.backups()[:-BACKUPS]:
                old.unlink()

    @contextmanager
    def _reported(self, verb: str) -> Iterator[None]:
        busy = f"Cannot {verb} {self.path}: it is locked. Someone else is saving: try again."
        try:
            yield
        except Busy as error:
            raise StudydeskError(busy) from error
        except OSError as error:
            raise file_error(self.path, verb, error) from error
        except sqlite3.OperationalError as error:
            if str(error).startswith(("Could not decode", "no such")):
                raise LedgerDamaged(self, error) from error
            if "locked" in str(error):
                raise StudydeskError(busy) from error
            step = "Check the disk's free space and permissions."
            raise StudydeskError(f"Cannot {verb} {self.path}: {error}. {step}") from error
        except (sqlite3.DatabaseError, json.JSONDecodeError) as error:
            raise LedgerDamaged(self, error) from error


def _connect(path: Path, mode: str, seconds: float) -> closing[sqlite3.Connection]:
    address = f"{path.absolute().as_uri()}?mode={mode}"
    if not _has_system_locks(path):  # SQLite would report that as someone else's lock
        address += "&vfs=unix-none"
    return closing(sqlite3.connect(address, uri=True, timeout=seconds, isolation_level=None))


def _has_system_locks(path: Path) -> bool:
    """It tries the first byte, which SQLite never locks."""
    with path.open("rb") as stream:
        try:
            fcntl.lockf(stream, fcntl.LOCK_SH | fcntl.LOCK_NB, 1)
        except OSError as error:
            return error.errno not in _NO_LOCKS
    return True


def _provide_folder(path: Path) -> None:
    """With its parent's group and permissions, whatever this user's umask."""
    parent = Access.of(path.parent)
    with suppress(FileExistsError):
        path.mkdir()
        give(path, Access(parent.group, parent.mode & 0o2777))


def _change_access(path: Path, access: Access) -> None:
    """Only its owner may change a file's permissions. Anyone in the team may put a copy in its place."""
    if path.stat().st_uid == os.geteuid():
        give(path, access)
        return
    copy = path.with_suffix(f".{os.getpid()}.tmp")
    try:
        with os.fdopen(create_file(copy, access), "wb") as stream, path.open("rb") as source:
            shutil.copyfileobj(source, stream)
            stream.flush()
            os.fsync(stream.fileno())
        copy.replace(path)
    finally:
        copy.unlink(missing_ok=True)
