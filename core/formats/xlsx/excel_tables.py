"""Growing one of Excel's own tables (Insert > Table) to take in added columns."""

from studydesk.core.formats.xlsx.cells import Area
from studydesk.core.formats.xlsx.markup import Element, append, child, escaped, remove, tag

_ORDER = ("autoFilter", "sortState", "tableColumns")


def extend_table(table: Element, area: Area, headers: list[str]) -> dict[int, str]:
    """Extend `table` right and down to cover `area`, whose columns have `headers`.

    Returns the text that each added column's header cell must hold: Excel wants it equal to the column's name,
    and the names all different. Trailing blanks make them so without changing what a reader sees.
    """
    before = Area.parse(table.get("ref", ""))
    totals = int(table.get("totalsRowCount", 0))
    bottom = before.bottom if totals else max(before.bottom, area.bottom)
    after = before._replace(bottom=bottom, right=max(before.right, area.right))
    columns = child(table, "tableColumns", _ORDER)
    taken = {node.get("name", "").casefold() for node in columns}
    added = {}
    for column in range(before.right + 1, after.right + 1):
        name = headers[column - area.left] or " "
        while escaped(name).casefold() in taken:
            name += " "
        taken.add(escaped(name).casefold())
        append(columns, "tableColumn", id=max(int(node.get("id", 0)) for node in columns) + 1, name=escaped(name))
        added[column] = name
    columns.set("count", str(len(columns)))
    table.set("ref", str(after))
    remove(table.find(tag("sortState")))
    auto_filter = child(table, "autoFilter", _ORDER)
    auto_filter.clear()
    auto_filter.set("ref", str(after._replace(bottom=after.bottom - totals)))
    return added
