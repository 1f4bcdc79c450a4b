import json
import os
import time
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

from studydesk import api
from studydesk.cli.main import main
from studydesk.core.desk.tracing.freshness import day_of
from studydesk.core.desk.tracing.workflow import WORKFLOW
from studydesk.core.errors import StudydeskError
from studydesk.core.outputs.model import Decision
from studydesk.core.outputs.trace import Sources
from studydesk.core.outputs.workflow import Request
from studydesk.core.progress import silent
from studydesk.core.study.folder import open_study
from tests.datasets import xpt
from tests.rtf import document, paragraph, table

PROGRAM = "data a; set adam.adsl; where saffl='Y'; run; proc means data=a; var age bmi; run;"
READ = "NOTE: There were 3 observations read from the data set ADAM.{}.\n"
ADSL = {"USUBJID": ["S-01", "S-02", "S-03"], "SAFFL": list("YYN"), "AGE": [50, 60, 70], "BMI": [20, 25, 30]}
ADSL |= {"RACE": list("AAB")}
DAY = 86_400


def write(name, text, age=0):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    os.utime(path, (time.time() - age,) * 2)


def output(age=55, bmi=22.5, note="", title="Table 14.1.1"):
    return document(paragraph(title), table([("Age", age, 1), ("BMI", bmi, 1)]), paragraph(note))


def data(folder, age=DAY, **changes):
    Path(folder).mkdir(parents=True, exist_ok=True)
    os.utime(xpt(f"{folder}/adsl.xpt", **ADSL | changes), (time.time() - age,) * 2)


def study_of(new=None, old=None, program=PROGRAM, name="t1.rtf", **changes):
    data("d1", 9 * DAY), data("d2", **changes)
    write(f"old/{name}", old or output(), 8 * DAY), write(f"new/{name}", new or output())
    write("programs/t1.sas" if program else "programs/other.sas", program, 20 * DAY)


def traced(**options):
    return api.compare_outputs("old", "new", **{"programs": "programs", "data": ("d1", "d2")} | options)["files"][0]


def names(causes):
    return [cause["variable"] for cause in causes]


def flags(file):
    return [flag["flag"] for flag in file["flags"]]


def test_the_command_line_gives_the_keys_of_the_contract():
    study_of(output(bmi=23), BMI=[21, 25, 30])
    write("logs/t1.log", READ.format("ADSL") + "WARNING: One.\nNOTE: Variable X is uninitialized.\n")
    arguments = "outputs compare old new --programs programs --programs logs --data d1 d2 --json"
    (file,) = json.loads(CliRunner().invoke(main, arguments).stdout)["files"]
    assert file["reads"] == ["ADSL"]
    assert [(each["dataset"], each["variable"], each["records"]) for each in file["causes"]] == [("ADSL", "BMI", 1)]
    assert [file["log"][key] for key in ("errors", "warnings", "notes")] == [0, 1, 1]
    assert Path(file["log"]["path"]).samefile("logs/t1.log")


def test_a_label_that_matches_the_changed_row_outranks_more_records_and_an_unnamed_variable_is_left_out():
    study_of(output(bmi=23), BMI=[21, 25, 30], AGE=[51, 59, 70], RACE=list("BBA"))
    file = traced()
    assert names(file["causes"]) == ["BMI", "AGE"]
    assert file["causes"][0]["text"] == "BMI changed for 1 subject in ADSL; the rows that changed are labelled BMI"
    assert file["remarks"] == ["Also changed, and not named by its program: ADSL.RACE."]


def test_an_unnamed_variable_ranks_last_where_a_macro_may_use_it():
    study_of(output(bmi=23), program=f"{PROGRAM} %report(a)", AGE=[51, 60, 70], RACE=list("BBA"))
    file = traced()
    assert (names(file["causes"]), flags(file)) == (["AGE", "RACE"], [])
    write("programs/macros/report.sas", "%macro report(data); proc freq data=&data; table bmi; %mend;", 20 * DAY)
    assert names(traced()["causes"]) == ["AGE"]


def test_unknown_lineage_gives_no_cause_and_no_surprise_and_says_so():
    study_of(output(bmi=23), program="", BMI=[21, 25, 30])
    result = api.compare_outputs("old", "new", programs="programs", data=("d1", "d2"))
    assert [result["files"][0][key] for key in ("reads", "causes", "log", "flags")] == [[], [], None, []]
    assert "Which data is read is not known for 1 output: t1.rtf." in result["information"]


@pytest.mark.parametrize(
    ("note", "reads"),
    [
        ("Source: ADSL, ADAE", ["ADAE", "ADSL"]),
        ("Source: [study: adam-adsl; adlbc]", ["ADLBC", "ADSL"]),
        ("Source dataset: adsl, Generated on: 01JAN2026", ["ADSL"]),
        ("Data source: /s/adam/adtte.sas7bdat", ["ADTTE"]),
        ("Source: programs/t_adae.sas and adsl.sas", []),
        ("Source: Listing of adverse events. Added later.", []),
        ("ADSL has the subjects.", []),
    ],
)
def test_the_source_footnote(note, reads):
    write("old/t1.rtf", output(note=note)), write("new/t1.rtf", output(note=note))
    assert api.compare_outputs("old", "new")["files"][0]["reads"] == reads


@pytest.mark.parametrize(
    ("name", "note", "program", "text"),
    [
        ("t1.rtf", "", "demog.sas", 'ods rtf file="&out/T1.rtf";'),
        ("t1.rtf", "Program: /s/demog.sas", "demog.sas", ""),
        ("t-14-1-1.rtf", "", "T_14_1_1.sas", ""),
        ("14-1.01.rtf", "", "t-14-1-01.sas", ""),
    ],
)
def test_a_program_is_matched_by_the_file_it_writes_or_else_by_name(name, note, program, text):
    study_of(output(note=note), output(note=note), "", name)
    write(f"programs/{program}", PROGRAM + text, 20 * DAY)
    write("programs/t-14-11.sas", "data a; set adam.adae;"), write("programs/l-14-1-2.sas", "data a; set adam.adae;")
    if text:
        write("programs/t1.sas", "data a; set adam.adae;")
    assert traced()["reads"] == ["ADSL"]


def test_a_name_that_a_macro_builds_comes_from_the_log():
    study_of(output(bmi=23), program="%macro m(d); proc means data=adam.ad&d; var bmi; %mend; %m(sl)", BMI=[1, 2, 3])
    assert (traced()["reads"], flags(traced())) == ([], [])
    write("new/run.log", READ.format("ADSL") + "NOTE: Writing RTF Body file: /s/t1.rtf\n")
    assert (traced()["reads"], names(traced()["causes"])) == (["ADSL"], ["BMI"])


def test_sql_leaves_no_note_so_a_log_without_its_program_is_read_as_one():
    study_of(output(bmi=23), program="", BMI=[1, 2, 3], AGE=[1, 2, 3])
    write(
        "new/t1.log",
        "1    proc sql; select mean(bmi) from ad\n1  ! am.adsl;\nNOTE: PROCEDURE SQL used\n".replace("! ", "!"),
    )
    assert names(traced()["causes"]) == ["BMI"]


def test_the_results_metadata_of_a_real_define(corpus_folder):
    title = "Table 14-3.01 Primary Endpoint"
    write("old/a.rtf", output(title=title)), write("new/a.rtf", output(title=title))
    write("old/b.rtf", output(title="Listing 14.3.1")), write("new/b.rtf", output(title="Listing 14.3.1"))
    files = api.compare_outputs("old", "new", define=corpus_folder / "defines/adam-results-2.1.xml")["files"]
    assert [file["reads"] for file in files] == [["ADADAS"], []]


def test_an_output_that_changed_though_its_data_and_program_did_not():
    study_of(output(bmi=23))
    assert traced()["flags"] == [
        {"flag": "unexplained", "text": "It changed, though ADSL did not, and its program is the same."}
    ]
    write("programs/t1.sas", PROGRAM, 2 * DAY)
    assert traced()["flags"][0]["text"].endswith("Its program may have changed.")
    write("old/t1.sas", PROGRAM.replace("'Y'", "'N'"))
    assert (flags(traced()), traced()["program"]["changed"]) == ([], True)


def test_data_that_was_not_compared_is_not_said_to_be_the_same():
    study_of(output(bmi=23), program=f"{PROGRAM} data b; set adam.adlb; run;")
    assert (flags(traced()), traced()["remarks"]) == ([], ["It also reads what was not compared: ADLB."])
    study_of(output(bmi=23))
    Path("d2/adsl.xpt").write_bytes(Path("d1/adsl.xpt").read_bytes()[:-100])
    assert "unexplained" not in flags(traced())
    assert "cut short" in traced()["remarks"][0]


def test_a_new_cut_off_date_is_no_surprise_and_hides_no_missed_change():
    notes = [output(note=f"Data cut-off: {day}") for day in ("2026-04-11", "2026-03-02")]
    study_of(*notes)
    assert (traced()["status"], flags(traced())) == ("updated", [])
    study_of(*notes, BMI=[21, 25, 30])
    assert (flags(traced()), names(traced()["missed"]), traced()["causes"]) == (["should have changed"], ["BMI"], [])


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"AGE": [51, 60, 70]}, ["should have changed"]),
        ({"SAFFL": list("YYY")}, ["should have changed"]),
        ({"SAFFL": list("YNN")}, ["should have changed"]),
        ({"AGE": [50, 60, 71]}, []),
        ({"RACE": list("BBB")}, []),
    ],
)
def test_an_output_should_change_with_the_records_and_variables_that_it_uses(changes, expected):
    study_of(**changes)
    assert flags(traced()) == expected


@pytest.mark.parametrize("newer", ["d2/adsl.xpt", "programs/t1.sas", "programs/setup.sas"])
def test_an_output_older_than_its_data_or_its_program_is_stale(newer):
    study_of(program=f'%include "&root/setup.sas"; {PROGRAM}')
    write("programs/setup.sas", "options nodate;", 20 * DAY), write("new/t1.rtf", output(), 600)
    assert flags(traced()) == []
    os.utime(newer)
    assert flags(traced()) == ["stale"]
    assert Path(newer).name in traced()["flags"][0]["text"]


def test_a_copy_has_a_new_time_but_keeps_its_stamp():
    stamped = output(note="Generated: 02DEC2025 10:00")  # and the datasets say January
    study_of(stamped, output(note="Generated: 01DEC2025 10:00"))
    assert flags(traced()) == ["stale"]


def test_the_order_in_which_a_whole_study_was_copied_makes_nothing_stale():
    study_of(output(note="Generated: 03JAN2026 10:00"), output(note="Generated: 02JAN2026 10:00"))
    os.utime("d2/adsl.xpt", (time.time() + 100,) * 2)
    assert flags(traced()) == []


def test_the_last_runs_very_file_among_others_that_were_rerun_needs_no_data_to_be_seen():
    for name, days in (("a.rtf", (2, 2)), ("b.rtf", (2, 3))):
        for folder, day in zip(("old", "new"), days, strict=True):
            write(f"{folder}/{name}", output(note=f"Generated: 0{day}JAN2026 10:00"))
    result = api.compare_outputs("old", "new")
    assert [(file["status"], flags(file)) for file in result["files"]] == [("unchanged", ["stale"]), ("unchanged", [])]
    assert "a.rtf" in result["needs_action"][0]


@pytest.mark.parametrize(
    "stamp", ["12APR2026 14:10", "2026-04-12T14:10", "14:10 Sunday, April 12, 2026", "12 April 2026", "12-Apr-2026"]
)
def test_the_day_of_a_stamp(stamp):
    assert (f"{day_of(stamp):%F}", day_of("04/12/2026")) == ("2026-04-12", None)


@pytest.mark.parametrize("text", ["ERROR: File ADAM.ADSL.DATA does not exist.\n", "", "Killed.\n"])
def test_a_log_with_errors_or_that_cannot_be_checked_is_flagged(text):
    study_of()
    write("new/t1.log", text)
    assert flags(traced()) == ["log errors"]


def test_messages_are_new_only_against_the_older_runs_log():
    study_of()
    note = "NOTE: Division by zero detected at line {} column 3.\n"
    write("logs/new/t1.log", note.format(9) + "WARNING: Another.\n")
    assert [each["new"] for each in traced(programs="logs")["log"]["messages"]] == [None, None]
    write("logs/old/t1.log", note.format(5)), write("logs/2025-01-01/t1.log", "WARNING: Another.\n")
    write("logs/new/qc/t1.log", "ERROR: Not production's.\n")
    assert [(each["kind"], each["new"]) for each in traced(programs="logs")["log"]["messages"]] == [
        ("warning", True),
        ("note", False),
    ]


def test_in_a_study_each_run_gets_the_last_data_cut_before_it():
    for cut, bmi in (("2026-01-05", 1), ("2026-02-05", 2), ("2026-03-05", 3)):
        data(f"adam/{cut}", BMI=[bmi, 25, 30], AGE=[50 + (bmi == 3), 60, 70])
        write(f"out/{cut[:-1]}7/t1.rtf", output(bmi=bmi))
    write("programs/t1.sas", PROGRAM, 20 * DAY), write("studydesk.toml", "[paths]\nadam = 'adam'\n")
    write("logs/t1.log", "ERROR: Of the latest run.\n")
    earlier = api.compare_outputs("out/2026-01-07", "out/2026-02-07", study=".")["files"][0]
    latest = api.compare_outputs("out/2026-02-07", "out/2026-03-07", study=".")["files"][0]
    assert (names(earlier["causes"]), flags(earlier)) == (["BMI"], [])
    assert (names(latest["causes"]), flags(latest)) == (["BMI", "AGE"], ["log errors"])


def test_a_decision_on_a_flagged_file_holds_only_for_those_flags():
    def file():
        review = WORKFLOW.open_for_editing(Request(Path("old"), Path("new")), open_study(Path()))
        return review, review.files()[0]

    study_of()
    review, unflagged = file()
    review.decide([unflagged], Decision.EXPECTED), review.notebook.save()
    write("new/t1.log", "ERROR: One.\n")
    review, flagged = file()
    assert (flagged.attention, review.standing().needs) == (["flagged"], "1 flagged")
    review.decide([flagged], Decision.EXPECTED), review.notebook.save()
    assert file()[1].attention == []
    write("new/t1.log", "ERROR: Another.\n")
    assert file()[1].attention == ["flagged"]


def test_each_export_has_the_flags_and_the_workbook_reads_back_without_complaint(sample):
    folders = sorted(sample.path("outputs").iterdir())
    api.compare_outputs(*folders, study=sample.root, out=(out := sample.root / "exports" / "review"))
    book = openpyxl.load_workbook(out / "comparison.xlsx")
    assert ("t-14-3-5-lb.rtf", "No Change", "Flag: stale") in [row[:3] for row in book["Why"].values]
    assert ("Error", "New") in [row[3:5] for row in book["Logs"].values]
    assert "WEIGHTBL changed for 3 subjects" in (out / "comparison.html").read_text()
    next(row for row in book["Status"].rows if row[0].value == "t-14-3-5-lb.rtf")[5].value = "Expected"
    book.save(out / "comparison.xlsx")
    result = api.compare_outputs(*folders, study=sample.root)
    assert [file["name"] for file in result["files"] if file["decision"]] == ["t-14-3-5-lb.rtf"]
    assert not [text for text in result["warnings"] if "not carried" in text]


@pytest.mark.parametrize("options", [{"programs": "nowhere"}, {"data": ("d1", "nowhere")}, {"define": "nowhere"}])
def test_a_source_that_is_not_there_is_refused(options):
    study_of()
    with pytest.raises(StudydeskError, match="nowhere"):
        traced(**options)


FAILED = "ERROR: File ADAM.ADSL.DATA does not exist.\n"
WROTE = "NOTE: Writing RTF Body file: /s/t1.rtf\n"


@pytest.mark.parametrize(
    "logs",
    [
        {"runall.log": WROTE, "t1.log": FAILED},
        {"t1_20260302.log": WROTE, "t1_20260411.log": FAILED},
        {"t1_11APR2026_1410.log": FAILED, "t1_12MAR2026_0900.log": WROTE},
        {"qc_t1.log": WROTE, "t1.log": FAILED},
    ],
)
def test_a_clean_log_that_names_the_file_does_not_hide_its_programs_failure(logs):
    study_of()
    write("programs/v_t1.sas", 'data a; set adam.adae; ods rtf file="qc/t1.rtf";', 20 * DAY)
    for name, text in logs.items():
        write(f"programs/{name}", text)
    assert (flags(traced()), traced()["reads"]) == (["log errors"], ["ADSL"])


def test_a_namesake_that_wrote_another_file_is_not_its_log():
    study_of()
    write("new/demog.log", WROTE), write("new/t1.log", FAILED + WROTE.replace("t1", "t2"))
    assert Path(traced()["log"]["path"]).name == "demog.log"


@pytest.mark.parametrize(
    ("older", "flag"), [("NOTE: The SAS System used:\n      real time 1 second\n", "log errors"), (WROTE, "stale")]
)
def test_a_job_that_was_killed_lacks_what_the_older_log_has(older, flag):
    study_of()
    write("old/t1.log", READ.format("ADSL") + older), write("new/t1.log", READ.format("ADSL"))
    assert flags(traced()) == [flag]


@pytest.mark.parametrize(
    ("subjects", "expected"),
    [
        ("data e; merge adam.adsl(in=a where=(saffl='Y')) e; by usubjid; if a; run;", []),
        ("proc sql; select count(*) into :n from adam.adsl where saffl='Y'; quit;", ["should have changed"]),
        ("data n; set adam.adsl; where saffl='Y'; run;", ["should have changed"]),
    ],
)
def test_a_filter_on_adsl_is_the_population_only_if_it_is_joined(subjects, expected):
    study_of(program=f"data e; set adam.adae; run; {subjects} proc freq data=e; tables aesev; run;")
    for folder, severity in (("d1", "MILD"), ("d2", "SEVERE")):
        os.utime(xpt(f"{folder}/adae.xpt", USUBJID=["S-03"], AETERM=["RASH"], AESEV=[severity]), (0, 0))
    assert flags(traced()) == expected


def test_the_values_of_a_subject_who_left_the_population_are_not_the_cause():
    study_of(output(bmi=25), SAFFL=list("NYN"), BMI=[21, 25, 30])
    assert names(traced()["causes"]) == ["SAFFL", "BMI"]


def test_a_variable_that_is_only_kept_is_not_expected_to_move_a_table():
    study_of(program="data a; set adam.adsl(keep=age bmi); run; proc means data=a; var age; run;", BMI=[1, 2, 3])
    assert flags(traced()) == []
    write("programs/t1.sas", "data a; set adam.adsl(keep=age bmi); run; %summary(a)", 20 * DAY)
    assert flags(traced()) == ["should have changed"]


def test_sql_in_a_macro_that_is_not_seen_may_read_other_datasets():
    study_of(output(bmi=23), program="%table(1)")
    write("new/t1.log", READ.format("ADSL") + "NOTE: PROCEDURE SQL used (Total process time):\n")
    assert traced()["flags"][0]["text"].endswith("It may read other datasets.")
    assert traced()["remarks"] == ["Some of its code was not found, so it may read other datasets."]


def test_an_export_is_as_closed_as_the_log_that_it_quotes_and_no_more():
    study_of()
    write("programs/t1.log", FAILED), write("programs/private.log", FAILED)
    inputs = WORKFLOW.open(Request(Path("old"), Path("new"), sources=Sources((Path("programs"),))), None, silent).inputs
    assert {path.name for path in inputs} == {"t1.rtf", "t1.sas", "t1.log"}
