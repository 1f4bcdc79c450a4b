from tests.tui.driving import using
from tests.tui.test_outputs import OPEN


def finding(name):
    return (*OPEN, "/", *name, "enter")


async def test_from_a_table_to_its_candidates_and_their_records(sample):
    async with using(sample, *finding("demog")) as user:
        assert "Maybe ADSL.WEIGHTBL (y lists 2)" in user.screen
        screen = await user.press("y")
        assert "Candidates, the likeliest first" in screen
        assert "labelled Baseline Weight (kg)" in screen
        assert "ABC-101-006: 64.8 -> 67.3" in await user.press("enter")
        screen = await user.press("escape", "j", "enter")
        assert "ADSL: records added" in screen
        assert "ABC-101-025" in screen


async def test_from_a_listings_row_to_its_subjects_records(sample):
    async with using(sample, *finding("l-16"), "enter", "n") as user:
        assert "Subject ABC-101-017" in await user.press("enter")
        assert "No record of ABC-101-018 changed" in await user.press("escape", "j", "j", "enter")
        assert "names no subject" in await user.press("home", "enter")


async def test_a_stale_output_comes_first_and_waits_for_a_decision(sample):
    async with using(sample, *OPEN) as user:
        assert "! = no change   t-14-3-5-lb.rtf" in user.row
        assert "FLAGGED" in user.row
        assert "It was saved on 2026-03-03" in await user.press("y")
        screen = await user.press("l")
        assert "Line 40  NEW" in screen
        assert "A lock is not available" in screen
        await user.press("escape", "escape", "d")
        assert "unexpected" in user.row
