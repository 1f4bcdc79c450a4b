"""What a .docx file shows, said in RTF, with the way back from each piece of that to its element."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from lxml import etree

from studydesk.core.formats.rtf.characters import SYMBOL, decode, encode
from studydesk.core.formats.rtf.writing import Converted, opening, picture
from studydesk.core.formats.word.looks import Looks
from studydesk.core.formats.word.package import Element, Package, R, W, damage_reported, is_on, number, value

_COMPUTED = re.compile(r"\s*(?:PAGE|NUMPAGES|SECTIONPAGES|DATE|TIME|PRINTDATE)\b", re.IGNORECASE)
_CHARACTERS = {"tab": "\\tab ", "ptab": "\\tab ", "cr": "\\line ", "noBreakHyphen": "\\_", "pgNum": "\\chpgn "}
_DRAWINGS = ("drawing", "pict", "object")
_PAGES = {"default": "", "first": "f", "even": "l"}


@dataclass
class _Field:
    instruction: str
    is_locked: bool
    has_result: bool = False
    in_result: bool = False

    @property
    def is_computed(self) -> bool:
        return not self.is_locked and bool(_COMPUTED.match(self.instruction))


class WordFile:
    def __init__(self, data: bytes, name: str, rejecting: bool = False) -> None:
        # The run, paragraph, cell or row behind the piece of source that begins at each place, and its part.
        self.elements: dict[int, tuple[Element, str]] = {}
        self._parts, self._length = [opening()], len(opening())
        self._fields: list[_Field] = []
        self._in_notes = False
        with damage_reported(name):
            self.package = Package(data, name, rejecting)
            self._part, self._looks = self.package.main, Looks(self.package)
            self._body()
            self.converted = Converted("".join(self._parts) + "}", frozenset(self._looks.others), self._made())
        self._parts = []

    def _write(self, source: str, element: Element | None = None) -> None:
        if element is not None:
            self.elements[self._length] = element, self._part
        self._parts.append(source)
        self._length += len(source)

    def _body(self) -> None:
        """A section's settings come at its end."""
        blocks = list(_children(self.package.tree(self._part), "p", "tbl", "altChunk", "sectPr"))
        ends = {block: block if block.tag == f"{W}sectPr" else block.find(f"{W}pPr/{W}sectPr") for block in blocks}
        sections = iter([section for section in ends.values() if section is not None])
        settings = self.package.related(self._part, "settings")
        if settings and is_on(self.package.tree(settings), "evenAndOddHeaders"):
            self._write("\\facingp ")
        self._section(next(sections, None), "")
        for block in blocks:
            self._block(block, "\\par ")
            if ends[block] is not None:
                self._section(next(sections, None), "\\sect")

    def _section(self, section: Element | None, start: str) -> None:
        if section is None:
            return
        self._write(f"{start}\\sectd" + ("\\sbknone " if value(section, "type") == "continuous" else " "))
        if is_on(section, "titlePg"):
            self._write("\\titlepg ")
        self._looks.others.update(f"paper {sorted(each.items())}" for each in section.iter(f"{W}pgSz", f"{W}pgMar"))
        for reference in section.iterchildren(f"{W}headerReference", f"{W}footerReference"):
            kind = _name(reference).removesuffix("Reference") + _PAGES.get(reference.get(f"{W}type", ""), "")
            part = self.package.linked(self._part, reference.get(f"{R}id", ""))
            self._story(f"{{\\{kind} ", self.package.tree(part), part, "}")

    def _story(self, start: str, root: Element, part: str, end: str) -> None:
        outer, fields, self._part, self._fields = self._part, self._fields, part, []
        self._write(start)
        for block in _children(root, "p", "tbl", "altChunk"):
            self._block(block, "\\par ")
        self._write(end)
        self._part, self._fields = outer, fields

    def _block(self, block: Element, ending: str, within: str = "") -> None:
        if block.tag == f"{W}p":
            self._write(f"\\pard{within}{self._looks.paragraph(block)} ")
            if label := self._looks.list_number(block):
                self._write(f"{{{encode(label)}}}")
            self._inline(block)
            self._write(ending, block)
        elif block.tag == f"{W}altChunk":  # another file, which Word would take in on opening
            self._write(f"\\pard{within} {picture(self._linked(block))}{ending}")
        elif block.tag == f"{W}tbl" and within:
            self._nested(block)
            self._write(ending)
        elif block.tag == f"{W}tbl":
            self._table(block)

    def _table(self, table: Element) -> None:
        widths = [number(column.get(f"{W}w")) or 1000 for column in table.iterfind(f"{W}tblGrid/{W}gridCol")]
        for row in _children(table, "tr"):
            cells = list(_children(row, "tc"))
            self._write(self._looks.row(row, cells, widths))
            for cell in cells:
                blocks = list(_children(cell, "p", "tbl", "altChunk"))
                for block in blocks:
                    self._block(block, "\\cell " if block is blocks[-1] else "\\par ", "\\intbl")
                if not blocks:
                    self._write("\\cell ")
            self._write("\\row ", row)
        self._write("\\pard ")

    def _nested(self, table: Element) -> None:
        """A table within a cell is read as that cell's text."""
        for row in _children(table, "tr"):
            for cell in _children(row, "tc"):
                for block in _children(cell, "p", "tbl", "altChunk"):
                    self._block(block, "{ }", "\\intbl")
                self._write("{| }")
            self._write("\\line ")

    def _inline(self, parent: Element) -> None:
        for child in parent:
            name = _name(child)
            if name == "r":
                self._run(child)
            elif name == "fldSimple":
                self._fields.append(_Field(child.get(f"{W}instr", ""), _is_locked(child), in_result=True))
                self._inline(child)
                self._end_field()
            elif name not in ("pPr", "sdtPr", "Fallback"):
                self._inline(child)

    def _run(self, run: Element) -> None:
        for child in run:
            name = _name(child)
            if name == "fldChar":
                self._field_mark(child)
            elif name == "instrText" and self._fields:
                self._fields[-1].instruction += child.text or ""
            elif name != "rPr" and all(field.in_result and not field.is_computed for field in self._fields):
                for field in self._fields:
                    field.has_result = True
                self._content(child[0] if name == "AlternateContent" and len(child) else child, run)

    def _content(self, child: Element, run: Element) -> None:
        name, source = _name(child), _CHARACTERS.get(_name(child), "")
        if name == "t":
            source = encode((child.text or "").replace("\n", " ").replace("\t", " "))
        elif name == "br":
            source = "\\page " if child.get(f"{W}type") == "page" else "\\line "
        elif name == "sym":
            code = int(child.get(f"{W}char", "3f"), 16)
            source = encode(decode(f"\\u{code}", SYMBOL if child.get(f"{W}font") == "Symbol" else "cp1252", 0))
        elif name in ("footnoteReference", "endnoteReference"):
            self._note(name.removesuffix("Reference"), child.get(f"{W}id"))
        elif name in (*_DRAWINGS, "Choice"):
            source = self._drawing(child)
        if source:
            self._write(f"{{\\plain{self._looks.letters(run)} ")
            self._write(source, run)
            self._write("}")

    def _field_mark(self, mark: Element) -> None:
        kind = mark.get(f"{W}fldCharType")
        if kind == "begin":
            self._fields.append(_Field(_choice(mark.find(f"{W}ffData")), _is_locked(mark)))
        elif kind == "separate" and self._fields:
            self._fields[-1].in_result = True
        elif self._fields:
            self._end_field()

    def _end_field(self) -> None:
        field = self._fields.pop()
        if not field.has_result:
            self._write(f"{{\\field{{\\*\\fldinst {encode(field.instruction)}}}{{\\fldrslt}}}}")

    def _note(self, kind: str, identifier: str | None) -> None:
        part = self.package.related(self.package.main, f"{kind}s")
        if part and not self._in_notes:
            self._in_notes = True
            for note in self.package.tree(part):
                if note.get(f"{W}id") == identifier:
                    self._story("{\\footnote ", note, part, "}")
            self._in_notes = False

    def _drawing(self, drawing: Element) -> str:
        boxes = list(_children(drawing, "txbxContent"))
        for box in boxes:
            self._story("{\\shp{\\*\\shpinst{\\shptxt ", box, self._part, "}}}")
        self._looks.others.update(f"pict {sorted(extent.items())}" for extent in drawing.iter("{*}extent"))
        data = self._linked(drawing)
        if not data and not boxes:  # shapes, without the numbers that Word gives them afresh
            data = re.sub(rb' [\w:]*(?:[iI]d|name)="[^"]*"| xmlns:\w+="[^"]*"', b"", etree.tostring(drawing))
        crops = (f"\\piccrop{side}{number(crop.get(side))}" for crop in drawing.iter("{*}srcRect") for side in "ltrb")
        return picture(data).replace("\\pict", "\\pict" + "".join(crops), 1) if data else ""

    def _linked(self, element: Element) -> bytes:
        """What it refers to: a picture, a chart or a file. A picture that has an SVG form is that."""
        holders = list(element.iter("{*}svgBlip")) or [each for each in element.iter() if "hlink" not in _name(each)]
        identifiers = (str(text) for each in holders for name, text in each.items() if str(name).startswith(R) and text)
        parts = (self.package.linked(self._part, identifier) for identifier in identifiers)
        return b"".join(self.package.read(part) if self.package.has(part) else part.encode() for part in parts)

    def _made(self) -> datetime | None:
        part = self.package.related("", "core-properties")
        with suppress(ValueError, OverflowError, OSError):
            if part and self.package.has(part):
                created = self.package.tree(part).findtext("{*}created") or ""
                return datetime.fromisoformat(created).astimezone().replace(tzinfo=None)
        return None


def _children(parent: Element, *names: str) -> Iterator[Element]:
    """Through whatever wraps them, such as content controls."""
    for child in parent:
        if _name(child) in names:
            yield child
        elif _name(child) != "Fallback":
            yield from _children(child, *names)


def _name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def _is_locked(field: Element) -> bool:
    return field.get(f"{W}fldLock") in ("1", "true", "on")


def _choice(form: Element | None) -> str:
    """What is chosen in a form field, which stores no result."""
    if form is None:
        return ""
    if value(form, "checkBox") is not None:
        path = "checkBox/default" if value(form, "checkBox/checked") is None else "checkBox/checked"
        return "checked" if is_on(form, path) else "not checked"
    entries = [entry.get(f"{W}val", "") for entry in form.iter(f"{W}listEntry")]
    return "".join(entries[number(value(form, "ddList/result")) :][:1])
