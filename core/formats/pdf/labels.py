"""Where each text of a PDF figure stands, and in what colours."""

import math
import re
from collections.abc import Sequence
from ctypes import c_uint
from itertools import groupby
from typing import Any

import pypdfium2.raw as pdfium  # type: ignore[import-untyped]

from studydesk.core.formats.pdf.lines import Box, Field
from studydesk.core.formats.pictures.drawing import SHORTEST_LABEL, Label

_BESIDE = 12  # points
# A stamp that is centred or set to the right begins elsewhere in each run, so its start is not marked in the pixels.
_MAY_BE_A_STAMP = re.compile(r"\d{4}|\d:\d\d")


def is_long(field: Field) -> bool:
    return len(field.text) >= SHORTEST_LABEL and "\ufffd" not in field.text


def labels_of(text_page: Any, fields: Sequence[Field], paths: Sequence[Box], images: Sequence[Box]) -> list[Label]:
    """One for each field."""
    lowest, highest = _heights([*paths, *images])
    lowest_path, highest_path = _heights(paths)
    labels = []
    for field in fields:
        first = field.letters[0]
        bottom, zone = first.box[1], 0
        if first.angle == 0 and (paths or images) and not lowest <= bottom <= highest:
            zone = 1 if bottom < lowest else -1
        is_dotted = lowest_path <= bottom <= highest_path and not _MAY_BE_A_STAMP.search(field.text)
        labels.append(
            Label(
                field.text,
                (round(field.left, 2), round(first.base, 2)),
                round(first.height, 2),
                _colours(text_page, field),
                round(field.right - field.left, 2),
                (first.angle,),
                is_dotted or not is_long(field),
                zone,
            )
        )
    return labels


def _heights(boxes: Sequence[Box]) -> tuple[float, float]:
    edges = [edge for box in boxes for edge in box[1::2]]
    return min(edges, default=math.inf) - _BESIDE, max(edges, default=-math.inf) + _BESIDE


def _colours(text_page: Any, field: Field) -> tuple[tuple[str, int], ...]:
    parts = [c_uint() for _ in range(4)]
    colours = []
    for letter in field.letters:
        pdfium.FPDFText_GetFillColor(text_page.raw, letter.number, *parts)
        colours.append("".join(f"{part.value:02x}" for part in parts))
    return tuple((colour, len(list(run))) for colour, run in groupby(colours))
