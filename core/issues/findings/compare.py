"""Both reports' Details, read and compared."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from studydesk.core.formats.xlsx.long_sheets import collection_paused
from studydesk.core.issues.compare import Outcome
from studydesk.core.issues.findings.model import Pairing, Side
from studydesk.core.issues.findings.pairing import pair_dataset
from studydesk.core.issues.identity import dataset_name, dataset_names
from studydesk.core.issues.model import Issue, Report, Status
from studydesk.core.issues.reading.details import Details
from studydesk.core.notices import Information
from studydesk.core.progress import Progress, silent
from studydesk.core.study.folder import Study
from studydesk.core.text import printable, some

if TYPE_CHECKING:
    from studydesk.core.issues.findings.identities import Identifier

Pair = tuple[str, str]  # the keys of an issue in the older report and in the newer; blank where it is in neither


class Cuts(NamedTuple):
    folders: Sequence[Path] = ()  # each report's data. Without them, a study's own are used if they are certain.
    encoding: str | None = None


@dataclass(frozen=True)
class Changes:
    """What became of one issue's findings, in rows of Details."""

    new: int
    gone: int
    kept: int
    unknown: int
    not_listed: int  # of the newer report's count
    not_listed_before: int
    by_keys: bool

    @classmethod
    def of(cls, pairing: Pairing) -> "Changes":
        counts = (pairing.added, pairing.gone, pairing.kept, pairing.unknown)
        return cls(*counts, pairing.new.unlisted, pairing.old.unlisted, bool(pairing.new.identities))

    def __str__(self) -> str:
        parts = [f"{self.new:,} new, {self.gone:,} gone, {self.kept:,} kept"]
        if self.unknown:
            cause = "the older Details is cut short" if self.not_listed_before else "rows look alike"
            parts.append(f"{self.unknown:,} unknown, as {cause}")
        if self.not_listed:
            parts.append(f"{self.not_listed:,} not listed, so unknown")
        elif self.not_listed_before and not self.unknown:
            parts.append(f"{self.not_listed_before:,} were not listed before")
        return "; ".join(parts)


@dataclass
class Findings:
    before: Details | None
    now: Details
    identifiers: "tuple[Identifier, Identifier] | None" = None
    pairings: dict[Pair, Pairing] = field(default_factory=dict)
    _unidentified: dict[str, None] = field(default_factory=dict)  # datasets that are not what was validated

    def pair(self, outcomes: Sequence[Outcome], progress: Progress = silent) -> None:
        """Compare the findings of the issues that have not been compared yet."""
        by_dataset = defaultdict(list)
        for outcome in outcomes if self.before else ():
            if not outcome.long_gone and _pair_of(outcome) not in self.pairings:
                by_dataset[dataset_name(outcome.issue.dataset)].append(outcome)
        for number, own in enumerate(by_dataset.values()):
            progress("Comparing findings", number, len(by_dataset))
            with collection_paused():
                pairings = pair_dataset(list(map(self._sides, own)))
            self.pairings.update(zip(map(_pair_of, own), pairings, strict=True))

    def pairing(self, outcome: Outcome) -> Pairing | None:
        return None if outcome.long_gone else self.pairings.get(_pair_of(outcome))

    def changes(self, outcome: Outcome) -> Changes | None:
        pairing = self.pairing(outcome)
        return Changes.of(pairing) if pairing else None

    def warnings(self) -> list[str]:
        told: list[str] = []
        sides = [each for each in (self.before, self.now) if each and each.report.issues]
        if len(bare := [each.report.path.name for each in sides if not each.by_issue]) == 1 < len(sides):
            told.append(f"{printable(bare[0])} has no Details, so its findings were not compared. Use the full report.")
        if self._unidentified:
            names = some(list(self._unidentified))
            told.append(Information(f"Findings were compared by values where the data lacks their records: {names}."))
        return told

    def _sides(self, outcome: Outcome) -> tuple[Side, Side]:
        assert self.before
        had, has = _pair_of(outcome)
        old = _side(self.before, outcome.earlier) if had and outcome.earlier else Side([])
        new = _side(self.now, outcome.issue) if has else Side([])
        if outcome.doubt:  # nobody has looked for them again
            new = replace(new, unlisted=outcome.issue.found)
        if not self.identifiers or not all(any(each.record for each in side.findings) for side in (old, new)):
            return old, new
        from studydesk.core.issues.findings.identities import identities

        before, now = self.identifiers[0].keys(old.findings), self.identifiers[1].keys(new.findings)
        if before is None or now is None:
            self._unidentified[outcome.issue.dataset] = None
        elif found := identities(before, now):
            return replace(old, identities=found[0]), replace(new, identities=found[1])
        return old, new


def findings_of(
    before: Details | None, now: Details, study: Study | None, data: Cuts, progress: Progress = silent
) -> Findings:
    if before and (data.folders or study):
        return Findings(before, now, _identifiers(before.report, now.report, study, data, progress))
    return Findings(before, now)


def _identifiers(
    old: Report, new: Report, study: Study | None, data: Cuts, progress: Progress
) -> "tuple[Identifier, Identifier] | None":
    from studydesk.core.issues.enhance.survey import likely_data
    from studydesk.core.issues.findings.identities import Identifier
    from studydesk.core.review.data_cuts import open_datasets

    folders = data.folders
    if not folders and study:
        folders = [path for report in (old, new) if (path := likely_data(study, report, progress).certain)]
        if len(set(folders)) < 2:  # one folder can have both reports' counts, and is still only one of the cuts
            return None
    before, now = (open_datasets(folder, study, data.encoding) for folder in folders)
    return Identifier(old, before), Identifier(new, now)


def _pair_of(outcome: Outcome) -> Pair:
    had = outcome.earlier.key if outcome.earlier and not outcome.returned else ""
    return had, "" if outcome.status == Status.RESOLVED else outcome.issue.key


def _side(details: Details, issue: Issue) -> Side:
    return Side(details.of(issue), details.unlisted(issue), records_in(details.report, issue))


def records_in(report: Report, issue: Issue) -> int | None:
    """The size of the issue's dataset, if the report gives it."""
    sources = [(report.conditions.processed or {}).get(name) for name in dataset_names(issue.dataset)]
    counts = [source.records for source in sources if source and source.records is not None]
    return sum(counts) if len(counts) == len(sources) else None
