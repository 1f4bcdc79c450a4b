"""A process that takes a run's steps, one at a time.

It is a new Python and not one of multiprocessing's. Forking is not safe beside the threads of the app, and spawning
would run the script of someone who calls the API a second time.
"""

import os
import pickle
import signal
import subprocess
import sys
import time
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe

from studydesk.core.desk.inputs import all_workflows
from studydesk.core.desk.steps import Step, Task, seldom_collecting, stopped, take
from studydesk.core.errors import Cancelled, StudydeskError

_REPORT_SECONDS = 0.1
_DIED = "Its process was killed, probably for want of memory. Ask for more memory, or try --jobs 1."


class Unusable(Exception):
    """The worker has not begun the task, and will not."""


class Worker:
    def __init__(self) -> None:
        self.connection, theirs = Pipe()
        self.doing = ""  # blank until it has begun its task
        self._task: Task | None = None
        self._is_stopped = False
        # numpy would start a thread for each core, for linear algebra that nothing here does.
        environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path))}
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, str(theirs.fileno())],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                env=environment,
                process_group=0,  # so that the processes that it starts can be stopped with it
            )
        except (OSError, TypeError) as error:  # a limit on processes, or a Python that is part of another program
            self.connection.close()
            raise Unusable from error
        finally:
            theirs.close()

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def give(self, task: Task) -> None:
        self._task, self.doing = task, ""
        try:
            self.connection.send(task)
        except (OSError, pickle.PicklingError, AttributeError, TypeError) as error:
            self.stop(0)
            raise Unusable from error

    def result(self) -> Step | None:
        """None while it is at work."""
        assert self._task
        was_alive = self.is_alive  # its own children can keep the connection open after it has died
        with suppress(EOFError, OSError):
            while self.connection.poll():
                message = self.connection.recv()
                if isinstance(message, Step):
                    return message
                self.doing = message
            if was_alive:
                return None
        self.stop(0)
        if not self.doing:
            raise Unusable
        return stopped(self._task, StudydeskError(_DIED))

    def stop(self, seconds: float) -> None:
        """Hanging up cancels its work, which then leaves no file half written. It has that long to end by itself."""
        if self._is_stopped:  # its number may be another process's by now
            return
        self._is_stopped = True
        self.connection.close()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(seconds)
        with suppress(OSError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()


def _serve(connection: Connection) -> None:
    """Until the run hangs up, or is killed."""
    reported = 0.0

    def progress(step: str, done: int, total: int) -> None:
        nonlocal reported
        if time.monotonic() - reported > _REPORT_SECONDS:
            reported = time.monotonic()
            try:
                connection.send(step or "Working")
            except OSError as error:
                raise Cancelled from error

    with suppress(EOFError, OSError, Cancelled), seldom_collecting():
        all_workflows()  # so that they are loaded by the time that the first task comes
        while True:
            task = connection.recv()
            connection.send("Starting")
            connection.send(take(task, progress))


if __name__ == "__main__":
    _serve(Connection(int(sys.argv[1])))
