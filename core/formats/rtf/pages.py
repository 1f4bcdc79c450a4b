"""Counting pages and lines from the file's own breaks, and knowing which headers and footers are in force."""

from collections.abc import Sequence

from studydesk.core.formats.rtf.model import Block, Sheet, Story


class Pages:
    def __init__(self) -> None:
        self.sheets = [Sheet(0, {})]
        self.page = 1
        self.count = 0  # of blocks
        self.continuous = False  # the present section begins on the page where the last one ended
        self._line = 0
        self._section_waiting = False
        self._has_text = False
        self._own: set[str] = set()

    def add(self, block: Block) -> None:
        if self._section_waiting:
            self.settle()
        if self._line and block.depth < 2 and not block.continues and self._asks_for_a_page(block):
            self.break_page(block.start)
        if (self._line and self._has_text) or not block.is_blank:
            self._line += 1
            self._has_text = True
        block.page, block.line = self.page, max(1, self._line)
        self.sheets[-1].blocks.append(block)
        self.count += 1

    def add_rows(self, rows: Sequence[Block]) -> None:
        """As `add` does, but more quickly for rows of an outer table that go on down a page."""
        for row in rows:
            if self._line and self._has_text and not (self._section_waiting or row.styles[0].format.new_page):
                self._line += 1
                row.page, row.line = self.page, self._line
                self.sheets[-1].blocks.append(row)
                self.count += 1
            else:
                self.add(row)

    def break_page(self, position: int) -> None:
        self.settle()
        self.page, self._line = self.page + 1, 0
        self._new_sheet(position)

    def break_section(self, position: int) -> None:
        """Whether it starts a page is known only once the new section's own words have been read."""
        self.settle()
        self._section_waiting = True
        self._new_sheet(position, force=bool(self._own))

    def settle(self) -> None:
        if self._section_waiting and not self.continuous:
            self.page, self._line = self.page + 1, 0
        self._section_waiting = False

    def set_margin(self, story: Story, position: int) -> None:
        if story.kind in self._own:  # defined again without a break: both are kept in view
            self._new_sheet(position, force=True)
        self._own.add(story.kind)
        self.sheets[-1].margins[story.kind] = story

    def next_page(self) -> int:
        return self.page + (self._section_waiting and not self.continuous)

    def _new_sheet(self, position: int, force: bool = False) -> None:
        if self._has_text or force:
            self.sheets.append(Sheet(position, dict(self.sheets[-1].margins)))
            self._has_text, self._own = False, set()

    @staticmethod
    def _asks_for_a_page(block: Block) -> bool:
        return block.styles[0].format.new_page or (not block.layout and block.styles[-1].format.new_page)
