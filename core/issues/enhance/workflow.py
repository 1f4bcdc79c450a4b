"""The records workflow: a report, linked to its records and codelists. In a run it follows the issues workflow."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from studydesk.core.errors import StudydeskError
from studydesk.core.files import file_state
from studydesk.core.formats.terminology import read_terminology
from studydesk.core.issues.enhance.evidence import Evidence, gather_evidence
from studydesk.core.issues.enhance.survey import likely_data, likely_terminology
from studydesk.core.issues.enhance.workbook import write_enhanced
from studydesk.core.issues.export.write import name_in_run
from studydesk.core.issues.notebook import IssuesNotebook
from studydesk.core.issues.reading.report import read_report
from studydesk.core.issues.series import series_of
from studydesk.core.progress import Progress
from studydesk.core.review.data_cuts import open_datasets
from studydesk.core.review.standing import Standing
from studydesk.core.review.workflow import Exported, Job, Review, Skipped, Workflow
from studydesk.core.study.folder import Study


@dataclass(frozen=True)
class Request:
    report: Path
    data: Path
    terminology: Path | None = None
    encoding: str | None = None
    missing: str | None = None


@dataclass(frozen=True)
class Destination:
    out: Path
    all_codelists: bool = False
    force: bool = False


class RecordsReview(Review):
    def __init__(self, request: Request, evidence: Evidence, study: Study | None) -> None:
        self.request, self.evidence, self.study = request, evidence, study

    @property
    def is_incomplete(self) -> bool:
        return bool(self.evidence.unreadable)

    def has_changes(self) -> bool:
        return bool(self.evidence.counts()["stale"])

    def warnings(self) -> list[str]:
        return self.evidence.warnings

    def standing(self) -> Standing:
        counts, request = self.evidence.counts(), self.request
        linked = counts["record_links"] + counts["value_links"]
        summary = f"{linked:,} of {counts['details']:,} findings linked to their records, {counts['stale']:,} stale"
        inputs = tuple(path for path in (request.report, request.data, request.terminology) if path)
        return Standing(WORKFLOW.name, self.evidence.report.run, inputs, counts["details"], 0, "", summary)


class Records(Workflow[Request, RecordsReview, Destination]):
    name = "records"

    def open(self, request: Request, study: Study | None, progress: Progress) -> RecordsReview:
        report = read_report(request.report)
        folder = open_datasets(request.data, study, request.encoding, request.missing)
        terminology = read_terminology(request.terminology, request.encoding) if request.terminology else None
        return RecordsReview(request, gather_evidence(report, folder, terminology, progress), study)

    def write(self, review: RecordsReview, to: Destination, progress: Progress) -> Exported:
        evidence, report = review.evidence, review.evidence.report
        warnings = write_enhanced(evidence, to.out, all_codelists=to.all_codelists, force=to.force, progress=progress)
        if review.study:  # it is a copy of the report, which need not be read until someone has saved it
            with suppress(StudydeskError):
                notebook = IssuesNotebook(
                    series_of(None, report), review.study, [report.path], report.conditions.agency
                )
                notebook.record("export", report.source, review.study.relative(to.out), new=file_state(to.out))
                notebook.save()
        return Exported([to.out], warnings)

    def as_json(self, review: RecordsReview) -> dict[str, object]:
        return review.evidence.as_json()


def records_job(study: Study, path: Path, series: str) -> Job:
    def request(progress: Progress) -> Request:
        report = read_report(path)
        data = likely_data(study, report, progress).certain
        if not data:
            raise Skipped("No one data folder has the report's numbers of records.")
        return Request(path, data, likely_terminology(study, report).certain)

    def destination(folder: Path) -> Destination:
        return Destination(folder / name_in_run("records", series, path))

    return Job(WORKFLOW, f"Records {series}".strip(), (path,), request, destination)


WORKFLOW = Records()
