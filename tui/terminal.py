"""Coping with slow links, and with terminals that do not speak UTF-8."""

import codecs
import re
import sys
from collections.abc import Iterable
from functools import partial

from rich.cells import cell_len
from textual._xterm_parser import XTermParser
from textual.drivers import linux_driver
from textual.message import Message

_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
_DRAWING = {
    **dict.fromkeys(map(chr, range(0x2500, 0x2580)), "+"),
    **dict.fromkeys(map(chr, range(0x2580, 0x25A0)), "#"),
    **dict(zip("─━│┃…▁▂▃▄▅▆▇", "--||~_.-=+*%", strict=True)),
}


class KeyParser(XTermParser):
    """Reads Esc and the key after it as two keys, where Textual reads them as Alt with that key.

    On a slow link they often arrive together, and the Esc that closes an editor must not go missing.
    """

    _waiting = ""  # an Esc that may yet turn out to start a sequence

    def feed(self, data: str) -> Iterable[Message]:
        spelled = re.sub(r"\x1b(?=[^\[O])", "\x1b[27u", self._waiting + data).removeprefix(self._waiting)
        self._waiting = "\x1b" if data.endswith("\x1b") else ""
        return super().feed(spelled)

    def tick(self) -> Iterable[Message]:
        for message in super().tick():
            self._waiting = ""
            yield message


def _as_latin_1(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("latin-1"), error.end


def driver(ascii_only: bool) -> type[linux_driver.LinuxDriver]:
    """A driver that survives any input byte, and draws with what the terminal can show."""
    encoding = codecs.lookup(sys.stderr.encoding).name
    # Textual decodes input as strict UTF-8, so one Latin-1 byte would end the app. PuTTY can be set to send those.
    codecs.register_error("studydesk", _as_latin_1)
    decoder = partial(codecs.getincrementaldecoder("utf-8" if encoding == "ascii" else encoding), errors="studydesk")
    vars(linux_driver).update(getincrementaldecoder=lambda _: decoder, XTermParser=KeyParser)
    # Python turns UTF-8 mode on by itself under LANG=C, where nothing says that the terminal can draw lines.
    if encoding == "utf-8" and not ascii_only and not sys.flags.utf8_mode:
        return linux_driver.LinuxDriver

    def plain(found: re.Match[str]) -> str:
        showable = found[0].encode("ascii" if ascii_only else encoding, "ignore")
        return _DRAWING.get(found[0]) or (found[0] if showable else "?" * cell_len(found[0]))

    class PlainDriver(linux_driver.LinuxDriver):
        def write(self, data: str) -> None:
            super().write(_NOT_ASCII.sub(plain, data))

    return PlainDriver
