"""Writing a comparison to a folder: a redline for each pair, the three reports and the page. All of them, or none."""

import os
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from studydesk.core.access import real_paths
from studydesk.core.errors import OutputExists, StudydeskError, file_error
from studydesk.core.files import Writer, make_folders, write_outputs
from studydesk.core.notices import with_labels
from studydesk.core.outputs.comparing.pair import rewritten, unchanged_bytes
from studydesk.core.outputs.comparing.workers import compare_pairs
from studydesk.core.outputs.model import Comparison, Method, Output, Redline
from studydesk.core.outputs.reading.folders import Candidate
from studydesk.core.progress import Progress, silent
from studydesk.core.provenance import provenance
from studydesk.core.text import counted, some

if TYPE_CHECKING:
    from studydesk.core.outputs.review import OutputsReview

REPORTS = ("status.docx", "changes.docx", "comparison.xlsx")
PAGE = "comparison.html"

_PIECE = 1 << 16


def export(
    review: "OutputsReview", out: Path, *, force: bool = False, jobs: int | None = None, progress: Progress = silent
) -> list[str]:
    """Returns warnings about what was written."""
    from studydesk.core.formats.docx import write_document
    from studydesk.core.outputs.export import reports
    from studydesk.core.outputs.export.page import write_page
    from studydesk.core.outputs.export.workbook import comparison_workbook

    comparison = review.comparison
    check_destination(out, comparison.old, comparison.new, force)
    paths = [out / name for output in comparison.outputs if (name := output.redline_name)]
    paths = _clear_of_reports(paths, out)
    _check_not_inputs(paths, comparison)
    if not force and (existing := [path for path in paths if path.exists()]):
        raise OutputExists(existing[:2])
    prepared = _prepared(comparison, jobs, progress)
    pairs = [output for output in prepared if output.redline_name]
    redlines = [output.redline for output in pairs if output.redline]
    workbook = out / REPORTS[-1]
    if force:
        review.trip.rescue(workbook, review.inputs)
        review.merged()
    facts, files = _facts(review), review.files()
    written = {(file.key, column): text for file in files for column, text in file.texts.items()}
    written |= {(file.key, file.about): file.decision for file in files}
    stamp = review.trip.new_stamp(written, review.trip.rows())
    book = comparison_workbook(review, [*facts, *with_labels(review.warnings())], progress)
    writers: list[Writer] = [
        partial(write_document, reports.status_table(comparison, review.shared, facts)),
        partial(write_document, reports.changes_table(comparison, review.shared, facts, date.today().isoformat())),
        review.trip.writer(book, stamp, workbook, progress),
        partial(write_page, review, {output.name: output.side_by_side or "" for output in prepared}, facts),
    ]
    marked: list[Writer] = [
        partial(_write_redline, output, redline, partial(progress, "Writing redlines", at, len(pairs)))
        for at, (output, redline) in enumerate(zip(pairs, redlines, strict=True))
    ]
    # The redlines go first, so that the disk takes them while the reports are made.
    targets = [*paths, *(out / name for name in (*REPORTS, PAGE))]
    _write(list(zip(targets, [*marked, *writers], strict=True)), review.inputs, force)
    review.trip.note_export(stamp, workbook)
    unfaithful = [output.name for output, redline in zip(pairs, redlines, strict=True) if not redline.is_faithful]
    return [*_warnings(out, paths, unfaithful), *filter(None, [reports.left_out(comparison, review.shared)])]


def check_destination(out: Path, old: Path, new: Path, force: bool) -> None:
    """What can be refused before any work."""
    for folder in (old, new):
        if Path(os.path.realpath(out)).is_relative_to(os.path.realpath(folder)):
            raise StudydeskError(f"{out} is in {folder}, which is an input and is never changed. Name another folder.")
    try:
        if out.exists() and not out.is_dir():
            raise StudydeskError(f"Cannot write to {out}: it is a file. Name a folder.")
        existing = [out / name for name in (*REPORTS, PAGE) if (out / name).exists()]
    except OSError as error:
        raise file_error(out, "write to", error) from error
    if existing and not force:
        raise OutputExists(existing)


def _check_not_inputs(paths: Sequence[Path], comparison: Comparison) -> None:
    """A redline's place can lead back to an input through a link, or through a subfolder of the same name."""
    sources = (source for output in comparison.outputs for source in (output.old, output.new) if source)
    inputs = set(real_paths(source.path for source in sources))
    for path, real in zip(paths, real_paths(paths), strict=True):
        if real in inputs:
            raise StudydeskError(f"{path} is one of the inputs, which are never changed. Name another folder.")


def _clear_of_reports(paths: Sequence[Path], out: Path) -> list[Path]:
    """An output can itself be called status.docx."""
    taken = {out / name for name in REPORTS}
    return [
        path.with_suffix(f".redline{path.suffix}") if path.with_name(path.name.lower()) in taken else path
        for path in paths
    ]


def _prepared(comparison: Comparison, jobs: int | None, progress: Progress) -> list[Output]:
    """Each pair that was read, with its redline and its part of the page."""
    pairs = [output for output in comparison.outputs if output.is_pair and output.method != Method.BYTES]
    missing = [output for output in pairs if output.side_by_side is None]
    if not missing:
        return pairs
    files = [Candidate(o.name, o.old and o.old.path, o.new and o.new.path) for o in missing]
    made = {}
    for before, now in zip(missing, compare_pairs(files, comparison.options, True, jobs, progress), strict=True):
        for was, present in ((before.old, now.old), (before.new, now.new)):
            if was and present and was.sha256 != present.sha256:
                raise rewritten(was)
        made[now.name] = now
    return [made.get(output.name, output) for output in pairs]


def _write_redline(output: Output, redline: Redline, report: Callable[[], None], stream: BinaryIO) -> None:
    report()
    assert output.new
    if not redline.packed:
        stream.write(unchanged_bytes(output.new))
        return
    unpacker = zlib.decompressobj()  # a piece at a time, as a long listing's is a hundred megabytes
    for at in range(0, len(redline.packed), _PIECE):
        stream.write(unpacker.decompress(redline.packed[at : at + _PIECE]))


def _write(outputs: Sequence[tuple[Path, Writer]], inputs: Sequence[Path], force: bool) -> None:
    """Folders are created as needed, and taken away again if the files could not be written."""
    created: list[Path] = []
    try:
        for folder in sorted({path.parent for path, _ in outputs}):
            created += make_folders(folder)
        write_outputs(outputs, inputs=inputs, force=force)
    except BaseException:
        for folder in reversed(created):
            with suppress(OSError):
                folder.rmdir()
        raise


def _facts(review: "OutputsReview") -> list[tuple[str, str]]:
    comparison = review.comparison
    ledger = f"With the ledger of {review.study.name}." if review.study else "With no ledger."
    return [
        *provenance({}, f"{ledger} {comparison.options}"),
        ("Older outputs", str(comparison.old.absolute())),
        ("Newer outputs", str(comparison.new.absolute())),
        *comparison.traced_with.facts,
        (
            "Comments",
            "Type them, and Expected or Unexpected, on the Status sheet of comparison.xlsx. Only that is read back.",
        ),
        ("SHA-256", "Each file's is on the Status sheet of comparison.xlsx."),
    ]


def _warnings(out: Path, written: Sequence[Path], unfaithful: Sequence[str]) -> Iterator[str]:
    if unfaithful:
        yield (
            f"Not every change could be tracked in {counted(len(unfaithful), 'redline')} ({some(unfaithful)}), so "
            "rejecting them all does not give the old text. The reports have every change."
        )
    folders = {out, *(path.parent for path in written)}
    present = {path for folder in folders for path in folder.iterdir() if path.suffix.lower() == ".rtf"}
    if stale := sorted(str(path.relative_to(out)) for path in present - set(written)):
        yield f"{out} also holds {counted(len(stale), 'RTF file')} from before, not of this comparison: {some(stale)}."
