/* Table 14.1.2: Disposition, Cohort 1
   Where each subject of the first cohort stands. */
%include "/studies/abc101/programs/setup.sas";

data status;
  set adam.adsl(keep=trt01p coh1fl randfl saffl eosstt);
  where coh1fl = 'Y';
  * The cohort is not broken down by AGE or SEX;
  randomised = (randfl = 'Y');
  treated = (saffl = 'Y');
  completed = (eosstt = 'COMPLETED');
run;

title2 "Table 14.1.2";
title3 "Disposition, Cohort 1";
footnote1 j=l "Cohort 1 is the first 12 subjects.";
footnote2 j=l "Source: ADSL";
ods rtf file="&outdir/t-14-1-2-disp.rtf" style=journal;

proc tabulate data=status;
  class trt01p;
  var randomised treated completed;
  table (randomised treated completed) * (sum=' '*f=3. mean=' '*f=percent8.1),
        trt01p=' ' all='Total';
run;

ods rtf close;
