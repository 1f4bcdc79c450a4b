"""One step of a run: a workflow carried out on its inputs, and what came of it."""

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from studydesk.core.cores import share_of_cores
from studydesk.core.crash import crash_message
from studydesk.core.desk.watching import ledger_mark, states_of
from studydesk.core.errors import Cancelled, StudydeskError
from studydesk.core.progress import Progress
from studydesk.core.review.workflow import Job, Skipped, Story, Workflow
from studydesk.core.study.folder import Study
from studydesk.core.study.ledger import entries_saved


@dataclass(frozen=True)
class Step:
    workflow: str
    title: str
    status: str  # done, incomplete, failed or skipped
    summary: str
    attention: int | None = None
    needs: str = ""
    inputs: Sequence[Path] = ()
    exports: Sequence[Path] = ()
    warnings: Sequence[str] = ()
    has_changes: bool = False
    story: Story = field(default_factory=Story)
    on_comments: Sequence[str] = ()  # those of its warnings that are about people's copies, or the ledger
    # Its own writes, so that they can be told from what people did meanwhile.
    written: Mapping[str, str] = field(default_factory=dict)  # the state of each file
    ledger_mark: int = 0

    @property
    def went_wrong(self) -> bool:
        return self.status in ("failed", "incomplete")


@dataclass(frozen=True)
class Task:
    """A job with all that it needs, in a form that can be sent to another process."""

    workflow: Workflow[Any, Any, Any]
    title: str
    request: Any
    study: Study
    destination: Any
    cores: int


def prepare(job: Job, study: Study, folder: Path, cores: int, progress: Progress) -> Task | Step:
    """A job that cannot start is a step that is over."""
    try:
        return Task(job.workflow, job.title, job.request(progress), study, job.destination(folder), cores)
    except Cancelled:
        raise
    except Exception as error:
        return stopped(job, error)


def take(task: Task, progress: Progress) -> Step:
    try:
        with share_of_cores(task.cores), entries_saved() as entries:
            done = task.workflow.carry_out(task.request, task.study, task.destination, progress)
        written = states_of(done.exported.paths)
        review, standing = done.review, done.review.standing()
        return Step(
            task.workflow.name,
            task.title,
            "incomplete" if review.is_incomplete else "done",
            standing.summary,
            standing.attention if review.trip else None,
            standing.needs,
            standing.inputs,
            done.exported.paths,
            done.warnings,
            review.has_changes(),
            review.story(),
            review.trip.warnings() if review.trip else (),
            written,
            ledger_mark(entries),
        )
    except Cancelled:
        raise
    except Exception as error:  # one workflow's failure must not stop the others
        return stopped(task, error)


def stopped(work: Job | Task, error: Exception) -> Step:
    if isinstance(error, Skipped):
        return Step(work.workflow.name, work.title, "skipped", str(error))
    cause = str(error) if isinstance(error, StudydeskError) else crash_message(error)
    return Step(work.workflow.name, work.title, "failed", cause)


def told_once(steps: Sequence[Step]) -> Iterator[tuple[str, list[str]]]:
    """Each step's title and warnings, without those that an earlier step has given."""
    told: set[str] = set()
    for step in steps:
        yield step.title, [text for text in step.warnings if text not in told]
        told.update(step.warnings)


@contextmanager
def seldom_collecting() -> Iterator[None]:
    """A run makes millions of small objects and few cycles, and Python would search them again and again."""
    usual = gc.get_threshold()
    gc.set_threshold(max(usual[0], 50_000), *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)
