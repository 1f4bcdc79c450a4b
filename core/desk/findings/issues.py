"""The issues workflow as users get it: a finding that came or went says what changed in the data."""

from functools import partial

from studydesk.core.desk.findings.hurry import has_little_data
from studydesk.core.formats.xlsx.long_sheets import collection_paused
from studydesk.core.issues.review import IssuesReview
from studydesk.core.issues.workflow import Issues, Request
from studydesk.core.progress import Progress
from studydesk.core.review.causes import Causes
from studydesk.core.study.folder import Study


class TracedIssues(Issues):
    def open(self, request: Request, study: Study | None, progress: Progress) -> IssuesReview:
        review = super().open(request, study, progress)
        if review.old and (review.study or request.data):
            review.tracing.tracer = partial(_trace, review)
            if not request.is_hurried or (review.findings and has_little_data(review.study)):
                review.tracing.complete(progress)
        return review


def _trace(review: IssuesReview, progress: Progress) -> Causes:
    from studydesk.core.desk.findings.of_reports import trace_reports

    with collection_paused():
        return trace_reports(review, progress)


WORKFLOW = TracedIssues()
