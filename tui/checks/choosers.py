"""Choosing what the next run is made on and with."""

from collections.abc import Callable, Collection, Mapping
from pathlib import Path

from studydesk.core.checks.library import library
from studydesk.core.checks.running.plugins import load_plugins
from studydesk.core.formats import terminology
from studydesk.core.review.data_cuts import open_datasets
from studydesk.core.text import counted
from studydesk.tui.checks.setup import Setup
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.busy import BusyScreen
from studydesk.tui.screens.picker import PickerScreen


async def ask_folder(screen: DeskScreen, setup: Setup) -> None:
    def take(path: Path) -> str:
        count = len(open_datasets(path, setup.study).paths)
        setup.folder, setup.results = path, {}
        return f"{counted(count, 'dataset')}. Press r to check them."

    likely = {path: counted(len(files), "dataset") for path, files in setup.cuts.items()}
    await _pick(screen, ("Choose the data cut", "The latest is on top."), likely, (), take)


async def ask_terminology(screen: DeskScreen, setup: Setup) -> None:
    def take(path: Path) -> str:
        count = len(terminology.read_terminology(path).codelists)
        setup.terminology = path
        return f"{counted(count, 'codelist')}."

    likely = {setup.terminology: "in use"} if setup.terminology else {}
    await _pick(screen, ("Choose the terminology", "As NCI publishes it."), likely, terminology.SUFFIXES, take)


async def ask_plugins(screen: DeskScreen, setup: Setup) -> None:
    def take(path: Path) -> str:
        setup.plugins = loaded = load_plugins(path, library())
        return " ".join([f"Loaded {counted(len(loaded.checks), 'check')}.", *(why for _, why in loaded.broken)])

    advice = "Their code runs as you: choose only a folder that you trust."
    await _pick(screen, ("Choose the plugins", advice), {}, (), take)


async def _pick(
    screen: DeskScreen,
    heading: tuple[str, str],
    likely: Mapping[Path, str],
    suffixes: Collection[str],
    take: Callable[[Path], str],
) -> None:
    """A wrong choice is refused where it was made."""

    def done(message: str) -> None:
        screen.desk.top.close()
        screen.say(message)

    def picked(path: Path) -> object:
        return screen.open(BusyScreen("Reading", lambda _: take(path), done))

    await screen.open(PickerScreen(screen.desk.study, heading, likely, suffixes, picked))
