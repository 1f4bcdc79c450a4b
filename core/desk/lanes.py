"""Planning a run: which of its steps may go on side by side, and with how many cores."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from studydesk.core.access import OTHERS, Access, readers_of
from studydesk.core.review.workflow import Job
from studydesk.core.study.discovery import find_files
from studydesk.core.study.folder import Study
from studydesk.core.study.ledger import shared_file

# Rough, as they only put the longest work first and tell a small study from a large one.
_SECONDS_PER_MB = {".xlsx": 4.0, ".xlsm": 4.0, ".pdf": 1.0, ".docx": 1.0, ".xpt": 0.02, ".sas7bdat": 0.05}
_OTHER_SECONDS_PER_MB = 0.15
_HAS_A_POOL = "outputs"


@dataclass(eq=False)
class Lane:
    """One workflow's jobs. They go in order, as each may read what the one before has put in the ledger."""

    jobs: Sequence[Job]
    files: Sequence[Path]
    seconds: float
    cores: int = 1


def lanes_of(groups: Sequence[Sequence[Job]]) -> list[Lane]:
    lanes = []
    for jobs in filter(None, groups):
        files = [file for job in jobs for path in job.inputs for file in find_files(path, None)]
        lanes.append(Lane(jobs, files, sum(map(_seconds, files))))
    return lanes


def in_starting_order(lanes: Sequence[Lane], cores: int, study: Study) -> list[Lane]:
    """The longest first, each with its share of the cores."""
    busy = [lane for lane in lanes if lane.files]
    if _order_decides_access(busy, study):
        for lane in lanes:
            lane.cores = cores
        return list(lanes)
    total = sum(lane.seconds for lane in busy) or 1
    for lane in busy:
        if lane.jobs[0].workflow.name == _HAS_A_POOL:
            spare = cores - len(busy) + 1
            lane.cores = max(1, spare, round(cores * lane.seconds / total))
    return sorted(lanes, key=lambda lane: -lane.seconds)


def _order_decides_access(lanes: Sequence[Lane], study: Study) -> bool:
    """The first step to save decides who may open a new ledger, and one with closed inputs closes an open one.

    What later steps put in it, and who may open their exports, follows from that. It must not be left to a race.
    """
    ledger = shared_file(study).path
    with suppress(OSError):
        if not Access.of(ledger).mode & OTHERS:
            return False
    return len({readers_of(lane.files, ledger) for lane in lanes}) > 1


def seconds_for(file: Path, size: int) -> float:
    return size / 1e6 * _SECONDS_PER_MB.get(file.suffix.lower(), _OTHER_SECONDS_PER_MB)


def _seconds(file: Path) -> float:
    with suppress(OSError):
        return seconds_for(file, file.stat().st_size)
    return 0.0
