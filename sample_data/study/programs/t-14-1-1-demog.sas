/* Table 14.1.1: Demographics
   RACE and SITEID are left out until there are more subjects. */
%include "/studies/abc101/programs/setup.sas";

data pop;
  set adam.adsl;
  where saffl = 'Y';
  keep trt01p age agegr1 sex weightbl;
run;

title2 "Table 14.1.1";
title3 "Demographics";
footnote1 j=l "Data cut-off: &cut";
footnote2 j=l "Source: ADSL";
ods rtf file="&outdir/t-14-1-1-demog.rtf" style=journal;

proc tabulate data=pop;
  class trt01p agegr1 sex;
  var age weightbl;
  table age='Age (Years)' * (mean*f=4.1 std*f=5.2 (min max)*f=3.)
        (agegr1=' ' sex='Sex') * (n*f=3. colpctn*f=5.1)
        weightbl * (mean*f=4.1 std*f=5.2 (min max)*f=4.1),
        trt01p=' ' all='Total';
run;

ods rtf close;
