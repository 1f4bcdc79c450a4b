"""The readable summary of a comparison of outputs."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from textwrap import wrap
from typing import TYPE_CHECKING

from studydesk.cli.console import wrote
from studydesk.core.outputs.model import Change, Status
from studydesk.core.outputs.trace import Trace
from studydesk.core.review.workflow import Done
from studydesk.core.text import counted, one_line, some

if TYPE_CHECKING:
    from studydesk.core.outputs.review import OutputsReview, Reviewed

_LISTED, _EXAMPLES, _SHARED, _WIDTH = 30, 3, 10, 110
_CANDIDATES = 2


def summary_lines(done: Done["OutputsReview"]) -> Iterator[str]:
    review, comparison = done.review, done.review.comparison
    yield f"Older: {comparison.old}"
    yield f"Newer: {comparison.new}"
    if review.study:
        yield f"Study: {review.study.name} ({review.study.root})"
    yield ""
    yield f"{counted(len(comparison.outputs), 'file')}: {comparison.summary}"
    if ignored := Counter(change.kind for output in comparison.outputs for change in output.ignored):
        yield f"Ignored: {', '.join(counted(count, kind) for kind, count in ignored.items())}"
    if comparison.aside:
        yield one_line(comparison.also_there)
    for shared in review.shared.changes[:_SHARED]:
        yield _cut(one_line(f"Shared by {len(shared.files):,} files: {shared.text}"))
    if alone := sorted(review.shared.alone):
        yield _cut(one_line(f"Only shared changes in {counted(len(alone), 'file')}: {some(alone, 3)}"))
    files = list(filter(_is_listed, review.files()))
    files.sort(key=lambda file: (not file.output.trace.flags, list(Status).index(file.output.status)))
    if files:
        yield ""
    width = max((len(file.output.name) for file in files[:_LISTED]), default=0)
    for file in files[:_LISTED]:
        output = file.output
        about = counted(len(output.changes), "change") if output.changes else "" if output.cause else output.remark
        decision = f" [{file.decision}]" if file.decision else ""
        yield _cut(f"  {output.status.label:<11} {output.name:<{width}}  {about}{decision}")
        yield from _traced(output.trace)
        own = (change for change in output.changes if not review.shared.covers(change))
        yield from (_cut(f"      {_described(change)}") for change in islice(own, _EXAMPLES))
    if (
        len(files) > _LISTED
        or len(review.shared.changes) > _SHARED
        or any(len(file.output.changes) > _EXAMPLES for file in files)
    ):
        yield "  There is more: --json and --out list it all."
    yield from wrote(*done.exported.paths[-1:])


def _is_listed(file: "Reviewed") -> bool:
    return bool(file.output.trace.flags) or not (file.output.status == Status.UNCHANGED or file.has_only_shared)


def _traced(trace: Trace) -> Iterator[str]:
    told = [f"! {flag.text}" for flag in trace.flags]
    told += (f"Candidate: {cause.sentence}." for cause in trace.causes[:_CANDIDATES])
    if trace.program_changed:
        told.append("Its program changed.")
    for text in told:
        yield from wrap(one_line(text), _WIDTH, initial_indent=" " * 6, subsequent_indent=" " * 8)


def _described(change: Change) -> str:
    return one_line(f"{change.place}: {change.description}")


def _cut(line: str) -> str:
    return line.rstrip() if len(line) <= _WIDTH else f"{line[: _WIDTH - 2]}.."
