"""The outputs workflow as people use it: each file traced to its program, its log and its data."""

from typing import TYPE_CHECKING

from studydesk.core.outputs.model import Comparison
from studydesk.core.outputs.trace import Sources
from studydesk.core.outputs.workflow import Outputs, Request
from studydesk.core.progress import Progress

if TYPE_CHECKING:
    from studydesk.core.desk.tracing.gathering import Gathered
    from studydesk.core.study.folder import Study


class TracedOutputs(Outputs):
    needed_next = (*Outputs.needed_next, "studydesk.core.desk.tracing.gathering")

    def compare(self, request: Request, study: "Study | None", progress: Progress) -> Comparison:
        # What is named wrongly is refused before the long work. If nothing is named, the workers can start sooner.
        early = _gathered(request, study) if request.sources != Sources() else None
        comparison = super().compare(request, study, progress)
        return (early or _gathered(request, study)).traced(comparison, progress)


def _gathered(request: Request, study: "Study | None") -> "Gathered":
    from studydesk.core.desk.tracing.gathering import Gathered

    return Gathered(request, study)


WORKFLOW = TracedOutputs()
