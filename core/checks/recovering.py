"""The traits of findings in a format 1 run, which stored none. They are worked out from data where that is safe."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np

from studydesk.core.checks.model import Finding, Run
from studydesk.core.checks.running.identity import content_of
from studydesk.core.checks.running.relations import natural_keys
from studydesk.core.checks.running.table import Datasets, Table
from studydesk.core.checks.running.traits import Traits, traits_of
from studydesk.core.checks.twins import family_of, with_changed
from studydesk.core.errors import StudydeskError
from studydesk.core.review.data_cuts import open_datasets
from studydesk.core.study.folder import Study


def with_traits(run: Run, others: Iterable[Finding], data: Datasets | None, study: Study | None) -> Run:
    """From the run's own files if they are as they were; or else from `data`, if its records are still there.

    Only twins need them: those of the run itself, and those that have a twin among the findings of other runs.
    """
    if any(result.examined is not None for result in run.results):
        return run
    families = defaultdict(list)
    for finding in run.findings:
        if finding.record and not finding.traits:
            families[family_of(finding.key)].append(finding)
    twins_elsewhere = {
        family_of(finding.key)
        for finding in others
        if Traits.of(finding.traits).has_twin or family_of(finding.key) != finding.key
    }
    own_data = cache(lambda: _opened(study.resolve(run.folder) if study else Path(run.folder), study))
    located: dict[Table, dict[str, int]] = defaultdict(dict)
    for family, members in families.items():
        if len(members) > 1 or family in twins_elsewhere:
            members.sort(key=lambda finding: (len(finding.key), finding.key))
            with suppress(StudydeskError):
                if found := _in_own_files(members, run, own_data) or _in_later_data(members, data):
                    located[found[0]] |= zip((finding.key for finding in members), found[1], strict=True)
    traits = {
        key: each.stored()
        for table, rows in located.items()
        for key, each in zip(rows, traits_of(table, np.array(list(rows.values()))), strict=True)
    }
    return with_changed(run, lambda finding: finding._replace(traits=traits.get(finding.key, finding.traits)))


def _opened(folder: Path, study: Study | None) -> Datasets | None:
    try:
        return Datasets(open_datasets(folder, study))
    except StudydeskError:
        return None


def _in_own_files(
    members: Sequence[Finding], run: Run, opened: Callable[[], Datasets | None]
) -> tuple[Table, list[int]] | None:
    data, rows = opened(), []
    if not data or members[0].domain not in data:
        return None
    table = data[members[0].domain]
    for finding in members:
        part, source = (
            next((p for p in table.domain.parts if p.name == finding.dataset), None),
            run.sources.get(finding.dataset),
        )
        if not (part and source and finding.record and finding.record <= part.records):
            return None
        if (part.size, part.modified) != (source.size, source.modified):
            return None
        rows.append(table.domain.row_of(part, finding.record))
    return table, rows


def _in_later_data(members: Sequence[Finding], data: Datasets | None) -> tuple[Table, list[int]] | None:
    """Every one's --SEQ must still lead to a record with its keys, and in the order in which they were numbered."""
    if not data or members[0].domain not in data:
        return None
    table, rows = data[members[0].domain], []
    for finding in members:
        shown = finding.variables | {"USUBJID": finding.usubjid}
        if table.named("--SEQ") not in shown:
            return None
        fits = table.every
        for name in ("USUBJID", table.named("--SEQ"), *natural_keys(table)):
            fits &= table[name].equals(shown.get(name, "").strip())
        if fits.sum() != 1:
            return None
        rows.append(int(fits.argmax()))
    contents = [content_of(table, row) for row in rows]
    return (table, rows) if contents == sorted(contents) and len(set(rows)) == len(rows) else None
