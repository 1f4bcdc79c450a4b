"""Pages to read about one output, and about the comparison."""

from rich.text import Text

from studydesk.core.outputs.model import Comparison
from studydesk.core.outputs.review import Reviewed
from studydesk.core.text import one_line, printable
from studydesk.tui.screens.page import PageScreen
from studydesk.tui.widgets.cells import lines

_LISTED = 500


def file_page(file: Reviewed) -> PageScreen:
    output = file.output
    facts = {"Title": output.title, "Status": output.status.label, "Remark": output.remark, "Comment": file.comment}
    facts["Decision"] = f"{file.decision} ({file.decided_by})" if file.decision else ""
    for role, source in (("Older", output.old), ("Newer", output.new)):
        facts[role] = f"{source.path}, saved {source.modified}" if source else ""
    ignored = [
        one_line(f"{c.kind}, {c.place}: {c.old or '(nothing)'} -> {c.new or '(nothing)'}") for c in output.ignored
    ]
    if len(ignored) > _LISTED:
        ignored[_LISTED:] = [f"and {len(ignored) - _LISTED:,} more: the export lists them all"]
    heading = Text("\nIgnored", "bold cyan") if ignored else Text("\nNo difference was ignored.")
    return PageScreen(output.name, lines(*_labelled(facts), heading, *ignored))


def warnings_page(comparison: Comparison) -> PageScreen:
    facts = {"Older": str(comparison.old), "Newer": str(comparison.new), "Options": str(comparison.options)}
    warnings = [Text(f"\n! {one_line(warning)}", "yellow") for warning in comparison.warnings]
    return PageScreen("Warnings", lines(*_labelled(facts), *(warnings or [Text("\nThere are no warnings.")])))


def _labelled(facts: dict[str, str]) -> list[Text]:
    return [Text.assemble((f"{label:<9}", "bold cyan"), printable(text)) for label, text in facts.items() if text]
