"""Finding run stamps, page numbers and programs' folders in a line that is known not to be data."""

import re
from collections.abc import Iterator
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from studydesk.core.formats.rtf.characters import ATOM_END, ATOM_START
from studydesk.core.outputs.model import Kind
from studydesk.core.outputs.reading.clocks import agrees

_MONTH = (
    r"(?:jan|feb|f[eé]v|m[aä]r|mrz|apr|avr|abr|ma[iy]|jun|jul|jui[nl]|aug|ao[uû]|ago|sep|o[ck]t|nov|d[eéi][cz]|ene)"
    r"(?:uary?|ruary?|ch|z|il|e|[yi]|ust|t|tember|ober|ember|vier|rier|s|let|tembre|obre|embre|ero|rero|[zi]?o"
    r"|sto|tiembre|ubre|iembre)?\.?"
)
_WEEKDAY = (
    r"(?:(?:mon|tues|wednes|thurs|fri|satur|sun)day|mon|tue|wed|thu|fri|sat|sun|(?:mon|diens|donners|frei|sams|sonn)tag"
    r"|mittwoch|(?:lun|mar|mercre|jeu|vendre|same)di|dimanche|lunes|martes|mi[eé]rcoles|jueves|viernes|s[aá]bado"
    r"|domingo|星期.|.曜日|.요일)"
)
_TIME = (
    r"(?:(?:[上下]午|午[前後]|오[전후]) ?)?\d{1,2}"
    r"(?::\d\d(?::\d\d(?:[.,]\d{1,9})?)?|[时時시] ?\d\d?[分분](?: ?\d\d?[秒초])?)"
    r"(?: ?[ap]\.?m\b\.?)?(?: Uhr)?(?:Z|[+-]\d\d:?\d\d| (?-i:UTC|GMT|[A-Z]{1,2}[SD]T|CET)\b)?"
)
_DATE = (
    rf"(?:\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{{4}}|\d\d?/\d\d?/\d\d|\d{{4}}-{_MONTH}-\d\d?"
    rf"|\d\d?\.?(?: de |[ /-])?{_MONTH}(?: de |[ /-])?(?:\d{{4}}|\d\d)|{_MONTH} {{1,2}}\d\d?,? \d{{4}}"
    r"|\d{4}[年년] {0,2}\d\d?[月월] {0,2}\d\d?[日일])"
)
_MOMENT = re.compile(
    r"(?:(?<![0-9a-z.])|(?<=\.r)|(?<=\.sas))"  # in a PDF, a stamp can touch the program's name
    rf"(?:{_WEEKDAY} {_MONTH} {{1,2}}\d\d? (?P<clock>{_TIME}) \d{{4}}"
    rf"|(?:(?P<before>{_TIME}),? {{1,2}}(?:on )?)?(?:(?P<day>{_WEEKDAY}),? {{1,2}})?{_DATE}(?: {_WEEKDAY})?"
    rf"(?:(?:[T:/_]|,? {{1,2}}(?:at |- |/ |time: ?)?| \()(?P<after>{_TIME}))?)(?![0-9])",
    re.IGNORECASE,
)
_CLOCK = re.compile(
    rf"(?:^|[,;|(]|\s\s|\t|(?<=\d) )\s?"
    r"(?:(?P<named>run ?time|time (?:of )?run|time (?:generated|printed|created))|time)"
    rf":? {{0,3}}(?P<time>{_TIME})",
    re.IGNORECASE,
)

_STRONG = (
    r"(?:generated|printed|run ?(?:date|time|on|at)|(?:program|last|date|date of|time of) run|run(?=:)|time ?stamp"
    r"|date of (?:generation|creation|output|report)|(?:output|table|listing|figure|report|file|program|date)"
    r" (?:created|produced|executed)|(?:creation|generation|execution|print|output) (?:date|time)"
    r"|erstellt|生成|作成|出力)"
)
_WEAK = r"(?:created|produced|executed|(?P<bare>date(?: ?/ ?time| and time)?(?= ?:)))"
_OF_THE_OUTPUT = (
    r"(?:(?:this|the|sas|output|table|listing|figure|graph|report|file|document|program|date|time|and|was|last|draft"
    r"|final|confidential|(?:test )?(?:rtf|pdf))[ /]|报告|报表|文件|输出|帳票){0,4}"
)
_FILLER = (
    r"(?:[\s:\uff1a,/()\[\]=\0-]|\b(?:on|at|am|date|time|and|draft|final|by [\w.@-]{1,40})\b|日期|时间|日時|日){0,30}+"
)
# A label counts only whole: "Analytical run date" is not "Run date". \0 stands for a file's name or a page number.
_RUN_LABEL = re.compile(
    rf"(?:(?:^|[.,;(\[|\0\n]|\s\s|\t| [-/] )\s?{_OF_THE_OUTPUT}(?:{_STRONG}|{_WEAK})"
    rf"|(?<=\d) (?:generated|printed)){_FILLER}$",
    re.IGNORECASE,
)
_NO_WORDS = re.compile(
    r"(?:[\W_]|\b(?:draft|final|confidential|page|(?:source|program|output)(?: (?:name|file|path|code))?(?=\W*\0)"
    r"|(?:by|user(?: ?id)?:) ?[\w.@-]{1,40})\b)*+",
    re.IGNORECASE,
)
_OF_A_RECORD = re.compile(r"\b(?:u?subj\w*|patient|participant|sample|specimen|batch|assay|visit|dose|death)\b", re.I)
_FILE = re.compile(r"<run interactively>|(?<![^\s\[(:])[^\s\[\]()]*\.(?:rtf|pdf|docx|lst|out|txt|png)\b", re.IGNORECASE)
_FEW_WORDS = re.compile(r"^[^\W\d]+(?:[ -][^\W\d]+){0,3}$")
_FIELD_END = re.compile(r"\s\s|\t|\n")
_PROTECTED = re.compile(
    r"cut[ -]?off|\bcut\b|\bdco\b|extract|snap ?shot|\block|\bdbl\b|freeze|frozen|transfer|download|\bas of\b"
    r"|\bdata(?:base)?(?: date| (?:was |were )?(?:generated|created|produced))"
    r"|stichtag|datenstand|截止|提取|カットオフ|抽出",
    re.IGNORECASE,
)
_PROTECTED_AFTER = re.compile(
    rf"\s?[(\[]?(?:(?:is|was|the|data|database) ){{0,4}}(?:{_PROTECTED.pattern})[^\d:]*$", re.I
)
_OTHER_LABEL = re.compile(r"(?:[:=]|\b(?:on|at|from|to|since|until|through|before|after|of|and|by|dated?))\s*$", re.I)

_NUMBER = rf"(?:\d{{1,6}}|{ATOM_START}(?:NUM|SECTION)?PAGES?{ATOM_END})"
_PAGE_WORD = r"(?:page|seite|p[aá]gina)(?: no\.)?:? {0,4}"
_PAGE = re.compile(
    rf"(?<![a-z])(?<!crf )(?<!see )(?<!on )(?<!protocol )(?<!sap ){_PAGE_WORD}"
    rf"(?P<of>{_NUMBER} {{0,4}}(?:of|/|von|de|sur) {{0,4}}{_NUMBER})"
    rf"|(?:^|\t|  |[(\[])\s?{_PAGE_WORD}(?P<alone>{_NUMBER})(?=[)\]]?(?:\s*$|\t|  ))"
    rf"|第 ?(?P<chinese>{_NUMBER} ?页(?:[ ,/\uff0c]{{0,3}}共 ?{_NUMBER} ?页)?)",
    re.IGNORECASE,
)
_COMPUTED = re.compile(f"{ATOM_START}(?:(?:NUM|SECTION)?PAGES?|(?:PRINT)?DATE|TIME){ATOM_END}")
_LAST_NUMBER = re.compile(rf"\s+({_NUMBER})\s*$")
_PROGRAM = re.compile(
    r"(?<![\w.+-])[\w.+-]{1,200}\.(?:sas|r|rmd|qmd|py|sql|do|jl)(?:(?![\w-]|\.\w)|(?=\d\d?:\d\d))", re.IGNORECASE
)
_NAME = r"[^\s/\\:\[\]()<>\"',;=]"
_FOLDER = re.compile(
    rf"(?:(?:\b[A-Za-z]:[/\\]|\\\\|(?<!\S)/)(?:{_NAME}+(?: {_NAME}+){{0,3}}[/\\]+)*|[/\\]*(?:{_NAME}+[/\\]+)+|[/\\])$"
)
_SIGN = re.compile(rf"\s*(?:{_STRONG}|(?:created|produced|executed) ?(?:on|:)|(?:program|source)[a-z ]{{0,12}}:)", re.I)
_HAS_DIGIT = re.compile(rf"[0-9/\\{ATOM_START}]")
_ANY_SIGN = re.compile(rf"(?i)[/\\{ATOM_START}第]|page|seite|p[aá]gina|\d:\d|\d{{4}}|[a-z][ .-]{{0,2}}\d\d|[时時시]")
_LOOK_BACK = 300

Found = tuple[int, int, Kind]


class Around(NamedTuple):
    """What is known of a cell's surroundings."""

    above: str  # the end of the line before
    left: str  # the other cells of its row
    right: str
    may_be_unlabelled: bool  # it is where a stamp with no label can stand
    has_program: bool
    made: tuple[datetime, ...]


@lru_cache(maxsize=4096)
def is_signed(field: str) -> bool:
    """Whether a field says that it is about the run: a page number, or a label such as Program or Generated."""
    return bool(_SIGN.match(field) or has_page_number(field))


@lru_cache(maxsize=4096)
def may_have_any(text: str) -> bool:
    """A quick first look, which most rows of a table fail."""
    return bool(_ANY_SIGN.search(text))


def has_page_number(text: str) -> bool:
    return any(found["of"] or found["chinese"] for found in _PAGE.finditer(text))


@lru_cache(maxsize=4096)
def names_a_program(text: str) -> bool:
    return bool(_PROGRAM.search(text)) or "<run interactively>" in text


@lru_cache(maxsize=4096)
def is_moment(text: str) -> bool:
    return bool(_MOMENT.fullmatch(text.strip()))


def without_moments(text: str) -> str:
    return _MOMENT.sub("", text)


def has_sas_stamp(text: str) -> bool:
    """A time and then a weekday is how SAS heads a page, and no format for data."""
    if text.isascii() and ":" not in text:  # it has no time, and the search is slow
        return False
    return any(found["before"] and found["day"] for found in _MOMENT.finditer(text))


@lru_cache(maxsize=8192)
def find(text: str, around: Around) -> tuple[Found, ...]:
    """Remembered, as each page has the same lines, and so has a redline that is read back."""
    return tuple(_find(text, around))


def _find(text: str, around: Around) -> Iterator[Found]:
    if not _HAS_DIGIT.search(text):
        return
    for page in _PAGE.finditer(text):
        yield *page.span(page.lastgroup or 0), Kind.PAGE_NUMBER
    for program in _PROGRAM.finditer(text):
        if folder := _FOLDER.search(text, max(0, program.start() - _LOOK_BACK), program.start()):
            yield *folder.span(), Kind.FOLDER
    stamp_ends = []
    for moment in _MOMENT.finditer(text):
        if _is_stamp(moment, around):
            stamp_ends.append(moment.end())
            yield *moment.span(), Kind.STAMP
            if moment["day"] and (number := _LAST_NUMBER.match(text, moment.end())):
                yield *number.span(1), Kind.PAGE_NUMBER
    for field in _COMPUTED.finditer(text):
        yield *field.span(), Kind.PAGE_NUMBER if "PAGE" in field[0] else Kind.STAMP
    for clock in _CLOCK.finditer(text):
        if clock["named"] or any(not text[end : clock.start()].strip() for end in stamp_ends if end <= clock.start()):
            yield *clock.span("time"), Kind.STAMP


def _is_stamp(moment: re.Match[str], around: Around) -> bool:
    """Only on evidence: a label that is known to mean the run, a program's name, no other words, or the file's time."""
    text = moment.string
    line = _line_before(f"{around.left}{text[: moment.start()]}"[-_LOOK_BACK:], around.above[-_LOOK_BACK:])
    rest = _masked(f"{text[moment.end() :]}{around.right}"[:_LOOK_BACK]).partition("\n")[0]
    words = _MOMENT.split(line)[-1]
    labelled = _RUN_LABEL.search(words)
    # An earlier sentence or field may speak of the cut-off, and a label that follows it still be the run's.
    clause = words
    if labelled and not labelled[0].strip().lower().startswith("date"):
        clause = re.split(r"[.;]\s|\0|\t|\s\s", words[: labelled.start() + 2])[-1] + labelled[0]
    if _PROTECTED.search(clause) or _PROTECTED_AFTER.match(rest):
        return False
    time = moment["clock"] or moment["before"] or moment["after"]
    if time and agrees(moment[0], time, around.made):
        return True
    if not labelled:
        return around.may_be_unlabelled and _needs_no_label(moment, line, rest, around.has_program)
    others = line.removesuffix(labelled[0]) + _CLOCK.sub("", rest)
    if labelled["bare"]:
        is_signed_off = bool(time or _CLOCK.search(rest) or "\0" in others)  # alone, it can be a by-line
        return (is_signed_off and _has_no_words(others)) or (around.has_program and not _OF_A_RECORD.search(others))
    # A sample is run and a record is created too, but only an output is generated.
    return around.has_program or not _OF_A_RECORD.search(line) or bool(re.search("(?i)generated|printed", labelled[0]))


def _line_before(before: str, above: str) -> str:
    """What stands before a date in its line, or else a label that ends the line above."""
    earlier, _, line = f"{above}\n{_masked(before)}".rpartition("\n")
    earlier = earlier.rpartition("\n")[2].strip()
    last = _FIELD_END.split(earlier)[-1]
    if line.strip() or (len(last) >= 40 and not last.endswith(":")) or _MOMENT.search(last):
        return line
    if any(pattern.search(last) for pattern in (_RUN_LABEL, _OTHER_LABEL, _PROTECTED, _OF_A_RECORD, _FEW_WORDS)):
        return f"{_masked(earlier)}  "
    return line


def _needs_no_label(moment: re.Match[str], line: str, rest: str, has_program: bool) -> bool:
    words = _MOMENT.split(line)[-1]
    if moment["day"]:
        rest = _LAST_NUMBER.sub("", rest)
    *fields, own = _FIELD_END.split(words.rpartition("\0")[2] if has_program else words)
    if _OTHER_LABEL.search(words) or not _has_no_words(own) or not _has_no_words(_FIELD_END.split(rest)[0]):
        return False
    neighbour = next((field for field in reversed(fields) if field.strip()), "")
    if moment["before"] and moment["day"]:  # as SAS heads a page, beside whatever title
        return not _OF_A_RECORD.search(neighbour) or words.endswith(" " * 5)
    if has_program:  # the field before it must not be its label
        is_complete = _has_no_words(neighbour) or bool(re.search(r":\s?\S", neighbour))
        return is_complete and not _OF_A_RECORD.search(line + rest)
    return bool(moment["clock"] or moment["before"] or moment["after"]) and _has_no_words(line + rest)


def _masked(text: str) -> str:
    """With \\0 for each file's name, with its folder, and for each page number."""
    for program in reversed(list(_PROGRAM.finditer(text))):
        folder = _FOLDER.search(text, 0, program.start())
        text = f"{text[: folder.start() if folder else program.start()]}\0{text[program.end() :]}"
    return _PAGE.sub("\0", _FILE.sub("\0", text))


def _has_no_words(text: str) -> bool:
    return bool(_NO_WORDS.fullmatch(_COMPUTED.sub("", text)))
