"""A new workbook. It is not made with openpyxl, whose import alone takes a quarter of a second."""

import io
import zipfile

from studydesk.core.formats.xlsx.markup import CONTENT_TYPE, MAIN, RELATIONSHIPS, parse
from studydesk.core.formats.xlsx.package import Package
from studydesk.core.formats.xlsx.workbook import Workbook

_TYPES = """<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">\
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>\
<Default Extension="xml" ContentType="application/xml"/></Types>"""
_WORKBOOK = f"""<workbook xmlns="{MAIN}" xmlns:r="{RELATIONSHIPS}">\
<bookViews><workbookView/></bookViews><sheets/></workbook>"""
# Styles supplies the font, the fills and the rest.
_STYLES = f"""<styleSheet xmlns="{MAIN}">\
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>"""


def new_workbook(first_sheet: str) -> Workbook:
    """A workbook of one empty sheet. Save it with `book.package.save`."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("[Content_Types].xml", _TYPES)
    package = Package(zipfile.ZipFile(stream))
    main = package.add(
        "", "officeDocument", "xl/workbook.xml", parse(_WORKBOOK.encode()), CONTENT_TYPE.format("sheet.main")
    )
    package.add(main.part, "styles", "xl/styles.xml", parse(_STYLES.encode()), CONTENT_TYPE.format("styles"))
    book = Workbook(package)
    book.blank_sheet(first_sheet)
    return book
