"""What every workflow's command does, once it has read its options."""

import sys
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from studydesk.cli import console, options
from studydesk.core.review.workflow import Done, Request, Reviewed, To, Workflow

if TYPE_CHECKING:
    from studydesk.core.study.folder import Study


def carry_out(
    workflow: Workflow[Request, Reviewed, To],
    request: Request,
    study: "Study | None",
    to: To | None,
    summary: Callable[[Done[Reviewed]], Iterable[str]],
    as_json: bool,
    fail_on_change: bool,
) -> None:
    with console.progress_bar() as progress:
        done = workflow.carry_out(request, study, to, progress)
    if as_json:
        console.say_json(done.as_json())
    else:
        console.say(summary(done))
    console.warn(done.warnings)
    if done.review.is_incomplete:
        sys.exit(options.FAILED)
    if fail_on_change and done.review.has_changes():
        sys.exit(options.CHANGED)
