"""Checking a define.xml, or a spec workbook, against the data and the annotated CRF."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.datasets.folder import DataFolder
from studydesk.core.notices import Information
from studydesk.core.progress import Progress, silent
from studydesk.core.spec.checking.acrf import check_pages, is_on_the_crf
from studydesk.core.spec.checking.contents import Contents
from studydesk.core.spec.checking.kinds import FROM_ACRF, Fault
from studydesk.core.spec.checking.references import check_references
from studydesk.core.spec.checking.structure import check_structure
from studydesk.core.spec.export.listings import how_made
from studydesk.core.spec.mismatches.mismatch import Mismatch, dataset_of, distinct
from studydesk.core.spec.mismatches.reading_back import Layout
from studydesk.core.spec.mismatches.review import Result
from studydesk.core.spec.model import Detail, Spec
from studydesk.core.spec.proposing.changes import Kind
from studydesk.core.spec.reading.define import read_spec_or_define
from studydesk.core.spec.reading.headers import Names
from studydesk.core.spec.sources.acrf import read_acrf
from studydesk.core.spec.sources.pages import find_pages
from studydesk.core.spec.sources.records import Records
from studydesk.core.text import counted, one_line, some

LAYOUT = Layout(
    "define",
    "finding",
    "Mismatches",
    ("Finding", "Dataset", "Variable", "Where or what"),
    lambda each: (each.kind, each.dataset, each.variable, each.part),
    ("In the spec", "Found"),
)


@dataclass(frozen=True)
class Request:
    spec: Path
    data: Path | None = None
    acrf: Path | None = None
    encoding: str | None = None
    names: Names = field(default_factory=dict)
    missing: str | None = None  # how CSV files spell it; the workflow takes it from the study


def check_spec(request: Request, progress: Progress = silent) -> Result:
    spec = read_spec_or_define(request.spec, request.names, progress)
    folder = DataFolder(request.data, request.encoding, request.missing) if request.data else None
    checking = _Checking(spec)
    found = list(check_references(spec))
    if folder:
        found += checking.against_data(folder, progress)
    warnings, pages = [*spec.warnings, *spec.value_warnings, *checking.unreadable.values()], None
    if request.acrf and any(map(is_on_the_crf, spec.rows)):
        pages = find_pages(read_acrf(request.acrf, progress), spec, folder)
        found += check_pages(spec, pages, checking.unchecked)
        warnings += pages.warnings
        warnings += [
            Information(f'Not placed, page {i.page}: "{one_line(i.text)}": {i.reason}.') for i in pages.not_placed
        ]
    elif request.acrf:
        warnings.append(Information(f"{spec.path.name} has no CRF origin, so the aCRF was not read."))
    warnings += [*(folder.warnings if folder else ()), *_not_checked(spec, request, checking.unchecked)]
    unreadable = set(checking.unreadable)

    def was_looked_for(key: str) -> bool:
        if key.startswith(FROM_ACRF):
            return pages is not None
        if key.startswith(Fault.DANGLING):
            return True
        return folder is not None and dataset_of(key) not in unreadable and not checking.has_passed_over(key)

    places = {name: at for at, name in enumerate(spec.datasets)}
    found.sort(key=lambda each: places.get(each.dataset, len(places)))
    options = [f"--encoding {request.encoding}"] if request.encoding else []
    options += [f'--map {role}="{name}"' for role, name in request.names.items()]
    facts = how_made(" ".join(options), {"Spec": spec}, pages, folder)
    inputs = tuple(filter(None, (request.spec, request.data, request.acrf)))
    told = list(dict.fromkeys(warnings))
    return Result(LAYOUT, [spec], inputs, distinct(found), facts, told, was_looked_for, folder, sorted(unreadable))


class _Checking:
    def __init__(self, spec: Spec) -> None:
        self._spec = spec
        self.unreadable: dict[str, str] = {}  # the cause, by dataset
        self.unchecked: list[str] = []
        self._absent: set[str] = set()  # datasets and variables that the data lacks
        self._incomplete: set[str] = set()  # datasets whose keys or value level could not all be checked

    def against_data(self, folder: DataFolder, progress: Progress) -> Iterator[Mismatch]:
        spec, covered = self._spec, set[str]()
        present = [name for name in spec.datasets if name in folder.paths or name in folder.domains]
        if not present:
            raise StudydeskError(f"{folder.path} has none of the datasets of {spec.path.name}. Check both paths.")
        for number, name in enumerate(spec.datasets):
            progress(f"Checking {name}", number, len(spec.datasets))
            if name in present:
                covered.update(folder.domains.get(name, [name]))
                yield from self._dataset(name, folder)
            elif not (name in spec.described and spec.described[name].has_no_data):
                self._absent.add(name)
                yield Mismatch(Kind.ONLY_IN_SPEC, name, old="the whole dataset")
        # Some specs list the qualifiers, and have no table of the variables of SUPP--.
        for name in sorted({row.dataset for row in spec.values_and_qualifiers} - spec.datasets.keys()):
            if not name.startswith("SUPP"):
                self.unchecked.append(f"the value level of {name} (its variables are not listed)")
            elif name in folder.paths or name in folder.domains:
                covered.update(folder.domains.get(name, [name]))
                yield from self._dataset(name, folder)
            else:
                self._absent.add(name)
                yield Mismatch(Kind.ONLY_IN_SPEC, name, old="the whole dataset")
        for name in folder.paths:
            if name not in covered:
                yield Mismatch(Kind.ONLY_IN_DATA, name, new="the whole dataset")

    def has_passed_over(self, key: str) -> bool:
        kind, name, part = key.split(" | ", 2)
        if kind not in (Kind.ONLY_IN_SPEC, Kind.ONLY_IN_DATA) and {name, dataset_of(key)} & self._absent:
            return True
        return dataset_of(key) in self._incomplete and (bool(part) or kind in (Fault.KEYS, Fault.NO_ROW))

    def _dataset(self, name: str, folder: DataFolder) -> list[Mismatch]:
        try:
            records = Records(folder, name)
            contents = Contents(self._spec, name, records)
            found = list(check_structure(self._spec, name, records.domain)) if name in self._spec.datasets else []
            found += contents.mismatches()
        except StudydeskError as error:
            self.unreadable[name] = str(error)
            return []
        self._absent.update(row.title for row in self._spec.datasets.get(name, ()) if row.name not in records)
        if contents.unchecked:
            self.unchecked += contents.unchecked
            self._incomplete.add(name)
        if not records.is_typed:
            self.unchecked.append(f"the labels and formats of {name} (CSV has none)")
        return found


def _not_checked(spec: Spec, request: Request, unchecked: list[str]) -> Iterator[str]:
    """No findings must never be taken to mean more than it does."""
    if unchecked:
        yield f"Not checked: {some(list(dict.fromkeys(unchecked)), 20, '; ')}."
    if not request.acrf and any(map(is_on_the_crf, spec.rows)):
        yield Information("Pages were not checked, as no aCRF was given.")
    if not request.data:
        yield "Nothing was checked against data, as none was given."
        return
    if keyless := [name for name in spec.datasets if not spec.keys_of(name)]:
        yield Information(f"No keys are given for {some(keyless)}, so none were checked.")
    if not any(row.has(Detail.MANDATORY) or row.is_mandatory for row in spec.variables):
        yield Information("There is no Mandatory column, so missing values were not looked for.")
    coded = (row for row in spec.rows if row[Detail.CODELIST])
    if termless := [row.title for row in coded if not ((own := spec.codelist_of(row)) and own.terms)]:
        count = counted(len(termless), "variable")
        yield Information(
            f"Terms were not checked for {count} whose dictionary or codelist lists none: {some(termless)}."
        )
