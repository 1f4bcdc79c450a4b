"""The menus that put a text into a comment: from a clash, from its history, or from another issue."""

from collections.abc import Callable, Sequence
from functools import partial

from rich.text import Text

from studydesk.core.issues.assessment import Assessed
from studydesk.core.issues.book import CLEARED, Version
from studydesk.core.issues.review import Review
from studydesk.core.text import counted, some
from studydesk.tui.commands import Unavailable
from studydesk.tui.screens.menu import Choice, MenuScreen
from studydesk.tui.widgets.cells import lines

Apply = Callable[[Callable[[], None], str], None]
"""Makes a change, saves it and says what was done."""


def clash_menu(review: Review, issue: Assessed, apply: Apply) -> MenuScreen:
    column, cell = next((column, cell) for column, cell in review.book.cells_of(issue.key).items() if cell.rivals)
    versions = [*cell.history[-1:], *cell.rivals]

    def choice(label: str, text: str, note: str = "") -> Choice:
        settle = partial(review.settle, issue.key, column, text)
        return Choice(
            label,
            partial(apply, settle, "Settled. The other text stays in the history (h)."),
            note,
            Text(text or CLEARED),
        )

    choices = [choice(version.text or CLEARED, version.text, _signature(version)) for version in versions]
    if len(texts := [version.text for version in versions if version.text not in ("", CLEARED)]) > 1:
        choices.append(choice("Keep them all, one after another", "\n".join(texts)))
    if not cell.history:
        choices.append(choice("None of these", ""))
    return MenuScreen(f"{issue.outcome.issue.label}: which text should {review.columns[column]} have?", choices)


def history_menu(review: Review, issue: Assessed, apply: Apply) -> MenuScreen:
    cells = review.book.cells_of(issue.key)
    versions = [
        (version, column)
        for column, cell in cells.items()
        for version in (*cell.history, *(v for v in cell.offered if all(v.text != h.text for h in cell.history)))
    ]
    if not versions:
        raise Unavailable("This issue has never had a comment.")
    choices = []
    for version, column in sorted(versions, key=lambda item: item[0].time)[::-1]:
        header, text = review.columns.get(column, column), "" if version.text == CLEARED else version.text
        restore = partial(apply, partial(review.write, [issue.key], {column: text}), f"Restored {header}.")
        source = f"{version.user}, from {version.origin}" if version.origin else version.user
        preview = lines(Text(f"{header}, {version.time} by {source}", "cyan"), text or CLEARED)
        choices.append(Choice(f"{header}: {text or CLEARED}", restore, _signature(version), preview))
    return MenuScreen(f"History of {issue.outcome.issue.label}: Enter restores a text", choices)


def suggestion_menu(review: Review, issue: Assessed, apply: Apply) -> MenuScreen:
    """A suggestion only fills columns that are empty."""
    choices = []
    for suggestion in review.suggestions(issue):
        texts = {c: text for c, text in suggestion.comments.items() if not review.book.cell(issue.key, c).text}
        if texts:
            use = partial(
                apply, partial(review.write, [issue.key], texts), "Copied. Press e to adapt it, or u to undo."
            )
            label = texts.get(review.explaining or "") or next(iter(texts.values()))
            choices.append(Choice(label, use, some(suggestion.datasets, 3), _preview(review, texts)))
    if not choices:
        raise Unavailable(f"No other issue of rule {issue.outcome.issue.rule} has a comment that this one lacks.")
    return MenuScreen(f"Written for {issue.outcome.issue.rule} elsewhere", choices)


def spread_menu(review: Review, source: Assessed, marked: Sequence[Assessed], apply: Apply) -> MenuScreen:
    keys = [issue.key for issue in marked if issue.key != source.key]
    texts = {column: source.comments[header] for column, header in review.columns.items() if header in source.comments}
    if not keys:
        raise Unavailable("Mark the issues that are to get this one's comments with space, then press p on this one.")
    if not texts:
        raise Unavailable(f"{source.outcome.issue.label} has no comment to apply. Move to the issue that has it.")

    def choice(label: str, chosen: dict[str, str]) -> Choice:
        lost = sum(
            review.book.cell(key, column).text not in ("", text) for key in keys for column, text in chosen.items()
        )
        run = partial(apply, partial(review.write, keys, chosen), f"Applied to {counted(len(keys), 'issue')}.")
        return Choice(label, run, f"replaces {counted(lost, 'comment')}" if lost else "", _preview(review, chosen))

    choices = [choice(review.columns[column], {column: text}) for column, text in texts.items()]
    choices += [choice("All of these columns", texts)] if len(texts) > 1 else []
    return MenuScreen(f"Apply from {source.outcome.issue.label} to {counted(len(keys), 'marked issue')}", choices)


def _preview(review: Review, texts: dict[str, str]) -> Text:
    return lines(*(Text.assemble((review.columns[column], "bold cyan"), "  ", text) for column, text in texts.items()))


def _signature(version: Version) -> str:
    return f"{version.time[:16].replace('T', ' ')} {version.author}"
