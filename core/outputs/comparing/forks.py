"""Sharing tasks between this process and forks of it, which start far sooner than a pool of processes does.

Whichever process is free draws the next ticket from a pipe, and does the tasks that it stands for.
"""

import gc
import os
import pickle
import select
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import BinaryIO, NoReturn, TypeVar

Result = TypeVar("Result")

_TICKETS = 256  # at most, as each is one byte
_PATIENCE = 0.2  # seconds


class Killed(Exception):
    """A worker was ended from outside."""


def can_fork() -> bool:
    """Another thread may hold a lock that the fork would then wait on for ever."""
    return threading.active_count() == 1


def in_forks(
    tasks: Sequence[Callable[[], Result]], count: int, first: Callable[[], None], report: Callable[[int], None]
) -> list[Result]:
    """`count` processes do them, this one among them once it has done `first`.

    `report` is told about how many tasks are done, and can cancel the rest by raising.
    """
    tickets, filling = os.pipe()
    os.write(filling, bytes(range(min(len(tasks), _TICKETS))))
    os.close(filling)
    running: dict[int, BinaryIO] = {}  # by process ID, where its results will come from
    results: dict[int, Result] = {}
    try:
        with suppress(OSError):  # no more processes are allowed, so those that there are do it all
            for _ in range(count - 1):
                process, pipe = _fork(tasks, tickets)
                running[process] = pipe
        first()
        for at in _drawn(tickets, len(tasks)):
            report(at % _TICKETS * len(tasks) // min(len(tasks), _TICKETS))
            results[at] = tasks[at]()
        for pipe in running.values():
            while not select.select([pipe], [], [], _PATIENCE)[0]:
                report(len(tasks) - 1)
            results |= _received(pipe)
    finally:
        os.close(tickets)
        for process, pipe in running.items():
            pipe.close()
            with suppress(ProcessLookupError, ChildProcessError):  # it is gone at once where SIGCHLD is ignored
                os.kill(process, signal.SIGKILL)
                os.waitpid(process, 0)
    # A task that failed in a fork is done again here, so that its error comes with its own traceback.
    return [results[at] if at in results else task() for at, task in enumerate(tasks)]


def _drawn(tickets: int, tasks: int) -> Iterator[int]:
    while ticket := os.read(tickets, 1):
        yield from range(ticket[0], tasks, _TICKETS)


def _fork(tasks: Sequence[Callable[[], Result]], tickets: int) -> tuple[int, BinaryIO]:
    reading, writing = os.pipe()
    with os.fdopen(writing, "wb") as sending:
        try:
            process = os.fork()
        except OSError:
            os.close(reading)
            raise
        if not process:
            os.close(reading)
            _serve(tasks, tickets, sending)
    return process, os.fdopen(reading, "rb")


def _serve(tasks: Sequence[Callable[[], Result]], tickets: int, sending: BinaryIO) -> NoReturn:
    """It never returns to the code that forked, whatever happens."""
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        gc.freeze()  # or the collector would write to every page that the two processes share
        parent, results = os.getppid(), {}
        with suppress(Exception):
            for at in _drawn(tickets, len(tasks)):
                if os.getppid() != parent:  # it was killed, and nobody is waiting
                    break
                results[at] = tasks[at]()
        pickle.dump(results, sending)
        sending.flush()
    finally:
        os._exit(0)


def _received(pipe: BinaryIO) -> dict[int, Result]:
    try:
        results: dict[int, Result] = pickle.load(pipe)
    except (EOFError, pickle.UnpicklingError) as error:
        raise Killed from error
    return results
