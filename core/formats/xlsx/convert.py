"""An editable workbook from one whose values can only be read, such as an .xls file."""

import io

from studydesk.core.formats.xlsx.read import WorkbookReader
from studydesk.core.text import printable


def values_as_xlsx(reader: WorkbookReader) -> bytes:
    """Every sheet's values at their own addresses. Formats and links are not kept."""
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    book = openpyxl.Workbook(write_only=True)
    for name in reader.names:
        sheet = book.create_sheet(name)
        for values in reader.values(name):
            row: list[object] = []
            for value in values:
                if isinstance(value, str) and value:
                    cell = WriteOnlyCell(sheet, printable(value))
                    cell.data_type = "s"  # or text that starts with = becomes a formula
                    row.append(cell)
                else:
                    row.append(None if value == "" else value)
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
