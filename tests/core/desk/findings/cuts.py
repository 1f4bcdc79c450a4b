"""Two small data cuts with planted changes, and a validator of two rules to report on them."""

import random
from datetime import date, timedelta
from pathlib import Path

from studydesk import api
from studydesk.sample_data.report import write_report
from tests.checking import write_tables
from tests.reports import listing

SERIOUS = ("AE", "SD0009", "No qualifiers set to 'Y', when AE is Serious")
DAY = ("AE", "SD1090", "Incorrect value for AESTDY variable")
START = date(2025, 3, 1)
TERMS = ("RASH", "COUGH", "NAUSEA", "HEADACHE", "FATIGUE", "PYREXIA", "VERTIGO", "INSOMNIA", "MYALGIA")


def event(subject, number, term, day, **values):
    started = START + timedelta(day - 1)
    record = {"STUDYID": "S1", "DOMAIN": "AE", "USUBJID": subject, "AESEQ": number, "AETERM": term, "AEDECOD": term}
    record |= {"AESEV": "MILD", "AESER": "N", "AESHOSP": "N", "AESTDTC": str(started), "AESTDY": day}
    return record | {"AEENDTC": str(started + timedelta(3))} | values


def subject_row(subject, start=START):
    return {"STUDYID": "S1", "DOMAIN": "DM", "USUBJID": subject, "RFSTDTC": str(start)}


def cut(events, starts=None):
    subjects = sorted({record["USUBJID"] for record in events})
    return {"AE": events, "DM": [subject_row(each, (starts or {}).get(each, START)) for each in subjects]}


def validate(path, day, tables):
    starts = {row["USUBJID"]: row["RFSTDTC"] for row in tables["DM"]}
    found = {SERIOUS: [], DAY: []}
    for number, row in enumerate(tables["AE"], 1):
        if row["AESER"] == "Y" and row["AESHOSP"] != "Y":
            found[SERIOUS].append(("AESER, AESHOSP", f"Y, {row['AESHOSP'] or 'null'}", number))
        start = starts[row["USUBJID"]]
        if (date.fromisoformat(row["AESTDTC"]) - date.fromisoformat(start)).days + 1 != row["AESTDY"]:
            found[DAY].append(("AESTDTC, AESTDY, SUB:RFSTDTC", f"{row['AESTDTC']}, {row['AESTDY']}, {start}", number))
    return report_on(path, day, tables, [listing(rule, rows) for rule, rows in found.items() if rows])


def report_on(path, day, tables, rows, facts=None, unprocessed=()):
    standard = {"Configuration": "SDTM-IG 3.3 (FDA).xml", "CDISC SDTM CT Version": "2025-09-26"}
    standard |= {"Generated": f"2026-01-{day:02}T10:00:00", "Software Version": "4.0.2"}
    processed = {name: ("Label", "Class", len(records)) for name, records in tables.items()}
    write_report(Path(path), rows, standard | (facts or {}), processed, {}, unprocessed)
    return Path(path)


def lay_out(old, new, root=Path()):
    """Returns the two reports and the two folders."""
    folders = write_tables(root / "cut1", old), write_tables(root / "cut2", new)
    return (validate(root / "old.xlsx", 1, old), validate(root / "new.xlsx", 2, new)), folders


def traced(result):
    """Each finding's cause, by its state, its rule and its record's number."""
    return {
        (each["state"], issue["rule"], int(each["record"] or 0)): each["cause"]
        for issue in result["issues"]
        for each in issue["traced_findings"]
    }


def causes_between(old, new):
    reports, folders = lay_out(old, new)
    return traced(api.compare_issues(*reports, data=folders))


def planted(seed):
    """Two cuts, and for each subject what was done: the rule, the state, the kind and the named values that changed."""
    chance, old, new, starts, truth = random.Random(seed), [], [], {}, {}
    plantings = ["corrected", "deleted", "added", "changed", "moved start", "other value", "kept", "none"] * 4
    chance.shuffle(plantings)
    for number, planting in enumerate(plantings):
        subject, terms = f"S1-{number:03}", chance.sample(TERMS, 5)
        days = sorted(chance.sample(range(20, 300), 5))
        before = [event(subject, at + 1, terms[at], days[at]) for at in range(4)]
        target = chance.choice(before)
        if planting in ("corrected", "deleted", "kept"):
            target["AESER"] = "Y"
        after = [dict(record) for record in before]
        later = after[before.index(target)]
        if planting == "corrected":
            later |= {"AESHOSP": "Y", "AESEV": chance.choice(["MILD", "SEVERE"])}
            truth[subject] = (SERIOUS, "gone", "corrected", [("AESHOSP", "N", "Y")])
        elif planting == "deleted":
            after.remove(later)
            truth[subject] = (SERIOUS, "gone", "deleted", [])
        elif planting == "added":
            after.insert(chance.randrange(5), event(subject, 5, terms[4], days[4], AESER="Y"))
            truth[subject] = (SERIOUS, "new", "added", [])
        elif planting == "changed":
            later["AESER"] = "Y"
            truth[subject] = (SERIOUS, "new", "changed", [("AESER", "N", "Y")])
        elif planting in ("moved start", "other value"):
            starts[subject] = START - timedelta(2)
            for record in after if planting == "other value" else ():
                record["AESEV"] = "MODERATE"
            truth[subject] = (DAY, "new", "unchanged" if planting == "moved start" else "other values", [])
        if seed % 2:  # as a program that numbers by another order would
            for at, record in enumerate(sorted(after, key=lambda record: record["AETERM"]), 1):
                record["AESEQ"] = at
        old, new = old + before, new + after
    chance.shuffle(new)
    return cut(old), cut(new, starts), truth
