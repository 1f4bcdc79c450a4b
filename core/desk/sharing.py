"""Taking a run's steps, in this process or shared out among several."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from multiprocessing.connection import wait
from pathlib import Path

from studydesk.core import workflows
from studydesk.core.cores import MOST_JOBS, allowed_cores
from studydesk.core.desk.lanes import Lane, in_starting_order, seconds_for
from studydesk.core.desk.steps import Step, Task, prepare, take
from studydesk.core.desk.watching import size_in
from studydesk.core.desk.worker import Unusable, Worker
from studydesk.core.progress import Progress
from studydesk.core.review.workflow import Job
from studydesk.core.study.folder import Study

WORTH_PROCESSES = 1.5  # seconds of work

_POLL_SECONDS, _STOPPING_SECONDS = 0.1, 3.0

Finished = Callable[[Job, Step], None]


@contextmanager
def early_workers(study: Study, files: Mapping[str, str], jobs: int | None) -> Iterator[list[Worker]]:
    """They start up while the inputs are being found. `files` has the state of each in the study."""
    exports = f"{study.path('exports')}/"
    sizes = ((Path(path), size_in(state)) for path, state in files.items() if not path.startswith(exports))
    cores, workers = _cores(jobs, sum(seconds_for(*each) for each in sizes)), list[Worker]()
    try:
        with suppress(Unusable):
            while cores > 1 and len(workers) < min(cores, len(workflows.NAMES)):
                workers.append(Worker())
        yield workers
    finally:
        for worker in workers:
            worker.stop(0)


def take_steps(
    lanes: Sequence[Lane],
    study: Study,
    folder: Path,
    jobs: int | None,
    finished: Finished,
    progress: Progress,
    workers: Sequence[Worker] = (),
) -> None:
    """`finished` is told of each step as it ends. `workers` are any that have been started already."""
    cores = _cores(jobs, sum(lane.seconds for lane in lanes))
    if cores > 1:
        _Sharing(in_starting_order(lanes, cores, study), study, folder, finished, progress).run(cores, workers)
        return
    for job in (job for lane in lanes for job in lane.jobs):
        task = prepare(job, study, folder, 1, progress)
        finished(job, take(task, progress) if isinstance(task, Task) else task)


def _cores(jobs: int | None, seconds: float) -> int:
    if jobs:
        return jobs
    return 1 if seconds < WORTH_PROCESSES else min(allowed_cores(), MOST_JOBS)


@dataclass
class _Running:
    lane: Lane
    place: int  # of the job in its lane
    task: Task


class _Sharing:
    def __init__(
        self, lanes: Sequence[Lane], study: Study, folder: Path, finished: Finished, progress: Progress
    ) -> None:
        self._waiting, self._study, self._folder = list(lanes), study, folder
        self._finished, self._progress = finished, progress
        self._running: dict[Worker, _Running] = {}
        self._idle: list[Worker] = []
        self._done, self._total = 0, sum(len(lane.jobs) for lane in lanes)

    def run(self, cores: int, workers: Sequence[Worker]) -> None:
        self._idle += workers
        try:
            while self._waiting or self._running:
                for lane in list(self._waiting):
                    if lane.cores + sum(each.lane.cores for each in self._running.values()) <= cores:
                        self._waiting.remove(lane)
                        self._go_on(lane, 0)
                if self._running:
                    self._report()
                    wait([worker.connection for worker in self._running], _POLL_SECONDS)
                for worker in list(self._running):
                    self._hear(worker)
        finally:
            self._stop()

    def _go_on(self, lane: Lane, start: int) -> None:
        """Until one of its jobs is with a worker, or none is left."""
        for place, job in enumerate(lane.jobs[start:], start):
            task = prepare(job, self._study, self._folder, lane.cores, self._progress)
            if isinstance(task, Step):
                self._finish(job, task)
                continue
            try:
                self._hand_out(_Running(lane, place, task))
            except Unusable:
                self._finish(job, self._take_here(task))
            else:
                return

    def _hand_out(self, running: _Running) -> None:
        """To the worker that was last busy, as it may still have what the lane's last step read."""
        if not self._idle:
            self._idle.append(Worker())
        worker = self._idle.pop()
        worker.give(running.task)
        self._running[worker] = running

    def _hear(self, worker: Worker) -> None:
        running = self._running[worker]
        try:
            step = worker.result()
        except Unusable:
            step = self._take_here(running.task)
        if step:
            del self._running[worker]
            if worker.is_alive:
                self._idle.append(worker)
            self._finish(running.lane.jobs[running.place], step)
            self._go_on(running.lane, running.place + 1)

    def _take_here(self, task: Task) -> Step:
        return take(replace(task, cores=1), self._progress)

    def _finish(self, job: Job, step: Step) -> None:
        self._done += 1
        self._finished(job, step)

    def _report(self) -> None:
        titles = ", ".join(each.task.title for each in self._running.values())
        self._progress(f"{titles}: {next(reversed(self._running)).doing or 'Starting'}", self._done, self._total)

    def _stop(self) -> None:
        for worker in self._running:
            worker.connection.close()
        for worker in self._idle:
            worker.stop(0)
        deadline = time.monotonic() + _STOPPING_SECONDS
        for worker in self._running:
            worker.stop(max(0, deadline - time.monotonic()))
        with suppress(OSError):
            for path in list(self._folder.rglob(".studydesk-*.tmp")):  # a worker that was killed left it
                path.unlink()
