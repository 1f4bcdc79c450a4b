"""The figures on the pages of two PDFs. The same pixels can have other labels, which a picture's digest leaves out."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from studydesk.core.formats.pictures.page_figure import PageFigure, unpacked
from studydesk.core.formats.rtf.characters import PICTURE, atom, shown
from studydesk.core.formats.rtf.model import Block, Document
from studydesk.core.formats.rtf.pictures import picture_data
from studydesk.core.outputs.comparing.figure_labels import MOVED, Relabelling, relabellings
from studydesk.core.outputs.model import Change


class Renamed(NamedTuple):
    block: Block
    atom: str


def beyond_the_pixels(found: Sequence[Relabelling]) -> list[Relabelling]:
    """Those that a change in the pixels does not vouch for."""
    return [each for each in found if each.how != MOVED or not (each.old.is_in_drawing and each.new.is_in_drawing)]


def relabelled(old: Document, new: Document) -> Iterator[tuple[Renamed, Renamed, list[Relabelling]]]:
    """Old and new pictures with the same pixels, with atoms that differ if their labels do.

    Where several pages have those pixels, each gets atoms of its own, or the others would pass for a repeated header.
    """
    before, after = _by_atom(old), _by_atom(new)
    for name, blocks in before.items():
        pairs = list(zip(blocks, after.get(name, ()), strict=False))
        found = [_between(_figure(old, was), _figure(new, now)) for was, now in pairs]
        for turn, ((was, now), labels) in enumerate(zip(pairs, found, strict=True) if any(found) else ()):
            atoms = [atom(PICTURE[1:] + digest_of(own, f"{name} {turn}")) for own in (labels, [])]
            yield Renamed(was, atoms[0]), Renamed(now, atoms[1]), labels


def _between(old: PageFigure | None, new: PageFigure | None) -> list[Relabelling]:
    return relabellings(old.labels, new.labels) if old and new else []


def digest_of(found: Sequence[Relabelling], picture: str = "") -> str:
    """Without their texts, which are listed, and can hold a stamp."""
    facts = [(each.how, *(side.at if each.how == MOVED else side.colours for side in each[1:])) for each in found]
    return hashlib.sha256(repr((picture, facts)).encode()).hexdigest()[:16]


def are_listed(found: Sequence[Relabelling], changes: Sequence[Change]) -> bool:
    """Whether each has only moved, and the changes in its page's text show it going from one place to another."""
    differing = [(_fields(change.old), _fields(change.new)) for change in changes]
    gone = {text for old, new in differing for text in old - new}
    come = {text for old, new in differing for text in new - old}
    both = gone & come
    return all(each.how == MOVED and shown(each.old.text) in both for each in found)


def _figure(document: Document, block: Block) -> PageFigure | None:
    return unpacked(picture_data(document.source, block.start, block.end)[0])


def _fields(text: str) -> set[str]:
    return {field.strip() for field in text.split("  ")}


def _by_atom(document: Document) -> dict[str, list[Block]]:
    blocks = defaultdict(list)
    for block in document.body:
        if block.cells[0] in document.pictures:
            blocks[block.cells[0]].append(block)
    return blocks
