"""Every workflow that a study has inputs for, on its latest two data cuts, into one dated folder."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from itertools import count
from pathlib import Path
from typing import NamedTuple

from studydesk.core.crash import crash_message
from studydesk.core.desk import steps
from studydesk.core.desk.inputs import Inputs, find_inputs
from studydesk.core.desk.steps import Done
from studydesk.core.desk.summary_page import Step, write_summary
from studydesk.core.errors import Cancelled, StudydeskError, file_error
from studydesk.core.progress import Progress, silent
from studydesk.core.study.folder import Study
from studydesk.core.study.standing import Standing, note_standing


class _Plan(NamedTuple):
    workflow: str
    title: str
    work: Callable[[Path, Progress], Done] | str  # or why there is none
    series: str = ""


@dataclass(frozen=True)
class Run:
    folder: Path
    summary: Path
    steps: Sequence[Step]
    warnings: Sequence[str] = field(default_factory=list)

    def as_json(self) -> dict[str, object]:
        workflows = [
            {
                "workflow": step.workflow,
                "title": step.title,
                "status": step.status,
                "summary": step.summary,
                "attention": step.done.standing.attention if step.done and step.done.standing else None,
                "exports": list(map(str, step.done.exports)) if step.done else [],
                "warnings": list(step.done.warnings) if step.done else [],
            }
            for step in self.steps
        ]
        return {
            "folder": str(self.folder),
            "summary": str(self.summary),
            "workflows": workflows,
            "warnings": list(self.warnings),
        }


def run_study(study: Study, out: Path | None = None, progress: Progress = silent) -> Run:
    """Nothing is replaced: a second run on one day gets a folder of its own. The spec itself is never changed."""
    inputs = find_inputs(study, progress)
    plans = list(_plans(inputs))
    if all(isinstance(plan.work, str) for plan in plans):
        raise StudydeskError(f"{study.root} has nothing to run. Check the folder, or its paths with studydesk init.")
    folder, taken = _dated_folder((out or study.path("exports")).absolute()), []
    try:
        for plan in plans:
            taken.append(step := _take(plan, folder, progress))
            _note(step, plan, inputs)
    except (Cancelled, KeyboardInterrupt):
        with suppress(OSError):  # it stays if some workflows have finished
            folder.rmdir()
        raise
    return Run(folder, write_summary(study, folder, taken, inputs.warnings), taken, inputs.warnings)


def _plans(inputs: Inputs) -> Iterator[_Plan]:
    study, all_series = inputs.study, inputs.series("issues")
    if inputs.absent:
        yield _Plan("settings", "Settings", partial(steps.absent, inputs))
    for series in all_series:
        paths, name = inputs.latest("issues", series), f" {series}" * (len(all_series) > 1)
        yield _Plan("issues", f"Issues{name}", partial(steps.issues, study, paths, name), series)
        yield _Plan("records", f"Records{name}", partial(steps.records, study, paths[-1], name), series)
    if inputs.unread:
        yield _Plan("reports", "Reports", partial(steps.unread, inputs))
    elif not all_series:
        yield _Plan("issues", "Issues", "No validation report was found.")
    for workflow, step, lacking in (
        ("outputs", steps.outputs, "Two runs of RTF outputs were not found."),
        ("spec", steps.spec, "No data or aCRF was found." if inputs.spec else "No spec was found."),
        ("checks", steps.checks, "No SDTM data was found."),
    ):
        yield _Plan(workflow, workflow.title(), partial(step, inputs) if inputs.latest(workflow) else lacking)


def _take(plan: _Plan, folder: Path, progress: Progress) -> Step:
    step = partial(Step, plan.workflow, plan.title)
    if isinstance(plan.work, str):
        return step("skipped", plan.work)
    try:
        done = plan.work(folder, progress)
    except Cancelled:
        raise
    except steps.Skipped as reason:
        return step("skipped", str(reason))
    except Exception as error:  # one workflow's failure must not stop the others
        return step("failed", str(error) if isinstance(error, StudydeskError) else crash_message(error))
    return step("incomplete" if done.incomplete else "done", done.summary, done)


def _note(step: Step, plan: _Plan, inputs: Inputs) -> None:
    """A failure is noted too, or the home screen would go on showing the last success."""
    if step.done and step.done.standing:
        note_standing(inputs.study, step.done.standing)
    elif step.status == "failed" and plan.workflow not in ("settings", "records", "reports"):
        subject, paths = inputs.subjects(plan.workflow, plan.series)[0], inputs.latest(plan.workflow, plan.series)
        failure = Standing(plan.workflow, subject, paths, None, 1, "FAILED", step.summary, series=plan.series)
        note_standing(inputs.study, failure)


def _dated_folder(parent: Path) -> Path:
    try:
        parent.mkdir(parents=True, exist_ok=True)
        for number in count(1):
            folder = parent / f"run-{date.today()}{f'-{number}' * (number > 1)}"
            with suppress(FileExistsError):
                folder.mkdir()
                break
    except OSError as error:
        raise file_error(parent, "write to", error) from error
    return folder
