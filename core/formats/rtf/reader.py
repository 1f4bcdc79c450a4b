"""One pass over RTF source, which keeps what a reader sees."""

import re
from collections.abc import Callable
from datetime import datetime
from typing import NamedTuple

from studydesk.core.formats.rtf import steps, tokens
from studydesk.core.formats.rtf.characters import NAMED, atom, decode, shifted
from studydesk.core.formats.rtf.definitions import Openings
from studydesk.core.formats.rtf.fields import creation_time, list_number, read_field
from studydesk.core.formats.rtf.flow import Flow, Shared
from studydesk.core.formats.rtf.fonts import Tables, codec_of
from studydesk.core.formats.rtf.learned import Learned
from studydesk.core.formats.rtf.model import FOOTNOTE, TEXT_BOX, Block, Document, Story
from studydesk.core.formats.rtf.moulds import Group, Lesson
from studydesk.core.formats.rtf.pages import Pages
from studydesk.core.formats.rtf.pictures import has_picture, read_picture
from studydesk.core.formats.rtf.steps import COMPUTED, MARGINS, PAGE_SETUP, UNSEEN, steps_of
from studydesk.core.formats.rtf.styles import Format, Style, Styles
from studydesk.core.formats.rtf.tokens import TOKEN, Malformed, group_end

MAX_NESTING = 200
MAX_TABLE_NESTING = 20

_REPORT_EVERY = 1_000_000
_CODE_PAGES = {"mac": 10000, "pc": 437, "pca": 850}
_STORIES = {"footnote": FOOTNOTE, "shptxt": TEXT_BOX, "dptxbxtext": TEXT_BOX, "headerr": "header", "footerr": "footer"}
_HOLDS_TEXT = re.compile(r"\\(?:shptxt|dptxbxtext)(?![a-zA-Z])")
_OPENING = re.compile(r"\{\s*(?:\\\*\s*)?")
_NEXT_GROUP = re.compile(r"\s*\{")


class _Outer(NamedTuple):
    """What a story interrupted, to go back to when the group at this depth closes."""

    depth: int
    flow: Flow
    story: Story


class Reader:
    def __init__(
        self, source: str, encoding: str | None, rejecting: bool, reached: Callable[[int], None], learned: Learned
    ) -> None:
        self._source, self._reached, self._rejecting = source, reached, rejecting
        self._tables, self._shared, self._pages = Tables(encoding), Shared(learned.layouts, learned.styles), Pages()
        learned.characters += len(source)
        self._stage = learned.start.after((encoding, rejecting))
        self._styles = Styles(self._tables, rejecting, self._stage.styles)
        self._style = self._styles.of(Format())
        self._flow = Flow(self._shared, self._pages.add)
        self._groups: list[Group] = []
        self._outer: list[_Outer] = []
        self._notes: list[Story] = []
        self._setup: set[str] = set()
        self._openings = Openings(source, learned.layouts)
        self._preamble_end = self._field_start = self._nested_until = self._report_at = 0
        self._pictures: dict[str, tuple[int, int]] = {}
        self._made: datetime | None = None
        self._lesson: Lesson | None = None
        self._effects = 0  # how often anything has been read that is more than a row's text and format

    def read(self, position: int) -> Document:
        """From the opening brace at `position` to the one that closes it."""
        position = self._scan(position)
        while self._groups:
            position = self._scan(position)
        end = position - 1
        self._flow.finish(end)
        pages, setup = self._pages, frozenset(self._setup)
        last = next((b.page for sheet in pages.sheets[::-1] for b in sheet.blocks[::-1] if not b.is_blank), 1)
        settled = self._shared.settled
        return Document(
            self._source,
            self._tables,
            pages.sheets,
            self._notes,
            last,
            setup,
            settled,
            self._preamble_end,
            end,
            self._pictures,
            self._made,
        )

    def _scan(self, position: int) -> int:
        """Read until something has to be stepped over, or the document ends. Returns where to go on."""
        groups = self._groups
        for token in TOKEN.finditer(self._source, position):
            kind = token.lastindex
            if kind == tokens.WORDS:
                if jump := self._words(token[0], token.start()):
                    return jump
            elif kind == tokens.TEXT:
                self._text(token[0], token.start(), token.end())
            elif kind == tokens.OPEN:
                groups.append((self._style, token.start()))
                if len(groups) > MAX_NESTING:
                    raise Malformed(f"has groups nested over {MAX_NESTING} deep. Check the program that wrote it.")
            elif kind == tokens.CLOSE:
                if self._outer and self._outer[-1].depth == len(groups):
                    self._end_story(token.start())
                self._style = groups.pop()[0]
                if not groups:
                    return token.end()
            elif kind == tokens.ROW:
                start = self._past_known_rows(token.start())
                run = self._openings.at(start).run
                return self._words(run, start) or start + len(run)
            else:
                return token.end() + int(token[tokens.BINARY])
        raise tokens.cut_short()

    def _past_known_rows(self, start: int) -> int:
        """Cast the rows from this \\trowd on that fit a mould. Returns where the first other one begins."""
        lesson, self._lesson, groups = self._lesson, None, self._groups
        if self._outer or not self._flow.is_idle or start < self._nested_until:
            return start
        effects = self._effects + len(self._shared.settled)
        if lesson and lesson.counts == (effects, self._pages.count):
            row = self._pages.sheets[-1].blocks[-1]
            if row.start == lesson.start:
                self._stage.moulds.learn(self._source, row, start, lesson, self._style, groups)
        if cast := self._stage.moulds.cast(self._source, self._openings, start, self._style, groups):
            rows, self._style, start = cast
            self._pages.add_rows(rows)
            self._flow.go_on_after(rows[-1])
        self._lesson = Lesson(start, self._openings.at(start), self._style, groups[:], (effects, self._pages.count + 1))
        return start

    def _words(self, run: str, at: int) -> int | None:
        for action, word, number, start, end, words in steps_of(run):
            if action == steps.FORMAT:
                style = self._style
                self._style = style.moves.get(number) or style.moves.setdefault(number, self._after(words))
            elif action == steps.REVISION:
                self._shared.settled.append((at + start, at + end))
            elif action == steps.CELL:
                self._flow.end_cell(at + start, at + end, self._style)
            elif action == steps.DEFINE_ROW:
                (self._inner() if at < self._nested_until else self._flow).define_row(word)
            elif action == steps.STRUCTURE:
                self._structure(word, at + start, at + end)
            elif action == steps.CHARACTER:
                self._show(NAMED.get(word) or atom(COMPUTED[word]), at + start, at + end)
            elif action == steps.SETTING:
                self._setting(word, number)
            elif jump := self._destination(word, at + start, at + end):
                return jump
        return None

    def _after(self, words: tuple[tuple[str, int | None], ...]) -> Style:
        style = self._styles.after(self._style, words)
        if style.format.depth > MAX_TABLE_NESTING:
            raise Malformed(f"has tables nested over {MAX_TABLE_NESTING} deep. Check the program that wrote it.")
        return style

    def _text(self, source: str, start: int, end: int) -> None:
        style = self._style
        form = style.format
        if style.is_simple and source.isascii() and source.isprintable() and "\\" not in source and form.depth < 2:
            self._flow.add(source, start, end, style)
            return
        if style.dropped:
            self._shared.settled.append((start, end))
            return
        text = decode(source, style.codec, max(0, form.fallback))
        if form.capitals and len(text.upper()) == len(text):
            text = text.upper()
        self._show(shifted(text, form.level) if form.level else text, start, end)

    def _show(self, text: str, start: int, end: int) -> None:
        style = self._style
        if style.dropped:
            self._shared.settled.append((start, end))
        elif text and not style.format.hidden:
            self._flow.at(style.format.depth).add(text, start, end, style)

    def _inner(self) -> Flow:
        return self._flow.at(max(2, self._style.format.depth))

    def _structure(self, word: str, start: int, end: int) -> None:
        style = self._style
        if start > self._report_at:
            self._report_at = start + _REPORT_EVERY
            self._reached(start)
        if word == "trowd":
            (self._inner() if start < self._nested_until else self._flow).begin_row(start)
        elif word == "row":
            self._flow.end_row(start, end, style)
        elif word == "nestcell" and style.format.depth < 2:  # with no \itap, the nested table is the cell's text
            self._show("\t", start, end)
        elif word == "nestcell":
            self._inner().end_cell(start, end, style)
        elif word == "nestrow":
            self._inner().end_row(start, end, style)
        elif word not in ("page", "sect") or self._outer:
            self._flow.at(style.format.depth).end_line(start, end, style, word != "line")
        elif style.dropped:
            self._shared.settled.append((start, end))
        else:
            self._effects += 1
            self._flow.break_page(start)
            (self._pages.break_page if word == "page" else self._pages.break_section)(end)

    def _setting(self, word: str, number: int) -> None:
        self._effects += 1
        if word in PAGE_SETUP:
            self._setup.add(f"{word}{number}")
        elif word.startswith("s"):
            self._pages.continuous = word in ("sbknone", "sbkcol")
        elif len(self._groups) == 1:  # a picture can come wrapped in a document of its own
            if word == "deff":
                self._tables.default_font = number
            else:
                self._tables.codec = codec_of(_CODE_PAGES.get(word, number)) or self._tables.codec
            self._restyle((word, number))

    def _restyle(self, change: object) -> None:
        self._stage = self._stage.after(change)
        self._styles = Styles(self._tables, self._rejecting, self._stage.styles)
        self._style = self._styles.of(self._style.format)
        self._groups[1:] = [(self._styles.of(style.format), start) for style, start in self._groups[1:]]

    def _destination(self, word: str, start: int, after: int) -> int | None:
        """Returns where to go on, if the group is not to be read as text."""
        source, opening = self._source, self._groups[-1][1]
        self._effects += 1
        if word == "field":
            self._field_start = start
        elif not _OPENING.fullmatch(source, opening, start) and (word == "*" or len(self._groups) == 1):
            return None  # out of place, and no reason to pass over text
        elif word in MARGINS or word in _STORIES:
            self._begin_story(_STORIES.get(word, word), opening)
        elif word == "nesttableprops":
            self._nested_until = group_end(source, after)
        elif word == "upr" and (ansi := _NEXT_GROUP.match(source, after)):
            return group_end(source, ansi.end()) + 1
        elif word in UNSEEN or word in ("*", "fonttbl", "colortbl", "revtbl", "fldinst"):
            return self._pass_over(word, opening, after, group_end(source, after))
        elif word in ("pict", "shppict", "shp", "shpgrp", "do", "sp"):
            return self._drawing(word, opening, after, group_end(source, after))
        return None

    def _pass_over(self, word: str, opening: int, after: int, end: int) -> int:
        if word in ("fonttbl", "colortbl"):
            (self._tables.read_fonts if word == "fonttbl" else self._tables.read_colours)(self._source[after:end])
            self._restyle((word, self._source[after:end]))
        if (
            word in ("fonttbl", "colortbl", "stylesheet")
            and len(self._groups) == 2
            and not self._pages.sheets[0].blocks
        ):
            self._preamble_end = end + 1
        if word == "revtbl":
            self._shared.settled.append((opening, end + 1))
        if word == "info":
            self._made = creation_time(self._source[after:end])
        if word == "pn" and not self._flow.has_text:  # otherwise \pntext has shown the number
            self._show(list_number(self._source[after:end], self._style.codec), opening, end + 1)
        is_locked = (
            word == "fldinst"
            and self._field_start > 0
            and self._source.find("\\fldlock", self._field_start, opening) >= 0
        )
        if word == "fldinst" and (field := read_field(self._source, after, end, self._style.codec, is_locked)):
            self._style = self._groups.pop()[0]
            self._show(field.text, self._field_start if self._field_start > self._groups[-1][1] else opening, field.end)
            self._field_start = 0
            return field.end
        return end

    def _drawing(self, word: str, opening: int, after: int, end: int) -> int | None:
        if word not in ("pict", "shppict") and _HOLDS_TEXT.search(self._source, after, end):
            return None
        if word != "sp" or has_picture(self._source, after, end):
            picture, size = read_picture(self._source, opening, end + 1)
            self._setup.add(f"pict {size}")
            self._pictures.setdefault(picture, (opening, end + 1))
            self._show(picture, opening, end + 1)
        return end

    def _begin_story(self, kind: str, opening: int) -> None:
        story, page = Story(kind), self._pages.next_page()
        if kind in MARGINS:
            self._pages.set_margin(story, opening)
        elif self._outer and self._outer[0].story.kind in MARGINS:
            story = self._outer[0].story  # a text box in a header is part of it
        elif not self._style.dropped:
            self._notes.append(story)

        def add(block: Block) -> None:
            block.page, block.line = page, len(story.blocks) + 1
            story.blocks.append(block)

        self._outer.append(_Outer(len(self._groups), self._flow, story))
        self._flow = Flow(self._shared, add)
        self._style = self._styles.after(self._style, (("pard", None), ("nosupersub", None)))

    def _end_story(self, position: int) -> None:
        while self._outer and self._outer[-1].depth == len(self._groups):
            self._flow.finish(position)
            _, self._flow, story = self._outer.pop()
            story.end = position
