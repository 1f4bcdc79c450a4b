import random

import pyte
from rich.cells import set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual.strip import Strip

from studydesk.tui.painting import Painter

STYLES = [Style(), Style(bold=True), Style(color="red"), Style(reverse=True)]


def test_any_run_of_frames_leaves_the_terminal_showing_the_last():
    chance, painter, screen = random.Random(3), Painter(), pyte.Screen(40, 12)
    stream, scrolled = pyte.Stream(screen), 0

    def line():
        words = ("".join(chance.choices("ab  日"[: chance.choice([4, 4, 5])], k=10)) for _ in range(4))
        return [Segment(set_cell_size(word, 10), chance.choice(STYLES)) for word in words]

    lines = [line() for _ in range(12)]
    for _ in range(300):
        if chance.random() < 0.4:
            gone, new = chance.sample([1, 9], 2)
            del lines[gone]
            lines.insert(new, line())
        for _ in range(chance.randint(0, 2)):
            lines[chance.randrange(12)][chance.randrange(4)] = line()[0]
        painter.strips = [Strip(segments) for segments in lines]
        stream.feed(sent := painter.render_segments(None))
        scrolled += "\x1b[r" in sent
        assert screen.display == [strip.text for strip in painter.strips]
        shown = [
            [(c.bold, c.fg == "red", c.reverse) for x in range(0, 40, 10) for c in [screen.buffer[y][x]]]
            for y in range(12)
        ]
        assert shown == [
            [(bool(s.style.bold), bool(s.style.color), bool(s.style.reverse)) for s in row] for row in lines
        ]
    assert scrolled > 20
    assert painter.render_segments(None) == ""
