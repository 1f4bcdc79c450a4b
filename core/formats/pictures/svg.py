"""SVG figures."""

import html
import re
from collections.abc import Iterator, Sequence

from lxml import etree

from studydesk.core.formats.pictures.drawing import MAX_SHAPES, Drawing, Label, Point, Shape, Unreadable

_UNSEEN = ("metadata", "title", "desc")
_NUMBER = re.compile(r"[-+]?(?:\d{1,9}\.?\d{0,20}|\.\d{1,20})(?:e[-+]?\d\d?)?")
_REFERENCE = re.compile(r"(?:(?<=^#)|(?<=url\(#))[^)]+")
_PLACES = ("x", "y", "transform", "textLength")
_FILL = re.compile(r"(?<![\w-])fill\s*:\s*([^;]+)")
_FONT_SIZE = re.compile(r"font(?:-size)?\s*:[^;]*?(\d{1,4}(?:\.\d{1,9})?)p[xt]")
_SCALE = re.compile(r"scale\((\d{1,4}(?:\.\d{1,9})?)")
_TRANSLATION = re.compile(r"translate\([^()]*\)")
_DEFAULT_SIZE, _OUTLINE_SIZE = 16, 100  # of a font: SVG's own, and that at which matplotlib defines its letters


def read_svg(data: bytes) -> Drawing:
    try:
        root = etree.fromstring(data, etree.XMLParser(resolve_entities=False, no_network=True))
    except etree.XMLSyntaxError as error:
        raise Unreadable("it is not well-formed SVG") from error
    if next(root.iter(etree.Entity), None) is not None:
        raise Unreadable("it has entities, which are not read")
    drawing = Drawing([], [])
    # Programs make up identifiers afresh on each run, so each is known by its order.
    names: dict[str, str] = {}
    waiting = [root]
    while waiting:
        element = waiting.pop()
        tag = etree.QName(element).localname
        if tag in _UNSEEN:
            continue
        if len(drawing.shapes) > MAX_SHAPES:
            raise Unreadable(f"it has over {MAX_SHAPES:,} shapes")
        text = _text(element, tag)
        if text is None:
            key = (tag, _attributes(element, names), (element.text or "").strip(), len(element.findall("*")))
            drawing.shapes.append(Shape(key, _outline(element, tag)))
            waiting += reversed(element.findall("*"))
        else:
            parts = list(_parts(element))
            drawing.add_text(Label(text, _anchor(parts), _height(parts), _colours(parts), placing=_placing(parts)))
            drawing.shapes.append(Shape(repr([_look(part, names) for part in parts])))
    return drawing


def _parts(element: etree._Element) -> Iterator[etree._Element]:
    """A text's elements, without the outlines of its letters."""
    if etree.QName(element).localname not in ("defs", "use", *_UNSEEN):
        yield element
        for child in element.iterchildren("{*}*"):
            yield from _parts(child)


def _look(part: etree._Element, names: dict[str, str]) -> list[tuple[str, str]]:
    """Of matplotlib's, the style and the scale. The outline of a box around the text follows from the text."""
    if etree.QName(part).localname in ("g", "path"):
        return [("style", part.get("style", "")), ("transform", _TRANSLATION.sub("", part.get("transform", "")))]
    return [pair for pair in _attributes(part, names) if pair[0] not in _PLACES]


def _colours(parts: Sequence[etree._Element]) -> tuple[tuple[str, int], ...]:
    fills = (fill for part in parts for fill in (part.get("fill"), *_FILL.findall(part.get("style", ""))))
    return tuple((fill.strip(), 0) for fill in fills if fill)


def _height(parts: Sequence[etree._Element]) -> float:
    sizes = [float(size) for part in parts for size in _FONT_SIZE.findall(part.get("style", ""))]
    sizes += (_numbers(part, "font-size")[0] for part in parts if "font-size" in part.attrib)
    scales = [float(scale) for part in parts for scale in _SCALE.findall(part.get("transform", ""))]
    is_outlined = etree.QName(parts[0]).localname == "g"
    return max(sizes, default=_OUTLINE_SIZE if is_outlined and scales else _DEFAULT_SIZE) * max(scales, default=1)


def _placing(parts: Sequence[etree._Element]) -> tuple[float, ...]:
    return tuple(number for part in parts for number in _numbers(part, "x", "y", "transform"))


def _text(element: etree._Element, tag: str) -> str | None:
    if tag == "text":
        return " ".join(" ".join(map(str, element.itertext())).split())
    # matplotlib draws the letters as shapes, and gives each line of the text in a comment.
    lines = [html.unescape(comment.text or "").strip() for comment in element.iterchildren(etree.Comment)]
    return " ".join(lines) if lines and element.get("id", "").startswith("text_") else None


def _attributes(element: etree._Element, names: dict[str, str]) -> tuple[tuple[str, str], ...]:
    def numbered(name: str) -> str:
        return names.setdefault(name, str(len(names)))

    found = []
    for name, value in sorted((str(name), str(value)) for name, value in element.items()):
        found.append((name, numbered(value) if name == "id" else _REFERENCE.sub(lambda ref: numbered(ref[0]), value)))
    return tuple(found)


def _numbers(element: etree._Element, *names: str) -> list[float]:
    return [float(n) for name in names for n in _NUMBER.findall(element.get(name, "0")) or ["0"]]


def _anchor(parts: Sequence[etree._Element]) -> Point:
    for part in parts:
        if "x" in part.attrib:
            return _numbers(part, "x")[0], _numbers(part, "y")[0]
        if "transform" in part.attrib:
            numbers = [*_numbers(part, "transform"), 0.0]
            return (
                (numbers[-3], numbers[-2])
                if "matrix" in part.get("transform", "") and len(numbers) > 2
                else (numbers[0], numbers[1])
            )
    return 0, 0


def _outline(element: etree._Element, tag: str) -> tuple[Point, ...]:
    if tag in ("rect", "image"):
        x, y, width, height = (_numbers(element, name)[0] for name in ("x", "y", "width", "height"))
        return (x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)
    names = {
        "line": "x1 y1 x2 y2",
        "circle": "cx cy",
        "ellipse": "cx cy",
        "use": "x y",
        "polyline": "points",
        "polygon": "points",
    }
    if tag == "path" and not re.search("[AHVachlmqstv]", element.get("d", "")):  # only absolute points are followed
        names[tag] = "d"
    numbers = _numbers(element, *names.get(tag, "").split())
    return tuple(zip(numbers[::2], numbers[1::2], strict=False))
