"""Comparing two folders of outputs."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.rtf.opening import checked_encoding
from studydesk.core.notices import Information
from studydesk.core.outputs.comparing.workers import compare_pairs
from studydesk.core.outputs.model import Comparison, Method, Options, Output, Status
from studydesk.core.outputs.reading.folders import pair_files, with_renames
from studydesk.core.progress import Progress, silent
from studydesk.core.text import counted, some


def compare_folders(
    old: Path,
    new: Path,
    options: Options | None = None,
    *,
    redlining: bool = False,
    jobs: int | None = None,
    progress: Progress = silent,
    needed_next: Sequence[str] = (),
) -> Comparison:
    """`redlining` prepares the redlines too, which saves an export from reading the files again.

    `needed_next` are modules that the caller will import, which can be done while other processes compare.
    """
    options = options or Options()
    pairs, aside, warnings = pair_files(old, new)
    outputs = with_renames(compare_pairs(pairs, options, redlining, jobs, progress, needed_next))
    return Comparison(old, new, options, tuple(outputs), (*_warnings(outputs), *warnings), tuple(aside))


def read_options(patterns: Sequence[str] = (), exact: bool = False, encoding: str | None = None) -> Options:
    if exact and patterns:
        raise StudydeskError("--exact ignores nothing, so it cannot go with --ignore. Leave one of them out.")
    return Options(tuple(map(_compiled, patterns)), exact, checked_encoding(encoding) if encoding else None)


def _compiled(pattern: str) -> re.Pattern[str]:
    try:
        return re.compile(pattern)
    except (re.error, OverflowError, RecursionError) as error:
        raise StudydeskError(f"{pattern} is not a regular expression: {error}. Put \\ before a bracket.") from error


def _warnings(outputs: Sequence[Output]) -> Iterator[str]:
    yield from (output.cause for output in outputs if output.cause)
    if not any(output.old and output.new for output in outputs):
        yield "No file is in both folders, so nothing was compared. Check that they are the right two."
    for output in outputs:
        if output.renamed and output.status == Status.ADDED:
            yield f"{output.renamed} was likely renamed to {output.name}. Give them one name to compare them."
    if names := [output.name for output in outputs if output.is_pair and output.method == Method.BYTES]:
        yield Information(f"Compared by their bytes only: {counted(len(names), 'file')} ({some(names, 3)}).")
    if unpaged := [output.name for output in outputs if output.changes and not output.paged]:
        yield Information(
            f"No page breaks in {counted(len(unpaged), 'updated file')} ({some(unpaged, 3)}): "
            "pages are not given, and lines count from the start."
        )
