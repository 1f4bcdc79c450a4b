"""Where a study's entries are kept: in its ledger, or in the user's data folder while that cannot be written."""

import hashlib
import os
from collections.abc import Sequence
from pathlib import Path

import platformdirs

from studydesk.core.errors import StudydeskError, file_error
from studydesk.core.study.folder import STATE, Study
from studydesk.core.study.ledger import Entry, Ledger


def user_folder(study: Study) -> Path:
    """This user's own folder for what concerns one study."""
    digest = hashlib.sha256(os.fsencode(study.root)).hexdigest()[:12]
    return platformdirs.user_data_path("studydesk") / f"{study.root.name}-{digest}"


def ledger_of(study: Study) -> Ledger:
    return Ledger(study.root / STATE / "ledger.sqlite")


class Memory:
    """One reader's position in a study's entries. The shared ones come first, then any private ones."""

    def __init__(self, study: Study, workflow: str | None) -> None:
        """With no `workflow`, it reads the entries of all."""
        self.study = study
        self._workflow = workflow
        self._shared = ledger_of(study)
        self._private = Ledger(user_folder(study) / "ledger.sqlite")
        self._obstacle = "" if _writable(self._shared.path) else "The study is read-only."
        self._positions = {self._shared: 0, self._private: 0}

    @property
    def notice(self) -> str | None:
        if not self._obstacle:
            return None
        return f"{self._obstacle} Your edits go to {self._private.path}, and move to the study when it can take them."

    def news(self) -> list[Entry]:
        """The entries made since the last call, by anyone."""
        read = {ledger: ledger.read(self._workflow, position) for ledger, position in self._positions.items()}
        self._positions = {ledger: position for ledger, (_, position) in read.items()}
        return [entry for entries, _ in read.values() for entry in entries]

    def append(self, entries: Sequence[Entry]) -> None:
        """Once the study's ledger has refused an entry, later ones follow that entry, so that they stay in order."""
        if not self._obstacle:
            try:
                self._shared.append(entries)
            except StudydeskError as error:
                self._obstacle = str(error)
        if self._obstacle and entries:
            try:
                self._private.path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            except OSError as error:
                raise file_error(self._private.path.parent, "create", error) from error
            self._private.append(entries)

    def hand_over(self) -> None:
        """Move what was saved privately into the study's ledger. Call this before `news`."""
        private = self._private.path
        if self._obstacle or not private.exists():
            return
        entries, known = self._private.read()[0], self._shared.read()[0]
        # A hand-over that was interrupted after its commit must not be repeated.
        if entries and entries[-1] not in known:
            try:
                self._shared.append(entries)
            except StudydeskError as error:
                self._obstacle = str(error)
                return
        try:
            private.replace(private.with_name("handed-over.sqlite"))
        except OSError as error:
            raise file_error(private, "rename", error) from error


def _writable(ledger: Path) -> bool:
    """SQLite needs the folder too, for its journal."""
    folder = ledger.parent if os.path.lexists(ledger.parent) else ledger.parent.parent
    return os.access(folder, os.W_OK | os.X_OK) and (not os.path.lexists(ledger) or os.access(ledger, os.W_OK))
