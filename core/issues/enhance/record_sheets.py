"""A sheet for each dataset, with its flagged records."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from studydesk.core.formats.datasets.columns import Column
from studydesk.core.formats.datasets.dataset import Dataset
from studydesk.core.formats.xlsx import bulk
from studydesk.core.formats.xlsx.bulk import Cells, SheetNames, write_bulk
from studydesk.core.formats.xlsx.workbook import Workbook
from studydesk.core.issues.enhance.evidence import Evidence
from studydesk.core.progress import Progress

_HEADER_ROWS = 2
_BATCH = 20_000
_SAMPLE = 500


class RecordSheets:
    def __init__(self, evidence: Evidence, names: SheetNames) -> None:
        self._evidence = evidence
        # For each flagged row, the findings that flag it, by their place in Details.
        self._flagged: dict[Dataset, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for index, link in enumerate(evidence.links):
            for dataset, rows in link.records:
                for row in rows:
                    self._flagged[dataset][row].append(index)
        self._capacity = bulk.MAX_ROWS - _HEADER_ROWS
        self._rows = {
            dataset: sorted(self._flagged[dataset]) for dataset in sorted(self._flagged, key=lambda d: d.name)
        }
        self._places = {dataset: {row: place for place, row in enumerate(rows)} for dataset, rows in self._rows.items()}
        self._sheets = {
            dataset: [names.claim(dataset.name) for _ in range(0, len(rows), self._capacity)]
            for dataset, rows in self._rows.items()
        }

    @property
    def names(self) -> list[str]:
        return [name for names in self._sheets.values() for name in names]

    def place(self, dataset: Dataset, row: int) -> tuple[str, int]:
        """The sheet that has the record, and its row there."""
        sheet, place = divmod(self._places[dataset][row], self._capacity)
        return self._sheets[dataset][sheet], place + _HEADER_ROWS

    def write(self, book: Workbook, cells: Cells, findings_sheet: str, progress: Progress) -> None:
        for dataset, names in self._sheets.items():
            variables = dataset.variables.values()
            headers = [
                "".join(cells.text(text, style) for text in texts)
                for style, texts in (
                    (cells.header, ["Record", *(variable.name for variable in variables), "Finding"]),
                    (
                        cells.label,
                        ["Record number", *(variable.label for variable in variables), "Back to the finding"],
                    ),
                )
            ]
            for number, name in enumerate(names):
                rows = self._rows[dataset][number * self._capacity : (number + 1) * self._capacity]
                sample = dataset.read(None, np.array(rows[:: 1 + len(rows) // _SAMPLE]))
                widths = [10, *map(_width, sample.values()), 26]
                lines = self._lines(dataset, rows, cells, findings_sheet)
                write_bulk(
                    book, name, headers, lines, len(rows), widths, fixed_columns=1, header_height=44, progress=progress
                )

    def _lines(self, dataset: Dataset, rows: Sequence[int], cells: Cells, findings_sheet: str) -> Iterator[str]:
        links, findings = self._evidence.links, self._evidence.findings
        places = {name: place for place, name in enumerate(dataset.variables)}
        highlighted = f'<c s="{cells.highlight}"'
        for start in range(0, len(rows), _BATCH):
            batch = rows[start : start + _BATCH]
            columns = [_cells(column, cells) for column in dataset.read(None, np.array(batch)).values()]
            for row, *line in zip(batch, *columns, strict=True):
                flags = self._flagged[dataset][row]
                for place in {places[name] for flag in flags for name in links[flag].variables if name in places}:
                    line[place] = highlighted + line[place][2:]
                rules = ", ".join(dict.fromkeys(findings[flag].rule for flag in flags))
                label = f"Stale: {rules}" if all(links[flag].stale for flag in flags) else rules
                yield cells.number(row + 1) + "".join(line) + cells.link(label or "Back", findings_sheet, flags[0] + 1)


def _cells(column: Column, cells: Cells) -> list[str]:
    """Dates are ISO 8601 text, as SDTM's own are; Excel has no dates before 1900."""
    if column.variable.numeric and not column.variable.shown_as:
        pairs = zip(column.texts, column.numbers.tolist(), strict=True)
        distinct = [cells.number(text) if math.isfinite(number) else cells.text(text) for text, number in pairs]
    else:
        distinct = list(map(cells.text, column.texts))
    return list(map(distinct.__getitem__, column.codes.tolist()))


def _width(column: Column) -> float:
    """Room for the values and the name, and for the label on three lines."""
    variable, longest = column.variable, max(map(len, column.texts), default=0)
    return min(45, max(longest * 1.15 + 2, len(variable.name) + 4, len(variable.label) / 3 + 6))
