"""The sample's tables, listing and figure: what each is called, which program writes it, and what that reads."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Output:
    name: str  # of its file
    number: str
    title: str
    note: str
    program: str
    reads: Mapping[str, tuple[str, ...]]  # the variables of each dataset; it is made from these alone
    first_cut: int = 0

    @property
    def log(self) -> str:
        """Blank for a program in R."""
        return self.program.replace(".sas", ".log") if self.program.endswith(".sas") else ""


_DATED = "Data cut-off: {cut}"
_SAFETY = ("USUBJID", "TRT01P", "SAFFL")
_BY_VISIT = ("USUBJID", "PARAM", "AVISIT", "AVAL")

DEMOGRAPHICS = Output(
    *("t-14-1-1-demog.rtf", "Table 14.1.1", "Demographics", _DATED, "t-14-1-1-demog.sas"),
    {"ADSL": ("TRT01P", "SAFFL", "AGE", "AGEGR1", "SEX", "WEIGHTBL")},
)
DISPOSITION = Output(
    *("t-14-1-2-disp.rtf", "Table 14.1.2", "Disposition, Cohort 1", "Cohort 1 is the first 12 subjects.", "status.sas"),
    {"ADSL": ("TRT01P", "COH1FL", "RANDFL", "SAFFL", "EOSSTT")},
)
EVENTS = Output(
    *("t-14-3-1-ae.rtf", "Table 14.3.1", "Adverse Events by Term", _DATED, "t-14-3-1-ae.sas"),
    {"ADSL": _SAFETY, "ADAE": ("USUBJID", "AEDECOD", "TRTEMFL")},
)
VITAL_SIGNS = Output(
    *("t-14-3-4-vs.rtf", "Table 14.3.4", "Vital Signs by Visit, Cohort 1", "Values are mean (SD).", "t-14-3-4-vs.sas"),
    {"ADSL": ("USUBJID", "TRT01P", "COH1FL"), "ADVS": _BY_VISIT},
)
LISTING = Output(
    *("l-16-2-7-ae.rtf", "Listing 16.2.7", "Adverse Events", _DATED, "l-16-2-7-ae.sas"),
    {"ADAE": ("USUBJID", "AETERM", "AESTDTC", "AEENDTC", "AESER", "AESHOSP")},
)
GLUCOSE = Output(
    *("f-14-2-1-gluc.rtf", "Figure 14.2.1", "Mean Glucose at Baseline, Week 2 and Week 4"),
    *("Grey: placebo. Blue: ABC 10 mg.", "f-14-2-1-gluc.R"),
    {"ADSL": ("USUBJID", "TRT01P"), "ADLB": ("USUBJID", "PARAMCD", "AVISIT", "AVAL")},
)
SERIOUS_EVENTS = Output(
    *("t-14-3-2-sae.rtf", "Table 14.3.2", "Serious Adverse Events", _DATED, "t-14-3-2-sae.sas"),
    {"ADSL": _SAFETY, "ADAE": ("USUBJID", "AEDECOD", "TRTEMFL", "AESER")},
    first_cut=1,
)
LABORATORY = Output(
    *("t-14-3-5-lb.rtf", "Table 14.3.5", "Laboratory Results by Visit", "Values are mean (SD).", "t-14-3-5-lb.sas"),
    {"ADSL": _SAFETY, "ADLB": _BY_VISIT},
)

# In the order that they are run.
OUTPUTS = (DEMOGRAPHICS, DISPOSITION, EVENTS, VITAL_SIGNS, LISTING, GLUCOSE, SERIOUS_EVENTS, LABORATORY)
