"""Two documents, laid side by side: their content, their pages, and each page's furniture, headers and footers."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from studydesk.core.formats.rtf.model import FOOTNOTE, TEXT_BOX, Document, Story
from studydesk.core.outputs.comparing import sequences
from studydesk.core.outputs.comparing.cells import Columns
from studydesk.core.outputs.comparing.rows import Pair, pair_rows
from studydesk.core.outputs.model import Options
from studydesk.core.outputs.reading.furniture import doubt_furniture, mark_furniture
from studydesk.core.outputs.reading.groups import mark_displaced
from studydesk.core.outputs.reading.headings import assign_headings
from studydesk.core.outputs.reading.ignoring import ignore_bare_page_numbers, ignore_in
from studydesk.core.outputs.reading.labels import assign_labels
from studydesk.core.outputs.reading.lines import Line, Page, Role, Side
from studydesk.core.outputs.reading.panels import by_panel
from studydesk.core.outputs.reading.places import assign_grids
from studydesk.core.outputs.reading.ruling import read_ruling
from studydesk.core.outputs.reading.sections import assign_sections
from studydesk.core.progress import Progress, silent


class PagePair(NamedTuple):
    """Pages that share some rows, or that stand in the same place."""

    old: Page
    new: Page
    is_match: bool  # each is the other's one counterpart
    is_main: bool  # most of the rows of one or the other are shared


@dataclass(eq=False)
class Alignment:
    old: Side
    new: Side
    content: list[Pair]
    pages: list[PagePair]
    notes: dict[str, list[Pair]]
    columns: Columns

    def furniture(self, pages: PagePair, role: Role) -> list[Pair]:
        return pair_rows(pages.old.having(role), pages.new.having(role))

    def margin(self, old: Story | None, new: Story | None) -> list[Pair]:
        if (old, new) not in self._margins:
            self._margins[old, new] = pair_rows(self.old.text_of(old), self.new.text_of(new))
        return self._margins[old, new]

    @cached_property
    def _margins(self) -> dict[tuple[Story | None, Story | None], list[Pair]]:
        return {}

    @cached_property
    def matched_furniture(self) -> list[Pair]:
        matches = (pages for pages in self.pages if pages.is_match)
        return [pair for pages in matches for role in (Role.HEAD, Role.TAIL) for pair in self.furniture(pages, role)]

    @cached_property
    def matched_margins(self) -> list[tuple[Story | None, Story | None, Page]]:
        """Each new header and footer with the old one whose place it takes, and old ones that have no successor."""
        partners = {pages.new: pages.old for pages in sorted(self.pages, key=lambda pages: pages[2:])}
        found: dict[Story | str, tuple[Story | None, Story | None, Page]] = {}
        old = self.old.pages[0]
        for page in self.new.pages:
            old = partners.get(page, old)
            for before, after in margins_of(old, page):
                found.setdefault(after or (before.kind if before else ""), (before, after, page))
        return list(found.values())


def margins_of(old: Page, new: Page) -> Iterator[tuple[Story | None, Story | None]]:
    return (
        (old.margins.get(kind), new.margins.get(kind)) for kind in sorted({*old.margins, *new.margins}, reverse=True)
    )


def read_side(document: Document, options: Options) -> Side:
    pages = [Page([Line(b, "body") for b in sheet.blocks], sheet.margins, sheet.start) for sheet in document.sheets]
    side = Side(document, pages)
    for page in pages:
        read_ruling(page.lines)
    for story in (*document.margins, *document.notes):
        part = "body" if story.kind in (FOOTNOTE, TEXT_BOX) else story.kind[: len("header")]
        side.stories[story] = [Line(block, part) for block in story.blocks]
    for lines in (*(page.lines for page in pages), *side.stories.values()):
        ignore_in(lines, options)
    if not options.exact:
        ignore_bare_page_numbers(pages)
    return side


def align(
    before: Document, after: Document, options: Options, progress: Progress = silent, doubting: bool = False
) -> Alignment:
    """`doubting` takes the other view of the lines at the edges of pages that can be either furniture or content."""
    old, new = read_side(before, options), read_side(after, options)
    progress("Aligning", 1, 3)
    mark_furniture(old, new)
    if doubting:
        doubt_furniture(old, new)
    for side in (old, new):
        assign_headings(side)
        assign_labels(side)
        assign_grids(side)
    assign_sections(old, new)
    progress("Aligning", 2, 3)
    content = _pair_content(old, new)
    notes = {
        kind: pair_rows(*([line for line in side.notes(kind) if line.key] for side in (old, new)))
        for kind in (FOOTNOTE, TEXT_BOX)
    }
    return Alignment(old, new, content, _pair_pages(old, new, content), notes, Columns(content))


def _pair_content(old: Side, new: Side) -> list[Pair]:
    """Reading by panel is tried second, since it can suit one side and not the other."""
    order = old.content
    pairs = pair_rows(order, new.content)
    if loose := _loose(pairs):
        panels = by_panel(old), by_panel(new)
        if panels != (order, new.content) and _loose(other := pair_rows(*panels)) < loose:
            order, pairs = panels[0], other
    mark_displaced(order, pairs)
    return pairs


def _loose(pairs: Sequence[Pair]) -> int:
    return sum(moved or not (old and new) for old, new, moved in pairs)


def _are_of_other_sections(old: Page, new: Page) -> bool:
    before, after = ({line.section for line in page.having(Role.CONTENT)} for page in (old, new))
    return bool(before and after) and before.isdisjoint(after)


def _pair_pages(old: Side, new: Side, content: Sequence[Pair]) -> list[PagePair]:
    number = {line: at for side in (old, new) for at, page in enumerate(side.pages) for line in page.lines}
    shared = Counter([(number[a], number[b]) for a, b, moved in content if a and b and not moved])
    main: set[sequences.Match] = set()
    matches: list[sequences.Match] = []
    seen, taken = (set[int](), set[int]()), (set[int](), set[int]())
    for i, j in sorted(shared, key=lambda pages: (-shared[pages], abs(pages[0] - pages[1]))):
        if i not in seen[0] or j not in seen[1]:
            main.add((i, j))
        if i not in taken[0] and j not in taken[1]:
            matches.append((i, j))
            taken[0].add(i)
            taken[1].add(j)
        seen[0].add(i)
        seen[1].add(j)
    for rows, others in list(sequences.gaps(sorted(matches), len(old.pages), len(new.pages))):
        lone = zip((i for i in rows if i not in seen[0]), (j for j in others if j not in seen[1]), strict=False)
        matches += ((i, j) for i, j in lone if not _are_of_other_sections(old.pages[i], new.pages[j]))
    matched = set(matches)
    return [
        PagePair(old.pages[i], new.pages[j], (i, j) in matched, (i, j) in main or (i, j) in matched)
        for i, j in sorted(matched | set(shared))
    ]
