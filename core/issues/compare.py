"""Comparing two reports: which issue is which, and what became of it."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from studydesk.core.issues import doubts, links
from studydesk.core.issues.book import REJECTED, Book
from studydesk.core.issues.identity import digest
from studydesk.core.issues.matching import Pair, match_issues
from studydesk.core.issues.model import Issue, Recorded, Report, Status
from studydesk.core.text import counted, some


@dataclass(frozen=True)
class Outcome:
    """What became of one issue. Its comments are in the book."""

    issue: Issue  # as the newer report has it, or as it was last seen
    status: Status | None  # None in a report opened alone
    previous_found: int | None = None
    earlier: Issue | None = None  # the issue whose comments it carries
    reworded: bool = False
    guessed: bool = False
    returned: bool = False
    long_gone: bool = False  # resolved before the older report
    doubt: str = ""


@dataclass(frozen=True)
class Comparison:
    old: Report | None
    new: Report
    outcomes: tuple[Outcome, ...]
    warnings: tuple[str, ...]

    @property
    def id(self) -> str:
        return digest(self.old.run if self.old else "", self.new.run)


def series_of(old: Report | None, new: Report) -> str:
    """Reports that do not belong together make a series of their own, so that a wrong pick spoils no history."""
    reports = [report for report in (old, new) if report]
    families = sorted({report.family for report in reports} - {""}) or ["SDTM"]
    return " ".join([*families, *sorted({report.validator for report in reports})])


def compare_reports(old: Report | None, new: Report, book: Book) -> Comparison:
    """Pair each issue with its earlier self and carry its comments forward. The book has picked both reports up."""
    apart = _apart(old, book)
    if old:
        pairs = match_issues(old.issues, new.issues, apart)
        doubtful = doubts.doubts(old, new, [pair.old for pair in pairs if pair.old and not pair.new])
        outcomes = [_outcome(pair, doubtful) for pair in pairs]
    else:
        outcomes = [Outcome(issue, issue.recorded.status, issue.recorded.previous_found) for issue in new.issues]
    outcomes = _with_dormant(outcomes, _dormant(old, new, book), book, new, apart)
    keys = [(o.earlier.key, o.issue.key) for o in outcomes if o.earlier and o.earlier.key != o.issue.key]
    links.link(book, keys, {issue.key for issue in new.issues})
    warnings = [*_doubt_warnings(outcomes), *doubts.run_warnings(new)]
    warnings += doubts.change_warnings(old, new) if old else []
    warnings += [warning for report in (old, new) if report for warning in report.warnings]
    return Comparison(old, new, tuple(outcomes), tuple(dict.fromkeys(warnings)))


def _apart(old: Report | None, book: Book) -> Callable[[Issue, Issue], bool]:
    """Two issues are known to be different if a person said so, or if one report had them both."""
    resolved = {issue.key for issue in old.additions.resolved} if old else set()

    def apart(a: Issue, b: Issue) -> bool:
        together = any(a.key in run.counts and b.key in run.counts for run in book.runs.values())
        return together or b.key in resolved or book.links.get((a.key, b.key)) == REJECTED

    return apart


def _outcome(pair: Pair, doubtful: dict[str, str]) -> Outcome:
    old, new = pair.old, pair.new
    if old and new:
        status = Status.SAME if new.found == old.found else Status.MORE if new.found > old.found else Status.FEWER
        return Outcome(new, status, old.found, old, pair.reworded, pair.guessed)
    if new:
        return Outcome(new, Status.NEW)
    assert old
    return Outcome(old, Status.RESOLVED, old.found, old, doubt=doubtful.get(old.key, ""))


def _dormant(old: Report | None, new: Report, book: Book) -> dict[str, Issue]:
    """Issues from before the older report that it does not have, each as it was last seen."""
    last = {key: replace(book.issues[key], recorded=Recorded(last_seen=at)) for key, at in book.last_seen.items() if at}
    for run in book.runs_in_order():
        if run.moment < new.moment and run.id != new.run:
            for key, found in run.counts.items():
                last[key] = replace(book.issues[key], found=found, recorded=Recorded(last_seen=run.moment))
    for report in filter(None, (old, new)):
        last |= {issue.key: issue for issue in report.additions.resolved}
    present = {issue.key for issue in old.issues} if old else {issue.key for issue in new.issues}
    return {key: issue for key, issue in last.items() if key not in present}


def _with_dormant(
    outcomes: list[Outcome], dormant: dict[str, Issue], book: Book, new: Report, apart: Callable[[Issue, Issue], bool]
) -> list[Outcome]:
    """Give returning issues their past, under a new wording too, and list the rest that have comments."""
    current = {issue.key for issue in new.issues}
    heirs = {outcome.issue.key for outcome in outcomes if outcome.earlier}
    fresh = [o.issue for o in outcomes if o.status in (Status.NEW, None) and not o.earlier]
    # A link into a fresh issue was made by this very comparison, when it was opened before.
    taken = {old for old, later in book.links if later not in {issue.key for issue in fresh}} & links.superseded(book)
    waiting = [issue for key, issue in dormant.items() if key not in current | taken and book.has_text(key)]
    strangers = [issue for issue in fresh if issue.key not in dormant and not _seen_before(issue, book, new)]
    pairs = match_issues(waiting, strangers)
    returns = {p.new.key: p for p in pairs if p.old and p.new and not apart(p.old, p.new)}
    result = []
    for outcome in outcomes:
        key = outcome.issue.key
        if key in dormant and key not in heirs:
            outcome = replace(outcome, earlier=dormant[key], returned=True)
        elif pair := returns.get(key):
            outcome = replace(
                outcome, earlier=pair.old, returned=True, reworded=pair.reworded, guessed=not pair.reworded
            )
        result.append(outcome)
    back = {pair.old.key for pair in returns.values() if pair.old}
    return result + [Outcome(i, Status.RESOLVED, i.found, i, long_gone=True) for i in waiting if i.key not in back]


def _seen_before(issue: Issue, book: Book, new: Report) -> bool:
    return any(issue.key in run.counts for run in book.runs.values() if run.moment < new.moment)


def _doubt_warnings(outcomes: list[Outcome]) -> Iterator[str]:
    by_reason = defaultdict(list)
    for outcome in outcomes:
        if outcome.doubt:
            by_reason[outcome.doubt].append(outcome.issue.label)
    for reason, labels in by_reason.items():
        yield f"{counted(len(labels), 'resolved issue')} may not be fixed, as {reason}: {some(labels)}."
