"""Cell notes: their text is in one part, and the boxes that Excel shows them in are in another."""

import re
from collections.abc import Mapping

from studydesk.core.formats.xlsx.cells import address, position
from studydesk.core.formats.xlsx.markup import (
    CONTENT_TYPE,
    RELATIONSHIP_ID,
    Element,
    append,
    append_text,
    child,
    new_root,
    parse,
    remove,
    tag,
    text_of,
)
from studydesk.core.formats.xlsx.package import Package
from studydesk.core.formats.xlsx.sheet import Sheet

Place = tuple[int, int]

_ORDER = ("authors", "commentList")
_NAMESPACES = (
    'xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office" '
    'xmlns:x="urn:schemas-microsoft-com:office:excel"'
)
_BOX_TYPE = f"""<v:shapetype {_NAMESPACES} id="_x0000_t202" coordsize="21600,21600" o:spt="202"
 path="m,l,21600r21600,l21600,xe"><v:stroke joinstyle="miter"/><v:path gradientshapeok="t" o:connecttype="rect"/>
</v:shapetype>"""
_BOX = f"""<v:shape {_NAMESPACES} id="_x0000_s{{number}}" type="#_x0000_t202" fillcolor="#ffffe1" o:insetmode="auto"
 style="position:absolute;width:130pt;height:30pt;z-index:1;visibility:hidden"><v:fill color2="#ffffe1"/>
<v:shadow on="t" color="black" obscured="t"/><v:path o:connecttype="none"/><v:textbox/>
<x:ClientData ObjectType="Note"><x:MoveWithCells/><x:SizeWithCells/><x:AutoFill>False</x:AutoFill>
<x:Row>{{row}}</x:Row><x:Column>{{column}}</x:Column></x:ClientData></v:shape>"""


def read_notes(package: Package, sheet_part: str) -> dict[Place, str]:
    return {
        position(note.get("ref", "")): text_of(text)
        for link in package.links(sheet_part, "comments")
        for note in package.view(link.part).iter(tag("comment"))
        for text in note.iterfind(tag("text"))
    }


def set_notes(sheet: Sheet, notes: Mapping[Place, str], author: str) -> None:
    """Give each place its note, or none if the text is empty. Other notes and controls are left as they are."""
    if not notes:
        return
    root, boxes = _notes_part(sheet), _boxes_part(sheet)
    authors, listed = child(root, "authors", _ORDER), child(root, "commentList", _ORDER)
    if author not in [node.text for node in authors]:
        append(authors, "author").text = author
    author_id = [node.text for node in authors].index(author)
    existing = {position(note.get("ref", "")): note for note in listed}
    shapes = {_place_of(shape): shape for shape in boxes.iterfind("{*}shape")}
    ids = [int(found[1]) for shape in shapes.values() if (found := re.search(r"_s(\d+)$", shape.get("id", "")))]
    number = max(ids, default=1024)
    for place, text in notes.items():
        note = existing.get(place)
        if not text:
            remove(note)
            remove(shapes.get(place))
            continue
        if note is None:
            note = append(listed, "comment", ref=address(*place), authorId=author_id)
        body = child(note, "text", ["text"])
        body.clear()
        append_text(body, text)
        if place not in shapes:
            number += 1
            boxes.append(parse(_BOX.format(number=number, row=place[0], column=place[1]).encode()))


def _notes_part(sheet: Sheet) -> Element:
    links = sheet.package.links(sheet.part, "comments") or [
        sheet.package.add(
            sheet.part, "comments", "xl/comments{}.xml", new_root("comments"), CONTENT_TYPE.format("comments")
        )
    ]
    return sheet.package.edit(links[0].part)


def _boxes_part(sheet: Sheet) -> Element:
    drawing = sheet.element("legacyDrawing")
    parts = {link.id: link.part for link in sheet.package.links(sheet.part, "vmlDrawing")}
    if part := parts.get(drawing.get(RELATIONSHIP_ID, "")):
        root = sheet.package.edit(part, recover=True)  # Excel writes <br> unclosed here
    else:
        layout = '<o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="1"/></o:shapelayout>'
        root = parse(f"<xml {_NAMESPACES}>{layout}</xml>".encode())
        content_type = "application/vnd.openxmlformats-officedocument.vmlDrawing"
        link = sheet.package.add(sheet.part, "vmlDrawing", "xl/drawings/vmlDrawing{}.vml", root, content_type)
        drawing.set(RELATIONSHIP_ID, link.id)
    if not any(node.get("id") == "_x0000_t202" for node in root.iterfind("{*}shapetype")):
        root.append(parse(_BOX_TYPE.encode()))
    return root


def _place_of(shape: Element) -> Place | str:
    """The cell of a note's box; any other shape is known by its id."""
    row, column = (shape.findtext(f"{{*}}ClientData/{{*}}{name}") for name in ("Row", "Column"))
    return (int(row), int(column)) if row and column else shape.get("id", "")
