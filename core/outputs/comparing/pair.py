"""Comparing one file with its earlier self. This is the work that is shared out among processes."""

import hashlib
from dataclasses import replace

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.rtf.learned import Learned
from studydesk.core.formats.rtf.model import Document
from studydesk.core.formats.rtf.opening import load, parse
from studydesk.core.formats.xlsx.long_sheets import collection_paused
from studydesk.core.outputs.comparing.alignment import Alignment, read_side
from studydesk.core.outputs.comparing.judging import Judged, judge
from studydesk.core.outputs.comparing.marking import has_same_lines, marked_up, proved
from studydesk.core.outputs.comparing.thinning import thinned
from studydesk.core.outputs.export.proving import words_of
from studydesk.core.outputs.model import Change, Kind, Method, Options, Output, Source, Status, Table
from studydesk.core.outputs.reading.credits import credits_of
from studydesk.core.outputs.reading.files import Opened, open_output
from studydesk.core.outputs.reading.folders import Candidate
from studydesk.core.outputs.reading.headings import assign_headings
from studydesk.core.outputs.reading.labels import assign_labels, title_of
from studydesk.core.outputs.reading.sections import assign_sections
from studydesk.core.progress import Progress, silent


def compare_pair(
    files: Candidate,
    options: Options,
    redlining: bool,
    learned: Learned,
    has_spare_core: bool = False,
    progress: Progress = silent,
) -> Output:
    """`redlining` also prepares what an export needs."""
    with collection_paused():
        learned.make_room()
        old, new = (path and open_output(path, options.encoding, progress, learned) for path in (files.old, files.new))
        opened = [file for file in (old, new) if file]
        method = Method.BYTES if any(file.method == Method.BYTES for file in opened) else opened[0].method
        cause = " ".join(file.cause for file in opened).strip()
        sources = [file.source if file else None for file in (old, new)]
        output = Output(files.name, Status.UNREADABLE, sources[0], sources[1], cause=cause, method=method)
        if not (old and new) or cause:
            return _alone(output, opened, options)
        if not (old.document and new.document):
            return _by_bytes(output, old, new)
        options = replace(options, made=(*old.times, *new.times))
        judged = _judged(old.document, new.document, options, progress)
        output = _with_findings(output, judged)
        if not redlining:
            return output
        progress(f"Marking up {files.name}", 0, 0)
        output, trials = marked_up(output, judged, (old.word, new.word), options, has_spare_core, progress)
        del judged, old, new, opened
        return proved(output, trials, options)


def realign(output: Output, options: Options, progress: Progress = silent) -> Alignment:
    """For showing a file. One that was added or removed is aligned with an empty document."""
    with collection_paused():
        documents, times, learned = [], [], Learned()
        for source in (output.old, output.new):
            opened = source and open_output(source.path, options.encoding, progress, learned)
            if source and opened and (opened.source.sha256 != source.sha256 or not opened.document):
                raise rewritten(source)
            documents.append(opened.document if opened and opened.document else parse("{\\rtf1}", output.name))
            times += opened.times if opened else []
        return judge(documents[0], documents[1], replace(options, made=tuple(times)), progress).alignment


def unchanged_bytes(source: Source) -> bytes:
    data = load(source.path)
    if hashlib.sha256(data).hexdigest() != source.sha256:
        raise rewritten(source)
    return data


def rewritten(source: Source) -> StudydeskError:
    return StudydeskError(f"{source.path} has changed since it was compared. Compare the folders again.")


def _judged(old: Document, new: Document, options: Options, progress: Progress) -> Judged:
    """Whatever is to be listed or tracked needs every row."""
    if not options.patterns and (fewer := thinned(old, new)):
        judged = judge(*fewer, options, progress)
        if not judged.changes and has_same_lines(judged.alignment):
            return judged
    return judge(old, new, options, progress)


def _alone(output: Output, opened: list[Opened], options: Options) -> Output:
    status = Status.UNREADABLE if output.cause else Status.ADDED if output.new else Status.REMOVED
    readable = next((file for file in opened if file.document), None)
    if not (readable and readable.document):
        return replace(output, status=status, content="" if output.cause else opened[0].source.sha256)
    side = read_side(readable.document, replace(options, made=tuple(readable.times)))
    assign_headings(side)
    assign_labels(side)
    assign_sections(side)
    tables = tuple(Table(name, title, status, 0) for name, title in side.tables.items())
    return replace(
        output, status=status, title=title_of(side), content=words_of(side), tables=tables, credits=credits_of(side)
    )


def _by_bytes(output: Output, old: Opened, new: Opened) -> Output:
    if old.source.sha256 == new.source.sha256:
        return replace(output, status=Status.UNCHANGED)
    before, after = (f"{file.size:,} bytes" for file in (old, new))
    basis = ("", "", old.source.sha256, new.source.sha256)
    change = Change(Kind.CHANGED, "file", None, 1, "", "", before, after, note="Its bytes differ.", basis=basis)
    return replace(output, status=Status.UPDATED, changes=(change,))


def _with_findings(output: Output, judged: Judged) -> Output:
    return replace(
        output,
        status=judged.status,
        title=title_of(judged.alignment.new),
        changes=judged.changes,
        ignored=judged.ignored,
        formatting=judged.formatting,
        paged=judged.alignment.new.document.pages > 1 or output.method in (Method.PDF, Method.PICTURE),
        tables=judged.tables(),
        credits=credits_of(judged.alignment.new),
    )
