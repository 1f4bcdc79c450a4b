"""A change's row and column in full. It keeps, as its basis, the labels that decisions were stored by."""

from studydesk.core.outputs.model import Change, Kind
from studydesk.core.outputs.reading.lines import Line, Role
from studydesk.core.outputs.reading.places import column_names, is_tabbed, places_of


def fully_labelled(change: Change, old: Line | None, new: Line | None) -> Change:
    """With its by-group, and in a line with tabs, the column that its tab stop gives."""
    line = new or old
    assert line
    row, column, stored = change.row, change.column, change.stored
    if line.is_note and change.part != "picture":
        column, stored = "", (stored[0] or line.first_label, *stored[1:])
    is_of_its_group = line.label or change.part == "picture" or _is_a_remark(line)
    if line.by_group and is_of_its_group and not f"{row} > ".startswith(f"{line.by_group} > "):
        row = " > ".join(filter(None, (line.by_group, row)))
    if new and new.heading and change.kind == Kind.CHANGED and is_tabbed(new) and not new.is_note:
        before = old.values if old and len(old.values) == len(new.values) else ("",) * len(new.values)
        cells = zip(before, new.values, places_of(new), strict=False)
        found = [place for was, now, place in cells if now == change.new and was in ("", change.old)]
        column = column_names(new, found[0]) if len(found) == 1 else column
    if (row, column, stored) == (change.row, change.column, change.stored):
        return change
    return change._replace(row=row, column=column, basis=stored)


def _is_a_remark(line: Line) -> bool:
    """Such as a p-value beneath a by-group's rows, or its count of subjects in a column header."""
    return (
        line.part == "body"
        and not line.ignored
        and not (line.is_text and (line.role is Role.HEAD or line.key.strip("\x1f") in line.by_group))
    )
