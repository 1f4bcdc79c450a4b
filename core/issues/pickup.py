"""Taking a workbook's issues and comments into the book.

Each comment is merged three ways: what the file says now, what it said when last read, and what the book says.
Where both sides changed, both texts are kept as a clash.
"""

from collections.abc import Iterator, Mapping
from itertools import count

from studydesk.core.issues.book import Book, Place, Sighting
from studydesk.core.issues.model import Issue, Report
from studydesk.core.study.comments import CLEARED
from studydesk.core.text import counted, printable


def pick_up(book: Book, report: Report, path: str, *, leads: bool = False) -> tuple[dict[str, str], list[str]]:
    """Returns the key of each of the file's columns, and warnings.

    Where `leads`, a text first met in this file takes the place of the book's in a clash.
    """
    name = printable(report.path.name)
    issues = [*report.issues, *_still_resolved(report)]
    _register(book, report, issues, name)
    written = book.sightings.get((report.source, ""))
    seen = book.sightings.get((report.source, path))
    original = written.texts if written else {}
    base = seen.texts if seen else original
    columns, warnings = _columns(book, report, issues, base)
    texts = {(i.key, columns[header]): text for i in issues for header, text in i.comments.items()}
    # A deleted row or column says nothing about its comments. Only a cell that is there and empty was cleared.
    there = {(i.key, columns[header]) for i in report.issues for header in report.layout.comments}
    there |= {(i.key, columns[header]) for i in _still_resolved(report) for header in report.additions.resolved_columns}
    taken = 0
    for place in dict.fromkeys([*texts, *(place for place in base if place in there)]):
        text, before, cell = texts.get(place, ""), base.get(place, ""), book.cell(*place)
        if text in (before, cell.text) or (not seen and text and cell.has_had(text)):
            continue
        # A file that is back to what it first said may be an earlier copy, saved over the one that was read.
        reverted = seen is not None and text == original.get(place, "")
        own = leads and not (seen or written)
        if own or (cell.text == before and not reverted) or not (cell.text or before):
            book.record("comment", *place, before, text, origin=name, run=report.run, leads=own)
            taken += 1
        else:
            book.record("rival", *place, new=text or CLEARED, origin=name, run=report.run)
    for place, text in _rivals(issues, columns):
        if not book.cell(*place).has_had(text):
            book.record("rival", *place, new=text, origin=name, run=report.run)
    remembered = {place: text for place, text in base.items() if place not in there} | texts
    note_sighting(book, report.source, path, remembered, f"{len(report.data)} bytes at {report.modified!r}")
    if taken and (seen or written):
        warnings.append(f"{name}: picked up {counted(taken, 'comment edit')} made outside studydesk.")
    return columns, warnings


def note_sighting(book: Book, source: str, path: str, texts: Mapping[Place, str], state: str = "") -> None:
    if book.sightings.get((source, path)) != Sighting(dict(texts), state):
        book.record("seen", source, path, new=state, texts=[[*place, text] for place, text in texts.items()])


def _still_resolved(report: Report) -> list[Issue]:
    current = {issue.key for issue in report.issues}
    return [issue for issue in report.additions.resolved if issue.key not in current]


def _register(book: Book, report: Report, issues: list[Issue], name: str) -> None:
    for issue in issues:
        if issue.key not in book.issues:
            facts = {"dataset": issue.dataset, "rule": issue.rule, "message": issue.message, "severity": issue.severity}
            book.record("issue", issue.key, "", "", "", **facts, found=issue.found, last_seen=issue.recorded.last_seen)
    counts = {issue.key: issue.found for issue in report.issues}
    # A copy from which someone deleted rows is the same run, not one in which those issues were resolved.
    same = [run for run in book.runs.values() if run.moment == report.moment and counts.items() <= run.counts.items()]
    if report.run not in book.runs and not same:
        book.record("report", report.run, new=name, moment=report.moment, counts=counts)


def _columns(
    book: Book, report: Report, issues: list[Issue], base: Mapping[Place, str]
) -> tuple[dict[str, str], list[str]]:
    """The book's key for each of the file's headers, adding the columns that are new."""
    used = [header for issue in issues for header in (*issue.comments, *(header for header, _ in issue.rivals))]
    headers = list(dict.fromkeys([*report.layout.comments, *report.additions.resolved_columns, *used]))
    unnamed = [header for header, column in report.layout.comments.items() if not report.layout.headers[column]]
    columns = book.known_columns([header for header in report.layout.comments if header not in unnamed])
    for (
        header
    ) in unnamed:  # their names follow their order, which a new one changes, so their texts are better evidence
        if key := _renamed_from(header, report, base, set(columns.values())):
            columns[header] = key
    warnings = []
    for header in headers:
        known = book.known_columns([header]).get(header)
        # Another sheet may still have a column under its former name.
        if known and header not in columns and (header not in report.layout.comments or known not in columns.values()):
            columns[header] = known
        former = report.additions.renamed.get(header, "")
        if header in columns:
            if not book.columns[columns[header]]:
                book.record("column", columns[header], new=header)
        elif key := _renamed_from(header, report, base, set(columns.values())) or (
            former and book.known_columns([former]).get(former)
        ):
            warnings.append(f'{printable(report.path.name)}: column "{book.columns[key]}" is now "{header}".')
            columns[header] = book.record("column", key, old=book.columns[key], new=header).subject
        else:
            names = (header if number == 1 else f"{header} {number}" for number in count(1))
            columns[header] = book.add_column(next(n for n in names if n not in book.columns.values())).subject
    return columns, warnings


def _renamed_from(header: str, report: Report, base: Mapping[Place, str], present: set[str]) -> str | None:
    """The column that the file has lost, if most of its texts now stand under this header."""
    texts = {issue.key: issue.comments.get(header) for issue in report.issues}
    for column in dict.fromkeys(column for _, column in base if column not in present):
        kept = [texts[key] == text for (key, other), text in base.items() if other == column and key in texts]
        if 2 * sum(kept) > len(kept):
            return column
    return None


def _rivals(issues: list[Issue], columns: Mapping[str, str]) -> Iterator[tuple[Place, str]]:
    """The clashes that the file lists, and the texts of any row that was pasted twice on its Resolved sheet."""
    first: dict[Place, str] = {}
    for issue in issues:
        yield from (((issue.key, columns[header]), text) for header, text in issue.rivals)
        for header, text in issue.comments.items():
            place = (issue.key, columns[header])
            if first.setdefault(place, text) != text:
                yield place, first[place]
