"""The outputs workflow: two folders of tables, listings and figures, compared."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from studydesk.core.outputs.compare import compare_folders
from studydesk.core.outputs.export.write import PAGE, REPORTS, check_destination, export
from studydesk.core.outputs.model import Comparison, Options
from studydesk.core.outputs.reading.folders import check_folders
from studydesk.core.outputs.trace import Sources
from studydesk.core.progress import Progress
from studydesk.core.review.workflow import Exported, Found, Job, Setting, Workflow, lacking, listed_folders

if TYPE_CHECKING:
    from studydesk.core.outputs.review import OutputsReview
    from studydesk.core.review.data_cuts import DataCuts
    from studydesk.core.study.folder import Study


class Request(NamedTuple):
    old: Path
    new: Path
    options: Options = Options()
    jobs: int | None = None
    redlining: bool = False  # which saves an export from reading the files again
    sources: Sources = Sources()


@dataclass(frozen=True)
class Destination:
    folder: Path
    force: bool = False
    jobs: int | None = None


class Outputs(Workflow[Request, "OutputsReview", Destination]):
    name = "outputs"
    needed_next: tuple[str, ...] = ("studydesk.core.outputs.review",)  # imported while the workers compare

    def find(self, study: "Study", cuts: "DataCuts", progress: Progress) -> Found:
        from studydesk.core.outputs.survey import runs_of_outputs

        runs, warnings = runs_of_outputs(study)

        def request(progress: Progress) -> Request:
            return Request(runs[1], runs[0], redlining=True)

        job = lacking(self, "Two runs of RTF outputs were not found.")
        if len(runs) > 1:
            job = Job(self, "Outputs", (runs[1], runs[0]), request, _into, list(map(study.relative, runs)))
        return Found([job], {"outputs": Setting(listed_folders(study, runs, "run"), folders=runs)}, warnings)

    def refuse_early(self, request: Request, to: Destination) -> None:
        check_folders(request.old, request.new)
        check_destination(to.folder, request.old, request.new, to.force)

    def open(self, request: Request, study: "Study | None", progress: Progress) -> "OutputsReview":
        comparison = self.compare(request, study, progress)
        from studydesk.core.outputs.review import OutputsReview  # not before the workers have started

        return OutputsReview(comparison, study, progress)

    def compare(self, request: Request, study: "Study | None", progress: Progress) -> Comparison:
        options = request.options
        if study:
            from studydesk.core.outputs.saved_patterns import with_saved_patterns

            options = with_saved_patterns(options, study)
        return compare_folders(
            request.old,
            request.new,
            options,
            redlining=request.redlining,
            jobs=request.jobs,
            progress=progress,
            needed_next=self.needed_next,
        )

    def write(self, review: "OutputsReview", to: Destination, progress: Progress) -> Exported:
        warnings = export(review, to.folder, force=to.force, jobs=to.jobs, progress=progress)
        return Exported([*(to.folder / name for name in REPORTS), to.folder / PAGE, to.folder], warnings)

    def as_json(self, review: "OutputsReview") -> dict[str, object]:
        from studydesk.core.outputs.export.as_json import as_json

        return as_json(review)


def _into(folder: Path) -> Destination:
    return Destination(folder / "outputs")


WORKFLOW = Outputs()
