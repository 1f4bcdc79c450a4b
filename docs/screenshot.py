"""Run the app on the sample study and save its screen as screenshot.svg: `make screenshot`."""

import asyncio
import os
import re
import tempfile
from pathlib import Path

from studydesk.core.study.folder import open_study
from studydesk.sample_data.install import install
from studydesk.tui.app import Desk
from studydesk.tui.issues.screen import IssuesScreen


async def picture(folder: Path) -> str:
    install(folder)
    app = Desk(open_study(folder))
    async with app.run_test(size=(100, 30)) as pilot:
        await pilot.press("c", "enter", "enter")
        while not isinstance(app.screen, IssuesScreen):
            await pilot.pause(0.05)
        await pilot.press(*"jjjjjjj")
        await pilot.pause()
        return app.export_screenshot(title="studydesk")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        os.environ["XDG_DATA_HOME"] = name
        svg = asyncio.run(picture(Path(name, "study")))
    svg = re.sub(r"@font-face \{.*?\}", "", svg, flags=re.S)  # the picture must not fetch fonts from the network
    svg = svg.replace("<svg ", '<svg xml:space="preserve" ', 1)
    Path(__file__).with_suffix(".svg").write_text(svg, encoding="utf-8")
