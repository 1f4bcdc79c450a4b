"""From the home screen to a review: picking two folders, and showing the review once it is ready."""

from collections.abc import Awaitable, Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from studydesk.core.study.folder import Study
from studydesk.core.study.recent import recent_choices
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.busy import BusyScreen
from studydesk.tui.screens.commenting import CommentingScreen
from studydesk.tui.screens.picker import PickerScreen


class Asking(NamedTuple):
    """The words in which two folders are asked for."""

    looking: str
    newer: str
    advice: str
    older: str


def with_recent(found: Mapping[Path, str], study: Study, purpose: str) -> dict[Path, str]:
    recent = (path for paths in recent_choices(study, purpose) for path in paths if path not in found)
    return {**found, **dict.fromkeys(recent, "used lately")}


async def pick_newer_and_older(
    home: DeskScreen,
    asking: Asking,
    likely: Callable[[], Mapping[Path, str]],
    picked: Callable[[Path, Path], Awaitable[None]],
    check_newer: Callable[[Path], None] | None = None,
) -> None:
    """`picked` gets the older first."""
    study = home.desk.study

    async def ask_newer(found: Mapping[Path, str]) -> None:
        await home.open(PickerScreen(study, (asking.newer, asking.advice), found, (), partial(ask_older, found)))

    async def ask_older(found: Mapping[Path, str], new: Path) -> None:
        if check_newer:
            check_newer(new)
        heading = (asking.older, f"To compare with {study.relative(new)}")
        others = {path: label for path, label in found.items() if path != new}
        await home.open(PickerScreen(study, heading, others, (), lambda old: picked(old, new)))

    await home.open(BusyScreen(asking.looking, lambda _: likely(), ask_newer))


async def show_review(home: DeskScreen, screen: CommentingScreen[Any]) -> None:
    """In place of the pickers, or of the review that it renews."""
    while home.desk.top is not home:
        home.desk.top.close()
    await home.open(screen)
    screen.greet()
