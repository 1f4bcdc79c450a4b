"""Where each workflow stood when it last ran, for the home screen to show without running anything."""

import hashlib
import os
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from studydesk.core.errors import StudydeskError
from studydesk.core.files import file_state
from studydesk.core.study.entry import Entry
from studydesk.core.study.folder import Study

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
    from studydesk.core.study.discovery import find_files

    files = [(os.path.relpath(file, path), file) for path in inputs for file in sorted(find_files(path, None))]
    return hashlib.sha256(repr([(name, file_state(file)) for name, file in files]).encode()).hexdigest()[:16]


def note_standing(study: Study | None, standing: Standing, state: str = "") -> None:
    """`state` is that of the inputs when they were read, if that was a while ago. Failing to note it stops nothing."""
    if study:
        from studydesk.core.study.ledger import Ledger

        facts = {name: getattr(standing, name) for name in _FACTS}
        facts |= {"inputs": list(map(study.relative, standing.inputs)), "state": state or state_of(standing.inputs)}
        entry = Entry(WORKFLOW, "standing", standing.workflow, standing.subject, new=standing.summary, details=facts)
        with suppress(StudydeskError):
            ledger = Ledger(study, WORKFLOW, standing.inputs)
            ledger.append([_or_repeat(entry, ledger.entries())])


def _or_repeat(entry: Entry, earlier: Sequence[Entry]) -> Entry:
    """A nightly run on unchanged inputs adds only its time."""
    series = entry.details["series"]
    own = (
        e
        for e in reversed(earlier)
        if (e.kind, e.subject, e.details.get("series")) == ("standing", entry.subject, series)
    )
    last = next(own, None)
    if last and (last.part, last.new, last.details) == (entry.part, entry.new, entry.details):
        return Entry(WORKFLOW, "repeat", entry.subject, series)
    return entry


def standings(study: Study) -> dict[str, list[Noted]]:
    """For each workflow, oldest first."""
    from studydesk.core.study.ledger import Ledger

    noted: dict[str, list[Noted]] = defaultdict(list)
    for entry in Ledger(study, WORKFLOW).entries():
        if entry.kind == "standing":
            facts, inputs = {name: entry.details[name] for name in _FACTS}, map(study.resolve, entry.details["inputs"])
            standing = Standing(entry.subject, entry.part, tuple(inputs), summary=entry.new, **facts)
            noted[entry.subject].append(Noted(standing, entry.time, entry.user, entry.details["state"]))
        elif entry.kind == "repeat":
            own = noted[entry.subject]
            for at in [at for at, each in enumerate(own) if each.standing.series == entry.part][-1:]:
                own.append(replace(own.pop(at), time=entry.time, user=entry.user))
    return noted
