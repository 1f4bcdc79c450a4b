"""The invented trial ABC-101: its SDTM records at each of two data cuts, with faults planted in them."""

import random
from datetime import date, timedelta

Record = dict[str, str]
Datasets = dict[str, list[Record]]

STUDY = "ABC-101"
SEED = 101
CUTS = ("2026-03-02", "2026-04-11")
LABELS = {
    "AE": ("Adverse Events", "Events"),
    "CM": ("Concomitant Medications", "Interventions"),
    "DM": ("Demographics", "Special Purpose"),
    "DS": ("Disposition", "Events"),
    "EX": ("Exposure", "Interventions"),
    "LB": ("Laboratory Test Results", "Findings"),
    "VS": ("Vital Signs", "Findings"),
}

TESTS = {
    "GLUC": "Glucose",
    "ALT": "Alanine Aminotransferase",
    "PH": "pH",
    "CRCL": "Creatinine Clearance",
    "SYSBP": "Systolic Blood Pressure",
    "PULSE": "Pulse Rate",
}

_SUBJECTS = (24, 30)
_VISITS = (("BASELINE", 0), ("WEEK 2", 14), ("WEEK 4", 28))
_LAB_TESTS = (("GLUC", "mg/dL", 70, 120), ("ALT", "U/L", 10, 45), ("PH", "", 5, 8), ("CRCL", "mL/min/BSA", 70, 125))
_VITAL_SIGNS = (("SYSBP", "mmHg", 105, 150), ("PULSE", "beats/min", 55, 95))


def datasets_at(cut: int) -> Datasets:
    """A subject's records are the same at both cuts, apart from the faults that were corrected or came in."""
    datasets: Datasets = {name: [] for name in LABELS}
    for number in range(1, _SUBJECTS[cut] + 1):
        for domain, records in _subject(number, corrected=cut > 0).items():
            for sequence, record in enumerate(records, 1):
                keys = {"STUDYID": STUDY, "DOMAIN": domain, "USUBJID": f"{STUDY}-{number:03}"}
                datasets[domain].append(keys | ({} if domain == "DM" else {f"{domain}SEQ": str(sequence)}) | record)
    return datasets


def _subject(number: int, corrected: bool) -> Datasets:
    chance = random.Random(SEED * 1000 + number)
    late = number > _SUBJECTS[0]
    start = date(2026, 2, 9) + timedelta(number) if late else date(2025, 12, 1) + timedelta(2 * number)

    def day(offset: int) -> str:
        return (start + timedelta(offset)).isoformat()

    arm = ("PBO", "ABC10")[number % 2]
    demographics = {"RFSTDTC": day(0), "AGE": str(chance.randint(24, 78)), "SEX": chance.choice("FM"), "ARMCD": arm}
    onset = 30 if number in (26, 29) else chance.randint(1, 20)
    serious = number in (4, 17)
    term = chance.choice(("HEADACHE", "NAUSEA", "DIZZINESS", "RASH", "FATIGUE"))
    if number == 17:  # the answer to one query shows in the report, the checks, the lengths and the tables
        term = "UPPER RESPIRATORY TRACT INFECTION" if corrected else "COLD"
    event = {
        "AETERM": term,
        "AEDECOD": term.capitalize(),
        "AESER": "Y" if serious else "N",
        "AESHOSP": "Y" if serious and corrected else "N",
        "AESTDTC": day(onset),
        "AEENDTC": "" if number % 3 == 0 else day(onset + chance.randint(1, 6)),
        "AEDY": str(onset + 1),
    }
    medication = {
        "CMTRT": chance.choice(("PARACETAMOL", "IBUPROFEN", "OMEPRAZOLE")),
        "CMSTDTC": day(2),
        "CMENDTC": "" if late and number % 2 else day(9),
    }
    dosing = (day(28), day(0)) if number == 11 and not corrected else (day(0), day(28))
    labs, vitals = [], []
    for visit_number, (visit, offset) in enumerate(_VISITS, 1):
        when = {"VISITNUM": str(visit_number), "VISIT": visit}
        for code, unit, low, high in _LAB_TESTS:
            mistyped = code == "GLUC" and (number == 7 or (number in (2, 13, 19) and not corrected))
            labs.append(_result("LB", code, chance.randint(low, high), "mg/dl" if mistyped else unit, unit))
            unflagged = number == 9 or (number in (5, 21) and not corrected)
            labs[-1] |= {"LBBLFL": "" if offset or unflagged else "Y", **when, "LBDTC": day(offset)}
        for code, unit, low, high in _VITAL_SIGNS:
            vitals.append(
                _result("VS", code, chance.randint(low, high), "bpm" if late and code == "PULSE" else unit, unit)
            )
            vitals[-1] |= {"VSBLFL": "" if offset else "Y", **when, "VSDTC": day(offset), "VSREPNUM": "1"}
    return {
        "AE": [event],
        "CM": [medication],
        "DM": [demographics | {"ACTARMCD": "PBO" if number in (3, 15) else arm}],
        "DS": [{"DSTERM": "COMPLETED", "DSDECOD": "COMPLETED", "DSSTDTC": day(28)}],
        "EX": [
            {
                "EXTRT": "PLACEBO" if arm == "PBO" or number in (3, 15) else "ABC",
                "EXSTDTC": dosing[0],
                "EXENDTC": dosing[1],
            }
        ],
        "LB": labs,
        "VS": vitals,
    }


def _result(domain: str, code: str, value: int, collected_unit: str, unit: str) -> Record:
    fields = {"TESTCD": code, "TEST": TESTS[code], "ORRES": str(value), "ORRESU": collected_unit}
    fields |= {"STRESC": str(value), "STRESN": str(value), "STRESU": unit}
    return {domain + name: text for name, text in fields.items()}
