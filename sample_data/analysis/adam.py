"""The trial's ADaM datasets, derived from its SDTM records. Values are text, and dates are in ISO 8601."""

import random

from studydesk.core.formats.datasets.columns import Variable
from studydesk.sample_data.standards import variable_named
from studydesk.sample_data.trial import SEED, Datasets, Record

ADAM_LABELS = {
    "ADSL": ("Subject-Level Analysis Dataset", "Subject Level Analysis Dataset"),
    "ADAE": ("Adverse Events Analysis Dataset", "Occurrence Data Structure"),
    "ADLB": ("Laboratory Analysis Dataset", "Basic Data Structure"),
    "ADVS": ("Vital Signs Analysis Dataset", "Basic Data Structure"),
}
ADAM_KEYS = {
    "ADSL": ("USUBJID",),
    "ADAE": ("USUBJID", "AESEQ"),
    "ADLB": ("USUBJID", "PARAMCD", "AVISITN"),
    "ADVS": ("USUBJID", "PARAMCD", "AVISITN"),
}
# Each derived variable's label and derivation. The others are copied from SDTM.
DERIVED = {
    "TRT01P": ("Planned Treatment for Period 01", "DM.ARM."),
    "TRT01A": ("Actual Treatment for Period 01", "DM.ACTARM."),
    "TRTSDT": ("Date of First Exposure to Treatment", "DM.RFSTDTC as a date."),
    "AGEGR1": ("Pooled Age Group 1", "AGE, divided at 65 years."),
    "RANDFL": ("Randomized Population Flag", "Y if DM.ARMCD has a value, and otherwise N."),
    "SAFFL": ("Safety Population Flag", "Y if the subject has a record in EX, and otherwise N."),
    "COH1FL": ("Cohort 1 Population Flag", "Y for the first 12 subjects, and otherwise N."),
    "EOSSTT": ("End of Study Status", "COMPLETED if DS.DSDECOD is, and otherwise DISCONTINUED."),
    "WEIGHTBL": ("Baseline Weight (kg)", "From the sites' screening records, which are not in SDTM."),
    "ASTDT": ("Analysis Start Date", "AE.AESTDTC as a date."),
    "TRTEMFL": ("Treatment Emergent Analysis Flag", "Y if ASTDT is on or after ADSL.TRTSDT."),
    "PARAMCD": ("Parameter Code", "The test's short name."),
    "PARAM": ("Parameter", "The test's name and its standard unit."),
    "AVISIT": ("Analysis Visit", "VISIT in title case."),
    "AVISITN": ("Analysis Visit (N)", "VISITNUM."),
    "AVAL": ("Analysis Value", "The numeric result in standard units."),
    "ABLFL": ("Baseline Record Flag", "The baseline flag of the SDTM record."),
    "BASE": ("Baseline Value", "AVAL of the parameter's record that has ABLFL = Y."),
    "CHG": ("Change from Baseline", "AVAL - BASE, after baseline."),
}

_NUMERIC = ("WEIGHTBL", "AVISITN", "AVAL", "BASE", "CHG")
_DATES = ("TRTSDT", "ASTDT")
_COPIED_LABELS = {"AETERM": "Reported Term for the Adverse Event", "AEDECOD": "Dictionary-Derived Term"}
_PARAMETERS = {
    "GLUC": "Glucose (mg/dL)",
    "ALT": "ALT (U/L)",
    "PH": "pH",
    "CRCL": "Creatinine Clearance (mL/min/BSA)",
    "SYSBP": "Systolic BP (mmHg)",
    "PULSE": "Pulse (beats/min)",
}
_COHORT_SIZE = 12
_WEIGHT_CORRECTIONS = {6: 2.5, 14: -4.0, 22: 9.0}  # in kg, by subject
_HEAVY_SUBJECT = 28  # too heavy for the demographics table's format, as its log then says


def adam_variable(name: str) -> Variable:
    if name in _DATES:
        return Variable(name, DERIVED[name][0], numeric=True, format="DATE9.")
    if name in DERIVED:
        return Variable(name, DERIVED[name][0], numeric=name in _NUMERIC)
    if name in _COPIED_LABELS:
        return Variable(name, _COPIED_LABELS[name])
    return variable_named(name)


def adam_of(sdtm: Datasets, cut: int) -> Datasets:
    """`sdtm` is the whole of it, as `with_further` gives it. The cut decides whether weights have been corrected."""
    subjects = {dm["USUBJID"]: _subject(dm, sdtm, corrected=cut > 0) for dm in sdtm["DM"]}
    return {
        "ADSL": list(subjects.values()),
        "ADAE": [_event(ae, subjects[ae["USUBJID"]]) for ae in sdtm["AE"]],
        "ADLB": _results(sdtm["LB"], "LB"),
        "ADVS": _results(sdtm["VS"], "VS"),
    }


def _copied(record: Record, names: str) -> Record:
    return {name: record[name] for name in names.split()}


def _subject(dm: Record, sdtm: Datasets, corrected: bool) -> Record:
    number = int(dm["SUBJID"])
    is_treated = any(ex["USUBJID"] == dm["USUBJID"] for ex in sdtm["EX"])
    has_completed = any((ds["USUBJID"], ds["DSDECOD"]) == (dm["USUBJID"], "COMPLETED") for ds in sdtm["DS"])
    return {
        **_copied(dm, "STUDYID USUBJID SUBJID SITEID AGE AGEU"),
        "AGEGR1": "<65" if float(dm["AGE"]) < 65 else ">=65",
        **_copied(dm, "SEX RACE ARM"),
        "TRT01P": dm["ARM"],
        "TRT01A": dm["ACTARM"],
        "TRTSDT": dm["RFSTDTC"],
        "RANDFL": "Y" if dm["ARMCD"] else "N",
        "SAFFL": "Y" if is_treated else "N",
        "COH1FL": "Y" if number <= _COHORT_SIZE else "N",
        "EOSSTT": "COMPLETED" if has_completed else "DISCONTINUED",
        "WEIGHTBL": f"{_weight(number, corrected):.1f}",
    }


def _weight(number: int, corrected: bool) -> float:
    if number == _HEAVY_SUBJECT:
        return 104.2
    weight = random.Random(SEED * 3000 + number).randint(520, 900) / 10
    return weight + _WEIGHT_CORRECTIONS.get(number, 0) if corrected else weight


def _event(ae: Record, subject: Record) -> Record:
    event = _copied(ae, "STUDYID USUBJID AESEQ AETERM AEDECOD AEBODSYS AESEV AESER AESHOSP AEREL AESTDTC AEENDTC")
    return event | {"ASTDT": ae["AESTDTC"], "TRTEMFL": "Y" if ae["AESTDTC"] >= subject["TRTSDT"] else ""}


def _results(findings: list[Record], domain: str) -> list[Record]:
    code, result, flag = f"{domain}TESTCD", f"{domain}STRESN", f"{domain}BLFL"
    baselines = {(finding["USUBJID"], finding[code]): finding[result] for finding in findings if finding[flag]}
    records = []
    for finding in findings:
        value, base = finding[result], baselines.get((finding["USUBJID"], finding[code]), "")
        records.append(
            {
                **_copied(finding, "STUDYID USUBJID"),
                "PARAMCD": finding[code],
                "PARAM": _PARAMETERS[finding[code]],
                "AVISIT": finding["VISIT"].title(),
                "AVISITN": finding["VISITNUM"],
                "AVAL": value,
                "ABLFL": finding[flag],
                "BASE": base,
                "CHG": f"{float(value) - float(base):g}" if value and base and not finding[flag] else "",
            }
        )
    return records
