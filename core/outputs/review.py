"""Reviewers' decisions and comments on outputs. A decision holds for as long as a file's changes are the same."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from studydesk.core.outputs.export.reading_back import OutputsRoundTrip
from studydesk.core.outputs.model import Comparison, Decision, Output, Status
from studydesk.core.outputs.reading.folders import folded
from studydesk.core.outputs.shared import Shared, Sharing
from studydesk.core.outputs.story import story_of
from studydesk.core.progress import Progress, silent
from studydesk.core.review.merge import author_of
from studydesk.core.review.notebook import COMMENT, Notebook
from studydesk.core.review.standing import Standing
from studydesk.core.review.workflow import Review, Story
from studydesk.core.study.folder import Study
from studydesk.core.text import counted, printable, some, tallied

WORKFLOW = "outputs"
SHARED = "(a change that many files share)"  # the key of decisions on those


@dataclass(frozen=True)
class Reviewed:
    output: Output
    key: str
    about: str  # the fingerprint by which the ledger knows its present changes
    decision: str = ""
    decided_by: str = ""  # who, and when
    lapsed: str = ""  # the latest decision, if it was on other changes than these
    comment: str = ""  # in the column Comment
    comment_is_older: bool = False
    clashes: bool = False
    texts: Mapping[str, str] = field(default_factory=dict)  # of every column, with both sides of a clash
    dispute: str = ""
    shared: Sequence[Shared] = ()
    has_only_shared: bool = False
    is_flagged: bool = False  # it has flags, and nobody has decided on it since they were raised

    @property
    def attention(self) -> Sequence[str]:
        undecided = self.output.status != Status.UNCHANGED and not self.decision
        reasons = {
            "comments clash": self.clashes,
            "disputed": self.dispute,
            "lapsed": undecided and self.lapsed,
            "flagged": self.is_flagged,
            "undecided": undecided,
        }
        return [reason for reason, holds in reasons.items() if holds]


class OutputsReview(Review):
    """A decision is about a file's key, and the fingerprint of its changes."""

    trip: OutputsRoundTrip

    def __init__(self, comparison: Comparison, study: Study | None = None, progress: Progress = silent) -> None:
        self.comparison, self.study = comparison, study
        self.shared = Sharing(comparison.outputs)
        self.inputs = [source.path for output in comparison.outputs for source in (output.old, output.new) if source]
        self.inputs += comparison.traced_with.files
        self.notebook = Notebook(WORKFLOW, "", study, (comparison.old, comparison.new))
        self.trip = OutputsRoundTrip(self.notebook, study, self._by_key())
        self.trip.collect(progress)
        self.merged()

    @property
    def is_incomplete(self) -> bool:
        return Status.UNREADABLE in self.comparison.tally()

    def has_changes(self) -> bool:
        return any(status != Status.UNCHANGED for status in self.comparison.tally())

    def warnings(self) -> list[str]:
        warnings = [*self.comparison.warnings, *self.trip.warnings()]
        if names := [output.name for key, output in self.trip.outputs.items() if self.notebook.has_clash(key)]:
            warnings.append(
                f"Comments clash, and both texts are kept, on {counted(len(names), 'file')}: {some(names)}."
            )
        return warnings

    def merged(self) -> None:
        self.trip.outputs = self._by_key()

    def files(self) -> list[Reviewed]:
        latest = {key: entries[-1].new for (key, _), entries in self.notebook.decisions.items() if entries[-1].new}
        return [self._reviewed(output, key, latest.get(key, "")) for key, output in self.trip.outputs.items()]

    def decide(self, files: Sequence[Reviewed], decision: Decision | None) -> None:
        places = [(file.key, about) for file in files for about in (file.output.trace.flags_key, file.about) if about]
        decisions = dict.fromkeys(places, str(decision or ""))
        self.notebook.decide(f"the decision on {counted(len(files), 'file')}", decisions)

    def decision_on(self, shared: Shared) -> str:
        return self.notebook.decision(SHARED, shared.key)

    def decide_shared(self, shared: Shared, decision: Decision | None) -> int:
        """It decides each file that has nothing else, unless it has its own decision. Returns how many."""
        before = {each.key: self.decision_on(each) for each in self.shared.changes}
        after = before | {shared.key: str(decision or "")}
        decisions = {(SHARED, shared.key): after[shared.key]}
        for file in self.files():
            if file.has_only_shared and shared in file.shared and not file.output.trace.flags:
                was, now = (_following([known[each.key] for each in file.shared]) for known in (before, after))
                if file.decision in ("", was) and file.decision != now and not file.dispute:
                    decisions[file.key, file.about] = now
        self.notebook.decide("the decision on a shared change", decisions)
        return len(decisions) - 1

    def standing(self) -> Standing:
        files, old, new = self.files(), self.comparison.old, self.comparison.new
        flagged = sum(file.is_flagged for file in files)
        waiting = sum(bool(file.attention) for file in files)
        unexpected = sum(file.decision == Decision.UNEXPECTED for file in files)
        changed = sum(file.output.status != Status.UNCHANGED for file in files)
        needs = tallied({"flagged": flagged, "unreviewed": waiting - flagged, "unexpected": unexpected})
        subject = self.study.relative(new) if self.study else ""
        return Standing(WORKFLOW, subject, (old, new), changed, waiting + unexpected, needs, self.comparison.summary)

    def story(self) -> Story:
        return story_of(self.comparison.outputs, [file.output for file in self.files() if file.is_flagged])

    def write_about(self, files: Sequence[Reviewed]) -> None:
        """Comments typed from now on are about these files' present changes."""
        self.notebook.run = " ".join(sorted({file.output.fingerprint for file in files}))

    def _by_key(self) -> dict[str, Output]:
        outputs = self.comparison.outputs
        return dict(zip(_as_known(_keys(outputs), self.notebook.annotated()), outputs, strict=True))

    def _reviewed(self, output: Output, key: str, latest: str) -> Reviewed:
        """`latest` is the last decision on the file, whatever its changes were."""
        notebook, cell = self.notebook, self.notebook.cell(key, COMMENT)
        about = self.trip.about(key, output)
        decision, decided_by = notebook.decision(key, about), ""
        if decision:
            entry = notebook.decisions[key, about][-1]
            decided_by = f"{author_of(entry)}, {entry.time[:16].replace('T', ' ')}"
        return Reviewed(
            output,
            key,
            about,
            decision,
            decided_by,
            latest if not decision and output.status != Status.UNCHANGED else "",
            cell.text,
            bool(cell.text)
            and not any(each in cell.history[-1].run for each in (output.fingerprint, output.first_fingerprint)),
            notebook.has_clash(key),
            notebook.texts(key),
            notebook.dispute(key, about),
            self.shared.by_file.get(output.name, ()),
            output.name in self.shared.alone,
            bool(output.trace.flags) and not notebook.decision(key, output.trace.flags_key),
        )


def _following(decisions: Sequence[str]) -> str:
    """A file's decision, from those on its shared changes."""
    if Decision.UNEXPECTED in decisions:
        return str(Decision.UNEXPECTED)
    return str(Decision.EXPECTED) if all(decisions) else ""


def _keys(outputs: Sequence[Output]) -> list[str]:
    """A file's name without case, unless another file's differs from it only in case."""
    names = [printable(output.name) for output in outputs]
    keys = list(map(folded, names))
    if len(set(keys)) == len(keys):
        return keys
    return [key if keys.count(key) == 1 else name for key, name in zip(keys, names, strict=True)]


def _as_known(keys: Sequence[str], known: Collection[str]) -> list[str]:
    """A file keeps its decisions when folders are compared a level higher or lower: t1.rtf is tlf/t1.rtf."""
    by_name, names = defaultdict(list), Counter(key.rpartition("/")[2] for key in keys)
    for key in known:
        by_name[key.rpartition("/")[2]].append(key)

    def resolved(key: str) -> str:
        name = key.rpartition("/")[2]
        same = [other for other in by_name[name] if other.endswith(f"/{key}") or key.endswith(f"/{other}")]
        return same[0] if key not in known and names[name] == len(same) == 1 else key

    return list(map(resolved, keys))
