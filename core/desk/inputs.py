"""The inputs of a study's latest two data cuts, found by their content in a bounded search."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from studydesk.core import workflows
from studydesk.core.desk.findings import checks, issues
from studydesk.core.desk.programs import program_settings
from studydesk.core.desk.tracing import workflow as outputs
from studydesk.core.formats import terminology
from studydesk.core.progress import Progress, silent
from studydesk.core.review.data_cuts import DataCuts
from studydesk.core.review.workflow import Found, Setting, Workflow, listed_folders
from studydesk.core.study.cuts import doubts, later_than
from studydesk.core.study.discovery import MAX_ENTRIES, find_in, is_too_full
from studydesk.core.study.folder import PATHS, Study

_OPTIONAL = ("checks", "exports")  # paths that need not be there yet


@dataclass(frozen=True)
class Inputs:
    study: Study
    found: Mapping[str, Found]  # by workflow
    settings: Mapping[str, Setting]
    warnings: Sequence[str]
    absent: Sequence[str]  # about settings that name what is not there
    unread_cuts: Sequence[str] = ()  # about what seems to be a later cut, and has no datasets that can be read


def all_workflows() -> dict[str, Workflow[Any, Any, Any]]:
    """Three of them as the desk has joined them to the data comparison."""
    plain = {name: module.WORKFLOW for name, module in workflows.modules("studydesk.core.{}.workflow").items()}
    return plain | {joined.name: joined for joined in (issues.WORKFLOW, outputs.WORKFLOW, checks.WORKFLOW)}


def find_inputs(study: Study, progress: Progress = silent) -> Inputs:
    progress("Looking for data", 0, 0)
    cuts, absent = DataCuts(study), list(_absent(study))
    found = {name: workflow.find(study, cuts, progress) for name, workflow in all_workflows().items()}
    settings = _shared_settings(study, cuts) | program_settings(study)
    unread = list(_unread_cuts(study, cuts))
    warnings = [*study.warnings, *absent, *unread, *_cut_short(study), *doubts(cuts.cuts, "data")]
    for each in found.values():
        settings |= each.settings
        warnings += each.warnings
    return Inputs(study, found, settings, warnings, absent, unread)


def _shared_settings(study: Study, cuts: DataCuts) -> dict[str, Setting]:
    def releases(progress: Progress) -> dict[Path, str]:
        files = find_in(study, "terminology", terminology.SUFFIXES, 500)
        return dict.fromkeys(filter(terminology.looks_like_terminology, files), "terminology")

    name, folders = (cuts.terminology.name, [cuts.terminology.parent]) if cuts.terminology else ("", [])
    return {
        "data": Setting(listed_folders(study, cuts.folders, "cut"), folders=cuts.folders),
        "terminology": Setting(name, None, folders, tuple(terminology.SUFFIXES), releases),
    }


def _unread_cuts(study: Study, cuts: DataCuts) -> Iterator[str]:
    for path in later_than(cuts.cuts[0]) if cuts.cuts else ():
        yield f"{study.relative(path)} is later than {cuts.subjects[0]}, and no datasets were read in it. Unpack any."


def _absent(study: Study) -> Iterator[str]:
    for name in PATHS:
        text = study.settings.get(f"paths.{name}")
        if text and name not in _OPTIONAL and not os.path.lexists(study.resolve(text)):
            yield f"studydesk.toml has {text} for {name}, and there is no such file or folder."


def _cut_short(study: Study) -> Iterator[str]:
    places = dict.fromkeys(study.path(name) for name in PATHS if name not in _OPTIONAL)
    for place in places:
        if is_too_full(place, study.path("exports")):
            yield f"The search of {place} stopped at {MAX_ENTRIES:,} files. Name narrower folders in studydesk.toml."
