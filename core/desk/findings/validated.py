"""Finding the data that each of two reports was run on, and proving that it is."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from studydesk.core.desk.findings.comparing import NotProved
from studydesk.core.desk.findings.model import Cut
from studydesk.core.files import same_file
from studydesk.core.formats.datasets.folder import DataFolder
from studydesk.core.issues.enhance.linking import Link, Linker, unlinkable
from studydesk.core.issues.enhance.survey import likely_data
from studydesk.core.issues.findings.compare import Findings
from studydesk.core.issues.identity import dataset_name, dataset_names
from studydesk.core.issues.reading.details import Details, Finding
from studydesk.core.progress import Progress
from studydesk.core.review.data_cuts import open_datasets
from studydesk.core.study.folder import Study
from studydesk.core.text import counted, printable


class NoData(Exception):
    """The study has no datasets at all, so that nobody expects findings to be traced."""


class Validated:
    """A folder, held against a report's numbers of records and against the values that its Details quotes."""

    def __init__(self, details: Details, folder: DataFolder, study: Study | None) -> None:
        self.folder, self._linker = folder, Linker(details.report, folder)
        self.name = printable(study.relative(folder.path) if study else str(folder.path))
        self._report, self._sources = printable(details.report.path.name), details.report.conditions.processed or {}
        self._unprocessed = details.report.conditions.unprocessed
        self._findings: dict[str, list[Finding]] = defaultdict(list)
        self._domain_named, self.doubt = cache(self._find_domain), cache(self._find_doubt)
        for own in details.by_issue.values():
            self._findings[self.domain_of(own[0])] += [finding for finding in own if not unlinkable(finding)]
        self._links: dict[str, dict[Finding, Link]] = {}

    def cut(self) -> Cut:
        """Where a domain is there both whole and split, the report says which was validated."""
        parts = {
            name: source.files
            for name, source in self._sources.items()
            if len(source.files) > 1 and self.folder.domains.get(name) == [name]
            if all(file in self.folder.paths for file in source.files)
        }
        return Cut(self.folder, self.doubt, parts)

    def domain_of(self, finding: Finding) -> str:
        return self._domain_named(finding.domain)

    def _find_domain(self, datasets: str) -> str:
        name = next(iter(dataset_names(datasets)), "")
        return "" if name in ("GLOBAL", "DEFINE", "STUDY") else self.folder.domain_of(dataset_name(name))

    def links(self, domain: str) -> dict[Finding, Link]:
        if domain not in self._links:
            findings = self._findings.get(domain, [])
            self._links[domain] = dict(zip(findings, self._linker.link(findings), strict=True))
        return self._links[domain]

    def _find_doubt(self, domain: str) -> str:
        """Why the folder's dataset may not be the one that was validated; blank if it is proved to be."""
        names = [name for name in self._sources if self.folder.domain_of(name) == domain]
        if not self._sources:
            return f"{self._report} gives no numbers of records to know its data by"
        if domain not in self.folder.domains:
            return f"{domain} is not in {self.name}" if names or domain in self._unprocessed else ""
        if not names or any(self._sources[name].records is None for name in names):
            return f"{self._report} does not list {domain} as validated"
        files = {file for name in names for file in self._linker.files(name)}
        if files < set(self.folder.domains[domain]):
            return f"{self.name} has a part of {domain} that {self._report} does not list"
        for name in names:
            if absent := [file for file in self._linker.files(name) if file not in self.folder.paths]:
                return f"{absent[0]} is not in {self.name}"
            if mismatch := self._linker.count_mismatch(name):
                return f"in {self.name}, {mismatch}"
        if stale := sum(bool(link.stale) for link in self.links(domain).values()):
            return f"{domain} in {self.name} lacks the values of {counted(stale, 'finding')} of {self._report}"
        return ""

    def has_every_value(self) -> bool:
        return not any(link.stale for domain in list(self._findings) for link in self.links(domain).values())


def validated_data(
    findings: Findings, given: Sequence[Path], study: Study | None, encoding: str | None, progress: Progress
) -> tuple[Validated, Validated, list[str]]:
    """The older report's, the newer one's, and warnings. Raises NotProved or NoData."""
    assert findings.before
    warnings: list[str] = []
    sides = (findings.before, findings.now)
    folders = given or [each.folder.path for each in findings.identifiers or ()]
    if folders:
        pairs = zip(sides, folders, strict=True)
        old, new = (Validated(details, open_datasets(path, study, encoding), study) for details, path in pairs)
        if given and _fit_either_way(findings.before, findings.now, old, new, study):
            warnings.append(
                f"Each folder fits both reports. Findings were traced from {old.name} to {new.name}: check that order."
            )
    else:
        assert study
        olds, news = (_fitting(details, study, encoding, progress) for details in sides)
        choices = [(a, b) for a in olds for b in news if a.name != b.name] or [(olds[0], news[0])]
        if len(choices) > 1:
            raise NotProved("several data folders fit the reports. Name the two with --data")
        old, new = choices[0]
        if len(olds) + len(news) > 2:
            both = old.name if len(news) > 1 else new.name
            warnings.append(
                f"{both} fits both reports. Findings were traced from {old.name} to {new.name}: check that those are "
                "the reports' data."
            )
    if same_file(old.folder.path, new.folder.path):
        raise NotProved(f"{new.name} is the data of both reports, so there is no earlier data to compare with")
    return old, new, warnings


def _fit_either_way(before: Details, now: Details, old: Validated, new: Validated, study: Study | None) -> bool:
    sizes = [
        {name: source.records for name, source in (each.report.conditions.processed or {}).items()}
        for each in (before, now)
    ]
    swapped = (Validated(details, other.folder, study) for details, other in ((before, new), (now, old)))
    return bool(sizes[0]) and sizes[0] == sizes[1] and all(each.has_every_value() for each in swapped)


def _fitting(details: Details, study: Study, encoding: str | None, progress: Progress) -> list[Validated]:
    """The folders with the report's numbers of records. Among several, the values decide."""
    candidates = likely_data(study, details.report, progress)
    if not candidates.labels:
        raise NoData
    fitting = [Validated(details, open_datasets(path, study, encoding), study) for path in candidates.matching]
    if len(fitting) > 1:
        fitting = [each for each in fitting if each.has_every_value()]
    if not fitting:
        name = printable(details.report.path.name)
        raise NotProved(f"no folder of the study has the records that {name} was run on")
    return fitting
