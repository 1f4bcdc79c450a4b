"""Reading a result workbook back, after it has been sorted, filtered and commented on."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path

from studydesk.core.checks.export import layout
from studydesk.core.checks.export.result_file import ResultFile
from studydesk.core.checks.export.sheet_reading import Sheet
from studydesk.core.checks.export.two_rows import join_rows
from studydesk.core.checks.model import Finding, Outcome, Result, Run
from studydesk.core.checks.notebook import WORKFLOW
from studydesk.core.checks.stored import findings_from, run_from
from studydesk.core.errors import StudydeskError
from studydesk.core.formats.packing import from_pieces
from studydesk.core.formats.xlsx.read import WorkbookReader
from studydesk.core.review.comments import digest
from studydesk.core.review.copy import NotOurs
from studydesk.core.review.stamp import is_stamp_sheet, read_stamp
from studydesk.core.text import bare

_UNLISTED = "Not listed in"


def read_results(path: Path) -> ResultFile:
    file = results_in(WorkbookReader(path))
    if file.is_extract:
        raise NotOurs(f"{path} has only some sheets of a result workbook, so it is no run. Name the whole workbook.")
    return file


def results_in(reader: WorkbookReader, variables: Collection[str] = ()) -> ResultFile:
    """`variables` are those that our sheets may show, for a workbook that does not say."""
    file = ResultFile(reader, read_stamp(reader, WORKFLOW))
    record = next(
        (name for name in reversed(reader.names) if bare(name).startswith("run") and _is_record(reader, name)), None
    )
    if record:
        _read_record(reader, record, file)
        variables = [name for result in file.run.results for name in result.labels]
    names = [name for name in reader.names if name != record and not is_stamp_sheet(name, WORKFLOW)]
    shown = {bare(name.removeprefix("--")) for name in variables}
    sheets = [Sheet(name, file, shown) for name in names]
    navigation = next((sheet for sheet in sheets if sheet.is_navigation), None)
    file.is_extract = not record and not navigation
    if file.is_extract and not any(sheet.has_findings for sheet in sheets):
        raise NotOurs(f"{file.path} is not a result workbook. Name one that `studydesk checks run --out` wrote.")
    queries = replace(file, texts={}, decisions={})
    for sheet in sorted(sheets, key=lambda sheet: sheet.is_queries):
        sheet.read(queries if sheet.is_queries else file)
    file.contested = join_rows(file, queries)
    if about := reader.find(layout.ABOUT):
        file.keep_to_columns(about, ("Value",))
    if not record and navigation:
        file.run = _salvaged(file, navigation, [key for sheet in sheets if not sheet.is_of_gone for key in sheet.keys])
    file.run, file.source = _with_listed(file), file.source or file.sha256
    file.marks = list(file.listed)[:1_000] if file.is_extract else marks_of(file.run)
    return file


def marks_of(run: Run) -> list[str]:
    """A run that does not say which study it is of is known by its findings."""
    if run.sources:
        return [f"study {digest(run.studyid)}"]
    return [finding.key for finding in run.findings][:1_000]


def is_unlisted(finding: Finding) -> bool:
    """Whether its workbook has only its key, and no row to say what it is about."""
    return finding.detail.startswith(_UNLISTED)


def _is_record(reader: WorkbookReader, name: str) -> bool:
    return any(bare(text) == bare(layout.MARK) for row in reader.grid(name).rows for text in row if len(text) < 80)


def _read_record(reader: WorkbookReader, name: str, file: ResultFile) -> None:
    """Its cells say what they are, so that their order does not matter."""
    cells = [text for row in reader.grid(name).rows for text in row]
    version = next((int(found[1]) for text in cells if (found := re.fullmatch(r"format (\d+)", text, re.I))), 0)
    if version > layout.FORMAT:
        raise StudydeskError(f"{file.path} has format {version}, from a newer studydesk. Upgrade studydesk.")
    try:
        document = from_pieces(cells)
        file.run, file.source = run_from(document["run"]), document["export"]
        file.written = {(key, column): value for key, column, value in document["written"]}
        file.gone = findings_from(document.get("gone", ()))
        file.own_sheets.add(name)
    except (ValueError, KeyError, TypeError) as error:
        step = "Delete that sheet to have the comments read, or use the file as it was written."
        raise StudydeskError(f"{file.path}: its hidden sheet {name} has been changed. {step}") from error


def _salvaged(file: ResultFile, navigation: Sheet, keys: Sequence[str]) -> Run:
    """Excel's Document Inspector removes hidden sheets. Nothing is then known of what the run covered."""
    file.warnings.append(f"{file.path.name} has lost its hidden sheet {layout.RUN}, so only the rows it lists count.")
    results = []
    for _, row in navigation.rows():
        cells = {name: row[at] for name, at in navigation.at.items()}
        if cells["result"].lower() in set(Outcome):
            findings = [file.listed[key] for key in dict.fromkeys(keys) if key.startswith(f"{cells['id']}#")]
            domain, description, severity = (cells.get(name, "") for name in ("domain", "description", "severity"))
            outcome = Outcome(cells["result"].lower())
            results.append(Result(cells["id"], domain, description, severity, outcome, "", findings))
    return Run("", file.path.name, "", {}, results)


def _with_listed(file: ResultFile) -> Run:
    """The record says which findings there were, and the sheets say what they are."""
    unlisted = f"{_UNLISTED} {file.path.name}: its listing was cut, or its row was deleted"

    def whole(finding: Finding) -> Finding:
        row = file.listed.get(finding.key)
        if not row:
            return finding._replace(detail=unlisted)
        shown = {name: value for name, value in row.variables.items() if value or name in finding.offending}
        finding = finding._replace(site=row.site, visit=row.visit, spid=row.spid)
        return finding._replace(
            record=row.record, usubjid=row.usubjid, detail=row.detail, names=tuple(shown), values=tuple(shown.values())
        )

    results = [replace(result, findings=list(map(whole, result.findings))) for result in file.run.results]
    run = replace(file.run, results=results, held=list(map(whole, file.run.held)))
    domains = {name: source.domain for name, source in run.sources.items()}
    file.listed = {key: row._replace(domain=domains.get(row.dataset, row.domain)) for key, row in file.listed.items()}
    file.listed |= {finding.key: whole(finding) for finding in file.gone if finding.key in file.listed}
    file.listed |= {finding.key: finding for finding in (*run.findings, *run.held)}
    return run
