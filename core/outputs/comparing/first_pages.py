"""Page headers and footers that say the same, but are now shown on other pages."""

from collections.abc import Iterator

from studydesk.core.formats.rtf.characters import shown
from studydesk.core.outputs.comparing.listing import whole
from studydesk.core.outputs.model import Change, Kind
from studydesk.core.outputs.reading.lines import Line, Side

# The setting, the ending of the kinds of story that it puts to use, and where they are shown.
_SETTINGS = (("titlepg0", "f", "on the first page"), ("facingp0", "l", "on even pages"))


def margins_shown_otherwise(old: Side, new: Side) -> Iterator[Change]:
    for setting, ending, where in _SETTINGS:
        if (setting in old.document.setup) == (setting in new.document.setup):
            continue
        for part in ("header", "footer"):
            kinds = [part + ending * (setting in side.document.setup) for side in (old, new)]
            before, after = _lines(old, kinds[0]), _lines(new, kinds[1])
            if [line.key for line in before] != [line.key for line in after]:
                texts = [shown(" ".join(map(whole, lines))) for lines in (before, after)]
                yield Change(Kind.CHANGED, part, None, 1, f"The {part} {where}", "", texts[0], texts[1])


def _lines(side: Side, kind: str) -> list[Line]:
    story = next((story for story in side.document.margins if story.kind == kind), None)
    return [line for line in side.text_of(story) if not line.is_of_the_run]
