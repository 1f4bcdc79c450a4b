from pathlib import Path

import pytest

from studydesk.core.formats.programs.r import read_r
from studydesk.core.formats.programs.read import read_program
from studydesk.core.formats.programs.sas import read_sas


def reads(code):
    return sorted({reading.dataset for reading in code.readings()})


def filters(code, dataset="ADLB"):
    return sorted({" and ".join(map(str, each.conditions)) for each in code.readings() if each.dataset == dataset})


@pytest.mark.parametrize(
    ("text", "datasets"),
    [
        ("data a; set adam.adsl; run;", ["ADSL"]),
        ("data a; merge adam.adsl(in=a keep=usubjid) ADAM.ADAE (in=b) end=last; by usubjid; run;", ["ADAE", "ADSL"]),
        ("data a; if 0 then set adam.adsl; run;", ["ADSL"]),
        ("proc freq data = adam.adsl; tables sex / out=qc.counts; run; proc print data=qc.counts;", ["ADSL"]),
        ("proc sql; select a.age, b.aval from adam.adsl a, adam.adlb as b where a.x=b.x; quit;", ["ADLB", "ADSL"]),
        ("proc sql; create table t as select s.x, s.y from adam.adsl s left join adam.adae e on 1;", ["ADAE", "ADSL"]),
        ("data a; declare hash h(dataset: 'adam.adsl'); run;", ["ADSL"]),
        ('data a; set "/s/adam/adsl.sas7bdat"; run;', ["ADSL"]),
        ("%let ds = adlb; data a; set adam.&ds.; run;", ["ADLB"]),
        ("data a; set &lib..adlb; run;", ["ADLB"]),
        ("%let ds = adlb; %let ds = advs; data a; set adam.&ds; run;", []),
        ("data a; set work.adsl sashelp.class; if first.usubjid; run;", []),
        ("/* set adam.adae; */ * don't set adam.advs; %* set adam.adcm; data a; set adam.adsl; run;", ["ADSL"]),
        ("title 'data x; set adam.adae;'; %setup(a=%str(;))\n data a; set adam.adsl; run;", ["ADSL"]),
        ("%setup\n* the subjects' data;\nproc sort data=adam.adsl out=a; run;", ["ADSL"]),
        ("data a; input x $; datalines;\nO'Neil\n;\ndata b; set adam.adsl; run;", ["ADSL"]),
        ("%macro unused; data a; set adam.adae; run; %mend; data b; set adam.adsl; run;", ["ADSL"]),
    ],
)
def test_the_datasets_that_a_sas_program_reads(text, datasets):
    assert reads(read_sas(text)) == datasets


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "data a; set adam.adlb; where paramcd='ALT' and avisitn in (1, 2); run;",
            ["PARAMCD = ALT and AVISITN in (1, 2)"],
        ),
        ('proc means data=adam.adlb(where=((saffl eq "Y") and aval > base)); var aval;', ["SAFFL = Y"]),
        ("data a; set adam.adlb; if saffl='Y'; x=1; if avisitn=2; run;", ["SAFFL = Y"]),
        ("proc sql; select aval from adam.adlb where upcase(paramcd) = 'ALT' order by 1;", ["PARAMCD = ALT"]),
        ("proc sort data=adam.adlb out=a; by x; run; proc means data=a; where avisitn=2; var y;", ["AVISITN = 2"]),
        ("data a; set adam.adlb; where x=1; run; data b; set adam.adlb; run;", ["", "X = 1"]),
        # Each of these could take any record, for all that is understood of it.
        ("data a; set adam.adlb; where paramcd='ALT' or paramcd='AST'; run;", [""]),
        ("data a; set adam.adlb; where not (paramcd='ALT' and x=1); run;", [""]),
        ("data a; set adam.adlb; where paramcd=:'A'; run;", [""]),
        ("data a; set adam.adlb; where adt='01JAN2026'd; run;", [""]),
        ('data a; set adam.adlb; where paramcd="&test"; run;', [""]),
        ("data a; set adam.adlb; output; if saffl='Y'; run;", [""]),
        ("data a; set adam.adlb; if saffl='Y' then n=1; run;", [""]),
        ("data a; set adam.adlb(rename=(param=paramcd)); where paramcd='ALT'; run;", [""]),
        ("data a; set adam.adlb; %if &x %then %do; where saffl='Y'; %end; run;", [""]),
        ("data a; set adam.adlb; chg=aval-lag(aval); run; proc means data=a; where avisitn=2;", [""]),
        ("data a; set adam.adlb; run; %counts(data=a) proc means data=a; where avisitn=2;", [""]),
    ],
)
def test_only_a_filter_that_is_sure_to_hold_is_taken(text, expected):
    assert filters(read_sas(text)) == expected


def test_comments_titles_and_labels_name_no_variable():
    code = read_sas("/* RACE */ title 'SEX'; data a; set adam.adsl; * BMI; label x='HEIGHT'; y = mean(age); run;")
    assert {"RACE", "SEX", "BMI", "HEIGHT", "AGE"} & code.names == {"AGE"}


def test_names_that_are_built_or_implied():
    code = read_sas("data a; set b; keep crit1-crit3 anl: trt&n.p; run;")
    assert (code.patterns, code.uses_any) == ({r"CRIT\w*", r"ANL\w*", r"TRT\w*P"}, False)
    assert read_sas("proc print data=adam.adae; run;").uses_any


def test_a_program_is_the_same_whatever_its_comments_layout_and_folders():
    one = read_sas('libname a "/s/cut1/adam"; data x; set a.adsl; where age > 65; run;')
    assert one.text == read_sas('/* again */ libname a "/s/cut2/adam";\ndata x;\n set a.adsl;where age>65;run;').text
    assert one.text != read_sas('libname a "/s/cut1/adam"; data x; set a.adsl; where age > 64; run;').text


@pytest.mark.parametrize("values", [("mg/dL", "g/dL"), ("03/02/2026", "04/11/2026"), ("mL/min/1.73m2", "L/min/1.73m2")])
def test_a_value_with_a_slash_is_no_folder(values):
    assert len({read_sas(f'data a; x = "{value}"; run;').text for value in values}) == 2


R = """
# read_xpt("adae.xpt") and RACE are not needed
source("R/setup.R")
adsl <- haven::read_xpt(file.path(path$adam, "adsl.xpt"))
lab <- read_sas('data/adlb.sas7bdat') |>
  filter(PARAMCD %in% c("ALT", "AST"), AVISITN == 2)
itt <- adsl[adsl[["ITTFL"]] == "Y", ]
t <- lab %>% inner_join(itt) %>% summarise(m = mean(AVAL))
write.csv(t, "counts.csv")
t %>% rtf_title("Mean by Sex # 1") %>% write_rtf(file.path(out, "t-1.rtf"))
"""


def test_an_r_program():
    code = read_r(R)
    assert (reads(code), code.included) == (["ADLB", "ADSL"], ["setup.R"])
    assert (filters(code), filters(code, "ADSL")) == (["PARAMCD in (ALT, AST) and AVISITN = 2"], [""])
    assert {"RACE", "SEX", "ITTFL", "AVAL"} & code.names == {"ITTFL", "AVAL"}
    assert "t-1.rtf" in code.files


def test_only_the_chunks_of_r_markdown_are_code():
    Path("t.Rmd").write_text("It's by RACE.\n```{r}\nx <- read_xpt('adsl.xpt')\nmean(x$AGE)\n```\n")
    code = read_program(Path("t.Rmd"))
    assert (reads(code), {"RACE", "AGE"} & code.names) == (["ADSL"], {"AGE"})
