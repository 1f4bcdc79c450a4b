"""When each of the sample's files was saved. Neither git nor a wheel keeps that, and a stale output is told by it."""

import os
from datetime import UTC, datetime, timedelta
from pathlib import Path, PurePath

from studydesk.sample_data.analysis.outputs import LABORATORY, OUTPUTS, Output
from studydesk.sample_data.trial import CUTS

FAILING = ((), (LABORATORY,))  # at each cut, the outputs whose programs fail
SET_UP = datetime(2026, 2, 20, 11, 0)  # the programs, and whatever else belongs to no cut


def sdtm_time(cut: int) -> datetime:
    return datetime.fromisoformat(CUTS[cut])


def report_time(cut: int) -> datetime:
    return sdtm_time(cut).replace(hour=9, minute=30, tzinfo=UTC)


def adam_time(cut: int) -> datetime:
    return sdtm_time(cut).replace(hour=16)


def run_time(cut: int, output: Output) -> datetime:
    return sdtm_time(cut) + timedelta(days=1, hours=9 + 5 * cut, minutes=10 + OUTPUTS.index(output))


def saved_at(path: PurePath) -> datetime:
    """Of a file of the study as it is shipped, by its path from the study's folder."""
    cut = next((number for number, name in enumerate(CUTS) if name in str(path)), None)
    if path.parts[0] == "spec":
        return sdtm_time(0)
    if cut is None:
        return SET_UP
    for output in OUTPUTS:
        if path.name == output.name:
            return run_time(cut - 1 if output in FAILING[cut] else cut, output)
        if path.name == output.log:
            return run_time(cut, output)
    if path.parts[0] == "data":
        return sdtm_time(cut)
    return report_time(cut) if path.parts[0] == "reports" else adam_time(cut)


def set_time(path: Path, saved: datetime) -> None:
    os.utime(path, (saved.timestamp(), saved.timestamp()))
