"""A label's place and colour are part of what a figure says."""

import base64
import io
import re
import struct
from html import escape

import pytest
from PIL import Image

from studydesk.core.outputs.comparing.pictures import has_wording, is_only_wording
from tests.core.outputs.files import compared_files, emf, pdf_of

RED, BLUE, BLACK = "ff0000", "0000ff", "000000"
CUT_OFFS = [(f"Data cut-off: {day}2026", 20, 380) for day in ("01MAR", "09APR")]


def coloured(labels):
    """Each is its text, its distances from the left and the top, and perhaps a colour. The drawing ends at 300."""
    return [(*label, BLACK)[:4] for label in labels]


def page(labels, end=300):
    texts = (
        f"BT {' '.join(str(n / 255) for n in bytes.fromhex(colour))} rg /F 10 Tf {x} {612 - y} Td ({text}) Tj ET\n"
        for text, x, y, colour in coloured(labels)
    )
    return f"{''.join(texts)}20 560 m 200 500 l 400 {612 - end} l S"


def pdf(labels, end=300):
    return pdf_of([page(labels, end)])


def svg_of(texts, end):
    return f'<svg xmlns="http://www.w3.org/2000/svg">{"".join(texts)}<path d="M 20 50 L 400 {end}"/></svg>'.encode()


def svg(labels, end=300):
    texts = (
        f'<text x="{x}" y="{y}" style="font-size: 10px; fill: #{colour}">{escape(text)}</text>'
        for text, x, y, colour in coloured(labels)
    )
    return svg_of(texts, end)


def outlined_svg(labels, end=300):
    """As matplotlib writes it."""
    texts = (
        f'<g id="text_{at}"><!-- {escape(text)} --><g style="fill: #{colour}" transform="translate({x} {y}) '
        f'scale(0.1 -0.1)"><defs><path id="g{len(text)}" d="M 1 {len(text)}"/></defs><use href="#g"/></g></g>'
        for at, (text, x, y, colour) in enumerate(coloured(labels))
    )
    return svg_of(texts, end)


def metafile(labels, end=300):
    records, last = [struct.pack("<IIIi", 82, 16, 1, -10)], None
    for text, x, y, colour in coloured(labels):
        if colour != last:
            records.append(struct.pack("<II", 24, 12) + bytes.fromhex(colour) + b"\0")
        body = bytes(28) + struct.pack("<iiIII", x, y, len(text), 76, 0) + bytes(20) + text.encode("utf-16-le")
        body += bytes(-len(body) % 4)
        records.append(struct.pack("<II", 84, len(body) + 8) + body)
        last = colour
    empty = emf([], [(20, 50), (400, end)])
    return empty[:-20] + b"".join(records) + empty[-20:]


figures = pytest.mark.parametrize(
    ("name", "draw"), [("f.pdf", pdf), ("f.svg", svg), ("f.svg", outlined_svg), ("f.emf", metafile)]
)


def told(output):
    return " ".join(change.description for change in output.changes)


@figures
@pytest.mark.parametrize(
    ("text", "y"), [("p<0.0001", 150), ("N=1204", 150), ("At 08:00", 150), ("Favours active", 340), ("Week 12", 20)]
)
def test_a_label_that_moves_is_named(name, draw, text, y):
    output = compared_files(name, draw([(text, 60, y)]), draw([(text, 260, y)]))
    assert (output.status, told(output)) == ("updated", f"Label moved: {text}.")


@figures
def test_a_move_is_listed_beside_a_change_of_text(name, draw):
    old, new = (draw([("Favours active", x, 340), note]) for x, note in zip((60, 260), CUT_OFFS, strict=True))
    output = compared_files(name, old, new)
    assert "Label moved: Favours active." in told(output)
    assert "Data cut-off: 01MAR2026 -> Data cut-off: 09APR2026" in told(output)
    assert not any(map(is_only_wording, output.changes))
    assert output.fingerprint != compared_files(name, old, draw([("Favours active", 60, 340), CUT_OFFS[1]])).fingerprint


@figures
def test_a_label_that_changes_and_moves_is_both(name, draw):
    output = compared_files(name, draw([("p<0.0001", 60, 150)]), draw([("p=0.0002", 260, 150)]))
    assert "Label moved: p=0.0002." in told(output)
    assert "p<0.0001 -> p=0.0002" in told(output)


@figures
@pytest.mark.parametrize("end", [300, 290], ids=["the same curve", "another curve"])
def test_arms_that_swap_colours_are_named(name, draw, end):
    old = draw([("Placebo", 300, 80, RED), ("Active", 300, 95, BLUE)])
    output = compared_files(name, old, draw([("Placebo", 300, 80, BLUE), ("Active", 300, 95, RED)], end))
    assert "Labels in another colour: Placebo; Active." in told(output)
    plain = compared_files(name, old, draw([("Placebo", 300, 80, RED), ("Active", 300, 95, BLUE)], end))
    assert output.fingerprint != plain.fingerprint


@figures
def test_a_label_that_takes_the_next_ones_colour_is_a_change(name, draw):
    old, new = (
        draw([("Placebo", 300, 80, RED), ("At risk", 300, 95, colour), ("Active", 300, 110, BLUE)])
        for colour in (RED, BLUE)
    )
    assert "Label in another colour: At risk." in told(compared_files(name, old, new))


def test_an_svg_text_is_placed_by_its_transform_too():
    old, new = (svg_of([f'<text x="0" y="0" transform="translate({x} 9)">Placebo</text>'], 300) for x in (60, 260))
    assert told(compared_files("f.svg", old, new)) == "Label moved: Placebo."


def stamped(day, share, y, *others):
    """With its start, middle or end at one place. Each digit is 5.56 points wide."""
    return [(f"Generated: {day}MAR2026 10:15", 300 - share * 5.56 * len(day), y), *others]


@pytest.mark.parametrize(("name", "draw"), [("f.pdf", pdf), ("f.svg", svg), ("f.svg", outlined_svg)])
@pytest.mark.parametrize("share", [0, 0.5, 1])
@pytest.mark.parametrize("y", [150, 380])
def test_a_stamp_that_grows_is_ignored(name, draw, share, y):
    assert compared_files(name, draw(stamped("9", share, y)), draw(stamped("10", share, y))).status == "unchanged"


@pytest.mark.parametrize(("x", "y"), [(20, 380), (294.44, 392)], ids=["on its line", "in its paragraph"])
def test_a_text_that_a_stamp_pushes_has_not_moved(x, y):
    old, new, far = (
        pdf(stamped(day, 1, 380, ("Study ABC", x + shift, y))) for day, shift in (("9", 0), ("10", -5.56), ("10", 30))
    )
    assert not compared_files("f.pdf", old, new).changes
    assert "Label moved: Study ABC." in told(compared_files("f.pdf", old, far))


def test_a_further_footnote_does_not_move_the_others():
    old = pdf([("First note", 20, 368), ("Last note", 20, 380)])
    new = pdf([("First note", 20, 356), ("Further note", 20, 368), ("Last note", 20, 380)])
    assert told(compared_files("f.pdf", old, new)) == "inserted: Further note"


def test_a_move_that_the_text_shows_is_listed_once():
    old, new = (pdf([("Favours active", a, 340), ("Favours placebo", b, 340)]) for a, b in ((60, 260), (260, 60)))
    assert {change.part for change in compared_files("f.pdf", old, new).changes} == {"body"}


def test_pages_with_one_drawing_each_keep_their_own_labels():
    old, new = (pdf_of([page([("N=1204", 60, 150)]), page([("N=1190", x, 150)])]) for x in (60, 260))
    assert [(c.page, c.note) for c in compared_files("f.pdf", old, new).changes] == [(2, "Label moved: N=1190.")]


def test_a_decision_on_a_move_holds_through_a_rerun_and_not_through_another_move():
    def fingerprint(day, x):
        old, new = pdf([("N=1204", 60, 150), *stamped("1", 0, 380)]), pdf([("N=1204", x, 150), *stamped(day, 0, 380)])
        return compared_files("f.pdf", old, new).fingerprint

    assert fingerprint("2", 260) == fingerprint("3", 260) != fingerprint("2", 160)


@pytest.mark.parametrize(("name", "draw"), [("f.svg", svg), ("f.svg", outlined_svg), ("f.emf", metafile)])
def test_a_new_cut_off_alone_is_only_wording(name, draw):
    def is_wording(old, new, end=300):
        (change,) = compared_files(name, draw(old), draw(new, end)).changes
        assert has_wording(change)
        return is_only_wording(change)

    assert is_wording(CUT_OFFS[:1], CUT_OFFS[1:])
    assert not is_wording(CUT_OFFS[:1], CUT_OFFS[1:], end=290)
    assert not is_wording([CUT_OFFS[0], ("0.80, 1.10", 60, 150)], [CUT_OFFS[1], ("0.70, 1.10", 60, 150)])


def shown_on_the_page(output):
    found = re.findall(r'alt="(\w+)[^"]*" src="data:image/png;base64,([^"]+)"', output.side_by_side)
    return {caption: Image.open(io.BytesIO(base64.b64decode(data))).convert("L") for caption, data in found}


def has_ink(image, left, top, right, bottom):
    return image.crop([edge * image.width / 792 for edge in (left, top, right, bottom)]).getextrema()[0] < 220


def test_the_page_shows_a_pdf_figure_with_its_labels():
    labels = [("Placebo arm", 600, 80)]
    images = shown_on_the_page(compared_files("f.pdf", pdf(labels), pdf(labels, end=290)))
    assert {caption: has_ink(image, 610, 70, 650, 82) for caption, image in images.items()} == dict.fromkeys(
        ("Old", "New", "Difference"), True
    )


def test_the_page_shows_only_the_pdf_figure_whose_text_changed():
    old, new = (pdf_of([page([("Overall", 20, 20)], end=200), page([("Subgroup", 20, 20), n])]) for n in CUT_OFFS)
    output = compared_files("f.pdf", old, new)
    images = shown_on_the_page(output)
    assert (list(images), output.side_by_side.count("<img")) == (["Old", "New"], 2)
    assert has_ink(images["Old"], 20, 370, 130, 382)
    assert images["Old"].tobytes() != images["New"].tobytes()
