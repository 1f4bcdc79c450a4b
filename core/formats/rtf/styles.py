"""Character and paragraph formatting."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from studydesk.core.formats.rtf.characters import DINGBATS, SYMBOL
from studydesk.core.formats.rtf.fonts import Tables

Words = tuple[tuple[str, int | None], ...]


class Format(NamedTuple):
    font: int | None = None
    size: int = 24
    bold: bool = False
    italic: bool = False
    underline: bool = False
    strike: bool = False
    capitals: bool = False
    small_capitals: bool = False
    colour: int = 0
    highlight: int = 0
    level: int = 0  # 1 for superscript, -1 for subscript
    hidden: bool = False
    inserted: bool = False
    deleted: bool = False
    align: str = "ql"
    indent: int = 0
    first_indent: int = 0
    right_indent: int = 0
    before: int = 0
    after: int = 0
    leading: int = 0
    in_table: bool = False
    depth: int = 0
    new_page: bool = False
    shading: int = 0
    tabs: tuple[int, ...] = ()
    fallback: int = 1


_CHARACTER = Format._fields[: Format._fields.index("align")]
_PARAGRAPH = Format._fields[Format._fields.index("align") : -1]
_SWITCHES = {
    "b": "bold",
    "i": "italic",
    "strike": "strike",
    "striked": "strike",
    "caps": "capitals",
    "v": "hidden",
    "scaps": "small_capitals",
    "revised": "inserted",
    "deleted": "deleted",
    "intbl": "in_table",
    **dict.fromkeys(("ul", "uld", "uldb", "ulw", "uldash", "ulth", "ulwave"), "underline"),
    "pagebb": "new_page",
}
_NUMBERS = {
    "f": "font",
    "fs": "size",
    "cf": "colour",
    "highlight": "highlight",
    "chcbpat": "highlight",
    "li": "indent",
    "fi": "first_indent",
    "ri": "right_indent",
    "sb": "before",
    "sa": "after",
    "sl": "leading",
    "itap": "depth",
    "cbpat": "shading",
    "uc": "fallback",
}
_SETTINGS: dict[str, dict[str, Any]] = {
    "plain": {name: Format._field_defaults[name] for name in _CHARACTER},
    "pard": {name: Format._field_defaults[name] for name in _PARAGRAPH},
    "ulnone": {"underline": False},
    "nosupersub": {"level": 0},
    "mvf": {"deleted": True},
    "mvt": {"inserted": True},
    **{word: {"align": word} for word in ("ql", "qc", "qr", "qj", "qd")},
}
_LEVELS = {"super": 1, "up": 1, "sub": -1, "dn": -1}
_MOST_TABS = 64  # as in Word

FORMATTING = frozenset((*_SWITCHES, *_NUMBERS, *_SETTINGS, *_LEVELS, "tx"))


@dataclass(eq=False, slots=True)
class Style:
    """One object stands for each distinct format in a document, and remembers where control words lead from it."""

    format: Format
    font: str
    codec: str
    letters: tuple[object, ...]  # what can be compared between documents, of the characters and of the paragraph
    paragraph: tuple[object, ...]
    dropped: bool  # by accepting, or rejecting, the file's revisions
    is_simple: bool  # ASCII source shows as itself
    indent: int  # of the paragraph's first line, in twips
    moves: dict[int, "Style"] = field(default_factory=dict)


class Styles:
    def __init__(self, tables: Tables, rejecting: bool, known: dict[Format, Style]) -> None:
        """`known` must have been made with tables that are as these now are."""
        self._tables, self._rejecting, self._known = tables, rejecting, known

    def after(self, style: Style, words: Words) -> Style:
        changes: dict[str, Any] = {}
        for word, number in words:
            if word in _SWITCHES:
                changes[_SWITCHES[word]] = number != 0
            elif word in _NUMBERS:
                changes[_NUMBERS[word]] = number or 0
            elif word == "tx":
                changes["tabs"] = tuple(sorted({*changes.get("tabs", style.format.tabs), number or 0}))[:_MOST_TABS]
            elif word in _LEVELS:
                changes["level"] = 0 if number == 0 else _LEVELS[word] * (-1 if (number or 0) < 0 else 1)
            else:
                changes |= _SETTINGS[word]
        return self.of(style.format._replace(**changes))

    def of(self, form: Format) -> Style:
        if form not in self._known:
            tables = self._tables
            font, codec = tables.font(form.font).name, tables.codec_for(form.font)
            colours = (tables.colour(form.colour) or "000000", tables.colour(form.highlight) or "ffffff")
            letters = (font, form.size, form.bold, form.italic, form.underline, form.strike, form.small_capitals)
            paragraph = (form.align, form.indent, form.first_indent, form.right_indent, form.before, form.after)
            dropped = form.inserted if self._rejecting else form.deleted
            special = dropped or form.hidden or form.level or form.capitals or codec in (SYMBOL, DINGBATS)
            rest = (form.leading, tables.colour(form.shading) or "ffffff", form.tabs)
            indent = max(0, form.indent + form.first_indent)
            self._known[form] = Style(
                form, font, codec, (*letters, *colours), (*paragraph, *rest), dropped, not special, indent
            )
        return self._known[form]
