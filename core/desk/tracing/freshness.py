"""Signs that an output was not really rerun."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path

from studydesk.core.files import saved_at
from studydesk.core.formats.logs.model import Log
from studydesk.core.outputs.model import Output
from studydesk.core.text import date_in, some

_SLACK = timedelta(seconds=2)  # some file systems keep times no finer
_A_COPYING = timedelta(minutes=10)
_A_SESSION = timedelta(days=2)  # a stamp can be the day on which SAS was started, in another time zone


def signs_of_staleness(
    output: Output, inputs: Iterable[tuple[Path, datetime | None]], log: Log | None, others_were_rerun: bool
) -> Iterator[str]:
    """`inputs` are its datasets and programs, each with the time that it states, if it does."""
    assert output.new
    saved, stamped = saved_at(output.new.path), day_of(output.credits.stamp)
    # Where a whole study was copied, the files' times show only the order of the copying.
    slack = _A_COPYING if saved and stamped and saved - stamped > _A_SESSION else _SLACK
    by_file, by_stamp = {}, {}
    for path, made in inputs:
        if saved and (when := saved_at(path)) and when - saved > slack:
            by_file[path.name] = when
        elif stamped and made and made - stamped > _A_SESSION:
            by_stamp[path.name] = made
    if by_file:
        yield f"It was saved on {saved:%Y-%m-%d %H:%M}, before {_latest(by_file)}."
    elif by_stamp:
        yield f"It is stamped {output.credits.stamp}, before the making of {_latest(by_stamp)}."
    elif stamped and log and log.started and log.started - stamped > _A_SESSION:
        yield f"It is stamped {output.credits.stamp}, and its log is of a later run, on {log.started:%Y-%m-%d}."
    elif others_were_rerun and output.credits.stamp and output.old and output.old.sha256 == output.new.sha256:
        yield f"It is the older run's very file, stamped {output.credits.stamp}, while others were rerun."


def day_of(stamp: str) -> datetime | None:
    """None for 03/04/2026 and any other date that could be misread."""
    spelled = re.sub(r"([A-Za-z]{3})[a-z]*\.? +(\d\d?),? (\d{4})", r"\2\1\3", stamp)
    with suppress(ValueError):
        return datetime.fromisoformat(date_in(re.sub(r"(\d) ([A-Za-z]{3})[a-z]* (\d)", r"\1\2\3", spelled)))
    return None


def _latest(times: dict[str, datetime]) -> str:
    names = sorted(times, key=times.__getitem__, reverse=True)
    return some([f"{name} ({times[name]:%Y-%m-%d %H:%M})" for name in names], 2)
