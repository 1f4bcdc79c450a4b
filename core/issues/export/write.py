"""Exporting a review: all of its outputs, or none."""

import secrets
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from studydesk.core.errors import require_suffix
from studydesk.core.files import Writer, file_state, write_outputs
from studydesk.core.formats.xlsx.convert import SUFFIXES
from studydesk.core.formats.xlsx.opening import damage_reported
from studydesk.core.formats.xlsx.workbook import Workbook
from studydesk.core.issues import order
from studydesk.core.issues.assessment import Assessed
from studydesk.core.issues.export.workbook import annotated_report
from studydesk.core.issues.pickup import note_sighting
from studydesk.core.issues.review import Review
from studydesk.core.progress import Progress, silent
from studydesk.core.provenance import provenance
from studydesk.core.text import counted, printable


def export(
    review: Review,
    out: Path | None,
    guide: Path | None,
    *,
    add_to_book: Callable[[Workbook], object] | None = None,
    force: bool = False,
    progress: Progress = silent,
) -> list[str]:
    """Returns warnings about the outputs. The export is noted in the book, for the caller to save."""
    require_suffix(out, SUFFIXES)
    require_suffix(guide, (".docx",))
    if out and force:
        review.pick_up_known_files()  # the file about to be replaced may hold edits made in Excel
    issues, facts, export_id = review.issues(), _facts(review), f"E{secrets.token_hex(8)}"
    outputs: list[tuple[Path, Writer]] = []
    warnings: list[str] = []
    if out:
        progress("Annotating the report", 0, 0)
        book, warnings = annotated_report(review, issues, out, export_id, facts)
        if add_to_book:
            add_to_book(book)
        outputs.append((out, partial(book.package.save, progress=progress)))
    if guide:
        from studydesk.core.formats.docx import write_document
        from studydesk.core.issues.export.guide import guide_table

        table = guide_table(review.new, issues, facts)
        outputs.append((guide, partial(write_document, table)))
        warnings += filter(None, [review.explanation_doubt()])
        if table.highlighted:
            warnings.append(f"The guide has {counted(len(table.highlighted), 'unexplained issue')}, highlighted.")
    with damage_reported(review.new.path):  # the sheets that were never read are checked as they are copied
        write_outputs(outputs, inputs=[report.path for report in (review.old, review.new) if report], force=force)
    if out:
        _note_export(review, issues, out, export_id)
    return warnings


def _facts(review: Review) -> list[tuple[str, str]]:
    reports = {"Older report": review.old, "Newer report": review.new} if review.old else {"Report": review.new}
    inputs = {role: (printable(report.path.name), report.sha256) for role, report in reports.items() if report}
    explaining = review.columns.get(review.explaining or "")
    options = [
        order.EXPLANATIONS.get(review.ordered_by),
        f'Explanations from "{explaining}".' if explaining else None,
        f"With the ledger of {review.study.name}." if review.study else "With no ledger.",
    ]
    return provenance(inputs, " ".join(filter(None, options)))


def _note_export(review: Review, issues: Sequence[Assessed], out: Path, export_id: str) -> None:
    """What was written is the base against which later edits to the file, or to a copy of it, are found."""
    keys = {header: key for key, header in review.columns.items()}
    texts = {(issue.key, keys[header]): text for issue in issues for header, text in issue.comments.items()}
    note_sighting(review.book, export_id, "", texts)
    note_sighting(review.book, export_id, review.stored_path(out), texts, file_state(out))
