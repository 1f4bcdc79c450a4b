import json

import pytest

from studydesk.core.data.survey import adam_cuts
from studydesk.core.desk.inputs import find_inputs
from studydesk.core.study.folder import open_study
from tests.cli.test_desk import command


def lay_out(study, *names):
    for name in names:
        (study.root / name).parent.mkdir(parents=True, exist_ok=True)
        (study.root / name).write_text("x")


def init(study):
    return json.loads(command("init", study.root, "--json").stdout)


@pytest.mark.parametrize(
    ("folders", "cuts"),
    [
        (["adam/2026-04-11", "adam/2026-03-02", "adam/qc"], 2),
        (["data/dryrun2/adam", "data/dryrun1/adam", "data/dryrun2/qc/adam", "dev/adam"], 2),
        (["adam/prod", "archive/2026-01-01/analysis", "adam/qc"], 2),
        (["analysis/adam", "exports/adam"], 1),
        (["qc/adam"], 0),
    ],
)
def test_adam_cuts_are_the_folders_with_adsl_before_and_after_init(study, folders, cuts):
    lay_out(study, "raw/adverse.csv", "raw/labs.csv", *(f"{folder}/ADSL.xpt" for folder in folders))
    expected = [study.root / folder for folder in folders[:cuts]]
    assert adam_cuts(study) == expected
    assert ("adam" in init(study)["paths"]) == bool(cuts)
    assert adam_cuts(open_study(study.root)) == expected


def test_adam_that_lies_with_sdtm_is_compared_once(study):
    lay_out(study, *(f"data/cut{number}/{name}.xpt" for number in (1, 2) for name in ("dm", "adsl")))
    assert [job.title for job in find_inputs(study).found["data"].jobs] == ["Data"]


@pytest.mark.parametrize(
    ("files", "paths"),
    [
        (["programs/t1.sas", "logs/t1.log", "nightly.log", "setup.sas"], {"programs": "programs", "logs": "logs"}),
        (["pgm/tlf/t1.R", "pgm/adam/adsl.sas"], {"programs": "pgm"}),
        (["tlf/2026-03-02/t1.sas", "tlf/2026-03-02/log/t1.log"], {"programs": "tlf", "logs": "tlf"}),
        (["notes.txt"], {}),
    ],
)
def test_init_names_the_folders_above_programs_and_logs_only_if_there_are_any(study, files, paths):
    lay_out(study, *files)
    result = init(study)
    assert result["paths"] == paths
    assert result["found"].keys() & {"programs", "logs", "adam"} == paths.keys()
