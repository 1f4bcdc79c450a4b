"""What there is to read about an issue, and about the comparison."""

from collections.abc import Iterator, Sequence

from rich.table import Table
from rich.text import Text

from studydesk.core.issues import order
from studydesk.core.issues.assessment import Assessed, counts_by_run
from studydesk.core.issues.identity import rule_name
from studydesk.core.issues.review import Review
from studydesk.core.text import one_line, printable
from studydesk.tui.screens.page import PageScreen
from studydesk.tui.widgets.cells import lines, sparkline


def rule_description(review: Review, issue: Assessed) -> str:
    name = rule_name(issue.outcome.issue.rule)
    rules = (report.rules.get(name) for report in (review.new, review.old) if report)
    return next(
        (rule.description for rule in rules if rule and rule.description), "The reports do not describe this rule."
    )


def issue_page(review: Review, assessed: Assessed) -> PageScreen:
    issue, counts = assessed.outcome.issue, counts_by_run(review.book, assessed.key)

    def parts() -> Iterator[Text | str]:
        yield one_line(issue.message)
        yield Text("\nRule", "bold cyan")
        yield rule_description(review, assessed)
        yield Text.assemble(("\nCount in each report seen  ", "bold cyan"), sparkline(counts))
        for run, count in reversed(list(zip(review.book.runs_in_order(), counts, strict=True))):
            yield f"{run.moment[:16].replace('T', ' ')} {'-' if count is None else count:>8}  {run.name}"
        for header, text in assessed.comments.items():
            yield Text(f"\n{header}", "bold cyan")
            yield text

    return PageScreen(f"{issue.label} {issue.severity}", lines(*parts()))


def warnings_page(review: Review, warnings: Sequence[str]) -> PageScreen:
    table = Table.grid(padding=(0, 1))
    table.add_column(no_wrap=True)
    table.add_column(overflow="fold")
    for warning in warnings:
        table.add_row(Text("!", "bold yellow"), Text(printable(warning)))
    if not warnings:
        table.add_row("", "There are no warnings.")
    table.add_row()
    for role, report in (("Older", review.old), ("Newer" if review.old else "Report", review.new)):
        if report:
            facts = (
                report.conditions.generated,
                report.conditions.standard,
                report.validator,
                report.conditions.engine,
            )
            table.add_row(
                "", lines(Text(f"{role}: {printable(str(report.path))}", "cyan"), ", ".join(filter(None, facts)))
            )
    table.add_row("", order.EXPLANATIONS.get(review.ordered_by, ""))
    return PageScreen("Warnings and reports", table)
