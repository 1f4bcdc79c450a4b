"""Finding the definition that a row begins with. It is most of a table's source, and nearly always a recent row's."""

import re
from typing import NamedTuple

from studydesk.core.formats.rtf import steps
from studydesk.core.formats.rtf.rows import Layouts, RowLayout
from studydesk.core.formats.rtf.tokens import ROW_RUN

_REMEMBERED = 12
_LAST_EDGE = re.compile(r"\\cellx-?[0-9]{1,10}(?![0-9])")


class Opening(NamedTuple):
    """The run of control words that begins with a \\trowd."""

    run: str
    length: int  # of its first part, which does nothing but give the row this layout
    layout: RowLayout | None  # None where there is no such part


class Openings:
    def __init__(self, source: str, layouts: Layouts) -> None:
        self._source, self._layouts, self._recent = source, layouts, list[Opening]()

    def at(self, position: int) -> Opening:
        source = self._source
        for opening in self._recent:
            run = opening.run
            if source.startswith(run, position):
                after = source[position + len(run) : position + len(run) + 1]
                if after in "{}" or (run[-1] == " " and after not in "\\\r\n"):
                    return opening
        found = ROW_RUN.match(source, position)
        assert found
        self._recent = [self._parted(found[0]), *self._recent[: _REMEMBERED - 1]]
        return self._recent[0]

    def _parted(self, run: str) -> Opening:
        edge = _LAST_EDGE.match(run, max(0, run.rfind("\\cellx")))
        own = steps.steps_of(run[: edge.end()]) if edge else ()
        if edge and [step.action for step in own] == [steps.STRUCTURE, steps.DEFINE_ROW]:
            return Opening(run, edge.end(), self._layouts[own[1].word])
        return Opening(run, 0, None)
