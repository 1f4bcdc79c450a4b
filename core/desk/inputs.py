"""The inputs of a study's latest two data cuts, found by their content in a bounded search."""

import os
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from studydesk.core.checks.cuts import find_terminology, sdtm_folders
from studydesk.core.errors import StudydeskError
from studydesk.core.formats.annotations import read as annotations
from studydesk.core.issues.survey import Surveyed, is_named_as_report, one_of_each_run, survey_reports
from studydesk.core.outputs.survey import runs_of_outputs
from studydesk.core.progress import Progress, silent
from studydesk.core.spec.survey import specs_of
from studydesk.core.study.cuts import Cut, cuts_of, doubts
from studydesk.core.study.discovery import MAX_ENTRIES, find_in, is_too_full
from studydesk.core.study.folder import PATHS, SETTINGS, Study

SECONDS = 20.0  # for reading reports, and again for reading PDFs


@dataclass(frozen=True)
class Inputs:
    """Everything is listed latest first."""

    study: Study
    reports: Sequence[Surveyed]
    cuts: Sequence[Cut]
    outputs: Sequence[Path]
    spec: Path | None
    acrf: Path | None
    terminology: Path | None
    warnings: Sequence[str]
    unread: Sequence[Path]  # workbooks that may be reports later than any that was read
    absent: Sequence[str]  # about settings that name what is not there

    @property
    def data(self) -> list[Path]:
        return [cut.folders[0] for cut in self.cuts]

    def series(self, workflow: str) -> list[str]:
        return sorted({report.series for report in self.reports}, reverse=True) if workflow == "issues" else []

    def subjects(self, workflow: str, series: str = "") -> list[str]:
        """What a workflow's standing can be about."""
        if workflow == "issues":
            return list(dict.fromkeys(report.run for report in self.reports if report.series == series))
        return list(map(self.study.relative, self.outputs if workflow == "outputs" else self.data)) or [""]

    def latest(self, workflow: str, series: str = "") -> tuple[Path, ...]:
        """What a workflow would take if it ran now, older before newer; nothing if it lacks some of it."""
        if workflow == "issues":
            runs = [each.path for each in one_of_each_run(self.study, self.reports) if each.series == series]
            return tuple(reversed(runs[:2]))
        if workflow == "outputs":
            return (self.outputs[1], self.outputs[0]) if len(self.outputs) > 1 else ()
        if workflow == "spec":
            sources = (*self.data[:1], *filter(None, [self.acrf]))
            return (self.spec, *sources) if self.spec and sources else ()
        return tuple(self.data[:1])


def find_inputs(study: Study, progress: Progress = silent) -> Inputs:
    reports, unread = survey_reports(study, SECONDS, progress)
    progress("Looking for data", 0, 0)
    folders = sdtm_folders(study.path("data"), study.path("exports"))
    cuts, (outputs, about_outputs), absent = cuts_of(folders), runs_of_outputs(study), list(_absent(study))
    specs = _named(study, "spec") or specs_of(study, progress)
    warnings = [*study.warnings, *absent, *_cut_short(study), *unread.values(), *doubts(cuts, "data"), *about_outputs]
    if len(specs) > 1:
        warnings.append(f"The spec is taken to be {study.relative(specs[0])}, of {len(specs)}. Name it in {SETTINGS}.")
    theirs = [report for report in reports if not study.is_export(report.path)]
    return Inputs(
        study,
        reports,
        cuts,
        outputs,
        next(iter(specs), None),
        next(iter(_named(study, "acrf") or _annotated(study, progress)), None),
        find_terminology(study),
        warnings,
        [path for path in unread if not study.is_export(path) and _may_be_later(path, theirs)],
        absent,
    )


def _may_be_later(path: Path, reports: Sequence[Surveyed]) -> bool:
    """With no reports at all, only a workbook whose path says that it is one counts."""
    with suppress(OSError):
        if reports:
            return path.stat().st_mtime >= reports[0].modified
    return is_named_as_report(path)


def _named(study: Study, name: str) -> list[Path]:
    """A file that the settings name is used as it is, so that a damaged or missing one is not passed over."""
    return [] if os.path.isdir(study.path(name)) else [study.path(name)]  # noqa: PTH112 (Path's can raise)


def _annotated(study: Study, progress: Progress) -> Iterator[Path]:
    files, deadline = find_in(study, "acrf", annotations.SUFFIXES, 500), time.monotonic() + SECONDS
    for path in sorted(files, key=lambda path: "crf" not in path.name.lower()):
        if time.monotonic() > deadline:
            return
        with suppress(StudydeskError):
            found = annotations.read_annotations(path, progress).annotations
            # A protocol can have a reviewer's text box or two. An aCRF has many, mostly in capitals.
            if sum(any(map(str.isupper, item.text.split())) for item in found if not item.remark) >= 5:
                yield path


def _absent(study: Study) -> Iterator[str]:
    for key, text in study.settings.items():
        if (
            key.startswith("paths.")
            and key not in ("paths.exports", "paths.checks")
            and not os.path.lexists(study.resolve(text))
        ):
            yield f"studydesk.toml has {text} for {key.removeprefix('paths.')}, and there is no such file or folder."


def _cut_short(study: Study) -> Iterator[str]:
    places = dict.fromkeys(study.path(name) for name in PATHS if name not in ("checks", "exports"))
    for place in places:
        if is_too_full(place, study.path("exports")):
            yield f"The search of {place} stopped at {MAX_ENTRIES:,} files. Name narrower folders in studydesk.toml."
