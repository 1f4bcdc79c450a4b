"""A data comparison with what people have said about it."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property

from studydesk.core.data.digests import Digests, dataset_in
from studydesk.core.data.export.reading_back import DataRoundTrip
from studydesk.core.data.kinds import Kind, kinds_of
from studydesk.core.data.model import NOWHERE, Comparison, DatasetResult, Status
from studydesk.core.data.notebook import EXPECTED, UNEXPECTED, WORKFLOW, DataNotebook
from studydesk.core.data.story import gravest, what_changed
from studydesk.core.data.survey import ADAM, series_of
from studydesk.core.data.verdicts import Verdicts
from studydesk.core.progress import Progress, silent
from studydesk.core.review.notebook import Place
from studydesk.core.review.standing import Standing
from studydesk.core.review.workflow import Review, Story
from studydesk.core.study.folder import Study
from studydesk.core.text import counted, some, tallied

SUBJECTS = "Subjects who came or went"  # the key for comments on them


class DataReview(Review):
    """Comments are on a dataset, a kind of change or a record. Decisions are on the last two."""

    trip: DataRoundTrip
    notebook: DataNotebook

    def __init__(self, comparison: Comparison, study: Study | None = None, progress: Progress = silent) -> None:
        self.comparison, self.study = comparison, study
        self.places = tuple(filter(None, (comparison.old, comparison.new)))
        tables = [table for each in comparison.datasets.values() for table in (each.old, each.new) if table]
        self.parts = [part for table in tables for part in table.parts if part.path]
        self.inputs = [part.path for part in self.parts if part.path]
        self.digests = {name: Digests(each) for name, each in comparison.datasets.items()}
        self.kinds = {
            name: kinds_of(each, comparison, self.digests[name]) for name, each in comparison.datasets.items()
        }
        self._by_key = {kind.key: kind for kinds in self.kinds.values() for kind in kinds}
        self._verdicts: dict[str, Verdicts] = {}
        self._decided: dict[str, list[Place]] = {}
        self._version = -1
        self.notebook = DataNotebook(comparison.options.qc, study, [*self.places, *self.inputs])
        marks = {f"{part.name} {part.size} {part.modified:.0f}" for part in self.parts}
        self.trip = DataRoundTrip(self.notebook, study, marks, self.fingerprint_of, self.label_of)
        self.trip.collect(progress)
        self.merged()

    @property
    def is_incomplete(self) -> bool:
        return any(each.status == Status.UNREADABLE for each in self.comparison.datasets.values())

    def has_changes(self) -> bool:
        results = self.comparison.datasets.values()
        if self.comparison.options.qc:
            return not all(map(self.passes, results))
        return any(each.status != Status.EQUAL for each in results)

    def passes(self, result: DatasetResult) -> bool:
        """For QC: it is equal, or each of its differences has been accepted as it now is."""
        is_accepted = result.status != Status.UNREADABLE and self.verdicts(result.name).of_dataset == EXPECTED
        return result.status == Status.EQUAL or is_accepted

    def warnings(self) -> list[str]:
        warnings = [*self.comparison.warnings, *self.trip.warnings()]
        if labels := sorted(self.label_of(key) for key in self.notebook.annotated() if self.notebook.has_clash(key)):
            warnings.append(f"Comments clash, and both texts are kept, on {some(labels)}.")
        return warnings

    def merged(self) -> None:
        self.name_records(self.notebook.annotated())

    def name_records(self, keys: Iterable[str]) -> None:
        """So that the history can say which records these keys stand for."""
        for key in sorted(set(keys) - self.notebook.names.keys()):
            if self.record_of(key) is not None:
                self.notebook.name(key, self.label_of(key))

    def prepare(self, progress: Progress) -> None:
        """Work out now what the app would otherwise have to at a key press."""
        for number, (name, kinds) in enumerate(self.kinds.items()):
            progress(f"Listing {name}", number, len(self.kinds))
            for key in (kind.key for kind in kinds):
                self.fingerprint_of(key)
            if len(self.digests[name].fingerprints):
                self.record_of(self.digests[name].key(0))
        _ = self.subjects

    @cached_property
    def subjects(self) -> dict[str, int]:
        """Those with records that differ, and how many each has."""
        counts: Counter[str] = Counter()
        for result in self.comparison.datasets.values():
            is_there = result.differing.new != NOWHERE
            for table, rows in ((result.old, result.removed), (result.new, result.differing.new[is_there])):
                if table and result.subject:
                    counts.update(table.columns[result.subject].take(rows).tolist())
        return {subject: counts[subject] for subject in sorted(counts) if subject}

    def in_order(self) -> list[DatasetResult]:
        """Those with the gravest changes first."""
        results = self.comparison.datasets.values()
        return sorted(results, key=lambda each: min((kind.rank for kind in self.kinds[each.name]), default=99))

    def verdicts(self, name: str) -> Verdicts:
        if self._version != self.notebook.version:
            self._version, self._verdicts, self._decided = self.notebook.version, {}, defaultdict(list)
            for place in self.notebook.decisions:
                self._decided[dataset_in(place[0])].append(place)
        if name not in self._verdicts:
            own = self.comparison.datasets[name], self.kinds[name], self.digests[name]
            self._verdicts[name] = Verdicts(*own, self.notebook, self._decided[name])
        return self._verdicts[name]

    def decision_on(self, kind: Kind) -> str:
        return self.verdicts(kind.result.name).of_kind(kind)

    def has_lapsed(self, key: str) -> bool:
        return dataset_in(key) in self.kinds and self.verdicts(dataset_in(key)).has_lapsed(key)

    def decide(self, keys: Iterable[str], decision: str) -> None:
        """On these kinds of change or records, as they now are. A blank takes the decision back."""
        decisions = {(key, fingerprint): decision for key in keys if (fingerprint := self.fingerprint_of(key))}
        self.name_records(key for key, _ in decisions)
        self.notebook.decide(f"the decision on {counted(len(decisions), 'change')}", decisions)

    def write_about(self, keys: Iterable[str]) -> None:
        """Comments typed from now on are about these items' present differences."""
        wanted = list(keys)
        self.name_records(wanted)
        self.notebook.run = " ".join(sorted(set(map(self.fingerprint_of, wanted)))[:20])

    def has_older_comment(self, key: str) -> bool:
        """Whether any of its comments was written about another difference than the present one."""
        runs = [cell.history[-1].run for cell in self.notebook.cells_of(key).values() if cell.text]
        # One that was written on many items at once has only the first of their fingerprints.
        return any(0 < len(run.split()) < 20 and self.fingerprint_of(key) not in run for run in runs)

    def record_of(self, key: str) -> int | None:
        digests = self.digests.get(dataset_in(key))
        return digests.record_of(key) if digests else None

    def fingerprint_of(self, key: str) -> str:
        """Blank for what cannot be decided: a dataset, one that is unreadable, or what no longer differs."""
        if kind := self._by_key.get(key):
            return "" if kind.result.problem else kind.fingerprint
        record = self.record_of(key)
        return "" if record is None else self.digests[dataset_in(key)].fingerprint(record)

    def label_of(self, key: str) -> str:
        record, name = self.record_of(key), dataset_in(key)
        return self.notebook.names.get(key, key) if record is None else f"{name} {self.digests[name].label(record)}"

    def story(self) -> Story:
        comparison = self.comparison
        if comparison.options.qc:
            failing = [each.name for each in self.in_order() if not self.passes(each)]
            if failing:
                return Story(for_a_person=[f"QC does not match production in {some(failing, 4)}."])
            return Story(followed=[f"QC passes on {counted(len(comparison.datasets), 'dataset')}."])
        name = "ADaM" if series_of(comparison) == ADAM else "SEND" if "TX" in comparison.datasets else "SDTM"
        grave = gravest([kind for kind in self._by_key.values() if self.decision_on(kind) != EXPECTED])
        asked = [f"Confirm that these changes in {name} were meant: {grave}."] if grave else []
        return Story(in_data=[what_changed(comparison, self.kinds, name)], for_a_person=asked)

    def standing(self) -> Standing:
        comparison, results = self.comparison, self.comparison.datasets.values()
        decisions = Counter(map(self.decision_on, self._by_key.values()))
        clashes = sum(map(self.notebook.has_clash, self.notebook.annotated()))
        counts = {"unreviewed": decisions[""], "unexpected": decisions[UNEXPECTED], "clashing": clashes}
        total = None if self.is_incomplete else sum(each.status != Status.EQUAL for each in results)
        subject, series = "", ""
        if self.study and comparison.new:
            subject, series = self.study.relative(comparison.new), series_of(comparison)
        needs = tallied(counts)
        return Standing(
            WORKFLOW, subject, self.places, total, sum(counts.values()), needs, comparison.summary, series=series
        )
