"""The font and colour tables, and the code page that goes with each font."""

import codecs
import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from studydesk.core.formats.rtf.characters import DINGBATS, SYMBOL, decode

_CHARACTER_SETS = {
    77: 10000,
    128: 932,
    129: 949,
    130: 1361,
    134: 936,
    136: 950,
    161: 1253,
    162: 1254,
    163: 1258,
    177: 1255,
    178: 1256,
    186: 1257,
    204: 1251,
    222: 874,
    238: 1250,
    254: 437,
    255: 850,
}
_CODECS = {936: "gb18030", 10000: "mac-roman", 20127: "cp1252", 65001: "utf-8", 28591: "latin-1", 28605: "iso8859-15"}
_FONT_START = re.compile(r"\\f([0-9]{1,10})")
_NOT_NAME = re.compile(r"\{\\\*[^{}]*\}|\\(?!u-?[0-9])[a-zA-Z]+-?[0-9]* ?|[{}]")
_DEFAULT_CODEC = "cp1252"


class Font(NamedTuple):
    name: str
    codec: str | None = None


@dataclass
class Tables:
    encoding: str | None = None  # given by the user, in place of any code page that the file names
    codec: str = _DEFAULT_CODEC
    default_font: int = 0
    fonts: dict[int, Font] = field(default_factory=dict)
    colours: list[str] = field(default_factory=list)

    def read_fonts(self, source: str) -> None:
        parts = _FONT_START.split(source)
        for number, entry in zip(parts[1::2], parts[2::2], strict=True):
            self.fonts.setdefault(int(number), _font(entry, self.codec))

    def read_colours(self, source: str) -> None:
        self.colours = self.colours or [
            "".join(f"{_parameter(entry, part) % 256:02x}" for part in ("red", "green", "blue"))
            if "\\red" in entry
            else ""
            for entry in source.split(";")[:-1]
        ]

    def font(self, number: int | None) -> Font:
        return self.fonts.get(self.default_font if number is None else number, Font(""))

    def codec_for(self, number: int | None) -> str:
        own = self.font(number).codec
        return own if own in (SYMBOL, DINGBATS) else self.encoding or own or self.codec

    def colour(self, number: int) -> str:
        return self.colours[number] if 0 <= number < len(self.colours) else ""

    def text_font(self, name: str) -> int | None:
        """The number of that font, or of some other in which letters are letters."""
        usable = {number: font for number, font in self.fonts.items() if font.codec not in (SYMBOL, DINGBATS)}
        fallback = self.default_font if self.default_font in usable else next(iter(usable), None)
        return next((number for number, font in usable.items() if font.name == name), fallback)


@lru_cache(maxsize=256)
def _font(entry: str, default_codec: str) -> Font:
    charset, page = (_parameter(entry, word) for word in ("fcharset", "cpg"))
    codec = codec_of(page) or codec_of(_CHARACTER_SETS.get(charset, 0))
    name = decode(_NOT_NAME.sub("", entry).partition(";")[0], codec or default_codec, 1).strip()
    if name.casefold() == "symbol":
        return Font(name, SYMBOL)
    return Font(name, DINGBATS if charset == 2 else codec)


@lru_cache(maxsize=64)
def codec_of(code_page: int) -> str | None:
    try:
        return codecs.lookup(_CODECS.get(code_page, f"cp{code_page}")).name
    except LookupError:
        return None


def _parameter(source: str, word: str) -> int:
    found = re.search(rf"\\{word}([0-9]{{1,10}})", source)
    return int(found[1]) if found else 0
