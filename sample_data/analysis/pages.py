"""The pages of each output, worked out from ADaM records."""

import statistics
from collections.abc import Callable, Sequence

from studydesk.sample_data.analysis import outputs
from studydesk.sample_data.analysis.rtf import Rows, bar_chart, table
from studydesk.sample_data.trial import Datasets, Record

_ARMS = ("Placebo", "ABC 10 mg")
_VISITS = ("Baseline", "Week 2", "Week 4")
_LISTING_ROWS = 16


def pages_of(output: outputs.Output, adam: Datasets, cut: int) -> list[str]:
    """The two tables of the first cohort have the same numbers at both cuts; one of them changes its format."""
    data = {
        dataset: [{name: record[name] for name in variables} for record in adam[dataset]]
        for dataset, variables in output.reads.items()
    }
    if output is outputs.LISTING:
        return _listing(data["ADAE"])
    if output is outputs.GLUCOSE:
        return [_glucose(data)]
    subjects = having(data["ADSL"], "COH1FL" if "COH1FL" in output.reads["ADSL"] else "SAFFL", "Y")
    if output is outputs.DEMOGRAPHICS:
        rows = _demographics(subjects)
    elif output is outputs.DISPOSITION:
        rows = _disposition(subjects)
    elif output is outputs.EVENTS:
        rows = _events(subjects, data["ADAE"])
    elif output is outputs.SERIOUS_EVENTS:
        rows = _events(subjects, having(data["ADAE"], "AESER", "Y"))
    else:
        rows = _by_visit(joined(subjects, data["ADVS" if output is outputs.VITAL_SIGNS else "ADLB"]))
    headers = [f"{arm}\n(N={len(group)})" for arm, group in zip((*_ARMS, "Total"), _columns(subjects), strict=True)]
    return [table(["", *headers], rows, bold=output is outputs.VITAL_SIGNS and cut > 0)]


def having(records: Sequence[Record], variable: str, value: str) -> list[Record]:
    return [record for record in records if record[variable] == value]


def joined(subjects: Sequence[Record], records: Sequence[Record]) -> list[Record]:
    """The records of these subjects, each with its subject's variables."""
    known = {subject["USUBJID"]: subject for subject in subjects}
    return [known[record["USUBJID"]] | record for record in records if record["USUBJID"] in known]


def numbers(records: Sequence[Record], variable: str) -> list[float]:
    return [float(record[variable]) for record in records if record[variable]]


def overflows(weight: float) -> bool:
    """Whether it is too wide for the format 4.1, so that SAS drops its decimal."""
    return len(f"{weight:.1f}") > 4


def _columns(records: Sequence[Record]) -> list[Sequence[Record]]:
    return [*(having(records, "TRT01P", arm) for arm in _ARMS), records]


def _heading(label: str) -> list[str]:
    return [label, "", "", ""]


def _count(label: str, counted: Sequence[Record], subjects: Sequence[Record]) -> list[str]:
    cells = [label]
    for found, everyone in zip(_columns(counted), _columns(subjects), strict=True):
        cells.append(f"{len(found)} ({100 * len(found) / len(everyone):.1f}%)" if found else "0")
    return cells


def _summary(label: str, records: Sequence[Record], variable: str, cell: Callable[[list[float]], str]) -> list[str]:
    groups = [numbers(column, variable) for column in _columns(records)]
    return [label, *(cell(values) if values else "-" for values in groups)]


def _mean(values: list[float]) -> str:
    spread = f"{statistics.stdev(values):.2f}" if len(values) > 1 else "-"
    return f"{statistics.mean(values):.1f} ({spread})"


def _age_range(ages: list[float]) -> str:
    return f"{min(ages):.0f}, {max(ages):.0f}"


def _weight_range(weights: list[float]) -> str:
    return ", ".join(f"{end:.0f}" if overflows(end) else f"{end:.1f}" for end in (min(weights), max(weights)))


def _demographics(subjects: Sequence[Record]) -> Rows:
    return [
        _heading("Age (Years)"),
        _summary("  Mean (SD)", subjects, "AGE", _mean),
        _summary("  Min, Max", subjects, "AGE", _age_range),
        _count("  < 65", having(subjects, "AGEGR1", "<65"), subjects),
        _count("  \u2265 65", having(subjects, "AGEGR1", ">=65"), subjects),
        _heading("Sex"),
        _count("  Female", having(subjects, "SEX", "F"), subjects),
        _count("  Male", having(subjects, "SEX", "M"), subjects),
        _heading("Baseline Weight (kg)"),
        _summary("  Mean (SD)", subjects, "WEIGHTBL", _mean),
        _summary("  Min, Max", subjects, "WEIGHTBL", _weight_range),
    ]


def _disposition(subjects: Sequence[Record]) -> Rows:
    return [
        _count("Randomised", having(subjects, "RANDFL", "Y"), subjects),
        _count("Treated", having(subjects, "SAFFL", "Y"), subjects),
        _count("Completed", having(subjects, "EOSSTT", "COMPLETED"), subjects),
    ]


def _events(subjects: Sequence[Record], adae: Sequence[Record]) -> Rows:
    def row(label: str, counted: Sequence[Record]) -> list[str]:
        affected = {event["USUBJID"] for event in counted}
        return _count(label, [subject for subject in subjects if subject["USUBJID"] in affected], subjects)

    events = joined(subjects, having(adae, "TRTEMFL", "Y"))
    terms = sorted({event["AEDECOD"] for event in events})
    return [row("Any event", events), *(row(f"  {term}", having(events, "AEDECOD", term)) for term in terms)]


def _by_visit(results: Sequence[Record]) -> Rows:
    rows: Rows = []
    for parameter in dict.fromkeys(result["PARAM"] for result in results):
        own = having(results, "PARAM", parameter)
        rows.append(_heading(parameter))
        for visit in dict.fromkeys(result["AVISIT"] for result in own):
            rows.append(_summary(f"  {visit}", having(own, "AVISIT", visit), "AVAL", _mean))
    return rows


def _listing(events: Sequence[Record]) -> list[str]:
    headers = ("Subject", "Event", "Start", "End", "Serious", "Hospitalised")
    rows: Rows = [list(event.values()) for event in events]
    return [table(headers, rows[start : start + _LISTING_ROWS]) for start in range(0, len(rows), _LISTING_ROWS)]


def _glucose(data: Datasets) -> str:
    results = joined(data["ADSL"], having(data["ADLB"], "PARAMCD", "GLUC"))
    bars = [0.0]
    for visit in _VISITS:
        for arm in _ARMS:
            values = numbers(having(having(results, "AVISIT", visit), "TRT01P", arm), "AVAL")
            bars.append(statistics.mean(values) if values else 0)
        bars.append(0)
    return bar_chart(bars)
