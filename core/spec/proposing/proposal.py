"""Working out what a specification's cells should hold. Nothing is written here."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.datasets.folder import DataFolder
from studydesk.core.progress import Progress, silent
from studydesk.core.spec.export.editing import Editor, is_same
from studydesk.core.spec.model import Listed, Spec
from studydesk.core.spec.proposing import findings, offers
from studydesk.core.spec.proposing.changes import Change, Finding, Skip, Sources
from studydesk.core.spec.proposing.choice import Choice, choose_columns
from studydesk.core.spec.proposing.offers import Offer, OtherWorkbook
from studydesk.core.spec.proposing.terms import Terms
from studydesk.core.spec.reading.headers import Names, Role
from studydesk.core.spec.reading.workbook import SUFFIXES, read_spec, unused_names
from studydesk.core.spec.sources.acrf import read_acrf
from studydesk.core.spec.sources.lengths import Lengths, measure_lengths
from studydesk.core.spec.sources.pages import Pages, find_pages
from studydesk.core.spec.sources.value_lengths import ValueLength, measure_values
from studydesk.core.text import some


@dataclass(frozen=True)
class Request:
    spec: Path
    sources: Sources
    columns: str | tuple[str, ...] | None = None
    across_study: bool = False
    encoding: str | None = None
    names: Names = field(default_factory=dict)
    fit_codelists: bool = False  # whether a length has room for every term of its codelist
    missing: str | None = None  # how CSV files spell it; the workflow takes it from the study


@dataclass(frozen=True)
class Readings:
    lengths: Lengths | None
    pages: Pages | None
    other: OtherWorkbook | None
    values: Mapping[Listed, ValueLength]


@dataclass(frozen=True)
class Proposal:
    request: Request
    spec: Spec
    read: Readings
    changes: Sequence[Change]
    skipped: Sequence[Skip]
    findings: Sequence[Finding]
    warnings: Sequence[str]
    doubt: str  # the warning that the aCRF may be another version, if there is one

    @property
    def incomplete(self) -> bool:
        """Whether some dataset could not be read."""
        return bool(self.read.lengths and self.read.lengths.unreadable)


def propose(request: Request, progress: Progress = silent) -> Proposal:
    spec = read_updatable(request.spec, request.names, progress)
    choice = choose_columns(spec, request.columns)
    read = _read_sources(request, spec, progress)
    unfilled = _unfilled(spec, choice, read)
    progress("Comparing", 0, 0)
    editor, columns = Editor(spec), {table: choice.columns(table) for table in spec.tables}
    terms = Terms(spec, request.fit_codelists, request.encoding)
    settled = [
        outcome
        for listed in spec.rows
        for outcome in _settle(list(_offers(listed, read, columns[listed.table], choice, terms)), editor)
    ]
    changes = [outcome for outcome in settled if isinstance(outcome, Change)]
    skipped = [outcome for outcome in settled if isinstance(outcome, Skip)]
    found = [
        *(findings.against_data(spec, read.lengths) if read.lengths else ()),
        *(findings.against_annotations(spec, read.pages) if read.pages else ()),
        *(findings.against_workbook(spec, read.other.spec) if read.other else ()),
    ]
    doubt = _version_doubt(spec, read, changes)
    warnings = [
        *filter(None, [doubt]),
        *unfilled,
        *spec.value_warnings,
        *_terms_left_out(changes),
        *_values_left_out(spec, read),
        *unused_names(spec, request.names),
        *(warning for source in (spec, read.lengths, read.pages) if source for warning in source.warnings),
        *(read.other.spec.warnings if read.other else ()),
        *findings.finding_warnings(found),
    ]
    return Proposal(request, spec, read, changes, skipped, found, list(dict.fromkeys(warnings)), doubt)


def read_updatable(path: Path, names: Names, progress: Progress = silent) -> Spec:
    advice = "cannot be updated in this format. Open it in Excel, and save it as .xlsx."
    if path.suffix.lower() == ".xml":
        raise StudydeskError(f"{path} is not a workbook, and a define.xml is never written. Check it with spec check.")
    if path.suffix.lower() in (".xls", ".xlsb", ".ods"):
        raise StudydeskError(f"{path} {advice}")
    spec = read_spec(path, names, progress)
    if not spec.reader.is_editable or path.suffix.lower() not in SUFFIXES:
        raise StudydeskError(f"{path} {advice}")
    return spec


def _read_sources(request: Request, spec: Spec, progress: Progress) -> Readings:
    sources = request.sources
    if sources == Sources():
        raise StudydeskError("There is nothing to take values from. Give the data, the aCRF or another workbook.")
    folder = DataFolder(sources.data, request.encoding, request.missing) if sources.data else None
    other = OtherWorkbook(read_spec(sources.workbook, request.names, progress)) if sources.workbook else None
    pages = find_pages(read_acrf(sources.acrf, progress), spec, folder) if sources.acrf else None
    lengths = measure_lengths(folder, request.across_study, progress) if folder else None
    return Readings(lengths, pages, other, measure_values(spec, lengths, progress) if lengths else {})


def _terms_left_out(changes: Sequence[Change]) -> list[str]:
    short = [f"{change.listed.title} ({change.evidence.term})" for change in changes if change.evidence.term]
    advice = "To count the terms too, use --fit-codelists, or R in the app."
    return [f"The new length is too short for a term of the codelist: {some(short)}. {advice}"] if short else []


def _values_left_out(spec: Spec, read: Readings) -> Iterator[str]:
    if unmeasured := [f"{row.title} ({found.obstacle})" for row, found in read.values.items() if found.obstacle]:
        yield f"Value-level rows that were not measured: {some(unmeasured, 10, '; ')}."
    pages = read.pages
    if pages and (unnamed := [row.title for row in spec.values if row.from_crf and not pages.annotations_of(row)]):
        yield f"Value-level rows with a CRF origin, and no annotation that names them: {some(unnamed, 10, '; ')}."


def _unfilled(spec: Spec, choice: Choice, read: Readings) -> list[str]:
    """A column that was asked for must have a source, and a source should have a column."""
    samples = list({listed.table: listed for listed in spec.variables}.values())
    for name in choice.names:
        if not any(_has_source(item, at, read) for item in samples for at in Choice((name,)).columns(item.table)):
            raise StudydeskError(
                f'No source has values for "{name}". The data gives lengths, the aCRF gives pages, '
                "and another workbook gives its own columns."
            )
    lacking = {
        "length": [item.table.sheet for item in samples if read.lengths and not item.has(Role.LENGTH)],
        "origin or pages": [item.table.sheet for item in samples if read.pages and offers.page_column(item) is None],
    }
    advice = "If its header is unusual, name it with --map or in studydesk.toml."
    warnings = [f"No {what} column in sheet {', '.join(at)}. {advice}" for what, at in lacking.items() if at]
    other = read.other
    if other and not any(other.supplies(item, at) for item in samples for at in choice.columns(item.table)):
        warnings.append(f"{other.spec.path.name} has none of the columns to be filled. Name others with --columns.")
    return warnings


def _has_source(listed: Listed, column: int, read: Readings) -> bool:
    role = listed.table.header.role_at(column)
    measured = (role == Role.LENGTH and read.lengths) or (role in (Role.ORIGIN, Role.PAGES) and read.pages)
    return bool(measured or (read.other and read.other.supplies(listed, column)))


def _offers(listed: Listed, read: Readings, columns: set[int], choice: Choice, terms: Terms) -> Iterator[Offer]:
    """What is measured or annotated comes before what another workbook says."""
    if listed in read.values:
        yield from offers.from_records(listed, read.values[listed], columns, terms)
        columns = columns - {listed.column(Role.LENGTH)}
    elif read.lengths:
        yield from offers.from_data(listed, read.lengths, columns, terms)
        if listed.name in (read.lengths.of(listed.dataset) or ()):
            columns = columns - {listed.table.header.columns.get(Role.LENGTH)}
    own: list[Offer] = []
    if read.pages:
        own = list(offers.from_annotations(listed, read.pages, columns))
        if read.pages.annotations_of(listed):
            columns = columns - {listed.table.header.columns.get(role) for role in (Role.ORIGIN, Role.PAGES)}
    if read.other:
        yield from read.other.offers(listed, columns, named=choice != Choice())
    yield from own


def _settle(found: Sequence[Offer], editor: Editor) -> Iterator[Offer]:
    """At most one outcome for a cell, and none where it already holds the value."""
    seen = set()
    for offer in sorted(found, key=lambda offer: isinstance(offer, Skip)):
        change = offers.change_of(offer)
        if change.column not in seen and not (is_same(change) and (change.new or isinstance(offer, Change))):
            obstacle = offer.reason if isinstance(offer, Skip) else editor.obstacle(change)
            yield Skip(change, obstacle) if obstacle else change
        seen.add(change.column)


def _version_doubt(spec: Spec, read: Readings, changes: Sequence[Change]) -> str:
    if not read.pages:
        return ""
    filled = {listed for listed in spec.variables if listed.pages and listed.from_crf}
    moved = {change.listed for change in changes if change.evidence.annotations} & filled
    if len(moved) > max(1, len(filled) / 2):
        return (
            f"{len(moved):,} of the {len(filled):,} page references that were filled would change. "
            f"{read.pages.source.path.name} may be another version of the aCRF: check it before you use the result."
        )
    return ""
