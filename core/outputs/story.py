"""The outputs' part of a cut's story."""

from collections import defaultdict
from collections.abc import Sequence

from studydesk.core.outputs.model import Output, Status
from studydesk.core.review.workflow import Story
from studydesk.core.text import counted, some

_TOLD = 3


def story_of(outputs: Sequence[Output], flagged: Sequence[Output]) -> Story:
    updated = [output for output in outputs if output.status == Status.UPDATED]
    by_cause = defaultdict(list)
    for output in updated:
        if output.trace.causes and not output.trace.flags:
            by_cause[output.trace.causes[0].text].append(output.name)
    followed = [f"{len(updated):,} of {counted(len(outputs), 'output')} changed."] if updated else []
    for cause in sorted(by_cause, key=lambda cause: -len(by_cause[cause]))[:_TOLD]:
        followed.append(f"For {some(by_cause[cause], 2)}, the likeliest candidate: {cause}.")
    doubts = [f"{output.name} ({', '.join(output.trace.doubts)}): {output.trace.flags[0].text}" for output in flagged]
    if len(flagged) > _TOLD:
        doubts[_TOLD:] = [f"Also flagged: {some([output.name for output in flagged[_TOLD:]], _TOLD)}."]
    return Story(followed=followed, for_a_person=doubts)
