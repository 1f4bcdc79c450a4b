"""What the picture of a PDF page leaves out: its labels, and the page as a reader sees it.

They go with the picture as a PNG remark. That is no part of a picture's digest, so a run stamp does not alter it.
"""

import json
import zlib
from typing import NamedTuple

from studydesk.core.formats.pictures.drawing import Label

WIDEST_VIEW = 1_000  # pixels

_KIND, _KEYWORD = b"tEXt", b"studydesk page figure\0"


class PageFigure(NamedTuple):
    labels: list[Label]
    view: bytes  # as PNG


def packed(png: bytes, figure: PageFigure) -> bytes:
    remark = _KEYWORD + json.dumps(figure.labels).encode() + b"\0" + figure.view
    return png + len(remark).to_bytes(4) + _KIND + remark + zlib.crc32(_KIND + remark).to_bytes(4)


def unpacked(data: bytes) -> PageFigure | None:
    """None for any other picture."""
    _, found, remark = data.partition(_KIND + _KEYWORD)
    if not found:
        return None
    listed, _, view = remark[:-4].partition(b"\0")
    try:
        labels = [
            Label(text, (x, y), height, tuple(map(tuple, colours)), width, tuple(placing), *rest)
            for text, (x, y), height, colours, width, placing, *rest in json.loads(listed)
        ]
    except (ValueError, TypeError):
        return None
    return PageFigure(labels, view)
