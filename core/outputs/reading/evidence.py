"""Whether a date is the run's. Only evidence makes it so."""

import re
from datetime import datetime
from typing import NamedTuple

from studydesk.core.outputs.reading.clocks import agrees
from studydesk.core.outputs.reading.moments import CLOCK, MOMENT
from studydesk.core.outputs.reading.signs import COMPUTED, LAST_NUMBER, STRONG, masked

LOOK_BACK = 300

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
    rf"(?:(?:^|[.,;(\[|\0\n]|\s\s|\t| [-/] )\s?{_OF_THE_OUTPUT}(?:{STRONG}|{_WEAK})"
    rf"|(?<=\d) (?:generated|printed)){_FILLER}$",
    re.IGNORECASE,
)
_NO_WORDS = re.compile(
    r"(?:[\W_]|\b(?:draft|final|confidential|page|(?:source|program|output)(?: (?:name|file|path|code))?(?=\W*\0)"
    r"|(?:by|user(?: ?id)?:) ?[\w.@-]{1,40}|(?:sas|r) ?(?:version |v)?\d\.[\d.]*\d)\b)*+",
    re.IGNORECASE,
)
# These are seldom needed, so they are left for `re` to compile then.
# What "generated" or "created" can follow and still be said of the output:
_OWN_NAME = r"(?i)(?:study|protocol|table|listing|figure)(?: no\.)?:? ?[\w.-]*\d[\w.-]*"
_SAYS_NOT_WHAT = (
    r"(?i)\W*(?:(?:was|last) )*"
    r"(?:generated|printed|created|produced|executed|run (?:on|at)|date\W*$|date\W*(?:and )?time)"
)
_OF_DATA = r"(?i:\b(?:source|input|data ?(?:set|base)?s?|adam|sdtm|meddra|who ?drug|dictionary)\b)|\bAD[A-Z]{2}"
_PHRASE_END = r"[.;|]\s|\s\s|[\t\n\0]"
_BY_A_PROGRAM = (
    r"(?i)(?:(?:this |the )?(?:output|table|listing|figure|report) (?:was )?)?"
    r"(?:(?:generated|created|produced) (?:by|with|using|from) )?(?:(?:sas |r )?program:? )?"
    r"\0(?: \((?-i:[a-z][\w.]{1,20})\))?,? *(?:(?:was )?(?:run|executed|submitted) )?"
    r"(?:by [\w.@-]{1,40} )?(?:on|at)?[: ]*"
)
_RANGE = r" ?(?:-|\u2013|~) ?"

_OF_A_RECORD = re.compile(r"\b(?:u?subj\w*|patient|participant|sample|specimen|batch|assay|visit|dose|death)\b", re.I)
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


class Around(NamedTuple):
    """What is known of a cell's surroundings."""

    above: str  # the end of the line before
    left: str  # the other cells of its row
    right: str
    may_be_unlabelled: bool  # it is where a stamp with no label can stand
    may_be_a_title: bool  # it is the last line above a table, where a by-line stands
    has_program: bool
    made: tuple[datetime, ...]


def is_stamp(moment: re.Match[str], around: Around) -> bool:
    """By a label that is known to mean the run, a program's name, no other words, or the file's time."""
    text = moment.string
    line = _line_before(f"{around.left}{text[: moment.start()]}"[-LOOK_BACK:], around.above[-LOOK_BACK:])
    rest = masked(f"{text[moment.end() :]}{around.right}"[:LOOK_BACK]).partition("\n")[0]
    words = MOMENT.split(line)[-1]
    label = _RUN_LABEL.search(words)
    if _PROTECTED.search(_clause(words, label)) or _PROTECTED_AFTER.match(rest):
        return False
    time = moment["clock"] or moment["before"] or moment["after"]
    if time and agrees(moment[0], time, around.made):
        return True
    if words != line and re.fullmatch(_RANGE, words):
        return False
    has_words_between = any(map(str.isalpha, words.rpartition("\0")[2]))
    if around.has_program and has_words_between and re.fullmatch(_BY_A_PROGRAM, _FIELD_END.split(words)[-1]):
        return _has_no_words(_FIELD_END.split(rest)[0]) and not _OF_A_RECORD.search(line + rest)
    is_signed = around.has_program or "\0" in line + rest or (moment["before"] and moment["day"])
    if around.may_be_a_title and not is_signed and (not label or label["bare"]):
        return False
    if not label:
        return around.may_be_unlabelled and _needs_no_label(moment, line, rest, around.has_program)
    return _means_the_run(label, line, rest, bool(time), around.has_program)


def _clause(words: str, label: re.Match[str] | None) -> str:
    """An earlier sentence or field may speak of the cut-off, and a label that follows it still be the run's."""
    if not label or label[0].strip(" \t.,;([|").lower().startswith("date"):
        return words
    return re.split(r"[.;]\s|\0|\t|\s\s", words[: label.start() + 2])[-1] + label[0]


def _means_the_run(label: re.Match[str], line: str, rest: str, has_time: bool, has_program: bool) -> bool:
    follows_the_program = has_program and "\0" in line and has_time and ":" in label[0]
    signs_off = follows_the_program and not re.search("(?i)created|produced", label[0])
    if not signs_off and _is_said_of_something_else(label, has_time):
        return False
    if label["bare"]:
        others = line.removesuffix(label[0]) + CLOCK.sub("", rest)
        is_signed_off = bool(has_time or CLOCK.search(rest) or "\0" in others)  # alone, it can be a by-line
        return (is_signed_off and _has_no_words(others)) or (has_program and not _OF_A_RECORD.search(others))
    # A sample is run and a record is created too, but only an output is generated.
    return has_program or not _OF_A_RECORD.search(line) or bool(re.search("(?i)generated|printed", label[0]))


def _is_said_of_something_else(label: re.Match[str], has_time: bool) -> bool:
    """As in "Source: ADAE (created ...)". A label that does not say what was made speaks of what comes before it."""
    if not re.match(_SAYS_NOT_WHAT, label[0]):
        return False
    verb = re.search(r"\w", label[0])
    assert verb
    before = label.string[: label.start() + verb.start()]
    phrase = re.split(_PHRASE_END, before)[-1]
    begins_anew = re.match(r" [A-Z].*:", label[0])
    if not (begins_anew or _has_no_words(phrase if label["bare"] else re.sub(_OWN_NAME, "", phrase))):
        return True
    if re.search(r"\t| {5}", before[len(before.rstrip()) :]):  # it is set well apart
        return False
    field = re.split(_PHRASE_END, before.rstrip(" .;|"))[-1]
    return bool(re.search(_OF_DATA, field)) and not (has_time and re.search("(?i)generated|printed", label[0]))


def _line_before(before: str, above: str) -> str:
    """What stands before a date in its line, or else a label that ends the line above."""
    earlier, _, line = f"{above}\n{masked(before)}".rpartition("\n")
    earlier = earlier.rpartition("\n")[2].strip()
    last = _FIELD_END.split(earlier)[-1]
    if line.strip() or (len(last) >= 40 and not last.endswith(":")) or MOMENT.search(last):
        return line
    if any(pattern.search(last) for pattern in (_RUN_LABEL, _OTHER_LABEL, _PROTECTED, _OF_A_RECORD, _FEW_WORDS)):
        return f"{masked(earlier)}  "
    return line


def _needs_no_label(moment: re.Match[str], line: str, rest: str, has_program: bool) -> bool:
    words = MOMENT.split(line)[-1]
    if moment["day"]:
        rest = LAST_NUMBER.sub("", rest)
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


def _has_no_words(text: str) -> bool:
    return bool(_NO_WORDS.fullmatch(COMPUTED.sub("", text)))
