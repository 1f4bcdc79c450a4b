"""The datasets behind two runs of outputs, and how they changed."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from studydesk.core.data import survey
from studydesk.core.data.compare import compare_data
from studydesk.core.data.model import DatasetResult
from studydesk.core.data.options import Options, with_settings
from studydesk.core.desk.tracing.runs import Runs, Side
from studydesk.core.errors import StudydeskError
from studydesk.core.notices import Information
from studydesk.core.progress import Progress
from studydesk.core.review.data_cuts import DataCuts, open_datasets
from studydesk.core.study.folder import Study


class Cuts:
    """One kind of data, ADaM or SDTM, at the two runs. The older may be gone."""

    def __init__(self, old: Path | None, new: Path, study: Study | None, define: Path | None = None) -> None:
        self.old, self.new = old, new
        self._options = with_settings(Options(define=define), study)
        self._folders = [open_datasets(path, study) for path in (new, old) if path]
        self.names = {name for folder in self._folders for name in (*folder.paths, *folder.domains)}
        self.results: dict[str, DatasetResult] = {}

    def compare(self, names: Collection[str], progress: Progress) -> None:
        wanted = [name for name in names if name in self.names]
        if self.old and wanted:
            comparison = compare_data(self.old, self.new, self._options, progress, only=wanted)
            self.results = {name: found for name in wanted if (found := comparison.dataset(name))}

    def files_of(self, name: str) -> Iterator[tuple[Path, datetime | None]]:
        """At the newer run, each with the time that it states."""
        folder = self._folders[0]
        for part in folder.domains.get(name, [name]):
            if part in folder.paths:
                made = None
                with suppress(StudydeskError):  # the comparison says why it cannot be read
                    made = folder.dataset(part).made
                yield folder.paths[part], made


def cuts_in(study: Study, runs: Runs, is_latest: bool, warnings: list[str]) -> list[Cuts]:
    """ADaM's, and then SDTM's. `is_latest` says whether the newer run of outputs is the study's last."""
    sdtm = [folder for folder in DataCuts(study).folders if not survey.is_qc(study, folder)]
    found = []
    for folders in (survey.adam_cuts(study), sdtm):
        old, new = _pair(study, runs, folders, is_latest, warnings)
        try:
            if new:
                found.append(Cuts(old, new, study))
        except StudydeskError as error:
            warnings.append(f"The outputs were not traced to this data: {error}")
    return found


def _pair(
    study: Study, runs: Runs, folders: Sequence[Path], is_latest: bool, warnings: list[str]
) -> tuple[Path | None, Path | None]:
    old, new = (runs.data_of(side, folders, study.root) for side in (Side.OLD, Side.NEW))
    live = [folder for folder in folders if runs.side_of(folder, study.root) is Side.LIVE]
    if is_latest and live and (not new or new == old):
        new = live[0]
    if is_latest and folders and not (old or new):
        old, new = folders[1] if len(folders) > 1 else None, folders[0]
        taken = " and ".join(study.relative(folder) for folder in (old, new) if folder)
        warnings.append(Information(f"No data is named as the outputs are, so {taken} stood in. --data names others."))
    return old, new
