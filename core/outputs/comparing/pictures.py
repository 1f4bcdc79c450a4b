"""The pictures of two documents. One whose bytes differ can still show the same, and is then no change."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from studydesk.core.formats.rtf.characters import ATOM_END, PICTURE, shown
from studydesk.core.formats.rtf.model import Block, Document
from studydesk.core.formats.rtf.pictures import picture_data
from studydesk.core.formats.rtf.writing import opening
from studydesk.core.outputs.model import Change, Kind, Options
from studydesk.core.text import counted

if TYPE_CHECKING:
    from studydesk.core.outputs.comparing.figures import Verdict

ATOMS = re.compile(f"{PICTURE}[^{ATOM_END}]*{ATOM_END}")
WORDING = "Text in the picture: "

_SHOWN = re.compile(r"\[picture [0-9a-f]{16}\]")
_ANOTHER = "The picture is another one."
_NEAR = 2  # how far from its turn a picture's counterpart is looked for


def has_wording(change: Change) -> bool:
    """Of a picture's change: whether its old and new are texts in the picture, with words that differ."""
    return WORDING in change.note


def is_only_wording(change: Change) -> bool:
    """Of a picture's change: whether nothing differs in the picture but some words, each where it was."""
    return change.note.startswith(WORDING)


class Pictures:
    """It gives an old picture the atom of the new one that shows the same, so it comes before the alignment."""

    def __init__(self, old: Document, new: Document, options: Options) -> None:
        self._old, self._new, self._options = old, new, options
        self._verdicts: dict[tuple[str, str], Verdict] = {}
        self._relabelled: dict[str, str] = {}  # by the atom given to a page's picture, the one that it had
        self.ignored: list[Change] = []
        self.are_reencoded = False
        gone = [atom for atom in old.pictures if atom not in new.pictures]
        come = [atom for atom in new.pictures if atom not in old.pictures]
        self.same: dict[str, str] = {}
        for at, atom in enumerate(gone):
            steps = range(min(_NEAR, abs(len(come) - len(gone))) + 1)
            places = (at + step if len(come) > len(gone) else at - step for step in steps)
            near = (come[place] for place in places if 0 <= place < len(come))
            if match := next((other for other in near if self.verdict(atom, other).is_same), None):
                self.same[atom] = match
                self.are_reencoded |= not self.verdict(atom, match).ignored
        if old.pictures and new.pictures and new.source.startswith(opening()):  # RTF has no pictures of pages
            self._set_relabelled_apart()
        if self.same:
            self._rename()

    def data(self, atom: str) -> tuple[bytes, str]:
        atom = self._relabelled.get(atom, atom)
        document = self._new if atom in self._new.pictures else self._old
        return picture_data(document.source, *document.pictures[atom])

    def verdict(self, old: str, new: str) -> "Verdict":
        from studydesk.core.outputs.comparing.figures import compare_figures

        if (old, new) not in self._verdicts:
            (before, was_cropped), (after, is_cropped) = self.data(old), self.data(new)
            verdict = compare_figures(before, after, self._options)
            if was_cropped != is_cropped:
                verdict = verdict._replace(
                    drawing=f"The picture is cropped differently. {verdict.drawing if before != after else ''}".strip()
                )
            self._verdicts[old, new] = verdict
        return self._verdicts[old, new]

    def described(self, changes: Sequence[Change]) -> tuple[Change, ...]:
        """With what changed in each picture, in place of their digests."""
        atoms = {shown(atom): atom for document in (self._old, self._new) for atom in document.pictures}
        atoms |= {shown(atom): atom for atom in self._relabelled}
        return tuple(
            self._described(change, atoms) if change.part == "picture" else change
            for change in (self._without_repeats(changes, atoms) if self._relabelled else changes)
        )

    def _without_repeats(self, changes: Sequence[Change], atoms: dict[str, str]) -> Iterator[Change]:
        """A label's move is not listed for the picture if it is for the page's text."""
        from studydesk.core.outputs.comparing.page_figures import are_listed

        by_page = defaultdict(list)
        for change in changes:
            by_page[change.page].append(change)
        for change in changes:
            old, new = atoms.get(change.old, ""), atoms.get(change.new, "")
            verdict = self._verdicts.get((old, new)) if old in self._relabelled else None
            labels = verdict.labels if verdict and not verdict.drawing else ()
            if not (labels and are_listed(labels, by_page[change.page])):
                yield change

    def _described(self, change: Change, atoms: dict[str, str]) -> Change:
        before, after = (
            [atoms[name] for name in _SHOWN.findall(text) if name in atoms] for text in (change.old, change.new)
        )
        old, new = (
            f"[{counted(len(found), 'picture').removeprefix('1 ')}]" if found else "" for found in (before, after)
        )
        change = change._replace(old=old, new=new, basis=change.stored)
        if change.kind != Kind.CHANGED or len(before) != len(after):
            return change
        verdicts = [self.verdict(a, b) for a, b in zip(before, after, strict=True) if a != b]
        texts = [text for verdict in verdicts for text in verdict.texts]
        self.ignored += (_at(each, change.page, change.line) for verdict in verdicts for each in verdict.ignored)
        notes = sorted(
            (note for verdict in verdicts for note in verdict.notes() or [_ANOTHER]),
            key=lambda note: note.startswith(WORDING),
        )
        if digests := "".join(verdict.digest for verdict in verdicts):
            change = change._replace(basis=(*change.stored[:3], change.stored[3] + digests))
        if texts:
            old, new = (" | ".join(filter(None, side)) for side in zip(*((t.old, t.new) for t in texts), strict=True))
        return change._replace(old=old, new=new, note=" ".join(notes) or _ANOTHER)

    def _set_relabelled_apart(self) -> None:
        from studydesk.core.outputs.comparing.figures import Verdict
        from studydesk.core.outputs.comparing.page_figures import relabelled

        for old, new, labels in relabelled(self._old, self._new):
            self._verdicts[old.atom, new.atom] = Verdict(labels=labels)
            for block, atom in (old, new):
                self._relabelled[atom], block.cells = block.cells[0], (atom,)

    def _rename(self) -> None:
        for block in _blocks(self._old):
            for atom in ATOMS.findall("".join(block.cells)):
                if atom in self.same:
                    block.cells = tuple(cell.replace(atom, self.same[atom]) for cell in block.cells)
                    page = block.page if self._old.pages > 1 else None
                    self.ignored += (
                        _at(each, page, block.line) for each in self.verdict(atom, self.same[atom]).ignored
                    )


def _at(change: Change, page: int | None, line: int) -> Change:
    return change._replace(part="picture", page=page, line=line, row="", column="")


def _blocks(document: Document) -> Iterator[Block]:
    yield from document.body
    for story in (*document.margins, *document.notes):
        yield from story.blocks
