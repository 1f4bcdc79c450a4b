"""Which log, program and display in define.xml belong to an output: by the file written, and else by name."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

from studydesk.core.desk.tracing.runs import Side
from studydesk.core.desk.tracing.shelf import Shelf, undated
from studydesk.core.files import saved_at
from studydesk.core.formats.logs.model import ERROR, Log
from studydesk.core.formats.programs.model import file_name
from studydesk.core.outputs.model import Output
from studydesk.core.text import bare

if TYPE_CHECKING:
    from studydesk.core.formats.define.model import Display

_MOMENTS, _A_RUN = timedelta(minutes=1), timedelta(days=1)
_PROGRAM = re.compile(r"[\w.+-]+?\.(?:sas|r|rmd|qmd)\b(?![\w-]|\.\w)", re.IGNORECASE)
_OF_QC = re.compile(r"^(?:qc|v|val|ver|ir)[_-]|[_-](?:qc|v|val)\.", re.IGNORECASE)
_OF_AN_OUTPUT = re.compile(r"\.(?:rtf|pdf|docx|lst|out|txt|png)$", re.IGNORECASE)
_NUMBERED = re.compile(
    r"\s*(?:(?P<kind>[tlfg])(?:able|ab|isting|ist|igure|ig|raph)?)?[\s._-]*"
    r"(?P<number>\d+[a-z]?(?![a-z])(?:[._-]\d+[a-z]?(?![a-z]))+)",
    re.IGNORECASE,
)


class Files:
    """Some programs or some logs, to be looked up."""

    def __init__(self, paths: Sequence[Path], written_by: Callable[[Path], Iterable[str]]) -> None:
        self._paths, self._written_by = paths, written_by
        self._by_name: dict[str, list[Path]] = defaultdict(list)
        self._by_number: dict[tuple[str, ...], list[Path]] = defaultdict(list)
        self._by_written: dict[str, list[Path]] | None = None
        for path in paths:
            self._by_name[_stem(path.name)].append(path)
            self._by_number[_numbered(path.stem)[1]].append(path)

    def writing(self, output: Output) -> list[Path]:
        if self._by_written is None:
            self._by_written = defaultdict(list)
            for path in self._paths:
                for name in {file_name(file).casefold() for file in self._written_by(path)}:
                    self._by_written[name].append(path)
        writers = self._by_written.get(file_name(output.name).casefold(), [])
        return [path for path in writers if _OF_QC.search(output.name) or not _OF_QC.search(path.name)]

    def named(self, *names: str) -> list[Path]:
        """Those of the first name that any has, whatever their suffix."""
        if not self._paths:
            return []
        return next((found for name in names if name and (found := self._by_name.get(_stem(name)))), [])

    def numbered_as(self, output: Output) -> list[Path]:
        """As t_14_1_01.sas is for 14-1.01.rtf. Where several could be, none is."""
        kind, number = _numbered(Path(output.name).stem)
        kind = kind or _numbered(output.title)[0]
        found = [path for path in self._by_number.get(number, []) if _is_kind(_numbered(path.stem)[0], kind)]
        return found if number and len({_stem(path.name) for path in found}) == 1 else []


class Matcher:
    def __init__(self, shelf: Shelf, side: Side) -> None:
        def written_by_program(path: Path) -> set[str]:
            code = shelf.code(path)
            return code.files.union(*(macro.files for macro in code.macros.values())) if code else set()

        def written_by_log(path: Path) -> set[str]:
            return log.written if (log := shelf.log(path)) else set()

        self._shelf = shelf
        self.programs = Files(shelf.programs(side), written_by_program)
        self.logs = Files(shelf.logs(side), written_by_log)

    def program_and_log(self, output: Output) -> tuple[Path | None, Path | None]:
        """A program that failed wrote nothing, so its log is found by the program's name."""
        credited = [name for line in output.credits.lines for name in _PROGRAM.findall(line)]
        names = (*credited, output.name)
        writer = _best(self.logs.writing(output), output, names)
        namesake = _best(self.logs.named(*names), output, names)
        log = self._likelier(writer, namesake, output)
        programs = (
            self.programs.named(log.name if log and writer else "")
            or self.programs.writing(output)
            or self.programs.named(*names)
            or self.programs.numbered_as(output)
        )
        program = _best(programs, output, names)
        names = (program.name if program else "", *names)
        namesake = _best(self.logs.named(*names) or self.logs.numbered_as(output), output, names)
        return program, self._likelier(writer, namesake, output)

    def _likelier(self, writer: Path | None, namesake: Path | None, output: Output) -> Path | None:
        """A driver's log must not stand in for the program's own, where that failed, is later, or has all the work."""
        if not (writer and namesake):
            return writer or namesake
        driver, own = self._shelf.log(writer), self._shelf.log(namesake)
        if not (driver and own):
            return namesake
        if any(map(_OF_AN_OUTPUT.search, own.written)) and not has_written(own, output):
            return writer
        lead = (saved_at(namesake) or datetime.min) - (saved_at(writer) or datetime.min)
        is_telling = bool(own.counts[ERROR]) or (bool(own.read) and not driver.read)
        return namesake if lead > _MOMENTS or (is_telling and -lead < _A_RUN) else writer


def has_written(log: Log, output: Output) -> bool:
    return any(file_name(file).casefold() == file_name(output.name).casefold() for file in log.written)


def displays_of(output: Output, displays: Sequence["Display"]) -> list["Display"]:
    """By the number in its title or its name, or else by its title's words."""
    if output.tables:
        numbers = [each for table in output.tables if (each := _numbered(table.name))[1]]
    else:
        numbers = [each for text in (output.title, Path(output.name).stem) if (each := _numbered(text))[1]][:1]
    if numbers:
        return [
            display
            for display in displays
            for kind, number in numbers
            if _numbered(display.name)[1] == number and _is_kind(_numbered(display.name)[0], kind)
        ]
    own = (bare(output.title), _stem(output.name))
    return [each for each in displays if bare(each.name) in own or (each.title and bare(each.title) in own)]


def _best(paths: Sequence[Path], output: Output, names: Sequence[str]) -> Path | None:
    """Of several, the one that has one of the names and lies in a folder like the output's. They come newest first."""
    if len(paths) < 2:
        return paths[0] if paths else None
    stems, folders = set(map(_stem, names)), set(Path(output.name).parent.parts)
    suffixes = {Path(name).suffix.lower() for name in names}

    def likeness(path: Path) -> tuple[bool, int, bool]:
        return _stem(path.name) in stems, len(folders.intersection(path.parts)), path.suffix.lower() in suffixes

    return max(paths, key=likeness)


def _stem(name: str) -> str:
    """t-14-1-1.rtf is t_14_1_1.sas, and is not t-14-11.sas."""
    stem = re.sub(r"(?:\.(?:sas|r|rtf))?\.[A-Za-z]\w{0,4}$", "", undated(file_name(name)), flags=re.IGNORECASE)
    return bare(re.sub(r"(?<=\d)[\W_]+(?=\d)", "x", stem))


def _numbered(text: str) -> tuple[str, tuple[str, ...]]:
    """The kind and the number that start a name or a title: t and 14, 3, 1 for Table 14-3.01."""
    found = _NUMBERED.match(text)
    if not found:
        return "", ()
    kind = (found["kind"] or "").lower().replace("g", "f")
    return kind, tuple(part.lstrip("0") for part in re.split(r"[._-]", found["number"].lower()))


def _is_kind(one: str, other: str) -> bool:
    return one == other or not (one and other)
