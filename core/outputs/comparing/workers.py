"""Sharing pairs of files out among the cores that this process is allowed."""

import gc
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from importlib import import_module

from studydesk.core.cores import MOST_JOBS, allowed_cores
from studydesk.core.errors import StudydeskError
from studydesk.core.formats.rtf.learned import Learned
from studydesk.core.outputs.comparing.forks import Killed, can_fork, in_forks
from studydesk.core.outputs.comparing.pair import compare_pair
from studydesk.core.outputs.model import Options, Output
from studydesk.core.outputs.reading.folders import Candidate
from studydesk.core.progress import Progress, silent

_WORTH_A_PROCESS = 2_000_000  # bytes of RTF
_MOST_OF_THE_WORK = 2 / 3
_FOR_REPORTS = ("studydesk.core.outputs.export.page", "studydesk.core.outputs.export.workbook")


def compare_pairs(
    pairs: Sequence[Candidate],
    options: Options,
    redlining: bool,
    jobs: int | None,
    progress: Progress,
    needed_next: Sequence[str] = (),
) -> list[Output]:
    """`needed_next` are modules to import while other processes are already at work."""
    sizes = [_size(pair) for pair in pairs]
    total = sum(sizes)
    learned = Learned()  # each process goes on with a copy of its own
    cores = jobs or min(allowed_cores(), MOST_JOBS, total // _WORTH_A_PROCESS)
    # One file that is most of the work is still at it when the others are done.
    spare = [cores > 1 and size > max(_WORTH_A_PROCESS, _MOST_OF_THE_WORK * total) for size in sizes]
    tasks = [partial(_compare_tidily, pair, options, redlining, learned, spare[at]) for at, pair in enumerate(pairs)]
    try:
        if min(cores, len(pairs)) < 2:
            return _one_by_one(tasks, pairs, progress)
        largest_first = sorted(range(len(pairs)), key=lambda at: -sizes[at])
        modules = [*needed_next, *(_FOR_REPORTS if redlining else ())]
        done = _in_processes([tasks[at] for at in largest_first], min(cores, len(pairs)), modules, progress)
    except Killed as error:
        raise StudydeskError("A worker was killed, probably for want of memory. Try --jobs 1.") from error
    return [output for _, output in sorted(zip(largest_first, done, strict=True), key=lambda entry: entry[0])]


def _one_by_one(
    tasks: Sequence[Callable[[Progress], Output]], pairs: Sequence[Candidate], progress: Progress
) -> list[Output]:
    outputs: list[Output] = []

    def report(*_: object) -> None:
        progress(f"Comparing {pairs[len(outputs)].name}", len(outputs), len(pairs))

    for task in tasks:
        report()
        outputs.append(task(report))
    return outputs


def _in_processes(
    tasks: Sequence[Callable[[], Output]], count: int, modules: Sequence[str], progress: Progress
) -> list[Output]:
    def load() -> None:
        for module in modules:
            import_module(module)

    def report(done: int) -> None:
        progress("Comparing", done, len(tasks))

    if can_fork():
        return in_forks(tasks, count, load, report)
    from studydesk.core.outputs.comparing.pool import in_pool

    return in_pool(tasks, count, load, report)


def _compare_tidily(
    pair: Candidate,
    options: Options,
    redlining: bool,
    learned: Learned,
    has_spare_core: bool,
    progress: Progress = silent,
) -> Output:
    """The last pair's documents go first, even where a command has turned the collector off."""
    gc.collect(0)
    return compare_pair(pair, options, redlining, learned, has_spare_core, progress)


def _size(pair: Candidate) -> int:
    with suppress(OSError):
        return sum(path.stat().st_size for path in (pair.old, pair.new) if path)
    return 0
