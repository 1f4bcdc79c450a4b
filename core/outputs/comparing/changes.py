"""Listing what changed between two aligned documents, and what was ignored."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import zip_longest

from studydesk.core.formats.rtf.characters import shown
from studydesk.core.outputs.comparing.alignment import Alignment, PagePair, margins_of
from studydesk.core.outputs.comparing.captions import Captions, crossing_rows
from studydesk.core.outputs.comparing.cells import Difference, moved_columns
from studydesk.core.outputs.comparing.labelling import fully_labelled
from studydesk.core.outputs.comparing.listing import (
    Listing,
    paired_up,
    pictures_apart,
    plain,
    span_text,
    whole,
    with_tables,
    with_values,
)
from studydesk.core.outputs.comparing.neighbours import has_a_sign, neighbour_shifts, underlined_signs
from studydesk.core.outputs.comparing.parents import parent_shifts
from studydesk.core.outputs.comparing.rows import Pair
from studydesk.core.outputs.comparing.shifts import Owners, Shift, column_shifts
from studydesk.core.outputs.model import Change, Kind
from studydesk.core.outputs.reading.headings import columns_of, stem
from studydesk.core.outputs.reading.lines import Line, Role, Side
from studydesk.core.outputs.reading.notes import is_a_lone_value
from studydesk.core.outputs.reading.places import is_tabbed

_PARTS = {"header": 0, "footer": 2}


class Findings:
    """Also marks each line that has a part in a change, for the redline and the app."""

    def __init__(self, alignment: Alignment) -> None:
        self._alignment = alignment
        self._changes, self._ignored = Listing(), Listing()
        self._columns: dict[tuple[Kind, Hashable], tuple[Change, dict[Hashable, str]]] = {}
        self._old = set(alignment.old.everything)
        self._compared: set[str] = set()
        self._owners = Owners(alignment.content)
        self._shifts: dict[Line, list[Shift]] = defaultdict(list)  # that only the rows around can show
        for line, shift in (*parent_shifts(alignment.content).items(), *neighbour_shifts(alignment.content)):
            self._shifts[line].append(shift)
        self._captions = Captions(alignment.new)
        self._earlier = {new: old for old, new, _ in alignment.content if old and new and old.section != new.section}
        self._add_content(alignment.content)
        for kind, pairs in alignment.notes.items():
            for pair in pairs:
                self._add(pair, row=kind.capitalize())
        for pages in sorted(alignment.pages, key=lambda pages: not pages.is_main):
            self._add_furniture(pages)
        self._add_lone_pages(alignment.old, alignment.new)
        self._add_lone_pages(alignment.new, alignment.old)

    def changes(self) -> tuple[Change, ...]:
        columns = [with_values(change, values.values()) for change, values in self._columns.values()]
        changes = (*columns, *self._changes.changes)
        return tuple(sorted(changes, key=lambda change: (change.page or 0, _PARTS.get(change.part, 1), change.line)))

    def ignored(self) -> tuple[Change, ...]:
        for side in (self._alignment.old, self._alignment.new):  # lines of which a pattern leaves nothing
            for line in side.everything:
                if line.ignored and not line.key:
                    self._add_ignored(*((line, None) if line in self._old else (None, line)))
        self._add_unlisted_stamps()
        return tuple(paired_up(self._ignored.changes))

    def _add_unlisted_stamps(self) -> None:
        """Those on a page that has no counterpart."""
        listed = {text for change in self._ignored.changes for text in (change.old, change.new)}
        old, new = (
            {
                span_text(line, s): (line, s.kind)
                for line in side.everything
                for s in line.ignored
                if s.kind != Kind.PAGE_NUMBER
            }
            for side in (self._alignment.old, self._alignment.new)
        )
        for text, (line, kind) in (old | new).items():
            if text not in listed and (text in old) != (text in new) and not line.changed:
                self._ignored.add(self._at(line, kind, "", *((text, "") if text in old else ("", text))))

    def _add_content(self, pairs: Sequence[Pair]) -> None:
        for pair in pairs:
            old, new, _ = pair
            if old and new and not pair.moved and _is_plainly_the_same(old, new) and new not in self._shifts:
                continue
            self._add(pair, once=bool((new and new.is_heading) or (old and old.is_heading)))

    def _add_furniture(self, pages: PagePair) -> None:
        """Rows that cross to another page must find the same titles and column headers there."""
        alignment = self._alignment
        pairs = alignment.furniture(pages, Role.HEAD) + (alignment.furniture(pages, Role.TAIL) * pages.is_main)
        for old, new in margins_of(pages.old, pages.new):
            if pages.is_main or any(story and "header" in story.kind for story in (old, new)):
                pairs += alignment.margin(old, new)
        crossing = "" if pages.is_main else crossing_rows(pages, self._earlier)
        for pair in pairs:
            self._compared.update(line.key for line in pair[:2] if line)
            self._add(pair, once=True, occurrence=pages.new, with_ignored=pages.is_match, crossing=crossing)

    def _add_lone_pages(self, side: Side, other: Side) -> None:
        """What repeats on a page that came or went is news only if no other page has it, or the page has no more."""
        paired = {page for pages in self._alignment.pages for page in pages[:2]}
        lone = [page for page in side.pages if page not in paired]
        known = self._compared | {line.key for line in other.everything} if lone else set()
        for page in lone:
            lines = [*page.having(Role.HEAD), *page.having(Role.TAIL)]
            if page.having(Role.CONTENT):
                lines = [line for line in lines if line.key not in known]
            lines += [line for story in page.margins.values() for line in side.text_of(story) if line.key not in known]
            for line in lines:
                self._add(Pair(line, None) if line in self._old else Pair(None, line), once=True, occurrence=page)

    def _add(
        self,
        pair: Pair,
        *,
        row: str = "",
        once: bool = False,
        occurrence: Hashable = None,
        with_ignored: bool = True,
        crossing: str = "",
    ) -> None:
        old, new, _ = pair
        if (line := old or new) and not (old and new) and line.is_of_the_run:
            self._add_ignored(old, new)
            return
        for change in self._of_pair(pair):
            for line in filter(None, (old, new)):
                line.changed = True
            for piece in pictures_apart(change._replace(row=row) if row else change):
                masked = (
                    [line and line.key for line in (old, new)] if any(o and o.ignored for o in (old, new)) else None
                )
                identity = (piece.kind, piece.part, piece.column, *(masked or (piece.old, piece.new)))
                labelled = fully_labelled(piece, old, new)
                if crossing:
                    labelled = labelled._replace(row=crossing, basis=labelled.stored, is_data=True)
                if old and old.table and (crossing or pair.moved):  # the table that it left has changed too
                    labelled = with_tables(labelled, [old.table])
                self._changes.add(labelled, identity if once else None, occurrence or pair)
        if old and new and with_ignored and (old.ignored or new.ignored):
            self._add_ignored(old, new)

    def _of_pair(self, pair: Pair) -> Iterator[Change]:
        old, new, moved = pair
        if not old or not new:
            if line := old or new:
                texts = (whole(old) if old else "", whole(new) if new else "")
                yield self._at(line, Kind.DELETED if old else Kind.INSERTED, "", *texts)
            return
        if moved:
            yield self._at(new, Kind.MOVED, "", whole(old), whole(new))._replace(note=self._whence(old, new))
        shifts = [*column_shifts(old, new, self._alignment.columns), *self._shifts.get(new, ())]
        if old.block.styles is not new.block.styles:
            shifts += underlined_signs(old, new)
        for shift in filter(None, (*shifts, self._owners.shift(old, new))):
            old.replaced = new.replaced = True
            yield self._at(new, Kind.CHANGED, *shift)
        if shifts and old.key == new.key:
            return
        if old.block.layout and new.block.layout:
            self._note_moved_columns(old, new)
        elif old.block.cells == new.block.cells:
            return
        for difference in self._alignment.columns.differences(old, new):
            if not self._is_of_a_column(old, new, difference):
                texts = (plain(difference.old or ""), plain(difference.new or ""))
                change = self._at(new, Kind.CHANGED, difference.column, *texts)
                if difference.new is not None and (column := self._captions.column(new, difference.cell)):
                    change = change._replace(column=column, basis=change.stored)
                yield change if change.is_data else change._replace(caption=self._captions.of(new, change.new))

    def _whence(self, old: Line, new: Line) -> str:
        names = [name for name in (old.table, old.by_group) if name and old.section != new.section]
        if not names and old.heading and new.heading and stem(old.heading.first.key) != stem(new.heading.first.key):
            names = [f"under {shown(' '.join(filter(None, old.heading.first.values)))}"]
        if self._alignment.old.document.pages > 1:
            names.append(f"page {old.block.page}")
        return f"from {', '.join((*names, f'line {old.block.line}'))}"

    def _note_moved_columns(self, old: Line, new: Line) -> None:
        if old.heading and new.heading and old.heading.labels != new.heading.labels:
            for i, j in moved_columns(self._alignment.columns.map(old, new)):
                label = columns_of(new)[j]
                change = self._at(new, Kind.COLUMN_MOVED, label, label, label)._replace(
                    row="", note=f"from column {i + 1}"
                )
                self._columns.setdefault((change.kind, stem(label)), (change, {}))
                old.changed = new.changed = True

    def _is_of_a_column(self, old: Line, new: Line, difference: Difference) -> bool:
        """The cells of a column that came or went are gathered into one change."""
        if difference.old is not None and difference.new is not None:
            return False
        kind, line, other = (
            (Kind.COLUMN_INSERTED, new, old) if difference.old is None else (Kind.COLUMN_DELETED, old, new)
        )
        name = stem(difference.column)
        if name and other.heading and line.heading:
            count = [sum(stem(label) == name for label in heading.labels) for heading in (other.heading, line.heading)]
            if count[0] >= count[1]:
                return False
        elif not (line.is_row and self._alignment.columns.are_many(old, new)):
            return False
        change = self._at(line, kind, difference.column, "", "")._replace(row="")
        text = plain(difference.new or difference.old or "")
        first, values = self._columns.get((kind, name or difference.cell), (change, {}))
        self._columns[kind, name or difference.cell] = with_tables(first, change.tables), values
        values[text if line.is_heading else (line, difference.cell)] = "" if line.is_heading and name else text
        old.changed = new.changed = True
        return True

    def _add_ignored(self, old: Line | None, new: Line | None) -> None:
        for kind in {span.kind: None for line in (old, new) if line for span in line.ignored}:
            before, after = (
                [span_text(line, s) for s in line.ignored if s.kind == kind] if line else [] for line in (old, new)
            )
            for was, now in zip_longest(before, after, fillvalue=""):
                if was != now and (line := new or old):
                    self._ignored.add(self._at(line, kind, "", was, now), (kind, line.part, was, now), line)

    def _at(self, line: Line, kind: Kind, column: str, old: str, new: str) -> Change:
        side = self._alignment.old if line in self._old else self._alignment.new
        page = line.block.page if side.document.pages > 1 else None
        tables = (line.table,) if line.table else ()
        return Change(
            kind,
            line.part,
            page,
            line.block.line,
            line.full_label,
            column,
            old,
            new,
            tables=tables,
            is_data=_is_data(line),
        )


def _is_data(line: Line) -> bool:
    if line.part != "body" or line.role is not Role.CONTENT or line.is_heading or line.ignored or line.is_note:
        return False
    return bool(line.label or not line.is_text or is_a_lone_value(line))


def _is_plainly_the_same(old: Line, new: Line) -> bool:
    """The same text, in the same columns, under the same names."""
    if old.block.cells != new.block.cells or old.implied != new.implied or old.block.layout is not new.block.layout:
        return False
    if old.headers != new.headers or (old.block.styles is not new.block.styles and has_a_sign(new)):
        return False
    if is_tabbed(new) or (old.heading and new.heading and old.heading.labels != new.heading.labels):
        return False
    return bool(old.grid and new.grid and old.grid.block.layout is new.grid.block.layout)
