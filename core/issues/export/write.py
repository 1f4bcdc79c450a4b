"""Exporting a review: all of its outputs, or none."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from studydesk.core.errors import require_suffix
from studydesk.core.files import Writer, file_state, sha256, write_outputs
from studydesk.core.formats.xlsx.convert import SUFFIXES
from studydesk.core.formats.xlsx.opening import damage_reported
from studydesk.core.issues import order
from studydesk.core.issues.assessment import Assessed
from studydesk.core.issues.export.findings import remarks_of
from studydesk.core.issues.export.sheets import Table
from studydesk.core.issues.export.workbook import annotated_report
from studydesk.core.issues.review import IssuesReview
from studydesk.core.progress import Progress, silent
from studydesk.core.provenance import provenance
from studydesk.core.text import bare, counted, printable

if TYPE_CHECKING:
    from studydesk.core.issues.enhance.evidence import Evidence


_HASHED = (".docx", ".pdf", ".xlsx", ".xlsm", ".xls")  # a dataset or a ledger is known by its size and time


@dataclass(frozen=True)
class GuideOptions:
    into: Path | None = None  # the team's own guide, of which the guide that is written is then a copy
    issue_rate: bool = False


def export(
    review: IssuesReview,
    out: Path | None,
    guide: Path | None,
    *,
    evidence: "Evidence | None" = None,
    options: GuideOptions | None = None,
    also_read: Sequence[Path] = (),
    offers: Table | None = None,
    force: bool = False,
    progress: Progress = silent,
) -> list[str]:
    """Returns warnings about the outputs. With `evidence`, the workbook's findings are linked to it."""
    require_suffix(out, SUFFIXES)
    require_suffix(guide, (".docx",))
    options = options or GuideOptions()
    review.complete(progress)
    if out and force:
        review.trip.rescue(out, review.inputs)
        review.merged()
    review.carry_finding_comments()
    review.note_coverage()
    traced_to = review.tracing.complete(progress).inputs if out else ()
    issues, facts = review.issues(), [*_facts(review), *_also_read(also_read)]
    # Datasets that only told findings apart are not among them: none of their values is written.
    inputs = [*review.inputs, *also_read, *traced_to, *filter(None, [options.into])]
    stamp = review.trip.new_stamp(_written(review, issues), {"keys": [issue.key for issue in issues]})
    outputs: list[tuple[Path, Writer]] = []
    warnings: list[str] = []
    links = None
    if out:
        progress("Annotating the report", 0, 0)
        about = [*facts, *review.tracing.causes.provenance()]
        book, warnings = annotated_report(review, issues, out, stamp.export, about, offers, evidence is not None)
        if evidence:
            from studydesk.core.issues.enhance.workbook import add_links

            links = add_links(book, evidence, False, progress, remarks_of(review))
            inputs += evidence.inputs
        outputs.append((out, review.trip.writer(book, stamp, out, progress)))
    if guide:
        writer, told = _guide(review, issues, facts, options)
        outputs.append((guide, writer))
        warnings += filter(None, [review.comment_columns.doubt(), *told])
    with damage_reported(review.new.path):  # the sheets that were never read are checked as they are copied
        write_outputs(outputs, inputs=inputs, force=force)
    if out:
        review.trip.note_export(stamp, out)
    if links and evidence:
        warnings += [*evidence.warnings, *links.warnings]
    return warnings


def _written(review: IssuesReview, issues: Sequence[Assessed]) -> dict[tuple[str, str], str]:
    keys = {header: key for key, header in review.columns.items()}
    texts = {(issue.key, keys[header]): text for issue in issues for header, text in issue.comments.items()}
    for key in (*review.carried.current, *(each.key for each in review.carried.left)):
        texts |= {(key, column): text for column, text in review.notebook.texts(key).items()}
    return texts


def _guide(
    review: IssuesReview, issues: Sequence[Assessed], facts: Sequence[tuple[str, str]], options: GuideOptions
) -> tuple[Writer, list[str]]:
    if options.into:
        from studydesk.core.issues.export.into import updated_guide

        return updated_guide(options.into, review.complete().now, issues)
    from studydesk.core.formats.docx import write_document
    from studydesk.core.issues.export.guide import guide_table

    table = guide_table(review.complete().now, issues, facts, options.issue_rate)
    unexplained = f"The guide has {counted(len(table.highlighted), 'unexplained issue')}, highlighted."
    return partial(write_document, table), [unexplained] if table.highlighted else []


def name_in_run(name: str, series: str, report: Path) -> str:
    """`series` is blank where a study has only one."""
    suffix = ".xlsm" if report.suffix.lower() == ".xlsm" else ".xlsx"
    return f"{name}-{bare(series)}{suffix}" if series else name + suffix


def _also_read(paths: Sequence[Path]) -> Iterator[tuple[str, str]]:
    for path in paths:
        known_by = f"SHA-256 {sha256(path)}" if path.suffix.lower() in _HASHED else file_state(path)
        yield "Also read", f"{printable(path.name)}: {known_by}"


def _facts(review: IssuesReview) -> list[tuple[str, str]]:
    reports = {"Older report": review.old, "Newer report": review.new} if review.old else {"Report": review.new}
    inputs = {role: (printable(report.path.name), report.sha256) for role, report in reports.items() if report}
    explaining = review.columns.get(review.explaining or "")
    options = [
        order.EXPLANATIONS.get(review.ordered_by),
        f'Explanations from "{explaining}".' if explaining else None,
        f"With the ledger of {review.study.name}." if review.study else "With no ledger.",
    ]
    return provenance(inputs, " ".join(filter(None, options)))
