"""Tracing findings to the data while their list is already in use."""

import threading
from collections.abc import Callable

from studydesk.core.errors import Cancelled, StudydeskError
from studydesk.core.review.causes import Tracing
from studydesk.tui.screens.base import DeskScreen


class BackgroundTracing:
    def __init__(self, screen: DeskScreen, tracing: Tracing, traced: Callable[[], object]) -> None:
        """`traced` follows once the review has its causes, and again on `returned` if the screen was then covered."""
        self._screen, self._tracing, self._traced = screen, tracing, traced
        self._is_running, self._is_unseen, self._stopped = False, False, threading.Event()

    def start(self) -> None:
        """It does nothing if the causes are there, or on their way."""
        if self._tracing.is_due and not (self._is_running or self._stopped.is_set()):
            self._is_running = True
            self._screen.run_worker(self._trace, thread=True)

    def stop(self) -> None:
        self._stopped.set()

    def returned(self) -> None:
        if self._is_unseen:
            self._show()

    def _trace(self) -> None:
        problem = ""
        try:
            self._tracing.complete(self._progress)
        except Cancelled:
            return
        except StudydeskError as error:
            problem = str(error)
        self._screen.app.call_later(self._end, problem)

    def _end(self, problem: str) -> None:
        self._is_running = False
        if self._stopped.is_set():
            return
        if problem:
            self._tracing.tracer = None
            self._screen.say(f"The findings were not traced to the data. {problem}", problem=True)
        self._show()

    def _show(self) -> None:
        self._is_unseen = self._screen.desk.top is not self._screen
        self._traced()

    def _progress(self, step: str, done: int, total: int) -> None:
        if self._stopped.is_set():
            raise Cancelled
