"""Every workflow that a study has inputs for, on its latest two data cuts, into one dated folder."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from studydesk.core.access import create_folder
from studydesk.core.desk import last_run
from studydesk.core.desk.gaps import gaps_in
from studydesk.core.desk.inputs import Inputs, find_inputs
from studydesk.core.desk.lanes import lanes_of
from studydesk.core.desk.sharing import early_workers, take_steps
from studydesk.core.desk.steps import Step, seldom_collecting, told_once
from studydesk.core.desk.story import CutStory, story_of
from studydesk.core.desk.summary_page import write_summary
from studydesk.core.desk.watching import let_the_clock_tick
from studydesk.core.desk.worker import Worker
from studydesk.core.errors import Cancelled, StudydeskError, file_error
from studydesk.core.files import make_folders, numbered_names
from studydesk.core.notices import needing_action, notices_json, prefixed
from studydesk.core.progress import Progress, silent
from studydesk.core.review.standing import Standing, note_standing
from studydesk.core.review.workflow import Found, Job
from studydesk.core.study.folder import Study


@dataclass(frozen=True)
class Run:
    """If nothing had changed it has no steps, and the folder and the summary are those of the last run."""

    folder: Path
    summary: Path
    steps: Sequence[Step] = ()
    warnings: Sequence[str] = ()  # about the study as a whole
    reason: str = ""  # why it ran, if it was to run only after a change
    gaps: Sequence[str] = ()  # those of its warnings that make its story less than the whole

    @property
    def story(self) -> CutStory:
        return story_of(self.steps, len(needing_action(self.all_warnings())), self.gaps) if self.steps else CutStory()

    def all_warnings(self) -> list[str]:
        """Each after its workflow's title."""
        steps = told_once(self.steps)
        return [*self.warnings, *(prefixed(f"{title}: ", text) for title, texts in steps for text in texts)]

    def as_json(self) -> dict[str, object]:
        workflows = [
            {
                "workflow": step.workflow,
                "title": step.title,
                "status": step.status,
                "summary": step.summary,
                "attention": step.attention,
                "exports": list(map(str, step.exports)),
                **notices_json(step.warnings),
            }
            for step in self.steps
        ]
        return {
            "folder": str(self.folder),
            "summary": str(self.summary),
            "ran": bool(self.steps),
            "reason": self.reason or None,
            "story": self.story.as_json(),
            "workflows": workflows,
            **notices_json(self.warnings),
        }


def run_study(
    study: Study,
    out: Path | None = None,
    progress: Progress = silent,
    *,
    jobs: int | None = None,
    if_changed: bool = False,
) -> Run:
    """Nothing is replaced: a second run on one day gets a folder of its own. The spec itself is never changed."""
    parent = (out or study.path("exports")).absolute()
    last = last_run.last_run(study) if if_changed else None
    before = last_run.look(study, parent, progress, last.elsewhere if last else ())
    reason = last_run.why_run(study, last, before) if if_changed else ""
    if last and not reason:
        return Run(Path(last.summary).parent, Path(last.summary))
    last_run.forget(study)
    files = before.files if before else {}
    with seldom_collecting(), early_workers(study, files, jobs) as workers:
        let_the_clock_tick(files)
        inputs = _inputs_to_run(study, progress)
        gaps = gaps_in(inputs)
        folder = _dated_folder(parent)
        started = folder.stat().st_ctime_ns  # by the disk's clock, as the files' times are
        try:
            steps = _steps(inputs, folder, jobs, workers, progress)
        except (Cancelled, KeyboardInterrupt):
            with suppress(OSError):  # it stays if some workflows have finished
                folder.rmdir()
            raise
    run = Run(folder, folder / "summary.html", steps, list(dict.fromkeys([*inputs.warnings, *gaps])), reason, gaps)
    write_summary(study, run.summary, run.story, steps, [("Study", run.warnings), *told_once(steps)])
    if before:
        last_run.remember(study, before, started, steps, inputs.warnings, run.summary)
    return run


def _inputs_to_run(study: Study, progress: Progress) -> Inputs:
    inputs = find_inputs(study, progress)
    has_work = any(found.unread or any(job.inputs for job in found.jobs) for found in inputs.found.values())
    if not (has_work or inputs.absent):
        raise StudydeskError(f"{study.root} has nothing to run. Check the folder, or its paths with studydesk init.")
    return inputs


def _steps(inputs: Inputs, folder: Path, jobs: int | None, workers: Sequence[Worker], progress: Progress) -> list[Step]:
    """In the order of the workflows, whichever ends first.

    A folder that is not mounted must not pass for a workflow that the study has no use for. Nor may a run on the
    two inputs before a damaged one pass for a run on the latest.
    """
    taken: dict[int, Step] = {}

    def finished(job: Job, step: Step) -> None:
        taken[id(job)] = step
        if step.status == "failed":
            _note_failure(job, step, inputs.study)

    lanes = lanes_of([_jobs_of(found) for found in inputs.found.values()])
    take_steps(lanes, inputs.study, folder, jobs, finished, progress, workers)
    steps = [Step("settings", "Settings", "failed", " ".join(inputs.absent))] if inputs.absent else []
    for found in inputs.found.values():
        steps += [taken[id(job)] for job in _jobs_of(found)]
        steps += [Step(setting, setting.title(), "failed", problem) for setting, problem in found.unread.items()]
    return steps


def _jobs_of(found: Found) -> list[Job]:
    return [job for job in found.jobs if job.inputs or not found.unread]


def _note_failure(job: Job, step: Step, study: Study) -> None:
    """Or the home screen would go on showing the last success."""
    name, subject = job.workflow.name, job.subjects[0]
    note_standing(study, Standing(name, subject, job.inputs, None, 1, "FAILED", step.summary, series=job.series))


def _dated_folder(parent: Path) -> Path:
    make_folders(parent)
    try:
        for name in numbered_names(f"run-{date.today()}"):
            with suppress(FileExistsError):
                create_folder(parent / name)
                break
    except OSError as error:
        raise file_error(parent, "write to", error) from error
    return parent / name
