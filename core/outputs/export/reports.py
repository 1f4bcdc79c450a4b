"""The two Word reports: each file's status, and each change."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from studydesk.core.formats.docx import TableDocument
from studydesk.core.outputs.comparing.words import Range, hunks
from studydesk.core.outputs.model import Change, Comparison, Kind, Method, Output, Status
from studydesk.core.outputs.shared import Shared, Sharing
from studydesk.core.outputs.trace import flag_warnings
from studydesk.core.text import counted, some

MAX_CHANGES = 10_000  # Word takes minutes to lay out a longer table

Facts = Sequence[tuple[str, str]]

_LONGEST_TEXT = 2_000
_NO_PAGE = "n/a"
_MOST_SHARED = 20
_TEXT_COLUMN = 6


class _Row(NamedTuple):
    cells: tuple[str, ...]
    marked: Sequence[Range] = ()  # in its text


def status_table(comparison: Comparison, sharing: Sharing, facts: Facts) -> TableDocument:
    outputs = comparison.outputs
    rows, statuses, flagged = list[tuple[str, ...]](), list[Status](), set()
    for output in outputs:
        count = str(len(output.changes)) if output.is_pair else ""
        if output.name in sharing.alone:
            count += " (all shared)"
        elif output.is_pair and output.method == Method.BYTES:
            count += " (by bytes)"
        status = output.status.label
        if output.trace.flags:
            flagged.add(len(rows))
            status += " (flagged)"
        rows.append((output.name, output.title, status, count))
        rows += (
            (f"    {t.name}", t.title, t.status.label, str(t.changes) if output.is_pair else "") for t in output.tables
        )
        statuses += (output.status, *(table.status for table in output.tables))
    remarks = [f"{output.name}: {output.remark}" for output in outputs if output.cause or output.renamed]
    remarks += flag_warnings({output.name: output.trace for output in outputs})
    remarks += (about_shared(shared) for shared in sharing.changes[:_MOST_SHARED])
    remarks += filter(None, [comparison.also_there])
    ignored = sum(len(output.ignored) for output in outputs)
    lead = [
        f"{counted(len(outputs), 'file')}: {comparison.summary}.",
        f"{counted(ignored, 'difference')} ignored, and listed in comparison.xlsx. {comparison.options}",
        *remarks,
    ]
    return TableDocument(
        "Status of outputs",
        lead,
        (("File Name", 2.4), ("Title", 5.6), ("Status", 1.1), ("Changes", 0.9)),
        rows,
        {at for at, status in enumerate(statuses) if status == Status.UNREADABLE} | flagged,
        facts,
        red={at for at, status in enumerate(statuses) if status == Status.UPDATED},
    )


def about_shared(shared: Shared) -> str:
    return f"In {len(shared.files):,} files, of which {len(shared.alone):,} have only shared changes: {shared.text}"


def changes_table(comparison: Comparison, sharing: Sharing, facts: Facts, date: str) -> TableDocument:
    """`date` is that of the tracked changes."""
    outputs = comparison.outputs
    own = _own_changes(comparison, sharing)
    share = _share(list(map(len, own)))
    found = [row for shared in sharing.changes for row in _shared_rows(shared)]
    found += (row for output, changes in zip(outputs, own, strict=True) for row in _rows(output, changes[:share]))
    rows = [(*row.cells, date) for row in found]
    total = sum(len(output.changes) for output in outputs)
    lead = [f"{counted(total, 'change')} in {counted(sum(bool(output.changes) for output in outputs), 'file')}."]
    if any(output.changes and not output.paged for output in outputs):
        lead.append(f"Page is {_NO_PAGE} where a file has no page breaks of its own; Line then counts from its start.")
    lead += [f"Not compared: {output.cause}" for output in outputs if output.cause]
    lead += flag_warnings({output.name: output.trace for output in outputs})
    if sharing.changes:
        lead.append("A change that many files share is listed once, first. comparison.xlsx names all those files.")
    if same := [output.name for output in outputs if output.is_pair and not output.changes]:
        lead.append(f"No text or picture differs in {counted(len(same), 'file')}: {', '.join(same)}.")
    if sharing.alone:
        lead.append(
            f"Only shared changes are in {counted(len(sharing.alone), 'file')}: {', '.join(sorted(sharing.alone))}."
        )
    lead += filter(None, [comparison.also_there, left_out(comparison, sharing)])
    columns = (
        *(("File Name", 1.4), ("Page", 0.5), ("Line", 0.7), ("Row", 1.8)),
        *(("Column", 1.4), ("Type", 0.7), ("Text", 2.6), ("Date", 0.9)),
    )
    deletions = {at for at, row in enumerate(rows) if row[5] == "Deleted"}
    marked = {at: {_TEXT_COLUMN: row.marked} for at, row in enumerate(found) if row.marked}
    return TableDocument("Changes in outputs", lead, columns, rows, (), facts, red=deletions, points=9, marked=marked)


def left_out(comparison: Comparison, sharing: Sharing) -> str:
    counts = list(map(len, _own_changes(comparison, sharing)))
    share = _share(counts)
    if not (rest := sum(max(0, count - share) for count in counts)):
        return ""
    return (
        f"changes.docx has only the first {share:,} changes of each file, and leaves out {rest:,}. "
        "comparison.xlsx and the redlines have them all."
    )


def _share(counts: Sequence[int]) -> int:
    """The most changes of any one file that fit, so that a long listing does not crowd out the tables."""
    room = MAX_CHANGES
    for done, count in enumerate(sorted(counts)):
        if count * (len(counts) - done) > room:
            return max(1, room // (len(counts) - done))
        room -= count
    return MAX_CHANGES


def _own_changes(comparison: Comparison, sharing: Sharing) -> list[list[Change]]:
    return [[change for change in output.changes if not sharing.covers(change)] for output in comparison.outputs]


def _shared_rows(shared: Shared) -> Iterator[_Row]:
    place = (f"{len(shared.files):,} files: {some(shared.files, 3)}", "", "", shared.wording.caption, "")
    return _both_sides(place, shared.old, shared.new, "")


def _rows(output: Output, changes: Sequence[Change]) -> Iterator[_Row]:
    if output.status in (Status.ADDED, Status.REMOVED):
        kind = "Inserted" if output.status == Status.ADDED else "Deleted"
        yield _Row((output.name, "", "", "", "", kind, f"(The whole file.) {output.remark}".strip()))
    for change in changes:
        line = f"{change.part} {change.line}" if change.part in ("header", "footer") else str(change.line)
        name = f"{output.name}\n{some(change.tables, 3)}".strip()
        place = (name, str(change.page or _NO_PAGE), line, change.row, change.column)
        yield from _both_sides(place, change.old, change.new, remark_on(change))


def _both_sides(place: tuple[str, ...], old: str, new: str, remark: str) -> Iterator[_Row]:
    found = hunks(old[:_LONGEST_TEXT], new[:_LONGEST_TEXT]) if old and new else []
    marked = ([span for hunk in found for span in hunk.old], [span for hunk in found for span in hunk.new])
    for kind, text, spans in zip(("Deleted", "Inserted"), (old, new), marked, strict=True):
        if text:
            cut = f"{text[:_LONGEST_TEXT]} (cut: see comparison.xlsx)" if len(text) > _LONGEST_TEXT else text
            yield _Row((*place, kind, f"{cut} ({remark})" if remark else cut), spans)


def remark_on(change: Change) -> str:
    named = change.kind in (Kind.MOVED, Kind.COLUMN_MOVED, Kind.COLUMN_INSERTED, Kind.COLUMN_DELETED)
    remarks = (
        f"{change.kind} {change.note}".strip() if named else change.note,
        f"repeated {change.times:,} times" if change.times > 1 else "",
    )
    return ", ".join(filter(None, remarks))
