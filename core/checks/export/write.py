"""Writing the result workbook."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime
from pathlib import Path

from studydesk.core.checks.compare import Compared, Status
from studydesk.core.checks.export import layout
from studydesk.core.checks.export.listings import Listings
from studydesk.core.checks.export.navigation import FIRST_ROW, by_outcome, write_navigation
from studydesk.core.checks.export.places import place_checksums
from studydesk.core.checks.model import Source
from studydesk.core.checks.review import ChecksReview
from studydesk.core.checks.running.traits import Traits
from studydesk.core.checks.stored import run_document, without_values
from studydesk.core.errors import require_suffix
from studydesk.core.files import write_outputs
from studydesk.core.formats.packing import in_pieces
from studydesk.core.formats.xlsx.blank import new_workbook
from studydesk.core.formats.xlsx.bulk import Cells, SheetNames
from studydesk.core.formats.xlsx.listing import write_listing
from studydesk.core.formats.xlsx.workbook import Workbook
from studydesk.core.notices import with_labels
from studydesk.core.progress import Progress, silent
from studydesk.core.provenance import provenance
from studydesk.core.review.notebook import Place
from studydesk.core.review.stamp import Stamp
from studydesk.core.text import counted

_GONE = {
    layout.RESOLVED: ("Findings that are no longer in the data.", (Status.RESOLVED, Status.EARLIER)),
    layout.UNCHECKED: (
        "Earlier findings that this run did not look for. They may still be there.",
        (Status.UNCHECKED,),
    ),
}


def proposed_name(review: ChecksReview) -> str:
    return f"checks-{Path(review.new.folder).name or 'data'}.xlsx"


def export(review: ChecksReview, out: Path, *, force: bool = False, progress: Progress = silent) -> list[str]:
    """Returns warnings about the workbook."""
    require_suffix(out, (".xlsx",))
    if force:
        review.trip.rescue(out, review.inputs)
        review.merged()
    causes = review.tracing.complete(progress)
    progress("Laying out the workbook", 0, 0)
    workbook = new_workbook(layout.NAVIGATION)
    cells = Cells(workbook)
    listings = Listings(workbook, cells, review.notebook, bool(review.old), causes.by_finding, progress)
    sheets = _write_findings(review, listings)
    written = listings.written | write_navigation(workbook, review, sheets, listings.cuts, cells.linked)
    notes = [f"Sheet {sheet}: {remark}" for sheet, remark in listings.cuts.items()]
    notes += _homeless(review, written)
    write_listing(workbook, layout.ABOUT, ("Item", "Value"), _facts(review, notes))
    places = place_checksums(each.finding for each in review.compared)
    stamp = review.trip.new_stamp(written, places)
    _write_record(workbook, review, stamp)
    inputs = [*review.inputs, *causes.inputs]
    write_outputs([(out, review.trip.writer(workbook, stamp, out, progress))], inputs=inputs, force=force)
    review.trip.note_export(stamp, out)
    return [*notes, *cells.warnings]


def _write_findings(review: ChecksReview, listings: Listings) -> dict[str, str]:
    """Returns the sheet of each check that has one."""
    current: dict[str, list[Compared]] = defaultdict(list)
    for each in review.compared:
        if each.is_current:
            current[each.finding.check].append(each)
    names, sheets = SheetNames([layout.NAVIGATION, layout.QUERIES, layout.ABOUT, layout.RUN, *_GONE]), {}
    waiting = [each for each in review.compared if each.is_current and not review.notebook.is_known(each.finding.key)]
    if waiting:
        listings.of_queries(waiting, {result.id: result for result in review.new.results})
    for row, result in enumerate(by_outcome(review.new.results), FIRST_ROW):
        if result.findings:
            sheets[result.id] = names.claim(result.id)
            listings.of_check(sheets[result.id], result, current[result.id], row)
    results = [*(review.old.results if review.old else ()), *review.new.results]
    for sheet, (title, statuses) in _GONE.items():
        if rows := [each for each in review.compared if each.status in statuses]:
            listings.of_gone(sheet, title, rows, {result.id: result.description for result in results})
    return sheets


def _homeless(review: ChecksReview, written: Mapping[Place, str]) -> list[str]:
    """A comment in Navigation has no row once its check has been removed."""
    return [
        f"{key} is not in this run. Its comment was: {text}"
        for key in sorted(review.notebook.annotated())
        for column, text in review.notebook.texts(key).items()
        if (key, column) not in written
    ]


def _facts(review: ChecksReview, notes: Sequence[str]) -> list[tuple[str, str]]:
    run = review.new
    options = [f"Compared with {review.old.label}." if review.old else "Not compared."]
    options += [f"With the ledger of {review.study.name}." if review.study else "With no ledger."]
    return [
        *provenance({**run.inputs, **review.workbooks}, " ".join(options)),
        ("Format", str(layout.FORMAT)),
        *with_labels([*review.warnings(), *notes]),
        ("Data", run.label),
        *((source.file, _state(source)) for source in run.sources.values()),
        *review.tracing.causes.provenance(),
        *((f"SQL of {result.id}", result.definition[:30_000]) for result in run.results if result.definition),
    ]


def _state(source: Source) -> str:
    modified = datetime.fromtimestamp(source.modified).astimezone().isoformat(timespec="seconds")
    return f"{counted(source.records, 'record')}, {source.size:,} bytes, modified {modified}"


def _write_record(workbook: Workbook, review: ChecksReview, stamp: Stamp) -> None:
    """A hidden sheet says what the run covered and which keys it found, whatever is later done to the listings."""
    digests = [[*place, digest] for place, digest in stamp.written.items() if digest]
    annotated = {key for key, _ in stamp.written}
    earlier = (each.finding for each in review.compared if not each.is_current)
    gone = [without_values(each) for each in earlier if each.key in annotated or Traits.of(each.traits).has_twin]
    run = run_document(review.new, with_values=False)
    pieces = in_pieces({"export": stamp.export, "run": run, "written": digests, "gone": gone})
    sheet = workbook.blank_sheet(layout.RUN)
    for row, line in enumerate([layout.MARK, f"Format {layout.FORMAT}", *pieces]):
        sheet.write(row, 0, line)
    workbook.hide(layout.RUN)
