"""Tables and pictures in RTF, as SAS writes it."""

import struct
import zlib
from collections.abc import Sequence
from itertools import accumulate

from studydesk.core.formats.rtf.characters import encode
from studydesk.sample_data.trial import STUDY

Rows = list[Sequence[str]]

_PAGE_WIDTH = 12960
_RULE = r"\brdrs\brdrw10"


def document(titles: Sequence[str], footnotes: Sequence[str], pages: Sequence[str]) -> str:
    line = rf"\pard\plain\f0\fs18\tqr\tx{_PAGE_WIDTH}"
    numbers = r"Page {\field{\*\fldinst PAGE}} of {\field{\*\fldinst NUMPAGES}}"
    header = rf"{line} Protocol {STUDY}\tab {numbers}\par" + "".join(rf"{line}\qc\b {t}\par" for t in titles)
    footer = "".join(rf"{line} {encode(note)}\par" for note in footnotes)
    section = rf"\sectd\lndscpsxn\headery720\footery720{{\header{header}{line}\par}}" + f"\n{{\\footer{footer}}}\n"
    preamble = r"{\rtf1\ansi\ansicpg1252\uc1\deff0{\fonttbl{\f0\fmodern\fcharset0 Courier New;}}"
    paper = r"\paperw15840\paperh12240\landscape\margl1440\margr1440\margt1440\margb1440"
    return (
        f"{preamble}\n{paper}\n" + "\\sect\n".join(f"{section}\\pard\\par{page}\\pard\\par\n" for page in pages) + "}\n"
    )


def table(headers: Sequence[str], rows: Rows, bold: bool = False) -> str:
    widths = [_PAGE_WIDTH // len(headers)] * len(headers)

    def row(cells: Sequence[str], words: str, borders: str, look: str) -> str:
        edges = "".join(rf"{borders}\cellx{edge}" for edge in accumulate(widths))
        texts = (
            rf"\pard\plain\intbl\sb30\sa30\q{'c' if at else 'l'}\f0\fs18{look}{{{encode(text)}\cell}}"
            for at, text in enumerate(cells)
        )
        return f"\\trowd\\trkeep{words}{edges}\n{''.join(texts)}{{\\row}}\n"

    head = row(headers, r"\trhdr", rf"\clbrdrt{_RULE}\clbrdrb{_RULE}\clvertalb", r"\b" if bold else "")
    return head + "".join(
        row(cells, "", rf"\clbrdrb{_RULE}" if at == len(rows) else "", "") for at, cells in enumerate(rows, 1)
    )


def bar_chart(bars: Sequence[float]) -> str:
    """The bars come in threes: a gap, a grey one and a blue one."""
    image = _png(
        [[at % 3 * (height <= bar) for at, bar in enumerate(bars) for _ in range(4)] for height in range(110, 0, -1)]
    )
    return rf"\pard\qc{{\pict\pngblip\picw40\pich110\picwgoal7200\pichgoal3300 {image.hex()}}}"


def _png(rows: Sequence[Sequence[int]]) -> bytes:
    """Stored without compression, whose bytes vary between builds of zlib."""

    def chunk(kind: bytes, content: bytes) -> bytes:
        return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))

    pixels = b"".join(bytes((0, *row)) for row in rows)
    stored = struct.pack("<BBBHH", 0x78, 1, 1, len(pixels), len(pixels) ^ 0xFFFF) + pixels
    chunks = {
        b"IHDR": struct.pack(">IIBBBBB", len(rows[0]), len(rows), 8, 3, 0, 0, 0),
        b"PLTE": bytes.fromhex("ffffff a0a0a0 2f5f9f"),
        b"IDAT": stored + struct.pack(">I", zlib.adler32(pixels)),
        b"IEND": b"",
    }
    return b"\x89PNG\r\n\x1a\n" + b"".join(chunk(*entry) for entry in chunks.items())
