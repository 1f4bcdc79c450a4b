"""Run the app on the sample study and save the manual's pictures: `make screenshot`."""

import asyncio
import os
import re
import tempfile
from pathlib import Path

from studydesk.core.desk.run import run_study
from studydesk.core.study.folder import Study, open_study
from studydesk.sample_data.install import install
from tests.tui.driving import using
from tests.tui.routes import ROUTES

PICTURES = {
    "home": ((), (100, 22)),
    "issues": ((*ROUTES["issues"], *"jjjjjjj"), (100, 30)),
    "records": (ROUTES["record"], (100, 24)),
    "outputs": ((*ROUTES["outputs"], "j", "enter"), (160, 28)),
    "spec": (ROUTES["spec"], (100, 26)),
    "checks": ((*ROUTES["findings"], "j"), (100, 30)),
}


async def picture(study: Study, name: str) -> str:
    keys, size = PICTURES[name]
    async with using(study, *keys, size=size) as user:
        if name == "home":
            await user.until("unchanged")
        svg = user.app.export_screenshot(title="studydesk")
    svg = re.sub(r"@font-face \{.*?\}", "", svg, flags=re.S)  # the picture must not fetch fonts from the network
    shown = "/studies/abc-101".ljust(len(str(study.root)))
    return svg.replace(str(study.root), shown).replace("<svg ", '<svg xml:space="preserve" ', 1)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(XDG_DATA_HOME=folder, LOGNAME="user")
        install(Path(folder, "study"))
        sample = open_study(Path(folder, "study"))
        run_study(sample)
        for title in PICTURES:
            path = Path(__file__).with_name("screens") / f"{title}.svg"
            path.write_text(asyncio.run(picture(sample, title)), encoding="utf-8")
