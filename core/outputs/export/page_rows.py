"""One output's part of comparison.html: old beside new, with the changed cells marked."""

import base64
import html
from collections.abc import Iterator, Sequence
from itertools import pairwise

from studydesk.core.formats.rtf.characters import PICTURE, shown
from studydesk.core.formats.rtf.pictures import picture_data
from studydesk.core.outputs.comparing import view
from studydesk.core.outputs.comparing.judging import Judged
from studydesk.core.outputs.comparing.numbers import differences, signed
from studydesk.core.outputs.comparing.pictures import ATOMS
from studydesk.core.outputs.comparing.view import Cell, Row, cells_of, rows_of
from studydesk.core.outputs.reading.lines import Line
from studydesk.core.text import counted, printable

WHOLE_UP_TO = 300  # rows; a longer file shows its changed rows and those around them
MOST_CHANGED_ROWS = 2_000
MOST_PICTURES = 40

_AROUND = 2
_WIDEST_TEXT = 150  # characters, past which a line wraps
_TAGS = {view.SAME: "{}", view.CHANGED: "<mark>{}</mark>", view.IGNORED: "<u>{}</u>"}
_ALIGNMENT = {"qc": " c", "qr": " e"}


def escaped(text: str) -> str:
    return html.escape(printable(text))


def side_by_side(judged: Judged) -> str:
    rows = rows_of(judged.alignment)
    changed = [at for at, row in enumerate(rows) if row.is_changed]
    parts, last, pictures = [], -1, 0
    figures = _page_figures(rows, changed[:MOST_CHANGED_ROWS], judged)
    shown_rows = sorted({*_chosen(rows, changed[:MOST_CHANGED_ROWS]), *figures})
    for at in shown_rows:
        if at > last + 1:
            parts.append(f'<p class="gap same">{counted(at - last - 1, "row")} not shown</p>')
        row, last = rows[at], at
        parts.append(_row(row, judged))
        if at in figures or (row.is_changed and _has_picture(row)):
            pictures += 1
            parts += _figures(row, judged) if pictures <= MOST_PICTURES else ['<p class="gap">Picture not shown</p>']
    if rest := len(changed[MOST_CHANGED_ROWS:]):
        parts.append(f'<p class="gap">{counted(rest, "more changed row")}: comparison.xlsx has them all.</p>')
    elif last + 1 < len(rows):
        parts.append(f'<p class="gap same">{counted(len(rows) - last - 1, "row")} not shown</p>')
    lines = (rows[at].line for at in shown_rows)
    width = max(
        (len(line.block.cells[0]) for line in lines if not (line.block.layout or line.ignored or line.is_text)),
        default=0,
    )
    style = f"min-width:{2 * min(width, _WIDEST_TEXT) + 6}ch"
    head = '<div class="pair head"><div>Old</div><div>New</div></div>'
    return f'<div class="scroll"><div class="sides" style="{style}">{head}{"".join(parts)}</div></div>'


def _has_picture(row: Row) -> bool:
    return any(line and PICTURE in line.key for line in row[:2])


def _page_figures(rows: Sequence[Row], changed: Sequence[int], judged: Judged) -> set[int]:
    """The rows with the picture of a PDF page on which something changed, if only its text."""
    if not judged.alignment.new.document.pictures:
        return set()
    pages = {(side, line.block.page) for at in changed for side, line in enumerate(rows[at][:2]) if line}
    return {
        at
        for at, row in enumerate(rows)
        if _has_picture(row)
        and any(line and (side, line.block.page) in pages for side, line in enumerate(row[:2]))
        and any(_views(row, judged))
    }


def _views(row: Row, judged: Judged) -> list[bytes]:
    """The old and the new page as a reader sees them. Empty for any other picture."""
    from studydesk.core.formats.pictures.page_figure import unpacked

    sides = zip((judged.alignment.old, judged.alignment.new), row[:2], strict=True)
    found = (
        line and unpacked(picture_data(side.document.source, line.block.start, line.block.end)[0])
        for side, line in sides
    )
    return [figure.view if figure else b"" for figure in found]


def _chosen(rows: Sequence[Row], changed: Sequence[int]) -> list[int]:
    if len(rows) <= WHOLE_UP_TO:
        return list(range(len(rows)))
    chosen = {at for middle in changed for at in range(max(0, middle - _AROUND), min(len(rows), middle + _AROUND + 1))}
    headers: dict[object, int] = {}
    for at, row in enumerate(rows[: max(chosen, default=0)]):
        if row.line.is_heading:
            headers.setdefault(row.line.key, at)
    return sorted({*chosen, *headers.values()})


def _row(row: Row, judged: Judged) -> str:
    old, new = cells_of(row, judged.alignment)
    notes = _differences(row, judged) if row.is_changed else {}
    kind = "changed" if row.is_changed else "heads" if row.line.is_heading else "same"
    return f'<div class="pair {kind}">{_side(row.old, old, {})}{_side(row.new, new, notes)}</div>'


def _differences(row: Row, judged: Judged) -> dict[int, str]:
    """By cell. A line of text has one line of them, with each under its field."""
    notes: dict[int, str] = {}
    if not (row.old and row.new):
        return notes
    starts = [field.start for field in row.new.fields()] if not row.new.block.layout else []
    for each in judged.alignment.columns.differences(row.old, row.new):
        text = signed(differences(shown(each.old or "").strip(), shown(each.new or "").strip()))
        if text and row.new.block.layout:
            notes[each.cell] = text
        elif text:
            start = starts[each.cell] if each.cell < len(starts) else 0
            notes[0] = f"{notes.get(0, '').ljust(start)}{text}  "
    return notes


def _side(line: Line | None, cells: Sequence[Cell], notes: dict[int, str]) -> str:
    if not line:
        return '<div class="none"></div>'
    texts = [_text(cell) + (f"<small>{notes[at]}</small>" if at in notes else "") for at, cell in enumerate(cells)]
    layout = line.block.layout
    if not layout:
        return f'<div class="line{_ALIGNMENT.get(line.block.styles[-1].format.align, "")}">{texts[0]}</div>'
    widths = [max(1, right - left) for left, right in pairwise(layout.edges)]
    grid = line.grid.block.layout if line.grid else None
    if len(widths) != len(texts):
        widths = [1] * len(texts)
    elif grid:  # a row that is narrower than its table keeps its place in it
        widths = [max(0, layout.edges[0] - grid.edges[0]), *widths, max(0, grid.edges[-1] - layout.edges[-1])]
        texts = ["", *texts, ""]
    total = sum(widths)
    boxes = (
        f'<div{" class=hit" if "<mark>" in text else ""} style="width:{width / total:.1%}">{text}</div>'
        for text, width in zip(texts, widths, strict=True)
        if width
    )
    return f'<div class="cells">{"".join(boxes)}</div>'


def _text(cell: Cell) -> str:
    return "".join(_TAGS[mark].format(escaped(text)) for text, mark in cell)


def _figures(row: Row, judged: Judged) -> Iterator[str]:
    from studydesk.core.formats.pictures.emf import is_emf
    from studydesk.core.formats.pictures.raster import as_png
    from studydesk.core.formats.pictures.reading import is_svg
    from studydesk.core.outputs.comparing.figures import preview

    def figure(atom: str, caption: str) -> str:
        data = judged.pictures.data(atom)[0]
        if is_svg(data):  # as an image, it runs no script and loads nothing
            return _figure(data, "svg+xml", caption)
        image = preview(data)
        if is_emf(data):
            caption += ", in outline only"
        return _figure(as_png(image), "png", caption) if image else f"<figure>{caption}: it cannot be shown</figure>"

    old, new = (ATOMS.findall(line.key) if line else [] for line in row[:2])
    parts: list[str] = []
    for page, own, other, caption in zip(_views(row, judged), (old, new), (new, old), ("Old", "New"), strict=True):
        parts += (
            [_figure(page, "png", caption)] if page else (figure(atom, caption) for atom in own if atom not in other)
        )
    for before, after in zip(old, new, strict=False):
        if before != after and (verdict := judged.pictures.verdict(before, after)).difference:
            parts.append(_figure(verdict.difference, "png", f"Difference. {verdict.drawing}"))
    yield f'<div class="figures">{"".join(parts)}</div>'


def _figure(data: bytes, kind: str, caption: str) -> str:
    source = f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
    return f'<figure><img alt="{escaped(caption)}" src="{source}"><figcaption>{escaped(caption)}</figcaption></figure>'
