"""From the home screen to the list of checks."""

from pathlib import Path

from studydesk.tui.checks.setup import Setup
from studydesk.tui.checks.switches import SwitchesScreen
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.busy import BusyScreen


async def open_checks(home: DeskScreen, folder: Path | None = None) -> None:
    """Given a folder, it goes straight on to check it."""

    async def show(setup: Setup) -> None:
        screen = SwitchesScreen(setup)
        await home.open(screen)
        if folder:
            screen.is_passed_through = True
            await screen.run_checks(with_cut_before=True)
        else:
            screen.greet()

    await home.open(BusyScreen("Opening the checks", lambda _: Setup.of(home.desk.study, folder), show))
