"""Carrying comments from an issue's earlier key to its present one, when its wording has changed.

Comments are copied, not shared, so that a match can be rejected without disturbing what the older issue had.
"""

from collections.abc import Collection, Iterable

from studydesk.core.issues.book import LINKED, REJECTED, Book, Sighting
from studydesk.core.issues.pickup import note_sighting
from studydesk.core.study.ledger import Entry


def link(book: Book, keys: Iterable[tuple[str, str]], current: Collection[str]) -> None:
    """Link each old key to its new one, then bring every link in the book up to date."""
    for old, new in keys:
        if book.links.get((new, old)) == LINKED:  # the wording has gone back to what it was
            book.record("link", new, old, LINKED, "")
        if not book.links.get((old, new)):
            book.record("link", old, new, new=LINKED)
    for (old, new), state in list(book.links.items()):
        if state == LINKED and old in current and new in current:  # side by side, they are two issues after all
            book.record("link", old, new, LINKED, REJECTED)
        elif state == LINKED and old not in current:
            _carry(book, old, new)


def reject(book: Book, old: str, new: str, run: str) -> list[Entry]:
    """Take back what was carried, and leave what has been written since."""
    entries = [book.record("link", old, new, LINKED, REJECTED)]
    for column, cell in list(book.cells[new].items()):
        source = book.cell(old, column)
        carried = [rival for rival in cell.rivals if source.has_had(rival.text)]
        entries += [book.record("rival", new, column, rival.text, origin=rival.author) for rival in carried]
        if cell.text and cell.history[-1].origin and cell.history[-1].run != run and source.has_had(cell.text):
            entries.append(book.record("comment", new, column, cell.text, "", run=run))
    return entries


def ancestors(book: Book, key: str) -> list[str]:
    """The key, and then those that it had under earlier wordings."""
    keys = [key]
    for later in keys:
        keys += [
            old for (old, new), state in book.links.items() if new == later and state == LINKED and old not in keys
        ]
    return keys


def superseded(book: Book) -> set[str]:
    return {old for (old, _), state in book.links.items() if state == LINKED}


def _carry(book: Book, old: str, new: str) -> None:
    """A three-way merge, as for a file: an edit made later under the old wording still arrives."""
    base = book.sightings.get((f"{old}>{new}", ""), Sighting()).texts
    for column, source in list(book.cells[old].items()):
        target, before = book.cell(new, column), base.get((new, column), "")
        if source.text not in (before, target.text):
            version = source.history[-1]
            follows = target.text == before or (not before and source.has_had(target.text))
            if follows:
                book.record("comment", new, column, target.text, source.text, origin=version.author, run=version.run)
            elif source.text and not target.has_had(source.text):
                book.record("rival", new, column, new=source.text, origin=version.author, run=version.run)
        for rival in source.rivals:
            if not book.cell(new, column).has_had(rival.text):
                book.record("rival", new, column, new=rival.text, origin=rival.author, run=rival.run)
    texts = {(new, column): cell.text for column, cell in book.cells[old].items() if cell.text}
    if texts or base:
        note_sighting(book, f"{old}>{new}", "", texts)
