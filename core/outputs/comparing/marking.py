"""Preparing what an export needs of one pair while both are in memory: its redline, and its part of the page."""

import zlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING, Any

from studydesk.core.formats.rtf.tracking import Tracker
from studydesk.core.outputs.comparing.alignment import Alignment
from studydesk.core.outputs.comparing.forks import can_fork, in_forks
from studydesk.core.outputs.comparing.judging import Judged
from studydesk.core.outputs.comparing.script import body_script
from studydesk.core.outputs.export import proving
from studydesk.core.outputs.export.proving import Trial
from studydesk.core.outputs.model import Method, Options, Output, Redline, Status
from studydesk.core.progress import Progress
from studydesk.core.provenance import user

if TYPE_CHECKING:
    from studydesk.core.formats.word.reading import WordFile

_WordFiles = tuple["WordFile | None", "WordFile | None"]


def marked_up(
    output: Output, judged: Judged, files: _WordFiles, options: Options, has_spare_core: bool, progress: Progress
) -> tuple[Output, list[Trial]]:
    """With any trials that its redline has yet to pass one of."""
    alignment = judged.alignment
    tracked = _tracked(output, alignment) if output.redline_name and output.method != Method.DOCX else None
    if not tracked:
        redline = _other_redline(output, alignment, files, options) if output.redline_name else None
        return replace(output, side_by_side=_side_by_side(judged), redline=redline), []
    tracker, short = tracked
    tasks: list[Callable[[], Any]] = [partial(_side_by_side, judged), partial(proving.whole_trial, tracker, alignment)]
    if has_spare_core and short and len(short.packed) < proving.LARGE and can_fork():
        tasks.insert(0, partial(proving.reads_back, short, _for_reading_back(output, options)))
        is_proved, side_by_side, whole = in_forks(tasks, 2, lambda: None, lambda _: progress("Marking up", 0, 0))
        trials = [] if is_proved else [whole]
    else:
        side_by_side, whole = (task() for task in tasks)
        trials = [short, whole] if short else [whole]
    return replace(output, side_by_side=side_by_side, redline=Redline(whole.packed, not trials)), trials


def proved(output: Output, trials: Sequence[Trial], options: Options) -> Output:
    """Call it once the two documents have been let go."""
    if output.redline and any(proving.reads_back(trial, _for_reading_back(output, options)) for trial in trials):
        return replace(output, redline=output.redline._replace(is_faithful=True))
    return output


def _for_reading_back(output: Output, options: Options) -> Options:
    return options if output.method == Method.RTF else replace(options, encoding=None)


def _side_by_side(judged: Judged) -> str:
    if not judged.changes:
        return ""
    from studydesk.core.outputs.export.page_rows import side_by_side

    return side_by_side(judged)


def _tracked(output: Output, alignment: Alignment) -> tuple[Tracker, Trial | None] | None:
    """None if there is nothing to track."""
    if not output.changes and not alignment.new.document.settled and has_same_lines(alignment):
        return None
    from studydesk.core.outputs.export.redline import redline

    script = body_script(alignment, content_first=False)
    tracker = redline(alignment, script, user(), datetime.now())
    return None if tracker.is_empty else (tracker, proving.short_trial(tracker, script, alignment))


def _other_redline(output: Output, alignment: Alignment, files: _WordFiles, options: Options) -> Redline:
    """That of a .docx file, or of a file with nothing to track."""
    old, new = files
    if old and new:
        from studydesk.core.outputs.export.word_redline import word_redline

        if data := word_redline(alignment, old, new, user(), datetime.now()):
            return Redline(zlib.compress(data, 0), proving.is_faithful_docx(data, alignment, options))
    as_rtf = proving.packed([alignment.new.document.source]) if output.method == Method.TEXT else None
    return Redline(as_rtf, output.status != Status.UPDATED)


def has_same_lines(alignment: Alignment) -> bool:
    old, new = ([(line.key, line.block.page) for line in side.everything] for side in (alignment.old, alignment.new))
    return old == new
