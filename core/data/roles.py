"""What a variable is for, as its name tells in SDTM, SEND and ADaM."""

import re
from collections.abc import Collection

SUBJECTS = ("USUBJID", "APID", "POOLID", "SUBJID")
LINKS = ("RDOMAIN", "IDVAR", "IDVARVAL")

_SEQUENCE = re.compile(r"([A-Z]{2}|A)SEQ")
# What says which record this is: what it is about, then when. Of each line, the first that the dataset has.
_IDENTITY = (
    ("PARAMCD", "..TESTCD", "..TERM", "..TRT", "QNAM", "TSPARMCD", "TXPARMCD", "RELID", "ETCD", "PARAM", "..TEST"),
    ("RDOMAIN",),
    ("IDVARVAL",),
    ("AVISITN", "AVISIT", "VISITNUM", "VISIT"),
    ("ATPTN", "ATPT", "..TPTNUM", "..TPT"),
    ("(?!RF)..STDTC", "ASTDT", "ADT", "(?!DM)..DTC"),
)
_QUALIFIER = re.compile(r"ARMCD|SETCD|TAETORD|IDVAR|DTYPE|BASETYPE|TSSEQ|..(S?CAT|SPEC|POS|LOC|LAT|METHOD|SPID|ENDTC)")
_DISPOSITION = re.compile(r"DS(DECOD|TERM)|DC.*(REAS|DECOD).*|EO[ST].*STT|EVNTDESC|SS(ORRES|STRESC)")
_DEATH = re.compile(r"\b(DEATH|DEAD|DIED|DECEASED|FATAL)\b", re.IGNORECASE)
_OF_DEATH = re.compile(r"DTH(FL|DTC?)|..SDTH|DD(ORRES|STRESC)")
_VITAL = {
    "death": re.compile(r"DTH.*|..SDTH|AEOUT|DD(ORRES|STRESC)"),
    "seriousness": re.compile(r"(AE|CE)(SER|SLIFE|SHOSP|SDISAB|SCONG|SMIE|SCAN|SOD)|ASER"),
    "treatment": re.compile(r"(ACT)?ARM(CD)?|TRT(\d\d|SEQ)?[PA]N?|E[XC](TRT|DOS.*|ROUTE)|SETCD"),
    "date": re.compile(r".*(DTC|DTM|DT)"),
}


def subject_among(names: Collection[str]) -> str:
    return next((name for name in SUBJECTS if name in names), "")


def sequences_among(names: Collection[str]) -> list[str]:
    """Those that number a subject's records. ADaM's own comes before any that it copies from SDTM."""
    found = [name for name in names if _SEQUENCE.fullmatch(name)] if subject_among(names) else []
    return sorted(found, key=lambda name: name != "ASEQ")


def identity_among(names: Collection[str]) -> list[str]:
    lines = ([name for pattern in line for name in names if re.fullmatch(pattern, name)] for line in _IDENTITY)
    return [found[0] for found in lines if found]


def is_qualifier(name: str) -> bool:
    """Whether it often tells apart records that are about the same thing at the same time."""
    return bool(_QUALIFIER.fullmatch(name))


def is_disposition(name: str) -> bool:
    """Whether it says what became of a subject, which may be death."""
    return bool(_DISPOSITION.fullmatch(name))


def tells_of_death(value: str) -> bool:
    return bool(_DEATH.search(value))


def can_tell_of_death(name: str) -> bool:
    return bool(_OF_DEATH.fullmatch(name)) or name == "AEOUT" or is_disposition(name)


def records_a_death(name: str, value: str) -> bool:
    """For a variable that can."""
    return value.strip().upper() not in ("", "N", "NO", "U") if _OF_DEATH.fullmatch(name) else tells_of_death(value)


def concern_of(name: str, is_date: bool = False) -> str:
    """Why a team must not miss an edit to it; blank if it is like any other."""
    return next((concern for concern, pattern in _VITAL.items() if pattern.fullmatch(name)), "date" if is_date else "")
