"""Changes as they are listed: their texts, and each repeated one only once."""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence

from studydesk.core.formats.rtf.characters import ATOM_END, PICTURE, shown
from studydesk.core.outputs.model import Change, Kind
from studydesk.core.outputs.reading.lines import Line, Span

_PICTURES = re.compile(f"{PICTURE}[^{ATOM_END}]*{ATOM_END}")


class Listing:
    """Changes in the order found. One with an identity is listed once, however often it recurs."""

    def __init__(self) -> None:
        self.changes: list[Change] = []
        self._places: dict[Hashable, int] = {}
        self._seen: set[tuple[Hashable, Hashable]] = set()

    def add(self, change: Change, identity: Hashable = None, occurrence: Hashable = None) -> None:
        if identity is None or self._places.setdefault(identity, len(self.changes)) == len(self.changes):
            self.changes.append(change)
        elif (identity, occurrence) not in self._seen:
            first = self.changes[self._places[identity]]
            if first.row != change.row and not (first.is_data or first.stored[0]):  # it is no one by-group's
                first = first._replace(row="")
            self.changes[self._places[identity]] = with_tables(first, change.tables)._replace(times=first.times + 1)
        if identity is not None:
            self._seen.add((identity, occurrence))


def with_tables(change: Change, tables: Sequence[str]) -> Change:
    return change._replace(tables=tuple(dict.fromkeys((*change.tables, *tables)))) if tables else change


def with_values(change: Change, values: Iterable[str]) -> Change:
    text = shown(" | ".join(filter(None, (change.column, *values))))
    if change.kind == Kind.COLUMN_MOVED:
        return change
    return change._replace(new=text) if change.kind == Kind.COLUMN_INSERTED else change._replace(old=text)


def paired_up(ignored: Sequence[Change]) -> Iterator[Change]:
    """A wholly ignored line that both sides have is no difference."""
    both = {(c.part, c.old) for c in ignored if not c.new} & {(c.part, c.new) for c in ignored if not c.old}
    return (c for c in ignored if (c.old and c.new) or (c.part, c.old or c.new) not in both)


def pictures_apart(change: Change) -> Iterator[Change]:
    """A picture and the text beside it are two changes."""
    old, new = change.old, change.new
    if PICTURE in old or PICTURE in new:
        before, after = ("".join(_PICTURES.findall(text)) for text in (old, new))
        rest = [_PICTURES.sub("", text).strip(" |\n") for text in (old, new)]
        if before != after or rest[0] == rest[1]:
            yield change._replace(part="picture", row="", old=shown(before), new=shown(after))
        if rest[0] == rest[1]:
            return
        old, new = rest
    yield change._replace(old=shown(old), new=shown(new))


def plain(text: str) -> str:
    return " ".join(part.strip() for part in text.strip().split("\n")) if "\n" in text else text.strip()


def whole(line: Line) -> str:
    return " | ".join(map(plain, line.block.cells)).rstrip(" |") if line.is_row else plain(line.block.cells[0])


def span_text(line: Line, span: Span) -> str:
    return shown(line.block.cells[span.cell][span.start : span.end])
