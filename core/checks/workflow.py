"""The checks workflow: a run on one data cut, or a result workbook, compared with an earlier one."""

from dataclasses import dataclass
from pathlib import Path

from studydesk.core.checks.export.as_json import as_json
from studydesk.core.checks.export.write import export, proposed_name
from studydesk.core.checks.review import ChecksReview, check_data, compare_workbooks, cut_to_check_too, make_plan
from studydesk.core.checks.running.checking import Plan
from studydesk.core.files import make_folders
from studydesk.core.progress import Progress
from studydesk.core.review.data_cuts import DataCuts
from studydesk.core.review.workflow import Exported, Found, Job, Workflow, lacking
from studydesk.core.study.entry import Entry
from studydesk.core.study.folder import Study


@dataclass(frozen=True)
class Data:
    folder: Path
    plan: Plan
    since: Path | None = None  # a result workbook or a data cut; by default, the study's last run
    since_data: Path | None = None  # the data that the earlier run was made on, if that is not where the run says
    is_hurried: bool = False  # tracing findings to the data is then left for later

    @property
    def folders(self) -> tuple[Path | None, Path | None]:
        """The earlier run's data and this one's, as far as they were named."""
        return self.since_data or (self.since if self.since and self.since.is_dir() else None), self.folder


@dataclass(frozen=True)
class Workbooks:
    old: Path
    new: Path
    folders: tuple[Path | None, Path | None] = (None, None)  # the data that each was made on
    encoding: str | None = None
    missing: str | None = None


@dataclass(frozen=True)
class Destination:
    """With neither `out` nor `folder`, the run is only recorded in the ledger."""

    out: Path | None = None
    folder: Path | None = None  # in which the workbook is named for its data
    force: bool = False


class Checks(Workflow[Data | Workbooks, ChecksReview, Destination]):
    name = "checks"

    def find(self, study: Study, cuts: DataCuts, progress: Progress) -> Found:
        if not cuts.folders:
            return Found([lacking(self, "No SDTM data was found.")])
        latest = cuts.folders[0]

        def request(progress: Progress) -> Data:
            return Data(latest, make_plan(study), cut_to_check_too(study, latest, cuts.cuts))

        return Found([Job(self, "Checks", (latest,), request, _into, cuts.subjects)])

    def open(self, request: Data | Workbooks, study: Study | None, progress: Progress) -> ChecksReview:
        if isinstance(request, Workbooks):
            return compare_workbooks(request.old, request.new, study, progress)
        return check_data(request.folder, request.plan, study, since=request.since, progress=progress)

    def write(self, review: ChecksReview, to: Destination, progress: Progress) -> Exported:
        out = to.out
        if to.folder and not out:
            make_folders(to.folder)
            out = to.folder / proposed_name(review)
        if not out:
            review.notebook.save()
            return Exported()
        return Exported([out], export(review, out, force=to.force, progress=progress), is_noted=bool(review.data))

    def as_json(self, review: ChecksReview) -> dict[str, object]:
        return as_json(review)

    def name_given_by(self, entry: Entry) -> str:
        if entry.kind != "finding":
            return ""
        return " ".join(filter(None, (entry.subject.partition("#")[0], entry.details["finding"][4], entry.new)))


def _into(folder: Path) -> Destination:
    return Destination(folder / "checks.xlsx")


WORKFLOW = Checks()
