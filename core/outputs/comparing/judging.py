"""Everything that differs between two documents, and the status that follows from it."""

from collections import Counter
from dataclasses import dataclass

from studydesk.core.formats.rtf.model import Document
from studydesk.core.outputs.comparing.accounting import unaccounted
from studydesk.core.outputs.comparing.alignment import Alignment, align
from studydesk.core.outputs.comparing.changes import Findings
from studydesk.core.outputs.comparing.first_pages import margins_shown_otherwise
from studydesk.core.outputs.comparing.looks import format_differences
from studydesk.core.outputs.comparing.pictures import Pictures
from studydesk.core.outputs.model import ENCODING, Change, Options, Status, Table
from studydesk.core.outputs.reading.furniture import doubtful
from studydesk.core.progress import Progress, silent


@dataclass(eq=False)
class Judged:
    alignment: Alignment
    pictures: Pictures
    changes: tuple[Change, ...]
    ignored: tuple[Change, ...]
    formatting: tuple[str, ...]

    @property
    def status(self) -> Status:
        if self.changes:
            return Status.UPDATED
        return Status.REFORMATTED if self.formatting else Status.UNCHANGED

    def tables(self) -> tuple[Table, ...]:
        """Format is compared for the file as a whole, so here No Change speaks of a table's text."""
        old, new = self.alignment.old.tables, self.alignment.new.tables
        counts = Counter(name for change in self.changes for name in change.tables)
        is_anywhere = any(not change.tables for change in self.changes)
        pairs = [(a.table, b.table) for a, b, _ in self.alignment.content if a and b] if old or new else []
        renumbered = {name for pair in pairs if pair[0] not in new and pair[1] not in old for name in pair}
        gone = {name: title for name, title in old.items() if name not in new and name not in renumbered}
        tables = []
        for name, title in (new | gone).items():
            if (name not in old or name not in new) and name not in renumbered:
                status = Status.ADDED if name in new else Status.REMOVED
            elif counts[name] or is_anywhere:
                status = Status.UPDATED
            else:
                status = Status.REFORMATTED if self.status == Status.REFORMATTED else Status.UNCHANGED
            tables.append(Table(name, title, status, counts[name]))
        return tuple(tables)


def judge(old: Document, new: Document, options: Options, progress: Progress = silent) -> Judged:
    pictures = Pictures(old, new, options)
    alignment = align(old, new, options, progress)
    findings = Findings(alignment)
    changes = findings.changes()
    if changes and _breaks_moved(alignment) and any(doubtful(alignment.old, alignment.new)):
        other = align(old, new, options, progress, doubting=True)
        others = Findings(other)
        if len(others.changes()) < len(changes):
            alignment, findings, changes = other, others, others.changes()
    changes = (*margins_shown_otherwise(alignment.old, alignment.new), *changes)
    if not changes and (unplaced := unaccounted(alignment.old, alignment.new)):
        changes = (unplaced,)
    formatting = format_differences(alignment)
    if pictures.are_reencoded:
        formatting = tuple(sorted((*formatting, ENCODING)))
    changes = pictures.described(changes)
    return Judged(alignment, pictures, changes, (*findings.ignored(), *pictures.ignored), formatting)


def _breaks_moved(alignment: Alignment) -> bool:
    old, new = ([len(page.lines) for page in side.pages] for side in (alignment.old, alignment.new))
    return old != new
