"""fixtures/data-change has the two workbooks with the column of data changes, each commented. It is never rewritten."""

import shutil
from pathlib import Path

import pytest

from studydesk import api


@pytest.fixture(autouse=True)
def stored(tmp_path):
    shutil.copytree(Path(__file__).with_name("fixtures") / "data-change", tmp_path, dirs_exist_ok=True)


def test_a_report_of_format_2_gives_its_comment_and_no_computed_text():
    result = api.compare_issues("issues-format-2.xlsx", "report.xlsx", as_given=True)
    assert [issue["comments"] for issue in result["issues"]] == [{"Explanation": "Queried with the site."}]
    assert not [text for text in result["warnings"] if "not carried" in text]


def test_a_checks_workbook_of_format_3_gives_its_findings_comment_and_decision():
    result = api.run_checks("cut2", since="checks-format-3.xlsx")
    (finding,) = (each for each in result["findings"] if each["check"] == "AE003" and each["status"] == "existing")
    assert (finding["usubjid"], finding["known"]) == ("S1-002", True)
    assert finding["comments"] == {"Comment": "Asked about the stay."}
    assert not [text for text in result["warnings"] if "not carried" in text]
