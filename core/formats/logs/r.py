"""The log of an R program: what R CMD BATCH or Rscript printed, or what logrx wrote."""

import re
from collections.abc import Iterable
from pathlib import Path

from studydesk.core.formats.logs.model import ERROR, WARNING, Log

_OF_R = re.compile(r"\s*(?:R version \d|> \S|Execution halted|Attaching package|Loading required package)|.*\blogrx\b")
_STARTS = {
    ERROR: re.compile(r"Error(?: in\b| ?:(?! [\w.:]+\s*$)| during\b)"),  # aov heads a stratum `Error: Within`
    WARNING: re.compile(
        r"Warning(?: in\b|:)|(?:In addition: )?Warning messages?:|There were \d+ (?:or more )?warnings"
    ),
}
_LOGRX = {"Errors:": ERROR, "Warnings:": WARNING}  # each heads a list, which may be empty
_NUMBERED = re.compile(r"\d+: ")


def read_r_log(path: Path, lines: Iterable[str]) -> Log:
    log, kind, heading, start, parts = Log(path), "", "", 0, list[str]()
    for number, line in enumerate(lines, 1):
        log.is_recognised = log.is_recognised or bool(_OF_R.match(line))
        text, is_next = line.strip(), kind == WARNING and bool(_NUMBERED.match(line))
        starting = next((each for each, pattern in _STARTS.items() if pattern.match(line)), "")
        if parts and text and not starting and _goes_on(parts, line, is_next):
            parts.append(text)
            continue
        if parts:
            log.add(kind, " ".join(parts), start)
        if not line[:1].isspace():
            heading = _LOGRX.get(text, "")
        elif text:
            starting = heading
        if text == "Execution halted" and not log.counts[ERROR]:
            starting = ERROR
        kind = WARNING if is_next else starting
        start, parts = number, [text] if kind else []
    if parts:
        log.add(kind, " ".join(parts), start)
    return log


def _goes_on(parts: list[str], line: str, is_next_warning: bool) -> bool:
    if parts[-1].endswith(":") and not line.startswith("> "):
        return True
    return not is_next_warning and line[:1] in " \t!" and len(parts) < 20
