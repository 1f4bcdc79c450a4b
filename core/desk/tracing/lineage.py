"""Which datasets, records and variables an output uses, from all that the study has on it."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from studydesk.core.desk.tracing.matching import Files
from studydesk.core.desk.tracing.shelf import Shelf
from studydesk.core.formats.logs.model import Log
from studydesk.core.formats.programs.model import Code, Reading

if TYPE_CHECKING:
    from studydesk.core.formats.define.model import AnalysisResult, Display

LOG, PROGRAM, DEFINE, FOOTNOTE = "log", "program", "define.xml", "footnote"

_SOURCE = re.compile(
    r"(?:source|data ?sets?|input|\bdata)[\w ()]{0,16}:(.*?)(?=\b(?:program|output|note)|$)", re.I | re.M
)
_OF_FILES = re.compile(r"\S*\.(?:sas|r|rmd|qmd|rtf|pdf|docx|lst|log)\b|\S*[/\\](?=\S*[/\\.])", re.IGNORECASE)
_OF_ADAM = re.compile(
    r"AD(?:SL|AE|CE|CM|MH|DS|DV|EX|EC|EG|LB|VS|QS|PC|PP|PE|RS|TR|TU|SV|IS|TTE|EFF|ADAS|CIBC|NPIX|RESP|BASE)[A-Z0-9]{0,4}"
)


@dataclass
class Lineage:
    readings: dict[str, list[Reading]] = field(default_factory=lambda: defaultdict(list))  # by dataset
    learnt_from: list[str] = field(default_factory=list)
    names: set[str] = field(default_factory=set)
    carried: set[str] = field(default_factory=set)
    patterns: set[str] = field(default_factory=set)
    analysed: set[tuple[str, str]] = field(default_factory=set)  # the datasets and variables that define.xml lists
    has_code: bool = False
    gaps: list[str] = field(default_factory=list)  # why it may use variables that are not among the names
    has_join: bool = False
    has_built_names: bool = False  # of datasets, with no log to show them
    has_unseen_code: bool = False  # which could read other datasets
    files: list[Path] = field(default_factory=list)  # its program, and those that that includes or calls

    def names_variable(self, dataset: str, variable: str) -> bool:
        return self.uses_variable(dataset, variable) or (variable in self.carried and self._keeps(dataset, variable))

    def uses_variable(self, dataset: str, variable: str) -> bool:
        """More than by keeping it, if all of the code is known."""
        is_named = variable in self.names or (dataset, variable) in self.analysed
        is_named = is_named or (variable in self.carried and not self.knows_variables)
        is_named = is_named or any(re.fullmatch(pattern, variable) for pattern in self.patterns)
        return is_named and self._keeps(dataset, variable)

    def _keeps(self, dataset: str, variable: str) -> bool:
        return any(each.kept is None or variable in each.kept for each in self.readings[dataset])

    @property
    def knows_variables(self) -> bool:
        return self.has_code and not self.gaps

    def learn(self, source: str, readings: Iterable[Reading], is_precise: bool = False) -> None:
        """A source that says only which datasets are read adds nothing to one that says which of their records."""
        known = set(self.readings)
        for reading in readings:
            if source not in self.learnt_from:
                self.learnt_from.append(source)
            if is_precise or reading.dataset not in known:
                self.readings[reading.dataset].append(reading)


def lineage_of(
    program: Path | None,
    log: Log | None,
    displays: Sequence["Display"],
    credits: Sequence[str],
    library: tuple[Shelf, Files],
    datasets: Collection[str],
) -> Lineage:
    """`datasets` are those that the study is known to have."""
    lineage, shelf = Lineage(), library[0]
    if program:
        _learn_code(lineage, PROGRAM, shelf.code(program), [program], library, datasets)
    if log:
        if not lineage.has_code and log.echo.strip():
            _learn_code(lineage, LOG, shelf.code_in(log.echo), [], library, datasets)
        if log.is_code_cut:
            lineage.gaps.append("its log has more code than is read")
        if log.generated:
            generated = shelf.code_in(log.generated)
            lineage.names |= generated.names
            lineage.carried |= generated.carried
            lineage.learn(LOG, generated.readings())
        lineage.learn(LOG, map(Reading, _read_in(log, datasets)))
        lineage.has_built_names = lineage.has_built_names and not (log.read and not log.counts["error"])
        lineage.has_unseen_code = (
            log.has_sql and not log.generated and (lineage.has_unseen_code or not lineage.has_code)
        )
    for result in (result for display in displays for result in display.results):
        _learn_result(lineage, result)
    lineage.learn(FOOTNOTE, map(Reading, _credited(credits, datasets)))
    return lineage


def _learn_code(
    lineage: Lineage,
    source: str,
    main: Code | None,
    files: list[Path],
    library: tuple[Shelf, Files],
    datasets: Collection[str],
) -> None:
    if not main:
        return
    lineage.has_code, lineage.files = True, files
    codes = _with_what_it_calls(lineage, main, *library)
    lineage.has_unseen_code = bool(lineage.gaps)
    created = {name for code in codes for name in code.created}
    for code in codes:
        lineage.names |= code.names
        lineage.carried |= code.carried
        lineage.patterns |= code.patterns
        lineage.has_join = lineage.has_join or code.has_join
        lineage.has_built_names = lineage.has_built_names or code.has_built_names
        lineage.learn(source, code.readings(created), is_precise=True)
    if any(code.uses_any for code in codes) or not (lineage.gaps or any(code.has_analysis for code in codes)):
        lineage.gaps.append("it does not name the variables that it shows")
    # A dataset that is passed to a macro or a function is read there, whole for all that is known.
    passed = sorted(name for name in main.mentioned if _is_a_dataset(name, datasets))
    is_open = lineage.has_built_names or lineage.has_unseen_code
    lineage.learn(source, map(Reading, passed if is_open or not lineage.readings else ()), is_precise=True)


def _with_what_it_calls(lineage: Lineage, main: Code, shelf: Shelf, programs: Files) -> list[Code]:
    codes, macros, seen = [main], dict(main.macros), set[str]()

    def take(name: str) -> Code | None:
        path = next(iter(programs.named(name)), None)
        code = shelf.code(path) if path and path not in lineage.files else None
        if path and code:
            lineage.files.append(path)
            macros.update({name: macro for name, macro in code.macros.items() if name not in macros})
        return code

    for code in codes:  # which grows
        for name in [name for name in code.included if name not in seen]:
            seen.add(name)
            if included := take(name):
                codes.append(included)
            elif not programs.named(name):
                lineage.gaps.append(f"{name} was not found")
    for code in codes:
        for name in [name for name in dict.fromkeys(code.calls) if name not in seen]:
            seen.add(name)
            if name not in macros:
                take(f"{name}.sas")
            if name in macros:
                codes.append(macros[name])
            else:
                lineage.gaps.append(f"the macro {name} was not found")
    return codes


def _learn_result(lineage: Lineage, result: "AnalysisResult") -> None:
    """Its selection is that of one analysis, and the display may show more. So it narrows nothing."""
    from studydesk.core.formats.programs.sas import read_sas

    for dataset in result.datasets:
        if dataset.name:
            selected = (condition.variable for clause in dataset.where for condition in clause)
            lineage.analysed.update((dataset.name, name) for name in (*dataset.variables, *selected))
            lineage.learn(DEFINE, [Reading(dataset.name)])
    lineage.names |= read_sas(result.code).names


def _read_in(log: Log, datasets: Collection[str]) -> list[str]:
    """WORK's count only where the log does not show how they got there."""
    from studydesk.core.formats.programs.sas import OWN_LIBRARIES

    pairs = [name.split(".") for name in log.read if name not in log.created or name.startswith("WORK.")]
    stored = [name for library, name in pairs if library not in OWN_LIBRARIES]
    return stored or [name for library, name in pairs if library == "WORK" and _is_a_dataset(name, datasets)]


def _credited(credits: Sequence[str], datasets: Collection[str]) -> list[str]:
    """A domain's two letters count only in capitals, since `is` and `co` are words."""
    texts = (_OF_FILES.sub(" ", text) for line in credits for text in _SOURCE.findall(line))
    words = (word for text in texts for word in re.findall(r"(?<![\w])[A-Za-z]\w+", text))
    return [
        word.upper() for word in words if _is_a_dataset(word.upper(), datasets) or (word.isupper() and word in datasets)
    ]


def _is_a_dataset(name: str, datasets: Collection[str]) -> bool:
    return (name in datasets and len(name) > 2) or bool(_OF_ADAM.fullmatch(name))
