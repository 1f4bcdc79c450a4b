"""How issues look on the review screen."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from rich.text import Text

from studydesk.core.issues.assessment import Assessed, Reason
from studydesk.core.issues.model import Report, Status
from studydesk.core.issues.review import IssuesReview
from studydesk.core.issues.summing_up import tally
from studydesk.core.text import one_line, some
from studydesk.tui.widgets.cells import cell, lines, row, spread, warning_count

SIGNS: dict[Status | None, tuple[str, str]] = {
    Status.NEW: ("+ new", "bold yellow"),
    Status.MORE: ("^ more", "bright_red"),
    Status.FEWER: ("v fewer", "green"),
    Status.SAME: ("= same", ""),
    Status.RESOLVED: ("- resolved", "cyan"),
    None: (". open", ""),
}
_WIDE = 110


class IssuePresenter:
    def __init__(self, review: IssuesReview) -> None:
        self._review = review
        self.issues: list[Assessed] = []
        self.warnings: list[str] = []
        self.reassess()

    def reassess(self) -> None:
        self.issues = self._review.issues()
        self.warnings = self._review.warnings(self.issues)
        issues = [assessed.outcome.issue for assessed in self.issues]
        self._dataset_width = min(10, max([7, *(len(issue.dataset) for issue in issues)]))
        self._rule_width = min(19, max([6, *(len(issue.rule) for issue in issues)]))
        counts = (max(i.outcome.issue.found, i.outcome.previous_found or 0) for i in self.issues)
        self._has_earlier_counts = any(each.outcome.previous_found is not None for each in self.issues)
        self._count_width = max(4, len(str(max(counts, default=0))))

    def filters(self) -> Mapping[str, Callable[[Assessed], bool]]:
        def having(status: Status) -> Callable[[Assessed], bool]:
            return lambda issue: issue.outcome.status == status and not issue.outcome.long_gone

        def flagged(reason: Reason) -> Callable[[Assessed], bool]:
            return lambda issue: reason in issue.reasons

        def within(dataset: str) -> Callable[[Assessed], bool]:
            return lambda issue: issue.outcome.issue.dataset == dataset and not issue.outcome.long_gone

        reasons = [reason for reason in Reason if any(reason in issue.reasons for issue in self.issues)]
        datasets = sorted({issue.outcome.issue.dataset for issue in self.issues})
        return {
            "all": lambda issue: not issue.outcome.long_gone or bool(issue.attention),
            "needs attention": lambda issue: bool(issue.attention),
            **{str(status): having(status) for status in Status},
            **{str(reason): flagged(reason) for reason in reasons},
            "resolved earlier": lambda issue: issue.outcome.long_gone,
            **{f"dataset {dataset}": within(dataset) for dataset in datasets},
        }

    def sorts(self) -> Mapping[str, Callable[[Assessed], Any]]:
        return {
            "status": lambda i: list(SIGNS).index(i.outcome.status),
            "dataset": lambda i: (i.outcome.issue.dataset, i.outcome.issue.rule),
            "rule": lambda i: (i.outcome.issue.rule, i.outcome.issue.dataset),
            "count": lambda i: -(i.found or 0),
            "size of the change": lambda i: -abs((i.found or 0) - (i.outcome.previous_found or 0)),
        }

    def groupings(self) -> Mapping[str, Callable[[Assessed], str]]:
        """A rule is headed by its commonest message."""
        counts = Counter((each.outcome.issue.rule, each.outcome.issue.message) for each in self.issues)
        messages = dict(pair for pair, _ in reversed(counts.most_common()))
        return {
            "rule": lambda item: f"{item.outcome.issue.rule} {messages[item.outcome.issue.rule]}",
            "dataset": lambda item: item.outcome.issue.dataset,
        }

    def searchable(self, item: Assessed) -> str:
        issue = item.outcome.issue
        return " ".join((issue.label, issue.message, issue.severity, *item.comments.values()))

    def title(self, width: int) -> Text:
        review = self._review
        runs = " -> ".join(_when(report, review) for report in (review.old, review.new) if report)
        counts = [Text(f"{n:,} {status}", SIGNS[status][1]) for status, n in tally(self.issues).items() if n]
        right = Text("  ").join(counts)
        name = one_line(review.study.name if review.study else "")
        titles = [Text.assemble((start, "bold"), runs) for start in (f"{name} > Issues  ", f"{name}  ", "")]
        return spread(next((t for t in titles if t.cell_len + right.cell_len + 2 <= width), titles[-1]), right, width)

    def progress(self) -> Text:
        current = [issue for issue in self.issues if issue.is_current]
        explained = sum(bool(issue.explanation) for issue in current)
        filled = 10 * explained // len(current) if current else 10
        return Text.assemble(
            (self._under_way(), "yellow"),
            warning_count(self.warnings),
            f"explained {explained:,}/{len(current):,} ",
            ("#" * filled, "green"),
            "-" * (10 - filled),
        )

    def heading(self, width: int, grouping: str) -> Text:
        names = ("Status", "Dataset", "Rule", "Message", "Was", "Now", "Needs", "Explanation")
        return Text(self._row(names, "", width, grouping).plain, "bold")

    def line(self, item: Assessed, width: int, grouping: str) -> Text:
        issue, (sign, style) = item.outcome.issue, SIGNS[item.outcome.status]
        was, now = ("-" if count is None else str(count) for count in (item.outcome.previous_found, item.found))
        if item.outcome.doubt:
            sign, style = "? resolved", "yellow"
        needs = item.attention[0] if item.attention else ""
        return self._row(
            (sign, issue.dataset, issue.rule, issue.message, was, now, needs, item.explanation), style, width, grouping
        )

    def panes(self, item: Assessed) -> tuple[Text, Text]:
        return lines(*self._previous(item)), lines(*self._current(item))

    def _under_way(self) -> str:
        if not self._review.findings:
            return "reading Details..  "
        return "tracing..  " if self._review.tracing.is_due else ""

    def _row(self, values: tuple[str, ...], style: str, width: int, grouping: str) -> Text:
        status, dataset, rule, message, was, now, needs, explanation = values
        before, after = cell(status, 10, style), cell(now, self._count_width, right=True)
        if grouping != "dataset":
            before = row(before, cell(dataset, self._dataset_width))
        if grouping != "rule":
            before = row(before, cell(rule, self._rule_width))
        if self._has_earlier_counts:
            after = row(cell(was, self._count_width, right=True), after)
        if width >= _WIDE:
            after = row(after, "", cell(needs, 13, "yellow"), cell(explanation, (width - 60) * 2 // 5))
        return row(before, cell(message, width - before.cell_len - after.cell_len - 2), after)

    def _previous(self, item: Assessed) -> Iterator[Text | str]:
        outcome, review = item.outcome, self._review
        earlier = outcome.earlier
        if not earlier:
            if outcome.previous_found is not None:
                yield Text(f"Found {outcome.previous_found}", "bold")
            for suggestion in review.suggestions(item)[:1] if not item.explanation else ():
                yield Text(f"Same rule in {some(suggestion.datasets, 3)} (o to use):", "cyan")
                yield from (_comment(review.columns[column], text) for column, text in suggestion.comments.items())
            return
        seen = f", last seen {earlier.recorded.last_seen[:10]}" if earlier.recorded.last_seen else ""
        yield Text(f"Found {earlier.found}{seen}", "bold")
        yield one_line(earlier.message)
        for column, header in review.columns.items():
            versions = review.notebook.cell(earlier.key, column).history
            before = next((version.text for version in reversed(versions) if version.run != review.new.run), "")
            if text := earlier.comments.get(header) or before:
                yield _comment(header, text)

    def _current(self, item: Assessed) -> Iterator[Text | str]:
        outcome, review = item.outcome, self._review
        if item.is_current:
            change = f" ({item.change:+})" if item.change else ""
            accepted = "  accepted" if item.reasons and not item.attention else ""
            yield Text.assemble(
                (f"Found {item.found}{change}", "bold"), f"  {outcome.issue.severity}".rstrip(), (accepted, "green")
            )
        else:
            yield Text("Not in the newer report", "bold")
        yield from (Text(f"! {flag}", "yellow") for flag in _flags(item))
        if item.changes:
            yield f"Findings: {item.changes}"
        yield from (Text(line, "cyan") for line in review.cause_lines(outcome))
        if item.is_current:
            yield one_line(outcome.issue.message)
        for column, header in review.columns.items():
            place = review.notebook.cell(item.key, column)
            if place.text:
                yield _comment(header, place.text, "carried over" if place.history[-1].run != review.new.run else "")
            for rival in place.rivals:
                yield _comment(header, rival.text, f"! other text, from {rival.author}", "yellow")
        if item.is_current and not item.explanation:
            yield Text("No explanation yet: e to write one, o for offers, V for evidence", "yellow")


def _flags(item: Assessed) -> Iterator[str]:
    if item.clashes:
        yield "comments clash: a to choose"
    if item.outcome.doubt:
        yield f"may not be fixed: {item.outcome.doubt}"
    if Reason.REWORDED in item.attention:
        yield "reworded: a accepts, X splits" if item.outcome.reworded else f"was worded: {item.reworded_from}"
    if Reason.DUPLICATE in item.attention:
        yield "one of several identical rows: check its comments"
    if Reason.RETURNED in item.attention:
        yield "returned after being resolved"
    if Reason.UNCOVERED in item.attention:
        yield f"explanation may not cover {item.uncovered}"
    if Reason.STALE in item.attention:
        yield from (f"quotes the old count, {count}: # updates" for count in dict.fromkeys(item.stale.values()))


def _comment(header: str, text: str, note: str = "", style: str = "") -> Text:
    """A short value stands beside its header, and a longer one below it."""
    if len(header) + len(text) < 32 and "\n" not in text and not style:
        return Text.assemble((header, "bold cyan"), "  ", text)
    return Text.assemble((header, "bold cyan"), (f"  {one_line(note)}".rstrip(), style), "\n", text)


def _when(report: Report, review: IssuesReview) -> str:
    same_day = review.old and review.old.moment[:10] == review.new.moment[:10]
    return report.moment[5:16].replace("T", " ") if same_day else report.moment[:10]
