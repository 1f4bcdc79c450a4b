"""The rest of the trial's SDTM: variables and datasets that came in after validation, and have nothing wrong in them.

They give most of the checks something to examine. The reports and the aCRF do not mention them.
"""

import random
from collections import defaultdict
from datetime import date, timedelta

from studydesk.sample_data.trial import CUTS, SEED, STUDY, Datasets, Record

FURTHER_LABELS = {
    "EG": ("ECG Test Results", "Findings"),
    "MH": ("Medical History", "Events"),
    "QS": ("Questionnaires", "Findings"),
    "SS": ("Subject Status", "Findings"),
    "SUPPAE": ("Supplemental Qualifiers for AE", "Relationship"),
    "SV": ("Subject Visits", "Special Purpose"),
    "TA": ("Trial Arms", "Trial Design"),
    "TS": ("Trial Summary", "Trial Design"),
    "TV": ("Trial Visits", "Trial Design"),
}

_ARMS = {"PBO": "Placebo", "ABC10": "ABC 10 mg"}
_BODY_SYSTEMS = {
    "HEADACHE": "Nervous system disorders",
    "DIZZINESS": "Nervous system disorders",
    "NAUSEA": "Gastrointestinal disorders",
    "RASH": "Skin and subcutaneous tissue disorders",
    "FATIGUE": "General disorders and administration site conditions",
}
_RANGES = {"GLUC": (70, 110), "ALT": (7, 40), "PH": (5, 8), "CRCL": (80, 130)}
_DOSES = {"PARACETAMOL": "500", "IBUPROFEN": "200", "OMEPRAZOLE": "20"}
_ANSWERS = ("Never", "Sometimes", "Often")
_SUMMARY = (
    ("ADAPT", "Adaptive Design", "N"),
    ("ADDON", "Added on to Existing Treatments", "N"),
    ("AGEMAX", "Planned Maximum Age of Subjects", "P80Y"),
    ("AGEMIN", "Planned Minimum Age of Subjects", "P18Y"),
    ("DCUTDESC", "Data Cutoff Description", "INTERIM REVIEW"),
    ("FCNTRY", "Planned Country of Investigational Sites", "GBR"),
    ("HLTSUBJI", "Healthy Subject Indicator", "N"),
    ("LENGTH", "Trial Length", "P4W"),
    ("NARMS", "Planned Number of Arms", "2"),
    ("OBJPRIM", "Trial Primary Objective", "To assess the safety of ABC"),
    ("OUTMSPRI", "Primary Outcome Measure", "Adverse events"),
    ("PLANSUB", "Planned Number of Subjects", "40"),
    ("RANDOM", "Trial is Randomized", "Y"),
    ("REGID", "Registry Identifier", "INVENTED"),
    ("SENDTC", "Study End Date", "2026-06-30"),
    ("SEXPOP", "Sex of Participants", "BOTH"),
    ("SPONSOR", "Clinical Study Sponsor", "INVENTED"),
    ("STOPRULE", "Study Stop Rules", "NONE"),
    ("STYPE", "Study Type", "INTERVENTIONAL"),
    ("TBLIND", "Trial Blinding Schema", "DOUBLE BLIND"),
    ("TCNTRL", "Control Type", "PLACEBO"),
    ("TITLE", "Trial Title", "Four weeks of ABC against placebo"),
    ("TPHASE", "Trial Phase Classification", "PHASE II TRIAL"),
    ("TTYPE", "Trial Type", "SAFETY"),
)


def with_further(data: Datasets, cut: int) -> Datasets:
    """Each record keeps its place and its values."""
    whole: Datasets = {name: [dict(record) for record in records] for name, records in data.items()}
    added: Datasets = defaultdict(list)
    for number, dm in enumerate(whole["DM"], 1):
        own = {name: [r for r in records if r["USUBJID"] == dm["USUBJID"]] for name, records in whole.items()}
        _complete(number, own)
        for name, records in _subject(number, own).items():
            for sequence, record in enumerate(records, 1):
                keys = {"RDOMAIN": "AE"} if name == "SUPPAE" else {"DOMAIN": name}
                numbered = {} if name in ("SV", "SUPPAE") else {f"{name}SEQ": str(sequence)}
                added[name].append({"STUDYID": STUDY, **keys, "USUBJID": dm["USUBJID"], **numbered, **record})
    for name, records in _design(whole["DM"], added["SV"], CUTS[cut]).items():
        added[name] = [{"STUDYID": STUDY, "DOMAIN": name, **record} for record in records]
    return whole | dict(sorted(added.items()))


def _complete(number: int, own: Datasets) -> None:
    (dm,), (ae,), (cm,), (ds,), (ex,) = (own[name] for name in ("DM", "AE", "CM", "DS", "EX"))
    start, dosing = date.fromisoformat(dm["RFSTDTC"]), (ex["EXSTDTC"], ex["EXENDTC"])

    def day(text: str) -> str:
        return text and str((date.fromisoformat(text) - start).days + 1)

    dm |= {"SUBJID": f"{number:03}", "SITEID": str(101 + number % 3), "COUNTRY": "GBR", "AGEU": "YEARS"}
    dm |= {"BRTHDTC": (start - timedelta(int(dm["AGE"]) * 365.25 + 20 + 9 * number)).isoformat()}
    dm |= {"RACE": ("WHITE", "ASIAN")[number % 5 == 0], "ARM": _ARMS[dm["ARMCD"]], "ACTARM": _ARMS[dm["ACTARMCD"]]}
    dm |= {"RFICDTC": (start - timedelta(7)).isoformat(), "RFXSTDTC": dosing[0], "RFXENDTC": max(dosing)}
    dm |= {"RFENDTC": ds["DSSTDTC"], "RFPENDTC": max(ds["DSSTDTC"], ae["AESTDTC"], ae["AEENDTC"])}
    dm |= {"DTHDTC": "", "DTHFL": ""}
    ae |= {"AESPID": "E01", "AEBODSYS": _BODY_SYSTEMS.get(ae["AETERM"], "Infections and infestations")}
    ae |= {"AESEV": "SEVERE" if ae["AESER"] == "Y" else ("MILD", "MODERATE")[number % 4 == 1], "AESDTH": "N"}
    ae |= {"AEREL": ("NOT RELATED", "POSSIBLY RELATED")[number % 2], "AEACN": "DOSE NOT CHANGED"}
    ae |= {"AEOUT": "RECOVERED/RESOLVED" if ae["AEENDTC"] else "NOT RECOVERED/NOT RESOLVED"}
    ae |= {"AESTDY": day(ae["AESTDTC"]), "AEENDY": day(ae["AEENDTC"])}
    cm |= {"CMDECOD": cm["CMTRT"], "CMDOSE": _DOSES[cm["CMTRT"]], "CMDOSU": "mg"}
    ds |= {"DSCAT": "DISPOSITION EVENT"}
    ex |= {"EXDOSE": "10" if ex["EXTRT"] == "ABC" else "0", "EXDOSU": "mg", "EXDOSFRM": "TABLET", "EXROUTE": "ORAL"}
    for lb in own["LB"]:
        (low, high), result = _RANGES[lb["LBTESTCD"]], float(lb["LBSTRESN"])
        lb |= {"LBCAT": "URINALYSIS" if lb["LBTESTCD"] == "PH" else "CHEMISTRY"}
        lb |= {"LBORNRLO": str(low), "LBORNRHI": str(high), "LBSTNRLO": str(low), "LBSTNRHI": str(high)}
        lb |= {"LBNRIND": "LOW" if result < low else "HIGH" if result > high else "NORMAL"}
        lb |= {name: lb.pop(name) for name in ("LBBLFL", "VISITNUM", "VISIT", "LBDTC")}  # timing comes last


def _subject(number: int, own: Datasets) -> Datasets:
    chance, records = random.Random(SEED * 2000 + number), defaultdict[str, list[Record]](list)
    for visit_number, visit, day in dict.fromkeys((r["VISITNUM"], r["VISIT"], r["VSDTC"]) for r in own["VS"]):
        when, flag = {"VISITNUM": visit_number, "VISIT": visit}, "Y" if visit_number == "1" else ""
        records["SV"].append(when | {"SVSTDTC": day, "SVENDTC": day})
        qt, rr = chance.randint(360, 420), chance.randint(750, 990)
        intervals = {"QTAG": ("QT", qt), "RRAG": ("RR", rr), "QTCFAG": ("QTcF", round(qt / (rr / 1000) ** (1 / 3)))}
        for code, (name, value) in intervals.items():
            result = {"TESTCD": code, "TEST": f"{name} Interval, Aggregate", "ORRES": str(value), "ORRESU": "ms"}
            result |= {"STRESC": str(value), "STRESN": str(value), "STRESU": "ms", "BLFL": flag}
            records["EG"].append(_prefixed("EG", result) | when | {"EGDTC": day})
        score, is_done = chance.randrange(len(_ANSWERS)), (number, visit_number) != (8, "2")
        answer = {"ORRES": _ANSWERS[score], "STRESC": str(score), "STRESN": str(score), "STAT": "", "REASND": ""}
        if not is_done:
            answer = dict.fromkeys(answer, "") | {"STAT": "NOT DONE", "REASND": "SUBJECT REFUSED"}
        question = {"TESTCD": "SLEEP1", "TEST": "Wakes at Night", "CAT": "SLEEP", "SCAT": "NIGHT"}
        records["QS"].append(_prefixed("QS", question | answer | {"BLFL": flag}) | when | {"QSDTC": day})
    condition = ("Hypertension", "Asthma", "Migraine")[number % 3]
    records["MH"] = [
        {"MHTERM": condition.upper(), "MHDECOD": condition, "MHOCCUR": "Y", "MHSTDTC": f"{2000 + number % 20}"}
    ]
    status = {"TESTCD": "SURVSTAT", "TEST": "Survival Status", "ORRES": "ALIVE", "STRESC": "ALIVE"}
    records["SS"] = [_prefixed("SS", status | {"DTC": own["DS"][0]["DSSTDTC"]})]
    qualifier = {"QNAM": "AETRTEM", "QLABEL": "Treatment Emergent Flag", "QVAL": "Y", "QORIG": "DERIVED"}
    records["SUPPAE"] = [{"IDVAR": "AESEQ", "IDVARVAL": "1"} | qualifier]
    return records


def _design(dm: list[Record], sv: list[Record], cut: str) -> Datasets:
    summary = [
        ("ACTSUB", "Actual Number of Subjects", str(len(dm))),
        ("DCUTDTC", "Data Cutoff Date", max(cut, *(record["RFPENDTC"] for record in dm))),
        ("SSTDTC", "Study Start Date", min(record["RFICDTC"] for record in dm)),
        *_SUMMARY,
    ]
    visits = dict.fromkeys((record["VISITNUM"], record["VISIT"]) for record in sv)
    return {
        "TA": [{"ARMCD": code, "ARM": arm, "TAETORD": "1", "ETCD": code} for code, arm in _ARMS.items()],
        "TS": [
            {"TSSEQ": "1", "TSPARMCD": code, "TSPARM": name, "TSVAL": value} for code, name, value in sorted(summary)
        ],
        "TV": [{"VISITNUM": n, "VISIT": visit, "TVSTRL": f"Day {14 * int(n) - 13}"} for n, visit in visits],
    }


def _prefixed(domain: str, fields: Record) -> Record:
    return {domain + name: text for name, text in fields.items()}
