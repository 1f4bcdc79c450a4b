"""People's decisions on a proposal, kept in the study's ledger so that they hold for the next data cut."""

from collections.abc import Iterable
from dataclasses import replace

from studydesk.core.progress import Progress, silent
from studydesk.core.review.comments import storable
from studydesk.core.review.notebook import Notebook
from studydesk.core.review.standing import Standing
from studydesk.core.review.workflow import Review, Story
from studydesk.core.spec.decisions import EDITED, REJECTED, Keys, about, decision_for
from studydesk.core.spec.export.reading_back import SpecRoundTrip
from studydesk.core.spec.export.report import ChangeReport
from studydesk.core.spec.export.saving import Destination, Outcome, Saved, facts_of, inputs_of, save
from studydesk.core.spec.proposing.changes import Change, Skip
from studydesk.core.spec.proposing.proposal import Proposal
from studydesk.core.spec.reading.headers import Role
from studydesk.core.spec.reading.kinds import length_in
from studydesk.core.spec.reading.references import as_numbers
from studydesk.core.study.folder import Study
from studydesk.core.text import counted, some, tallied

WORKFLOW = "spec"


class SpecReview(Review):
    trip: SpecRoundTrip

    def __init__(self, proposal: Proposal, study: Study | None = None, progress: Progress = silent) -> None:
        self.proposal, self.study, self._keys = proposal, study, Keys(proposal.spec)
        series = study.relative(proposal.spec.path) if study else ""
        self.notebook = Notebook(WORKFLOW, series, study, inputs_of(proposal))
        self.notebook.run = proposal.spec.sha256[:12]
        self.trip = SpecRoundTrip(self.notebook, study, proposal, self._keys)
        self.trip.collect(progress)

    @property
    def is_incomplete(self) -> bool:
        return self.proposal.incomplete

    def has_changes(self) -> bool:
        return bool(self.outcome().changes)

    def key(self, change: Change) -> str:
        return self._keys.of(change)

    def decision(self, change: Change) -> str:
        """Accepted, rejected, edited, or blank."""
        return self._recorded(change).partition(": ")[0]

    def value(self, change: Change) -> str:
        """What would be written."""
        return self._recorded(change).partition(": ")[2] or change.new

    def comment(self, key: str) -> str:
        """Those of every column."""
        return "\n".join(self.notebook.texts(key).values())

    def dispute(self, change: Change) -> str:
        return self.notebook.dispute(*self._place(change)) if self.notebook.decisions else ""

    def decide(self, changes: Iterable[Change], decision: str) -> None:
        """A blank decision takes back the one that was made."""
        decisions = {self._place(change): decision for change in changes}
        self.notebook.decide(counted(len(decisions), "decision"), decisions)

    def edit(self, changes: Iterable[Change], text: str) -> None:
        """Have this text written instead of what was proposed."""
        decisions = {self._place(change): decision_for(change, storable(text)) for change in changes}
        self.notebook.decide(counted(len(decisions), "edit"), decisions)

    def outcome(self, undecided: bool = True) -> Outcome:
        """`undecided` says whether the changes that nobody has decided on are made."""
        changes, skipped = [], list(self.proposal.skipped)
        for proposed in self.proposal.changes:
            decision, change = self.decision(proposed), proposed
            if decision == EDITED:
                summary = f"Edited in review, from {proposed.new}. {proposed.evidence.summary}"
                change = replace(change, new=self.value(proposed), evidence=replace(change.evidence, summary=summary))
            if self.dispute(proposed):
                skipped.append(Skip(change, "reviewers disagree on it"))
            elif decision == REJECTED or not (decision or undecided):
                skipped.append(Skip(change, "it was rejected in review" if decision else "it was not yet reviewed"))
            else:
                changes.append(change)
        return Outcome(changes, skipped, self.warnings())

    def warnings(self) -> list[str]:
        """The proposal's, and one if decisions leave a length at which values would be cut."""
        warnings = [*self.proposal.warnings, *self.trip.warnings()]
        losing = [change for change in self.proposal.changes if self.needs_a_look(change)]
        if losing:
            named = [f"{change.listed.title} ({as_numbers(change.pages_lost(change.new))})" for change in losing]
            warnings.append(
                f"Pages would be removed, and nobody has accepted that: {some(named, 30)}. "
                "Check the aCRF: an annotation there may not have been understood."
            )
        if short := self._left_too_short():
            warnings.append(f"As decided in review, too short for the data: {some(short)}.")
        if clashing := sorted(filter(self.notebook.has_clash, self.notebook.annotated())):
            warnings.append(f"Comments clash, and both texts are kept, on {some(clashing)}.")
        return warnings

    def needs_a_look(self, change: Change) -> bool:
        """Whether it takes a page out of the spec, with nobody's decision."""
        return bool(change.pages_lost(change.new)) and not self.decision(change)

    def is_too_short(self, change: Change) -> bool:
        kept = change.old if self.decision(change) == REJECTED else self.value(change)
        is_measured = bool(change.evidence.holder) or change.listed in self.proposal.read.values
        return is_measured and 0 < (length_in(kept) or 0) < (length_in(change.new) or 0)

    def save(self, to: Destination, progress: Progress = silent) -> Saved:
        """Write the workbook and the report, and note what went into them."""
        if to.report and to.force:
            self.trip.rescue(to.report, inputs_of(self.proposal))
        outcome = self.outcome(to.undecided)
        report = ChangeReport(self.proposal, outcome, self._keys, self.trip)
        saved = save(self.proposal, outcome, to, report.writer, progress)
        if to.report:
            self.trip.note_export(report.stamp, to.report)
        # Nobody chose the cells of an unattended run, and a nightly one would fill the history with them.
        if self.study and saved.spec and not to.is_unattended:
            self._note_saved(outcome, self.study.relative(saved.spec))
        return saved

    def _note_saved(self, outcome: Outcome, target: str) -> None:
        notebook = self.notebook
        for change in outcome.changes:
            notebook.record(
                "cell", self.key(change), f"{change.sheet}!{change.cell}", change.old, change.new, file=target
            )
        notebook.record("saved", target, new=counted(len(outcome.changes), "cell"), facts=dict(facts_of(self.proposal)))
        for change in self.proposal.changes:  # so that the saved workbook is not offered what was turned down
            decision = self.decision(change)
            if decision == EDITED or (decision == REJECTED and target != notebook.series):
                held = self.value(change) if decision == EDITED else change.old
                notebook.record("accept", self.key(change), f"{held} -> {change.new}", "", REJECTED, series=target)

    def story(self) -> Story:
        changes, findings = self.outcome().changes, self.proposal.findings
        longer = [change.listed.title for change in changes if _is_lengthened(change)]
        told = [f"has {counted(len(changes), 'cell')} to change"] if changes else []
        if longer:
            told[0] += f", with longer lengths for {some(longer, 3)}"
        if findings:
            told.append(f"disagrees with the data or the aCRF in {counted(len(findings), 'place')}")
        followed = [f"The spec {', and '.join(told)}."] if told else []
        asked = []
        if short := self._left_too_short():
            asked.append(f"As decided in review, the spec is too short for the data in {some(short, 3)}.")
        if losing := [change.listed.title for change in self.proposal.changes if self.needs_a_look(change)]:
            asked.append(f"The spec would lose CRF pages for {some(losing, 3)}.")
        return Story(followed=followed, for_a_person=asked)

    def standing(self) -> Standing:
        request, changes, findings = self.proposal.request, self.proposal.changes, self.proposal.findings
        data, undecided = request.sources.data, sum(not self.decision(change) for change in changes)
        waiting = {"UNREAD source": int(self.proposal.incomplete), "undecided": undecided, "mismatched": len(findings)}
        losing = sum(map(self.needs_a_look, changes))
        needs = tallied(waiting) + (f"; {losing:,} would remove pages" if losing else "")
        total, skipped = None if self.proposal.incomplete else len(changes) + len(findings), len(self.proposal.skipped)
        summary = f"{counted(len(changes), 'cell')} to change, {skipped:,} skipped, {counted(len(findings), 'finding')}"
        inputs = tuple(filter(None, (request.spec, data, request.sources.acrf, request.sources.workbook)))
        subject = self.study.relative(data) if self.study and data else ""
        return Standing(WORKFLOW, subject, inputs, total, sum(waiting.values()), needs, summary)

    def _left_too_short(self) -> list[str]:
        decided = filter(self.decision, self.proposal.changes)
        return [change.listed.title for change in decided if self.is_too_short(change)]

    def _place(self, change: Change) -> tuple[str, str]:
        return self.key(change), about(change)

    def _recorded(self, change: Change) -> str:
        return self.notebook.decision(*self._place(change)) if self.notebook.decisions else ""


def _is_lengthened(change: Change) -> bool:
    return change.role == Role.LENGTH and 0 < (length_in(change.old) or 0) < (length_in(change.new) or 0)
