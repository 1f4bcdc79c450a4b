"""What `run` prints for a person. The page and the JSON have every warning and note."""

import shutil
import textwrap
from collections.abc import Iterator

import click

from studydesk.cli import console
from studydesk.core.desk.run import Run
from studydesk.core.desk.steps import told_once
from studydesk.core.notices import needing_action, only_information
from studydesk.core.text import counted, one_line

_FEW = 6  # warnings, which are then printed whole
_LONGEST = 150


def print_run(run: Run) -> None:
    if not run.steps:
        console.say(["Nothing has changed since the last run, so nothing was written.", f"Its summary: {run.summary}"])
        return
    console.say([run.reason, ""] if run.reason else [])
    console.say([*_story(run), "", *_steps(run), f"Wrote {run.summary}"])
    told = run.all_warnings()
    if len(told) <= _FEW:
        console.warn(told)
        return
    warnings = needing_action(told)
    console.warn(warnings if len(warnings) <= _FEW else _foremost(run))
    counts = {"warning": len(warnings), "note": len(only_information(told))}
    whole = " and ".join(counted(count, noun) for noun, count in counts.items() if count)
    click.echo(f"{run.summary.name} has the {whole} in full.", err=True)


def _story(run: Run) -> Iterator[str]:
    width = min(100, shutil.get_terminal_size().columns - 1)
    for heading, lines in run.story.parts().items():
        yield heading
        for line in lines:
            yield from textwrap.wrap(
                one_line(line), width, initial_indent="- ", subsequent_indent="  ", break_on_hyphens=False
            )


def _steps(run: Run) -> Iterator[str]:
    width = max(len(step.title) for step in run.steps) + 1
    for step in run.steps:
        status = "" if step.status == "done" else f"{step.status.upper()}: "
        yield f"{step.title:<{width}} {status}{step.summary}"
        if step.needs:
            yield f"{'':<{width}} Needs attention: {step.needs}"


def _foremost(run: Run) -> Iterator[str]:
    """The first of each step. All that put the whole run in doubt, or someone's comments, are given whole."""
    yield from needing_action(run.warnings)
    for step, (title, texts) in zip(run.steps, told_once(run.steps), strict=True):
        yield from (f"{title}: {text}" for text in needing_action(texts) if text in step.on_comments)
        if others := [text for text in needing_action(texts) if text not in step.on_comments]:
            which = f" (1 of {len(others):,})" if len(others) > 1 else ""
            yield f"{title}{which}: {textwrap.shorten(others[0], _LONGEST, placeholder=' ..')}"
