"""Timing whole processes."""

import gzip
import os
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

STUDYDESK = Path(sys.executable).with_name("studydesk")


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cost(command: Sequence[str | Path], runs: int) -> Cost:
    """The median time and the highest peak memory.

    A child starts with its parent's peak, so call this from a process that has never been large.
    """
    costs = []
    for _ in range(runs):
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
        costs.append(Cost(time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6))
    return Cost(statistics.median(c.seconds for c in costs), max(c.megabytes for c in costs))


def private_cost(command: Sequence[str | Path]) -> Cost:
    """One run, with its peak of private memory. Pages of a mapped file are not private: the system can drop them."""
    start, peak = time.perf_counter(), 0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            status = Path(f"/proc/{process.pid}/status").read_text()
            peak = max([peak, *map(int, re.findall(r"RssAnon:\s+(\d+)", status))])
            time.sleep(0.01)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return Cost(time.perf_counter() - start, peak * 1024 / 1e6)


def corpus() -> Path:
    folder = Path(os.environ.get("STUDYDESK_CORPUS", "no corpus"))
    if not folder.is_dir():
        sys.exit("Set STUDYDESK_CORPUS to the folder of public test files.")
    return folder


def unpack(source: Path, target: Path) -> Path:
    """A copy of a corpus folder, with its compressed files unpacked."""
    target.mkdir()
    for path in source.iterdir():
        data = path.read_bytes()
        (target / path.name.removesuffix(".gz")).write_bytes(gzip.decompress(data) if path.suffix == ".gz" else data)
    return target


def verdict(met: bool, target: str) -> str:
    return f"{'met' if met else 'MISSED'}: {target}"
