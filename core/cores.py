"""How many cores this process may keep busy."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

MOST_JOBS = 16  # unless more are asked for: a grid's hosts are shared

_GROUPS, _OWN_GROUPS = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")
_share: ContextVar[int | None] = ContextVar("share", default=None)


def allowed_cores() -> int:
    """The least of what the system, the control group and the grid's scheduler allow."""
    if share := _share.get():
        return share
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, min([cores, *_quotas(), *_slots()]))


@contextmanager
def share_of_cores(count: int) -> Iterator[None]:
    """For work that has this many to itself, while other work has the rest."""
    token = _share.set(count)
    try:
        yield
    finally:
        _share.reset(token)


def _slots() -> Iterator[int]:
    """A scheduler need not bind a job to its cores, and then only its variables say how many there are."""
    slurm = os.environ.get("SLURM_CPUS_PER_TASK") or os.environ.get("SLURM_CPUS_ON_NODE", "")
    hosts = os.environ.get("LSB_MCPU_HOSTS", "").split()  # each host and its slots; the job starts on the first
    lsf = hosts[1] if len(hosts) > 1 else os.environ.get("LSB_DJOB_NUMPROC", "")
    return (int(text) for text in (slurm, lsf) if text.isdecimal())


def _quotas() -> Iterator[int]:
    """Of this process's control group and those above it, in either version's files."""
    own = ["/"]
    with suppress(OSError):
        own += [line.split(":", 2)[-1] for line in _OWN_GROUPS.read_text().splitlines()]
    groups = {str(group).lstrip("/") for path in map(Path, own) for group in (path, *path.parents)}
    for group in groups:
        first_version = [_GROUPS / "cpu" / group / name for name in ("cpu.cfs_quota_us", "cpu.cfs_period_us")]
        for files in ([_GROUPS / group / "cpu.max"], first_version):
            with suppress(OSError, ValueError):  # there is no quota
                quota, period = (int(word) for file in files for word in file.read_text().split())
                if quota > 0:
                    yield -(-quota // period)
