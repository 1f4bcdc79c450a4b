"""One run: every check of the library, the plugins and the specification, on one folder of data."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from pathlib import Path

from studydesk.core import provenance
from studydesk.core.checks.library import library
from studydesk.core.checks.library.general_terminology import of_other_standard, without_codelist
from studydesk.core.checks.model import ERROR, USER_DEFINED, Outcome, Result, Run
from studydesk.core.checks.running.definition import Check
from studydesk.core.checks.running.folding import MANY, TOO_MANY
from studydesk.core.checks.running.plugins import Plugins
from studydesk.core.checks.running.runner import not_made, read_sources, run_check
from studydesk.core.checks.running.table import Datasets
from studydesk.core.checks.specification.reading import Spec
from studydesk.core.checks.sql.database import Database
from studydesk.core.checks.sql.query import SECONDS, run_sql, sql_not_made
from studydesk.core.files import sha256
from studydesk.core.formats.datasets.folder import DataFolder
from studydesk.core.formats.terminology import Terminology, read_terminology
from studydesk.core.notices import Information
from studydesk.core.progress import Progress, silent
from studydesk.core.text import counted, printable, some


@dataclass(frozen=True)
class Plan:
    """What to check with."""

    spec: Spec = field(default_factory=Spec)
    terminology: Path | None = None
    plugins: Plugins = field(default_factory=Plugins)
    encoding: str | None = None
    sql_seconds: float = SECONDS
    missing: str | None = None  # how CSV files spell it


def open_data(folder: Path, plan: Plan) -> Datasets:
    path = plan.terminology
    terminology = _terminology(path, sha256(path) if os.path.isfile(path) else "") if path else None  # noqa: PTH113
    return Datasets(DataFolder(folder, plan.encoding, plan.missing), terminology)


@lru_cache(1)
def _terminology(path: Path, digest: str) -> Terminology:
    """Both cuts of a comparison are checked with it. `digest` keeps a file that has changed out of the cache."""
    return read_terminology(path)


def run_checks(data: Datasets, plan: Plan, progress: Progress = silent, name: str = "") -> Run:
    """`name` is what the folder is called in the run, if not by its path."""
    time, sources = provenance.now(), read_sources(data, progress)
    steps, results = list(_steps(data, plan)), []
    for done, (off, make) in enumerate(steps):
        watch = partial(progress, f"Checking {off.id}", done, len(steps))
        watch()
        results.append(make(watch) if plan.spec.is_on(off.id) else off)
    results += [
        Result(f"PLUGIN{number}", "Plugins", f"Load {printable(file)}", ERROR, Outcome.FAILED, reason)
        for number, (file, reason) in enumerate(plan.plugins.broken, 1)
    ]
    inputs = {f"Plugin {number}": file for number, file in enumerate(plan.plugins.digests, 1)}
    if plan.spec.path:
        inputs["Specification"] = (plan.spec.path.name, plan.spec.sha256)
    if plan.terminology:
        inputs["Terminology"] = (plan.terminology.name, sha256(plan.terminology))
    readable = sorted({source.domain for source in sources.values()}, key=lambda domain: domain != "DM")
    studyid = next(filter(None, (data[domain]["STUDYID"].commonest for domain in readable)), "")
    warnings = [*data.unreadable.values(), *data.folder.warnings, *plan.spec.warnings, *_gaps(plan.spec, results)]
    if data.terminology and (mismatch := of_other_standard(data, data.terminology)):
        warnings.append(f"Not checked against the terminology: {mismatch}")
    elif data.terminology and (passed_over := without_codelist((data[name] for name in readable), data.terminology)):
        warnings.append(f"Not checked against the terminology, which lacks their codelists: {some(passed_over, 20)}.")
    folder = printable(name or os.path.realpath(data.folder.path))
    return Run(time, folder, studyid, sources, results, inputs, warnings)


def _steps(data: Datasets, plan: Plan) -> Iterator[tuple[Result, Callable[[Callable[[], object]], Result]]]:
    checks, database = [*library(), *plan.plugins.checks], Database(data)
    for check in checks:
        yield not_made(check), partial(_make, check, data, TOO_MANY if check in plan.plugins.checks else MANY)
    for own in plan.spec.sql:
        if any(own.id == check.id for check in checks):
            own = replace(own, id=f"ROW{own.row}", problem=f"Its ID, {own.id}, is taken. Give it another.")
        yield sql_not_made(own), partial(run_sql, own, database, plan.sql_seconds, folding=True)


def _make(check: Check, data: Datasets, listed: int, watch: Callable[[], object]) -> Result:
    return run_check(check, data, listed)


def _gaps(spec: Spec, results: Sequence[Result]) -> Iterator[str]:
    """Where the specification and the checks that there are do not agree, and SQL that may have a name mistyped."""
    made = [result.id for result in results]
    if unknown := [name for name, on in spec.switches.items() if on and name not in made]:
        yield f"Listed in the specification, but not run, as there is no such check (is it a plugin?): {some(unknown)}."
    if spec.path and (unlisted := [check.id for check in library() if check.id not in spec.switches]):
        yield Information(
            f"Not listed in the specification, and so on: {counted(len(unlisted), 'check')}, {some(unlisted)}."
        )
    for result in results:
        if result.domain == USER_DEFINED and result.outcome == Outcome.SKIPPED:
            yield f"{result.id} was skipped. {result.reason}"
        if result.caution:
            yield f"{result.id}: {result.caution}"
