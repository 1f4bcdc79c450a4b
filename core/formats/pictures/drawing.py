"""A vector figure, as its texts and its shapes."""

from typing import NamedTuple

MAX_SHAPES = 2_000_000
# A shorter text can be a plotted symbol, whose place is its meaning, so it counts as a shape too.
SHORTEST_LABEL = 6

Point = tuple[float, float]


class Unreadable(Exception):
    """Why a picture cannot be read as one."""


class Shape(NamedTuple):
    key: object  # equal for shapes that are drawn alike
    points: tuple[Point, ...] = ()  # a rough outline; none for a change of pen or colour


class Label(NamedTuple):
    text: str
    at: Point
    height: float = 0  # of its letters, where that is known
    colours: tuple[tuple[str, int], ...] = ()  # each with the number of its letters, where that is known
    width: float | None = None
    placing: tuple[float, ...] = ()  # whatever else decides where it stands, such as how it is turned
    is_in_drawing: bool = False  # its place is compared with the shapes or the pixels
    zone: int = 0  # on a page: -1 above the drawing, and 1 below it


class Drawing(NamedTuple):
    labels: list[Label]
    shapes: list[Shape]

    def add_text(self, label: Label) -> None:
        if label.text.strip():
            is_short = len(label.text.strip()) < SHORTEST_LABEL
            self.labels.append(label._replace(is_in_drawing=is_short))
            if is_short:
                self.shapes.append(Shape((label.text, label.at, label.placing), (label.at,)))
