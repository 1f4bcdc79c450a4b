"""What a log says went wrong, and what it says was read and written."""

import re
from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

ERROR, WARNING, NOTE = "error", "warning", "note"
MOST_MESSAGES = 2_000  # distinct ones of each kind; the rest are only counted

_LONGEST = 1_000
_FOLDER = re.compile(r"""[^\s'"]*[/\\]""")
_VALUE = re.compile(r"(?<==)'[^']*'|(?<![\w$])\d+(?!\w)")
_PLACES = re.compile(r"#(?:[ :#-]|at)*")


class Message(NamedTuple):
    kind: str
    text: str  # as it first appears
    line: int
    times: int = 1


@dataclass
class Log:
    path: Path
    is_recognised: bool = False  # as SAS's or R's; if not, having no errors means nothing
    has_ending: bool = False  # the lines with which SAS closes a batch run
    has_sql: bool = False  # which reads datasets without a note
    started: datetime | None = None
    counts: Counter[str] = field(default_factory=Counter)  # of each kind
    messages: dict[str, Message] = field(default_factory=dict)  # by what stays the same from run to run
    read: dict[str, None] = field(default_factory=dict)  # datasets, as LIBRARY.NAME
    created: set[str] = field(default_factory=set)
    written: set[str] = field(default_factory=set)  # files, with their folders
    echo: str = ""  # the program, as SAS repeats it
    generated: str = ""  # the code that its macros made
    is_code_cut: bool = False
    _distinct: Counter[str] = field(default_factory=Counter)

    def add(self, kind: str, text: str, line: int) -> None:
        self.counts[kind] += 1
        text = " ".join(text[:_LONGEST].split())
        key = _PLACES.sub("#", _VALUE.sub("#", _FOLDER.sub("", text)))
        if known := self.messages.get(key):
            self.messages[key] = known._replace(times=known.times + 1)
        elif self._distinct[kind] < MOST_MESSAGES:
            self._distinct[kind] += 1
            self.messages[key] = Message(kind, text, line)
