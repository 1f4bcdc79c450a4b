"""comparison.xlsx: the status of each file, every change, what was ignored, and how it was made."""

from collections.abc import Sequence
from functools import partial

from studydesk.core.formats.xlsx.blank import new_workbook
from studydesk.core.formats.xlsx.bulk import Cells
from studydesk.core.formats.xlsx.listing import write_long_listing
from studydesk.core.formats.xlsx.workbook import Workbook
from studydesk.core.outputs.comparing.numbers import differences, signed
from studydesk.core.outputs.export.reading_back import ABOUT_OTHER_CHANGES, STATUS_WIDTHS
from studydesk.core.outputs.export.reports import Facts, remark_on
from studydesk.core.outputs.model import Change, Kind, Status
from studydesk.core.outputs.review import OutputsReview, Reviewed
from studydesk.core.progress import Progress
from studydesk.core.review.notebook import COMMENT

_Value = str | int | float | None

_PLACE = {"File Name": 26, "Part": 9, "Page": 8, "Line": 8}
_CHANGES = {
    **_PLACE,
    "Row": 36,
    "Column": 26,
    "Type": 15,
    "Old": 28,
    "New": 28,
    "Difference": 14,
    "Other Differences": 20,
    "Remark": 24,
    "Decision": 13,
}
_IGNORED = {**_PLACE, "Ignored As": 16, "Old": 40, "New": 40, "Times": 9}
_SHARED = {"Shared Change": 60, "Files": 9, "With Nothing Else": 19, "Files With Nothing Else": 50, "Other Files": 50}
_TABLES = {"File Name": 26, "Table": 18, "Table Title": 56, "Status": 13, "Changes": 12}
_WHY = {"File Name": 26, "Status": 13, "Item": 22, "Detail": 110}
_LOGS = {"File Name": 26, "Log": 26, "Line": 8, "Kind": 10, "Since Older Run": 17, "Count": 9, "Message": 100}
_ASIDE = {"File Name": 40, "Kind": 16, "Folder": 12}


def comparison_workbook(review: OutputsReview, facts: Facts, progress: Progress) -> Workbook:
    files, columns = review.files(), review.notebook.columns
    book = new_workbook("Status")
    added = {key: header for key, header in columns.items() if key != COMMENT and any(key in f.texts for f in files)}
    statuses = ((*_status_row(file), *map(file.texts.get, added)) for file in files)
    widths = STATUS_WIDTHS | dict.fromkeys(added.values(), 40)
    add = partial(write_long_listing, Cells(book), progress=progress)
    tables = [
        (file.output.name, t.name, t.title, t.status.label, t.changes) for file in files for t in file.output.tables
    ]
    changes = (
        (*_change_row(file, change), change.table) if tables else _change_row(file, change)
        for file in files
        for change in file.output.changes
    )
    ignored = (
        (file.output.name, c.part, c.page, c.line, c.kind.capitalize(), c.old, c.new, c.times)
        for file in files
        for c in file.output.ignored
    )
    flagged = {file.output.name for file in files if file.output.trace.flags}
    add("Status", widths, statuses, len(files), is_red=lambda row: row[2] == Status.UPDATED.label or row[0] in flagged)
    add(
        "Changes",
        _CHANGES | {"Table": 18} if tables else _CHANGES,
        changes,
        sum(len(file.output.changes) for file in files),
    )
    add("Ignored", _IGNORED, ignored, sum(len(file.output.ignored) for file in files))
    shared = [
        (each.text, len(each.files), len(each.alone), ", ".join(each.alone), ", ".join(each.others))
        for each in review.shared.changes
    ]
    outputs = [file.output for file in files]
    why = [(each.name, each.status.label, *fact) for each in outputs for fact in each.trace.facts()]
    logs = [
        (each.name, log.path.name, m.line, m.kind.capitalize(), m.mark.capitalize(), m.times, m.text)
        for each in outputs
        if (log := each.trace.log)
        for m in log.messages
    ]
    for name, columns_there, rows in (
        ("Why", _WHY, why),
        ("Logs", _LOGS, logs),
        ("Shared", _SHARED, shared),
        ("Tables", _TABLES, tables),
        ("Not Outputs", _ASIDE, review.comparison.aside),
    ):
        if rows:
            add(name, columns_there, rows, len(rows))
    add("About", {"Item": 22, "Value": 100}, facts, len(facts))
    return book


def _status_row(file: Reviewed) -> Sequence[_Value]:
    output = file.output
    counts = (len(output.changes), len(output.ignored)) if output.is_pair else (None, None)
    comment = file.texts.get(COMMENT, "")
    if file.comment_is_older:
        comment = f"{ABOUT_OTHER_CHANGES} {comment}"
    remarks = [f"Flagged: {flag.text}" for flag in output.trace.flags]
    if output.trace.causes:
        remarks.append(f"Likeliest candidate: {output.trace.causes[0].text}.")
    if file.lapsed:
        remarks.append(f"An earlier decision, {file.lapsed}, has lapsed.")
    if file.dispute:
        remarks.append(f"Reviewers disagree: {file.dispute}.")
    if file.has_only_shared:
        remarks.append("It has only changes that many files share.")
    if file.clashes:
        remarks.append("Comments clash: settle them in the app.")
    sources = (output.old, output.new)
    return (
        *(output.name, output.title, output.status.label, *counts, file.decision.capitalize(), file.decided_by),
        *(comment, " ".join([*remarks, output.remark]).strip()),
        *(source.modified if source else None for source in sources),
        *(source.sha256 if source else None for source in sources),
    )


def _change_row(file: Reviewed, change: Change) -> Sequence[_Value]:
    numbers = (
        differences(change.old, change.new)
        if change.kind == Kind.CHANGED and change.part not in ("picture", "file")
        else []
    )
    return (
        *(file.output.name, change.part, change.page, change.line, change.row, change.column),
        *(change.kind.capitalize(), change.old, change.new, float(numbers[0]) if numbers else None),
        *(signed(numbers[1:]), remark_on(change)),
        file.decision.capitalize(),
    )
