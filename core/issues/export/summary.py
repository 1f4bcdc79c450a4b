"""Writing the comments and the changes into a report's own Issue Summary. No row or column moves."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.xlsx.cells import MAX_COLUMNS, Area, Place
from studydesk.core.formats.xlsx.listing import BODY, fitting_height, fitting_width
from studydesk.core.formats.xlsx.notes import read_notes, set_notes
from studydesk.core.formats.xlsx.sheet import Sheet, Value
from studydesk.core.formats.xlsx.styles import Look
from studydesk.core.formats.xlsx.workbook import Workbook
from studydesk.core.issues import vocabulary
from studydesk.core.issues.assessment import Assessed
from studydesk.core.issues.model import Layout, Status
from studydesk.core.text import bare

_FILLS = {Status.FEWER: vocabulary.FEWER_FILL, Status.MORE: vocabulary.MORE_FILL}
_OUR_FILLS = (vocabulary.FEWER_FILL, vocabulary.MORE_FILL, vocabulary.NEW_FILL)
_TEXT = Look(wrap=True, vertical="top", horizontal="left", general=True)
_NUMBER = Look(vertical="top", horizontal="center", general=True)
_COMMENT_WIDTH = 40
_FAR = 50  # empty columns, after which the table has ended


class SummaryWriter:
    def __init__(
        self,
        book: Workbook,
        layout: Layout,
        grid: Sequence[Sequence[str]],
        places: Mapping[str, int | None],
        causes: Mapping[str, str],
    ):
        """`places` has each comment column's header, with the column that it has on the sheet already, if any.

        `causes` are by issue key. Without any, their column is not added, and one from an earlier export is emptied.
        """
        self._book, self._layout, self._grid, self._causes = book, layout, grid, causes
        self.has_causes = bool(causes) or vocabulary.CAUSE in layout.computed
        names = (*vocabulary.COMPUTED, vocabulary.CAUSE) if self.has_causes else vocabulary.COMPUTED
        self._sheet: Sheet = book.sheet(layout.sheet)
        free = self._free_columns()
        self._comments = {header: next(free) if place is None else place for header, place in places.items()}
        self._computed = {n: layout.computed[n] if n in layout.computed else next(free) for n in names}
        theirs = set(map(bare, places))
        self.computed_headers = [vocabulary.unlike(name, theirs) for name in names]
        self.header_style = self._sheet.style(layout.header_row, layout.fields["message"])
        self._headers = dict(enumerate(layout.headers))
        self._headers |= {column: header for header, column in self._comments.items()}
        self._headers |= dict(zip(self._computed.values(), self.computed_headers, strict=True))

    def write(self, issues: Sequence[Assessed], explaining: str | None) -> None:
        layout, sheet = self._layout, self._sheet
        used = sorted({*layout.fields.values(), *self._comments.values(), *self._computed.values()})
        area = Area(layout.header_row, used[0], layout.last_row, _end_of_table(used, max(layout.fields.values())))
        for column in used:
            sheet.unmerge(area._replace(left=column, right=column))
        sheet.unmerge(area)
        rows = {issue.outcome.issue.row: self._values(issue) for issue in issues}
        widths = self._widths(list(rows.values()), explaining)
        self._write_header(widths)
        for row in layout.groups:
            self._write_group(row, area)
        for issue in issues:
            row = issue.outcome.issue.row
            self._write_row(row, rows[row])
            self._mark(row, issue)
            sheet.show_row(row, fitting_height((rows[row][column], width) for column, width in widths.items()))
        self._write_notes(issues)
        for column, width in widths.items():
            sheet.set_width(column, width)
        if layout.header_row < 6:  # freezing a tall title block would leave little room to scroll in
            sheet.freeze(layout.header_row + 1)
        sheet.print_one_page_wide()
        headers = [self._headers.get(column, "") for column in range(area.left, area.right + 1)]
        self._book.set_filter(layout.sheet, sheet, area, headers)
        sheet.update_dimension()

    def _free_columns(self) -> Iterator[int]:
        """To the right of the table, which a column far out on the sheet is no part of."""
        used = {column for row in self._grid for column, text in enumerate(row) if text}
        used |= {*self._layout.fields.values(), *self._layout.comments.values(), *self._layout.computed.values()}
        start = _end_of_table(sorted(used), max(self._layout.fields.values())) + 1
        yield from (at for at in range(start, MAX_COLUMNS) if at not in used and self._sheet.is_free(at))
        raise StudydeskError(f"Sheet {self._layout.sheet} has no free column for the comments. Delete some columns.")

    def _values(self, assessed: Assessed) -> dict[int, Value]:
        issue, fields = assessed.outcome.issue, self._layout.fields
        computed: dict[str, Value] = {
            vocabulary.STATUS: assessed.outcome.status,
            vocabulary.PREVIOUS_FOUND: assessed.outcome.previous_found,
            vocabulary.CHANGE: assessed.change,
            vocabulary.REVIEW: "\n".join(assessed.remarks()),
            vocabulary.CAUSE: self._causes.get(assessed.key),
        }
        return {
            **{column: self._stored(issue.row, column) for column in fields.values()},
            fields["dataset"]: issue.dataset,
            fields["rule"]: issue.rule,
            fields["message"]: issue.message,
            fields["found"]: issue.found,
            **{column: assessed.comments.get(header) for header, column in self._comments.items()},
            **{column: computed[name] for name, column in self._computed.items()},
        }

    def _stored(self, row: int, column: int) -> str:
        return self._grid[row][column] if column < len(self._grid[row]) else ""

    def _put(self, row: int, column: int, value: Value) -> None:
        """A cell that says this already keeps its formula, link, date format or coloured words."""
        if self._stored(row, column) != ("" if value is None else str(value)):
            self._sheet.write(row, column, value)

    def _widths(self, rows: list[dict[int, Value]], explaining: str | None) -> dict[int, int]:
        roomy = self._comments.get(explaining or "")
        return {
            column: fitting_width(
                self._headers[column], (row[column] for row in rows), _COMMENT_WIDTH if column == roomy else 8
            )
            for column in (*self._layout.fields.values(), *self._comments.values(), *self._computed.values())
        }

    def _write_header(self, widths: dict[int, int]) -> None:
        row = self._layout.header_row
        for column in (*self._comments.values(), *self._computed.values()):
            self._put(row, column, self._headers[column])
            self._sheet.restyle(row, column, Look(wrap=True), self.header_style)
        self._sheet.restyle(row, self._layout.fields["found"], Look(horizontal="center"))
        self._sheet.show_row(
            row, fitting_height((self._headers[column], width) for column, width in widths.items()) + 4
        )

    def _write_group(self, row: int, area: Area) -> None:
        style = self._sheet.style(row, self._layout.fields["dataset"])
        for column in range(area.left, area.right + 1):
            self._sheet.restyle(row, column, Look(), style)
        self._sheet.show_row(row)

    def _write_row(self, row: int, values: dict[int, Value]) -> None:
        sheet, fields = self._sheet, self._layout.fields
        # Found has the table's borders and font, without the underline of the rule's and message's links.
        plain = sheet.styles.derive(sheet.style(row, fields["found"]), Look(fill="", unstruck=True))
        known = {*fields.values(), *self._layout.comments.values()}
        for column, value in values.items():
            kept = self._stored(row, column) == ("" if value is None else str(value))
            self._put(row, column, value)
            if column in self._computed.values():
                sheet.restyle(row, column, _NUMBER if isinstance(value, int) else _TEXT, plain)
            elif column not in known or (column == fields["dataset"] and not kept):
                sheet.restyle(row, column, _TEXT, plain)
            else:
                ours = self._layout.computed and sheet.styles.fill_of(sheet.style(row, column)) in _OUR_FILLS
                sheet.restyle(row, column, replace(BODY, fill="" if ours else None, unstruck=not kept))
        # Against its right edge, the count would read as the first word of the comment beside it.
        sheet.restyle(row, fields["found"], Look(horizontal="center"))

    def _mark(self, row: int, issue: Assessed) -> None:
        status, column = issue.outcome.status, self._computed[vocabulary.STATUS]
        if status == Status.NEW:
            self._sheet.restyle(row, column, Look(fill=vocabulary.NEW_FILL, bold=True))
            for name in ("dataset", "rule", "message", "found"):
                self._sheet.restyle(row, self._layout.fields[name], Look(fill=vocabulary.NEW_FILL))
        elif status in _FILLS:
            for column in self._counted_columns():
                self._sheet.restyle(row, column, Look(fill=_FILLS[status]))

    def _counted_columns(self) -> list[int]:
        return [self._layout.fields["found"], *sorted(self._comments.values())[:1]]

    def _write_notes(self, issues: Sequence[Assessed]) -> None:
        """Last time's counts go; a person's own note stays, with the count below it."""
        before = read_notes(self._book.package, self._sheet.part)
        notes: dict[Place, str] = {place: vocabulary.COUNT_NOTE.sub("", text) for place, text in before.items()}
        for issue in issues:
            for column in self._counted_columns() if issue.outcome.status in _FILLS else ():
                place = (issue.outcome.issue.row, column)
                notes[place] = f"{notes.get(place, '')}\nPrevious Found: {issue.outcome.previous_found}".lstrip("\n")
        set_notes(self._sheet, {place: text for place, text in notes.items() if text != before.get(place)}, "studydesk")


def _end_of_table(used: Sequence[int], at_least: int) -> int:
    """`used` are the columns in use, in order."""
    end = at_least
    for column in used:
        if end < column <= end + _FAR:
            end = column
    return end
