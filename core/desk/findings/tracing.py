"""From findings that came or went to what became of their records."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress

from studydesk.core.data.model import NOWHERE
from studydesk.core.desk.findings.candidates import in_other_datasets, of_subject
from studydesk.core.desk.findings.comparing import NotProved, TwoCuts
from studydesk.core.desk.findings.metadata import dataset_change
from studydesk.core.desk.findings.model import NEW, OLD, Question, Rule
from studydesk.core.desk.findings.paired import Paired
from studydesk.core.desk.findings.wording import edit_text, edits_text
from studydesk.core.formats.datasets.columns import Indexes
from studydesk.core.progress import Progress
from studydesk.core.review.causes import Cause, Edit, Kind
from studydesk.core.text import counted, some

_CORRECTED = "Corrected: "
_BY_LIKENESS = "The two records were paired by likeness, so check that they are one."
_SOME_UNSURE = "Records both came and went, so some may be the same ones, much changed."
_IN_A_GROUP = "It may still be flagged, among the records of another finding."
_POORLY_PAIRED = "The pairing of this dataset's records is in doubt: see the warnings."


def not_known(why: str) -> Cause:
    return Cause(Kind.UNKNOWN, f"Not known: {why}.")


def trace(cuts: TwoCuts, questions: Mapping[Hashable, Question], progress: Progress) -> dict[Hashable, Cause]:
    tracer, causes, alike = _Tracer(cuts), {}, defaultdict(list)
    for question in questions.values():
        if not question.problem and question.domain:
            alike[question.rule, question.domain, question.side, question.by_value].append(question)
    for number, own in enumerate(alike.values()):
        progress("Finding the findings' subjects", number, len(alike))
        with suppress(NotProved):
            tracer.want(own)
    domain = ""
    for number, (key, question) in enumerate(questions.items()):
        if number % 500 == 0 or question.domain != domain:
            domain = question.domain
            progress(f"Tracing findings to {domain or 'the data'}", number, len(questions))
        try:
            causes[key] = tracer.cause_of(question)
        except NotProved as why:
            causes[key] = not_known(str(why))
    return _without_false_corrections(causes, questions)


def _without_false_corrections(
    causes: dict[Hashable, Cause], questions: Mapping[Hashable, Question]
) -> dict[Hashable, Cause]:
    """An edit that ends one finding and raises another has corrected nothing."""
    harmful = {
        (questions[key].domain, edit)
        for key, cause in causes.items()
        if questions[key].side == NEW and cause.kind == Kind.CHANGED
        for edit in cause.edits
    }
    for key, cause in causes.items():
        if cause.kind == Kind.CORRECTED and any((questions[key].domain, edit) in harmful for edit in cause.edits):
            facts = f"{cause.facts.removeprefix(_CORRECTED)} Such an edit also raised a new finding."
            causes[key] = cause._replace(kind=Kind.CHANGED, facts=facts)
    return causes


def problem_warnings(cuts: TwoCuts) -> list[str]:
    domains = defaultdict(list)
    for name, problem in cuts.problems.items():
        domains[problem].append(name)
    told = [f"Findings were not traced to {some(names)}: {problem}." for problem, names in domains.items()]
    return list(dict.fromkeys([*told, *cuts.warnings]))


class _Tracer:
    def __init__(self, cuts: TwoCuts) -> None:
        self._cuts = cuts
        self._flagged: dict[tuple[Rule, str, int], set[int]] = {}
        self._candidates: dict[tuple[Rule, str, str, bool], list[tuple[str, str]]] = {}

    def want(self, alike: Sequence[Question]) -> None:
        """They have one rule, domain and side."""
        cuts, first, subjects = self._cuts, alike[0], {question.subject for question in alike}
        if records := [record for question in alike for record in question.records]:
            subjects |= cuts.subjects(first.domain, first.side, cuts.rows(first.domain, first.side, records))
        cuts.wanted[first.domain] |= subjects
        for name in () if first.by_value else first.rule.reads:
            cuts.wanted[name] |= subjects

    def cause_of(self, question: Question) -> Cause:
        if question.domain:
            self._cuts.domains(question.domain)  # data that is not proved is the graver problem, and gets a warning
        if question.problem:
            return not_known(question.problem)
        if not question.domain:
            return Cause(Kind.METADATA, "It is about no one dataset.", candidates=question.rule.remarks)
        if not question.records:
            return self._of_no_record(question)
        paired = self._cuts.paired(question.domain)
        rows = paired.rows(question.side, self._cuts.rows(question.domain, question.side, question.records))
        if not len(rows):
            return not_known(f"its record is not among those of {question.domain}")
        if question.by_value and len(rows) > 1:
            cause = self._of_several(question, paired, rows)
        else:
            cause = self._of_one(question, paired, rows)
        return cause._replace(doubt=_POORLY_PAIRED) if paired.is_doubted else cause

    def _of_no_record(self, question: Question) -> Cause:
        old, new = self._cuts.domains(question.domain)
        if question.subject and (old or new):
            own = of_subject(self._cuts.paired(question.domain), question.subject, question.variables or None)
            elsewhere = (text for _, text in self._elsewhere(question, question.subject, False))
            candidates = [*own, *elsewhere, *question.rule.remarks]
            return Cause(Kind.METADATA, "It is about a subject, and no one record.", candidates=candidates)
        facts = dataset_change(question.domain, old, new, question.variables)
        return Cause(Kind.METADATA, facts, candidates=question.rule.remarks)

    def _of_one(self, question: Question, paired: Paired, rows: Indexes) -> Cause:
        side, place = question.side, paired.places(question.side, rows).item(0)
        subject = paired.subject(side, rows.item(0))
        if place == NOWHERE:
            cause = _unpaired(paired, side, rows.item(0))
        else:
            cause = self._paired(question, paired, place, subject)
        if question.first_of == 1:
            return cause
        # What became of one record of many is no correction of the finding.
        lead = f"Only the first of its {question.first_of:,} records was traced."
        facts = f"{edits_text(cause.edits)}." if cause.kind == Kind.CORRECTED else cause.facts
        return cause._replace(kind=Kind.SEVERAL, facts=f"{lead} {facts}", records=question.first_of)

    def _paired(self, question: Question, paired: Paired, place: int, subject: str) -> Cause:
        edits, renumbered = paired.edits(place), paired.renumberings(place)
        named = [edit for edit in edits if edit.variable in question.variables]
        named += [edit for edit in renumbered if edit.variable in question.variables and edit.variable != "IDVARVAL"]
        others = [edit for edit in edits if edit not in named]
        doubt = _BY_LIKENESS if paired.by_likeness[place] else ""
        elsewhere = self._elsewhere(question, subject, bool(named) and question.side == NEW)
        candidates, datasets = [text for _, text in elsewhere], sorted({name for name, _ in elsewhere if name})
        if subject and not (named or question.by_value):
            candidates += of_subject(paired, subject, question.variables, place)
        candidates += question.rule.changes if named else question.rule.remarks
        if place in self._flagged_opposite(question, paired):
            lead = "The record was flagged before too" if question.side == NEW else "The record is still flagged"
            changes = edits_text([*named, *others] or renumbered) or "It is unchanged"
            return Cause(Kind.REFLAGGED, f"{lead}, as another finding. {changes}.", named, candidates, doubt)
        if named:
            # Where another dataset that the rule reads changed too, either change may have ended the finding.
            kind = Kind.CHANGED if datasets else _kind_after(question.side, named)
            if renamed := [edit for edit in others if edit.variable in paired.identity]:
                doubt = f"{edits_text(renamed)} too, so check that it is the same record."
            if kind == Kind.CORRECTED and _may_be_in_a_group(question.rule, named):
                kind, doubt = Kind.CHANGED, f"{doubt} {_IN_A_GROUP}".strip()
            lead = _CORRECTED if kind == Kind.CORRECTED else ""
            return Cause(kind, f"{lead}{edits_text(named)}.", named, candidates, doubt)
        if others:
            facts = f"No value that it names has changed. On the same record, {edits_text(others)}."
            return Cause(Kind.OTHER_VALUES, facts, (), candidates, doubt, elsewhere=datasets)
        number = f", but for its number: {edits_text(renumbered)}" if renumbered else ""
        return Cause(Kind.UNCHANGED, f"The record is unchanged{number}.", (), candidates, elsewhere=datasets)

    def _of_several(self, question: Question, paired: Paired, rows: Indexes) -> Cause:
        """The records that have the value that the finding counts."""
        side, places = question.side, paired.places(question.side, rows)
        kept = places[places != NOWHERE]
        if not len(kept):
            kind, fate = (Kind.ADDED, "are new") if side == NEW else (Kind.DELETED, "were deleted")
            subjects = {paired.subject(side, row) for row in rows.tolist()}
            is_unsure = any(paired.unpaired(OLD if side == NEW else NEW, subject) for subject in subjects)
            facts = f"All {len(rows):,} records with its value {fate}."
            return Cause(kind, facts, doubt=_SOME_UNSURE if is_unsure else "", records=len(rows))
        unpaired, (counts, same) = len(places) - len(kept), paired.counted_edits(kept, question.variables)
        reflagged = len(self._flagged_opposite(question, paired).intersection(kept.tolist()))
        parts = [f"{unpaired:,} {'new' if side == NEW else 'deleted'}"] if unpaired else []
        parts += [f"{count:,} where {edit_text(edit)}" for edit, count in counts.most_common(3)]
        if len(counts) > 3:
            parts.append(f"{counted(len(counts) - 3, 'other change')} of value")
        if same:
            parts.append(f"{same:,} with that value in both cuts")
        facts = f"Of the {len(rows):,} records with its value: {'; '.join(parts)}."
        if reflagged:
            facts += f" The rule flags {reflagged:,} of them in both cuts."
        cause = Cause(Kind.SEVERAL, facts, [edit for edit, _ in counts.most_common()], records=len(rows))
        if reflagged == len(rows):
            cause = cause._replace(kind=Kind.REFLAGGED)
        elif not (unpaired or same or reflagged):
            cause = cause._replace(kind=_kind_after(side, cause.edits))
        alike = int(paired.by_likeness[kept].sum())
        doubt = f"{alike:,} of them were paired by likeness." if alike else ""
        return cause._replace(candidates=question.rule.remarks if same else question.rule.changes, doubt=doubt)

    def _flagged_opposite(self, question: Question, paired: Paired) -> set[int]:
        """The places of the records that the rule flags on the other side."""
        other = OLD if question.side == NEW else NEW
        key = (question.rule, question.domain, other)
        if key not in self._flagged:
            rows = paired.rows(other, self._cuts.rows(question.domain, other, question.rule.flagged[other]))
            self._flagged[key] = set(paired.places(other, rows).tolist())
        return self._flagged[key]

    def _elsewhere(self, question: Question, subject: str, only_named: bool) -> Sequence[tuple[str, str]]:
        key = (question.rule, question.domain, subject, only_named)
        if question.by_value:
            return ()
        if key not in self._candidates:
            self._candidates[key] = list(in_other_datasets(self._cuts, *key))
        return self._candidates[key]


def _kind_after(side: int, edits: Sequence[Edit]) -> Kind:
    """Blanking a value or dropping its variable ends a finding, and may correct nothing."""
    return Kind.CORRECTED if side == OLD and any(edit.new for edit in edits) else Kind.CHANGED


def _may_be_in_a_group(rule: Rule, edits: Sequence[Edit]) -> bool:
    now = {edit.variable: (edit.new or "").strip() for edit in edits}
    return any(not group or any(now.get(name) == text.strip() for name, text in group.items()) for group in rule.groups)


def _unpaired(paired: Paired, side: int, row: int) -> Cause:
    """A record that was changed beyond recognition looks like one deleted and one added."""
    subject = paired.subject(side, row)
    whose, doubt = "The subject" if subject else paired.result.name, ""
    if other := paired.moved_subject(side, row):
        doubt = f"{other} {'lost' if side == NEW else 'gained'} one like it, so the subject's ID may have changed."
    if side == NEW:
        if count := paired.unpaired(OLD, subject):
            doubt = f"{whose} also lost {counted(count, 'record')}, so it may be an old one, much changed."
        return Cause(Kind.ADDED, "The record is new.", doubt=doubt)
    if count := paired.unpaired(NEW, subject):
        doubt = f"{whose} also gained {counted(count, 'record')}, so it may still be there, much changed."
    return Cause(Kind.DELETED, "The record was deleted.", doubt=doubt)
