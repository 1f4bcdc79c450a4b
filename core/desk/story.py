"""The story of a data cut, in the few lines that open a run's summary."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from studydesk.core.desk.steps import Step
from studydesk.core.text import counted

_OUTCOMES = {"failed": "failed", "incomplete": "could not read everything", "skipped": "did not run"}


class CutStory(NamedTuple):
    gaps: Sequence[str] = ()  # what is missing from it
    in_data: Sequence[str] = ()
    followed: Sequence[str] = ()
    for_a_person: Sequence[str] = ()

    def parts(self) -> dict[str, Sequence[str]]:
        """By heading, without any that has nothing to say."""
        headings = ("Not the whole story", "What changed in the data", "What followed", "What needs a person")
        return {heading: lines for heading, lines in zip(headings, self, strict=True) if lines}

    def as_json(self) -> dict[str, list[str]]:
        return {name: list(lines) for name, lines in self._asdict().items()}


def story_of(steps: Sequence[Step], warnings: int, other_gaps: Sequence[str] = ()) -> CutStory:
    """`warnings` counts those that need action."""
    gaps = [*_gaps(steps), *other_gaps]
    in_data = [line for step in steps for line in step.story.in_data]
    followed = [line for step in steps for line in step.story.followed]
    for_a_person = list(_for_a_person(steps, warnings))
    if not in_data:
        in_data = ["Not known: no two data cuts were compared."]
    if not for_a_person:
        for_a_person = ["Not known for the steps that did not run." if gaps else "Nothing is waiting for review."]
    return CutStory(gaps, in_data, followed, for_a_person)


def _gaps(steps: Sequence[Step]) -> Iterator[str]:
    for status, outcome in _OUTCOMES.items():
        if titles := [step.title for step in steps if step.status == status]:
            yield f"{_listed(titles)} {outcome}."


def _for_a_person(steps: Sequence[Step], warnings: int) -> Iterator[str]:
    if titles := [step.title for step in steps if step.went_wrong]:
        yield f"Mend what stopped {_listed(titles)}, and run again."
    for step in steps:
        yield from step.story.for_a_person
    if waiting := [f"{step.attention:,} in {step.title}" for step in steps if step.attention]:
        yield f"Waiting for review: {', '.join(waiting)}."
    if warnings:
        yield f"There {'is' if warnings == 1 else 'are'} {counted(warnings, 'warning')} to read."


def _listed(titles: Sequence[str]) -> str:
    return titles[0] if len(titles) == 1 else f"{', '.join(titles[:-1])} and {titles[-1]}"
