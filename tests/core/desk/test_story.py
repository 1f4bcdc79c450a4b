import json
import os
from pathlib import Path

import pytest

from studydesk.cli.desk_summary import print_run
from studydesk.core.data.compare import compare_data
from studydesk.core.data.notebook import EXPECTED
from studydesk.core.data.options import Options
from studydesk.core.data.review import DataReview
from studydesk.core.desk.gaps import gaps_in
from studydesk.core.desk.inputs import find_inputs
from studydesk.core.desk.run import Run, run_study
from studydesk.core.desk.steps import Step
from studydesk.core.desk.story import story_of
from studydesk.core.notices import Information
from studydesk.core.review.workflow import Story
from studydesk.core.spec.checking import check as checking
from studydesk.core.spec.checking.workflow import WORKFLOW
from studydesk.core.spec.mismatches.workflow import Destination
from tests.cli.test_desk import command
from tests.datasets import xpt
from tests.specs import HOUSE, workbook

CALM = Step("data", "Data", "done", "", story=Story(in_data=["SDTM: no value changed in 2 datasets."]))


def review(**options):
    return DataReview(compare_data(Path("old"), Path("new"), Options(**options)))


def test_the_data_story_has_who_came_and_went_and_the_gravest_changes_first():
    xpt("old/dm.xpt", USUBJID=["1", "2", "3"], AGE=[50, 60, 70])
    xpt("new/dm.xpt", USUBJID=["1", "2", "4"], AGE=[51, 61, 30])
    xpt("old/ae.xpt", USUBJID=["1", "2"], AESEQ=[1, 1], AETERM=["COLD", "RASH"], AESER=["N", "N"])
    xpt("new/ae.xpt", USUBJID=["1"], AESEQ=[1], AETERM=["COLD"], AESER=["Y"])
    xpt("old/vs.xpt", USUBJID=["1"])
    made = review()
    assert made.story().in_data == [
        "SDTM: 1 subject came (4); 1 subject went (3); 2 of 2 datasets changed; VS went. "
        "AE.AESER changed for subject 1; AE lost 1 record; DM.AGE changed for 2 subjects."
    ]
    assert made.story().for_a_person == [
        "Confirm that these changes in SDTM were meant: AE.AESER, AE (records removed), VS (dataset removed)."
    ]
    made.decide([kind.key for kinds in made.kinds.values() for kind in kinds], EXPECTED)
    assert made.story().for_a_person == []


def test_no_change_is_told_only_of_what_was_read_and_with_its_tolerance():
    for side, age in (("old", 50), ("new", 50.1)):
        xpt(f"{side}/adsl.xpt", USUBJID=["1"], AGE=[age])
        xpt(f"{side}/adae.xpt", USUBJID=["1"])
    Path("new/adae.xpt").write_text("damaged")
    assert review(tolerances={"AGE": 0.5}).story().in_data == [
        "ADaM: no value changed beyond the tolerance in 1 dataset; ADAE could not be read."
    ]
    assert review(qc=True).story() == Story(for_a_person=["QC does not match production in ADAE, ADSL."])


@pytest.mark.parametrize("status", ["skipped", "failed", "incomplete"])
def test_a_step_that_was_not_done_comes_first_and_is_never_an_all_clear(status):
    assert story_of([CALM], 0).parts()["What needs a person"] == ["Nothing is waiting for review."]
    parts = story_of([CALM, Step("outputs", "Outputs", status, "")], 0).parts()
    assert next(iter(parts)) == "Not the whole story"
    assert parts["Not the whole story"][0].startswith("Outputs ")
    assert "Nothing is waiting" not in str(parts)


def test_data_that_was_not_compared_is_not_known():
    assert story_of([Step("checks", "Checks", "done", "")], 0).in_data == ["Not known: no two data cuts were compared."]


def test_the_page_the_terminal_and_the_json_open_with_one_story(study, monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")
    (study.root / "data").mkdir()
    xpt(study.root / "data/2026-01-01/dm.xpt", USUBJID=["<b>"], RACE=["ASIAN"])
    xpt(study.root / "data/2026-02-01/dm.xpt", USUBJID=["<b>"], RACE=["NOT REPORTED"])
    workbook(study.root / "spec.xlsx", DM=[HOUSE, ("USUBJID", "", "Char", 3), ("RACE", "", "Char", 5)])
    result = json.loads(command("run", "--study", study.root, "--json").stdout)
    story = result["story"]
    assert story["gaps"] == ["Issues and Outputs did not run."]
    assert story["in_data"] == ["SDTM: 1 of 1 dataset changed. DM.RACE changed for subject <b>."]
    assert "1 cell to change, with longer lengths for DM.RACE" in story["followed"][0]
    page = Path(result["summary"]).read_text()
    assert page.index("did not run") < page.index("changed for subject &lt;b&gt;") < page.index("<table>")
    printed = command("run", "--study", study.root).stdout
    assert printed.startswith("Not the whole story\n")
    assert story["in_data"][0] in " ".join(printed.split())


def test_many_warnings_are_cut_short_in_the_terminal_and_nowhere_else(study, capsys):
    many = [Information("A note."), *(f"Warning {number} {'long ' * 99}" for number in range(9))]
    data = Step("data", "Data", "done", "", warnings=["Only one.", "Not carried."], on_comments=["Not carried."])
    steps = [Step("spec", "Spec", "done", "", warnings=many), data]
    run = Run(study.root, study.root / "summary.html", steps, ["On the study."])
    print_run(run)
    lines = capsys.readouterr().err.splitlines()
    assert [line[:36] for line in lines[:-1]] == [
        "Warning: On the study.",
        "Warning: Spec (1 of 9): Warning 0 lo",
        "Warning: Data: Not carried.",
        "Warning: Data: Only one.",
    ]
    assert lines[-1] == "summary.html has the 12 warnings and 1 note in full."
    assert run.as_json()["workflows"][0]["warnings"] == many


@pytest.mark.sweep
def test_the_page_has_every_warning(sample):
    run = run_study(sample)
    assert run.summary.read_text().count("<li><b>") == len(run.all_warnings()) > 6


def test_the_define_story_has_only_what_is_new_or_resolved(study):
    def followed(**variables):
        xpt(study.root / "data/dm.xpt", **variables)
        request = checking.Request(spec, study.root / "data")
        done = WORKFLOW.carry_out(request, study, Destination(study.root / "define.xlsx", force=True))
        return done.review.story().followed

    spec = study.root / "spec.xlsx"
    workbook(spec, DM=[HOUSE, ("USUBJID", "Label of USUBJID", "Char", 1)])
    assert followed(USUBJID=["1"], SEX=["F"]) == ["The SDTM spec has 1 new or changed finding (DM.SEX)."]
    assert followed(USUBJID=["1"]) == ["The SDTM spec has 1 finding resolved."]


@pytest.mark.parametrize(
    ("name", "values"), [("ae", {"AEOUT": "FATAL"}), ("ae", {"AESDTH": "Y"}), ("ds", {"DSDECOD": "DEATH"})]
)
def test_a_death_that_comes_as_a_new_record_is_told_first(name, values):
    ((variable, value),) = values.items()
    for side, count in (("old", 1), ("new", 2)):
        xpt(f"{side}/dm.xpt", USUBJID=["1", "2"], AGE=[50, 60 + count])
        xpt(f"{side}/{name}.xpt", USUBJID=["1", "2"][:count], **{variable: ["N", value][:count]})
    story = review().story()
    assert f"changed. {name.upper()} gained 1 record, with the death of 2; DM.AGE" in story.in_data[0]
    assert "a new record of a death" in story.for_a_person[0]


@pytest.mark.parametrize(
    ("name", "is_told"),
    [("split/lb.xpt", True), ("resend/dm.xpt", True), ("dm.csv", True), ("split/dm1.xpt", False), ("qc/lb.xpt", False)],
)
def test_no_change_is_not_told_without_the_files_that_were_not_read(name, is_told):
    for side in ("old", "new"):
        os.utime(xpt(f"{side}/dm.xpt", USUBJID=["1"]), (1e9, 1e9))
    xpt(f"new/{name}", USUBJID=["2"])
    assert (f"{name} was not read" in review().story().in_data[0]) == is_told


def cut_of(study, day):
    (study.root / "data").mkdir(exist_ok=True)
    xpt(study.root / "data" / day / "dm.xpt", USUBJID=["1"])


@pytest.mark.parametrize("name", ["2026-05-01/sdtm.zip", "2026-05-01/dm.xpt.gz", "2026-05-01.zip"])
def test_a_later_cut_that_is_packed_is_a_gap_in_the_story(study, name):
    cut_of(study, "2026-03-01"), cut_of(study, "2026-04-01")
    (path := study.root / "data" / name).parent.mkdir(exist_ok=True)
    assert not gaps_in(find_inputs(study))
    path.write_bytes(b"packed")
    assert "is later than data/2026-04-01" in run_study(study).story.gaps[-1]


def test_a_cut_that_came_and_went_between_two_runs_is_a_gap(study):
    cut_of(study, "2026-03-01"), cut_of(study, "2026-04-01")
    run_study(study)
    cut_of(study, "2026-05-01")
    assert not gaps_in(find_inputs(study))
    cut_of(study, "2026-05-02")
    assert "from data/2026-04-01 to data/2026-05-01 has never been compared" in gaps_in(find_inputs(study))[0]


def test_outputs_that_are_a_cut_behind_are_a_gap(sample):
    assert not gaps_in(find_inputs(sample))
    cut_of(sample, "2026-05-01")
    assert [gap.partition(" is still at")[0] for gap in gaps_in(find_inputs(sample))] == ["Outputs", "ADaM data"]
