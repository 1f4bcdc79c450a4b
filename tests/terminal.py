"""The real command in a real pseudo-terminal."""

import fcntl
import os
import select
import struct
import subprocess
import sys
import termios
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pyte

COMMAND = Path(sys.executable).with_name("studydesk")


class Terminal:
    def __init__(self, arguments, command, variables):
        self.fd, child = os.openpty()
        fcntl.ioctl(child, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 80, 0, 0))
        environment = {name: value for name, value in os.environ.items() if name not in ("COLUMNS", "LINES")}
        self.process = subprocess.Popen(
            [command, *arguments],
            stdin=child,
            stdout=child,
            stderr=child,
            env=environment | {"TERM": "xterm", "LC_ALL": "C.UTF-8", **variables},
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )
        os.close(child)
        self.output = b""
        self._screen = pyte.Screen(80, 24)
        self._stream = pyte.ByteStream(self._screen)

    @property
    def screen(self):
        return "\n".join(self._screen.display)

    def send(self, data):
        os.write(self.fd, data if isinstance(data, bytes) else data.encode())

    def expect(self, text):
        deadline = time.monotonic() + 30
        while text not in self.screen:
            assert time.monotonic() < deadline, f"no {text!r} in\n{self.screen}"
            self._read()

    def drain(self, quiet=0.2):
        """Read until the command has been silent for a while. Returns the perf_counter time of its last output."""
        last, data = time.perf_counter(), b""
        while select.select([self.fd], [], [], quiet)[0]:
            data += os.read(self.fd, 65536)
            last = time.perf_counter()
        self.output += data
        self._stream.feed(data)
        return last

    def wait(self):
        deadline = time.monotonic() + 30
        while self._read() or self.process.poll() is None:
            assert time.monotonic() < deadline, f"still running:\n{self.screen}"
        return self.process.returncode

    def _read(self):
        with suppress(OSError):  # the command has ended
            if select.select([self.fd], [], [], 0.01)[0]:
                self.output += (data := os.read(self.fd, 65536))
                self._stream.feed(data)
                return bool(data)
        return False


@contextmanager
def in_terminal(*arguments, command=COMMAND, **variables):
    terminal = Terminal(arguments, command, variables)
    try:
        yield terminal
    finally:
        terminal.process.kill()
        terminal.process.wait()
        with suppress(OSError):
            os.close(terminal.fd)
