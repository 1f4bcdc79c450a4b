"""The commands that are about a whole study: `init`, `run` and `history`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from studydesk.cli import options
from studydesk.cli.options import PATH
from studydesk.core.errors import StudydeskError
from studydesk.core.notices import notices_json

if TYPE_CHECKING:
    from studydesk.core.study.folder import Study

_SHOWN = 20


@click.command()
@click.argument("folder", type=PATH, required=False, metavar="[DIR]")
@options.json_option
@click.option("--force", is_flag=True, help="Look again, and replace the paths in studydesk.toml.")
def init(folder: Path | None, as_json: bool, force: bool) -> None:
    """Find the study's files, and write studydesk.toml."""
    from studydesk.cli import console
    from studydesk.core.desk import settings
    from studydesk.core.desk.inputs import find_inputs
    from studydesk.core.study.folder import SETTINGS, open_study

    study = open_study(options.named_study(folder) or Path())
    target = study.root / SETTINGS
    if target.exists() and not force:
        raise StudydeskError(f"{target} already exists. Edit it, or look for the files again with --force.")
    with console.progress_bar() as progress:
        inputs = find_inputs(settings.with_paths(study, {}), progress)
    paths, found = settings.proposed_paths(inputs), settings.described(inputs)
    settings.save_paths(study, paths, force=force)
    if as_json:
        console.say_json({"path": str(target), "paths": paths, "found": found, **notices_json(inputs.warnings)})
    else:
        lines = (
            f"{title:<12} {paths.get(name, '-'):<24} {found[name] or 'none found'}"
            for name, title in settings.titles(inputs).items()
        )
        console.say([*lines, f"Wrote {target}"])
    console.warn(inputs.warnings)


@click.command()
@options.study_option
@click.option("--out", type=PATH, metavar="DIR", help="Make the dated folder here, not in the study's exports.")
@click.option("--if-changed", is_flag=True, help="Do nothing if no input or comment has changed since the last run.")
@click.option("--jobs", type=click.IntRange(1, 256), metavar="N", help="Cores to use. Default: those allowed.")
@options.encoding_option
@options.json_option
@options.fail_option
@click.option("--force", is_flag=True, hidden=True, expose_value=False)  # a run replaces nothing
def run(
    study: Path | None,
    out: Path | None,
    if_changed: bool,
    jobs: int | None,
    encoding: str | None,
    as_json: bool,
    fail_on_change: bool,
) -> None:
    """Run every workflow that the study has inputs for, on its latest two data cuts."""
    from dataclasses import replace

    from studydesk.cli import console, desk_summary
    from studydesk.core.desk.run import run_study

    home = _study(study)
    home = replace(home, settings={**home.settings, "study.encoding": encoding}) if encoding else home
    with console.progress_bar() as progress:
        made = run_study(home, out, progress, jobs=jobs, if_changed=if_changed)
    if as_json:
        console.say_json(made.as_json())
        console.warn(made.all_warnings())
    else:
        desk_summary.print_run(made)
    if any(step.went_wrong for step in made.steps):
        sys.exit(options.FAILED)
    if fail_on_change and any(step.has_changes for step in made.steps):
        sys.exit(options.CHANGED)


@click.command()
@options.study_option
@click.option("--out", type=PATH, metavar="X.xlsx", help="Write it all, as a workbook or, to X.jsonl, as JSON lines.")
@click.option("--json", "as_json", is_flag=True, help="Print it all as JSON lines.")
@options.force_option
def history(study: Path | None, out: Path | None, as_json: bool, force: bool) -> None:
    """Show who changed what in the study, and when."""
    from studydesk.cli import console
    from studydesk.core.desk.history import as_lines, history_of, write_history
    from studydesk.core.text import counted, one_line

    home = _study(study)
    events = history_of(home)
    warnings = write_history(home, events, out, force=force) if out else []
    if as_json:
        console.say(as_lines(events))
    else:
        latest = [] if out else events[-_SHOWN:]
        lines = (
            " | ".join(filter(None, (f"{e.time[:16]} {e.user} {e.workflow} {e.kind}", e.subject[:50], e.part, e.new)))
            for e in latest
        )
        ending = f"Wrote {out.absolute()}" if out else "--out and --json give them all."
        console.say([*(one_line(line)[:160] for line in lines), f"{counted(len(events), 'event')}. {ending}"])
    console.warn(warnings)


def _study(named: Path | None) -> "Study":
    study = options.chosen_study(named, False, [])
    if not study:
        raise StudydeskError(f"{Path.cwd()} is in no study. Name one with --study, or start one with studydesk init.")
    return study
