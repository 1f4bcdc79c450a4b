"""A SAS log. A message starts in the first column, and goes on in indented lines, even past a page header."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from studydesk.core.formats.logs.model import ERROR, NOTE, WARNING, Log

MOST_CODE = 1_000_000  # characters kept of the echoed program, and of what its macros made

_KINDS = {
    **dict.fromkeys(("ERROR", "FATAL", "FEHLER", "ERREUR", "ERRORE"), ERROR),
    **dict.fromkeys(("WARNING", "WARNUNG", "AVERTISSEMENT"), WARNING),
    **dict.fromkeys(("NOTE", "INFO", "HINWEIS", "NOTA"), NOTE),
}
# SAS Studio puts a blank before each line, and a macro may put its name after the first word.
_MESSAGE = re.compile(rf" ?({'|'.join(_KINDS)})(?: \d+-\d+| ?[(\[][\w .%-]+[)\]])? ?[:\uff1a]")
_ECHO = re.compile(r" ?\d+(?:[ +]*!(?P<wrapped>)|\s*\+|\s|$)| +!(?P<goes_on>)")
_MPRINT = re.compile(r" ?MPRINT\([\w.]+\):")
_PAGE_HEADER = re.compile(
    r" ?\d*\s+(?:The SAS System(?:\s\s|\s\d|\s*$)|.*\s\d\d:\d\d \w+day, \w+ +\d+, \d{4}\s*\d*\s*$)"
)
_START = re.compile(r"(\d\d:\d\d) \w+day, (\w+ +\d+, \d{4})")
_OF_A_SERVER = re.compile(r"\d{4}-\d\d-\d\dT[\d:,.]+ +[A-Z]+ +\[\d+\] +\S* +- ?")
_SUSPECT = re.compile(
    r"is uninitialized|repeats of BY values|values have been converted to|: Invalid |: Argument .* is invalid"
    r"|W\.D format was too small|Division by zero|Mathematical operations could not|Missing values were generated"
    r"|LOST CARD|went to a new line when|was not found or could not be loaded|stopped due to looping"
    r"|outside the axis range|will be overwritten by data set"
)
_STOPPED = re.compile("stopped processing this step|set option OBS=0")
_READ = re.compile(r"observations? (?:was |were )?read from the (?:data set|view) (\w+\.\w+)")
_CREATED = re.compile(r"(?:The data set|Table) (\w+\.\w+) (?:has|created)")
_OF_WRITING = re.compile("Writing |written to|The file ")
_WRITTEN = re.compile(
    r"(?:Writing .*?(?:file:|output to DISK destination|file(?= \"))|(?:bytes|records) written to(?: the file)?"
    r"|image output written to|The file \S+ is: *File ?[nN]ame=)\s*"
    r"""(?:"(?P<quoted>[^"]+)"|'(?P<single>[^']+)'|(?P<plain>.+?\.\w{2,5})(?=[,.]?(?:\s|$)|,))"""
)
_LONGEST_MESSAGE = 40  # lines


class SasLogReader:
    def __init__(self, path: Path) -> None:
        self._log = Log(path)
        self._kind, self._start, self._parts = "", 0, list[str]()
        self._echo, self._generated = _Code(), _Code()
        self._statement = ""  # of MPRINT, while it goes on

    def read(self, lines: Iterable[str]) -> Log:
        after_header = False
        for number, line in enumerate(lines, 1):
            if line[10:11] == "T" and (prefix := _OF_A_SERVER.match(line)):
                line = line[prefix.end() :]
            if "\f" in line or "SAS System" in line or "day, " in line:
                line = self._without_header(line)
                if after_header := not line:
                    continue
            if line.strip():
                self._take(line, number)
            elif not after_header:
                self._end_message()
                self._statement = ""
            after_header = False
        self._end_message()
        self._log.echo, self._log.generated = self._echo.text, self._generated.text
        self._log.is_code_cut = max(len(self._log.echo), len(self._log.generated)) >= MOST_CODE
        return self._log

    def _without_header(self, line: str) -> str:
        before, feed, after = line.rpartition("\f")
        if _MESSAGE.match(after) or not (_PAGE_HEADER.match(after) or feed):
            return after
        if not self._log.started and (found := _START.search(after)):
            with suppress(ValueError):
                self._log.started = datetime.strptime(" ".join(found.groups()), "%H:%M %B %d, %Y")
        return before

    def _take(self, line: str, number: int) -> None:
        if self._parts and line.startswith("  ") and not line.lstrip().startswith("!"):
            if len(self._parts) < _LONGEST_MESSAGE:
                self._parts.append(line.strip())
            return
        self._end_message()
        message = _MESSAGE.match(line)
        if message and not self._is_within_a_string(line):
            self._kind, self._start, self._parts = _KINDS[message[1]], number, [line.strip()]
        elif generated := _MPRINT.match(line):
            self._go_on(line[generated.end() :], "")
        elif echo := _ECHO.match(line) if not self._statement else None:
            self._echo.add(line[echo.end() :], is_new_line=echo.lastgroup is None)
        elif self._statement:
            self._go_on(line, self._statement)

    def _go_on(self, text: str, so_far: str) -> None:
        self._generated.add(text)
        self._statement = "" if text.rstrip().endswith(";") else f"{so_far[-2_000:]} {text}"

    def _is_within_a_string(self, line: str) -> bool:
        """MPRINT can wrap a PUT statement just before the word ERROR that it would print."""
        unclosed = re.sub(r"\"[^\"]*\"|'[^']*'", "", self._statement)
        return any(quote in unclosed and line.count(quote) % 2 for quote in "\"'")

    def _end_message(self) -> None:
        if not self._parts:
            return
        parts, self._parts = self._parts, []
        text, log = " ".join(parts), self._log
        if self._kind != NOTE:
            log.add(self._kind, text, self._start)
            return
        log.is_recognised = True
        if "process time" in text:
            log.has_ending = log.has_ending or "PRINTTO" in text  # the rest is then in another file
            log.has_sql = log.has_sql or "PROCEDURE SQL" in text
        elif _STOPPED.search(text) and not log.counts[ERROR]:
            log.add(ERROR, text, self._start)
        elif found := _READ.search(text):
            log.read[found[1].upper()] = None
        elif found := _CREATED.search(text):
            log.created.add(found[1].upper())
        elif _SUSPECT.search(text):
            log.add(NOTE, text, self._start)
        elif _OF_WRITING.search(text):
            # A long path is wrapped at a blank if it has one, and otherwise anywhere.
            forms = (text, "".join(parts), f"{parts[0]} {''.join(parts[1:])}")
            log.written.update(found[found.lastgroup or 0] for found in map(_WRITTEN.search, forms) if found)
        else:
            log.has_ending = log.has_ending or "The SAS System used" in text or "SAS Campus Drive" in text


class _Code:
    """Lines of code, up to a limit."""

    def __init__(self) -> None:
        self._parts: list[str] = []
        self._size = 0

    @property
    def text(self) -> str:
        return "".join(self._parts)

    def add(self, text: str, is_new_line: bool = True) -> None:
        if self._size < MOST_CODE:
            self._parts.append(f"\n{text}" if is_new_line else text)
            self._size += len(self._parts[-1])
