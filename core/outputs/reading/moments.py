"""Dates and times, as programs write them in several languages."""

import re
from functools import lru_cache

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
MOMENT = re.compile(
    r"(?:(?<![0-9a-z.])|(?<=\.r)|(?<=\.sas))"  # in a PDF, a stamp can touch the program's name
    rf"(?:{_WEEKDAY} {_MONTH} {{1,2}}\d\d? (?P<clock>{_TIME}) \d{{4}}"
    rf"|(?:(?P<before>{_TIME}),? {{1,2}}(?:on )?)?(?:(?P<day>{_WEEKDAY}),? {{1,2}})?{_DATE}(?: {_WEEKDAY})?"
    rf"(?:(?:[T:/_]|,? {{1,2}}(?:at |- |/ |time: ?)?| \()(?P<after>{_TIME}))?)(?![0-9])",
    re.IGNORECASE,
)
CLOCK = re.compile(
    rf"(?:^|[,;|(]|\s\s|\t|(?<=\d) )\s?"
    r"(?:(?P<named>run ?time|time (?:of )?run|time (?:generated|printed|created))|time)"
    rf":? {{0,3}}(?P<time>{_TIME})",
    re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def is_moment(text: str) -> bool:
    return bool(MOMENT.fullmatch(text.strip()))


def without_moments(text: str) -> str:
    return MOMENT.sub("", text)


def has_sas_stamp(text: str) -> bool:
    """A time and then a weekday is how SAS heads a page, and no format for data."""
    if text.isascii() and ":" not in text:  # it has no time, and the search is slow
        return False
    return any(found["before"] and found["day"] for found in MOMENT.finditer(text))
