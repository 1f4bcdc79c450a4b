"""Work that is shared among processes comes back whole and in order, or fails plainly."""

import os
import signal
import subprocess
import sys
import threading
import time
from functools import partial

import pytest

from studydesk.cli.console import progress_bar
from studydesk.core.outputs.comparing.forks import Killed, in_forks
from studydesk.core.outputs.comparing.pool import in_pool


def nothing(*_):
    return None


def leave_it_to_the_fork():
    time.sleep(0.3)


@pytest.mark.parametrize(("share", "count"), [(in_forks, 3), (in_forks, 700), (in_pool, 5)])
def test_results_come_in_the_order_of_their_tasks(share, count):
    done = []
    assert share([partial(pow, at, 2) for at in range(count)], 2, nothing, done.append) == [n * n for n in range(count)]
    assert all(0 <= each < count for each in done)


def test_results_larger_than_a_pipe_come_from_a_fork_whole():
    def slow():
        time.sleep(0.1)
        return os.getpid(), bytes(300_000)

    results = in_forks([slow] * 6, 2, nothing, nothing)
    assert len({process for process, _ in results}) == 2
    assert {data for _, data in results} == {bytes(300_000)}


def test_an_error_in_a_fork_is_raised_here():
    with pytest.raises(ZeroDivisionError):
        in_forks([partial(divmod, 1, at) for at in (1, 0, 2)], 2, leave_it_to_the_fork, nothing)


def test_a_fork_that_is_killed_is_not_taken_for_one_that_finished():
    here = os.getpid()

    def task():
        if os.getpid() != here:
            os.kill(os.getpid(), signal.SIGKILL)

    with pytest.raises(Killed):
        in_forks([task, task], 2, leave_it_to_the_fork, nothing)


def test_cancelling_leaves_no_fork_behind(monkeypatch):
    fork, started = os.fork, []

    def noting():
        started.append(fork())
        return started[-1]

    def cancel(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fork", noting)
    with pytest.raises(KeyboardInterrupt):
        in_forks([partial(time.sleep, 60)] * 3, 3, nothing, cancel)
    assert len(started) == 2
    for process in started:
        with pytest.raises(ProcessLookupError):
            os.kill(process, 0)


def test_where_no_more_processes_are_allowed_this_one_does_it_all(monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    assert in_forks([os.getpid] * 3, 3, nothing, nothing) == [os.getpid()] * 3


def test_the_workers_start_before_any_library_that_only_some_work_needs():
    program = "import sys, studydesk.core.outputs.compare; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert {"multiprocessing", "rapidfuzz", "lxml", "sqlite3"}.isdisjoint(loaded)


def test_a_progress_bar_draws_without_a_thread_that_would_forbid_forks(monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    threads = set(threading.enumerate())
    with progress_bar() as progress:
        progress("Comparing t.rtf", 0, 2)
        assert "Comparing t.rtf" in capsys.readouterr().err
        assert set(threading.enumerate()) <= threads
