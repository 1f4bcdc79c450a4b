"""One workflow at a glance: where it stood when it last ran, and what has arrived since."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from studydesk.core.study.standing import Noted

if TYPE_CHECKING:
    from studydesk.core.desk.inputs import Inputs


class State(StrEnum):
    UNKNOWN = ".."
    LACKING = "none found"
    READY = "ready"
    NEWER = "NEWER"
    UNREAD = "UNREAD"
    CHANGED = "CHANGED"
    GONE = "GONE"
    UNCHANGED = "unchanged"


@dataclass(frozen=True)
class Glance:
    workflow: str
    series: str
    last: Noted | None
    state: State
    inputs: tuple[Path, ...]  # to go on with
    trend: Sequence[int]

    @property
    def is_stale(self) -> bool:
        return self.state in (State.NEWER, State.UNREAD, State.CHANGED, State.GONE)

    @property
    def is_waiting(self) -> bool:
        return self.is_stale or self.state == State.READY or bool(self.last and self.last.standing.attention)


def glances(workflow: str, noted: Sequence[Noted], inputs: "Inputs | None") -> list[Glance]:
    """One for each series. Without `inputs` it does not touch the disk."""
    known = sorted({each.standing.series for each in noted}, reverse=True)
    names = (inputs.series(workflow) if inputs else []) or known or [""]
    found = [
        _glance(workflow, name, [each for each in noted if each.standing.series == name], inputs) for name in names
    ]
    doubted = workflow == "issues" and inputs and inputs.unread
    return [replace(each, state=State.UNREAD) for each in found] if doubted else found


def _glance(workflow: str, series: str, noted: Sequence[Noted], inputs: "Inputs | None") -> Glance:
    """A look back at an old cut does not hide the word on the latest."""
    glance = partial(Glance, workflow, series)
    if not inputs:
        return glance(noted[-1] if noted else None, State.UNKNOWN, (), _trend(noted, ()))
    subjects, latest = inputs.subjects(workflow, series), inputs.latest(workflow, series)
    if not noted:
        return glance(None, State.READY if latest else State.LACKING, latest, ())
    last = next((each for each in reversed(noted) if each.standing.subject in subjects[:1]), noted[-1])
    trend, used = _trend(noted, subjects), last.standing.inputs
    if latest and last.standing.subject not in subjects[:1]:
        return glance(last, State.NEWER, latest, trend)
    recent = noted[-1].standing
    if recent.subject not in subjects and not all(map(os.path.lexists, recent.inputs)):
        return glance(noted[-1], State.GONE, latest, trend)
    state = State.CHANGED if last.inputs_changed else State.UNCHANGED
    return glance(last, state, used if all(map(os.path.lexists, used)) else latest, trend)


def _trend(noted: Sequence[Noted], subjects: Sequence[str]) -> list[int]:
    """In the order of the cuts, after any that are no longer there. A folder that is refreshed has several points."""
    ages = {subject: age for age, subject in enumerate(subjects)}
    standings = sorted((each.standing for each in noted), key=lambda each: -ages.get(each.subject, len(ages)))
    totals = [total for (_, total), _ in groupby((each.subject, each.total) for each in standings) if total is not None]
    return [*(each.before for each in standings[:1] if each.before is not None), *totals]
