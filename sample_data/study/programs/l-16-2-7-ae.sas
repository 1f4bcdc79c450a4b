/* Listing 16.2.7: Adverse Events
   Events as the sites reported them, and so without AEDECOD. */
%include "/studies/abc101/programs/setup.sas";

data events;
  set adam.adae(keep=usubjid aeterm aestdtc aeendtc aeser aeshosp);
  length remark $40;
run;

title2 "Listing 16.2.7";
title3 "Adverse Events";
footnote1 j=l "Data cut-off: &cut";
footnote2 j=l "Source: ADAE";
ods rtf file="&outdir/l-16-2-7-ae.rtf" style=journal;

proc print data=events noobs label;
  var usubjid aeterm aestdtc aeendtc aeser aeshosp;
  label usubjid='Subject' aeterm='Event' aestdtc='Start' aeendtc='End'
        aeser='Serious' aeshosp='Hospitalised';
run;

ods rtf close;
