"""Using the app as a person does: keys in, screens out."""

import asyncio
from contextlib import asynccontextmanager

from studydesk.tui.app import Desk
from studydesk.tui.screens.busy import BusyScreen


class User:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    async def press(self, *keys):
        """The screen once the keys, and any work that they started, are done with."""
        for key in (None, *keys):
            await self.pilot.press(*filter(None, [key]))
            while self.app.is_running and isinstance(self.app.screen, BusyScreen):
                await self.pilot.pause(0.02)
        await self.pilot.pause()
        return self.screen

    async def until(self, text):
        """For what a background worker shows."""
        async with asyncio.timeout(30):
            while text not in await self.press():
                await asyncio.sleep(0.05)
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
