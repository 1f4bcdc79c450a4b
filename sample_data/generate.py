"""Writing the sample study: `make sample`."""

import sys
from dataclasses import replace
from pathlib import Path

from studydesk.core.study.folder import FORMAT, SETTINGS
from studydesk.sample_data.analysis.adam import adam_of
from studydesk.sample_data.analysis.writing import write_analysis, write_programs
from studydesk.sample_data.defines import write_adam_define, write_sdtm_define
from studydesk.sample_data.further import FURTHER_LABELS, with_further
from studydesk.sample_data.guide import write_guide
from studydesk.sample_data.install import MARK
from studydesk.sample_data.report import Row, write_report
from studydesk.sample_data.spec import write_spec
from studydesk.sample_data.standards import RELEASE, variable_named, write_terminology
from studydesk.sample_data.timeline import FAILING, report_time, sdtm_time
from studydesk.sample_data.transport import write_dataset
from studydesk.sample_data.trial import CUTS, LABELS, STUDY, Datasets, datasets_at
from studydesk.sample_data.validation import RULES, validate

_SETTINGS = f"""{MARK} All of its data is invented.
format = {FORMAT}

[study]
name = "{STUDY}"

[paths]
reports = "reports"
data = "data"
adam = "adam"
terminology = "terminology"
spec = "spec/sdtm-spec.xlsx"
acrf = "spec/acrf.pdf"
define = "spec/define.xml"
outputs = "outputs"
programs = "programs"
logs = "logs"
exports = "exports"

[issues]
explanation = "Annotation"
"""

# Annotation, Fix (Y/N) and Owner, by dataset, rule and the message's first word.
_COMMENTS = {
    "AE SD0009 No": ("Seriousness criteria are queried with the sites.", "Y", "Data management"),
    "AE SD0021 Missing": ("Ongoing at the data cut, so there is no end date.", "N", "Programming"),
    "AE SD1076 Model": ("Added to support the analysis.", "N", "Programming"),
    "DM SD0006 No": ("The baseline sample was taken after the first dose.", "Y", "Data management"),
    "DM SD2236 ACTARMCD": (
        "Subjects 003 and 015 were given placebo in error.\nBoth are listed as protocol deviations.",
        "N",
        "Statistics",
    ),
    "EX SD0013 EXSTDTC": ("The two dates were swapped at entry. Queried.", "Y", "Data management"),
    "LB CT2002 LBORRESU": (
        "mL/min/BSA extends the codelist. mg/dl is a typing error, to be corrected.",
        "Y",
        "Data management",
    ),
    "LB CT2002 LBSTRESU": ("mL/min/BSA extends the codelist, as define.xml shows.", "N", "Programming"),
    "LB SD0026 Missing": ("pH has no unit.", "N", "Programming"),
    "LB SD0029 Missing": ("All {found} results are pH, which has no unit.", "N", "Programming"),
    "VS SD1076 Model": ("Added to support the analysis.", "N", "Programming"),
}


def generate(folder: Path) -> None:
    (folder / "reports").mkdir(parents=True, exist_ok=True)
    (folder / SETTINGS).write_text(_SETTINGS, encoding="utf-8")
    write_terminology(folder / "terminology" / f"Sample Terminology {RELEASE}.txt")
    write_spec(folder / "spec", sdtm_at(0))
    write_sdtm_define(folder / "spec" / "define.xml", sdtm_at(0), sdtm_at(1))
    write_programs(folder)
    for number, cut in enumerate(CUTS):
        data = datasets_at(number)
        _write_sdtm(folder, number)
        write_analysis(folder, number, adam_at(number), FAILING[number])
        rows = validate(data, newer_wording=number > 0)
        facts = {
            "Configuration": "configs/SDTM-IG 3.3 (FDA).xml",
            "Generated": report_time(number).isoformat(),
            "CDISC SDTM CT Version": RELEASE,
            "Software Version": ("4.0.2", "4.1.0")[number],
        }
        processed = {name: (*LABELS[name], len(records)) for name, records in data.items()}
        path = folder / "reports" / f"p21-{cut}{'' if number else '-annotated'}.xlsx"
        write_report(path, rows if number else list(map(_annotated, rows)), facts, processed, RULES)
    write_adam_define(folder / "adam" / CUTS[1] / "define.xml", adam_at(1), 1)
    explained = list(map(_annotated, validate(datasets_at(0), newer_wording=False)))
    write_guide(folder / "guides" / f"csdrg-{CUTS[0]}.docx", explained)


def sdtm_at(cut: int) -> Datasets:
    return with_further(datasets_at(cut), cut)


def adam_at(cut: int) -> Datasets:
    return adam_of(sdtm_at(cut), cut)


def _annotated(row: Row) -> Row:
    texts = _COMMENTS[f"{row.dataset} {row.rule} {row.message.split()[0]}"]
    comments = zip(("Annotation", "Fix (Y/N)", "Owner"), texts, strict=True)
    return replace(row, comments={header: text.format(found=row.found) for header, text in comments})


def _write_sdtm(folder: Path, cut: int) -> None:
    for name, records in sdtm_at(cut).items():
        path, label = folder / "data" / CUTS[cut] / f"{name.lower()}.xpt", (LABELS | FURTHER_LABELS)[name][0]
        write_dataset(path, label, list(map(variable_named, records[0])), records, sdtm_time(cut))


if __name__ == "__main__":
    generate(Path(sys.argv[1]))
