"""What every review has: groups, panes that give up their room, and merging a copy."""

import pytest

from tests.copies import EXPORTS, Desk
from tests.tui.driving import using
from tests.tui.routes import ROUTES

REVIEWS = {"issues": "issues", "outputs": "outputs", "spec": "spec", "checks": "findings"}


@pytest.mark.parametrize(
    ("route", "groupings"),
    [
        ("issues", "rule dataset"),
        ("outputs", "status kind cause"),
        ("spec", "dataset kind"),
        ("findings", "check dataset subject"),
    ],
)
@pytest.mark.sweep
async def test_one_key_goes_through_the_groupings_and_back(sample, route, groupings):
    async with using(sample, *ROUTES[route]) as user:
        for name in groupings.split():
            assert f") by {name}" in await user.press("z")
            assert "> " in user.row[3:]
        assert ") by " not in await user.press("z")


async def test_a_group_counts_its_rows_folds_and_takes_an_action_for_them_all(sample):
    async with using(sample, *ROUTES["findings"], "z", "z", "j") as user:
        screen = user.app.screen
        dataset = user.row[6:].split()[1]
        rows = [item for item in screen.items.values() if item.finding.dataset == dataset]
        current = sum(item.compared.is_current for item in rows)
        assert len(rows) > 1
        assert f"{len(rows)} rows, {current} needing attention" in await user.press("k", "j")
        assert rows[0].finding.check not in user.screen.partition("┌")[0]
        assert rows[0].finding.check in (await user.press("enter")).partition("┌")[0]
        assert f"Accepted as known: {current} finding" in await user.press("j", "left", "a")
        assert {item.finding.dataset for item in screen.items.values() if item.known} == {dataset}
        await user.press("e", *"Queried", "escape")
        assert {item.key for item in screen.items.values() if item.comment} == {item.key for item in rows}
        await user.press("u", "u")
        assert not any(item.known or item.comment for item in screen.items.values())


async def test_an_action_on_a_group_leaves_alone_the_rows_that_a_search_hides(sample):
    async with using(sample, *ROUTES["issues"], "/", *"SD0080", "enter", "z", "z", "a") as user:
        accepted = [item for item in user.app.screen.items.values() if item.reasons and not item.attention]
        assert [item.outcome.issue.rule for item in accepted] == ["SD0080"]


async def test_next_unfolds_the_group_that_needs_attention_and_one_row_keys_refuse_a_group(sample):
    async with using(sample, *ROUTES["issues"], "z") as user:
        assert "this is a group" in await user.press("i")
        await user.press("n")
        assert "+ new" in user.row
        assert "marked" in await user.press("left", " ")


async def test_a_new_issue_has_the_whole_width(sample):
    async with using(sample, *ROUTES["issues"]) as user:
        assert ("+ new" in user.row, "Previous" in user.screen) == (True, False)
        assert "Previous" in await user.press("G")


@pytest.mark.parametrize("workflow", REVIEWS)
async def test_a_key_merges_a_copy_from_outside_the_study(sample, tmp_path, workflow):
    desk = Desk(sample, EXPORTS[workflow])
    desk.reply(desk.exported(), tmp_path / "RE.xlsx", "From home", by="Lead")
    async with using(sample, *ROUTES[REVIEWS[workflow]], "M", *"../RE.xlsx", "enter") as user:
        assert "picked up 1 comment edit made outside studydesk by Lead" in user.screen
        assert "(1 of" in await user.press("/", *"From home", "enter")


async def test_the_page_of_warnings_sets_information_apart(sample):
    async with using(sample, *ROUTES["issues"], "w") as user:
        action, _, information = user.screen.partition("For information")
        assert ("quotes an old count" in action, "counts can differ" in " ".join(information.split())) == (True, True)
