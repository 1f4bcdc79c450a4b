"""The new file with tracked changes, such that accepting them gives the new text and rejecting them the old."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import groupby

from studydesk.core.formats.rtf.characters import PICTURE
from studydesk.core.formats.rtf.deleted import Deleted
from studydesk.core.formats.rtf.model import CELL_MARK, END_MARK, Block, Piece
from studydesk.core.formats.rtf.tokens import group_end
from studydesk.core.formats.rtf.tracking import Author, Tracker
from studydesk.core.outputs.comparing.alignment import Alignment
from studydesk.core.outputs.comparing.cells import CellMap
from studydesk.core.outputs.comparing.pictures import ATOMS
from studydesk.core.outputs.comparing.rows import Pair
from studydesk.core.outputs.comparing.script import margin_script, notes_script
from studydesk.core.outputs.comparing.words import Hunk, readable_hunks
from studydesk.core.outputs.reading.lines import Line, Role

LAYOUT = "{} (layout only)"


def redline(alignment: Alignment, body: Sequence[Pair], author: str, when: datetime) -> Tracker:
    """`body` is the body's script. The lines must have been marked by `changes.Findings`."""
    writer = _Redliner(alignment, author, when)
    for old, new, page in alignment.matched_margins:
        if new:
            writer.follow(margin_script(alignment, old, new), new.end)
        elif old and alignment.old.text_of(old):
            first = page.lines[0].block.start if page.lines else alignment.new.document.end
            writer.tracker.add(first, writer.deleted.story(old.kind, old.blocks, writer.author.deleted))
    for kind in alignment.notes:
        writer.follow(writer.restore_notes(notes_script(alignment, kind), body), alignment.new.document.end)
    writer.follow(with_lost_titles(body, alignment), alignment.new.document.end)
    return writer.tracker


def with_lost_titles(body: Sequence[Pair], alignment: Alignment) -> list[Pair]:
    """A deleted page's own header cannot be tracked as one, so what it alone said is put above that page's rows."""
    kept = {old for old, _, _ in alignment.matched_margins}
    titles = {}
    for page in alignment.old.pages:
        stories = [story for story in page.margins.values() if story not in kept and "header" in story.kind]
        kept.update(stories)
        if lost := [line for story in stories for line in alignment.old.text_of(story) if line.changed]:
            titles[next(iter(page.having(Role.CONTENT)), None)] = lost
    if not titles:
        return list(body)
    script: list[Pair] = []
    for pair in body:
        if pair.old and not pair.new:
            script += (Pair(line, None) for line in titles.get(pair.old, ()))
        script.append(pair)
    return script


class _Redliner:
    def __init__(self, alignment: Alignment, author: str, when: datetime) -> None:
        self._alignment, self._source = alignment, alignment.new.document.source
        self.tracker = Tracker(alignment.new.document, when)
        self.deleted = Deleted(alignment.old.document, alignment.new.document)
        self.author = self.tracker.author(author)
        # Text that only moved across a page break has its own author, whom Word colours and filters apart.
        self._layout = self.tracker.author(LAYOUT.format(author))

    def follow(self, script: Sequence[Pair], end: int) -> None:
        """`end` is where deleted lines go if nothing is left to put them beside."""
        last: Pair | None = None
        outer: Pair | None = None
        gone: list[Line] = []
        come: list[Line] = []
        for pair in (*script, None):
            old, new, _ = pair or Pair(None, None)
            cells = cell_map(self._alignment, old, new) if old and new else None
            if pair and cells is None:
                gone += [old] if old else []
                come += [new] if new else []
                continue
            following = new.block if new else None
            if gone:
                nested = all(line.block.depth > 1 for line in gone)
                self._delete(
                    gone, last if nested else outer, following or (come[0].block if come and not last else None), end
                )
            if come:
                self._insert(come, last.new if last else None)
            if old and new and cells:
                self._revise(old, new, cells)
            gone, come, last = [], [], pair
            outer = pair if following and following.depth < 2 else outer

    def restore_notes(self, script: Sequence[Pair], body: Sequence[Pair]) -> list[Pair]:
        """Put back each footnote or text box that is wholly gone, near its old place. Returns the other pairs."""
        old, gone = self._alignment.old, {pair.old for pair in script if not pair.new}
        stories = [story for story in old.document.notes if old.stories[story] and gone.issuperset(old.stories[story])]
        anchors = [(a.block.end, b.block) for a, b, _ in body if a and b] if stories else []
        for story in stories:
            at = min(bisect(anchors, story.end, key=lambda anchor: anchor[0]), len(anchors) - 1)
            position = anchors[at][1].spans[0] if anchors else self._alignment.new.document.end
            self.tracker.add(position, self.deleted.story(story.kind, story.blocks, self.author.deleted))
        restored = {line for story in stories for line in old.stories[story]}
        return [pair for pair in script if pair.old not in restored]

    def _revise(self, old: Line, new: Line, cells: CellMap) -> None:
        author, before, after = self._author(new), by_cell(old.block), by_cell(new.block)
        for i, j, hunks in cell_edits(self._alignment, old, new, cells):
            deletions: dict[int, str] = defaultdict(str)
            pieces = [] if i is None else before[i]
            for hunk in hunks:
                for span in hunk.old:
                    deletions[hunk.at] += self.deleted.text(pieces, *span, author.deleted)
                if hunk.needs_space:
                    deletions[hunk.at] += f"{{{author.deleted}  }}"
            self.tracker.revise_cell(after[j], [span for hunk in hunks for span in hunk.new], deletions, author)

    def _insert(self, lines: Sequence[Line], kept: Line | None) -> None:
        """Lines added to the end of a paragraph take the break before them, and leave it its own mark."""
        lines = [line for line in lines if line.key or not line.ignored]
        closing = None
        if lines and kept and lines[0].block.continues:
            closing = next((line for line in lines if self._ending(line.block) != "line"), None)
            if closing:
                self.tracker.mark(kept.block.spans[-3], kept.block.end, self._author(lines[0]))
        for line in lines:
            self.tracker.mark_block(line.block, self._author(line), with_ending=line is not closing)

    def _delete(self, lines: Sequence[Line], last: Pair | None, following: Block | None, end: int) -> None:
        """Each line stays on the page that it was on: after the last kept line, or else before the next."""
        lines = [line for line in lines if line.key or not line.ignored]
        if lines and last and last.old and last.new:
            page = last.old.block.page
            count = sum(line.block.page == page or not following or following.depth > 1 for line in lines)
            self._delete_after(lines[:count], last.new.block)
            lines = lines[count:]
        for line in lines:
            mark, block = self._author(line).deleted, line.block
            if following and following.depth > 1 and block.depth > 1:
                # LibreOffice needs the depth said again for each nested row.
                source = self.deleted.block(block, mark, depth=following.depth) + f"\\itap{following.depth} "
            elif following and following.continues and not block.layout:
                source = f"{self.deleted.line(block, mark)}{{{mark}\\line}}"
            else:
                source = self.deleted.block(block, mark)
            self.tracker.add(self._start(following, block) if following else end, source)

    def _delete_after(self, lines: Sequence[Line], kept: Block) -> None:
        within = not kept.layout
        open_ended = within and self._ending(kept) != "par"
        end = group_end(self._source, kept.end) + 1 if kept.depth > 1 else kept.end
        for at, line in enumerate(lines):
            mark, block = self._author(line).deleted, line.block
            if within and not block.layout and (block.continues or open_ended):
                self.tracker.add(kept.spans[-3], f"{{{mark}\\line}}{self.deleted.line(block, mark)}")
                continue
            ending = "line" if at + 1 < len(lines) and lines[at + 1].block.continues else "par"
            source = self.deleted.block(block, mark, depth=max(1, kept.depth), ending=ending)
            self.tracker.add(end, f"{{{mark}\\par}}{source}" if within and open_ended else source)
            within = False

    def _start(self, following: Block, deleted: Block) -> int:
        """A row of a nested table lies within a row of the outer one, and what is not nested goes before that."""
        if following.depth < 2 or deleted.depth > 1:
            return following.start
        outer = (line.block for line in self._alignment.new.everything if line.block.depth == 1)
        return next((block.start for block in outer if block.start <= following.start < block.end), following.start)

    def _ending(self, block: Block) -> str:
        source = self._source[block.spans[-3] : block.end]
        return "line" if source.startswith("\\line") else "par" if source else ""

    def _author(self, line: Line) -> Author:
        return self.author if line.changed else self._layout


def cell_map(alignment: Alignment, old: Line, new: Line) -> CellMap | None:
    """None where the row is replaced whole: a deleted cell cannot be tracked, nor can a cell's edges."""
    if not (old.changed or new.changed) and old.key == new.key:
        return ()
    # LibreOffice never finishes laying out some pages that have two large pictures in one paragraph.
    if new.replaced or (PICTURE in new.key and ATOMS.findall(old.key) != ATOMS.findall(new.key)):
        return None
    if len(old.cells) == len(new.cells):
        return tuple((at, at) for at in range(len(new.cells)))
    cells = alignment.columns.map(old, new)
    return cells if [i for i, j in cells if i is not None and j is not None] == [*range(len(old.cells))] else None


def cell_edits(
    alignment: Alignment, old: Line, new: Line, cells: CellMap
) -> Iterator[tuple[int | None, int, list[Hunk]]]:
    """Where columns changed places, each of their cells is tracked: its text may be the same, but not its meaning."""
    crossed = set()
    if new.changed and old.block.layout and new.block.layout and len(old.cells) == len(new.cells):
        crossed = {j for i, j in alignment.columns.map(old, new) if i != j}
    for i, j in cells:
        if j is None:
            continue
        if i is None:
            yield i, j, [Hunk([], [(0, len(new.block.cells[j]))], 0)]
        elif old.cells[i] != new.cells[j] or not new.block.layout or j in crossed:
            yield i, j, readable_hunks(old, i, new, j, whole=j in crossed)


def by_cell(block: Block) -> list[list[Piece]]:
    ends = (CELL_MARK,) if block.layout else (END_MARK,)
    pieces = (piece for piece in block.pieces() if piece.text or piece.mark in ends)
    return [list(group) for _, group in groupby(pieces, lambda piece: piece.cell)]
