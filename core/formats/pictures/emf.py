"""Enhanced metafiles, which SAS puts in RTF. The records are those of [MS-EMF] and [MS-EMFPLUS]."""

import struct
from collections.abc import Iterator

from studydesk.core.formats.pictures.drawing import MAX_SHAPES, Drawing, Label, Point, Shape, Unreadable

_HEADER, _END, _COMMENT = 1, 14, 70
_MOVE, _LINE = 27, 54
_ANSI_TEXT, _WIDE_TEXT = 83, 84
_TEXT_COLOUR, _SAVE, _RESTORE, _FONT = 24, 33, 34, 82
_BOXES = (42, 43, 44, 45, 46, 47)  # ellipses, rectangles and arcs
_BOUNDED = (7, 8, 76, 77, 80, 81, 90, 91, 114)  # several polygons, and bitmaps
_POINT_LISTS = dict.fromkeys((2, 3, 4, 5, 6), "<ii") | dict.fromkeys((85, 86, 87, 88, 89), "<hh")
_PATH_ENDS = (62, 63, 64)  # these only repeat the bounds of what went before
_GLYPH_INDEXES = 0x10
_PLUS_STRING = 0x401C


class _Lettering:
    """What earlier records have set for the next text."""

    def __init__(self) -> None:
        self._colour, self._saved = "000000", list[str]()
        self._tallest = 0

    def follow(self, kind: int, record: bytes) -> None:
        if kind == _TEXT_COLOUR:
            self._colour = record[8:11].hex()
        elif kind == _SAVE:
            self._saved.append(self._colour)
        elif kind == _RESTORE:
            (back,) = struct.unpack_from("<i", record, 8)
            if -len(self._saved) <= back < 0:
                self._colour = self._saved[back]
                del self._saved[back:]
        elif kind == _FONT:
            self._tallest = max(self._tallest, abs(struct.unpack_from("<i", record, 12)[0]))

    def label(self, text: str, at: Point) -> Label:
        return Label(text, at, self._tallest, ((self._colour, 0),))


def is_emf(data: bytes) -> bool:
    return data[:4] == b"\1\0\0\0" and data[40:44] == b" EMF"


def read_emf(data: bytes) -> Drawing:
    drawing = Drawing([], [])
    pen: Point = (0, 0)
    lettering = _Lettering()
    try:
        for kind, record in _records(data):
            lettering.follow(kind, record)
            if kind in (_ANSI_TEXT, _WIDE_TEXT) and not struct.unpack_from("<I", record, 52)[0] & _GLYPH_INDEXES:
                x, y, count, offset = struct.unpack_from("<iiII", record, 36)
                size, codec = (2, "utf-16-le") if kind == _WIDE_TEXT else (1, "cp1252")
                text = record[offset : offset + size * count].decode(codec, "backslashreplace")
                drawing.add_text(lettering.label(text, (x, y)))
            elif kind == _COMMENT:
                if record[12:16] == b"EMF+":
                    _add_plus(record[16:], drawing)
            elif kind in (_MOVE, _LINE):
                start, pen = pen, struct.unpack_from("<ii", record, 8)
                if kind == _LINE:
                    drawing.shapes.append(Shape((start, pen), (start, pen)))
                else:
                    drawing.shapes.append(Shape(record))
            elif kind not in (_HEADER, _END):
                drawing.shapes.append(Shape(kind if kind in _PATH_ENDS else record, _outline(kind, record)))
    except struct.error as error:
        raise Unreadable("one of its records is damaged") from error
    return drawing


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    position = 0
    for _ in range(MAX_SHAPES):
        kind, size = struct.unpack_from("<II", data, position)
        if size < 8 or position + size > len(data):
            raise Unreadable("it is cut short")
        yield kind, data[position : position + size]
        position += size
        if kind == _END:
            return
    raise Unreadable(f"it has over {MAX_SHAPES:,} shapes")


def _outline(kind: int, record: bytes) -> tuple[Point, ...]:
    if layout := _POINT_LISTS.get(kind):
        (count,) = struct.unpack_from("<I", record, 24)
        return tuple(struct.iter_unpack(layout, record[28 : 28 + count * struct.calcsize(layout)]))
    if kind in _BOXES or kind in _BOUNDED:
        left, top, right, bottom = struct.unpack_from("<iiii", record, 8)
        return (left, top), (right, top), (right, bottom), (left, bottom), (left, top)
    return ()


def _add_plus(data: bytes, drawing: Drawing) -> None:
    position = 0
    while position + 12 <= len(data):
        kind, _, size = struct.unpack_from("<HHI", data, position)
        if size < 12:
            raise Unreadable("one of its records is damaged")
        record = data[position : position + size]
        if kind == _PLUS_STRING:
            count, x, y = struct.unpack_from("<Iff", record, 20)
            drawing.add_text(Label(record[40 : 40 + 2 * count].decode("utf-16-le", "backslashreplace"), (x, y)))
            record = record[:4] + record[12:20]  # its font and brush
        drawing.shapes.append(Shape(record))
        position += size
