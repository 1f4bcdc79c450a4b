"""The ledger: every run, comment and decision, appended to one SQLite file and never rewritten.

It lives on NFS and is shared by a team, hence the rollback journal and a connection for each short transaction.
"""

import json
import os
import sqlite3
import stat
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from studydesk.core import provenance
from studydesk.core.errors import StudydeskError, file_error

BACKUPS = 5
BACKUP_INTERVAL = timedelta(hours=1)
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
_BACKUP_NAME = "ledger-%Y%m%dT%H%M%SZ.sqlite"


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


class Ledger:
    """Reading creates nothing; the file and its folder appear with the first entry."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._backed_up = False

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
            entries = [replace(Entry(*row[1:]), details=json.loads(row[7])) for row in rows]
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
                if self._version(connection) and not self._backed_up:
                    self._back_up(connection)
                self._backed_up = True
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

    def _back_up(self, connection: sqlite3.Connection) -> None:
        """Before a process first writes, at most once an hour. A damaged ledger never displaces a good backup."""
        started = datetime.now(UTC)
        earlier = self.backups()
        if earlier and earlier[-1].name > (started - BACKUP_INTERVAL).strftime(_BACKUP_NAME):
            return
        if connection.execute("PRAGMA quick_check").fetchone()[0] != "ok":
            raise sqlite3.DatabaseError("it fails its integrity check")
        target = self.path.parent / "backups" / started.strftime(_BACKUP_NAME)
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
            busy = "locked" in str(error)
            step = "Someone else is saving: try again." if busy else "Check the disk's free space and permissions."
            raise StudydeskError(f"Cannot {verb} {self.path}: {error}. {step}") from error
        except (sqlite3.DatabaseError, json.JSONDecodeError) as error:
            backups = self.backups()
            step = f"copy {backups[-1]} in its place" if backups else "open your latest export to get its comments back"
            raise StudydeskError(f"{self.path} is damaged: {error}. Move it aside, and {step}.") from error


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
