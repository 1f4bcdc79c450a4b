"""Every workflow that a study has inputs for, on its latest two data cuts, into one dated folder."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from itertools import count
from pathlib import Path

from studydesk.core.crash import crash_message
from studydesk.core.desk import steps
from studydesk.core.desk.inputs import Inputs, find_inputs
from studydesk.core.desk.steps import Done
from studydesk.core.desk.summary_page import Step, write_summary
from studydesk.core.errors import Cancelled, StudydeskError, file_error
from studydesk.core.progress import Progress, silent
from studydesk.core.study.folder import Study
from studydesk.core.study.standing import note_standing

Work = Callable[[Path, Progress], Done]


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
    planned = list(_plan(inputs))
    if all(isinstance(work, str) for _, _, work in planned):
        raise StudydeskError(f"{study.root} has nothing to run. Check the folder, or its paths with studydesk init.")
    folder, taken = _dated_folder((out or study.path("exports")).absolute()), []
    try:
        for workflow, title, work in planned:
            taken.append(
                Step(workflow, title, "skipped", work)
                if isinstance(work, str)
                else _take(study, workflow, title, work, folder, progress)
            )
    except (Cancelled, KeyboardInterrupt):
        with suppress(OSError):  # it stays if some workflows have finished
            folder.rmdir()
        raise
    return Run(folder, write_summary(study, folder, taken, inputs.warnings), taken, inputs.warnings)


def _plan(inputs: Inputs) -> Iterator[tuple[str, str, Work | str]]:
    """Each step, or why there is none."""
    study, pairs = inputs.study, inputs.report_pairs()
    for pair in pairs:
        name = f" {pair[-1].series}" * (len(pairs) > 1)
        yield "issues", f"Issues{name}", partial(steps.issues, study, [report.path for report in pair], name)
        yield "records", f"Records{name}", partial(steps.records, study, pair[-1].path, name)
    if not pairs:
        yield "issues", "Issues", "No validation report was found."
    if len(inputs.outputs) > 1:
        yield "outputs", "Outputs", partial(steps.outputs, study, inputs.outputs[1], inputs.outputs[0])
    else:
        yield "outputs", "Outputs", "Two runs of RTF outputs were not found."
    lacking = "No data or aCRF was found." if inputs.spec else "No spec was found."
    yield "spec", "Spec", partial(steps.spec, inputs) if inputs.latest("spec")[1] else lacking
    yield "checks", "Checks", partial(steps.checks, study, inputs.cuts) if inputs.cuts else "No SDTM data was found."


def _take(study: Study, workflow: str, title: str, work: Work, folder: Path, progress: Progress) -> Step:
    try:
        done = work(folder, progress)
    except Cancelled:
        raise
    except steps.Skipped as reason:
        return Step(workflow, title, "skipped", str(reason))
    except Exception as error:  # one workflow's failure must not stop the others
        return Step(
            workflow, title, "failed", str(error) if isinstance(error, StudydeskError) else crash_message(error)
        )
    if done.standing:
        note_standing(study, done.standing)
    return Step(workflow, title, "incomplete" if done.incomplete else "done", done.summary, done)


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
