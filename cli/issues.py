"""`studydesk issues`."""

import sys
from pathlib import Path

import click

from studydesk.cli import options
from studydesk.cli.options import PATH


@click.group()
def issues() -> None:
    """Pinnacle 21 and CDISC CORE reports."""


@issues.command()
@click.argument("a", type=PATH)
@click.argument("b", type=PATH)
@click.option("--out", type=PATH, metavar="X.xlsx", help="Write a copy of the newer report with the comments.")
@click.option("--guide", type=PATH, metavar="X.docx", help="Write the Issues Summary table of the reviewer's guide.")
@click.option("--explanation", metavar="COLUMN", help="The comment column that holds the explanations.")
@click.option("--as-given", is_flag=True, help="Take A as the older report, whatever their stamps say.")
@options.unused_encoding_option
@options.json_option
@options.force_option
@options.fail_option
@options.study_option
@options.no_study_option
def compare(
    a: Path,
    b: Path,
    out: Path | None,
    guide: Path | None,
    explanation: str | None,
    as_given: bool,
    as_json: bool,
    force: bool,
    fail_on_change: bool,
    study: Path | None,
    no_study: bool,
) -> None:
    """Compare two reports, and carry the older one's comments forward.

    Inside a study, the comments in its ledger are carried too. Without --out or --guide, nothing is written.
    """
    from studydesk.cli import console
    from studydesk.cli.issues_summary import summary_lines
    from studydesk.core.issues.export import as_json as json_form
    from studydesk.core.issues.export.write import export
    from studydesk.core.issues.review import Review, open_review
    from studydesk.core.study.standing import note_standing

    notes: list[str] = []
    with console.progress_bar() as progress:
        home = options.chosen_study(study, no_study, [a, b])
        review = open_review([a, b], home, as_given=as_given, writing=bool(out or guide), progress=progress)
        if home and review.is_foreign and not (study or click.get_current_context().find_root().params["study"]):
            notes.append(f"The ledger of {home.root} was not used: these files are from outside it. --study uses it.")
            review = Review(review.old, review.new, review.ordered_by, None, writing=False)
        if explanation:
            review.explain_with(explanation)
        if out or guide:
            notes += export(review, out, guide, force=force, progress=progress)
            notes += review.journal.save_after_export()
            note_standing(review.study, review.standing())
    assessed = review.issues()
    warnings = review.warnings(assessed) + notes
    if as_json:
        console.say_json(json_form.as_json(review, assessed, warnings))
    else:
        console.say([*summary_lines(review, assessed), *(f"Wrote {path.absolute()}" for path in (out, guide) if path)])
    console.warn(warnings)
    if fail_on_change and review.has_changes():
        sys.exit(options.CHANGED)


@issues.command()
@click.argument("report", type=PATH)
@click.option("--data", type=PATH, metavar="DIR", required=True, help="The datasets that were validated.")
@click.option("--ct", type=PATH, metavar="FILE", help="NCI's terminology: .txt, .xls, .xlsx or ODM .xml.")
@click.option("--out", type=PATH, metavar="X.xlsx", help="Write a copy of the report with the linked sheets.")
@click.option("--all-codelists", is_flag=True, help="Include every codelist, not only those cited.")
@options.encoding_option
@options.json_option
@options.force_option
@click.option("--fail-on-change", is_flag=True, help="Exit with 1 if the data is not what was validated.")
def enhance(
    report: Path,
    data: Path,
    ct: Path | None,
    out: Path | None,
    all_codelists: bool,
    encoding: str | None,
    as_json: bool,
    force: bool,
    fail_on_change: bool,
) -> None:
    """Link each finding of a report to its records and its codelist."""
    from studydesk.cli import console
    from studydesk.cli.issues_summary import evidence_lines
    from studydesk.core.formats.datasets.folder import DataFolder
    from studydesk.core.formats.terminology import read_terminology
    from studydesk.core.issues.enhance.evidence import gather_evidence
    from studydesk.core.issues.enhance.workbook import write_enhanced
    from studydesk.core.issues.reading.report import read_report

    home = options.chosen_study(None, False, [data / "_"])
    with console.progress_bar() as progress:
        folder = DataFolder(data, encoding or (home.encoding if home else None))
        evidence = gather_evidence(read_report(report), folder, read_terminology(ct) if ct else None, progress)
        notes = (
            write_enhanced(evidence, out, all_codelists=all_codelists, force=force, progress=progress) if out else []
        )
    warnings = evidence.warnings + notes
    if as_json:
        console.say_json(evidence.as_json(notes))
    else:
        console.say([*evidence_lines(evidence), *([f"Wrote {out.absolute()}"] if out else [])])
    console.warn(warnings)
    if evidence.unreadable:
        sys.exit(options.FAILED)
    if fail_on_change and evidence.counts()["stale"]:
        sys.exit(options.CHANGED)
