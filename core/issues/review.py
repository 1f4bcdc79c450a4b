"""A comparison under review: what the app and the command line both work on."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from studydesk.core.issues import links
from studydesk.core.issues.assessment import Assessed, assess, differing_from_last_run
from studydesk.core.issues.comment_columns import CommentColumns
from studydesk.core.issues.compare import Comparison, Outcome, compare_reports
from studydesk.core.issues.export.reading_back import IssuesRoundTrip
from studydesk.core.issues.findings import coverage
from studydesk.core.issues.findings.causes import tally_lines
from studydesk.core.issues.findings.comments import Carried, carry_comments
from studydesk.core.issues.findings.compare import Cuts, Findings, findings_of
from studydesk.core.issues.findings.model import Pairing
from studydesk.core.issues.inputs import Input, read_inputs
from studydesk.core.issues.model import Report, Status
from studydesk.core.issues.notebook import REJECTED, IssuesNotebook
from studydesk.core.issues.order import in_order
from studydesk.core.issues.reading import details
from studydesk.core.issues.series import agency_of, series_name, series_of
from studydesk.core.issues.suggestions import Suggestion, suggestions_for
from studydesk.core.issues.summing_up import issue_warnings, standing_of, tally
from studydesk.core.issues.survey import note_agencies
from studydesk.core.progress import Progress, silent
from studydesk.core.review.causes import Tracing
from studydesk.core.review.comments import digest
from studydesk.core.review.merge import Role
from studydesk.core.review.standing import Standing
from studydesk.core.review.workflow import Review, Story
from studydesk.core.study.folder import Study


def open_review(
    paths: Sequence[Path],
    study: Study | None = None,
    *,
    as_given: bool = False,
    is_guess: bool = False,
    data: Cuts | None = None,
    is_hurried: bool = False,
    progress: Progress = silent,
) -> "IssuesReview":
    """Read one report or two. If the study `is_guess`, it is used only for reports that it holds or has seen.

    If it `is_hurried`, large Details wait for `read_findings`.
    """
    inputs, ordered_by = read_inputs(paths, is_hurried, progress), ""
    progress("Comparing", len(paths), len(paths) + 1)
    if len(inputs) == 2:
        old, _, ordered_by = in_order(inputs[0].report, inputs[1].report, as_given)
        if old is not inputs[0].report:
            inputs, data = inputs[::-1], data and data._replace(folders=data.folders[::-1])
    review = IssuesReview(inputs, ordered_by, study, is_guess, progress)
    review.data = data or Cuts()
    if all(each.details for each in inputs):
        review.complete(progress)
    return review


class IssuesReview(Review):
    notebook: IssuesNotebook
    trip: IssuesRoundTrip

    def __init__(
        self, inputs: Sequence[Input], ordered_by: str, study: Study | None, is_guess: bool, progress: Progress
    ) -> None:
        """`inputs` are the older report, if there is one, and the newer."""
        reports = [each.report for each in inputs]
        self.old, self.new = reports[0] if len(reports) > 1 else None, reports[-1]
        self.ordered_by, self.inputs = ordered_by, [report.path for report in reports]
        agency = agency_of(self.old, self.new)
        self.notebook = IssuesNotebook(series_of(self.old, self.new), study, self.inputs, agency)
        self.data = Cuts()
        self.details = [each.details for each in inputs if each.details]  # those that were read on opening
        self.findings: Findings | None = None  # until Details has been read
        self.pairings: list[tuple[Outcome, Pairing]] = []  # likewise
        self.carried, self.tracing = Carried(), Tracing()
        self._notes = list(study.warnings if study else ())
        if study and _are_foreign(reports, study, self.notebook):
            if is_guess:
                self._notes = [
                    f"The ledger of {study.root} was not used: these files are from outside it. --study uses it."
                ]
                study, self.notebook = None, IssuesNotebook(self.notebook.series, None, agency=agency)
            elif self.notebook.runs:
                self._notes.append(f"These reports are from outside {study.root}, and now share its comments.")
        self.study, self.notebook.run = study, self.new.run
        self.comment_columns = CommentColumns(self.notebook, study, self.new.layout)
        self._compared: tuple[dict[tuple[str, str], str], Comparison] | None = None
        self.trip = IssuesRoundTrip(self.notebook, study, reports)
        for each in inputs[:-1]:
            self.trip.take_input(each, Role.OPENED)
        self.own_columns = self.trip.take_input(inputs[-1], Role.NEWEST)
        if study and agency:
            note_agencies(self.notebook, study)
        self.trip.collect(progress)
        self.merged()

    def merged(self) -> None:
        self._compared = None
        _ = self.comparison  # its links belong in the next save
        if self.findings:
            self.carry_finding_comments()
            self.note_coverage()

    def read_findings(self, comparison: Comparison, progress: Progress = silent) -> Findings:
        """The slow part. It leaves the review as it is, and so can run beside the app."""

        def details_of(report: Report) -> details.Details:
            progress(f"Reading the Details of {report.path.name}", 0, 0)
            return next((each for each in self.details if each.report is report), None) or details.details_of(report)

        before = details_of(self.old) if self.old else None
        findings = findings_of(before, details_of(self.new), self.study, self.data, progress)
        findings.pair([outcome for outcome in comparison.outcomes if outcome.status != Status.RESOLVED], progress)
        return findings

    def take_findings(self, findings: Findings) -> None:
        if not self.findings:
            self.findings = findings
            coverage.note_findings(self.notebook, findings.before, findings.now)
            self.merged()

    def complete(self, progress: Progress = silent) -> Findings:
        """Read and compare Details, if that has not been done."""
        if not self.findings:
            self.take_findings(self.read_findings(self.comparison, progress))
        assert self.findings
        return self.findings

    def carry_finding_comments(self) -> None:
        assert self.findings
        self.carried = carry_comments(self.findings, self.comparison.outcomes, self.notebook)

    def note_coverage(self) -> None:
        """So that the next comparison knows which explanations have fallen short in this one."""
        for issue in self.issues() if self.old else ():
            count, texts = issue.uncovered.total, [digest(issue.explanation)]
            coverage.note_uncovered(self.notebook, issue.key, self.new, count, texts, self.comparison.id)

    @property
    def comparison(self) -> Comparison:
        """Pairing depends on the links alone, among the things that can change during a review."""
        if not self._compared or self._compared[0] != self.notebook.links:
            before, now = (self.findings.before, self.findings.now) if self.findings else (None, None)
            comparison = compare_reports(self.old, self.new, self.notebook, before, now)
            if self.findings:
                self._pair(self.findings, comparison.outcomes)
            self._compared = dict(self.notebook.links), comparison
        return self._compared[1]

    def _pair(self, findings: Findings, outcomes: Sequence[Outcome]) -> None:
        findings.pair(outcomes)
        before = [id(pairing) for _, pairing in self.pairings]
        self.pairings = [(outcome, pairing) for outcome in outcomes if (pairing := findings.pairing(outcome))]
        if before != [id(pairing) for _, pairing in self.pairings]:
            self.tracing.forget()

    def cause_lines(self, outcome: Outcome) -> list[str]:
        """What changed in the data behind the issue's new findings, and behind those that have gone."""
        return tally_lines(self.findings.pairing(outcome) if self.findings else None, self.tracing.causes)

    def story(self) -> Story:
        return Story(followed=self.tracing.causes.story)

    @property
    def columns(self) -> dict[str, str]:
        """Each comment column's header, by its key."""
        return self.comment_columns.headers

    @property
    def explaining(self) -> str | None:
        """The key of the column that holds the explanations."""
        return self.comment_columns.explaining

    def issues(self) -> list[Assessed]:
        explaining, comparison, findings = self.explaining, self.comparison, self.findings
        return [
            assess(outcome, comparison, self.notebook, explaining, findings.changes(outcome) if findings else None)
            for outcome in comparison.outcomes
        ]

    def warnings(self, issues: Sequence[Assessed] | None = None) -> list[str]:
        """`issues` spares it from assessing them again."""
        issues = self.issues() if issues is None else issues
        warnings = list(dict.fromkeys([*self.comparison.warnings, *self._notes, *self.trip.warnings()]))
        if self.findings:
            warnings += [
                *self.findings.warnings(),
                *self.carried.warnings(self.notebook),
                *self.tracing.causes.warnings,
            ]
        return [*warnings, *self.comment_columns.warnings(), *issue_warnings(issues, self._differing_from_ledger())]

    def _differing_from_ledger(self) -> list[str]:
        return [] if self.old or self.new.additions.export_id else differing_from_last_run(self.notebook, self.new)

    def has_changes(self) -> bool:
        issues = self.issues()
        if self._differing_from_ledger() or any(issue.changes and issue.changes.new for issue in issues):
            return True
        return any(count for status, count in tally(issues).items() if status != Status.SAME)

    def standing(self) -> Standing:
        series = series_name(self.notebook.series, self.notebook.agency)
        return standing_of(self.comparison, self.issues(), len(self._differing_from_ledger()), self.inputs, series)

    def suggestions(self, target: Assessed) -> list[Suggestion]:
        return suggestions_for(target.outcome.issue, self.notebook)

    def update_counts(self, issue: Assessed, texts: Mapping[str, str]) -> None:
        """`texts` are by column. Each is still about the run that it was written for."""
        entries = []
        for column, text in texts.items():
            cell = self.notebook.cell(issue.key, column)
            coverage.keep_uncovered(self.notebook, issue.key, cell.text, text)
            entries.append(
                self.notebook.record("comment", issue.key, column, cell.text, text, run=cell.history[-1].run)
            )
        self.notebook.step("the new count", entries)

    def accept(self, issues: Iterable[Assessed], accepted: bool = True) -> None:
        """Accepting covers the reasons that there are now: a later one asks for attention again."""
        decisions = {(issue.key, self.comparison.id): ", ".join(issue.reasons) if accepted else "" for issue in issues}
        self.notebook.decide("accepting" if accepted else "reopening", decisions)

    def reject_match(self, issue: Assessed) -> None:
        assert issue.outcome.earlier
        self.notebook.step(
            "the split", [links.set_state(self.notebook, issue.outcome.earlier.key, issue.key, REJECTED)]
        )


def _are_foreign(reports: Sequence[Report], study: Study, notebook: IssuesNotebook) -> bool:
    inside = any(not Path(study.relative(report.path)).is_absolute() for report in reports)
    return not inside and {source for source, _ in notebook.sightings}.isdisjoint(report.source for report in reports)
