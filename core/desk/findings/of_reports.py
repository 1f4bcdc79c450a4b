"""Tracing the findings that came or went between two validation reports."""

import re
from collections.abc import Hashable, Iterator, Sequence
from functools import cache

from studydesk.core.data.options import Options, with_settings
from studydesk.core.desk.findings.comparing import NotProved, TwoCuts
from studydesk.core.desk.findings.model import NEW, OLD, Question, Records, Rule
from studydesk.core.desk.findings.story import Group, story_of
from studydesk.core.desk.findings.tracing import not_known, problem_warnings, trace
from studydesk.core.desk.findings.validated import NoData, Validated, validated_data
from studydesk.core.errors import StudydeskError
from studydesk.core.issues.compare import Outcome
from studydesk.core.issues.enhance.linking import Link
from studydesk.core.issues.findings import model
from studydesk.core.issues.findings.causes import came_and_went
from studydesk.core.issues.model import Issue, Report, Status
from studydesk.core.issues.needs import needs_of
from studydesk.core.issues.reading.details import Finding, named_values
from studydesk.core.issues.review import IssuesReview
from studydesk.core.notices import Information
from studydesk.core.progress import Progress
from studydesk.core.review.causes import Causes
from studydesk.core.text import one_line

_WORD = re.compile(r"(?<![\w.:])[A-Z][A-Z0-9_]{1,31}(?![\w:])")
_QUALIFIED = re.compile(r"\b([A-Z][A-Z0-9]{1,7})[:.]([A-Z]\w+)")


def trace_reports(review: IssuesReview, progress: Progress) -> Causes:
    """It leaves the review as it is, and so can run beside the app."""
    changed = [(outcome, pairing, keys) for outcome, pairing in review.pairings if (keys := came_and_went(pairing))]
    if not (changed and review.findings and review.old):
        return Causes()
    try:
        *sides, warnings = validated_data(
            review.findings, review.data.folders, review.study, review.data.encoding, progress
        )
    except NoData:
        return Causes()
    except (NotProved, StudydeskError) as why:
        cause, told = not_known(str(why).rstrip(".")), f"Findings were not traced to the data: {str(why).rstrip('.')}."
        unknown = {key: cause for _, _, keys in changed for key in keys}
        return Causes(dict(unknown.items()), warnings=[told if review.data.folders else Information(told)])
    cuts = TwoCuts(sides[OLD].cut(), sides[NEW].cut(), with_settings(Options(), review.study))
    questions: dict[Hashable, Question] = {}
    for number, (outcome, pairing, keys) in enumerate(changed):
        progress("Finding the findings' records", number, len(changed))
        rule = _rule(outcome, pairing, sides, review.old, review.new)
        for state, finding in keys:
            side = NEW if state == model.NEW else OLD
            questions[state, finding] = _question(side, rule, finding, sides[side])
    causes = trace(cuts, questions, progress)
    groups = [
        Group(
            f"{outcome.issue.rule} in {outcome.issue.dataset}",
            [causes[key] for key in keys if key[0] == model.NEW],
            [causes[key] for key in keys if key[0] == model.GONE],
            outcome.status == Status.RESOLVED and not pairing.old.unlisted,
        )
        for outcome, pairing, keys in changed
    ]
    is_cut = any(pairing.old.unlisted or pairing.new.unlisted for _, pairing, _ in changed)
    story = story_of(groups, "the report's Details" if is_cut else "the report")
    return Causes(causes, cuts.files, [*warnings, *problem_warnings(cuts)], story)


def _question(side: int, rule: Rule, finding: Finding, data: Validated) -> Question:
    domain = data.domain_of(finding)
    link = data.links(domain).get(finding)
    if link and link.records:
        variables = _involved(finding.variables, finding.message)
        return Question(side, rule, domain, _records(link), variables, by_value=link.by_value)
    if link and finding.record:
        return Question(side, rule, domain, problem=link.reason or "the data has no such record")
    variable = named_values(finding).get("VARIABLE", "").upper()
    return Question(side, rule, domain, variables=(variable,) if variable else (), subject=finding.subject)


@cache
def _involved(variables: str, message: str) -> tuple[str, ...]:
    """Details often quotes --SEQ only to say which record is meant, so that counts only if the message names it."""
    quoted = [name.strip().upper() for name in variables.split(",")]
    return (*(name for name in quoted if not name.endswith("SEQ")), *_WORD.findall(message))


def _records(link: Link) -> Records:
    return [(dataset.name, rows) for dataset, rows in link.records]


def _rule(outcome: Outcome, pairing: model.Pairing, sides: Sequence[Validated], old: Report, new: Report) -> Rule:
    def flagged(data: Validated, findings: Sequence[Finding]) -> Records:
        links = data.links(data.domain_of(findings[0])) if findings else {}
        return [record for finding in findings if finding in links for record in _records(links[finding])]

    issue, findings = outcome.issue, [*pairing.old.findings, *pairing.new.findings]
    described = new.rules.get(issue.rule) or old.rules.get(issue.rule)
    needs = needs_of(issue, described.description if described else "", findings)
    reads: dict[str, tuple[str, ...]] = dict.fromkeys(sorted(needs), ())
    if "DM" in reads and re.search(r"DY\b|study day", issue.message, re.IGNORECASE):
        reads["DM"] = ("RFSTDTC",)
    for variables in sorted({finding.variables for finding in findings}):
        for qualifier, name in _QUALIFIED.findall(variables):
            dataset = "DM" if qualifier == "SUB" else qualifier  # Pinnacle 21's name for the subject's row of DM
            reads[dataset] = tuple(dict.fromkeys([*reads.get(dataset, ()), name.upper()]))
    records = flagged(sides[OLD], pairing.old.findings), flagged(sides[NEW], pairing.new.findings)
    for report, other, role in ((old, new, "older"), (new, old, "newer")):
        if report.rules and issue.rule not in report.rules and issue.rule in other.rules:
            return Rule(records, reads, [f"the {role} run did not have this rule"])
    return Rule(records, reads, versions=list(_differences(issue, old, new)))


def _differences(issue: Issue, old: Report, new: Report) -> Iterator[str]:
    """How the two runs differed, where that can bear on this rule."""
    was, now = old.conditions, new.conditions
    versions = {"validator": (was.engine, now.engine), "standard": (was.standard, now.standard)}
    if issue.rule.startswith("CT") or "codelist" in issue.message:
        versions["terminology"] = (was.terminology, now.terminology)
    for name, version in now.dictionaries.items():
        if name.lower() in issue.message.lower():
            versions[f"{name} dictionary"] = (was.dictionaries.get(name, ""), version)
    for name, (before, after) in versions.items():
        if before.casefold() != after.casefold():
            yield f"the {name} changed from {one_line(before) or 'none'} to {one_line(after) or 'none'}"
