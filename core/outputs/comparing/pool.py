"""Sharing tasks among fresh processes, for where it is not safe to fork: beside the app's threads."""

import multiprocessing
import signal
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool

from studydesk.core.outputs.comparing.forks import Killed, Result


def in_pool(
    tasks: Sequence[Callable[[], Result]], count: int, first: Callable[[], None], report: Callable[[int], None]
) -> list[Result]:
    """As `in_forks`, but this process takes no share."""
    context, others = multiprocessing.get_context("spawn"), set(multiprocessing.active_children())
    with ProcessPoolExecutor(count, context, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as pool:
        try:
            futures = [pool.submit(task) for task in tasks]
            first()
            waiting = set(futures)
            while waiting:
                report(len(futures) - len(waiting))
                waiting = wait(waiting, 0.2, FIRST_COMPLETED).not_done
            return [future.result() for future in futures]
        except BaseException as error:
            for process in set(multiprocessing.active_children()) - others:
                process.kill()
            if isinstance(error, BrokenProcessPool):
                raise Killed from error
            raise
