"""Reading the Issue Summary sheet."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.xlsx.cells import address
from studydesk.core.formats.xlsx.read import Grid
from studydesk.core.issues import vocabulary
from studydesk.core.issues.identity import dataset_name
from studydesk.core.issues.model import Issue, Layout, Recorded, Status
from studydesk.core.issues.reading import columns
from studydesk.core.text import bare, one_line

_DATASET = re.compile(r"[A-Z][A-Z0-9_]*( ?\(\w+\))?|\w+\.\w+")


@dataclass(frozen=True)
class Summary:
    layout: Layout
    issues: list[Issue]  # without keys, which wait until each row's dataset is certain
    inherited: int  # how many rows took their dataset from a row above
    strays: list[tuple[str, str]]  # the address and text of cells that belong to no issue


def read_summary(path: Path, grid: Grid, computed: Sequence[str], datasets: Collection[str]) -> Summary:
    top = next((number for number, row in enumerate(grid.rows) if columns.is_header(row)), None)
    if top is None:
        raise StudydeskError(
            f"{path}, sheet {grid.name}, has no header row with the rule's ID, Message and Found. "
            "Restore those headers, or choose the validator's own report."
        )
    headers = grid.rows[top]
    body = {n: row for n, row in enumerate(_filled(grid, top)) if n > top and any(row) and not columns.is_header(row)}
    fields = columns.validator_columns(headers, list(body.values()))
    if "dataset" not in fields:
        raise StudydeskError(f"{path}, sheet {grid.name}, has no Source or Dataset column. Restore that column.")
    rows = {number: row for number, row in body.items() if _is_issue(row, fields)}
    ours = columns.computed_columns(headers, list(rows.values()), computed)
    comments = columns.comment_columns(headers, list(rows.values()), [*fields.values(), *ours.values()])
    groups = [n for n, row in body.items() if n not in rows and _names_dataset(row[fields["dataset"]], datasets)]
    width = 1 + max(column for row in (headers, *body.values()) for column, text in enumerate(row) if text)
    last = max([top, *rows, *groups])
    layout = Layout(grid.name, top, last, tuple(headers[:width]), fields, ours, comments, tuple(groups))

    # A dataset that Dataset Summary does not list is one all the same if it has a group row.
    datasets = datasets and {*datasets, *(dataset_name(body[number][fields["dataset"]]) for number in groups)}
    mostly_grouped = 2 * sum(not row[fields["dataset"]] for row in rows.values()) >= len(rows)
    issues, strays, dataset, inherited = [], [], "", 0
    for number, row in body.items():
        own = row[fields["dataset"]]
        if number in rows:
            if own and dataset and datasets and mostly_grouped and not _names_dataset(own, datasets, known=True):
                strays.append((address(number, fields["dataset"]), own))
                own = ""
            dataset, inherited = own or dataset, inherited + (not own)
            issues.append(_issue(path, layout, number, row, dataset))
        elif number in groups:
            dataset = own
            strays += [(address(number, c), text) for c, text in enumerate(grid.rows[number]) if text not in ("", own)]
        elif not _is_total(row, fields):
            strays += [(address(number, column), text) for column, text in enumerate(grid.rows[number]) if text]
    return Summary(layout, issues, inherited, strays)


def typed_over(name: str, text: str, comments: dict[str, str]) -> dict[str, str]:
    """`comments`, with what a person wrote in one of our computed columns as one more, in a column named for it."""
    if name == vocabulary.REVIEW:
        text = "\n".join(line for line in text.split("\n") if not vocabulary.REVIEW_LINE.fullmatch(line.strip()))
    elif columns.FITS[name](text) and text.casefold() != Status.RESOLVED:  # which we never write on this sheet
        return comments
    header = f"Typed in {name}"
    return comments | {header: f"{comments.get(header, '')}\n{text.strip()}".strip()} if text.strip() else comments


def recorded_in(review: str) -> Recorded:
    """What a Review cell still asks someone to check."""
    reworded = vocabulary.REWORDED_FROM.search(review)
    counts = tuple(map(int, vocabulary.QUOTED_COUNT.findall(review)))
    return Recorded(quoted_counts=counts, reworded_from=reworded[1] if reworded else "")


def _filled(grid: Grid, top: int) -> list[list[str]]:
    """A cell merged down over several rows speaks for each of them."""
    rows = [list(row) for row in grid.rows]
    for area in grid.merged:
        if top < area.top < len(rows) and area.left < len(rows[0]):
            for row in rows[area.top + 1 : area.bottom + 1]:
                row[area.left] = row[area.left] or rows[area.top][area.left]
    return rows


def _is_issue(row: Sequence[str], fields: dict[str, int]) -> bool:
    rule, message, found = (row[fields[name]] for name in ("rule", "message", "found"))
    if rule and rule == message:  # a group row, unmerged by a tool that repeats the text
        return False
    return sum(map(bool, (rule, message, found))) >= 2 and not _is_total(row, fields)


def _is_total(row: Sequence[str], fields: dict[str, int]) -> bool:
    labels = {bare(row[fields[name]]) for name in ("dataset", "rule", "message")} - {""}
    return bool(labels) and labels <= {"total", "grandtotal", "subtotal"}


def _names_dataset(text: str, datasets: Collection[str], known: bool = False) -> bool:
    """A remark typed in the dataset's column must not pass for the dataset of the rows below it."""
    if dataset_name(text) in {*datasets, "GLOBAL", "DEFINE"}:
        return True
    return not known and bool(_DATASET.fullmatch(text if datasets else text.upper())) and "total" not in bare(text)


def _issue(path: Path, layout: Layout, number: int, row: Sequence[str], dataset: str) -> Issue:
    cells = {name: row[column] for name, column in (*layout.fields.items(), *layout.computed.items())}
    found = columns.parse_count(cells["found"])
    if found is None:
        content = repr(one_line(cells["found"])[:40]) if cells["found"] else "nothing"
        raise StudydeskError(
            f"{path}, sheet {layout.sheet}, cell {address(number, layout.fields['found'])}, has {content} "
            "where the count should be. Put the validator's count back."
        )
    comments = {header: row[column] for header, column in layout.comments.items() if row[column]}
    for name in layout.computed:
        comments = typed_over(name, cells[name], comments)
    status = cells.get(vocabulary.STATUS, "").casefold()
    previous = columns.parse_count(cells.get(vocabulary.PREVIOUS_FOUND, ""))
    recorded = replace(recorded_in(cells.get(vocabulary.REVIEW, "")), previous_found=previous)
    if status in list(Status) and status != Status.RESOLVED:
        recorded = replace(recorded, status=Status(status))
    severity = cells.get("severity", "")
    return Issue("", dataset, cells["rule"], cells["message"], severity, found, comments, (), number, recorded)
