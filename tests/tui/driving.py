"""Using the app as a person does: keys in, screens out."""

import asyncio
from contextlib import asynccontextmanager

from textual import events
from textual.keys import _character_to_key

from studydesk.tui.app import Desk
from studydesk.tui.screens.busy import BusyScreen
from studydesk.tui.screens.home import HomeScreen

_CHARACTERS = {"space": " ", "enter": "\r", "tab": "\t"}


class User:
    """Textual's pilot sleeps until the process looks idle. This waits only until no widget has a message left."""

    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    async def press(self, *keys):
        """The screen once the keys, and any work that they started, are done with."""
        await self._settle()
        for key in keys:
            if key in ("j", "down", "G"):
                await self._wait_for_home_rows()
            name, character = (_character_to_key(key), key) if len(key) == 1 else (key, _CHARACTERS.get(key))
            self.app.post_message(events.Key(name, character))
            await self._settle()
        return self.screen

    async def _wait_for_home_rows(self):
        """Rows such as Define come only once the home screen has looked at the disk, and move those below them."""
        screen = self.app.screen if self.app.screen_stack else None
        if isinstance(screen, HomeScreen):
            while screen._watcher and not screen._watcher.is_finished:
                await asyncio.sleep(0.005)
            await self._settle()

    async def _settle(self):
        while self.app.is_running and self.app.screen_stack:
            await self.pilot._wait_for_screen()
            if not self.app.screen_stack or self.app._exception or self.app._exit:
                return
            screen = self.app.screen
            if isinstance(screen, BusyScreen):
                await asyncio.sleep(0.005)
                continue
            screen._on_timer_update()
            await asyncio.sleep(0)
            pumps = [self.app, *screen.walk_children(with_self=True)]
            waiting = any(pump.message_queue_size or pump._next_callbacks for pump in pumps)
            drawing = screen._layout_required or screen._dirty_widgets or screen._callbacks
            if screen is self.app.screen and not (waiting or drawing):
                return

    async def until(self, text):
        """For what a background worker shows."""
        async with asyncio.timeout(30):
            while text not in await self.press():
                await asyncio.sleep(0.02)
        return self.screen

    @property
    def screen(self):
        if not self.app.screen_stack:
            return ""
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    @property
    def row(self):
        return next(line for line in self.screen.splitlines() if line.lstrip("│").startswith(" > "))


@asynccontextmanager
async def using(study, *keys, size=(80, 24), first_time=False):
    if not first_time:
        (study.root / "studydesk.toml").touch()
    async with Desk(study).run_test(size=size) as pilot:
        user = User(pilot)
        await user.press(*keys)
        yield user


def reviewing(study, **options):
    """The app, comparing the study's two latest reports."""
    return using(study, "1", "enter", "enter", **options)
