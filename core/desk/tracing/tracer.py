"""Tracing each output of a comparison: what it reads, why it changed, and what is doubtful about it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from studydesk.core.desk.tracing.freshness import signs_of_staleness
from studydesk.core.desk.tracing.lineage import Lineage, lineage_of
from studydesk.core.desk.tracing.matching import Matcher, displays_of, has_written
from studydesk.core.desk.tracing.runs import Side
from studydesk.core.desk.tracing.shelf import Shelf
from studydesk.core.files import saved_at
from studydesk.core.formats.logs.model import ERROR, NOTE, WARNING, Log
from studydesk.core.outputs.model import Kind, Output
from studydesk.core.outputs.trace import Doubt, Flag, LogCheck, LogMessage, Trace
from studydesk.core.progress import Progress

if TYPE_CHECKING:
    from studydesk.core.desk.tracing.data import Cuts
    from studydesk.core.formats.define.model import Display


@dataclass
class _Found:
    output: Output
    program: Path | None
    log: Path | None
    lineage: Lineage


class Tracer:
    def __init__(self, shelf: Shelf, cuts: Sequence["Cuts"], displays: Sequence["Display"]) -> None:
        self._shelf, self._cuts, self._displays = shelf, cuts, displays
        self._old, self._new = Matcher(shelf, Side.OLD), Matcher(shelf, Side.NEW)
        self._datasets = {name for each in cuts for name in each.names}
        self.files: dict[Path, None] = {}  # those that the traces may quote

    def traced(self, outputs: Sequence[Output], progress: Progress) -> list[Output]:
        found = {output.name: self._find(output) for output in outputs if output.new}
        waiting = {name for each in found.values() if each.output.is_pair for name in each.lineage.readings}
        for cuts in self._cuts:
            cuts.compare(waiting, progress)
            waiting -= cuts.names
        were_rerun = any(change.kind == Kind.STAMP for output in outputs for change in output.ignored)
        traced = []
        for number, output in enumerate(outputs):
            progress("Tracing", number, len(outputs))
            traced.append(replace(output, trace=self._trace(found[output.name], were_rerun)) if output.new else output)
        return traced

    def _find(self, output: Output) -> _Found:
        program, path = self._new.program_and_log(output)
        log, library = self._shelf.log(path) if path else None, (self._shelf, self._new.programs)
        displays = displays_of(output, self._displays) if self._displays else []
        lineage = lineage_of(program, log, displays, output.credits.lines, library, self._datasets)
        return _Found(output, program, path, lineage)

    def _trace(self, found: _Found, were_rerun: bool) -> Trace:
        output, lineage = found.output, found.lineage
        log = self._shelf.log(found.log) if found.log else None
        older = self._older_log(found)
        homes = {name: home for name in lineage.readings if (home := self._home_of(name))}
        data_files = [file for name, home in homes.items() for file in home.files_of(name)]
        inputs = [*data_files, *((path, None) for path in lineage.files)]
        self.files |= dict.fromkeys([*(path for path, _ in inputs), *([log.path] if log else [])])
        stale = [Flag(Doubt.STALE, text) for text in signs_of_staleness(output, inputs, log, were_rerun)]
        trace = Trace(
            tuple(sorted(lineage.readings)),
            tuple(lineage.learnt_from),
            found.program,
            self._has_program_changed(found, log, older),
            _checked(log, older) if log and (log.is_recognised or log.counts) else None,
            flags=(*self._log_flags(found.log, log), *_unfinished(output, log, older), *stale),
            remarks=tuple(self._gaps(found)),
        )
        if not (output.is_pair and any(cuts.old for cuts in self._cuts)):
            return trace
        from studydesk.core.desk.tracing.explaining import explained

        return explained(trace, output, lineage, homes)

    def _home_of(self, dataset: str) -> "Cuts | None":
        return next((cuts for cuts in self._cuts if dataset in cuts.names), None)

    def _older_log(self, found: _Found) -> Log | None:
        if not found.log:
            return None
        namesakes = [path for path in self._old.logs.named(found.log.name) if path.parent.name == found.log.parent.name]
        path = namesakes[0] if len(namesakes) == 1 else self._old.program_and_log(found.output)[1]
        log = self._shelf.log(path) if path else None
        return log if log and (log.is_recognised or log.counts) else None

    def _log_flags(self, path: Path | None, log: Log | None) -> Iterator[Flag]:
        if path and not log:
            yield Flag(Doubt.FAILED, f"Its log was not checked: {self._shelf.problems[path]}")
        elif log and log.counts[ERROR]:
            first = next(message for message in log.messages.values() if message.kind == ERROR)
            yield Flag(Doubt.FAILED, f"{log.path.name} has errors, from line {first.line:,}: {first.text}")
        elif log and not (log.is_recognised or log.counts):
            yield Flag(Doubt.FAILED, f"{log.path.name} was not checked: it is empty, or is not a log of SAS or R.")

    def _gaps(self, found: _Found) -> Iterator[str]:
        if found.program in self._shelf.problems:
            yield self._shelf.problems[found.program]
        if not found.log and self._shelf.logs(Side.NEW):
            yield "No log was found for it."
        if found.lineage.has_built_names:
            yield "Its program builds the names of datasets, so it may read others."
        elif found.lineage.has_unseen_code:
            yield "Some of its code was not found, so it may read other datasets."

    def _has_program_changed(self, found: _Found, log: Log | None, older: Log | None) -> bool | None:
        """By each run's own copy of it, or else by when it was last saved, or else by what the two logs echo."""
        files, shelf = found.lineage.files, self._shelf
        copies = [next((each for each in self._old.programs.named(path.name)), path) for path in files]
        for path, copy in zip(files, copies, strict=True):
            if (now := shelf.code(path)) and (before := shelf.code(copy)) and now.text != before.text:
                return True
        first_run = saved_at(found.output.old.path) if found.output.old else None
        live = [saved_at(path) for path, copy in zip(files, copies, strict=True) if path == copy]
        if files and first_run and all(when and (when - first_run).total_seconds() < 2 for when in live):
            return False
        if log and older and log.echo.strip() and older.echo.strip():
            if any(each.counts[ERROR] or each.is_code_cut for each in (log, older)):  # a run that stopped echoes less
                return None
            if shelf.code_in(log.echo).text != shelf.code_in(older.echo).text:
                return True
            return False if len(files) < 2 else None  # what it includes is not echoed
        return None


def _unfinished(output: Output, log: Log | None, older: Log | None) -> Iterator[Flag]:
    """A job that is killed leaves no error. What the older run's log has shows what this one lacks."""
    if not (log and older) or log.counts[ERROR]:
        return
    if older.has_ending and not log.has_ending:
        yield Flag(Doubt.FAILED, f"{log.path.name} lacks the lines that SAS ends with, so its run was stopped.")
    elif has_written(older, output) and not has_written(log, output):
        yield Flag(Doubt.STALE, f"{log.path.name} does not say that it was written, as the older run's log does.")


def _checked(log: Log, older: Log | None) -> LogCheck:
    messages = []
    for key, message in log.messages.items():
        before = None if not older else older.messages[key].times if key in older.messages else 0
        messages.append(LogMessage(*message, before))
    messages.sort(key=lambda each: ((ERROR, WARNING, NOTE).index(each.kind), each.line))
    remarks = []
    if unlisted := log.counts.total() - sum(each.times for each in messages):
        remarks.append(f"{unlisted:,} more are counted, and not listed.")
    if not older and messages:
        remarks.append("No log of the older run was found, so it is not known which are new.")
    return LogCheck(log.path, dict(log.counts), messages, older.path if older else None, " ".join(remarks))
