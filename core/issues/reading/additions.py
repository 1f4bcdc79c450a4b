"""Reading back the sheets that our own export added."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.xlsx.cells import Place
from studydesk.core.formats.xlsx.read import WorkbookReader
from studydesk.core.issues import vocabulary
from studydesk.core.issues.identity import issue_key, stem
from studydesk.core.issues.model import Additions, Issue
from studydesk.core.issues.reading.columns import Rows, comment_columns, parse_count
from studydesk.core.issues.reading.summary import as_shown, recorded_in, struck_in, typed_over, with_formulas
from studydesk.core.text import bare

Rivals = dict[str, list[tuple[str, str]]]


def read_additions(reader: WorkbookReader) -> tuple[Additions, Rivals, list[str]]:
    """Our sheets are known by their headers, so that a user's own sheet of the same name is left alone."""
    facts: dict[str, str] = {}
    sheets: dict[str, str] = {}
    for name, _, _, rows in _tables(reader, _titled(reader, vocabulary.ABOUT_SHEET), vocabulary.ABOUT_HEADERS[:1]):
        facts = {texts[0]: texts[1] for row in rows if len(texts := [text for text in row if text]) > 1}
        sheets[vocabulary.ABOUT_SHEET] = name
    if (parse_count(facts.get(vocabulary.FORMAT_FACT, "")) or 0) > vocabulary.EXPORT_FORMAT:
        raise StudydeskError(f"{reader.path} was exported by a newer studydesk. Upgrade studydesk.")
    added = facts.get(vocabulary.SHEETS_FACT, "").split(", ")
    for title in (vocabulary.TREND_SHEET, vocabulary.OFFERS_SHEET):
        for name in set(added).intersection(_titled(reader, title)):
            sheets[title] = name
    for name in _titled(reader, vocabulary.CAUSES_SHEET):
        if name in added or vocabulary.CAUSE in reader.first_row(name):
            sheets.setdefault(vocabulary.CAUSES_SHEET, name)

    resolved: list[Issue] = []
    resolved_columns: list[str] = []
    taken: set[tuple[str, Place]] = set()
    rivals: Rivals = defaultdict(list)
    titled = _titled(reader, vocabulary.RESOLVED_SHEET) + _titled(reader, vocabulary.CLASHES_SHEET)
    names = [n for n in reader.names if n in titled or (facts and vocabulary.KEY in reader.first_row(n))]
    for name, top, headers, rows in _tables(reader, names, ("Dataset", "Rule", "Message")):
        ours = _places(headers, vocabulary.CLASH_HEADERS)
        if {"Column", "Other Text"} <= set(ours):
            for cells in ({header: row[column] for header, column in ours.items()} for row in rows):
                if cells["Column"] and cells["Other Text"]:
                    rivals[_key(cells)].append((cells["Column"], cells["Other Text"]))
            sheets.setdefault(vocabulary.CLASHES_SHEET, name)
            continue
        ours = _places(headers, (*vocabulary.RESOLVED_HEADERS, vocabulary.CAUSE, vocabulary.KEY))
        if name in added or vocabulary.KEY in ours or "Last Seen" in ours:
            comments = comment_columns(headers, rows, list(ours.values()))
            said, shown = (
                as_shown(
                    with_formulas(reader.grid(name), reader.unvalued(name)).rows, reader.shown(name), comments.values()
                ),
                reader.shown(name),
            )
            numbers = [n for n, row in enumerate(rows, top + 1) if row[ours["Rule"]] or row[ours["Message"]]]
            resolved += [
                replace(_resolved(said[n], ours, comments), struck=struck_in(shown, n, comments)) for n in numbers
            ]
            carried = [*comments.values(), *(at for header, at in ours.items() if header == vocabulary.REVIEW)]
            taken |= {(name, (number, column)) for number in (top, *numbers) for column in carried}
            resolved_columns += comments
            sheets.setdefault(vocabulary.RESOLVED_SHEET, name)

    lost = [t for t in (vocabulary.RESOLVED_SHEET, vocabulary.CLASHES_SHEET) if t not in sheets and t in "".join(added)]
    additions = Additions(
        export_id=facts.get(vocabulary.ID_FACT, ""),
        computed=tuple(filter(None, facts.get(vocabulary.COLUMNS_FACT, "").split(", "))),
        sheets=sheets,
        resolved=tuple(replace(issue, rivals=tuple(rivals.get(issue.key, ()))) for issue in resolved),
        resolved_columns=tuple(resolved_columns),
        taken=frozenset(taken),
    )
    warning = (
        "its {} sheet is gone, or has lost its Dataset, Rule or Message column, so the comments there are not read."
    )
    return additions, rivals, list(map(warning.format, lost))


def following_renames(additions: Additions, headers: Sequence[str]) -> Additions:
    """People rename a column on Issue Summary alone. Resolved has the same columns in the same order, and shows it."""
    pairs = zip(headers, additions.resolved_columns, strict=False)
    renamed = {new: old for new, old in pairs if old not in headers and new not in additions.resolved_columns}
    now = {old: new for new, old in renamed.items()}
    resolved = (
        replace(i, comments={now.get(h, h): text for h, text in i.comments.items()}) for i in additions.resolved
    )
    columns = tuple(now.get(header, header) for header in additions.resolved_columns)
    return replace(additions, resolved=tuple(resolved), resolved_columns=columns, renamed=renamed)


def link_sheets(reader: WorkbookReader) -> list[str]:
    """What we added if the report was linked to its records."""
    for name in reader.names:
        if bare(name).startswith(bare(vocabulary.LINK_SHEETS[2])):
            rows = reader.grid(name).rows
            if rows and rows[0][:2] == list(vocabulary.ABOUT_LINKS_HEADERS):
                return [row[1] for row in rows if row[0] == vocabulary.ADDED_SHEET_FACT and row[1] in reader.names]
    return []


def _titled(reader: WorkbookReader, title: str) -> list[str]:
    return [name for name in reader.names if bare(title) in bare(name)]


def _tables(
    reader: WorkbookReader, names: list[str], needed: Sequence[str]
) -> Iterator[tuple[str, int, Sequence[str], Rows]]:
    for name in names:
        rows = reader.grid(name).rows
        top = next((n for n, row in enumerate(rows) if len(_places(row, needed)) == len(needed)), None)
        if top is not None:
            yield name, top, rows[top], rows[top + 1 :]


def _places(headers: Sequence[str], wanted: Sequence[str]) -> dict[str, int]:
    names = [bare(header) for header in headers]
    spellings = [(header, bare(header + ending)) for header in wanted for ending in ("", vocabulary.OURS)]
    return {header: names.index(name) for header, name in spellings if name in names}


def _key(cells: dict[str, str]) -> str:
    """The stored key only tells duplicates apart: the row's own words say which issue it is."""
    key, stored = issue_key(cells["Dataset"], cells["Rule"], cells["Message"]), cells.get(vocabulary.KEY, "")
    return stored if stem(stored) == key else key


def _resolved(row: Sequence[str], ours: dict[str, int], columns: dict[str, int]) -> Issue:
    cells = defaultdict(str, {header: row[column] for header, column in ours.items()})
    comments = {header: row[column] for header, column in columns.items() if row[column]}
    return Issue(
        _key(cells),
        *(cells["Dataset"], cells["Rule"], cells["Message"], cells["Severity"]),
        found=parse_count(cells[vocabulary.PREVIOUS_FOUND]) or 0,
        comments=typed_over(vocabulary.REVIEW, cells[vocabulary.REVIEW], comments),
        recorded=replace(recorded_in(cells[vocabulary.REVIEW]), last_seen=cells["Last Seen"]),
    )
