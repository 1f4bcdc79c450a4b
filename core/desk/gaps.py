"""Why a run on the latest two cuts may not tell all that has happened since the last."""

from collections.abc import Iterator

from studydesk.core.data.survey import ADAM, SDTM
from studydesk.core.desk.inputs import Inputs
from studydesk.core.review.standing import standings
from studydesk.core.review.workflow import Job
from studydesk.core.text import date_in


def gaps_in(inputs: Inputs) -> list[str]:
    """Call it before the run, whose own standings would hide a cut that it skips."""
    jobs = [job for found in inputs.found.values() for job in found.jobs if job.inputs]
    data = next((job for job in jobs if job.series == SDTM), None)
    if not data:
        return list(inputs.unread_cuts)
    following = [job for job in jobs if job.series == ADAM or job.workflow.name == "outputs"]
    return [*inputs.unread_cuts, *_skipped(inputs, data), *_behind(data, following)]


def _skipped(inputs: Inputs, data: Job) -> Iterator[str]:
    seen = {noted.standing.subject for noted in standings(inputs.study).get(data.workflow.name, ())}
    age = next((age for age, subject in enumerate(data.subjects) if subject in seen), 0)
    if age > 1:
        old, new = data.subjects[age], data.subjects[1]
        yield f"What changed from {old} to {new} has never been compared. Use: studydesk data compare {old} {new}"


def _behind(data: Job, following: list[Job]) -> Iterator[str]:
    for job in following:
        if "" < date_in(job.subjects[0]) < date_in(data.subjects[0]):
            yield f"{job.title} is still at {job.subjects[0]}, so it does not follow from {data.subjects[0]}."
