"""The checks workflow as users get it: a finding that came or went says what changed in the data."""

from functools import partial

from studydesk.core.checks.model import Run
from studydesk.core.checks.review import ChecksReview
from studydesk.core.checks.workflow import Checks, Data, Workbooks
from studydesk.core.desk.findings.hurry import has_little_data
from studydesk.core.progress import Progress
from studydesk.core.review.causes import Causes
from studydesk.core.study.folder import Study


class TracedChecks(Checks):
    def open(self, request: Data | Workbooks, study: Study | None, progress: Progress) -> ChecksReview:
        review = super().open(request, study, progress)
        if study or request.folders[0]:
            review.tracing.tracer = partial(_trace, review, request, review.old)
            if not (isinstance(request, Data) and request.is_hurried) or has_little_data(study):
                review.tracing.complete(progress)
        return review


def _trace(review: ChecksReview, request: Data | Workbooks, asked_for: Run | None, progress: Progress) -> Causes:
    if not review.old:
        return Causes()
    from studydesk.core.desk.findings.of_runs import trace_runs

    # The app can go on to compare with another run, whose data is not the folder that was named.
    folders = request.folders if review.old is asked_for else (None, request.folders[1])
    return trace_runs(review, request, folders, progress)


WORKFLOW = TracedChecks()
