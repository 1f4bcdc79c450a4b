"""Changes are planted between two cuts, so the right cause of each finding is known."""

import pytest

from studydesk import api
from studydesk.core.desk.findings import comparing
from tests.checking import write_tables
from tests.core.desk.findings.cuts import DAY, SERIOUS, causes_between, planted
from tests.sweeps import seeds

MOVED = 'DM.RFSTDTC changed from "2025-03-01" to "2025-02-27"'


@pytest.fixture(params=["whole", "some subjects"])
def size(request, monkeypatch):
    if request.param == "some subjects":
        monkeypatch.setattr(comparing, "LARGE", 50)
        monkeypatch.setattr(comparing, "SAMPLE", 20)


def told(rule, state, cause):
    assert not cause["doubt"]
    assert (MOVED in cause["candidates"]) == (rule == DAY)
    return rule, state, cause["kind"], [tuple(each.values()) for each in cause["values"]]


@pytest.mark.parametrize("seed", seeds(20))
def test_each_finding_of_a_report_has_the_cause_that_was_planted(seed, size):
    old, new, truth = planted(seed)
    found = {}
    for (state, rule, record), cause in causes_between(old, new).items():
        subject = (new if state == "new" else old)["AE"][record - 1]["USUBJID"]
        found[subject] = told(SERIOUS if rule == SERIOUS[1] else DAY, state, cause)
        assert found[subject] == truth[subject]
    assert found == truth


@pytest.mark.parametrize("seed", seeds(20))
def test_each_finding_of_the_checks_has_the_cause_that_was_planted(seed, size, monkeypatch):
    monkeypatch.setattr("studydesk.core.checks.running.checking.MANY", 100)  # so that each record is a finding
    old, new, truth = planted(seed)
    result = api.run_checks(write_tables("cut2", new), since=write_tables("cut1", old))
    found, rules = {}, {"AE003": SERIOUS, "GE006": DAY}
    for each in (*result["findings"], *result["resolved"]):
        assert (each["cause"] is None) == (each["status"] == "existing")
        if each["cause"] and each["check"] in rules:
            found[each["usubjid"]] = told(
                rules[each["check"]], "new" if each["status"] == "new" else "gone", each["cause"]
            )
            assert found[each["usubjid"]] == truth[each["usubjid"]]
    assert found == truth
