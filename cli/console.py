"""Results go to standard output; progress and warnings go to standard error."""

import sys
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import click

from studydesk.cli.options import unwritable_output
from studydesk.core.notices import needing_action, only_information
from studydesk.core.progress import Progress, silent
from studydesk.core.text import one_line, printable

_REDRAW_SECONDS = 0.1


@contextmanager
def progress_bar() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield silent
        return
    from rich import progress
    from rich.console import Console

    columns = (progress.TextColumn("{task.description}", markup=False), progress.BarColumn())
    # It draws when it is told something, as a thread of its own would keep the workers from being forked.
    with progress.Progress(*columns, console=Console(stderr=True), transient=True, auto_refresh=False) as bar:
        task, drawn_at, drawn_step = bar.add_task("", total=None), 0.0, ""

        def show(step: str, done: int, total: int) -> None:
            nonlocal drawn_at, drawn_step
            if time.monotonic() - drawn_at > _REDRAW_SECONDS or (step != drawn_step and not done):
                bar.update(task, description=one_line(step), completed=done, total=total or None, refresh=True)
                drawn_at, drawn_step = time.monotonic(), step

        yield show


def say(lines: Iterable[str]) -> None:
    if printed := list(map(printable, lines)):
        _print("\n".join(printed))


def say_json(result: Mapping[str, object]) -> None:
    import json

    _print(json.dumps(result, indent=2))


def warn(texts: Iterable[str]) -> None:
    """What needs action comes last, where it stays in view."""
    told = list(texts)
    for note in only_information(told):
        click.echo(f"Note: {printable(note)}", err=True)
    for warning in needing_action(told):
        click.echo(f"Warning: {printable(warning)}", err=True)


def wrote(*paths: Path | None) -> list[str]:
    return [f"Wrote {path.absolute()}" for path in paths if path]


def _print(text: str) -> None:
    try:
        click.echo(text)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise unwritable_output(error) from error
