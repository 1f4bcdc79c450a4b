import json
from pathlib import Path

import pytest

from studydesk import api
from tests.cli.test_desk import command

OLD, NEW = "2026-03-02", "2026-04-11"
REPORTS = (f"reports/p21-{OLD}-annotated.xlsx", f"reports/p21-{NEW}.xlsx")
SPEC, DATA = "spec/sdtm-spec.xlsx", f"data/{NEW}"

CALLS = [
    (api.compare_issues, REPORTS, {}, f"issues compare {' '.join(REPORTS)} --no-study", "o.xlsx"),
    (api.enhance_report, (REPORTS[1], DATA), {}, f"issues enhance {REPORTS[1]} --data {DATA}", "o.xlsx"),
    (
        api.compare_outputs,
        (f"outputs/{OLD}", f"outputs/{NEW}"),
        {},
        f"outputs compare outputs/{OLD} outputs/{NEW} --no-study",
        "o",
    ),
    (api.configure_spec, (SPEC,), {"data": DATA}, f"spec configure {SPEC} --data {DATA}", "o.xlsx"),
    (api.run_checks, (DATA,), {}, f"checks run {DATA} --no-study", "o.xlsx"),
]


def timeless(result):
    return {key: value for key, value in result.items() if key != "made" and not (key == "new" and "time" in value)}


@pytest.mark.parametrize(("function", "arguments", "options", "line", "out"), CALLS)
def test_a_function_returns_its_commands_json_and_writes_only_when_told(
    sample, monkeypatch, function, arguments, options, line, out
):
    monkeypatch.chdir(sample.root)
    before = sorted(sample.root.rglob("*"))
    assert timeless(function(*arguments, **options)) == timeless(json.loads(command(*line.split(), "--json").stdout))
    assert sorted(sample.root.rglob("*")) == before
    function(*arguments, **options, out=out)
    assert Path(out).exists()
    with pytest.raises(api.StudydeskError, match="exist"):
        function(*arguments, **options, out=out)
    function(*arguments, **options, out=Path(out), force=True)


def test_run_study_writes_a_summary(sample):
    result = api.run_study(sample.root, out="runs")
    assert Path(result["summary"]).parent.parent == Path("runs").absolute()
    assert {step["status"] for step in result["workflows"]} == {"done"}
