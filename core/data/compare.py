"""Comparing two folders, files or sets of tables."""

from collections.abc import Collection, Iterator, Mapping
from datetime import datetime
from functools import lru_cache
from pathlib import Path

import numpy as np

from studydesk.core.data.comparing.dataset import compare_tables
from studydesk.core.data.comparing.pairing import DEFINED, GIVEN, Keys
from studydesk.core.data.model import Comparison, DatasetResult, Status
from studydesk.core.data.options import Options
from studydesk.core.data.reading.sources import Side, Source, open_sides
from studydesk.core.errors import StudydeskError
from studydesk.core.files import file_state
from studydesk.core.notices import Information
from studydesk.core.progress import Progress, silent
from studydesk.core.study.discovery import defines_in
from studydesk.core.text import some


def compare_data(
    old: Source, new: Source, options: Options, progress: Progress = silent, only: Collection[str] | None = None
) -> Comparison:
    """`only` names the datasets that are wanted, where others need not be read."""
    before, after = open_sides(old, new, options.encoding, options.missing)
    defined, warnings = _defined_keys(options, [new, old])
    names = sorted({*before.readers, *after.readers}, key=lambda name: (_is_child(name), name))
    if only is not None:
        names = _needed_for(only, names)
    results: dict[str, DatasetResult] = {}
    for number, name in enumerate(names):
        progress(f"Comparing {name}", number, len(names))
        results[name] = _compare(name, before, after, defined, options, results)
    results = dict(sorted(results.items()))
    warnings += [*before.warnings, *after.warnings, *_doubts(results, options)]
    for result in results.values():
        warnings += [*filter(None, [result.problem, stale_qc(result)]), *result.warnings]
    warnings += _unchecked_attributes(results)
    paths = [source if isinstance(source, Path) else None for source in (old, new)]
    if paths[0] and paths[1] and paths[0].samefile(paths[1]):
        warnings.append(f"{paths[0]} was compared with itself. Name two different ones.")
    came, went = _subjects(results)
    return Comparison(paths[0], paths[1], options, results, came, went, list(dict.fromkeys(warnings)), after.unread)


def stale_qc(result: DatasetResult) -> str:
    """A warning if QC was last run before production was."""
    if not (result.is_strict and result.old and result.new):
        return ""
    production, qc = max(p.modified for p in result.old.parts), min(p.modified for p in result.new.parts)
    if not 0 < int(qc) < int(production):
        return ""
    times = [f"{datetime.fromtimestamp(moment):%Y-%m-%d %H:%M:%S}" for moment in (qc, production)]
    return f"{result.name}: the QC dataset ({times[0]}) is older than the production one ({times[1]}). Run QC again."


def _unchecked_attributes(results: Mapping[str, DatasetResult]) -> Iterator[str]:
    """A pass must not be taken to cover what one side does not state."""
    names = []
    for name, result in results.items():
        if result.is_strict and result.old and result.new:
            stated = [facts for part in (*result.old.parts, *result.new.parts) for facts in part.stated.values()]
            if not all("label" in facts for facts in stated):
                names.append(name)
    if names:
        yield Information(f"Not all attributes were compared in {some(names)}, since one side does not state them.")


def _is_child(name: str) -> bool:
    return name.startswith(("SUPP", "SQ")) or name in ("RELREC", "CO")


def _needed_for(wanted: Collection[str], names: list[str]) -> list[str]:
    """A part of a split domain needs the domain, and a record that points to another needs that one's dataset."""
    if not {"RELREC", "CO"}.isdisjoint(wanted):
        return names
    parents = [name.removeprefix("SUPP").removeprefix("SQ") for name in wanted]
    return [name for name in names if any(each.startswith(name) for each in (*wanted, *parents))]


def _compare(
    name: str,
    before: Side,
    after: Side,
    defined: Mapping[str, Keys],
    options: Options,
    parents: Mapping[str, DatasetResult],
) -> DatasetResult:
    try:
        old, new = (side.readers[name]() if name in side.readers else None for side in (before, after))
    except StudydeskError as error:
        return DatasetResult(name, problem=str(error))
    if not (old and new):
        removed, added = (np.arange(table.records if table else 0) for table in (old, new))
        return DatasetResult(name, old, new, removed=removed, added=added)
    names = [name, *(part.name for table in (new, old) for part in table.parts)]
    given = (Keys(options.keys[each], GIVEN) for each in [*names, ""] if each in options.keys)
    keys = next(given, None) or next((defined[each] for each in names if each in defined), Keys())
    return compare_tables(name, old, new, keys, options, parents)


def _defined_keys(options: Options, sources: list[Source]) -> tuple[dict[str, Keys], list[str]]:
    """From the define that was named, or else from one beside the datasets, or else from the study's."""
    folders = [each if each.is_dir() else each.parent for each in sources if isinstance(each, Path)]
    path = options.define or next(defines_in(folders), options.study_define)
    if not path:
        return {}, []
    try:
        return dict(_keys_in(path.absolute(), file_state(path))), []
    except StudydeskError as error:
        if options.define:
            raise
        return {}, [f"{error} Keys were inferred instead."]


@lru_cache(maxsize=4)
def _keys_in(define: Path, state: str) -> dict[str, Keys]:
    """Remembered until the file is saved again, as findings are traced one dataset at a time."""
    from studydesk.core.formats.define.read import read_define

    keyed = {name: each.keys for name, each in read_define(define).datasets.items() if each.keys}
    return {name.upper(): Keys([key.upper() for key in keys], DEFINED) for name, keys in keyed.items()}


def _subjects(results: Mapping[str, DatasetResult]) -> tuple[list[str], list[str]]:
    """Those who came, and those who went: by DM or ADSL, or else by every dataset that both sides have."""
    shared = [each for each in results.values() if each.old and each.new and each.subject]
    lists = [each for each in shared if each.name in ("DM", "ADSL")][-1:] or shared
    old = {subject for each in lists for subject in each.subjects_of(each.old)}
    new = {subject for each in lists for subject in each.subjects_of(each.new)}
    return sorted(new - old), sorted(old - new)


def _doubts(results: Mapping[str, DatasetResult], options: Options) -> Iterator[str]:
    if {each.status for each in results.values()} == {Status.ADDED, Status.REMOVED}:
        yield "The two sides have no dataset in common. The folders are probably wrong."
    tables = [table for each in results.values() for table in (each.old, each.new) if table]
    datasets = {"", *results, *(part.name for table in tables for part in table.parts)}
    if unknown := [name for name in options.keys if name not in datasets]:
        yield f"Keys were given for {some(unknown)}, which neither side has. Check the name."
    variables = {text for each in results.values() for name in each.variables for text in (name, f"{each.name}.{name}")}
    if unknown := [name for name in options.tolerances if name and name not in variables]:
        yield f"A tolerance was given for {some(unknown)}, which neither side has. Check the name."
