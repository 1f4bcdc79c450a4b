"""Tracing the findings that came or went between two runs of the checks."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path

from studydesk.core.checks.compare import Compared, Status
from studydesk.core.checks.export.reading_back import is_unlisted
from studydesk.core.checks.library import library
from studydesk.core.checks.model import Finding, Result, Run
from studydesk.core.checks.review import ChecksReview
from studydesk.core.checks.running.definition import Check
from studydesk.core.checks.running.relations import OWNERS, is_sequence, natural_keys
from studydesk.core.checks.running.table import Datasets, Table
from studydesk.core.checks.workflow import Data, Workbooks
from studydesk.core.data.options import Options, with_settings
from studydesk.core.desk.findings.checked import checked_data
from studydesk.core.desk.findings.comparing import NotProved, TwoCuts
from studydesk.core.desk.findings.model import NEW, OLD, Question, Records, Rule
from studydesk.core.desk.findings.story import Group, story_of
from studydesk.core.desk.findings.tracing import not_known, problem_warnings, trace
from studydesk.core.files import same_file
from studydesk.core.notices import Information
from studydesk.core.progress import Progress
from studydesk.core.review.causes import Cause, Causes
from studydesk.core.review.data_cuts import open_datasets
from studydesk.core.text import some

_FIRST_OF = re.compile(r"\(first of ([\d,]+) records\)$")
_WORD = re.compile(r"\b[A-Z][A-Z0-9_]+\b")


def trace_runs(
    review: ChecksReview, request: Data | Workbooks, folders: Sequence[Path | None], progress: Progress
) -> Causes:
    """It leaves the review as it is, and so can run beside the app."""
    old, new, study = review.old, review.new, review.study
    changed = [each for each in review.compared if each.status in (Status.NEW, Status.RESOLVED)]
    if not (changed and old):
        return Causes()
    reading = request.plan if isinstance(request, Data) else request
    opened = partial(open_datasets, study=study, encoding=reading.encoding, missing=reading.missing)
    try:
        before, now = checked_data(old, folders[OLD], study, opened), checked_data(new, folders[NEW], study, opened)
    except NotProved as why:
        unknown: dict[Hashable, Cause] = {each.finding.key: not_known(str(why)) for each in changed}
        return Causes(unknown, warnings=[Information(f"Findings were not traced to the data: {why}.")])
    before.is_later_data = same_file(before.folder.path, now.folder.path)
    cuts = TwoCuts(before.cut(), now.cut(), with_settings(Options(), study))
    plugins = request.plan.plugins.checks if isinstance(request, Data) else ()
    asking = _Asking(old, new, {check.id: check for check in (*library(), *plugins)}, cuts, Datasets(now.folder))
    causes = trace(cuts, {each.finding.key: asking.question(each) for each in changed}, progress)
    warnings = problem_warnings(cuts)
    if before.is_later_data:  # which is how some studies work, and nothing that anyone can mend now
        warnings = [Information(text) if "has been replaced" in text else text for text in warnings]
    for data in (before, now):
        if data.saved_again:
            warnings.append(
                f"Saved or copied since they were checked: {some(data.saved_again)} in {data.name}. Findings were "
                "traced to them, as they have the same size, records and quoted values."
            )
    return Causes(causes, cuts.files, warnings, story_of(_groups(review.compared, causes), "the checks"))


def _groups(compared: Sequence[Compared], causes: Mapping[Hashable, Cause]) -> list[Group]:
    groups: dict[tuple[str, str], list[Compared]] = defaultdict(list)
    for each in compared:
        groups[each.finding.check, each.finding.domain].append(each)
    return [
        Group(
            f"{check} in {domain}" if domain else check,
            [causes[each.finding.key] for each in own if each.status == Status.NEW],
            [causes[each.finding.key] for each in own if each.status == Status.RESOLVED],
            all(each.status in (Status.RESOLVED, Status.EARLIER) for each in own),
        )
        for (check, domain), own in groups.items()
    ]


class _Asking:
    def __init__(self, old: Run, new: Run, checks: Mapping[str, Check], cuts: TwoCuts, data: Datasets) -> None:
        self._runs, self._checks, self._cuts, self._data = (old, new), checks, cuts, data
        self._results = [{result.id: result for result in run.results} for run in self._runs]
        self._held = {finding.key for finding in old.held}
        self._rules: dict[tuple[str, str], Rule] = {}
        self._involved: dict[tuple[object, ...], tuple[str, ...]] = {}

    def question(self, compared: Compared) -> Question:
        finding, side = compared.finding, NEW if compared.status == Status.NEW else OLD
        if (finding.check, finding.domain) not in self._rules:
            self._rules[finding.check, finding.domain] = self._rule(finding.check, finding.domain)
        asked = Question(side, self._rules[finding.check, finding.domain], finding.domain)
        if side == OLD and finding.key in self._held:
            return asked._replace(problem="it was last found in a run before the earlier one")
        if not finding.detail or is_unlisted(finding):
            return asked._replace(problem="its run did not keep which record it is about")
        try:
            names = self._names(finding, side)
        except NotProved as why:
            return asked._replace(problem=str(why))
        if not finding.record:
            return asked._replace(variables=names, subject=finding.usubjid)
        source = self._runs[side].sources.get(finding.dataset)
        if not source or finding.record > source.records:
            return asked._replace(problem=f"{finding.dataset} had no record {finding.record:,}")
        several = _FIRST_OF.search(finding.detail)
        count = int(several[1].replace(",", "")) if several else 1
        return asked._replace(records=_records([finding]), variables=names, first_of=count)

    def _names(self, finding: Finding, side: int) -> tuple[str, ...]:
        """The variables that it involves. Those that are shown only to say which record is meant are not among them."""
        domains = self._cuts.domains(finding.domain) if finding.domain else (None, None)
        domain = domains[side]
        if not (finding.record and domain):
            known = {name for each in domains if each for name in each.variables}
            words = (*finding.names, *_WORD.findall(finding.detail))
            return tuple(name for name in dict.fromkeys(words) if name in known and name not in OWNERS)
        shape = (finding.check, domain, tuple(finding.names), tuple(finding.offending))
        if shape not in self._involved:
            table, check = Table(domain, self._data), self._checks.get(finding.check)
            context = {"VISIT", *OWNERS, *natural_keys(table)} if finding.offending else set()
            names = [name for name in finding.names if name not in context and not is_sequence(name)]
            if check:
                needed = " ".join([*next(iter(check.needs.values())), *check.examines])
                choices = map(table.named, re.split(r"[ |+]", needed))
                names += [name for name in choices if name not in context and not is_sequence(name)]
            self._involved[shape] = (*finding.offending, *names)
        return self._involved[shape]

    def _rule(self, name: str, domain: str) -> Rule:
        before, now = (results.get(name) for results in self._results)
        findings = [
            [each for each in result.findings if each.domain == domain] if result else [] for result in (before, now)
        ]
        reads: dict[str, tuple[str, ...]] = {}
        if check := self._checks.get(name):
            for dataset, variables in list(check.needs.items())[1:]:
                reads[dataset] = tuple(each for either in variables for each in either.split("|") if each != "USUBJID")
        elif now:
            reads = dict.fromkeys(filter(self._cuts.has, _WORD.findall(now.definition.upper())), ())
        for shown in sorted({each for finding in (*findings[OLD], *findings[NEW]) for each in finding.names}):
            dataset, _, variable = shown.partition(".")
            if variable:
                reads[dataset] = (*reads.get(dataset, ()), variable)
        versions, terminologies = [], {run.inputs.get("Terminology") for run in self._runs}
        if len(terminologies) > 1 and now and re.search("codelist|terminology", now.description, re.IGNORECASE):
            versions.append("the terminology has changed")
        flagged = _records(findings[OLD]), _records(findings[NEW])
        groups = [
            {} if each.folded else {name: each.variables.get(name, "") for name in each.offending}
            for each in findings[NEW]
            if _FIRST_OF.search(each.detail)
        ]
        if any(map(is_unlisted, findings[NEW])):
            groups.append({})
        return Rule(flagged, reads, list(self._differences(before, now, domain)), versions, groups)

    def _differences(self, before: Result | None, now: Result | None, domain: str) -> Iterator[str]:
        """How the check itself differed between the two runs."""
        if not (before and before.completed) or (before.scope is not None and domain not in before.scope):
            yield "the earlier run did not make this check" + (f" on {domain}" if domain else "")
            return
        if now and now.definition != before.definition:
            yield "its SQL has changed"
        is_found = now and any(each.domain == domain for each in now.findings)
        if is_found and any(each.folded and each.domain == domain for each in before.findings):
            yield "the earlier run had one finding of this check for many records"


def _records(findings: Sequence[Finding]) -> Records:
    return [(finding.dataset, [finding.record - 1]) for finding in findings if finding.record]
