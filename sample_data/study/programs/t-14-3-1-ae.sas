/* Table 14.3.1: Adverse Events by Term
   A subject counts once for each coded term, whatever its AETERM, AESEV or AEREL. */
%include "/studies/abc101/programs/setup.sas";

data pop;
  set adam.adsl;
  where saffl = 'Y';
  keep usubjid trt01p;
run;

data terms;
  set adam.adae;
  where trtemfl = 'Y';
  length term $60;
  term = 'Any event'; output;
  term = aedecod; output;
  keep usubjid term;
run;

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

title2 "Table 14.3.1";
title3 "Adverse Events by Term";
footnote1 j=l "Data cut-off: &cut";
footnote2 j=l "Source: ADSL, ADAE";
ods rtf file="&outdir/t-14-3-1-ae.rtf" style=journal;

proc report data=cells;
  column term heading, (cell n);
  define term / group ' ';
  define heading / across ' ';
  define cell / display ' ';
  define n / noprint;
run;

ods rtf close;
