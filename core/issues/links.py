"""Linking the keys that one issue has had, so that they share their comments."""

from collections import defaultdict
from collections.abc import Sequence

from studydesk.core.issues.book import LINKED, REJECTED, Book
from studydesk.core.study.ledger import Entry


def state(book: Book, a: str, b: str) -> str:
    return book.links.get((min(a, b), max(a, b)), "")


def set_state(book: Book, a: str, b: str, new: str) -> Entry:
    return book.record("link", min(a, b), max(a, b), state(book, a, b), new)


def link(book: Book, issues: Sequence[tuple[str, str | None]]) -> None:
    """Make the book agree with a comparison. `issues` has each one's key, and the key whose comments it carries."""
    claims = defaultdict(set)
    for number, keys in enumerate(issues):
        for key in filter(None, keys):
            claims[book.family(key)].add(number)
    # Keys that were taken for one issue now stand side by side. They part, and each keeps the text that it showed.
    parted = {key for family, numbers in claims.items() if len(numbers) > 1 for key in family}
    shown = {
        key: book.cells_of(earlier) for key, earlier in issues if earlier and not parted.isdisjoint((key, earlier))
    }
    for (a, b), present in list(book.links.items()):
        if present == LINKED and a in parted:
            set_state(book, a, b, REJECTED)
    for key, earlier in issues:
        if earlier and key != earlier and state(book, key, earlier) != LINKED:
            set_state(book, key, earlier, LINKED)
    for key, cells in shown.items():
        for column, cell in cells.items():
            if cell.text and cell.text != (text := book.cell(key, column).text):
                book.record(
                    "comment", key, column, text, cell.text, origin=cell.history[-1].author, run=cell.history[-1].run
                )
