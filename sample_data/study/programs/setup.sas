/* Included by every program. Name the data cut in batch: sas -sysparm YYYY-MM-DD program.sas */
%let cut = &sysparm;
%let outdir = /studies/abc101/outputs/&cut;
libname adam "/studies/abc101/adam/&cut" access=readonly;

options errorabend orientation=landscape;
ods listing close;
ods escapechar="^";
title1 j=l "Protocol ABC-101" j=r "Page ^{thispage} of ^{lastpage}";
footnote3 j=l "Program: %sysfunc(getoption(sysin))" j=r "Generated: &sysdate9 &systime";
