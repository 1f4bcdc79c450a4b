"""What reading one document has worked out, which saves working it out again for its rerun and for its fellows."""

from dataclasses import dataclass, field

from studydesk.core.formats.rtf.moulds import Moulds
from studydesk.core.formats.rtf.rows import Layouts
from studydesk.core.formats.rtf.styles import Format, Style

_MOST = 20_000_000  # characters read, past which it starts afresh


@dataclass(eq=False)
class Stage:
    """What holds until a font table, a colour table or a code page changes what a format means.

    Two documents come to the same stage only if they have had the same such changes, in the same order.
    """

    styles: dict[Format, Style] = field(default_factory=dict)
    moulds: Moulds = field(default_factory=Moulds)
    _following: dict[object, "Stage"] = field(default_factory=dict)

    def after(self, change: object) -> "Stage":
        return self._following.get(change) or self._following.setdefault(change, Stage())


@dataclass(eq=False)
class Learned:
    """It holds no document. Equal layouts, and equal series of styles, are kept once."""

    start: Stage = field(default_factory=Stage)
    layouts: Layouts = field(default_factory=Layouts)
    styles: dict[tuple[Style, ...], tuple[Style, ...]] = field(default_factory=dict)
    characters: int = 0

    def make_room(self) -> None:
        """Between documents that are not to be compared with each other."""
        if self.characters > _MOST:
            self.start, self.layouts, self.styles, self.characters = Stage(), Layouts(), {}, 0
