"""A full screen, as against a dialog: it has help, the command palette and a way to quit."""

from functools import cached_property

from studydesk.tui.commands import Command
from studydesk.tui.screens.base import DeskScreen
from studydesk.tui.screens.menu import Choice, MenuScreen
from studydesk.tui.screens.page import PageScreen, labelled


class MainScreen(DeskScreen):
    LEGEND: tuple[tuple[str, str], ...] = ()

    @cached_property
    def commands(self) -> list[Command]:
        return [
            *self.own_commands(),
            Command((":", "ctrl+p"), "commands", "Find a command by name", self._palette),
            Command(("q",), "quit", "Quit", self._quit, in_footer=True),
            Command(("?",), "help", "Show the keys", self._help, in_footer=True),
        ]

    async def _quit(self) -> None:
        screens = [screen for screen in self.app.screen_stack if isinstance(screen, DeskScreen)]
        if all(screen.keep_edits() for screen in screens):
            self.app.exit()
            return
        choices = [Choice("Stay, and export them or free some space", lambda: None), Choice("Quit", self.app.exit)]
        await self.open(MenuScreen("Some edits are NOT SAVED", choices))

    async def _palette(self) -> None:
        choices = [Choice(f"{c.name}: {c.help}", c.run, c.key_names[0]) for c in self.commands]
        await self.open(MenuScreen("Commands", choices, search=True))

    async def _help(self) -> None:
        keys = ((" ".join(command.key_names), command.help) for command in self.commands)
        await self.open(PageScreen("Keys", labelled([*keys, ("", " "), *self.LEGEND])))
