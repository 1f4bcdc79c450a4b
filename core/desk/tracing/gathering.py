"""Gathering the programs, logs, data and defines behind two runs of outputs, and saying what could not be found."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from studydesk.core.desk.tracing.runs import Runs, Side
from studydesk.core.desk.tracing.shelf import Place, Shelf
from studydesk.core.desk.tracing.tracer import Tracer
from studydesk.core.errors import StudydeskError
from studydesk.core.formats.logs import read as logs
from studydesk.core.notices import Information
from studydesk.core.outputs.model import Comparison, Output
from studydesk.core.outputs.trace import Sources, TracedWith, flag_warnings
from studydesk.core.outputs.workflow import Request
from studydesk.core.progress import Progress
from studydesk.core.study.discovery import defines_in
from studydesk.core.study.folder import Study
from studydesk.core.text import counted, some

if TYPE_CHECKING:
    from studydesk.core.desk.tracing.data import Cuts
    from studydesk.core.formats.define.model import Display


class Gathered:
    def __init__(self, request: Request, study: Study | None) -> None:
        """Raises if something that the user named cannot be used."""
        self._request, self._study, self._warnings = request, study, list[str]()
        self._runs = Runs(request.old, request.new)
        for folder in request.sources.programs:
            if not folder.exists():
                raise StudydeskError(f"{folder} does not exist. Name a folder of programs or logs.")
        self._is_latest = not study or _is_latest(study, self._runs)
        self._cuts = _cuts(request.sources, study, self._runs, self._is_latest, self._warnings)
        self._defines, self._displays = _displays(request.sources, study, self._cuts, self._warnings)

    def traced(self, comparison: Comparison, progress: Progress) -> Comparison:
        study, cuts, named = self._study, self._cuts, self._request.sources.programs
        shelf = Shelf(self._runs, _places(self._request, study), study.path("exports") if study else None, progress)
        if not (self._is_latest or named):
            shelf.forget_live_logs()
        tracer = Tracer(shelf, cuts, self._displays)
        outputs = tracer.traced(comparison.outputs, progress)
        warnings = [*comparison.warnings, *self._warnings, *flag_warnings({each.name: each.trace for each in outputs})]
        warnings += shelf.problems.values()
        if cuts or shelf.has_files or named:
            warnings += _gaps(outputs, shelf, cuts)
        data = {name: (each.old, each.new) for each in cuts if each.old for name in each.results}
        traced_with = TracedWith(tuple(_facts(outputs, data, self._defines)), tuple(tracer.files), data)
        return replace(comparison, outputs=tuple(outputs), warnings=tuple(warnings), traced_with=traced_with)


def _is_latest(study: Study, runs: Runs) -> bool:
    """Folders that are replaced at each cut say nothing of an earlier run."""
    from studydesk.core.outputs.survey import runs_of_outputs

    later = runs_of_outputs(study)[0]
    return not later or runs.new.is_relative_to(later[0]) or later[0].is_relative_to(runs.new)


def _places(request: Request, study: Study | None) -> list[Place]:
    places = [Place(folder, is_named=False) for folder in (request.new, request.old)]
    places += map(Place, request.sources.programs)
    if study:
        places.append(Place(study.path("programs"), is_named=False))
        if study.path("logs") != study.path("programs"):
            places.append(Place(study.path("logs"), logs.SUFFIXES, is_named=False))
    return places


def _cuts(sources: Sources, study: Study | None, runs: Runs, is_latest: bool, warnings: list[str]) -> list["Cuts"]:
    if not (sources.data or study):
        return []
    from studydesk.core.desk.tracing.data import Cuts, cuts_in

    if sources.data:
        return [Cuts(*sources.data, study, sources.define)]
    assert study
    return cuts_in(study, runs, is_latest, warnings)


def _displays(
    sources: Sources, study: Study | None, cuts: Sequence["Cuts"], warnings: list[str]
) -> tuple[list[Path], list["Display"]]:
    """From the define that was named, or else from those beside the data and the study's own."""
    paths = [sources.define] if sources.define else []
    if not paths:
        paths = list(defines_in(each.new for each in cuts))
        if study and study.path("define").is_file():
            paths.append(study.path("define"))
    used, displays = [], list["Display"]()
    for path in dict.fromkeys(paths):
        from studydesk.core.formats.define.read import read_define

        try:
            found = read_define(path).displays
        except StudydeskError as error:
            if sources.define:
                raise
            warnings.append(f"The outputs were traced without this define.xml: {error}")
            continue
        if found:
            used.append(path)
            displays += found
        elif sources.define:
            warnings.append(Information(f"{path} has no analysis results metadata, so it gave only the keys."))
    return used, displays


def _gaps(outputs: Sequence[Output], shelf: Shelf, cuts: Sequence["Cuts"]) -> Iterator[str]:
    """An output with no flag must not be taken to have passed checks that could not be made on it."""
    present = [output for output in outputs if output.new]
    if unknown := [output.name for output in present if not output.trace.reads]:
        yield Information(f"Which data is read is not known for {counted(len(unknown), 'output')}: {some(unknown, 3)}.")
    if shelf.logs(Side.NEW) and (unlogged := [output.name for output in present if not output.trace.log]):
        yield Information(f"No log was checked for {counted(len(unlogged), 'output')}: {some(unlogged, 3)}.")
    if not any(each.old for each in cuts) and any(output.changes and output.trace.reads for output in present):
        yield Information("The data of both runs was not found, so no causes are given. --data names it.")
    logged = [(output.name, output.trace.log) for output in present if output.trace.log]
    if fresh := [name for name, log in logged if any(each.is_new and each.kind != "error" for each in log.messages)]:
        yield f"New warnings or suspect notes are in the logs of {counted(len(fresh), 'output')}: {some(fresh)}."


def _facts(
    outputs: Sequence[Output], data: Mapping[str, tuple[Path, Path]], defines: Sequence[Path]
) -> Iterator[tuple[str, str]]:
    for old, new in dict.fromkeys(data.values()):
        yield "Data", f"{old.absolute()} -> {new.absolute()}"
    for label, files in (
        ("Programs", [output.trace.program for output in outputs if output.trace.program]),
        ("Logs", [output.trace.log.path for output in outputs if output.trace.log]),
    ):
        if files:
            yield label, some(sorted({str(file.parent) for file in files}))
    yield from (("Define-XML", str(path.absolute())) for path in defines)
