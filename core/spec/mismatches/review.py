"""A list of mismatches, with what people have said of each."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from studydesk.core.formats.datasets.folder import DataFolder
from studydesk.core.progress import Progress
from studydesk.core.review.standing import Standing, state_of
from studydesk.core.review.workflow import Review, Story
from studydesk.core.spec.export.listings import Facts
from studydesk.core.spec.mismatches.mismatch import Mismatch
from studydesk.core.spec.mismatches.notebook import MismatchNotebook
from studydesk.core.spec.mismatches.reading_back import KNOWN, Layout, MismatchRoundTrip
from studydesk.core.spec.model import Spec
from studydesk.core.study.folder import Study
from studydesk.core.text import counted, some, tallied

NEW, CHANGED, OPEN = "new", "changed", "open"
STATUSES = (NEW, CHANGED, OPEN, KNOWN)


@dataclass(frozen=True)
class Result:
    layout: Layout
    specs: Sequence[Spec]  # older before newer
    inputs: tuple[Path, ...]
    mismatches: Sequence[Mismatch]
    facts: Facts
    warnings: Sequence[str]
    was_looked_for: Callable[[str], bool] = lambda key: True
    folder: DataFolder | None = None
    unreadable: Sequence[str] = ()  # datasets
    lists_resolved: bool = True

    @property
    def files(self) -> list[Path]:
        folder = self.folder
        return [*(path for path in self.inputs if not path.is_dir()), *(folder.paths.values() if folder else ())]


class MismatchReview(Review):
    trip: MismatchRoundTrip
    notebook: MismatchNotebook

    def __init__(self, result: Result, study: Study | None, progress: Progress) -> None:
        self.result, self.study = result, study
        self.notebook = MismatchNotebook(result.layout.workflow, _series(result.specs[-1]), study, result.files)
        places = [study.relative(path) if study else str(path) for path in result.inputs]
        self.notebook.run = hashlib.sha256(repr((places, state_of(result.inputs))).encode()).hexdigest()[:12]
        keys = {each.key for each in result.mismatches}
        self._new, gone = self.notebook.note_run(keys, result.was_looked_for)
        self.resolved = gone if result.lists_resolved else []
        marks = {spec.sha256 for spec in result.specs}
        self.trip = MismatchRoundTrip(self.notebook, study, result.layout, result.mismatches, marks)
        self.trip.collect(progress)

    @property
    def is_incomplete(self) -> bool:
        return bool(self.result.unreadable)

    def has_changes(self) -> bool:
        return any(status != KNOWN for status in self.statuses())

    def statuses(self) -> list[str]:
        """Of each mismatch, in order. One that was known with other values has changed."""
        known = {key for (key, _), entries in self.notebook.decisions.items() if entries[-1].new == KNOWN}

        def status(each: Mismatch) -> str:
            if self.notebook.decision(each.key, each.about) == KNOWN:
                return KNOWN
            return CHANGED if each.key in known else NEW if each.key in self._new else OPEN

        return list(map(status, self.result.mismatches))

    def comment(self, key: str) -> str:
        return "\n".join(self.notebook.texts(key).values())

    def decide(self, mismatches: Iterable[Mismatch], is_known: bool) -> None:
        decisions = {(each.key, each.about): KNOWN if is_known else "" for each in mismatches}
        self.notebook.decide(counted(len(decisions), "decision"), decisions)

    def warnings(self) -> list[str]:
        warnings = [*self.result.warnings, *self.trip.warnings()]
        if clashing := sorted(filter(self.notebook.has_clash, self.notebook.annotated())):
            warnings.append(
                f"Comments clash, and both texts are kept, on {some(list(map(self.trip.label, clashing)))}."
            )
        return warnings

    def summary(self) -> str:
        counts = Counter(self.statuses())
        tally = tallied({**{status: counts[status] for status in STATUSES}, "resolved": len(self.resolved)})
        return counted(len(self.result.mismatches), self.result.layout.noun) + (f": {tally}" if tally else "")

    def story(self) -> Story:
        """Only what is new or resolved is of this cut. The rest is counted as waiting for review."""
        pairs = zip(self.result.mismatches, self.statuses(), strict=True)
        fresh = [each.name for each, status in pairs if status in (NEW, CHANGED)]
        told = []
        if fresh:
            places = some([name for name in dict.fromkeys(fresh) if name], 3)
            count = counted(len(fresh), f"new or changed {self.result.layout.noun}")
            told.append(f"{count} ({places})" if places else count)
        if self.resolved:
            told.append(f"{counted(len(self.resolved), self.result.layout.noun)} resolved")
        spec = _series(self.result.specs[-1]).removeprefix("the ")
        return Story(followed=[f"The {spec} has {', and '.join(told)}."] if told else [])

    def standing(self) -> Standing:
        result, counts = self.result, Counter(self.statuses())
        waiting = {"UNREAD": len(result.unreadable), **{status: counts[status] for status in (NEW, CHANGED, OPEN)}}
        total = None if result.unreadable else len(result.mismatches)
        subject = self.study.relative(result.folder.path) if self.study and result.folder else ""
        name = result.layout.workflow
        return Standing(name, subject, result.inputs, total, sum(waiting.values()), tallied(waiting), self.summary())


def _series(spec: Spec) -> str:
    """Not its path: each cut can have a define.xml of its own, and comments go on from one to the next."""
    is_adam = 2 * sum(name.startswith("AD") for name in spec.datasets) > len(spec.datasets)
    standard = "ADaM" if is_adam else "SEND" if "TX" in spec.datasets else "SDTM"
    return f"the {standard} {'spec' if spec.book else 'define.xml'}"
