"""Editing one worksheet's cells and layout. No row or column moves, so every reference to the sheet stays true."""

from bisect import bisect
from copy import deepcopy
from dataclasses import replace

from studydesk.core.formats.xlsx.cells import Area, address, position
from studydesk.core.formats.xlsx.excel_tables import extend_table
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
_MAX_ROW_HEIGHT = 409.0

Value = str | int | None


class Sheet:
    def __init__(self, package: Package, part: str, styles: Styles) -> None:
        self.package = package
        self.part = part
        self.styles = styles
        self._root = package.edit(part)
        self._data = self.element("sheetData")
        self._rows: dict[int, Element] = {}
        self._cells: dict[int, dict[int, Element]] = {}
        self._index()
        self._row_numbers = sorted(self._rows)

    def element(self, name: str) -> Element:
        return child(self._root, name, _ORDER)

    def style(self, row: int, column: int) -> int:
        cell = self._cells.get(row, {}).get(column)
        return 0 if cell is None else int(cell.get("s", 0))

    def restyle(self, row: int, column: int, look: Look, base: int | None = None) -> None:
        """Apply `look` to the style `base`, or else to the cell's own."""
        cell = self._cell(row, column)
        if cell.findtext(f"{tag('is')}/{tag('t')}", "").startswith(("=", "+", "-", "@")):
            look = replace(look, literal=True)
        cell.set("s", str(self.styles.derive(self.style(row, column) if base is None else base, look)))

    def write(self, row: int, column: int, value: Value) -> None:
        """Text goes in the cell itself, so that it is never a formula and the shared strings stay untouched."""
        cell = self._cell(row, column)
        self._release_shared_formula(cell)
        style = cell.get("s")
        cell.clear()
        cell.set("r", address(row, column))
        if style:
            cell.set("s", style)
        if isinstance(value, int):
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

    def show_row(self, row: int, height: float | None = None) -> None:
        """Unhide a row. Its height is a first guess, which a spreadsheet may refit when the text changes."""
        node = self._row(row)
        for name in ("hidden", "collapsed", *(("customHeight",) if height else ())):
            node.attrib.pop(name, None)
        if height:
            node.set("ht", f"{min(height, _MAX_ROW_HEIGHT):g}")

    def set_width(self, column: int, width: float) -> None:
        """Size and unhide one column, splitting the run of columns that it belongs to."""
        group, number = self.element("cols"), column + 1
        spans = [(int(node.get("min", 0)), int(node.get("max", 0)), node) for node in group]
        own = next((node for low, high, node in spans if low <= number <= high), self._root.makeelement(tag("col")))
        own = deepcopy(own)
        own.attrib.pop("hidden", None)
        own.attrib.update({"width": f"{width:g}", "customWidth": "1"})
        pieces = [(number, number, own)]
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
        for link in self.package.links(self.part, "table"):
            table_area = Area.parse(self.package.view(link.part).get("ref", ""))
            if table_area.overlaps(area):
                if table_area.top == area.top:
                    for column, name in extend_table(self.package.edit(link.part), area, headers).items():
                        self.write(area.top, column, name)
                return False  # Excel repairs a sheet whose own filter overlaps a table
        self.element("autoFilter").set("ref", str(area))
        return True

    def update_dimension(self) -> None:
        right = max((max(cells) for cells in self._cells.values() if cells), default=0)
        self.element("dimension").set("ref", str(Area(0, 0, max(self._rows, default=0), right)))

    def _index(self) -> None:
        """Rows and cells may leave their address out, and then follow the one before."""
        row = -1
        for node in self._data.iterfind(tag("row")):
            row = int(node.get("r", row + 2)) - 1
            node.set("r", str(row + 1))
            node.attrib.pop("spans", None)
            self._rows[row], self._cells[row], column = node, {}, -1
            for cell in node.iterfind(tag("c")):
                column = position(cell.get("r", ""))[1] if cell.get("r") else column + 1
                cell.set("r", address(row, column))
                self._cells[row][column] = cell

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
        parent, cells = self._row(row), self._cells[row]
        if column not in cells:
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
