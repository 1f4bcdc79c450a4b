/* Table 14.3.5: Laboratory Results by Visit
   Observed values only: BASE and CHG wait for the final analysis. */
%include "/studies/abc101/programs/setup.sas";

data pop;
  set adam.adsl;
  where saffl = 'Y';
  keep usubjid trt01p;
run;

data results;
  merge pop(in=wanted) adam.adlb(in=measured keep=usubjid param avisit aval);
  by usubjid;
  if wanted and measured;
run;

title2 "Table 14.3.5";
title3 "Laboratory Results by Visit";
footnote1 j=l "Values are mean (SD).";
footnote2 j=l "Source: ADSL, ADLB";
ods rtf file="&outdir/t-14-3-5-lb.rtf" style=journal;

proc tabulate data=results order=data;
  class trt01p param avisit;
  var aval;
  table param=' ' * avisit=' ',
        (trt01p=' ' all='Total') * aval=' ' * (mean*f=5.1 std*f=6.2);
run;

ods rtf close;
