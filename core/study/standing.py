"""Where each workflow stood when it last ran, for the home screen to show without running anything."""

import hashlib
import os
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from studydesk.core.errors import StudydeskError
from studydesk.core.files import file_state
from studydesk.core.study.discovery import find_files
from studydesk.core.study.folder import Study
from studydesk.core.study.ledger import Entry
from studydesk.core.study.memory import Memory

WORKFLOW = "desk"

_FACTS = ("total", "attention", "needs", "before", "series")


@dataclass(frozen=True)
class Standing:
    workflow: str
    subject: str  # the newest of its inputs: a validation run, or a folder's path in the study
    inputs: tuple[Path, ...]
    total: int | None  # what its trend counts; None if it could not all be counted
    attention: int
    needs: str  # what needs attention, in a few words
    summary: str
    before: int | None = None  # the total of what it was compared with
    series: str = ""  # of reports, as a study has several: SDTM, ADaM


@dataclass(frozen=True)
class Noted:
    standing: Standing
    time: str
    user: str
    state: str

    @property
    def inputs_changed(self) -> bool:
        return state_of(self.standing.inputs) != self.state


def state_of(inputs: Sequence[Path]) -> str:
    """Changes when any of the files, or any file in the folders, is saved, added or removed."""
    files = [(os.path.relpath(file, path), file) for path in inputs for file in sorted(find_files(path, None))]
    return hashlib.sha256(repr([(name, file_state(file)) for name, file in files]).encode()).hexdigest()[:16]


def note_standing(study: Study | None, standing: Standing, state: str = "") -> None:
    """`state` is that of the inputs when they were read, if that was a while ago. Failing to note it stops nothing."""
    if study:
        facts = {name: getattr(standing, name) for name in _FACTS}
        facts |= {"inputs": list(map(study.relative, standing.inputs)), "state": state or state_of(standing.inputs)}
        entry = Entry(WORKFLOW, "standing", standing.workflow, standing.subject, new=standing.summary, details=facts)
        with suppress(StudydeskError):
            Memory(study, WORKFLOW).append([entry])


def standings(study: Study) -> dict[str, list[Noted]]:
    """For each workflow, oldest first."""
    noted: dict[str, list[Noted]] = defaultdict(list)
    for entry in Memory(study, WORKFLOW).news():
        if entry.kind == "standing":
            facts, inputs = {name: entry.details[name] for name in _FACTS}, map(study.resolve, entry.details["inputs"])
            standing = Standing(entry.subject, entry.part, tuple(inputs), summary=entry.new, **facts)
            noted[entry.subject].append(Noted(standing, entry.time, entry.user, entry.details["state"]))
    return noted
