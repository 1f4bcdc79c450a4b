"""A few conformance rules, applied to the sample's data so that its reports agree with it."""

from collections import Counter
from collections.abc import Callable, Iterator

from studydesk.sample_data.report import Detail, Row
from studydesk.sample_data.trial import Datasets, Record

RULES = {
    "CT2002": "A value should come from the variable's codelist. An extensible codelist may be added to.",
    "SD0006": "Each treated subject should have a record flagged as baseline.",
    "SD0009": "A serious event needs at least one seriousness criterion.",
    "SD0013": "A start date may not be later than its end date.",
    "SD0021": "An event or intervention should say when it ended, or that it is going on.",
    "SD0026": "A result as collected should have its unit.",
    "SD0029": "A result in standard form should have its unit.",
    "SD0080": "An adverse event should not start after the subject's last disposition event.",
    "SD1076": "The model allows this variable, but the implementation guide does not list it for this domain.",
    "SD2236": "A subject's actual arm differs from the planned one.",
}

_UNITS = {"", "mg/dL", "U/L", "mmHg", "beats/min"}


def validate(data: Datasets, newer_wording: bool) -> list[Row]:
    rows = [*_record_rules(data), *_codelist_rules(data)]
    baseline = {record["USUBJID"] for record in data["LB"] if record["LBBLFL"]}
    message = f"No baseline {'flag record' if newer_wording else 'result'} in LB for subject"
    rows.append(_flag(data, "DM", "SD0006", message, "USUBJID", lambda r: r["USUBJID"] not in baseline))
    for dataset, variable in (("AE", "AEDY"), ("VS", "VSREPNUM")):
        message = "Model permissible variable added into standard domain"
        rows.append(Row(dataset, "SD1076", message, 1, details=[Detail("VARIABLE", variable)]))
    return sorted((row for row in rows if row.found), key=lambda row: (row.dataset, row.rule, row.message))


def _record_rules(data: Datasets) -> Iterator[Row]:
    last = {record["USUBJID"]: record["DSSTDTC"] for record in data["DS"]}
    message = "AE start date is after the latest Disposition date"
    yield _flag(data, "AE", "SD0080", message, "AESTDTC", lambda r: r["AESTDTC"] > last[r["USUBJID"]])
    message = "No qualifiers set to 'Y', when AE is Serious"
    yield _flag(data, "AE", "SD0009", message, "AESER AESHOSP", lambda r: r["AESER"] == "Y" != r["AESHOSP"])
    yield _flag(data, "AE", "SD0021", "Missing End Time-Point value", "AEENDTC", lambda r: not r["AEENDTC"])
    yield _flag(data, "CM", "SD0021", "Missing End Time-Point value", "CMENDTC", lambda r: not r["CMENDTC"])
    message = "ACTARMCD does not equal ARMCD"
    yield _flag(data, "DM", "SD2236", message, "ARMCD ACTARMCD", lambda r: r["ARMCD"] != r["ACTARMCD"])
    message = "EXSTDTC is after EXENDTC"
    yield _flag(data, "EX", "SD0013", message, "EXSTDTC EXENDTC", lambda r: r["EXSTDTC"] > r["EXENDTC"])
    message = "Missing value for LBORRESU, when LBORRES is provided"
    yield _flag(data, "LB", "SD0026", message, "LBORRES LBORRESU", lambda r: not r["LBORRESU"])
    message = "Missing value for LBSTRESU, when LBSTRESC is provided"
    yield _flag(data, "LB", "SD0029", message, "LBSTRESC LBSTRESU", lambda r: not r["LBSTRESU"])


def _codelist_rules(data: Datasets) -> Iterator[Row]:
    vital = "Units for Vital Signs Results"
    for variable, codelist in (("LBORRESU", "Unit"), ("LBSTRESU", "Unit"), ("VSORRESU", vital)):
        counts = Counter(record[variable] for record in data[variable[:2]] if record[variable] not in _UNITS)
        details = [Detail(variable, value, count=count) for value, count in counts.items()]
        message = f"{variable} value not found in '{codelist}' extensible codelist"
        yield Row(variable[:2], "CT2002", message, counts.total(), details=details)


def _flag(data: Datasets, dataset: str, rule: str, message: str, shown: str, wrong: Callable[[Record], bool]) -> Row:
    variables = shown.split()
    details = [
        Detail(", ".join(variables), ", ".join(record[name] or "null" for name in variables), record=number)
        for number, record in enumerate(data[dataset], 1)
        if wrong(record)
    ]
    return Row(dataset, rule, message, len(details), details=details)
