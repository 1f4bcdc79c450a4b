"""`studydesk issues`."""

from pathlib import Path

import click

from studydesk.cli import options
from studydesk.cli.options import PATH

_into_option = click.option(
    "--into",
    type=PATH,
    metavar="GUIDE.docx",
    help="Write a copy of your own guide with its table updated as tracked changes. --guide names the copy.",
)
_rate_option = click.option("--issue-rate", is_flag=True, help="Give the new table Count (Issue Rate).")


@click.group()
def issues() -> None:
    """Pinnacle 21 and CDISC CORE reports."""


@issues.command()
@click.argument("a", type=PATH)
@click.argument("b", type=PATH)
@click.option("--out", type=PATH, metavar="X.xlsx", help="Write a copy of the newer report with the comments.")
@click.option("--guide", type=PATH, metavar="X.docx", help="Write the Issues Summary table of the reviewer's guide.")
@_into_option
@_rate_option
@click.option(
    "--data",
    type=PATH,
    nargs=2,
    metavar="DIR DIR",
    help="A's and B's datasets, to know findings by keys and say what changed behind them.",
)
@click.option("--explanation", metavar="COLUMN", help="The comment column that holds the explanations.")
@click.option("--as-given", is_flag=True, help="Take A as the older report, whatever their stamps say.")
@options.encoding_option
@options.comparing_options
def compare(
    a: Path,
    b: Path,
    out: Path | None,
    guide: Path | None,
    into: Path | None,
    issue_rate: bool,
    data: tuple[Path, Path] | None,
    explanation: str | None,
    as_given: bool,
    encoding: str | None,
    as_json: bool,
    force: bool,
    fail_on_change: bool,
    study: Path | None,
    no_study: bool,
) -> None:
    """Compare two reports, and carry the older one's comments forward.

    Inside a study, the comments in its ledger are carried too. Without an output, nothing is written.
    """
    from studydesk.cli.carrying_out import carry_out
    from studydesk.cli.issues_summary import summary_lines
    from studydesk.core.desk.findings.issues import WORKFLOW
    from studydesk.core.formats.xlsx.long_sheets import collection_paused
    from studydesk.core.issues.workflow import Request, destination

    request = Request([a, b], as_given, explanation, not options.named_study(study), data or (), encoding)
    to = destination(out, guide, into, issue_rate, force)
    home = options.chosen_study(study, no_study, [a, b])
    with collection_paused():
        carry_out(WORKFLOW, request, home, to, summary_lines, as_json, fail_on_change)


@issues.command()
@click.argument("report", type=PATH)
@click.option(
    "--from",
    "sources",
    type=PATH,
    multiple=True,
    metavar="FILE_OR_STUDY",
    help="A reviewer's guide (.docx or .pdf), an annotated report or another study. It can be repeated.",
)
@click.option("--data", type=PATH, metavar="DIR", help="The datasets that were validated, for each issue's evidence.")
@click.option("--out", type=PATH, metavar="X.xlsx", help="Write a copy of the report with the explanations.")
@click.option("--guide", type=PATH, metavar="X.docx", help="Write the Issues Summary table of the reviewer's guide.")
@_into_option
@_rate_option
@click.option("--explanation", metavar="COLUMN", help="The comment column that holds the explanations.")
@options.encoding_option
@options.json_option
@options.force_option
@click.option("--fail-on-change", is_flag=True, help="Exit with 1 if any issue still needs attention.")
@options.study_option
@options.no_study_option
def annotate(
    report: Path,
    sources: tuple[Path, ...],
    data: Path | None,
    out: Path | None,
    guide: Path | None,
    into: Path | None,
    issue_rate: bool,
    explanation: str | None,
    encoding: str | None,
    as_json: bool,
    force: bool,
    fail_on_change: bool,
    study: Path | None,
    no_study: bool,
) -> None:
    """Explain one report's issues from what has been written before.

    A blank explanation is filled where the match is certain, and the rest are offered. Without an output, nothing is
    written.
    """
    from studydesk.cli.carrying_out import carry_out
    from studydesk.cli.issues_summary import annotation_lines
    from studydesk.core.issues.explain.workflow import WORKFLOW, Request
    from studydesk.core.issues.workflow import destination

    request = Request(report, sources, data, encoding, explanation, not options.named_study(study))
    to, home = destination(out, guide, into, issue_rate, force), options.chosen_study(study, no_study, [report])
    carry_out(WORKFLOW, request, home, to, annotation_lines, as_json, fail_on_change)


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
    from studydesk.cli.carrying_out import carry_out
    from studydesk.cli.issues_summary import evidence_lines
    from studydesk.core.issues.enhance.workflow import WORKFLOW, Destination, Request

    home = options.chosen_study(None, False, [data / "_"])
    request = Request(report, data, ct, encoding or (home.encoding if home else None), home.missing if home else None)
    to = Destination(out, all_codelists, force) if out else None
    carry_out(WORKFLOW, request, None, to, evidence_lines, as_json, fail_on_change)
