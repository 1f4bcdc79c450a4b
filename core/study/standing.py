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


@dataclass(frozen=True)
class Standing:
    workflow: str
    subject: str  # the newest of its inputs: a validation run, or a folder's path in the study
    inputs: tuple[Path, ...]
    total: int  # what its trend counts
    attention: int
    needs: str  # what needs attention, in a few words
    summary: str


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
        facts = {name: getattr(standing, name) for name in ("total", "attention", "needs")}
        facts |= {"inputs": list(map(study.relative, standing.inputs)), "state": state or state_of(standing.inputs)}
        entry = Entry(WORKFLOW, "standing", standing.workflow, standing.subject, new=standing.summary, details=facts)
        with suppress(StudydeskError):
            Memory(study, WORKFLOW).append([entry])


def standings(study: Study) -> dict[str, list[Noted]]:
    """For each workflow, the last word on each subject, in the order in which the subjects were first seen."""
    noted: dict[str, dict[str, Noted]] = defaultdict(dict)
    for entry in Memory(study, WORKFLOW).news():
        if entry.kind == "standing":
            facts = entry.details
            inputs, counts = tuple(map(study.resolve, facts["inputs"])), (facts["total"], facts["attention"])
            standing = Standing(entry.subject, entry.part, inputs, *counts, facts["needs"], entry.new)
            noted[entry.subject][entry.part] = Noted(standing, entry.time, entry.user, facts["state"])
    return {workflow: list(by_subject.values()) for workflow, by_subject in noted.items()}
