"""The issues workflow: two validation reports, compared, with their comments carried forward."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from studydesk.core.issues import survey
from studydesk.core.issues.export.as_json import as_json
from studydesk.core.issues.export.write import GuideOptions, export, name_in_run
from studydesk.core.issues.findings.comments import finding_label
from studydesk.core.issues.findings.compare import Cuts
from studydesk.core.issues.reading.details import Finding
from studydesk.core.issues.review import IssuesReview, open_review
from studydesk.core.progress import Progress
from studydesk.core.review.workflow import Exported, Found, Job, Setting, Workflow, lacking
from studydesk.core.study.entry import Entry
from studydesk.core.study.folder import Study
from studydesk.core.text import counted, some

if TYPE_CHECKING:
    from studydesk.core.issues.enhance.evidence import Evidence
    from studydesk.core.review.data_cuts import DataCuts

SECONDS = 20.0  # for reading a study's reports


@dataclass(frozen=True)
class Request:
    reports: Sequence[Path]  # two, or one alone
    as_given: bool = False
    explanation: str | None = None  # the header of the column that explains
    is_study_a_guess: bool = False  # it is then used only for reports that it holds or has seen
    data: Sequence[Path] = ()  # each report's data folder
    encoding: str | None = None
    is_hurried: bool = False  # large Details, and tracing findings to the data, are then left for later


@dataclass(frozen=True)
class Destination:
    out: Path | None = None
    guide: Path | None = None
    force: bool = False
    evidence: "Evidence | None" = None  # to link the workbook's findings to
    options: GuideOptions | None = None


class Issues(Workflow[Request, IssuesReview, Destination]):
    name = "issues"

    def find(self, study: Study, cuts: "DataCuts", progress: Progress) -> Found:
        from studydesk.core.issues.enhance.workflow import records_job

        reports, unread = survey.survey_reports(study, SECONDS, progress)
        reports = [report for report in reports if not report.is_extract]
        all_series, jobs = sorted({report.series for report in reports}, reverse=True), []
        for series in all_series:
            runs = [each.path for each in survey.one_of_each_run(study, reports) if each.series == series]
            paths, name = tuple(reversed(runs[:2])), series if len(all_series) > 1 else ""
            if survey.has_several_agencies(reports):
                name = next(report.title for report in reports if report.series == series)
            subjects = list(dict.fromkeys(report.run for report in reports if report.series == series))
            request, to = partial(_request, paths), partial(_into, name, paths[-1])
            jobs.append(Job(self, f"Issues {name}".strip(), paths, request, to, subjects, series))
            jobs.append(records_job(study, paths[-1], name))
        theirs = [report for report in reports if not study.is_export(report.path)]
        later = [path for path in unread if not study.is_export(path) and survey.may_be_later(path, theirs)]
        if later:
            names = some(list(map(study.relative, later)))
            problem = f"The latest report may be one that was not read: {names}. Mend it, or move it away."
        days = [moment[:10] for moment, _ in dict.fromkeys((report.moment, report.series) for report in reports)]
        description = f"{counted(len(days), 'run')}: {some(days, 2)}" if days else ""
        return Found(
            jobs or [lacking(self, "No validation report was found.")],
            {"reports": Setting(description, folders=[report.path.parent for report in theirs])},
            list(unread.values()),
            {"reports": problem} if later else {},
        )

    def open(self, request: Request, study: Study | None, progress: Progress) -> IssuesReview:
        review = open_review(
            request.reports,
            study,
            as_given=request.as_given,
            is_guess=request.is_study_a_guess,
            data=Cuts(request.data, request.encoding),
            is_hurried=request.is_hurried,
            progress=progress,
        )
        if request.explanation:
            review.comment_columns.explain_with(request.explanation)
        return review

    def write(self, review: IssuesReview, to: Destination, progress: Progress) -> Exported:
        warnings = export(
            review, to.out, to.guide, evidence=to.evidence, options=to.options, force=to.force, progress=progress
        )
        return Exported([path for path in (to.out, to.guide) if path], warnings)

    def as_json(self, review: IssuesReview) -> dict[str, object]:
        return as_json(review)

    def name_given_by(self, entry: Entry) -> str:
        if entry.kind == "issue":
            return " ".join(entry.details[name] for name in ("dataset", "rule", "message"))
        if entry.kind == "finding" and not entry.part:
            return finding_label(Finding(*entry.details["row"]))
        return entry.new if entry.kind == "report" else ""


def destination(
    out: Path | None, guide: Path | None, into: Path | None, issue_rate: bool, force: bool
) -> Destination | None:
    """None if nothing is to be written. The copy of the team's guide goes beside it, unless `guide` names it."""
    if into and not guide:
        guide = into.with_name(f"{into.stem}-updated.docx")
    return Destination(out, guide, force, options=GuideOptions(into, issue_rate)) if out or guide else None


def _request(paths: Sequence[Path], progress: Progress) -> Request:
    return Request(paths)


def _into(series: str, report: Path, folder: Path) -> Destination:
    guide = Path(name_in_run("guide", series, report)).with_suffix(".docx")
    return Destination(folder / name_in_run("issues", series, report), folder / guide)


WORKFLOW = Issues()
