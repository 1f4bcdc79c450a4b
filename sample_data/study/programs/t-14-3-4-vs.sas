/* Table 14.3.4: Vital Signs by Visit, Cohort 1
   The macro serves any dataset of results by visit. */
%include "/studies/abc101/programs/setup.sas";

data pop;
  set adam.adsl;
  where coh1fl = 'Y';
  keep usubjid trt01p;
run;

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

title2 "Table 14.3.4";
title3 "Vital Signs by Visit, Cohort 1";
footnote1 j=l "Values are mean (SD).";
footnote2 j=l "Source: ADSL, &source";
ods rtf file="&outdir/t-14-3-4-vs.rtf" style=journal;

proc tabulate data=results order=data;
  class trt01p param avisit;
  var aval;
  table param=' ' * avisit=' ',
        (trt01p=' ' all='Total') * aval=' ' * (mean*f=5.1 std*f=6.2);
run;

ods rtf close;
