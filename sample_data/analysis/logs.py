"""The log that SAS 9.4 would write for a program that is run in batch."""

import textwrap
from collections.abc import Sequence
from datetime import datetime

from studydesk.sample_data.analysis.steps import Step

_LINE_SIZE, _PAGE_SIZE = 100, 60
_INDENT = " " * 6
_OPENING = (
    "NOTE: Copyright (c) 2016 by SAS Institute Inc., Cary, NC, USA.",
    "NOTE: SAS (r) Proprietary Software 9.4 (TS1M7)\nLicensed to LABORATOIRES INVENTÉS, Site 70000000.",
    "NOTE: This session is executing on the Linux 4.18.0 (LIN X64) platform.",
)
_CLOSING = "NOTE: SAS Institute Inc., SAS Campus Drive, Cary, NC USA 27513-2414"


def log_of(steps: Sequence[Step], cut: str, started: datetime, locked: str = "") -> bytes:
    """`locked` is a dataset that another job is holding. The program ends at the step that reads it."""
    lines = [*_printed(_OPENING), "", *_timing("SAS initialization used:", 3)]
    number, has_failed = 0, False
    for step in steps:
        for line in step.lines:
            number += 1
            lines += _echoed(number, line)
        notes = [note.format(cut=cut) for note in step.notes]
        has_failed = bool(locked) and any(f"ADAM.{locked}." in note for note in notes)
        if has_failed:
            notes = [
                f"ERROR: A lock is not available for ADAM.{locked}.DATA.",
                "NOTE: The SAS System stopped processing this step because of errors.",
            ]
        if step.name:
            timing = _timing(f"{step.name} used (Total process time):", 1 + (number + started.day) % 7)
            lines += ["", *_printed(notes), *timing, ""]
        else:
            lines += _printed(notes)
        if has_failed:
            break
        if step is not steps[-1]:
            number += 1
            lines += _echoed(number, "")
    if has_failed:
        page = 1 + next(at for at, line in enumerate(lines) if line.startswith("ERROR")) // _PAGE_SIZE
        ending = "ERROR: SAS ended due to errors.\n You specified: OPTIONS ERRORABEND;."
        lines += [*_printed([ending, f"ERROR: Errors printed on page {page}."]), ""]
    lines += [_CLOSING, *_timing("The SAS System used:", 40 + started.day + number)]
    return _paged(lines, started).encode("cp1252")


def _echoed(number: int, line: str) -> list[str]:
    first, *rest = textwrap.wrap(line, _LINE_SIZE - 11) or [""]
    return [f"{number:<11}{first}", *(f"{number:<9}! {part}" for part in rest)]


def _printed(notes: Sequence[str]) -> list[str]:
    lines = []
    for note in notes:
        for at, line in enumerate(note.splitlines()):
            indent = _INDENT if at else ""
            lines += textwrap.wrap(
                line, _LINE_SIZE, initial_indent=indent, subsequent_indent=_INDENT, break_on_hyphens=False
            )
    return lines


def _timing(what: str, hundredths: int) -> list[str]:
    return [
        f"NOTE: {what}",
        f"{_INDENT}real time           {hundredths / 100:.2f} seconds",
        f"{_INDENT}cpu time            {hundredths // 2 / 100:.2f} seconds",
        _INDENT,
    ]


def _paged(lines: Sequence[str], started: datetime) -> str:
    stamp = f"{started:%H:%M %A, %B} {started.day}, {started.year}"
    pages = []
    for number, start in enumerate(range(0, len(lines), _PAGE_SIZE), 1):
        header = f"{number:<43}The SAS System{stamp:>{_LINE_SIZE - 57}}"
        pages.append("\n".join([header, "", *lines[start : start + _PAGE_SIZE]]) + "\n")
    return "\f".join(pages)
