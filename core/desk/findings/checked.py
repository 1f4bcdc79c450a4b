"""Finding the data that a run of the checks was made on, and proving that it is."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from studydesk.core.checks.model import Finding, Run
from studydesk.core.desk.findings.comparing import NotProved
from studydesk.core.desk.findings.model import Cut
from studydesk.core.errors import StudydeskError
from studydesk.core.files import same_file
from studydesk.core.formats.datasets.dataset import Dataset
from studydesk.core.formats.datasets.folder import DataFolder
from studydesk.core.review.data_cuts import sdtm_folders
from studydesk.core.study.folder import Study
from studydesk.core.text import one_line, printable


class Checked:
    """A folder, held against the files that a run read and against the values that its findings quote."""

    def __init__(self, run: Run, folder: DataFolder, study: Study | None) -> None:
        self.folder, self._run = folder, run
        self.name = printable(study.relative(folder.path) if study else str(folder.path))
        self.is_later_data = False  # the folder is the later run's too, so a file that was saved again is that one's
        self.saved_again: list[str] = []  # the files that only look like those that were checked

    def cut(self) -> Cut:
        return Cut(self.folder, self.doubt)

    def doubt(self, domain: str) -> str:
        """Why the folder's dataset may not be the one that was checked; blank if it is proved to be."""
        sources = {name: source for name, source in self._run.sources.items() if source.domain == domain}
        replaced = f"the data that was checked has been replaced in {self.name}"
        if set(sources) != set(self.folder.domains.get(domain, ())):
            if not sources and not self.is_later_data:
                return f"{domain} in {self.name} was not read when the checks were made"
            return replaced if self.is_later_data else f"{self.name} lacks the files of {domain} that were checked"
        for name, source in sources.items():
            dataset = self.folder.dataset(name)
            if (dataset.size, dataset.modified) == (source.size, source.modified):
                continue
            if self.is_later_data:
                return replaced
            if (dataset.size, dataset.records) != (source.size, source.records) or not self._has_the_values(dataset):
                return f"{dataset.path.name} in {self.name} is not the file that was checked"
            self.saved_again.append(dataset.path.name)
        return ""

    def _has_the_values(self, dataset: Dataset) -> bool:
        findings = [each for each in self._run.findings if each.dataset == dataset.name and each.record]
        computed = {result.id for result in self._run.results if result.definition}  # a SELECT can name any value so
        rows = np.unique(np.array([(each.record or 0) - 1 for each in findings], np.intp))
        if len(rows) and rows[-1] >= dataset.records:
            return False
        columns = dataset.read({"USUBJID", *(name for each in findings for name in each.names)}, rows)

        def agrees(finding: Finding) -> bool:
            at = int(rows.searchsorted((finding.record or 0) - 1))
            quoted = {"USUBJID": finding.usubjid} if finding.usubjid else {}
            if finding.check not in computed:
                quoted |= finding.variables
            return all(one_line(columns[n][at]) == one_line(value) for n, value in quoted.items() if n in columns)

        return all(map(agrees, findings))


def checked_data(run: Run, given: Path | None, study: Study | None, opened: Callable[[Path], DataFolder]) -> Checked:
    """The folder that was named; or else the run's own, unless another of the study has its very files."""
    if not run.sources:
        raise NotProved(f"{printable(run.folder)} does not say which files were checked")
    own = study.resolve(run.folder) if study else Path(run.folder)
    path = given or next((each for each in _places(own, study) if _has_the_files(each, run)), own)
    try:
        return Checked(run, opened(path), study)
    except StudydeskError as error:
        if given:
            raise
        raise NotProved(f"the data that was checked is no longer in {printable(run.folder)}") from error


def _places(own: Path, study: Study | None) -> Iterator[Path]:
    yield own
    if study:
        yield from (
            each for each in sdtm_folders(study.path("data"), study.path("exports")) if not same_file(each, own)
        )


def _has_the_files(folder: Path, run: Run) -> bool:
    with suppress(OSError):
        states = ((source, (folder / source.file).stat()) for source in run.sources.values())
        return all((state.st_size, state.st_mtime) == (source.size, source.modified) for source, state in states)
    return False
