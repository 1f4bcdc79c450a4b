"""A short cut for a rerun whose body is what it was, as is usual where the stamp is in the page header or footer.

A row can then differ only by standing under other columns of a page header, and any row of its shape shows that.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import attrgetter

from studydesk.core.formats.rtf.model import Block, Document

EDGE = 15  # rows at either end of a table, among which its headers, titles and credits are looked for

_ALL_THAT_IS_SEEN = attrgetter("cells", "layout", "styles", "depth", "continues", "page", "line")


def thinned(old: Document, new: Document) -> tuple[Document, Document] | None:
    """Both, without the rows that are like one above them. None if their bodies differ at all, or few rows would go."""
    if old.pictures or new.pictures or new.settled or len(old.sheets) != len(new.sheets):
        return None
    sheets = list(zip(old.sheets, new.sheets, strict=True))
    if any(list(map(_ALL_THAT_IS_SEEN, a.blocks)) != list(map(_ALL_THAT_IS_SEEN, b.blocks)) for a, b in sheets):
        return None
    kept = [list(_telling(sheet.blocks)) for sheet in new.sheets]
    if sum(len(sheet.blocks) for sheet in new.sheets) - sum(map(len, kept)) < EDGE:
        return None
    return _with_only(old, kept), _with_only(new, kept)


def _telling(blocks: Sequence[Block]) -> Iterator[int]:
    """The numbers of all but those rows in the middle of a table that have the shape of an earlier one."""
    others = [at for at, row in enumerate(blocks) if not row.layout or row.layout.is_header or len(row.cells) < 2]
    start = 0
    for end in (*others, len(blocks)):
        shapes = set()
        for at in range(start, end):
            shape = (blocks[at].layout, *map(bool, map(str.strip, blocks[at].cells)))
            if shape not in shapes or not start + EDGE <= at < end - EDGE:
                shapes.add(shape)
                yield at
        if end < len(blocks):
            yield end
        start = end + 1


def _with_only(document: Document, kept: Sequence[Sequence[int]]) -> Document:
    sheets = zip(document.sheets, kept, strict=True)
    return replace(document, sheets=[replace(sheet, blocks=[sheet.blocks[at] for at in own]) for sheet, own in sheets])
