"""`studydesk spec check` and `studydesk spec compare`."""

from collections.abc import Sequence
from pathlib import Path

import click

from studydesk.cli import options
from studydesk.cli.options import PATH
from studydesk.cli.spec_options import header_names, map_option, setting


@click.command()
@click.argument("define", type=PATH)
@click.option("--data", type=PATH, metavar="DIR", help="Check it against these datasets.")
@click.option("--acrf", type=PATH, metavar="FILE", help="Check its pages against this PDF, FDF or XFDF file.")
@click.option("--out", type=PATH, metavar="X.xlsx", help="Write the findings, with columns for comments.")
@map_option
@options.encoding_option
@options.comparing_options
def check(
    define: Path,
    data: Path | None,
    acrf: Path | None,
    out: Path | None,
    mapped: Sequence[str],
    encoding: str | None,
    as_json: bool,
    force: bool,
    fail_on_change: bool,
    study: Path | None,
    no_study: bool,
) -> None:
    """Find where a define.xml, or a spec workbook, disagrees with the data and the annotated CRF."""
    from studydesk.cli.carrying_out import carry_out
    from studydesk.cli.spec_summary import mismatch_lines
    from studydesk.core.spec.checking.check import Request
    from studydesk.core.spec.checking.workflow import WORKFLOW
    from studydesk.core.spec.mismatches.workflow import Destination

    home = options.chosen_study(study, no_study, [define])
    request = Request(define, data, acrf, encoding or setting(home, "study.encoding"), header_names(home, mapped))
    to = Destination(out, force) if out else None
    carry_out(WORKFLOW, request, home, to, mismatch_lines, as_json, fail_on_change)


@click.command()
@click.argument("old", type=PATH)
@click.argument("new", type=PATH)
@click.option("--out", type=PATH, metavar="X.xlsx", help="Write the differences, with columns for comments.")
@map_option
@options.unused_encoding_option
@options.comparing_options
def compare(
    old: Path,
    new: Path,
    out: Path | None,
    mapped: Sequence[str],
    as_json: bool,
    force: bool,
    fail_on_change: bool,
    study: Path | None,
    no_study: bool,
) -> None:
    """List what changed between two specs, two defines, or one of each."""
    from studydesk.cli.carrying_out import carry_out
    from studydesk.cli.spec_summary import mismatch_lines
    from studydesk.core.spec.comparing.compare import Request
    from studydesk.core.spec.comparing.workflow import WORKFLOW
    from studydesk.core.spec.mismatches.workflow import Destination

    home = options.chosen_study(study, no_study, [old, new])
    to = Destination(out, force) if out else None
    carry_out(
        WORKFLOW, Request(old, new, header_names(home, mapped)), home, to, mismatch_lines, as_json, fail_on_change
    )
