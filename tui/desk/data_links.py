"""From an output to the records behind it, on the data workflow's own screen. Comments made there are the data's."""

from collections.abc import Awaitable, Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from studydesk.core.outputs.model import Comparison
from studydesk.core.outputs.trace import Cause
from studydesk.tui.commands import Unavailable
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.busy import BusyScreen

if TYPE_CHECKING:
    from studydesk.core.data.review import DataReview
    from studydesk.tui.data.levels import Level

Folders = tuple[Path, Path]


class DataLinks:
    def __init__(self, home: DeskScreen, comparison: Comparison) -> None:
        self._home, self._data = home, comparison.traced_with.data
        self._reviews: dict[Folders, DataReview] = {}

    async def open_cause(self, cause: Cause) -> None:
        await self._open(cause.folders, partial(_level_of, cause))

    async def open_subject(self, reads: Sequence[str], cells: Sequence[str]) -> None:
        """`cells` are those of a listing's row, and `reads` the datasets behind the listing."""
        folders = next((self._data[name] for name in reads if name in self._data), None)
        if not folders:
            raise Unavailable("The data behind this output was not compared. Press y to see what is known.")
        await self._open(folders, partial(_level_of_subject, cells))

    async def _open(self, folders: Folders, level_in: Callable[["DataReview"], "Level"]) -> None:
        from studydesk.core.data.workflow import Request
        from studydesk.tui.data.opening import open_data, prepared_review
        from studydesk.tui.data.screen import DataScreen

        desk = self._home.desk

        def show(review: "DataReview") -> Awaitable[None]:
            self._reviews[folders] = review
            return desk.top.open(DataScreen(review, level_in(review), partial(open_data, self._home)))

        if folders in self._reviews:
            await show(self._reviews[folders])
        else:
            await desk.top.open(
                BusyScreen("Comparing the data", partial(prepared_review, Request(*folders), desk.study), show)
            )


def _level_of(cause: Cause, review: "DataReview") -> "Level":
    import numpy as np

    from studydesk.tui.data.levels import Kinds, Records

    result = review.comparison.dataset(cause.dataset)
    kinds = review.kinds[result.name] if result else []
    if not (result and kinds):
        raise Unavailable(f"{cause.dataset} no longer differs. Press r in the list of outputs to compare again.")
    if cause.change == "changed" and cause.variable in result.cells:
        members = next(kind.members for kind in kinds if kind.variable == cause.variable)
        return Records(review, f"{result.name}: {cause.variable} changed", [(result, members)], cause.variable)
    if not cause.variable:
        start = len(result.changed) + (len(result.removed) if cause.change == "added" else 0)
        count = len(result.added if cause.change == "added" else result.removed)
        return Records(review, f"{result.name}: records {cause.change}", [(result, start + np.arange(count))])
    return Kinds(review, result.name, kinds)


def _level_of_subject(cells: Sequence[str], review: "DataReview") -> "Level":
    """The first cell that names a subject decides, as a later one may be any number."""
    from studydesk.core.desk.tracing.shown import identifiers_in, is_among
    from studydesk.tui.data.levels import Records

    results = review.comparison.datasets.values()
    known = {subject for each in results for table in (each.old, each.new) for subject in each.subjects_of(table)}
    for identifiers in (identifiers_in([cell]) for cell in cells):
        subjects = sorted(subject for subject in known if is_among(subject, identifiers))
        if len(subjects) > 1:
            raise Unavailable(f"This row could be about {len(subjects):,} subjects, such as {subjects[0]}.")
        if subjects and subjects[0] not in review.subjects:
            raise Unavailable(f"No record of {subjects[0]} changed in this data.")
        if subjects:
            return Records.of_subject(review, subjects[0])
    raise Unavailable("This row names no subject. Press y for the changes in the data that it could depend on.")
