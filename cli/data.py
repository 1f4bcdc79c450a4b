"""`studydesk data`."""

from pathlib import Path

import click

from studydesk.cli import options
from studydesk.cli.options import PATH


@click.group()
def data() -> None:
    """Datasets: what changed, and whether QC matches."""


@data.command()
@click.argument("old", type=PATH)
@click.argument("new", type=PATH)
@click.option(
    "--keys", multiple=True, metavar="DATASET=A,B", help="Pair a dataset's records on these. May be repeated."
)
@click.option("--define", type=PATH, metavar="FILE", help="Take keys from this define.xml.")
@click.option("--tolerance", multiple=True, metavar="[VARIABLE=]X", help="Numbers within X are equal. May be repeated.")
@click.option("--qc", is_flag=True, help="OLD is production and NEW is QC: be strict, and exit with 1 on a difference.")
@click.option("--out", type=PATH, metavar="X.xlsx", help="Write the differences to this workbook.")
@options.encoding_option
@options.comparing_options
def compare(
    old: Path,
    new: Path,
    keys: tuple[str, ...],
    define: Path | None,
    tolerance: tuple[str, ...],
    qc: bool,
    out: Path | None,
    encoding: str | None,
    as_json: bool,
    force: bool,
    fail_on_change: bool,
    study: Path | None,
    no_study: bool,
) -> None:
    """Compare two folders of datasets, or two files, record by record.

    They need no sorting, and keys are inferred unless they are given. Without --out, nothing is written.
    """
    from studydesk.cli.carrying_out import carry_out
    from studydesk.cli.data_summary import summary_lines
    from studydesk.core.data.options import Options, read_keys, read_tolerances
    from studydesk.core.data.workflow import WORKFLOW, Destination, Request

    request = Request(old, new, Options(read_keys(keys), define, read_tolerances(tolerance), qc, encoding))
    home = options.chosen_study(study, no_study, [old / "*", new / "*"])
    to = Destination(out, force) if out else None
    carry_out(WORKFLOW, request, home, to, summary_lines, as_json, fail_on_change or qc)
