"""A Word document that holds one table."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import BinaryIO

import docx
from docx.enum.section import WD_ORIENT
from docx.oxml.ns import qn
from docx.shared import Inches, Pt, RGBColor
from docx.table import _Cell, _Row
from lxml import etree

from studydesk.core.provenance import user
from studydesk.core.text import printable


@dataclass(frozen=True)
class TableDocument:
    title: str
    lead: Sequence[str]
    columns: Sequence[tuple[str, float]]  # each header with its width in inches; ten inches fill the page
    rows: Sequence[Sequence[str]]
    highlighted: Collection[int]
    facts: Sequence[tuple[str, str]]  # how the document was made


def write_document(content: TableDocument, stream: BinaryIO) -> None:
    document = docx.Document()
    properties = document.core_properties
    properties.author, properties.title, properties.comments = user(), content.title, ""
    page = document.sections[0]
    page.orientation, page.page_width, page.page_height = WD_ORIENT.LANDSCAPE, Inches(11), Inches(8.5)
    page.left_margin = page.right_margin = Inches(0.5)
    page.top_margin = page.bottom_margin = Inches(0.75)
    font = document.styles["Normal"].font
    font.name, font.size = "Times New Roman", Pt(10)
    document.add_heading(content.title, 2).runs[0].font.color.rgb = RGBColor(0, 0, 0)
    for paragraph in content.lead:
        document.add_paragraph(printable(paragraph))

    table = document.add_table(0, len(content.columns), "Table Grid")
    table.autofit = False
    for column, (_, width) in zip(table.columns, content.columns, strict=True):
        column.width = Inches(width)
    header = table.add_row()
    _fill(header, [name for name, _ in content.columns], "D9D9D9", bold=True)
    etree.SubElement(header._tr.get_or_add_trPr(), qn("w:tblHeader"))
    for index, values in enumerate(content.rows):
        _fill(table.add_row(), values, "FFFF99" if index in content.highlighted else None)

    made = document.add_paragraph()
    made.paragraph_format.space_before = Pt(12)
    made.add_run(printable("\n".join(f"{label}: {value}" for label, value in content.facts))).font.size = Pt(7)
    document.save(stream)


def _fill(row: _Row, values: Sequence[str], colour: str | None, bold: bool = False) -> None:
    if sum(map(len, values)) < 1_000:  # a row that may be taller than the page has to be free to break
        etree.SubElement(row._tr.get_or_add_trPr(), qn("w:cantSplit"))
    for cell, value in zip(row.cells, values, strict=True):
        cell.paragraphs[0].add_run(printable(value)).bold = bold or None
        if colour:
            _shade(cell, colour)


def _shade(cell: _Cell, colour: str) -> None:
    attributes = {qn("w:val"): "clear", qn("w:color"): "auto", qn("w:fill"): colour}
    etree.SubElement(cell._tc.get_or_add_tcPr(), qn("w:shd"), attributes)
