"""What reading one document has worked out, which saves working it out again for its rerun."""

from dataclasses import dataclass, field

from studydesk.core.formats.rtf.moulds import Moulds
from studydesk.core.formats.rtf.rows import RowLayout
from studydesk.core.formats.rtf.styles import Format, Style


@dataclass(eq=False)
class Stage:
    """What holds until a font table, a colour table or a code page changes what a format means.

    Two documents come to the same stage only if they have had the same such changes, in the same order.
    """

    styles: dict[Format, Style] = field(default_factory=dict)
    moulds: Moulds = field(default_factory=Moulds)
    _following: dict[object, "Stage"] = field(default_factory=dict)

    def after(self, change: object) -> "Stage":
        return self._following.setdefault(change, Stage())


@dataclass(eq=False)
class Learned:
    """It holds no document. Equal layouts, and equal series of styles, are kept once."""

    start: Stage = field(default_factory=Stage)
    layouts: dict[str, RowLayout] = field(default_factory=dict)
    styles: dict[tuple[Style, ...], tuple[Style, ...]] = field(default_factory=dict)
