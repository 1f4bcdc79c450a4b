"""Reading a report or an export back: which issue each row is, and which column each header."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count

from studydesk.core.formats.xlsx.read import WorkbookReader
from studydesk.core.issues import vocabulary
from studydesk.core.issues.compare import note_doubt
from studydesk.core.issues.export.findings_back import merge_remarks, take_remarks
from studydesk.core.issues.findings.comments import finding_label
from studydesk.core.issues.findings.coverage import note_uncovered
from studydesk.core.issues.inputs import Input
from studydesk.core.issues.model import Issue, Report
from studydesk.core.issues.notebook import DOUBT, ON_DETAILS, UNCOVERED, WORKFLOW, IssuesNotebook
from studydesk.core.issues.reading.additions import link_sheets
from studydesk.core.issues.reading.elsewhere import typed_elsewhere, validators_sheets
from studydesk.core.issues.reading.remarks import FindingsSheet, read_remarks
from studydesk.core.issues.reading.report import report_in
from studydesk.core.issues.series import USUAL, series_of, with_agency
from studydesk.core.review.comments import digest
from studydesk.core.review.copy import Addition, Copy
from studydesk.core.review.merge import Merge, Role
from studydesk.core.review.notebook import Place, Sighting
from studydesk.core.review.round_trip import RoundTrip
from studydesk.core.review.stamp import read_stamp
from studydesk.core.study.folder import Study
from studydesk.core.text import printable


@dataclass
class ReportCopy(Copy):
    report: Report = field(kw_only=True)
    columns: dict[str, str] = field(default_factory=dict)  # the key for each header, once it has been merged
    remarks: list[FindingsSheet] = field(default_factory=list)


class IssuesRoundTrip(RoundTrip[ReportCopy]):
    notebook: IssuesNotebook

    def __init__(self, notebook: IssuesNotebook, study: Study | None, reports: Sequence[Report]) -> None:
        super().__init__(notebook, study)
        self._reports = reports

    def looks_like(self, sheets: Collection[str]) -> bool:
        return any("issuesummary" in name or "issuessummary" in name for name in sheets)

    def read(self, reader: WorkbookReader) -> ReportCopy:
        return copy_of(report_in(reader), reader)

    def take_input(self, given: Input, role: Role) -> dict[str, str]:
        """Returns the key for each header. Large Details are not waited for if the ledger has all that they say."""
        report, reader = given.report, given.reader
        if not given.details:
            copy, path = _summary_copy(report, reader), self.stored_path(report.path)
            if seen := self._read_before(copy):
                base = Merge(self.notebook, copy, path, path, role).base
                self.prepare(copy, {at: text for at, text in base.items() if not at[1].startswith(ON_DETAILS)}, role)
                self._opened.add(path)
                self._told[path] = [*copy.warnings, *seen.left]
                return copy.columns
        copy = copy_of(report, reader)
        self.take(copy, role)
        return copy.columns

    def _read_before(self, copy: ReportCopy) -> Sighting | None:
        """The ledger's record of the file as it now is, if that covers its Details."""
        seen = self.notebook.sightings.get((copy.source, self.stored_path(copy.reader.path)))
        # The first release did not read Details, and linking a report to its records merges nothing.
        is_covered = seen and not seen.is_whole and (not copy.is_export or (copy.stamp and copy.stamp.rows))
        return seen if seen and is_covered and seen.state == copy.reader.state else None

    def marks(self) -> Collection[str]:
        return {*(run.moment for run in self.notebook.runs.values()), *(report.moment for report in self._reports)}

    def _is_of_another_series(self, series: str) -> bool:
        """A copy that names no agency can be any agency's."""
        notebook = self.notebook
        return series not in ("", notebook.series, with_agency(notebook.series, notebook.agency or USUAL))

    def label(self, key: str) -> str:
        if key in self.notebook.findings:
            return finding_label(self.notebook.findings[key])
        return self.notebook.issues[key].label if key in self.notebook.issues else key

    def prepare(self, copy: ReportCopy, base: Mapping[Place, str], role: Role) -> dict[str, str]:
        notebook, report, name = self.notebook, copy.report, printable(copy.report.path.name)
        issues = [*report.issues, *_still_resolved(report)]
        is_input = any(report is each for each in self._reports)
        _register_issues(notebook, issues)
        is_a_run = is_input or not report.is_extract
        if is_a_run:
            _register_run(notebook, report, name, is_input)
        known = {place: value for place, value in base.items() if place[1] in notebook.columns}
        copy.columns, warnings = _columns(notebook, report, issues, known)
        copy.warnings += warnings
        if is_a_run:
            _note_verdicts(notebook, copy)
        return copy.columns | merge_remarks(notebook, copy, report, copy.remarks, base)


def copy_of(report: Report, reader: WorkbookReader) -> ReportCopy:
    copy = _summary_copy(report, reader)
    stamp, layout, additions = copy.stamp, report.layout, report.additions
    copy.own_sheets = {layout.sheet, *validators_sheets(reader), *additions.sheets.values(), *link_sheets(reader)}
    copy.taken = {*((layout.sheet, at) for at in report.taken), *additions.taken}
    copy.remarks = read_remarks(reader, report)
    take_remarks(copy, copy.remarks)
    typed = (each for each in typed_elsewhere(reader, report) if (each.sheet, each.at) not in copy.taken)
    copy.left = [*(Addition(layout.sheet, *stray) for stray in report.strays), *typed]
    if vocabulary.CAUSES_SHEET in additions.sheets:
        copy.keep_to_columns(additions.sheets[vocabulary.CAUSES_SHEET], (vocabulary.CAUSE,))
    if stamp and stamp.rows:
        copy.left += _on_altered_rows(report, set(stamp.rows["keys"]))
    for at, note in reader.notes(layout.sheet).items():
        copy.taken_notes.add((layout.sheet, at))
        if text := vocabulary.COUNT_NOTE.sub("", note).strip():
            copy.left.append(Addition(layout.sheet, at, text, "note"))
    return copy


def _summary_copy(report: Report, reader: WorkbookReader) -> ReportCopy:
    """With only the comments on issues."""
    stamp, layout, additions = read_stamp(reader, WORKFLOW), report.layout, report.additions
    copy = ReportCopy(
        reader, stamp, report.source, marks=[report.moment], warnings=list(report.warnings), report=report
    )
    series = copy.series or (series_of(None, report) if report.family else "")
    copy.series = series and with_agency(series, report.conditions.agency)
    copy.is_export = bool(stamp or additions.export_id or layout.computed)
    if stamp and not stamp.rows:  # it was only linked to its records, and so has the report's own comments
        copy.written = None
    for issues, headers in ((report.issues, layout.comments), (_still_resolved(report), additions.resolved_columns)):
        for issue in issues:
            copy.runs[issue.key] = report.run
            for header in dict.fromkeys([*headers, *issue.comments]):
                # A row that was pasted twice on Resolved has its later text in use.
                texts = copy.texts.setdefault((issue.key, header), [])
                if issue.comments.get(header):
                    texts.insert(0, issue.comments[header])
            copy.struck |= {(issue.key, header): text for header, text in issue.struck.items()}
            for header, text in issue.rivals:
                copy.rivals.append(((issue.key, header), text))
    copy.disordered = {issue.key for issue in report.issues if issue.recorded.is_contradicted}
    return copy


def _on_altered_rows(report: Report, exported: Collection[str]) -> Iterator[Addition]:
    """A row whose dataset, rule or message was typed over is no longer its issue's."""
    for issue in report.issues:
        for header, column in report.layout.comments.items():
            if issue.key not in exported and header in issue.comments:
                yield Addition(report.layout.sheet, (issue.row, column), issue.comments[header])


def _note_verdicts(notebook: IssuesNotebook, copy: ReportCopy) -> None:
    """What an export's Review column still says, unless the ledger has its own word on that run."""
    report, written = copy.report, defaultdict(set)
    for issue in _still_resolved(report):
        last = notebook.verdict(DOUBT, issue.key, report.moment)
        if not last or last.part != report.run:
            note_doubt(notebook, issue.key, report, issue.recorded.doubt)
    for (key, _), text in (copy.written or {}).items():
        written[key].add(text)
    for issue in (issue for issue in report.issues if issue.recorded.uncovered):
        last = notebook.verdict(UNCOVERED, issue.key, report.moment)
        if not last or last.part != report.run:
            texts = written[issue.key] or set(map(digest, issue.comments.values()))
            note_uncovered(notebook, issue.key, report, issue.recorded.uncovered, texts)


def _still_resolved(report: Report) -> list[Issue]:
    current = {issue.key for issue in report.issues}
    return [issue for issue in report.additions.resolved if issue.key not in current]


def _register_issues(notebook: IssuesNotebook, issues: list[Issue]) -> None:
    for issue in issues:
        if issue.key not in notebook.issues:
            facts = {"dataset": issue.dataset, "rule": issue.rule, "message": issue.message, "severity": issue.severity}
            notebook.record(
                "issue", issue.key, "", "", "", **facts, found=issue.found, last_seen=issue.recorded.last_seen
            )


def _register_run(notebook: IssuesNotebook, report: Report, name: str, is_input: bool) -> None:
    counts = {issue.key: issue.found for issue in report.issues}
    # A copy from which someone deleted rows is the same run, not one in which those issues were resolved.
    # Nor is any other copy of a run that is known, whatever was typed into it.
    runs = [run for run in notebook.runs.values() if run.moment == report.moment]
    same = [run for run in runs if not is_input or counts.items() <= run.counts.items()]
    if report.run not in notebook.runs and not same:
        notebook.record("report", report.run, new=name, moment=report.moment, counts=counts)
    if report.conditions.agency and report.run in notebook.runs and report.run not in notebook.run_agencies:
        notebook.record("agency", report.run, new=report.conditions.agency, agency="")  # for every agency to see


def _columns(
    notebook: IssuesNotebook, report: Report, issues: list[Issue], base: Mapping[Place, str]
) -> tuple[dict[str, str], list[str]]:
    """The notebook's key for each of the file's headers, adding the columns that are new."""
    used = [header for issue in issues for header in (*issue.comments, *issue.struck, *dict(issue.rivals))]
    headers = list(dict.fromkeys([*report.layout.comments, *report.additions.resolved_columns, *used]))
    unnamed = [header for header, column in report.layout.comments.items() if not report.layout.headers[column]]
    columns = notebook.known_columns([header for header in report.layout.comments if header not in unnamed])
    # Their names follow their order, which a new one changes, so their texts are better evidence.
    for header in unnamed:
        if key := _renamed_from(header, report, base, set(columns.values())):
            columns[header] = key
    warnings = []
    for header in headers:
        known = notebook.known_columns([header]).get(header)
        # Another sheet may still have a column under its former name.
        if known and header not in columns and (header not in report.layout.comments or known not in columns.values()):
            columns[header] = known
        former = report.additions.renamed.get(header, "")
        if header in columns:
            if not notebook.columns[columns[header]]:
                notebook.record("column", columns[header], new=header)
        elif key := _renamed_from(header, report, base, set(columns.values())) or (
            former and notebook.known_columns([former]).get(former)
        ):
            warnings.append(f'{printable(report.path.name)}: column "{notebook.columns[key]}" is now "{header}".')
            columns[header] = notebook.record("column", key, old=notebook.columns[key], new=header).subject
        else:
            names = (header if number == 1 else f"{header} {number}" for number in count(1))
            columns[header] = notebook.add_column(next(n for n in names if n not in notebook.columns.values())).subject
    return columns, warnings


def _renamed_from(header: str, report: Report, base: Mapping[Place, str], present: set[str]) -> str | None:
    """The column that the file has lost, if most of its texts now stand under this header."""
    texts = {issue.key: digest(issue.comments.get(header, "")) for issue in report.issues}
    for column in dict.fromkeys(column for _, column in base if column not in present):
        kept = [texts[key] == text for (key, other), text in base.items() if other == column and text and key in texts]
        if 2 * sum(kept) > len(kept):
            return column
    return None
