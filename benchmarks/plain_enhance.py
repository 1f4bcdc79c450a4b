"""The baseline for `issues enhance`: the same sheets, written the plain way with openpyxl and pyreadstat."""

import csv
import re
import sys
from collections import defaultdict
from pathlib import Path

import openpyxl
import pyreadstat
from openpyxl.styles import PatternFill


def main(report: str, data: str, terminology: str, out: str) -> None:
    book = openpyxl.load_workbook(report)
    header, *details = book["Details"].iter_rows(values_only=True)
    paths = {row[0]: Path(data, f"{row[0].lower()}.xpt") for row in details if row[1] or row[2]}
    datasets = {name: pyreadstat.read_xport(path, encoding="cp1252") for name, path in paths.items() if path.exists()}

    flagged, targets = defaultdict(dict), {}
    for index, (name, record, count, variables, values, *_) in enumerate(details):
        if name in datasets and (record or count):
            frame, names = datasets[name][0], variables.split(", ")
            rows = [int(record) - 1] if record else list(frame.index[frame[names[0]] == values.split(", ")[0]])
            for row in rows:
                flagged[name].setdefault(row, (index, set()))[1].update(names)
            targets[index] = (name, rows[0]) if rows else None

    findings, places, yellow = book.create_sheet("Details_Data"), {}, PatternFill("solid", "FFFF99")
    for name, rows in flagged.items():
        (frame, meta), sheet = datasets[name], book.create_sheet(name)
        sheet.append(["Record", *frame.columns, "Finding"])
        sheet.append(["Record number", *meta.column_labels])
        for place, (row, *values) in enumerate(frame.iloc[sorted(rows)].itertuples(), 3):
            places[name, row] = place
            back = f'=HYPERLINK("#Details_Data!A{rows[row][0] + 2}","Back")'
            sheet.append([row + 1, *(value if value == value and value != "" else None for value in values), back])
            for variable in rows[row][1] & set(frame.columns):
                sheet.cell(place, frame.columns.get_loc(variable) + 2).fill = yellow

    cited = [found[1] if (found := re.search(r"in '(.+)' \S*extensible", row[6])) else None for row in details]
    terms, starts = book.create_sheet("Controlled_Term"), {}
    with Path(terminology).open(encoding="utf-8") as stream:
        wanted = {"Codelist Name", *cited}
        rows = (row for row in csv.reader(stream, delimiter="\t", quoting=csv.QUOTE_NONE) if row[3] in wanted)
        for place, row in enumerate(rows, 1):
            starts.setdefault(row[3], place)
            terms.append(row)

    findings.append(["Data_Link", "CT_Link", "CT_Name", *header])
    for index, (row, name) in enumerate(zip(details, cited, strict=True)):
        to_data = (target := targets.get(index)) and f'=HYPERLINK("#{target[0]}!A{places[target]}","{target[0]}")'
        to_terms = f'=HYPERLINK("#Controlled_Term!A{starts[name]}","Terms")' if name in starts else None
        findings.append([to_data, to_terms, name, *row])
    book.save(out)


if __name__ == "__main__":
    main(*sys.argv[1:])
