"""How outputs look on the review screen."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from rich.text import Text

from studydesk.core.outputs.comparing.words import hunks
from studydesk.core.outputs.model import Change, Decision, Kind, Status
from studydesk.core.outputs.review import OutputsReview, Reviewed
from studydesk.core.outputs.trace import Trace
from studydesk.core.review.notebook import COMMENT
from studydesk.core.text import counted, one_line
from studydesk.tui.widgets.cells import cell, lines, row, spread, tail, warning_count

SIGNS = {
    Status.UNREADABLE: ("?", "bold bright_red"),
    Status.UPDATED: ("~", "bold yellow"),
    Status.ADDED: ("+", "green"),
    Status.REMOVED: ("-", "cyan"),
    Status.REFORMATTED: (".", "bright_magenta"),
    Status.UNCHANGED: ("=", ""),
}
OLD_WORDS, NEW_WORDS = "bold reverse bright_red", "bold reverse green"

_DECISIONS: dict[str, str] = {Decision.EXPECTED: "green", Decision.UNEXPECTED: "bold bright_red"}
_PREVIEWED, _LONGEST = 40, 300
_WIDE = 110


class OutputPresenter:
    def __init__(self, review: OutputsReview) -> None:
        self._review = review
        self.files = review.files()
        self._name_width = max([4, *(len(file.output.name) for file in self.files)])

    def filters(self) -> Mapping[str, Callable[[Reviewed], bool]]:
        def having(status: Status) -> Callable[[Reviewed], bool]:
            return lambda file: file.output.status == status

        def marked(decision: Decision) -> Callable[[Reviewed], bool]:
            return lambda file: file.decision == decision

        return {
            "all": lambda _: True,
            "needs attention": lambda file: bool(file.attention),
            "flagged": lambda file: bool(file.output.trace.flags),
            **{status.label.lower(): having(status) for status in Status},
            **{str(decision): marked(decision) for decision in Decision},
            "lapsed": lambda file: bool(file.lapsed),
            "only shared changes": lambda file: file.has_only_shared,
        }

    def sorts(self) -> Mapping[str, Callable[[Reviewed], Any]]:
        return {
            "status": lambda file: (not file.output.trace.flags, list(Status).index(file.output.status)),
            "name": lambda file: file.key,
            "number of changes": lambda file: -len(file.output.changes),
        }

    def groupings(self) -> Mapping[str, Callable[[Reviewed], str]]:
        groupings: dict[str, Callable[[Reviewed], str]] = {
            "status": lambda file: file.output.status.label,
            "kind": _kind,
        }
        if any(file.output.trace.causes for file in self.files):
            groupings["cause"] = _likeliest
        if self._review.shared.alone:
            groupings["shared changes"] = _sharing
        if any("/" in file.output.name for file in self.files):
            groupings["folder"] = lambda file: file.output.name.rpartition("/")[0] or "(top folder)"
        return groupings

    def searchable(self, item: Reviewed) -> str:
        texts = (f"{c.table} {c.row} {c.column} {c.old} {c.new}" for c in item.output.changes)
        trace = item.output.trace
        traced = (*trace.reads, *trace.doubts, *(cause.name for cause in trace.causes))
        return " ".join((item.output.name, item.output.title, *traced, *item.texts.values(), *texts))

    def title(self, width: int) -> Text:
        comparison, study = self._review.comparison, self._review.study
        names = (comparison.old.name, comparison.new.name)
        folders = " -> ".join(
            names if names[0] != names[1] or not study else map(study.relative, (comparison.old, comparison.new))
        )
        name = one_line(study.name if study else "")
        words = [Text(f"{n:,} {status.label.lower()}", SIGNS[status][1]) for status, n in comparison.tally().items()]
        signs = [Text(f"{SIGNS[status][0]}{n:,}", SIGNS[status][1]) for status, n in comparison.tally().items()]
        options = [
            (Text.assemble((start, "bold"), one_line(folders)), Text("  ").join(counts))
            for counts in (words, signs)
            for start in (f"{name} > Outputs  ", "")
        ]
        return spread(*next((o for o in options if o[0].cell_len + o[1].cell_len + 2 <= width), options[-1]), width)

    def progress(self) -> Text:
        different = [file for file in self.files if file.output.status != Status.UNCHANGED or file.output.trace.flags]
        decided = sum(bool(file.decision) and not file.is_flagged for file in different)
        filled = 10 * decided // len(different) if different else 10
        return Text.assemble(
            warning_count(self._review.warnings()),
            f"decided {decided:,}/{len(different):,} ",
            ("#" * filled, "green"),
            "-" * (10 - filled),
        )

    def heading(self, width: int, grouping: str) -> Text:
        return Text(self._row(Text("Status"), ("File", "Title", "Changes", "Decision", "Comment"), width).plain, "bold")

    def line(self, item: Reviewed, width: int, grouping: str) -> Text:
        output, (sign, style) = item.output, SIGNS[item.output.status]
        count = f"{len(output.changes):,}" if output.changes else ""
        decision = item.decision or ("disputed" if item.dispute else "lapsed" if item.lapsed else "")
        if item.is_flagged:
            decision = "FLAGGED"
        status = Text(f"{sign} {output.status.label.lower()}", style)
        return self._row(status, (output.name, output.title, count, decision, item.comment), width)

    def panes(self, item: Reviewed) -> tuple[Text, Text]:
        """Both have a line for each of the other's, so that each change stands beside its earlier self."""
        output = item.output
        notes = list(_notes(item, self._review.notebook.columns))
        sides: tuple[list[Text], list[Text]] = ([], [])
        for side, source in zip(sides, (output.old, output.new), strict=True):
            side.append(Text(f"Saved {source.modified}" if source else "Not in this folder", "bold"))
        sides[0].extend(Text() for _ in notes)
        sides[1].extend(notes)
        for change in output.changes[:_PREVIEWED] or output.ignored[:_PREVIEWED]:
            place = one_line(change.place if output.changes else f"Ignored {change.kind}, {change.place}")
            for side, text in zip(sides, _marked(change), strict=True):
                side += (Text(place, "cyan"), Text(" ") + text)
        if len(output.changes) > _PREVIEWED:
            sides[1].append(Text(f"and {len(output.changes) - _PREVIEWED:,} more: Enter shows them all", "yellow"))
        if not output.new and not notes:
            return lines(*sides[0]), Text()
        return lines(*sides[0]) if output.old else Text(), lines(*sides[1])

    def _row(self, status: Text, values: tuple[str, ...], width: int) -> Text:
        name, title, count, decision, comment = values
        name_width = min(self._name_width, width // 3)
        before = row(cell(status.plain, 13, str(status.style)), cell(tail(name, name_width), name_width))
        after = row(cell(count, 7, right=True), cell(decision, 10, _DECISIONS.get(decision, "yellow")))
        if width >= _WIDE:
            after = row(after, cell(comment, width // 5))
        return row(before, cell(title, width - before.cell_len - after.cell_len - 2), after)


def _kind(file: Reviewed) -> str:
    found = re.match(r"\s*(table|listing|figure)", file.output.title, re.IGNORECASE)
    return f"{found[1].title()}s" if found else "Others"


def _likeliest(file: Reviewed) -> str:
    causes = file.output.trace.causes
    return causes[0].name if causes else "No candidate"


def _sharing(file: Reviewed) -> str:
    if file.has_only_shared:
        return "Only shared changes"
    return "Changes of its own" if file.output.changes else file.output.status.label


def _notes(item: Reviewed, headers: Mapping[str, str]) -> Iterator[Text]:
    output = item.output
    if item.decision:
        yield Text.assemble((item.decision.capitalize(), _DECISIONS[item.decision]), f" ({one_line(item.decided_by)})")
    elif item.dispute:
        yield Text(f"! {one_line(item.dispute)}", "yellow")
    elif item.lapsed:
        yield Text(f"! Was {item.lapsed}; changes differ", "yellow")
    if item.clashes:
        yield Text("! Comments clash: a to choose", "yellow")
    if item.comment:
        yield Text.assemble(("Earlier comment " if item.comment_is_older else "Comment ", "bold cyan"), item.comment)
    for column, text in item.texts.items():
        if column != COMMENT:
            yield Text.assemble((f"{one_line(headers.get(column, column))} ", "bold cyan"), text)
    yield from _traced(output.trace)
    if item.has_only_shared:
        yield Text("Only shared changes: H lists them", "cyan")
    if output.remark and not output.changes:
        yield Text(one_line(output.remark), "yellow" if output.cause or output.renamed else "")


def _traced(trace: Trace) -> Iterator[Text]:
    """Each fits a line of the pane, so that the changes below stay beside their earlier selves."""
    if trace.flags:
        yield Text(f"! {', '.join(trace.doubts[:2]).capitalize()} (y)", "bold bright_red")
    if trace.causes:
        more = f"y lists {len(trace.causes):,}" if len(trace.causes) > 1 else "y"
        yield Text.assemble(("Maybe ", "bold cyan"), one_line(trace.causes[0].name), f" ({more})")
    elif trace.program_changed:
        yield Text("Its program changed", "cyan")
    if trace.log and trace.log.messages:
        is_new = any(message.is_new for message in trace.log.messages)
        count = counted(sum(trace.log.counts.values()), "message")
        yield Text.assemble(("Log ", "bold cyan"), (f"{count}, some new" if is_new else count, "yellow"), " (l)")


def _marked(change: Change) -> tuple[Text, Text]:
    old, new = (one_line(text)[:_LONGEST] for text in (change.old, change.new))
    texts = Text(old or "(nothing)"), Text(new or "(nothing)")
    if change.kind in (Kind.MOVED, Kind.COLUMN_MOVED):
        texts[1].append(f"  moved {change.note}", "yellow")
    elif change.note:
        texts[1].append(f"  {one_line(change.note)}", "yellow")
    for hunk in hunks(old, new):
        for text, spans, style in ((texts[0], hunk.old, OLD_WORDS), (texts[1], hunk.new, NEW_WORDS)):
            for span in spans:
                text.stylize(style, *span)
    return texts
