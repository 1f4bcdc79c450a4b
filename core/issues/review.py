"""A comparison under review: what the app and the command line both work on."""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from studydesk.core.errors import StudydeskError
from studydesk.core.files import file_state
from studydesk.core.issues import links
from studydesk.core.issues.assessment import (
    DEFAULT_EXPLANATION,
    Assessed,
    Reason,
    assess,
    differing_from_last_run,
    likely_explanations,
)
from studydesk.core.issues.book import REJECTED, WORKFLOW, Book
from studydesk.core.issues.compare import Comparison, compare_reports, series_of
from studydesk.core.issues.identity import column_key, rule_name
from studydesk.core.issues.model import Report, Status
from studydesk.core.issues.order import in_order
from studydesk.core.issues.pickup import pick_up
from studydesk.core.issues.reading.report import read_report
from studydesk.core.progress import Progress, silent
from studydesk.core.study.discovery import moved_exports
from studydesk.core.study.folder import Study
from studydesk.core.study.journal import Journal
from studydesk.core.study.standing import Standing
from studydesk.core.text import counted, one_line, printable, some, tallied


@dataclass(frozen=True)
class Suggestion:
    """What was written for the same rule in other datasets."""

    datasets: tuple[str, ...]
    comments: dict[str, str]  # by column key


def open_review(
    paths: Sequence[Path],
    study: Study | None = None,
    *,
    as_given: bool = False,
    writing: bool = False,
    progress: Progress = silent,
) -> "Review":
    """Read one report or two. `writing` says that the review will be saved; until then, it changes no file."""
    reports, problems = [], []
    for number, path in enumerate(paths):
        progress(f"Reading {printable(path.name)}", number, len(paths) + 1)
        try:
            reports.append(read_report(path))
        except StudydeskError as error:
            problems.append(str(error))
    if problems:
        raise StudydeskError("\n".join(dict.fromkeys(problems)))
    progress("Comparing", len(paths), len(paths) + 1)
    if len(reports) == 1:
        return Review(None, reports[0], "", study, writing)
    return Review(*in_order(reports[0], reports[1], as_given), study, writing)


class Review:
    def __init__(self, old: Report | None, new: Report, ordered_by: str, study: Study | None, writing: bool) -> None:
        self.old, self.new, self.ordered_by, self.study = old, new, ordered_by, study
        self.journal = Journal(partial(Book, series_of(old, new)), study, new.run, writing=writing)
        self._configured, self._named = study.settings.get("issues.explanation", "") if study else "", ""
        self._notes = list(study.warnings if study else ())
        self._compared: tuple[dict[tuple[str, str], str], Comparison] | None = None
        reports = [report for report in (old, new) if report]
        sources = {source for source, _ in self.book.sightings}
        inside = study and any(not Path(study.relative(report.path)).is_absolute() for report in reports)
        self.is_foreign = bool(study) and not inside and sources.isdisjoint(report.source for report in reports)
        if study and self.is_foreign and self.book.runs:
            self._notes.append(f"These reports are from outside {study.root}, and now share its comments.")
        self.pick_up_known_files()
        for report in reports:
            self.own_columns, warnings = pick_up(self.book, report, self.stored_path(report.path), leads=report is new)
            self._notes += warnings
        _ = self.comparison  # its links belong in the first save

    @property
    def book(self) -> Book:
        return self.journal.book

    @property
    def comparison(self) -> Comparison:
        """Pairing depends on the links alone, among the things that can change during a review."""
        if not self._compared or self._compared[0] != self.book.links:
            comparison = compare_reports(self.old, self.new, self.book)
            self._compared = dict(self.book.links), comparison
        return self._compared[1]

    @property
    def columns(self) -> dict[str, str]:
        """Each comment column's header, by its key."""
        used = {column for cells in self.book.cells.values() for column, cell in cells.items() if cell.text}
        return {key: header or key for key, header in self.book.columns.items() if header or key in used}

    @property
    def explaining(self) -> str | None:
        """The key of the column that holds the explanations."""
        return self._chosen_explanation() or next(iter(likely_explanations(self.book)), None)

    def explanation_doubt(self) -> str:
        """A warning, if the explanations' column is a guess among several."""
        rivals = [self.columns[key] for key in likely_explanations(self.book) if self.book.bulk(key)]
        if self._chosen_explanation() or len(rivals) < 2:
            return ""
        return (
            f'The guide explains from "{rivals[0]}", not {some(rivals[1:])}. To choose: --explanation, or E in the app.'
        )

    def _chosen_explanation(self) -> str | None:
        configured = self.book.known_columns([self._configured]).get(self._configured)
        return next((key for key in (self._named, self.book.explaining, configured) if key in self.columns), None)

    def explain_with(self, header: str) -> None:
        """For this review only."""
        self._named = self.book.known_columns([header]).get(header, "")
        if not self._named:
            have = some(list(self.columns.values()), 20) or "none"
            raise StudydeskError(f'There is no comment column "{header}". Choose from those there are: {have}.')

    def choose_explanation(self, column: str) -> None:
        """For the study, from now on."""
        self.journal.step("the choice", [self.book.record("explaining", "", "", self.book.explaining, column)])

    def issues(self) -> list[Assessed]:
        explaining = self.explaining
        return [assess(outcome, self.comparison, self.book, explaining) for outcome in self.comparison.outcomes]

    def warnings(self, issues: Sequence[Assessed]) -> list[str]:
        warnings = [*filter(None, [self.journal.notice]), *self.comparison.warnings, *dict.fromkeys(self._notes)]
        if self._configured and not self.book.known_columns([self._configured]) and self.columns:
            warnings.append(
                f'There is no comment column "{self._configured}", which studydesk.toml names for explanations.'
            )
        for reason, text in (
            (Reason.CLASH, "Comments clash, and both texts are kept, on {}: {}."),
            (Reason.STALE, "A comment quotes an old count on {}: {}."),
            (Reason.REWORDED, "Check the match of {} whose message was reworded: {}."),
            (Reason.DUPLICATE, "Check the comments of {} that only a count tells from another row: {}."),
        ):
            if labels := [issue.outcome.issue.label for issue in issues if reason in issue.attention]:
                warnings.append(text.format(counted(len(labels), "issue"), some(labels)))
        if labels := self._differing_from_ledger():
            warnings.append(
                f"There is no older report to compare with. Against the last one in the ledger, "
                f"{counted(len(labels), 'issue')} came, went or changed in count: {some(labels)}."
            )
        return warnings

    def _differing_from_ledger(self) -> list[str]:
        return [] if self.old or self.new.additions.export_id else differing_from_last_run(self.book, self.new)

    def has_changes(self) -> bool:
        return bool(self._differing_from_ledger()) or any(
            count for status, count in tally(self.issues()).items() if status != Status.SAME
        )

    def standing(self) -> Standing:
        issues = self.issues()
        current, waiting = sum(issue.is_current for issue in issues), [i.attention for i in issues if i.attention]
        unexplained = sum(Reason.UNEXPLAINED in reasons for reasons in waiting)
        differing = len(self._differing_from_ledger())
        needs = tallied({"changed": differing, "unexplained": unexplained, "to check": len(waiting) - unexplained})
        changes = tallied({str(status): count for status, count in tally(issues).items()})
        summary = counted(current, "issue") + f": {changes}" * bool(changes)
        inputs = tuple(report.path for report in (self.old, self.new) if report)
        before, series = len(self.old.issues) if self.old else None, self.book.series
        return Standing(
            WORKFLOW, self.new.run, inputs, current, len(waiting) + differing, needs, summary, before, series
        )

    def suggestions(self, target: Assessed) -> list[Suggestion]:
        """Those for the same message come first, and then the most used."""
        issue, found = target.outcome.issue, dict[tuple[tuple[str, str], ...], list[str]]()
        close = set()
        for other in self.book.issues.values():
            if rule_name(other.rule) != rule_name(issue.rule) or other.key in self.book.family(issue.key):
                continue
            cells = ((column, self.book.cell(other.key, column)) for column in self.book.columns)
            if texts := tuple((column, cell.text) for column, cell in cells if cell.text):
                found.setdefault(texts, []).append(other.dataset)
                close |= {texts} if other.message == issue.message else set()
        ranked = sorted(found, key=lambda texts: (texts not in close, -len(found[texts])))
        return [Suggestion(tuple(dict.fromkeys(found[texts])), dict(texts)) for texts in ranked]

    def add_column(self, header: str = DEFAULT_EXPLANATION) -> str:
        header = one_line(header)
        if not header or len(header) > 255:
            raise StudydeskError("A column needs a name, of up to 255 characters.")
        if column_key(header) in map(column_key, self.columns.values()):
            raise StudydeskError(f'There is a column "{header}" already. Choose another name.')
        fields = [self.new.layout.headers[column] for column in self.new.layout.fields.values()]
        if column_key(header) in map(column_key, fields):
            raise StudydeskError(f'The validator has a column "{header}". Choose another name.')
        entry = self.book.add_column(header)
        self.journal.step(f'adding "{header}"', [entry])
        return entry.subject

    def accept(self, issues: Iterable[Assessed], accepted: bool = True) -> None:
        """Accepting covers the reasons that there are now: a later one asks for attention again."""
        decisions = {(issue.key, self.comparison.id): ", ".join(issue.reasons) if accepted else "" for issue in issues}
        self.journal.decide("accepting" if accepted else "reopening", decisions)

    def reject_match(self, issue: Assessed) -> None:
        assert issue.outcome.earlier
        self.journal.step("the split", [links.set_state(self.book, issue.outcome.earlier.key, issue.key, REJECTED)])

    def stored_path(self, path: Path) -> str:
        return self.study.relative(path) if self.study else str(path.absolute())

    def pick_up_known_files(self) -> None:
        """Exports and annotated reports that someone has saved since they were last read."""
        if not self.study:
            return
        opened = {self.stored_path(report.path) for report in (self.old, self.new) if report}
        known = [(source, path, seen.state) for (source, path), seen in self.book.sightings.items() if path]
        for path in dict.fromkeys(path for _, path, _ in known if path not in opened):
            if file_state(self.study.root / path) in ("", *(state for _, other, state in known if other == path)):
                continue
            try:
                report = read_report(self.study.root / path)
            except StudydeskError as error:
                self._notes.append(f"Edits in a known workbook could not be picked up. {error}")
                continue
            if (report.source, path) in self.book.sightings:
                self._notes += [*pick_up(self.book, report, path)[1], *report.warnings]
        lost, candidates = moved_exports(self.study, list(self.book.sightings))
        for moved in (path for path in candidates if self.stored_path(path) not in opened):
            with suppress(StudydeskError):  # it is some other workbook
                report = read_report(moved)
                if report.source in lost and report.additions.export_id:
                    self._notes += [*pick_up(self.book, report, self.stored_path(moved))[1], *report.warnings]


def tally(issues: Iterable[Assessed]) -> dict[Status, int]:
    counts = Counter(issue.outcome.status for issue in issues if not issue.outcome.long_gone)
    return {status: counts[status] for status in Status}
