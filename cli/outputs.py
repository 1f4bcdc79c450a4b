"""`studydesk outputs`."""

import gc
from pathlib import Path

import click

from studydesk.cli import options
from studydesk.cli.options import PATH


@click.group()
def outputs() -> None:
    """Tables, listings and figures: RTF, text, PDF, .docx and pictures."""


@outputs.command()
@click.argument("old", type=PATH, metavar="OLD_DIR")
@click.argument("new", type=PATH, metavar="NEW_DIR")
@click.option("--out", type=PATH, metavar="DIR", help="Write the redlines, reports and HTML page to this folder.")
@click.option("--ignore", multiple=True, metavar="REGEX", help="Also ignore text that matches. May be repeated.")
@click.option("--exact", is_flag=True, help="Ignore nothing, not even run stamps and page numbers.")
@click.option("--jobs", type=click.IntRange(1, 256), metavar="N", help="Processes to use. Default: the allowed cores.")
@click.option("--encoding", metavar="NAME", help="Read text in this encoding, whatever the files declare.")
@click.option("--programs", type=PATH, multiple=True, metavar="DIR", help="Programs and logs. May be repeated.")
@click.option("--data", type=PATH, nargs=2, metavar="OLD_DIR NEW_DIR", help="The datasets behind the two runs.")
@click.option("--define", type=PATH, metavar="FILE", help="A define.xml with analysis results metadata.")
@options.comparing_options
def compare(
    old: Path,
    new: Path,
    out: Path | None,
    ignore: tuple[str, ...],
    exact: bool,
    jobs: int | None,
    encoding: str | None,
    programs: tuple[Path, ...],
    data: tuple[Path, Path] | None,
    define: Path | None,
    as_json: bool,
    force: bool,
    fail_on_change: bool,
    study: Path | None,
    no_study: bool,
) -> None:
    """Compare two folders of outputs, list every change, and say what may have caused it.

    Inside a study, the reports also have the decisions in its ledger, and its saved patterns are ignored.
    Its programs, logs and data are found without being named. Without --out, nothing is written.
    """
    # Each pair's garbage is collected before the next is read. No other is worth the time before the command ends.
    gc.disable()
    click.get_current_context().call_on_close(gc.enable)
    click.get_current_context().call_on_close(gc.freeze)

    from studydesk.cli.carrying_out import carry_out
    from studydesk.cli.outputs_summary import summary_lines
    from studydesk.core.desk.tracing.workflow import WORKFLOW
    from studydesk.core.outputs.compare import read_options
    from studydesk.core.outputs.trace import Sources
    from studydesk.core.outputs.workflow import Destination, Request

    gc.freeze()  # what has been imported stays
    request = Request(old, new, read_options(ignore, exact, encoding), jobs, bool(out), Sources(programs, data, define))
    home = options.chosen_study(study, no_study, [old / "*", new / "*"])
    if home or data:  # datasets may be compared too, and their garbage is large
        gc.enable()
    carry_out(WORKFLOW, request, home, Destination(out, force) if out else None, summary_lines, as_json, fail_on_change)
