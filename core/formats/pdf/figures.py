"""What a PDF page shows besides text. A table's rules and shading are format; anything else is a picture."""

import hashlib
import math
from collections.abc import Iterator, Sequence
from ctypes import c_float, c_int, c_uint, create_string_buffer
from itertools import pairwise
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium  # type: ignore[import-untyped]

from studydesk.core.formats.pdf.captions import has_figure_caption
from studydesk.core.formats.pdf.labels import is_long, labels_of
from studydesk.core.formats.pdf.lines import Box, Field
from studydesk.core.formats.pdf.rules import THIN, are_rules, holds
from studydesk.core.formats.pictures.drawing import Label
from studydesk.core.formats.pictures.page_figure import WIDEST_VIEW, PageFigure, packed
from studydesk.core.formats.pictures.raster import as_png

_DOTS_PER_POINT = 2
_MOST_PIXELS = 12_000_000
_WHITE = (255, 255, 255)
_DEEPEST = 15
_SMALL_IMAGE = 0.1  # of the page, as a logo is


class Shown(NamedTuple):
    pictures: list[bytes]
    looks: set[str]
    rules: list[Box] | None = None  # none on a page that is a figure


class _Marks(NamedTuple):
    strokes: list[Box]
    blocks: list[Box]


def besides_text(page: Any, text_page: Any, lines: Sequence[Sequence[Field]]) -> Shown:
    """It changes the page in memory, so the text must have been read."""
    objects = list(page.get_objects(max_depth=_DEEPEST))
    texts, paths, images = (
        [each for each in objects if each.type == kind]
        for kind in (pdfium.FPDF_PAGEOBJ_TEXT, pdfium.FPDF_PAGEOBJ_PATH, pdfium.FPDF_PAGEOBJ_IMAGE)
    )
    looks = {f"font {_font(text)}" for text in texts}
    looks |= {f"colour {_colour(text)}" for text in texts}
    fields = [field for line in lines for field in line]
    boxes = [field.box for field in fields]
    is_figure = (
        any(each.type == pdfium.FPDF_PAGEOBJ_SHADING for each in objects)
        or any("\ufffd" in field.text for field in fields)
        or len({field.letters[0].angle for field in fields}) > 1  # as an axis's label is turned
        or _has_annotations(page)
        or any(pdfium.FPDFTextObj_GetTextRenderMode(text.raw) == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE for text in texts)
        or any(not boxes or _area(_bounds(image)) > _SMALL_IMAGE * math.prod(page.get_size()) for image in images)
    )
    marks = None if is_figure else _straight_marks(paths)
    if marks and are_rules(*marks, boxes) and not has_figure_caption(fields, *marks):
        rules = sorted((*(round(edge) for edge in _bounds(path)), *_fill(path)) for path in paths)
        looks.add(f"rules {hashlib.sha256(repr(rules).encode()).hexdigest()}")
        return Shown([as_png(image.get_bitmap(render=True).to_pil()) for image in images], looks, marks.strokes)
    inked = [_bounds(path) for path in paths if _is_stroked(path) or _fill(path) not in ((), _WHITE)]
    labels = labels_of(text_page, fields, inked, [_bounds(image) for image in images])
    return Shown([_picture(page, texts, fields, labels)], looks)


def _picture(page: Any, texts: Sequence[Any], fields: Sequence[Field], labels: Sequence[Label]) -> bytes:
    """The longer texts are left out of the pixels, as they are compared as text, with their stamps ignored."""
    scale = min(_DOTS_PER_POINT, math.sqrt(_MOST_PIXELS / max(1, math.prod(page.get_size()))))
    places = [field.box for field in fields if is_long(field)]
    if not places:
        return as_png(page.render(scale=scale).to_pil())
    view = as_png(page.render(scale=min(scale, WIDEST_VIEW / max(1, page.get_width()))).to_pil())
    for text in texts:
        bounds = _bounds(text)
        if any(holds(box, bounds) for box in places):
            pdfium.FPDFTextObj_SetTextRenderMode(text.raw, pdfium.FPDF_TEXTRENDERMODE_INVISIBLE)
    for field, label in zip(fields, labels, strict=True):
        if label.is_in_drawing and is_long(field):
            _add_dot(page, *field.letters[0].box[:2])
    return packed(as_png(page.render(scale=scale).to_pil()), PageFigure(list(labels), view))


def _add_dot(page: Any, left: float, bottom: float) -> None:
    dot = pdfium.FPDFPageObj_CreateNewRect(round(left), round(bottom), 1, 1)
    pdfium.FPDFPath_SetDrawMode(dot, pdfium.FPDF_FILLMODE_WINDING, False)
    pdfium.FPDFPageObj_SetFillColor(dot, 128, 128, 128, 255)
    pdfium.FPDFPage_InsertObject(page.raw, dot)


def _straight_marks(paths: Sequence[Any]) -> _Marks | None:
    """None if anything is drawn but level and upright lines and boxes."""
    strokes: list[Box] = []
    blocks: list[Box] = []
    for path in paths:
        is_stroked, is_filled = _is_stroked(path), _fill(path) not in ((), _WHITE)
        for points in _strokes(path):
            if points is None or not _is_square(points):
                return None
            if len(points) < 2:
                continue
            xs, ys = zip(*points, strict=True)
            left, bottom, right, top = box = min(xs), min(ys), max(xs), max(ys)
            if min(right - left, top - bottom) <= THIN:
                if is_stroked or is_filled:
                    strokes.append(box)
                continue
            if is_filled:
                blocks.append(box)
            if is_stroked:
                strokes += ((*min(ends), *max(ends)) for ends in pairwise(points))
    return _Marks(strokes, blocks)


def _is_stroked(path: Any) -> bool:
    mode, stroked = c_int(), c_int()
    pdfium.FPDFPath_GetDrawMode(path.raw, mode, stroked)
    return bool(stroked.value)


def _is_square(points: Sequence[tuple[float, float]]) -> bool:
    """Whether it is one level or upright line, or a rectangle. Steps are a survival curve."""
    is_small = len(points) <= 6 and len({x for x, _ in points}) <= 2 and len({y for _, y in points}) <= 2
    return is_small and all(a[0] == b[0] or a[1] == b[1] for a, b in pairwise(points))


def _strokes(path: Any) -> Iterator[list[tuple[float, float]] | None]:
    """As they stand on the page. None for a curve."""
    matrix, shape = path.get_matrix(), path
    while shape := shape.container:
        matrix = matrix.multiply(shape.get_matrix())
    points: list[tuple[float, float]] = []
    x, y = c_float(), c_float()
    for at in range(pdfium.FPDFPath_CountSegments(path.raw)):
        segment = pdfium.FPDFPath_GetPathSegment(path.raw, at)
        kind = pdfium.FPDFPathSegment_GetType(segment)
        if kind == pdfium.FPDF_SEGMENT_BEZIERTO:
            yield None
        if kind == pdfium.FPDF_SEGMENT_MOVETO:
            yield points
            points = []
        pdfium.FPDFPathSegment_GetPoint(segment, x, y)
        across, up = matrix.on_point(x.value, y.value)
        points.append((round(across, 1), round(up, 1)))
    yield points


def _fill(path: Any) -> tuple[int, ...]:
    mode, stroked = c_int(), c_int()
    pdfium.FPDFPath_GetDrawMode(path.raw, mode, stroked)
    return _colour(path) if mode.value else ()


def _colour(shape: Any) -> tuple[int, ...]:
    colour = [c_uint() for _ in range(4)]
    pdfium.FPDFPageObj_GetFillColor(shape.raw, *colour)
    return tuple(part.value for part in colour[:3])


def _font(text: Any) -> str:
    name, size = create_string_buffer(200), c_float()
    pdfium.FPDFFont_GetBaseFontName(pdfium.FPDFTextObj_GetFont(text.raw), name, len(name))
    pdfium.FPDFTextObj_GetFontSize(text.raw, size)
    return f"{name.value.rpartition(b'+')[2]!r} {size.value:.1f}"  # a subset's prefix differs from run to run


def _has_annotations(page: Any) -> bool:
    for at in range(pdfium.FPDFPage_GetAnnotCount(page.raw)):
        annotation = pdfium.FPDFPage_GetAnnot(page.raw, at)
        kind = pdfium.FPDFAnnot_GetSubtype(annotation)
        pdfium.FPDFPage_CloseAnnot(annotation)
        if kind != pdfium.FPDF_ANNOT_LINK:
            return True
    return False


def _bounds(shape: Any) -> Box:
    """On the page, though it may be within a form that is placed there."""
    box: Box = shape.get_bounds()
    while shape := shape.container:
        box = shape.get_matrix().on_rect(*box)
    return box


def _area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])
