"""A workflow that does as its request says, in whichever process it is."""

import os
import signal
import time

from studydesk.core.cores import allowed_cores
from studydesk.core.review.standing import Standing
from studydesk.core.review.workflow import Exported, Job, Review, Workflow


class Acted(Review):
    def __init__(self, started):
        self._told = f"{os.getpid()} {allowed_cores()} {started} {time.monotonic()}"

    def has_changes(self):
        return False

    def warnings(self):
        return []

    def standing(self):
        return Standing("act", "", (), 0, 0, "", self._told)


class Act(Workflow):
    def __init__(self, name):
        self.name = name

    def open(self, request, study, progress):
        started = time.monotonic()
        if request == "die":
            (study.root / ".studydesk-0123456789ab.tmp").touch()
            os.kill(os.getpid(), signal.SIGKILL)
        while request in ("go on", "hang"):
            progress(f"Process {os.getpid()}", 0, 0)
            time.sleep(60 if request == "hang" and time.monotonic() > started + 0.1 else 0.01)
        time.sleep(0.1)
        return Acted(started)

    def write(self, review, to, progress):
        return Exported()

    def as_json(self, review):
        return {}


def act(title, request="", workflow="act"):
    return Job(Act(workflow), title, (), lambda _: request, lambda folder: folder)
