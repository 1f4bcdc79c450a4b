"""The program of each output. They are never run: `pages` works out what they would print."""

from studydesk.sample_data.analysis import outputs
from studydesk.sample_data.analysis.pages import having, joined, numbers, overflows
from studydesk.sample_data.analysis.steps import CLOSE_RTF, ROOT, Step, made, open_rtf, opening, read
from studydesk.sample_data.trial import STUDY, Datasets

_DATA, _TABULATE = "DATA statement", "PROCEDURE TABULATE"
_TOO_SMALL = (
    "NOTE: At least one W.D format was too small for the number to be printed. "
    'The decimal may be shifted by the "BEST" format.'
)

SETUP = f"""\
/* Included by every program. Name the data cut in batch: sas -sysparm YYYY-MM-DD program.sas */
%let cut = &sysparm;
%let outdir = {ROOT}/outputs/&cut;
libname adam "{ROOT}/adam/&cut" access=readonly;

options errorabend orientation=landscape;
ods listing close;
ods escapechar="^";
title1 j=l "Protocol {STUDY}" j=r "Page ^{{thispage}} of ^{{lastpage}}";
footnote3 j=l "Program: %sysfunc(getoption(sysin))" j=r "Generated: &sysdate9 &systime";
"""

FIGURE = f"""\
# {outputs.GLUCOSE.number}: {outputs.GLUCOSE.title}
# Means of the values themselves. A plot of CHG was dropped from the analysis plan.
library(haven)
library(dplyr)
library(ggplot2)
library(r2rtf)

cut <- commandArgs(trailingOnly = TRUE)[1]
root <- "{ROOT}"
adsl <- read_xpt(file.path(root, "adam", cut, "adsl.xpt"))
adlb <- read_xpt(file.path(root, "adam", cut, "adlb.xpt"))

means <- adlb %>%
  filter(PARAMCD == "GLUC") %>%
  inner_join(select(adsl, USUBJID, TRT01P), by = "USUBJID") %>%
  group_by(AVISIT, TRT01P) %>%
  summarise(glucose = mean(AVAL, na.rm = TRUE), .groups = "drop")

bars <- ggplot(means, aes(AVISIT, glucose, fill = TRT01P)) +
  geom_col(position = "dodge", show.legend = FALSE) +
  scale_fill_manual(values = c("Placebo" = "#a0a0a0", "ABC 10 mg" = "#2f5f9f")) +
  theme_void()
picture <- ggsave(tempfile(fileext = ".png"), bars, width = 5, height = 2.3)

stamp <- toupper(format(Sys.time(), "%d%b%Y %H:%M"))
rtf_read_figure(picture) %>%
  rtf_title("{outputs.GLUCOSE.number}", "{outputs.GLUCOSE.title}") %>%
  rtf_footnote(c("{outputs.GLUCOSE.note}", "Source: ADSL, ADLB")) %>%
  rtf_source(paste("Program: {ROOT}/programs/{outputs.GLUCOSE.program}", "Generated:", stamp)) %>%
  rtf_figure() %>%
  rtf_encode(doc_type = "figure") %>%
  write_rtf(file.path(root, "outputs", cut, "{outputs.GLUCOSE.name}"))
"""


def steps_of(output: outputs.Output, adam: Datasets) -> list[Step]:
    """Of a SAS program. Its text is the same for any data, and its notes are true of `adam`."""
    programs = {
        outputs.DEMOGRAPHICS.name: _demographics,
        outputs.DISPOSITION.name: _disposition,
        outputs.EVENTS.name: _events,
        outputs.SERIOUS_EVENTS.name: _events,
        outputs.VITAL_SIGNS.name: _vital_signs,
        outputs.LABORATORY.name: _laboratory,
        outputs.LISTING.name: _listing,
    }
    return programs[output.name](output, adam)


def _population(output: outputs.Output, adam: Datasets, flag: str) -> Step:
    kept = [name.lower() for name in output.reads["ADSL"] if name != flag]
    text = f"data pop;\n  set adam.adsl;\n  where {flag.lower()} = 'Y';\n  keep {' '.join(kept)};\nrun;"
    count = len(having(adam["ADSL"], flag, "Y"))
    return Step(text, [read("ADAM.ADSL", count, f"{flag.lower()}='Y'"), made("WORK.POP", count, len(kept))], _DATA)


def _demographics(output: outputs.Output, adam: Datasets) -> list[Step]:
    table = """
        proc tabulate data=pop;
          class trt01p agegr1 sex;
          var age weightbl;
          table age='Age (Years)' * (mean*f=4.1 std*f=5.2 (min max)*f=3.)
                (agegr1=' ' sex='Sex') * (n*f=3. colpctn*f=5.1)
                weightbl * (mean*f=4.1 std*f=5.2 (min max)*f=4.1),
                trt01p=' ' all='Total';
        run;
    """
    subjects = having(adam["ADSL"], "SAFFL", "Y")
    notes = [read("WORK.POP", len(subjects))]
    if any(map(overflows, numbers(subjects, "WEIGHTBL"))):
        notes.append(_TOO_SMALL)
    start = opening(output, "RACE and SITEID are left out until there are more subjects.")
    return [start, _population(output, adam, "SAFFL"), open_rtf(output), Step(table, notes, _TABULATE), CLOSE_RTF]


def _disposition(output: outputs.Output, adam: Datasets) -> list[Step]:
    flags = """
        data status;
          set adam.adsl(keep=trt01p coh1fl randfl saffl eosstt);
          where coh1fl = 'Y';
          * The cohort is not broken down by AGE or SEX;
          randomised = (randfl = 'Y');
          treated = (saffl = 'Y');
          completed = (eosstt = 'COMPLETED');
        run;
    """
    table = """
        proc tabulate data=status;
          class trt01p;
          var randomised treated completed;
          table (randomised treated completed) * (sum=' '*f=3. mean=' '*f=percent8.1),
                trt01p=' ' all='Total';
        run;
    """
    count = len(having(adam["ADSL"], "COH1FL", "Y"))
    return [
        opening(output, "Where each subject of the first cohort stands."),
        Step(flags, [read("ADAM.ADSL", count, "coh1fl='Y'"), made("WORK.STATUS", count, 8)], _DATA),
        open_rtf(output),
        Step(table, [read("WORK.STATUS", count)], _TABULATE),
        CLOSE_RTF,
    ]


def _events(output: outputs.Output, adam: Datasets) -> list[Step]:
    events, where, echoed = having(adam["ADAE"], "TRTEMFL", "Y"), "trtemfl = 'Y'", "trtemfl='Y'"
    if output is outputs.SERIOUS_EVENTS:
        events = having(events, "AESER", "Y")
        where, echoed = "trtemfl = 'Y' and aeser = 'Y'", "(trtemfl='Y') and (aeser='Y')"
    terms = f"""
        data terms;
          set adam.adae;
          where {where};
          length term $60;
          term = 'Any event'; output;
          term = aedecod; output;
          keep usubjid term;
        run;
    """
    counts = """
        proc sql;
          create table arms as
            select usubjid, heading, count(*) as total
            from (select usubjid, trt01p as heading from pop union select usubjid, 'Total' from pop)
            group by heading;
          create table cells as
            select term, heading, cat(count(distinct t.usubjid), ' (',
                   strip(put(100 * count(distinct t.usubjid) / max(total), 5.1)), '%)') as cell
            from terms as t inner join arms as a on t.usubjid = a.usubjid
            group by term, heading;
        quit;
    """
    table = """
        proc report data=cells;
          column term heading, (cell n);
          define term / group ' ';
          define heading / across ' ';
          define cell / display ' ';
          define n / noprint;
        run;
    """
    subjects = having(adam["ADSL"], "SAFFL", "Y")
    cells = {
        (term, arm)
        for event in joined(subjects, events)
        for term in ("Any event", event["AEDECOD"])
        for arm in ("Total", event["TRT01P"])
    }
    created = [
        "NOTE: The query requires remerging summary statistics back with the original data.",
        f"NOTE: Table WORK.ARMS created, with {2 * len(subjects)} rows and 3 columns.",
        f"NOTE: Table WORK.CELLS created, with {len(cells)} rows and 3 columns.",
    ]
    return [
        opening(output, "A subject counts once for each coded term, whatever its AETERM, AESEV or AEREL."),
        _population(output, adam, "SAFFL"),
        Step(terms, [read("ADAM.ADAE", len(events), echoed), made("WORK.TERMS", 2 * len(events), 2)], _DATA),
        Step(counts, created, "PROCEDURE SQL"),
        open_rtf(output),
        Step(table, [read("WORK.CELLS", len(cells))], "PROCEDURE REPORT"),
        CLOSE_RTF,
    ]


def _by_visit(adam: Datasets, dataset: str, flag: str, merge: str) -> tuple[Step, Step]:
    """The step that merges the results with the population, and the one that prints them."""
    table = """
        proc tabulate data=results order=data;
          class trt01p param avisit;
          var aval;
          table param=' ' * avisit=' ',
                (trt01p=' ' all='Total') * aval=' ' * (mean*f=5.1 std*f=6.2);
        run;
    """
    subjects = having(adam["ADSL"], flag, "Y")
    count = len(joined(subjects, adam[dataset]))
    notes = [read("WORK.POP", len(subjects)), read(f"ADAM.{dataset}", len(adam[dataset]))]
    merged = Step(merge, [*notes, made("WORK.RESULTS", count, 5)], _DATA)
    return merged, Step(table, [read("WORK.RESULTS", count)], _TABULATE)


def _vital_signs(output: outputs.Output, adam: Datasets) -> list[Step]:
    merge = """
        %macro results(domain);
          %global source;
          %let source = %upcase(ad&domain);
          data results;
            merge pop(in=wanted) adam.ad&domain(in=measured keep=usubjid param avisit aval);
            by usubjid;
            if wanted and measured;
          run;
        %mend results;
        %results(vs)
    """
    merged, table = _by_visit(adam, "ADVS", "COH1FL", merge)
    start = opening(output, "The macro serves any dataset of results by visit.")
    rtf = open_rtf(output, source="ADSL, &source")
    return [start, _population(output, adam, "COH1FL"), merged, rtf, table, CLOSE_RTF]


def _laboratory(output: outputs.Output, adam: Datasets) -> list[Step]:
    merge = """
        data results;
          merge pop(in=wanted) adam.adlb(in=measured keep=usubjid param avisit aval);
          by usubjid;
          if wanted and measured;
        run;
    """
    merged, table = _by_visit(adam, "ADLB", "SAFFL", merge)
    start = opening(output, "Observed values only: BASE and CHG wait for the final analysis.")
    return [start, _population(output, adam, "SAFFL"), merged, open_rtf(output), table, CLOSE_RTF]


def _listing(output: outputs.Output, adam: Datasets) -> list[Step]:
    events = """
        data events;
          set adam.adae(keep=usubjid aeterm aestdtc aeendtc aeser aeshosp);
          length remark $40;
        run;
    """
    table = """
        proc print data=events noobs label;
          var usubjid aeterm aestdtc aeendtc aeser aeshosp;
          label usubjid='Subject' aeterm='Event' aestdtc='Start' aeendtc='End'
                aeser='Serious' aeshosp='Hospitalised';
        run;
    """
    count = len(adam["ADAE"])
    notes = ["NOTE: Variable remark is uninitialized.", read("ADAM.ADAE", count), made("WORK.EVENTS", count, 7)]
    return [
        opening(output, "Events as the sites reported them, and so without AEDECOD."),
        Step(events, notes, _DATA),
        open_rtf(output),
        Step(table, [read("WORK.EVENTS", count)], "PROCEDURE PRINT"),
        CLOSE_RTF,
    ]
