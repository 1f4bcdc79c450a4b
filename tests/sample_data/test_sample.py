from pathlib import Path

import openpyxl
import pyreadstat
import pytest

from studydesk.core.errors import StudydeskError
from studydesk.core.issues.model import Status
from studydesk.core.issues.reading.details import read_findings
from studydesk.core.issues.review import open_review
from studydesk.sample_data.generate import generate
from studydesk.sample_data.install import install
from tests.checking import checked


def content(folder):
    def read(path):
        if path.suffix != ".xlsx":
            return path.read_bytes()
        return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}

    return {path.relative_to(folder): read(path) for path in folder.rglob("*.*") if path.is_file()}


def test_the_shipped_study_is_what_the_generator_writes(sample):
    generate(Path("fresh"))
    assert content(Path("fresh")) == content(sample.root)


def test_installed_files_have_the_times_that_the_generator_gives(sample):
    generate(Path("fresh"))
    for folder in ("adam", "programs", "outputs", "logs"):
        for path in Path("fresh", folder).rglob("*.*"):
            if path.name != "define.xml":
                assert path.stat().st_mtime == (sample.root / path.relative_to("fresh")).stat().st_mtime, path


def test_it_shows_every_status_and_its_findings_are_in_its_data(sample):
    review = open_review(sorted(sample.path("reports").iterdir()))
    assert {issue.outcome.status for issue in review.issues()} == set(Status)
    findings = [finding for group in read_findings(review.new).values() for finding in group if finding.record]
    assert len(findings) > 100
    for finding in findings:
        data, _ = pyreadstat.read_xport(
            sample.root / "data" / "2026-04-11" / f"{finding.dataset.lower()}.xpt", output_format="dict"
        )
        assert (
            ", ".join(data[name][int(finding.record) - 1] or "null" for name in finding.variables.split(", "))
            == finding.values
        )


def test_installing_again_replaces_nothing_and_another_folder_is_refused(sample):
    (changed := next(sample.path("reports").iterdir())).write_text("mine")
    install(sample.root)
    assert changed.read_text() == "mine"
    with pytest.raises(StudydeskError, match="not the sample study"):
        install(sample.path("reports"))


def test_it_exercises_most_of_the_checks(sample):
    results = checked(sample.root / "data" / "2026-04-11", sample).new.results
    assert sum(result.completed for result in results) > 0.8 * len(results)
