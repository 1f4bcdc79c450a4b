import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from studydesk.cli.main import main
from tests.checking import write_spec, write_study


def checks(*arguments, status=0):
    result = CliRunner().invoke(main, ["checks", *map(str, arguments)])
    assert result.exit_code == status, result.output
    return result


def as_json(*arguments, status=0):
    return json.loads(checks(*arguments, "--json", status=status).stdout)


def test_run_has_the_promised_keys_and_writes_nothing(sample):
    before = sorted(sample.root.rglob("*"))
    result = as_json("run", sample.root / "data/2026-03-02")
    assert all({"id", "domain", "description", "status", "reason", "count"} <= set(check) for check in result["checks"])
    finding = next(finding for finding in result["findings"] if finding["check"] == "GE005")
    assert [finding[key] for key in ("dataset", "record", "usubjid", "status")] == ["EX", 11, "ABC-101-011", None]
    assert sum(check["count"] for check in result["checks"]) == len(result["findings"])
    assert sorted(sample.root.rglob("*")) == before


def test_sample_study_has_new_existing_and_resolved_findings(sample):
    checks("run", sample.root / "data/2026-03-02", "--out", "1.xlsx")
    assert "3 new, 6 existing, 5 resolved" in checks("run", sample.root / "data/2026-04-11", "--out", "2.xlsx").stdout
    findings = as_json("compare", "1.xlsx", "2.xlsx", "--fail-on-change", status=1)["findings"]
    found = {(finding["check"], finding["usubjid"][-2:]): finding["status"] for finding in findings}
    planted = {
        ("AE019", "26"): "new",
        ("DM003", "15"): "existing",
        ("GE005", "11"): "resolved",
        ("GE051", "21"): "resolved",
    }
    assert planted.items() <= found.items()
    checks("compare", "2.xlsx", "2.xlsx", "--fail-on-change")


def test_spec_supplies_the_folders(sample):
    spec = sample.root / "checks.xlsx"
    assert as_json("init", spec)["input"]["Data folder"] == "data/2026-04-11"
    assert "already exists" in checks("init", spec, status=2).stderr
    checks("run", "--spec", spec, "--save")
    assert (sample.root / "exports/checks-2026-04-11.xlsx").is_file()


def test_since_checks_the_other_cut_too(sample):
    old, new = sorted((sample.root / "data").iterdir())
    assert len(as_json("run", new, "--since", old, "--record")["resolved"]) == 5
    assert as_json("run", new)["old"]["data"] == "data/2026-03-02"


def test_failed_check_is_reported_with_the_rest_and_exits_with_2():
    spec = write_spec("s.xlsx", off=["GE001"], sql=[("UD1", "DM", "AGE >")])
    result = as_json("run", write_study("d", "DM USUBJID,AGE | 1,5 | 1,5"), "--spec", spec, "--out", "1.xlsx", status=2)
    outcomes = {check["id"]: check["status"] for check in result["checks"]}
    assert [outcomes[name] for name in ("UD1", "GE001", "DM001", "DM004", "AE001")] == [
        "failed",
        "off",
        "found",
        "passed",
        "skipped",
    ]
    assert "User_Define row 5" in result["warnings"][0]
    assert Path("1.xlsx").is_file()
    assert not Path(".studydesk").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run nowhere", "Check the path"),
        ("run .", "has no datasets"),
        ("run d --spec 1.xlsx", "is a result workbook"),
        ("run d --spec s.xlsx --out s.xlsx --force", "one of the inputs"),
        ("run d --out 1.xlsx", "already exists"),
        ("run d --out 1.csv", "must end in .xlsx"),
        ("run d --ct s.xlsx", "has no codelists"),
        ("run d --plugins d", "no .py files"),
        ("run d --save", "no output folder"),
        ("compare s.xlsx 1.xlsx", "not a result workbook"),
        ("compare d/dm.xpt 1.xlsx", "not an Excel workbook"),
    ],
)
def test_bad_input_gets_one_line(arguments, message):
    checks("run", write_study("d", "DM USUBJID | 1"), "--spec", write_spec("s.xlsx"), "--out", "1.xlsx")
    (line,) = checks(*arguments.split(), status=2).stderr.splitlines()
    assert message in line
