"""The data workflow: two cuts of datasets compared, or production's with QC's."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from studydesk.core.data import survey
from studydesk.core.data.compare import compare_data
from studydesk.core.data.export.as_json import as_json
from studydesk.core.data.notebook import NAMING
from studydesk.core.data.options import Options, with_settings
from studydesk.core.data.reading.sources import Source
from studydesk.core.data.review import DataReview
from studydesk.core.errors import OutputExists, require_suffix
from studydesk.core.progress import Progress
from studydesk.core.review.workflow import Exported, Found, Job, Setting, Workflow, lacking, listed_folders
from studydesk.core.study.entry import Entry
from studydesk.core.study.folder import Study

if TYPE_CHECKING:
    from studydesk.core.review.data_cuts import DataCuts


@dataclass(frozen=True)
class Request:
    old: Source
    new: Source
    options: Options = field(default_factory=Options)


@dataclass(frozen=True)
class Destination:
    path: Path
    force: bool = False


class Data(Workflow[Request, DataReview, Destination]):
    name = "data"

    def find(self, study: Study, cuts: "DataCuts", progress: Progress) -> Found:
        sdtm, adam = [folder for folder in cuts.folders if not survey.is_qc(study, folder)], survey.adam_cuts(study)
        qc = survey.qc_pair(study, [*adam[:1], *sdtm[:1]])
        jobs = [
            self._job(study, series, name, (folders[1], folders[0]), folders)
            for series, name, folders in ((survey.SDTM, "data.xlsx", sdtm), (survey.ADAM, "data-adam.xlsx", adam))
            if len(folders) > 1 and not (series == survey.ADAM and adam[:2] == sdtm[:2])  # both in one folder
        ]
        warnings = []
        if qc:
            jobs.append(self._job(study, survey.QC, "data-qc.xlsx", qc, qc[1:]))
        elif "paths.qc" in study.settings and study.path("qc").exists():
            warnings.append(
                "QC was not compared: no QC datasets, or none of production's, were found. Check the paths."
            )
        settings = {
            "adam": Setting(listed_folders(study, adam, "cut"), folders=adam),
            "qc": Setting(study.relative(qc[1]) if qc else "", folders=qc[1:] if qc else ()),
        }
        return Found(jobs or [lacking(self, "Two data cuts were not found.")], settings, warnings)

    def refuse_early(self, request: Request, to: Destination) -> None:
        require_suffix(to.path, (".xlsx",))
        if not to.force and to.path.exists():
            raise OutputExists([to.path])

    def open(self, request: Request, study: Study | None, progress: Progress) -> DataReview:
        options = with_settings(request.options, study)
        return DataReview(compare_data(request.old, request.new, options, progress), study, progress)

    def write(self, review: DataReview, to: Destination, progress: Progress) -> Exported:
        from studydesk.core.data.export.workbook import write_workbook

        require_suffix(to.path, (".xlsx",))
        return Exported([to.path], write_workbook(review, to.path, to.force, progress))

    def as_json(self, review: DataReview) -> dict[str, object]:
        return as_json(review)

    def name_given_by(self, entry: Entry) -> str:
        return entry.new if entry.kind == NAMING else ""

    def _job(self, study: Study, series: str, name: str, pair: tuple[Path, Path], cuts: Sequence[Path]) -> Job:
        request, subjects = Request(*pair, Options(qc=series == survey.QC)), list(map(study.relative, cuts))
        return Job(self, series, pair, lambda _: request, lambda run: Destination(run / name), subjects, series)


WORKFLOW = Data()
