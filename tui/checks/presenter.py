"""How findings look on the review screen."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from rich.text import Text

from studydesk.core.checks.compare import Compared, Status
from studydesk.core.checks.model import ERROR, Finding, Outcome
from studydesk.core.checks.notebook import KNOWN
from studydesk.core.checks.review import ChecksReview
from studydesk.core.text import one_line, printable
from studydesk.tui.widgets.cells import cell, lines, row, spread, tail, warning_count

SIGNS = {
    Status.NEW: ("+ new", "bold yellow"),
    Status.EXISTING: ("= existing", ""),
    Status.OPEN: (". open", ""),
    Status.UNCHECKED: ("? unknown", "yellow"),
    Status.RESOLVED: ("- resolved", "cyan"),
    Status.EARLIER: ("- earlier", "cyan"),
}
_ORDER = {status: place for place, status in enumerate(SIGNS)}
_WIDE = 110


class Item(NamedTuple):
    key: str
    compared: Compared
    known: bool = False
    comment: str = ""
    clash: bool = False

    @property
    def finding(self) -> Finding:
        return self.compared.finding

    @property
    def attention(self) -> tuple[str, ...]:
        return ("clash",) if self.clash else ("open",) if self.compared.is_current and not self.known else ()


class FindingPresenter:
    def __init__(self, review: ChecksReview) -> None:
        self._review = review
        self.items: list[Item] = []
        self.compared_again()

    def compared_again(self) -> None:
        review = self._review
        runs = [run for run in (review.old, review.new) if run]
        self._results = {result.id: result for run in runs for result in run.results}
        self._plain = [Item(each.finding.key, each) for each in review.compared]
        self._tally, self.warnings = review.tally(), review.warnings()
        findings = [each.finding for each in review.compared]
        self._check_width = min(10, max([5, *(len(finding.check) for finding in findings)]))
        self._dataset_width = min(8, max([4, *(len(finding.dataset) for finding in findings)]))
        self._subject_width = min(24, max([7, *(len(finding.usubjid) for finding in findings)]))
        self.reassess()

    def reassess(self) -> None:
        book, annotated = self._review.notebook, self._review.notebook.annotated()

        def with_notes(item: Item) -> Item:
            clash = book.has_clash(item.key)
            return Item(
                item.key, item.compared, book.is_known(item.key), " ".join(book.texts(item.key).values()), clash
            )

        self.items = [with_notes(item) if item.key in annotated else item for item in self._plain]
        self._known = sum(item.known and item.compared.is_current for item in self.items)

    def filters(self) -> Mapping[str, Callable[[Item], bool]]:
        def having(status: Status) -> Callable[[Item], bool]:
            return lambda item: item.compared.status == status

        def of_check(prefix: str) -> Callable[[Item], bool]:
            return lambda item: item.key.startswith(prefix)

        def within(domain: str) -> Callable[[Item], bool]:
            return lambda item: item.compared.finding.domain == domain

        checks = Counter(item.finding.check for item in self._plain)
        return {
            "all": lambda item: item.compared.status != Status.EARLIER or item.clash,
            "needs attention": lambda item: bool(item.attention),
            **{str(status): having(status) for status in SIGNS if self._tally[status]},
            "errors": lambda item: item.compared.is_current and self._severity(item) == ERROR,
            "known": lambda item: item.known,
            "commented": lambda item: bool(item.comment),
            **{f"{name} {self._description(name)}": of_check(f"{name}#") for name in checks},
            **{f"domain {name}": within(name) for name in sorted({item.finding.domain for item in self._plain})},
        }

    def sorts(self) -> Mapping[str, Callable[[Item], Any]]:
        return {
            "status": lambda item: (_ORDER[item.compared.status], item.known, self._severity(item) != ERROR),
            "check": lambda item: item.finding.check,
            "subject": lambda item: item.finding.usubjid,
            "dataset": lambda item: (item.finding.dataset, item.finding.record or 0),
        }

    def groupings(self) -> Mapping[str, Callable[[Item], str]]:
        return {
            "check": lambda item: f"{item.finding.check} {self._description(item.finding.check)}",
            "dataset": lambda item: item.finding.dataset or "(no dataset)",
            "subject": lambda item: item.finding.usubjid or "(no subject)",
        }

    def searchable(self, item: Item) -> str:
        finding = item.finding
        words = (finding.check, self._description(finding.check), finding.dataset, finding.usubjid, finding.detail)
        cause = self._review.tracing.causes.by_finding.get(item.key)
        return " ".join((*words, *finding.values, item.comment, cause.text if cause else ""))

    def title(self, width: int) -> Text:
        review = self._review
        both = [run for run in (review.old, review.new) if run]
        names = [one_line(Path(run.folder).name or run.folder) for run in both]
        if len(set(names)) < len(names):
            names = [tail(run.folder, 24) for run in both]
        refreshed = len(set(names)) < len(names)  # one folder, whose files are replaced at each cut
        runs = " -> ".join([run.time[5:16].replace("T", " ") for run in both] if refreshed else names)
        shown = [status for status in SIGNS if self._tally[status] and status != Status.EARLIER]
        right = Text("  ").join(Text(f"{self._tally[s]:,} {SIGNS[s][0][2:]}", SIGNS[s][1]) for s in shown)
        name = one_line(review.study.name if review.study else "")
        titles = [Text.assemble((start, "bold"), runs) for start in (f"{name} > Checks  ", f"{name}  ", "")]
        return spread(next((t for t in titles if t.cell_len + right.cell_len + 2 <= width), titles[-1]), right, width)

    def progress(self) -> Text:
        run = self._review.new
        failed, current = run.count(Outcome.FAILED), sum(len(result.findings) for result in run.results)
        return Text.assemble(
            (f"{failed} FAILED  ", "bold reverse red") if failed else "",
            ("tracing..  " if self._review.old and self._review.tracing.is_due else "", "yellow"),
            warning_count(self.warnings),
            "".join(f"{run.count(each)} {each}  " for each in (Outcome.SKIPPED, Outcome.OFF) if run.count(each)),
            f"known {self._known:,}/{current:,}",
        )

    def heading(self, width: int, grouping: str) -> Text:
        return Text(
            self._row(
                ("Status", "Check", "Data", "Subject", "Reason", "In the data", "Severity", "Comment"),
                "",
                width,
                grouping,
            ).plain,
            "bold",
        )

    def line(self, item: Item, width: int, grouping: str) -> Text:
        finding, (sign, style) = item.finding, SIGNS[item.compared.status]
        if item.known and item.compared.is_current:
            sign, style = f"{sign[0]} known", "green"
        subject = tail(finding.usubjid, self._subject_width if width >= _WIDE else min(13, self._subject_width))
        cause = self._review.tracing.causes.by_finding.get(item.key)
        more = (cause.label if cause else "", self._severity(item), item.comment)
        return self._row(
            (sign, finding.check, finding.dataset, subject, finding.detail, *more),
            style,
            width,
            grouping,
        )

    def panes(self, item: Item) -> tuple[Text, Text]:
        return lines(*self._previous(item)), lines(*self._current(item))

    def _row(self, values: tuple[str, ...], style: str, width: int, grouping: str) -> Text:
        status, check, dataset, subject, reason, cause, severity, comment = values
        subject_width = self._subject_width if width >= _WIDE else min(13, self._subject_width)
        naming = {
            "check": cell(check, self._check_width),
            "dataset": cell(dataset, self._dataset_width),
            "subject": cell(subject, subject_width),
        }
        before = row(cell(status, 10, style), *(text for name, text in naming.items() if name != grouping))
        if width < _WIDE:
            return row(before, cell(reason, width - before.cell_len - 1))
        after = row(cell(severity, 8), cell(comment, (width - 50) // 3))
        if self._review.tracing.causes.by_finding:
            after = row(cell(cause, 13, "cyan"), after)
        return row(before, cell(reason, width - before.cell_len - after.cell_len - 2), after)

    def _severity(self, item: Item) -> str:
        result = self._results.get(item.finding.check)
        return result.severity if result else ""

    def _description(self, check: str) -> str:
        return one_line(self._results[check].description) if check in self._results else ""

    def _previous(self, item: Item) -> Iterator[Text | str]:
        if earlier := item.compared.earlier:
            yield from _record(earlier)
        else:  # a new finding leaves this pane free, and the other is full
            yield from self._cause(item)

    def _current(self, item: Item) -> Iterator[Text | str]:
        book, compared = self._review.notebook, item.compared
        severity = self._severity(item)
        yield Text.assemble((f"{severity}: " if severity else "", "bold"), self._description(item.finding.check))
        if item.known:
            yield Text("Accepted as known", "green")
        if dispute := book.dispute(item.key, KNOWN):
            yield Text(f"! {one_line(dispute)}", "yellow")
        if item.clash:
            yield Text("! comments clash: a to choose", "yellow")
        for column, each in book.cells_of(item.key).items():
            if each.text:
                yield Text.assemble((one_line(book.columns.get(column, column)), "bold cyan"), "  ", each.text)
            yield from (Text.assemble((f"From {one_line(r.author)}", "yellow"), "  ", r.text) for r in each.rivals)
        if compared.is_current:
            yield from _record(item.finding)
        elif compared.doubt:
            yield Text(f"! Not rechecked: {one_line(compared.doubt)}", "yellow")
        else:
            yield "No longer found."
            yield from self._cause(item)

    def _cause(self, item: Item) -> Iterator[Text]:
        if cause := self._review.tracing.causes.by_finding.get(item.key):
            yield Text.assemble(("In the data", "bold cyan"), "\n", cause.text)


def _record(finding: Finding) -> Iterator[Text | str]:
    yield one_line(finding.detail)
    place = f"{finding.dataset} record {finding.record:,}" if finding.record else finding.dataset
    yield Text(one_line(f"{place} {finding.usubjid}"), "bold")
    width = max(map(len, finding.names), default=0)
    for name, value in finding.variables.items():
        if name in finding.offending:
            shown = f'"{value}"' if value != value.strip() else value or "(blank)"
            yield Text(f"*{one_line(name):<{width}} {printable(shown)}", "yellow")
        elif value:
            yield f" {one_line(name):<{width}} {printable(value)}"
