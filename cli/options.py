"""What all commands share: their options, their choice of study and their way of failing."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from studydesk.core.errors import StudydeskError, file_error

if TYPE_CHECKING:
    from studydesk.core.study.folder import Study

CHANGED, FAILED, INTERRUPTED = 1, 2, 130

Command = Callable[..., Any]

PATH = click.Path(path_type=Path, readable=False)

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object instead of the summary.")
force_option = click.option("--force", is_flag=True, help="Replace outputs that exist.")
fail_option = click.option("--fail-on-change", is_flag=True, help="Exit with 1 if anything is new or changed.")
encoding_option = click.option("--encoding", metavar="NAME", help="The datasets' encoding, such as shift-jis or gbk.")
study_option = click.option("--study", type=PATH, metavar="DIR", help="Use this study's ledger.")
unused_encoding_option = click.option("--encoding", hidden=True, expose_value=False)  # a workbook states its own
no_study_option = click.option("--no-study", is_flag=True, help="Use no ledger, even inside a study.")


def _together(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    """One decorator for several, which --help lists in this order."""

    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


writing_options = _together(json_option, force_option, study_option, no_study_option)
comparing_options = _together(json_option, force_option, fail_option, study_option, no_study_option)


class Commands(click.Group):
    """Exit status 1 means "something changed", so no failure may end with it."""

    def make_context(self, *arguments: Any, **keywords: Any) -> click.Context:
        try:
            return super().make_context(*arguments, **keywords)
        except BrokenPipeError:
            raise
        except OSError as error:  # in printing the help or the version
            click.echo(str(unwritable_output(error)), err=True)
            sys.exit(FAILED)

    def invoke(self, context: click.Context) -> Any:
        # numpy would start a thread for each core of a shared host, for linear algebra that nothing here does.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        atexit.register(gc.freeze)  # or Python would search every module for garbage as it ends, for 50 ms
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        try:
            return super().invoke(context)
        except (click.ClickException, click.exceptions.Exit, click.Abort, BrokenPipeError):
            raise
        except KeyboardInterrupt:
            sys.exit(INTERRUPTED)
        except Exception as error:
            from studydesk.core.crash import crash_message
            from studydesk.core.text import printable

            with suppress(OSError):  # standard error may be on the full disk too
                click.echo(
                    printable(str(error)) if isinstance(error, StudydeskError) else crash_message(error), err=True
                )
            sys.exit(FAILED)


def unwritable_output(error: OSError) -> StudydeskError:
    """Python would try to write it again as it ends, and print that failure too."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return file_error(Path("standard output"), "write to", error)


def named_study(named: Path | None) -> Path | None:
    """--study may come before the command, or after it."""
    return named or click.get_current_context().find_root().params.get("study")


def chosen_study(named: Path | None, refused: bool, inputs: Sequence[Path]) -> "Study | None":
    """The study that was named, else the one that holds the inputs, else the one that the user is in."""
    if refused:
        return None
    from studydesk.core.study.folder import find_study, open_study

    if named := named_study(named):
        return open_study(named)
    return next(filter(None, map(find_study, (*(path.parent for path in reversed(inputs)), Path()))), None)
