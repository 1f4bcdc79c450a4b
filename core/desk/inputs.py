"""The inputs of a study's latest two data cuts, found by their content in a bounded search."""

import os
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from studydesk.core.checks.cuts import find_cuts, find_terminology
from studydesk.core.errors import StudydeskError
from studydesk.core.formats.annotations import read as annotations
from studydesk.core.issues.survey import Surveyed, survey_reports
from studydesk.core.outputs.survey import runs_of_outputs
from studydesk.core.progress import Progress, silent
from studydesk.core.spec.survey import specs_of
from studydesk.core.study.discovery import find_files
from studydesk.core.study.folder import Study

SECONDS = 20.0  # for reading reports, and again for reading PDFs


@dataclass(frozen=True)
class Inputs:
    """Everything is listed latest first."""

    study: Study
    reports: Sequence[Surveyed]
    cuts: Sequence[Path]
    outputs: Sequence[Path]
    spec: Path | None
    acrf: Path | None
    terminology: Path | None
    warnings: Sequence[str]

    def report_pairs(self) -> list[tuple[Surveyed, ...]]:
        """The latest two runs of each series, older first; or the one that there is.

        Of several copies of a run, the one with the most comments stands for it, though never an export for the newer.
        """
        series: dict[str, dict[str, list[Surveyed]]] = defaultdict(lambda: defaultdict(list))
        for report in self.reports:
            series[report.series][report.moment].append(report)
        pairs = []
        for runs in series.values():
            latest, *earlier = runs.values()
            newer = max(latest, key=lambda report: (not report.is_export, report.commented))
            pairs.append((*(max(run, key=lambda report: report.commented) for run in earlier[:1]), newer))
        return pairs

    def latest(self, workflow: str) -> tuple[str, tuple[Path, ...]]:
        """The subject that a workflow's standing would have if it ran now, and its inputs; none if it lacks some."""
        if workflow == "issues":
            pair = next(iter(self.report_pairs()), ())
            return pair[-1].run if pair else "", tuple(report.path for report in pair)
        folders = self.outputs if workflow == "outputs" else self.cuts
        subject = self.study.relative(folders[0]) if folders else ""
        if workflow == "outputs":
            return (subject, (folders[1], folders[0])) if len(folders) > 1 else ("", ())
        if workflow == "spec":
            sources = (*folders[:1], *filter(None, [self.acrf]))
            return (subject, (self.spec, *sources)) if self.spec and sources else ("", ())
        return subject, tuple(folders[:1])


def find_inputs(study: Study, progress: Progress = silent) -> Inputs:
    reports, unread = survey_reports(study, SECONDS, progress)
    progress("Looking for data", 0, 0)
    cuts, outputs = list(find_cuts(study.path("data"), study.path("exports"))), runs_of_outputs(study)
    spec, acrf = _named(study, "spec") or next(iter(specs_of(study, progress)), None), _named(study, "acrf")
    return Inputs(
        study,
        reports,
        cuts,
        outputs,
        spec,
        acrf or next(_annotated(study, progress), None),
        find_terminology(study.path("terminology")),
        [*study.warnings, *_absent(study), *unread.values()],
    )


def _named(study: Study, name: str) -> Path | None:
    """A file that the settings name is used as it is, so that a damaged one is reported and not passed over."""
    return study.path(name) if os.path.isfile(study.path(name)) else None  # noqa: PTH113 (Path's can raise)


def _annotated(study: Study, progress: Progress) -> Iterator[Path]:
    files, deadline = find_files(study.path("acrf"), annotations.SUFFIXES, 500), time.monotonic() + SECONDS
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
        if key.startswith("paths.") and key != "paths.exports" and not os.path.lexists(study.resolve(text)):
            yield f"studydesk.toml has {text} for {key.removeprefix('paths.')}, and there is no such file or folder."
