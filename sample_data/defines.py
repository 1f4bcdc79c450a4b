"""What the sample's two define.xml files say.

SDTM's fits the second cut but for three things: AETERM has the first cut's length, the codelist of VSORRESU lacks the
`bpm` that came in, and the aCRF's VSPOS is not there. ADaM's fits its datasets.
"""

from collections.abc import Sequence
from pathlib import Path

from studydesk.sample_data.analysis.adam import ADAM_KEYS, ADAM_LABELS, DERIVED, adam_variable
from studydesk.sample_data.analysis.outputs import DEMOGRAPHICS, EVENTS, SERIOUS_EVENTS
from studydesk.sample_data.define_xml import Dataset, Display, Item, write_define
from studydesk.sample_data.further import FURTHER_LABELS
from studydesk.sample_data.standards import variable_named
from studydesk.sample_data.timeline import adam_time, sdtm_time
from studydesk.sample_data.trial import LABELS, Datasets

# Any other dataset has STUDYID, USUBJID and its sequence number.
_KEYS = {
    "DM": "USUBJID",
    "EG": "USUBJID EGTESTCD VISITNUM",
    "LB": "USUBJID LBTESTCD VISITNUM",
    "QS": "USUBJID QSTESTCD VISITNUM",
    "VS": "USUBJID VSTESTCD VISITNUM",
    "SUPPAE": "RDOMAIN USUBJID IDVAR IDVARVAL QNAM",
    "SV": "USUBJID VISITNUM",
    "TA": "ARMCD TAETORD",
    "TS": "TSPARMCD TSSEQ",
    "TV": "VISITNUM",
}
# The variables that the aCRF annotates, by dataset and pages.
_ON_CRF = {
    ("DM", (1,)): "STUDYID AGE SEX",
    ("VS", (2, 5)): "VISIT VSDTC VSORRES VSORRESU",
    ("LB", (3,)): "LBDTC",
    ("LB", (3, 4)): "LBORRES LBORRESU",
    ("LB", (4,)): "VISIT",
    ("AE", (6,)): "AETERM AESTDTC AEENDTC AESER AESHOSP",
    ("CM", (7,)): "CMTRT CMSTDTC CMENDTC",
    ("EX", (8,)): "EXTRT EXSTDTC EXENDTC",
    ("DS", (8,)): "DSTERM DSDECOD DSSTDTC",
}
# These two are by whole name, or without the domain's two letters.
_ASSIGNED = ("DOMAIN", "RDOMAIN", "ARMCD", "ARM", "DECOD", "BODSYS", "TESTCD", "TEST", "CAT", "SCAT", "VISITNUM")
_METHODS = {
    "USUBJID": "STUDYID and SUBJID, joined by a hyphen.",
    "SEQ": "The record's number within its subject or parameter.",
    "RFSTDTC": "The date of the baseline visit.",
    "STRESC": "The original result, in standard units.",
    "STRESN": "The standard result, as a number.",
    "BLFL": "Y for a result at the baseline visit that came before the first dose.",
    **dict.fromkeys(("DY", "STDY", "ENDY"), "The date less RFSTDTC, plus 1."),
}
_TERMS = {
    "SEX": ("F", "M"),
    "AESER": ("N", "Y"),
    "AESHOSP": ("N", "Y"),
    "AESEV": ("MILD", "MODERATE", "SEVERE"),
    "VSORRESU": ("beats/min", "mmHg"),
    "AGEGR1": ("<65", ">=65"),
    "SAFFL": ("N", "Y"),
}
_SAFETY = {"ADSL": ("SAFFL", ("TRT01P",))}
_DISPLAYS = (
    Display(
        DEMOGRAPHICS.number, DEMOGRAPHICS.title, {"ADSL": ("SAFFL", ("TRT01P", "AGE", "AGEGR1", "SEX", "WEIGHTBL"))}
    ),
    Display(EVENTS.number, EVENTS.title, _SAFETY | {"ADAE": ("TRTEMFL", ("AEDECOD",))}),
    Display(SERIOUS_EVENTS.number, SERIOUS_EVENTS.title, _SAFETY | {"ADAE": ("TRTEMFL", ("AEDECOD", "AESER"))}),
)


def write_sdtm_define(path: Path, first: Datasets, second: Datasets) -> None:
    datasets = []
    for name, records in second.items():
        items = []
        for variable in records[0]:
            measured = first[name] if variable == "AETERM" else records
            items.append(_sdtm_item(name, variable, [record[variable] for record in measured]))
        keys = ["STUDYID", *_KEYS.get(name, f"USUBJID {name}SEQ").split()]
        datasets.append(Dataset(name, *(LABELS | FURTHER_LABELS)[name], keys, items))
    write_define(path, ("SDTMIG", "3.3"), sdtm_time(0), datasets)


def _sdtm_item(dataset: str, name: str, values: Sequence[str]) -> Item:
    variable, terms = variable_named(name), _TERMS.get(name, ())
    stem = name if name in _METHODS or name in _ASSIGNED else name.removeprefix(dataset)
    for (annotated, pages), names in _ON_CRF.items():
        if annotated == dataset and name in names.split():
            return Item(variable, values, "Collected", "Investigator", pages=pages, terms=terms)
    if stem in _METHODS:
        return Item(variable, values, "Derived", "Sponsor", _METHODS[stem])
    if stem in _ASSIGNED:
        return Item(variable, values, "Assigned", "Sponsor")
    if name == "STUDYID" or dataset in ("TA", "TS", "TV"):
        return Item(variable, values, "Protocol", "Sponsor")
    return Item(variable, values, "Collected", "Vendor", terms=terms)


def write_adam_define(path: Path, adam: Datasets, cut: int) -> None:
    datasets = []
    for name, records in adam.items():
        items = [_adam_item(name, variable, [record[variable] for record in records]) for variable in records[0]]
        datasets.append(Dataset(name, *ADAM_LABELS[name], ADAM_KEYS[name], items))
    write_define(path, ("ADaMIG", "1.1"), adam_time(cut), datasets, _DISPLAYS)


def _adam_item(dataset: str, name: str, values: Sequence[str]) -> Item:
    variable, terms = adam_variable(name), _TERMS.get(name, ())
    if name in DERIVED:
        return Item(variable, values, "Derived", "Sponsor", DERIVED[name][1], terms=terms)
    domain = "DM" if dataset == "ADSL" else dataset.removeprefix("AD")
    return Item(variable, values, "Predecessor", explanation=f"{domain}.{name}", terms=terms)
