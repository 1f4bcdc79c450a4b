"""A run beside the one before it, with the comments. `check_data` and `compare_workbooks` each make one."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from studydesk.core.checks.compare import Compared, Coverage, Status, compare_runs, differences, doubts
from studydesk.core.checks.export.reading_back import read_results
from studydesk.core.checks.export.round_trip import ChecksRoundTrip
from studydesk.core.checks.library import library
from studydesk.core.checks.model import Finding, Outcome, Run
from studydesk.core.checks.notebook import KNOWN, WORKFLOW, YES, ChecksNotebook, fingerprint, recorded_run
from studydesk.core.checks.recovering import with_traits
from studydesk.core.checks.running.checking import Plan, open_data, run_checks
from studydesk.core.checks.running.plugins import Plugins, load_plugins
from studydesk.core.checks.running.table import Datasets
from studydesk.core.checks.specification.reading import TERMINOLOGY, Spec, read_spec
from studydesk.core.files import same_file
from studydesk.core.progress import Progress, silent
from studydesk.core.review.causes import Tracing
from studydesk.core.review.data_cuts import find_terminology
from studydesk.core.review.merge import Role
from studydesk.core.review.standing import Standing
from studydesk.core.review.workflow import Review, Story
from studydesk.core.study.cuts import Cut
from studydesk.core.study.folder import Study
from studydesk.core.text import counted, some, tallied


class ChecksReview(Review):
    notebook: ChecksNotebook
    trip: ChecksRoundTrip

    def __init__(self, new: Run, study: Study | None, inputs: Sequence[Path], data: Datasets | None = None) -> None:
        self.new, self.study, self.inputs, self.data = new, study, inputs, data
        self.old: Run | None = None
        self.notebook = ChecksNotebook(study, inputs)
        self.notebook.run = new.time
        self.trip = ChecksRoundTrip(self.notebook, study, new, data)
        self.compared: list[Compared] = []
        self.tracing = Tracing()  # its causes are by finding key
        self.checked_with: list[Path] = []  # the specification and the terminology
        self.workbooks: dict[str, tuple[str, str]] = {}  # the name and SHA-256 of each that was read, by its role

    def settle(self, new: Run) -> None:
        """Its twins have their keys now, and workbooks are read in those."""
        self.new = self.trip.run = new
        self.trip.earlier.insert(0, [*new.findings, *new.held])

    def merged(self) -> None:
        self.compare_with(self.old)

    def compare_with(self, old: Run | None) -> None:
        is_another = old is not self.old
        self.old, annotated = old, self.notebook.annotated()
        for finding in (*self.new.findings, *(old.findings if old else ())):
            if finding.key in annotated:
                self.notebook.describe(finding)
        remembered = [finding for key, finding in self.notebook.findings.items() if self.notebook.has_text(key)]
        self.compared = compare_runs(old, self.new, remembered, annotated)
        if is_another:
            self.tracing.forget()

    def put_before(self, old: Run) -> None:
        """Record a run of earlier data as coming before this one, so that checking this cut again compares with it."""
        self.notebook.note_run(old)
        self.notebook.note_run(self.new)

    def tally(self) -> Counter[Status]:
        return Counter(each.status for each in self.compared)

    def has_changes(self) -> bool:
        fresh = (each for each in self.compared if each.status in (Status.NEW, Status.OPEN))
        return any(not self.notebook.is_known(each.finding.key) for each in fresh)

    @property
    def is_incomplete(self) -> bool:
        return bool(self.new.count(Outcome.FAILED) or (self.data and self.data.unreadable))

    def standing(self) -> Standing:
        current = [each for each in self.compared if each.is_current]
        waiting = Counter(each.status for each in current if not self.notebook.is_known(each.finding.key))
        failed, others = self.new.count(Outcome.FAILED), waiting.total() - waiting[Status.NEW]
        needs = tallied({"FAILED": failed, "new": waiting[Status.NEW], "open": others})
        tally = self.tally()
        changes = tallied({str(each): tally[each] for each in Status if each not in (Status.OPEN, Status.EARLIER)})
        outcomes = tallied({str(outcome): self.new.count(outcome) for outcome in Outcome})
        summary = counted(len(current), "finding")
        summary += f": {changes}" if changes else ""
        summary += f" since {self.old.folder}" if self.old else ""
        summary += f". Checks: {outcomes}"
        inputs = (self.data.folder.path, *self.checked_with) if self.data else ()
        attention, before = waiting.total() + failed, sum(1 for _ in self.old.findings) if self.old else None
        total = None if self.is_incomplete else len(current)
        return Standing(WORKFLOW, self.new.folder, inputs, total, attention, needs, summary, before)

    def story(self) -> Story:
        return Story(followed=self.tracing.causes.story)

    def warnings(self) -> list[str]:
        failed = [result for result in self.new.results if result.outcome == Outcome.FAILED]
        reasons = {r.reason: [other.id for other in failed if other.reason == r.reason] for r in failed}
        clashes = sum(bool(cell.rivals) for cells in self.notebook.cells.values() for cell in cells.values())
        warnings = [
            *(f"{some(names)} failed. {reason}" for reason, names in reasons.items()),
            *(warning for warning in self.new.warnings if warning not in reasons),
            *self.trip.warnings(),
            *(differences(self.old, self.new, self.compared) if self.old else ()),
            *doubts(self.compared),
            *self.tracing.causes.warnings,
        ]
        if clashes:
            warnings.append(f"Edited in two places, with both texts kept: {counted(clashes, 'comment')}.")
        return warnings

    def accept(self, findings: Iterable[Finding], known: bool) -> None:
        decisions = {(finding.key, KNOWN): YES if known else "" for finding in findings}
        self.notebook.decide("accepting" if known else "reopening", decisions)


def make_plan(
    study: Study | None,
    spec: Path | Spec | None = None,
    terminology: Path | None = None,
    plugins: Path | Plugins | None = None,
    encoding: str | None = None,
    missing: str | None = None,
) -> Plan:
    """What is not given comes from the specification, and then from the study. Plugins never do."""
    if spec is None and study and (study.path("checks").exists() or "paths.checks" in study.settings):
        spec = study.path("checks")
    read = read_spec(spec) if isinstance(spec, Path) else spec or Spec()
    terminology = terminology or read.folders.get(TERMINOLOGY)
    if study and not terminology:
        terminology = find_terminology(study)
    loaded = load_plugins(plugins, library()) if isinstance(plugins, Path) else plugins or Plugins()
    if study:
        encoding, missing = encoding or study.encoding, missing or study.settings.get("study.missing")
    return Plan(read, terminology, loaded, encoding, missing=missing)


def check_data(
    folder: Path,
    plan: Plan,
    study: Study | None,
    *,
    since: Path | None = None,
    progress: Progress = silent,
) -> ChecksReview:
    """Run the checks, and compare with `since`, a result workbook or a data cut, or else with the study's last run."""
    earlier = read_results(since) if since and not since.is_dir() else None
    data = open_data(folder, plan)
    run = run_checks(data, plan, progress, study.relative(folder) if study else "")
    checked_with = [path for path in (plan.spec.path, plan.terminology) if path]
    before = open_data(since, plan) if since and not earlier else None
    inputs = [
        *data.folder.paths.values(),
        *checked_with,
        *(before.folder.paths.values() if before else filter(None, [since])),
    ]
    review = ChecksReview(run, study, inputs, data)
    review.checked_with = checked_with
    progress("Comparing", 0, 0)
    last, other = _recorded(review)
    old = other or last  # checking one cut again must not make what is new in it look old
    if earlier:
        review.trip.take(review.trip.in_our_keys(earlier))
        old = earlier.run
        review.trip.earlier.append([*old.findings, *old.held, *earlier.gone])
        review.workbooks["Earlier run"] = (earlier.path.name, earlier.sha256)
    elif before and since:
        old = review.trip.rekeyed(run_checks(before, plan, progress, study.relative(since) if study else ""))
        review.trip.earlier.append(list(old.findings))
    review.settle(_holding(review.trip.rekeyed(run), [each for each in (old, last) if each]))
    review.trip.collect(progress)
    review.compare_with(old)
    if study:
        if old and since and not earlier:
            review.put_before(old)
        review.notebook.note_run(review.new)
    return review


def _recorded(review: ChecksReview) -> tuple[Run | None, Run | None]:
    """The study's last run, and its last on other files. Twins are to take their keys from these."""
    entries = review.notebook.runs_like(review.new)
    other = next((entry for entry in entries if entry.details["data"] != fingerprint(review.new)), None)
    wanted = entries[:1] if other is None or other is entries[0] else [entries[0], other]
    runs = [with_traits(recorded_run(entry), review.new.findings, review.data, review.study) for entry in wanted]
    review.trip.earlier += [[*run.findings, *run.held] for run in runs]
    return (runs[0] if runs else None), (runs[-1] if other else None)


def cut_to_check_too(study: Study, folder: Path, cuts: Sequence[Cut]) -> Path | None:
    """The cut before this one, unless that is what the ledger would compare with anyway."""
    before = next((older.folders[0] for newer, older in pairwise(cuts) if folder in newer.folders), None)
    runs = reversed(ChecksNotebook(study).runs)
    other = next((run.part for run in runs if run.part != study.relative(folder)), None)
    return before if before and study.relative(before) != other else None


def compare_workbooks(old: Path, new: Path, study: Study | None, progress: Progress = silent) -> ChecksReview:
    files = []
    for done, path in enumerate((old, new)):
        progress(f"Reading {path.name}", done, 2)
        files.append(read_results(path))
    earlier, later = files
    review = ChecksReview(later.run, study, [old, new])
    review.workbooks = {"Earlier run": (old.name, earlier.sha256), "Later run": (new.name, later.sha256)}
    _recorded(review)
    review.trip.in_our_keys(earlier)
    review.trip.earlier.insert(0, [*earlier.run.findings, *earlier.run.held, *earlier.gone])
    run = _holding(review.trip.in_our_keys(later).run, [earlier.run])
    if later.run.time and later.run.time < earlier.run.time:
        run = replace(
            run, warnings=[*run.warnings, f"{new.name} was run before {old.name}. Are they the wrong way round?"]
        )
    review.settle(run)
    if not same_file(old, new):
        review.trip.take(earlier)
    review.trip.take(later, Role.NEWEST)
    review.trip.collect(progress)
    review.compare_with(earlier.run)
    return review


def _holding(run: Run, earlier: Sequence[Run]) -> Run:
    """Findings that this run did not look for go with it, so that they are not new when they are next found."""
    coverage, current = Coverage(run), {finding.key for finding in run.findings}
    before = (finding for each in earlier for finding in (*each.held, *each.findings))
    held = {f.key: f for f in (*before, *run.held) if f.key not in current and coverage.doubt(f)}
    return replace(run, held=list(held.values()))
