"""`studydesk checks`."""

import gc
from dataclasses import replace
from pathlib import Path

import click

from studydesk.cli import options
from studydesk.cli.options import PATH
from studydesk.core.errors import StudydeskError
from studydesk.core.notices import notices_json

out_option = click.option("--out", type=PATH, metavar="X.xlsx", help="Write the result workbook.")
missing_option = click.option(
    "--missing", metavar="TEXT", help="How CSV files spell missing: auto, none, or a list such as NA,."
)
plugins_option = click.option("--plugins", type=PATH, metavar="DIR", help="Load the Python checks in this folder.")


@click.group()
def checks() -> None:
    """Check SDTM data, and tell new findings from old."""


@checks.command()
@click.argument("spec", type=PATH, metavar="X.xlsx")
@plugins_option
@options.unused_encoding_option
@options.json_option
@options.force_option
def init(spec: Path, plugins: Path | None, as_json: bool, force: bool) -> None:
    """Write a checking specification, with every check on."""
    from studydesk.cli import console
    from studydesk.core.checks.library import library
    from studydesk.core.checks.running.plugins import Plugins, load_plugins
    from studydesk.core.checks.specification.reading import DATA
    from studydesk.core.checks.specification.writing import init_spec

    loaded = load_plugins(plugins, library()) if plugins else Plugins()
    folders = init_spec(spec, loaded.checks, force=force)
    warnings = [reason for _, reason in loaded.broken]
    if not folders[DATA]:
        warnings.append("No datasets were found near it. Type their folder on the Input sheet.")
    count = len(library()) + len(loaded.checks)
    if as_json:
        console.say_json({"path": str(spec.absolute()), "checks": count, "input": folders, **notices_json(warnings)})
    else:
        found = (f"{name}: {path}" for name, path in folders.items() if path)
        console.say([f"{count} checks, all on.", *found, f"Wrote {spec.absolute()}"])
    console.warn(warnings)


@checks.command()
@click.argument("data_dir", type=PATH, required=False)
@click.option("--spec", type=PATH, metavar="X.xlsx", help="The checking specification.")
@click.option("--ct", type=PATH, metavar="FILE", help="Check values against this CDISC terminology.")
@plugins_option
@out_option
@click.option("--save", is_flag=True, help="Write the result workbook to the specification's output folder.")
@click.option("--record", is_flag=True, help="Record the run in the study, even with no workbook.")
@click.option("--since", type=PATH, metavar="PATH", help="Compare with this result workbook or data folder.")
@click.option("--since-data", type=PATH, metavar="DIR", help="The earlier run's datasets, to say what changed.")
@click.option(
    "--sql-seconds", type=click.FloatRange(0.01), default=30, metavar="N", help="Each SQL check's time limit."
)
@missing_option
@options.encoding_option
@options.comparing_options
def run(
    data_dir: Path | None,
    spec: Path | None,
    ct: Path | None,
    plugins: Path | None,
    out: Path | None,
    save: bool,
    record: bool,
    since: Path | None,
    since_data: Path | None,
    sql_seconds: float,
    missing: str | None,
    encoding: str | None,
    as_json: bool,
    force: bool,
    fail_on_change: bool,
    study: Path | None,
    no_study: bool,
) -> None:
    """Check the datasets in DATA_DIR, or in the specification's data folder.

    Inside a study, the run is compared with the last one. Without --out, --save or --record, nothing is written.
    """
    gc.set_threshold(50_000)  # a run makes many objects, and few that refer to each other

    from studydesk.cli.carrying_out import carry_out
    from studydesk.cli.checks_summary import summary_lines
    from studydesk.core.checks.review import make_plan
    from studydesk.core.checks.specification.reading import DATA, OUTPUT
    from studydesk.core.checks.workflow import Data, Destination
    from studydesk.core.desk.findings.checks import WORKFLOW

    gc.freeze()  # what has been imported stays, and need not be searched for garbage again and again
    inside_data = data_dir and data_dir / "dm"  # the data folder may itself be the study
    home = options.chosen_study(study, no_study, [*filter(None, (spec, inside_data))])
    if record and not home:
        raise click.UsageError("--record needs a study. Name one with --study.")
    plan = replace(make_plan(home, spec, ct, plugins, encoding, missing), sql_seconds=sql_seconds)
    folder = data_dir or plan.spec.folders.get(DATA)
    if not folder:
        raise click.UsageError("Name the folder of datasets, or a --spec whose Input sheet has one.")
    saving_in = plan.spec.folders.get(OUTPUT) or (home.path("exports") if home else None)
    if save and not (out or saving_in):
        raise StudydeskError("There is no output folder. Name the workbook with --out, or a --spec that has one.")
    to = Destination(out, saving_in if save else None, force) if out or save or record else None
    carry_out(WORKFLOW, Data(folder, plan, since, since_data), home, to, summary_lines, as_json, fail_on_change)


@checks.command()
@click.argument("old", type=PATH, metavar="OLD.xlsx")
@click.argument("new", type=PATH, metavar="NEW.xlsx")
@out_option
@click.option("--data", type=PATH, nargs=2, metavar="OLD_DIR NEW_DIR", help="The runs' datasets, to say what changed.")
@missing_option
@options.encoding_option
@options.comparing_options
def compare(
    old: Path,
    new: Path,
    out: Path | None,
    data: tuple[Path, Path] | None,
    missing: str | None,
    encoding: str | None,
    as_json: bool,
    force: bool,
    fail_on_change: bool,
    study: Path | None,
    no_study: bool,
) -> None:
    """Compare two result workbooks, and carry the comments forward.

    Inside a study, the comments in its ledger are carried too. Without --out, nothing is written.
    """
    from studydesk.cli.carrying_out import carry_out
    from studydesk.cli.checks_summary import summary_lines
    from studydesk.core.checks.workflow import Destination, Workbooks
    from studydesk.core.desk.findings.checks import WORKFLOW

    home, to = options.chosen_study(study, no_study, [old, new]), Destination(out, force=force) if out else None
    request = Workbooks(old, new, data or (None, None), encoding, missing)
    carry_out(WORKFLOW, request, home, to, summary_lines, as_json, fail_on_change)
