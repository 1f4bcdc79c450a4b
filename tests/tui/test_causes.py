"""The lists do not wait for findings to be traced to the data."""

import re
import threading

import pytest

from studydesk.core.desk.findings import hurry, tracing
from tests.tui.driving import using
from tests.tui.routes import ROUTES


@pytest.fixture
def go_on(monkeypatch):
    """Tracing is left to the background, where it waits for this."""
    event, want = threading.Event(), tracing._Tracer.want
    monkeypatch.setattr(hurry, "AT_ONCE", 0)
    monkeypatch.setattr(tracing._Tracer, "want", lambda *arguments: event.wait(30) and want(*arguments))
    yield event
    event.set()


async def test_an_issue_and_its_findings_get_their_causes_once_those_are_known(sample, go_on):
    async with using(sample, *ROUTES["issues"], "/", *"SD0009", "enter") as user:
        assert "tracing.." in user.screen
        assert "Tracing them to the data" in await user.press("enter")
        go_on.set()
        await user.until('In the data  Corrected: AESHOSP changed from "N" to "Y".')
        assert "- gone corrected " in user.row
        assert re.search(r"- gone corrected\? +AE +17", user.screen)
        screen = await user.press("escape")
        assert "2 gone: 2 after AESHOSP was" in screen
        assert "tracing.." not in screen


async def test_a_check_finding_gets_its_cause_once_that_is_known(sample, go_on):
    async with using(sample, *ROUTES["findings"], "/", *"AE003", "enter") as user:
        assert "tracing.." in user.screen
        go_on.set()
        assert "tracing.." not in await user.until("Corrected: AESHOSP")
