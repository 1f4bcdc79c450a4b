"""Writing tracked changes into a .docx file, and leaving the rest of it as it is."""

import posixpath
from collections.abc import Iterable, Sequence
from copy import deepcopy
from datetime import datetime
from itertools import count, pairwise

from lxml import etree

from studydesk.core.formats.rtf.characters import ATOM_START, PICTURE, shown, unshifted
from studydesk.core.formats.rtf.model import Block, Piece
from studydesk.core.formats.word.package import Element, R, W
from studydesk.core.formats.word.reading import WordFile
from studydesk.core.text import printable

Range = tuple[int, int]

_SPACES_KEPT = "{http://www.w3.org/XML/1998/namespace}space"
_NOT_COPIED = (
    "bookmarkStart",
    "bookmarkEnd",
    "commentRangeStart",
    "commentRangeEnd",
    "commentReference",
    "footnoteReference",
    "endnoteReference",
    "sectPr",
)


class WordTracker:
    """Blocks and pieces are those that the RTF reader made of the two files. `author` is whose change it is."""

    def __init__(self, old: WordFile, new: WordFile, when: datetime) -> None:
        self._old, self._new, self._date = old, new, f"{when:%Y-%m-%dT%H:%M:%SZ}"
        self._numbers = count(900_000)  # above those of the file's own bookmarks and drawings
        self.is_empty = True

    def insert(self, block: Block, author: str) -> None:
        for piece in block.pieces():
            if (element := self._element(self._new, piece.start)) is not None:
                self._mark(element, "ins", author)

    def delete(self, blocks: Sequence[Block], beside: Block, after: bool, author: str) -> None:
        """Put the old file's blocks back, as deleted, before or after a block of the new."""
        found = self._new.elements.get(beside.spans[-3])
        if not found or not blocks:
            return
        anchor, part = found
        if anchor.tag == f"{W}r":
            anchor = next(anchor.iterancestors(f"{W}p"))
        if beside.continues and not after and not any(block.layout for block in blocks):
            first = self._element(self._new, beside.spans[0])
            for block in blocks if first is not None and first.tag == f"{W}r" else ():
                line_break = etree.Element(f"{W}r")
                etree.SubElement(line_break, f"{W}br")
                for run in (*self._copies(list(block.pieces()), (0, len(block.cells[0])), part), line_break):
                    _outermost(first).addprevious(self._deletion(run, author))
            return
        copies = [copy for block in blocks if (copy := self._deleted_block(block, part, author)) is not None]
        if anchor.tag == f"{W}tr" and not all(block.layout for block in blocks):
            anchor = _parted_at(anchor, after)
        if anchor.tag != f"{W}tr":
            copies = self._in_tables(copies, blocks)
        for copy in copies[::-1] if after else copies:
            (anchor.addnext if after else anchor.addprevious)(copy)

    def revise(
        self,
        old: Sequence[Piece],
        new: Sequence[Piece],
        edits: Iterable[tuple[Sequence[Range], Sequence[Range], int, bool]],
        author: str,
    ) -> None:
        """One cell or line. Each edit has the old stretches, the new, where they go, and whether a space parts them."""
        edits = list(edits)
        cuts = {offset for _, come, at, _ in edits for span in (*come, (at,)) for offset in span}
        runs = [entry for piece in new if piece.text for entry in self._split(piece, cuts)]
        end = self._new.elements.get(new[-1].start)
        for gone, come, at, needs_space in edits if end else ():
            assert end
            copies = [run for span in gone for run in self._copies(old, span, end[1])]
            for copy in (*copies, _with_text(copies[-1], " ")) if copies and needs_space else copies:
                following = next((run for offset, run in runs if offset >= at and run.tag == f"{W}r"), None)
                deletion = self._deletion(copy, author)
                if following is not None:
                    _outermost(following).addprevious(deletion)
                elif end[0].tag == f"{W}p":
                    end[0].append(deletion)
                else:
                    _outermost(end[0]).addprevious(deletion)
            for offset, run in runs:
                if any(start <= offset < stop for start, stop in come):
                    self._mark(run, "ins", author)

    def _split(self, piece: Piece, cuts: set[int]) -> list[tuple[int, Element]]:
        run = self._element(self._new, piece.start)
        inner = sorted(cut - piece.offset for cut in cuts if piece.offset < cut < piece.offset + len(piece.text))
        if run is None or not inner or run.find(f"{W}t") is None:
            return [] if run is None else [(piece.offset, run)]
        runs = [(piece.offset + a, _with_text(run, piece.text[a:b])) for a, b in pairwise((0, *inner, len(piece.text)))]
        for _, part in runs:
            run.addprevious(part)
        run.clear()
        return runs

    def _copies(self, pieces: Sequence[Piece], span: Range, part: str) -> list[Element]:
        copies = []
        for piece in pieces:
            if text := piece.text[max(0, span[0] - piece.offset) : max(0, span[1] - piece.offset)]:
                run, origin = self._old.elements.get(piece.start, (None, ""))
                if run is not None and run.tag == f"{W}r" and (text.startswith(PICTURE) or run.find(f"{W}t") is None):
                    copies.append(self._carried(run, origin, part))
                else:
                    copies.append(_with_text(run, shown(text) if ATOM_START in text else text))
        return copies

    def _deleted_block(self, block: Block, part: str, author: str) -> Element | None:
        ending, origin = self._old.elements.get(block.spans[-3], (None, ""))
        if ending is None:
            return None
        if block.layout:
            copy = self._carried(ending, origin, part)
        else:
            paragraph = ending if ending.tag == f"{W}p" else next(ending.iterancestors(f"{W}p"))
            copy = etree.Element(f"{W}p")
            copy.extend(self._carried(own, origin, part) for own in paragraph.findall(f"{W}pPr"))
            copy.extend(self._copies(list(block.pieces()), (0, len(block.cells[0])), part))
        for element in list(copy.iter(f"{W}r", f"{W}p", f"{W}tr")):
            self._mark(element, "del", author)
        return copy

    def _in_tables(self, copies: Sequence[Element], blocks: Sequence[Block]) -> list[Element]:
        """Rows get a table of their own, like the one that they were in."""
        rows = (self._old.elements[block.spans[-3]][0] for block in blocks if block.layout)
        placed: list[Element] = []
        for copy in copies:
            if copy.tag != f"{W}tr":
                placed.append(copy)
                continue
            table = next(next(rows).iterancestors(f"{W}tbl"))
            if not placed or placed[-1].tag != f"{W}tbl":
                placed.append(_empty_like(table))
            placed[-1].append(copy)
        return placed

    def _carried(self, element: Element, origin: str, part: str) -> Element:
        """A copy for the new file, which is given the pictures that the copy shows."""
        copy, old, new = deepcopy(element), self._old.package, self._new.package
        etree.strip_elements(copy, *(W + name for name in _NOT_COPIED), with_tail=False)
        for each in list(copy.iter()):
            if str(each.tag).endswith("}docPr"):
                each.set("id", str(next(self._numbers)))
            for name, identifier in [(str(name), text) for name, text in each.items() if str(name).startswith(R)]:
                link = next((deepcopy(link) for link in old.links(origin) if link.get("Id") == identifier), None)
                if link is None:
                    continue
                if link.get("TargetMode") != "External":
                    link.set("Target", f"/{self._carry_part(old.linked(origin, str(identifier)))}")
                link.set("Id", f"rId{next(self._numbers)}")
                each.set(name, link.get("Id", ""))
                new.links(part).append(link)
        return copy

    def _carry_part(self, part: str) -> str:
        old, new = self._old.package, self._new.package
        name = f"word/media/old{next(self._numbers)}{posixpath.splitext(part)[1]}"
        new.added[name] = old.read(part) if old.has(part) else b" "
        kinds = {
            (e.get("PartName") or f".{e.get('Extension')}").lower(): e.get("ContentType", "")
            for e in old.tree("[Content_Types].xml")
        }
        kind = kinds.get(f"/{part}".lower()) or kinds.get(posixpath.splitext(part)[1].lower(), "image/png")
        types = new.tree("[Content_Types].xml")
        etree.SubElement(types, str(types.tag).replace("}Types", "}Override"), PartName=f"/{name}", ContentType=kind)
        return name

    def _mark(self, element: Element, kind: str, author: str) -> None:
        if element.tag == f"{W}r":
            revision = self._revision(kind, author)
            element.addprevious(revision)
            revision.append(_as_deleted(element) if kind == "del" else element)
        elif element.tag == f"{W}tr":
            _child(element, "trPr", len(element.findall(f"{W}tblPrEx"))).append(self._revision(kind, author))
        else:
            own = _child(element, "pPr", 0)
            last = len(own) - len(list(own.iterchildren(f"{W}sectPr", f"{W}pPrChange")))
            _child(own, "rPr", last).insert(0, self._revision(kind, author))

    def _deletion(self, run: Element, author: str) -> Element:
        revision = self._revision("del", author)
        revision.append(_as_deleted(run))
        return revision

    def _revision(self, kind: str, author: str) -> Element:
        self.is_empty = False
        facts = {"id": str(next(self._numbers)), "author": printable(author), "date": self._date}
        return etree.Element(W + kind, {W + name: text for name, text in facts.items()})

    @staticmethod
    def _element(file: WordFile, position: int) -> Element | None:
        return file.elements.get(position, (None,))[0]


def _parted_at(row: Element, after: bool) -> Element:
    """The row's table, made to begin or end with it. Word joins the parts again once nothing is between them."""
    table = next(row.iterancestors(f"{W}tbl"))
    if row.getparent() is not table or next(row.itersiblings(f"{W}tr", preceding=not after), None) is None:
        return table
    rest = _empty_like(table)
    rest.extend([row, *row.itersiblings()][after:])
    table.addnext(rest)
    return table if after else rest


def _empty_like(table: Element) -> Element:
    empty = etree.Element(f"{W}tbl")
    empty.extend(map(deepcopy, table.iterchildren(f"{W}tblPr", f"{W}tblGrid")))
    return empty


def _outermost(run: Element | None) -> Element:
    assert run is not None
    parent = run.getparent()
    return parent if parent is not None and parent.tag == f"{W}ins" else run


def _child(parent: Element, name: str, place: int) -> Element:
    child = parent.find(W + name)
    if child is None:
        child = etree.Element(W + name)
        parent.insert(place, child)
    return child


def _with_text(like: Element | None, text: str) -> Element:
    run = etree.Element(f"{W}r")
    if like is not None:
        run.extend(map(deepcopy, like.findall(f"{W}rPr")))
    if text == "\n":
        etree.SubElement(run, f"{W}br")
    else:
        etree.SubElement(run, f"{W}t", {_SPACES_KEPT: "preserve"}).text = printable(unshifted(text))
    return run


def _as_deleted(run: Element) -> Element:
    for text in run.iterchildren(f"{W}t", f"{W}instrText"):
        text.tag = f"{W}delText" if text.tag == f"{W}t" else f"{W}delInstrText"
    return run
