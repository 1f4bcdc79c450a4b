"""One variable of the sample's data is changed, its outputs are made again, and the causes must point to it."""

import copy
import random
import shutil
from functools import cache

import pytest

from studydesk import api
from studydesk.sample_data.analysis.outputs import OUTPUTS
from studydesk.sample_data.analysis.pages import pages_of
from studydesk.sample_data.analysis.writing import write_analysis
from studydesk.sample_data.generate import adam_at
from studydesk.sample_data.trial import CUTS
from tests.sweeps import seeds

CHANGEABLE = {
    "ADSL": "AGE AGEGR1 SEX RACE TRT01P TRT01A RANDFL SAFFL COH1FL EOSSTT WEIGHTBL SITEID",
    "ADAE": "AETERM AEDECOD AESEV AESER AESHOSP AEENDTC TRTEMFL",
    "ADLB": "AVAL BASE CHG AVISIT",
    "ADVS": "AVAL BASE CHG AVISIT",
}
VARIABLES = [(dataset, name) for dataset, names in CHANGEABLE.items() for name in names.split()]
random.Random(1).shuffle(VARIABLES)

first_cut = cache(lambda: adam_at(0))


def changed(adam, dataset, variable, chance, share):
    """Some records get another of the variable's values."""
    adam = copy.deepcopy(adam)
    values = sorted({record[variable] for record in adam[dataset]})
    values += ["OTHER"] if len(values) == 1 else []
    for record in chance.sample(adam[dataset], max(3, int(share * len(adam[dataset])))):
        record[variable] = chance.choice([value for value in values if value != record[variable]])
    return adam


@cache
def readers_of(dataset, variable):
    """Found by trying: those whose pages move when many of its values do."""
    tries = [changed(first_cut(), dataset, variable, random.Random(n), share) for n, share in enumerate((0.5, 0.9))]
    return {
        each.name for each in OUTPUTS for adam in tries if pages_of(each, adam, 1) != pages_of(each, first_cut(), 1)
    }


def rerun(sample, adam):
    for folder in ("adam", "outputs", "logs"):
        shutil.rmtree(sample.root / folder / CUTS[1])
    write_analysis(sample.root, 1, adam)
    result = api.compare_outputs(*(sample.root / "outputs" / cut for cut in CUTS), study=sample.root)
    pages = {each.name: (pages_of(each, first_cut(), 1), pages_of(each, adam, 1)) for each in OUTPUTS}
    moved = {name for name, (old, new) in pages.items() if old != new}
    return [(file, file["name"] in moved) for file in result["files"] if file["status"] != "added"]


def causes(file):
    return [(cause["dataset"], cause["variable"]) for cause in file["causes"]]


@pytest.mark.parametrize("seed", seeds(2 * len(VARIABLES), quick=4))
def test_the_changed_variable_is_first_on_each_changed_table_and_on_no_other(sample, seed):
    variable = VARIABLES[seed % len(VARIABLES)]
    for file, has_moved in rerun(sample, changed(first_cut(), *variable, random.Random(seed), 0.15)):
        assert causes(file) == ([variable] if has_moved else []), file["name"]
        assert not {"unexplained", "stale", "log errors"} & {flag["flag"] for flag in file["flags"]}
        assert file["name"] in readers_of(*variable) or not file["missed"]


@pytest.mark.parametrize("seed", seeds(30))
def test_among_changes_to_variables_that_a_table_does_not_read_its_own_is_the_only_candidate(sample, seed):
    chance, adam = random.Random(seed), first_cut()
    variables = chance.sample(VARIABLES, 5)
    for variable in variables:
        adam = changed(adam, *variable, chance, 0.15)
    for file, has_moved in rerun(sample, adam):
        own = {variable for variable in variables if file["name"] in readers_of(*variable)}
        assert set(causes(file)) <= own, file["name"]
        assert bool(file["causes"]) == has_moved


def test_the_demo_leads_from_each_table_to_its_change_and_shows_one_stale_output(sample):
    result = api.compare_outputs(*(sample.root / "outputs" / cut for cut in CUTS), study=sample.root)
    files = {file["name"]: file for file in result["files"]}
    assert files["t-14-1-1-demog.rtf"]["causes"][0]["text"].startswith(
        "WEIGHTBL changed for 3 subjects in ADSL; some rows that changed are labelled Baseline Weight (kg)"
    )
    assert causes(files["t-14-3-1-ae.rtf"])[0] == ("ADAE", "AEDECOD")
    assert files["t-14-3-4-vs.rtf"]["reads"] == ["ADSL", "ADVS"]
    assert files["t-14-1-2-disp.rtf"]["program"]["path"].endswith("status.sas")
    assert {name: [flag["flag"] for flag in file["flags"]] for name, file in files.items() if file["flags"]} == {
        "t-14-3-5-lb.rtf": ["log errors", "stale", "should have changed"]
    }
    logs = {
        name: [(m["kind"], m["new"]) for m in file["log"]["messages"]] for name, file in files.items() if file["log"]
    }
    assert (logs["t-14-1-1-demog.rtf"], logs["l-16-2-7-ae.rtf"]) == ([("note", True)], [("note", False)])
