"""The outputs' part of a cut's story."""

from collections import defaultdict
from collections.abc import Sequence

from studydesk.core.outputs.model import Output, Status
from studydesk.core.review.workflow import Story
from studydesk.core.text import counted, some

_TOLD = 4


def story_of(outputs: Sequence[Output], flagged: Sequence[Output]) -> Story:
    updated = [output for output in outputs if output.status == Status.UPDATED]
    by_cause = defaultdict(list)
    for output in updated:
        if output.trace.causes and not output.trace.flags:
            by_cause[output.trace.causes[0].name].append(output.name)
    followed = []
    if updated:
        causes = sorted(by_cause, key=lambda cause: -len(by_cause[cause]))
        named = [f"{cause} for {some(by_cause[cause], 1)}" for cause in causes]
        candidates = f" The likeliest candidates: {some(named, _TOLD, '; ')}." if named else ""
        followed.append(f"{len(updated):,} of {counted(len(outputs), 'output')} changed.{candidates}")
    doubts = [f"{output.name} is flagged: {', '.join(output.trace.doubts)}." for output in flagged]
    if len(flagged) > _TOLD:
        doubts[_TOLD:] = [f"Also flagged: {some([output.name for output in flagged[_TOLD:]], _TOLD)}."]
    return Story(followed=followed, for_a_person=doubts)
