"""Editing one worksheet's cells and layout. No row or column moves, so every reference to the sheet stays true."""

from bisect import bisect
from collections.abc import Callable
from copy import deepcopy
from dataclasses import replace
from functools import cache, cached_property

from studydesk.core.formats.xlsx.cells import Area, Place, address, position
from studydesk.core.formats.xlsx.excel_tables import area_of, extend_table, follow_headers
from studydesk.core.formats.xlsx.markup import Element, append, append_text, child, remove, tag
from studydesk.core.formats.xlsx.package import Package
from studydesk.core.formats.xlsx.styles import Look, Styles

_ORDER = (
    *("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetCalcPr", "sheetProtection"),
    *("protectedRanges", "scenarios", "autoFilter", "sortState", "dataConsolidate", "customSheetViews", "mergeCells"),
    *("phoneticPr", "conditionalFormatting", "dataValidations", "hyperlinks", "printOptions", "pageMargins"),
    *("pageSetup", "headerFooter", "rowBreaks", "colBreaks", "customProperties", "cellWatches", "ignoredErrors"),
    *("smartTags", "drawing", "legacyDrawing"),
)
MAX_ROW_HEIGHT = 409.0

Value = str | int | None


@cache
def _column_of(letters: str) -> int:
    return position(f"{letters}1")[1]


class Sheet:
    def __init__(self, package: Package, part: str, styles: Styles | Callable[[], Styles]) -> None:
        self.package = package
        self.part = part
        self._styles = styles
        self._root = package.edit(part)
        self._data = self.element("sheetData")
        self._rows: dict[int, Element] = {}
        self._cells: dict[int, dict[int, Element]] = {}
        self._written: dict[Place, str] = {}
        self._index()
        self._row_numbers = sorted(self._rows)

    @property
    def styles(self) -> Styles:
        return self._styles() if callable(self._styles) else self._styles

    def element(self, name: str) -> Element:
        return child(self._root, name, _ORDER)

    def style(self, row: int, column: int) -> int:
        cell = self._cells_of(row).get(column)
        return 0 if cell is None else int(cell.get("s", 0))

    def has_formula(self, row: int, column: int) -> bool:
        """Only the first cell of an array formula holds it, but all of them are its result."""
        cell = self._cells_of(row).get(column)
        if cell is not None and cell.find(tag("f")) is not None:
            return True
        return any(area.overlaps(Area(row, column, row, column)) for area in self._arrays)

    def materialise(self, row: int, column: int) -> None:
        """A cell that the file leaves out looks like its row or column. Create it so, before it is written to."""
        if column in self._cells_of(row):
            return
        node, columns = self._row(row), self._root.iterfind(f"{tag('cols')}/{tag('col')}")
        spans = (span for span in columns if int(span.get("min", 0)) <= column + 1 <= int(span.get("max", 0)))
        own = node.get("customFormat") in ("1", "true")
        if style := node.get("s") if own else next((span.get("style") for span in spans), None):
            self._cell(row, column).set("s", style)

    def restyle(self, row: int, column: int, look: Look, base: int | None = None) -> None:
        """Apply `look` to the style `base`, or else to the cell's own."""
        cell = self._cell(row, column)
        if cell.findtext(f"{tag('is')}/{tag('t')}", "").startswith(("=", "+", "-", "@")):
            look = replace(look, literal=True)
        cell.set("s", str(self.styles.derive(self.style(row, column) if base is None else base, look)))

    def write(self, row: int, column: int, value: Value | float) -> None:
        """Text goes in the cell itself, so that it is never a formula and the shared strings stay untouched."""
        cell = self._cell(row, column)
        self._release_shared_formula(cell)
        self._written[row, column] = "" if value is None else str(value)
        style = cell.get("s")
        cell.clear()
        cell.set("r", address(row, column))
        if style:
            cell.set("s", style)
        if isinstance(value, int | float):
            append(cell, "v").text = str(value)
        elif value:
            cell.set("t", "inlineStr")
            append_text(append(cell, "is"), value)

    def unmerge(self, area: Area) -> None:
        for group in self._root.findall(tag("mergeCells")):
            for merged in list(group):
                if Area.parse(merged.get("ref", "")).overlaps(area):
                    group.remove(merged)
            group.set("count", str(len(group)))
            if not len(group):
                remove(group)

    def is_free(self, column: int) -> bool:
        """Whether no table or array formula has any of the column."""
        tables = (area_of(self.package.view(link.part)) for link in self.package.links(self.part, "table"))
        return not any(area.left <= column <= area.right for area in (*tables, *self._arrays))

    def show_row(self, row: int, height: float | None = None) -> None:
        """Unhide a row. Its height is a first guess, which a spreadsheet may refit when the text changes."""
        node = self._row(row)
        for name in ("hidden", "collapsed", *(("customHeight",) if height else ())):
            node.attrib.pop(name, None)
        if height:
            node.set("ht", f"{min(height, MAX_ROW_HEIGHT):g}")

    def set_width(self, column: int, width: float) -> None:
        """Size and unhide one column, splitting the run of columns that it belongs to."""
        group, number = self.element("cols"), column + 1
        spans = [(int(node.get("min", 0)), int(node.get("max", 0)), node) for node in group]
        own = next((node for low, high, node in spans if low <= number <= high), self._root.makeelement(tag("col")))
        own = deepcopy(own)
        own.attrib.pop("hidden", None)
        own.attrib.update({"width": f"{width:g}", "customWidth": "1"})
        pieces = [(number, number, own)]
        if all(high < number for _, high, _ in spans):  # as in a new sheet, whose columns are sized in order
            own.attrib.update({"min": str(number), "max": str(number)})
            group.append(own)
            return
        for low, high, node in spans:
            pieces += [(low, min(high, number - 1), node), (max(low, number + 1), high, deepcopy(node))]
        group.clear()
        for low, high, node in sorted(pieces, key=lambda piece: piece[0]):
            if low <= high:
                node.attrib.update({"min": str(low), "max": str(high)})
                group.append(node)

    def freeze(self, rows: int) -> None:
        view = child(self.element("sheetViews"), "sheetView", ["sheetView"])
        view.attrib.update({"workbookViewId": view.get("workbookViewId", "0")})
        view.attrib.pop("topLeftCell", None)
        for node in list(view):
            view.remove(node)
        append(view, "pane", ySplit=rows, topLeftCell=address(rows, 0), activePane="bottomLeft", state="frozen")

    def print_one_page_wide(self) -> None:
        child(self.element("sheetPr"), "pageSetUpPr", ["tabColor", "outlinePr", "pageSetUpPr"]).set("fitToPage", "1")
        self.element("pageSetup").attrib.update({"orientation": "landscape", "fitToWidth": "1", "fitToHeight": "0"})

    def set_filter(self, area: Area, headers: list[str]) -> bool:
        """Filter through the Excel table that is there, or else through the sheet. True if through the sheet."""
        self.element("sheetPr").attrib.pop("filterMode", None)
        for name in ("autoFilter", "sortState"):
            remove(self._root.find(tag(name)))
        tables = [self.package.edit(link.part) for link in self.package.links(self.part, "table")]
        within = sorted((table for table in tables if area_of(table).overlaps(area)), key=lambda t: area_of(t).left)
        for table in within:
            has_header = table.get("headerRowCount") != "0"
            texts = follow_headers(table, self._written) if has_header else {}
            if has_header and table is within[0] and area_of(table).top == area.top:
                others = [area_of(other) for other in tables if other is not table]
                texts |= extend_table(table, area, headers, [*others, *self._merged(), *self._arrays])
            for place, text in texts.items():
                self.write(*place, text)
        if within:
            return False  # Excel repairs a sheet whose own filter overlaps a table
        self.element("autoFilter").set("ref", str(area))
        return True

    def update_dimension(self) -> None:
        right = max((max(cells) for cells in map(self._cells_of, self._rows) if cells), default=0)
        self.element("dimension").set("ref", str(Area(0, 0, max(self._rows, default=0), right)))

    def _merged(self) -> list[Area]:
        return [Area.parse(node.get("ref", "")) for node in self._root.iterfind("{*}mergeCells/{*}mergeCell")]

    def _index(self) -> None:
        """Rows and cells may leave their address out, and then follow the one before."""
        row = -1
        for node in self._data.iterfind(tag("row")):
            row = int(node.get("r", row + 2)) - 1
            node.set("r", str(row + 1))
            self._rows[row] = node

    def _cells_of(self, row: int) -> dict[int, Element]:
        if row in self._rows and row not in self._cells:
            self._cells[row], column = {}, -1
            for cell in self._rows[row].iterfind(tag("c")):
                if reference := cell.get("r"):
                    column = _column_of(reference.rstrip("0123456789"))
                else:
                    column += 1
                    cell.set("r", address(row, column))
                self._cells[row][column] = cell
        return self._cells.get(row, {})

    @cached_property
    def _arrays(self) -> list[Area]:
        formulas = (node for node in self._data.iter(tag("f")) if node.get("t") in ("array", "dataTable"))
        return [Area.parse(reference) for node in formulas if (reference := node.get("ref"))]

    def _row(self, row: int) -> Element:
        if row not in self._rows:
            node = append(self._data, "row", r=row + 1)
            place = bisect(self._row_numbers, row)
            if place < len(self._row_numbers):
                self._rows[self._row_numbers[place]].addprevious(node)
            self._row_numbers.insert(place, row)
            self._rows[row], self._cells[row] = node, {}
        return self._rows[row]

    def _cell(self, row: int, column: int) -> Element:
        parent, cells = self._row(row), self._cells_of(row)
        if column not in cells:
            parent.attrib.pop("spans", None)
            cell = append(parent, "c", r=address(row, column))
            parent.insert(sum(other < column for other in cells), cell)
            cells[column] = cell
        return cells[column]

    def _release_shared_formula(self, cell: Element) -> None:
        """Cells that borrow this cell's formula keep their values, since the formula is about to go."""
        formula = cell.find(tag("f"))
        if formula is not None and formula.get("t") == "shared" and formula.get("ref"):
            for other in list(self._data.iter(tag("f"))):
                if other.get("t") == "shared" and other.get("si") == formula.get("si"):
                    remove(other)
