"""How two pictures differ: by their pixels, or for vector figures by their texts and their shapes."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from PIL import Image, ImageChops, ImageDraw, ImageFilter

from studydesk.core.formats.pictures.drawing import Drawing, Point, Shape, Unreadable
from studydesk.core.formats.pictures.page_figure import unpacked
from studydesk.core.formats.pictures.raster import as_png, read_pixels
from studydesk.core.formats.pictures.reading import read_picture
from studydesk.core.formats.rtf.characters import encode
from studydesk.core.formats.rtf.opening import parse
from studydesk.core.formats.rtf.writing import opening
from studydesk.core.outputs.comparing.alignment import align
from studydesk.core.outputs.comparing.changes import Findings
from studydesk.core.outputs.comparing.figure_labels import MOVED, Relabelling, notes_on, relabellings
from studydesk.core.outputs.comparing.page_figures import beyond_the_pixels, digest_of
from studydesk.core.outputs.comparing.pictures import WORDING
from studydesk.core.outputs.model import Change, Kind, Options
from studydesk.core.text import counted

_WIDEST = 1_000  # pixels, of a picture for the page
_RED, _GREEN, _GREY = (210, 0, 0), (0, 140, 0), (190, 190, 190)

_Extent = tuple[float, float, float, float]


class Verdict(NamedTuple):
    drawing: str = ""  # how what is drawn differs; blank if it does not
    texts: Sequence[Change] = ()
    ignored: Sequence[Change] = ()
    difference: bytes = b""  # a picture of it, as PNG
    labels: Sequence[Relabelling] = ()
    digest: str = ""  # of what has become of the labels, where the pictures' own digests leave that out

    @property
    def is_same(self) -> bool:
        return not (self.drawing or self.texts or self.labels)

    def notes(self) -> list[str]:
        """Changes of wording come last."""
        moves = [text for text in self.texts if text.kind == Kind.MOVED]
        named = {each.new.text for each in self.labels if each.how == MOVED}
        notes = [self.drawing, *notes_on(self.labels)]
        notes += [f"Label moved: {text.new}." for text in moves if text.new not in named or not any(notes)]
        others = [text for text in self.texts if text.kind != Kind.MOVED]
        notes += (f"Value in the picture: {text.description}" for text in others if _is_a_value(text))
        notes += (f"{WORDING}{text.description}" for text in others if not _is_a_value(text))
        return list(filter(None, notes))


def compare_figures(old: bytes, new: bytes, options: Options) -> Verdict:
    """For pictures whose bytes differ."""
    if not (old and new):
        return Verdict("The drawing differs. It is made of Word's own shapes, which are compared by their bytes.")
    try:
        before, after = read_picture(old), read_picture(new)
        was, now = unpacked(old), unpacked(new)
        view = read_pixels(now.view) if now else None
    except Unreadable as error:
        return Verdict(f"The picture's bytes differ. Only those were compared, as {error}.")
    if isinstance(before, Drawing) and isinstance(after, Drawing):
        return _of_drawings(before, after, options)
    if isinstance(before, Drawing) or isinstance(after, Drawing):
        return Verdict("One picture is a vector figure, and the other is pixels.")
    verdict = _of_pixels(before, after, view or after)
    if not (was and now):
        return verdict
    found = relabellings(was.labels, now.labels)
    unseen = beyond_the_pixels(found)
    return verdict._replace(labels=found, digest=digest_of(unseen) if unseen else "")


def preview(data: bytes) -> Image.Image | None:
    """A vector figure is only sketched."""
    try:
        picture = read_picture(data)
    except Unreadable:
        return None
    if not isinstance(picture, Drawing):
        picture.thumbnail((_WIDEST, 4 * _WIDEST))
        return picture
    return _sketch([(picture.shapes, (0, 0, 0))], _extent([picture]), picture)


def _of_pixels(old: Image.Image, new: Image.Image, view: Image.Image) -> Verdict:
    """The difference is marked on `view`."""
    if old.size != new.size:
        note = f"The picture was {old.width} by {old.height} pixels, and is {new.width} by {new.height}."
        return Verdict(note, difference=_marked(view, _differing(old.resize(new.size), new)))
    mask = _differing(old, new)
    box = mask.getbbox()
    if not box:
        return Verdict()
    count = mask.histogram()[255]
    share = count / (new.width * new.height)
    amount = f"{share:.1%}" if share >= 0.001 else "Under 0.1%"
    note = f"{amount} of the picture differs ({counted(count, 'pixel')}), {_where(box, (0, 0, *new.size))}."
    return Verdict(note, difference=_marked(view, mask))


def _differing(old: Image.Image, new: Image.Image) -> Image.Image:
    red, green, blue = ImageChops.difference(old, new).split()
    return ImageChops.lighter(ImageChops.lighter(red, green), blue).point([0, *[255] * 255])


def _marked(picture: Image.Image, mask: Image.Image) -> bytes:
    """Pale, with what differs in red, and thick enough that one pixel is seen."""
    pale = picture.convert("L").point([170 + level // 3 for level in range(256)]).convert("RGB")
    pale.thumbnail((_WIDEST, 4 * _WIDEST))
    small = mask.convert("F").resize(pale.size, Image.Resampling.BOX).point(lambda level: level * 1e6).convert("L")
    pale.paste(_RED, mask=small.filter(ImageFilter.MaxFilter(3)) if pale.width > 200 else small)
    return as_png(pale)


def _of_drawings(old: Drawing, new: Drawing, options: Options) -> Verdict:
    sources = (opening() + "".join(f"{encode(label.text)}\\par " for label in side.labels) + "}" for side in (old, new))
    before, after = (parse(source, "a figure") for source in sources)
    findings = Findings(align(before, after, options))
    texts, ignored = findings.changes(), findings.ignored()
    labels = relabellings(old.labels, new.labels)
    is_drawn_alike = [shape.key for shape in old.shapes] == [shape.key for shape in new.shapes]
    # One move stands for all in a change's old and new, by which decisions are stored. Its note names the rest.
    moved = next((each.new.text for each in labels if each.how == MOVED), "")
    if moved and (not texts or is_drawn_alike) and all(text.kind != Kind.MOVED for text in texts):
        texts += (Change(Kind.MOVED, "picture", None, 1, "", "", moved, moved),)
    verdict = Verdict() if is_drawn_alike else _of_shapes(old, new)
    return verdict._replace(texts=texts, ignored=ignored, labels=labels)


def _is_a_value(text: Change) -> bool:
    return not any(letter.isalpha() for letter in text.old + text.new)


def _of_shapes(old: Drawing, new: Drawing) -> Verdict:
    gone, come, extent = _only_in(old, new), _only_in(new, old), _extent([old, new])
    points = [point for shape in (*gone, *come) for point in shape.points]
    if not points:
        return Verdict("The drawing differs in its colours, lines, fonts or order.")
    amount = f"{max(len(gone), len(come)):,} of {counted(max(len(old.shapes), len(new.shapes)), 'part')}"
    note = f"The drawing differs in {amount}, {_where(_around(points), extent)}."
    sketch = _sketch([(new.shapes, _GREY), (gone, _RED), (come, _GREEN)], extent, new)
    return Verdict(note, difference=as_png(sketch))


def _only_in(own: Drawing, other: Drawing) -> list[Shape]:
    spare = Counter(shape.key for shape in own.shapes) - Counter(shape.key for shape in other.shapes)
    return list({shape.key: shape for shape in own.shapes if shape.key in spare}.values())


def _extent(drawings: Sequence[Drawing]) -> _Extent:
    points = [point for drawing in drawings for shape in drawing.shapes for point in shape.points]
    return _around([*points, *(label.at for drawing in drawings for label in drawing.labels)] or [(0, 0)])


def _around(points: Sequence[Point]) -> _Extent:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _where(box: _Extent, whole: _Extent) -> str:
    left, right = ((x - whole[0]) / max(1e-9, whole[2] - whole[0]) for x in box[::2])
    top, bottom = ((y - whole[1]) / max(1e-9, whole[3] - whole[1]) for y in box[1::2])
    down = ("top", "middle", "bottom")[min(2, int((top + bottom) * 1.5))]
    across = ("left", "centre", "right")[min(2, int((left + right) * 1.5))]
    place = "all over" if min(right - left, bottom - top) > 2 / 3 else f"at the {down} {across}"
    return f"{place}: {left:.0%} to {right:.0%} across, {top:.0%} to {bottom:.0%} down"


def _sketch(
    layers: Iterable[tuple[Sequence[Shape], tuple[int, int, int]]], extent: _Extent, texts: Drawing
) -> Image.Image:
    left, top, right, bottom = extent
    scale, margin = (_WIDEST - 200) / max(right - left, bottom - top, 1e-9), 20

    def placed(point: Point) -> Point:
        return (point[0] - left) * scale + margin, (point[1] - top) * scale + margin

    image = Image.new("RGB", (round((right - left) * scale) + 200, round((bottom - top) * scale) + 2 * margin), "white")
    pen = ImageDraw.Draw(image)
    for shapes, colour in layers:
        for points in ([placed(point) for point in shape.points] for shape in shapes):
            if len(points) == 1:
                pen.circle(points[0], 2, colour)
            elif points:
                pen.line(points, colour, 2)
    for label in texts.labels:
        pen.text(placed(label.at), label.text[:200].encode("ascii", "replace").decode(), (90, 90, 90))
    return image
