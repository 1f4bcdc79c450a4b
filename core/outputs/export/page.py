"""comparison.html: the whole comparison on one page, which needs no other file and no network."""

from collections.abc import Iterator, Mapping, Sequence
from typing import BinaryIO

from studydesk.core.outputs.comparing.numbers import differences, signed
from studydesk.core.outputs.comparing.words import Range, hunks
from studydesk.core.outputs.export.page_rows import escaped
from studydesk.core.outputs.export.page_style import SCRIPT, STYLE
from studydesk.core.outputs.export.reports import Facts, remark_on
from studydesk.core.outputs.model import Change, Kind, Status
from studydesk.core.outputs.review import OutputsReview, Reviewed
from studydesk.core.outputs.trace import Trace
from studydesk.core.text import counted

_LISTED, _LONGEST = 100, 1_000
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'"


def write_page(review: OutputsReview, sides: Mapping[str, str], facts: Facts, stream: BinaryIO) -> None:
    """`sides` has each updated file's old beside its new."""
    for part in _page(review, sides, facts):
        stream.write(part.encode("utf-8", "backslashreplace"))


def _page(review: OutputsReview, sides: Mapping[str, str], facts: Facts) -> Iterator[str]:
    comparison, files = review.comparison, review.files()
    title = escaped(f"Outputs: {comparison.old.absolute().name} to {comparison.new.absolute().name}")
    yield (
        f'<!doctype html><html lang="en"><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        f'<meta name="viewport" content="width=device-width"><title>{title}</title><style>{STYLE}</style>'
        f"<h1>{title}</h1>"
        f'<p class="quiet">{counted(len(files), "file")}. Click one to see it. {escaped(str(comparison.options))} '
        "Ignored text is underlined, and a blue number is new less old.</p><nav>"
    )
    tally = comparison.tally()
    yield from (f'<a href="#{status}">{count:,} {status.label}</a>' for status, count in tally.items())
    yield '<label><input type="checkbox" id="only"> Changes only</label></nav>'
    yield from _flagged(files)
    yield from _shared(review)
    for status in tally:
        is_same = status in (Status.UNCHANGED, Status.REFORMATTED)
        yield f'<section{" class=same" if is_same else ""}><h2 id="{status}">{status.label}</h2>'
        chosen = [(at, file) for at, file in enumerate(files, 1) if file.output.status == status]
        for at, file in sorted(chosen, key=lambda entry: entry[1].has_only_shared):
            yield from _file(at, file, sides.get(file.output.name, ""))
        yield "</section>"
    if comparison.aside:
        yield f"<h2>Not outputs</h2><details><summary>{escaped(comparison.also_there)}</summary>"
        yield _table(("File", "Kind", "Folder"), [list(map(escaped, file)) for file in comparison.aside]) + "</details>"
    about = [*(fact for fact in facts if fact[0] != "Comments"), *(("Note", text) for text in comparison.warnings)]
    yield "<h2>About</h2>" + _table((), [list(map(escaped, fact)) for fact in about])
    yield f"<script>{SCRIPT}</script></html>"


def _flagged(files: Sequence[Reviewed]) -> Iterator[str]:
    rows = [
        [f'<a href="#file-{at}">{escaped(file.output.name)}</a>', file.output.status.label, _flags(file), file.decision]
        for at, file in enumerate(files, 1)
        if file.output.trace.flags
    ]
    if rows:
        yield "<h2>Flagged</h2>" + _table(("File", "Status", "Why", "Decision"), rows)


def _flags(file: Reviewed) -> str:
    return "<br>".join(escaped(flag.text) for flag in file.output.trace.flags)


def _traced(trace: Trace) -> Iterator[str]:
    if facts := [list(map(escaped, fact)) for fact in trace.facts()]:
        lead = f"Likeliest candidate: {trace.causes[0].sentence}." if trace.causes else "Its data, program and log"
        yield f"<details{' open' if trace.flags else ''}><summary>{escaped(lead)}</summary>{_table((), facts)}"
        if trace.log and trace.log.messages:
            rows = [[f"{m.line:,}", m.mark, f"{m.times:,}", escaped(m.text)] for m in trace.log.messages[:_LISTED]]
            yield _table(("Log line", "Since the older run", "Count", "Message"), rows)
        yield "</details>"


def _shared(review: OutputsReview) -> Iterator[str]:
    rows = []
    for shared in review.shared.changes:
        names = [
            f"<details><summary>{len(group):,}</summary>{escaped(', '.join(group))}</details>" if group else "0"
            for group in (shared.alone, shared.others)
        ]
        rows.append([*_marked(shared.old, shared.new), *names, review.decision_on(shared)])
    if rows:
        yield "<h2>Changes that many files share</h2>"
        yield _table(("Old", "New", "Files with nothing else", "Other files", "Decision"), rows)


def _file(number: int, file: Reviewed, sides: str) -> Iterator[str]:
    output = file.output
    tags = [counted(len(output.changes), "change") if output.changes else "", file.decision]
    tags += output.trace.doubts
    if file.has_only_shared:
        tags.append("only shared changes")
    line = f"<b>{escaped(output.name)}</b> {escaped(output.title)} "
    line += " ".join(f'<span class="tag">{tag}</span>' for tag in tags if tag)
    line += f' <span class="quiet">{escaped(output.remark if output.paged or not output.changes else "")}</span>'
    parts = [f"<p>Comment: {escaped(text)}</p>" for text in file.texts.values()]
    parts += _traced(output.trace)
    if output.tables:
        rows = [[escaped(t.name), escaped(t.title), t.status.label, str(t.changes)] for t in output.tables]
        parts.append(_table(("Table", "Title", "Status", "Changes"), rows))
    parts += (sides, *_listed("change", output.changes, True), *_listed("ignored difference", output.ignored, False))
    if any(parts):
        yield f'<details id="file-{number}"><summary>{line}</summary><noscript>{"".join(parts)}</noscript></details>'
    else:
        yield f'<div class="file" id="file-{number}">{line}</div>'


def _listed(noun: str, changes: Sequence[Change], is_open: bool) -> Iterator[str]:
    if not changes:
        return
    rows = []
    for change in changes[:_LISTED]:
        is_value = change.kind == Kind.CHANGED and change.part not in ("picture", "file")
        numbers = signed(differences(change.old, change.new)) if is_value else ""
        rows.append([escaped(change.place), *_marked(change.old, change.new), numbers, escaped(remark_on(change))])
    yield f"<details{' open' if is_open else ''}><summary>{counted(len(changes), noun)}</summary>"
    yield _table(("Where", "Old", "New", "Difference", "Remark"), rows)
    if len(changes) > _LISTED:
        yield f"<p>These are the first {_LISTED}: comparison.xlsx has them all.</p>"
    yield "</details>"


def _marked(old: str, new: str) -> tuple[str, str]:
    old, new = (f"{text[:_LONGEST]}..." if len(text) > _LONGEST else text for text in (old, new))
    found = hunks(old, new)
    before = _with_marks(old, [span for hunk in found for span in hunk.old])
    return f'<span class="old">{before}</span>', _with_marks(new, [span for hunk in found for span in hunk.new])


def _with_marks(text: str, spans: Sequence[Range]) -> str:
    parts, position = [], 0
    for start, end in spans:
        parts.append(f"{escaped(text[position:start])}<mark>{escaped(text[start:end])}</mark>")
        position = end
    return "".join(parts) + escaped(text[position:])


def _table(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    head = "".join(f"<th>{header}" for header in headers)
    return f"<table><tr>{head}" + "".join("<tr>" + "".join(f"<td>{cell}" for cell in row) for row in rows) + "</table>"
