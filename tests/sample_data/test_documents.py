from studydesk import api
from studydesk.core.formats.define.read import read_define
from studydesk.sample_data.analysis.outputs import OUTPUTS


def test_the_sdtm_define_has_three_things_wrong_at_the_second_cut(sample):
    result = api.check_spec(sample.path("define"), data=sample.path("data") / "2026-04-11", acrf=sample.path("acrf"))
    assert [(finding["variable"], finding["kind"]) for finding in result["findings"]] == [
        ("AETERM", "length differs"),
        ("VSORRESU", "value outside its codelist"),
        ("VSPOS", "annotated, not in the spec"),
    ]


def test_the_adam_define_fits_its_datasets_and_its_displays_fit_their_programs(sample):
    folder = sample.path("adam") / "2026-04-11"
    assert api.check_spec(folder / "define.xml", data=folder)["findings"] == []
    displays = read_define(folder / "define.xml").displays
    assert [display.name for display in displays] == ["Table 14.1.1", "Table 14.3.1", "Table 14.3.2"]
    reads = {output.number: output.reads for output in OUTPUTS}
    for display in displays:
        for dataset in display.results[0].datasets:
            named = {*dataset.variables, dataset.where[0][0].variable}
            assert named == set(reads[display.name][dataset.name]) - {"USUBJID"}


def test_the_guide_explains_some_of_the_second_reports_issues_and_is_offered_for_others(sample):
    (guide,) = (sample.root / "guides").iterdir()
    issues = api.annotate_issues(sample.path("reports") / "p21-2026-04-11.xlsx", sources=[guide])["issues"]
    assert sum(bool(issue["filled_from"]) for issue in issues) == 6
    assert any(issue["offers"] and not issue["explanation"] for issue in issues)
