<?xml version='1.0' encoding='UTF-8'?>
<ODM xmlns="http://www.cdisc.org/ns/odm/v1.3" xmlns:def="http://www.cdisc.org/ns/def/v2.1" xmlns:xlink="http://www.w3.org/1999/xlink" ODMVersion="1.3.2" FileType="Snapshot" FileOID="ABC-101.SDTMIG" CreationDateTime="2026-03-02T00:00:00" def:Context="Other">
 <Study OID="ABC-101">
  <GlobalVariables>
   <StudyName>ABC-101</StudyName>
   <StudyDescription>ABC-101</StudyDescription>
   <ProtocolName>ABC-101</ProtocolName>
  </GlobalVariables>
  <MetaDataVersion OID="MDV" Name="ABC-101 SDTMIG" def:DefineVersion="2.1.0">
   <def:Standards>
    <def:Standard OID="STD" Name="SDTMIG" Type="IG" Version="3.3" Status="Final"/>
   </def:Standards>
   <def:AnnotatedCRF>
    <def:DocumentRef leafID="LF.ACRF"/>
   </def:AnnotatedCRF>
   <ItemGroupDef OID="IG.AE" Name="AE" Domain="AE" SASDatasetName="AE" Repeating="Yes" IsReferenceData="No" Purpose="Tabulation" def:Structure="One record per STUDYID, USUBJID, AESEQ" def:StandardOID="STD" def:ArchiveLocationID="LF.AE">
    <Description>
     <TranslatedText xml:lang="en">Adverse Events</TranslatedText>
    </Description>
    <ItemRef ItemOID="IT.AE.STUDYID" OrderNumber="1" Mandatory="Yes" KeySequence="1"/>
    <ItemRef ItemOID="IT.AE.DOMAIN" OrderNumber="2" Mandatory="Yes"/>
    <ItemRef ItemOID="IT.AE.USUBJID" OrderNumber="3" Mandatory="Yes" KeySequence="2" MethodOID="MT.USUBJID"/>
    <ItemRef ItemOID="IT.AE.AESEQ" OrderNumber="4" Mandatory="Yes" KeySequence="3" MethodOID="MT.AESEQ"/>
    <ItemRef ItemOID="IT.AE.AETERM" OrderNumber="5" Mandatory="No"/>
    <ItemRef ItemOID="IT.AE.AEDECOD" OrderNumber="6" Mandatory="No"/>
    <ItemRef ItemOID="IT.AE.AESER" OrderNumber="7" Mandatory="No"/>
    <ItemRef ItemOID="IT.AE.AESHOSP" OrderNumber="8" Mandatory="No"/>
    <ItemRef ItemOID="IT.AE.AESTDTC" OrderNumber="9" Mandatory="No"/>
    <ItemRef ItemOID="IT.AE.AEENDTC" OrderNumber="10" Mandatory="No"/>
    <ItemRef ItemOID="IT.AE.AEDY" OrderNumber="11" Mandatory="No" MethodOID="MT.AEDY"/>
    <ItemRef ItemOID="IT.AE.AESPID" OrderNumber="12" Mandatory="No"/>
    <ItemRef ItemOID="IT.AE.AEBODSYS" OrderNumber="13" Mandatory="No"/>
    <ItemRef ItemOID="IT.AE.AESEV" OrderNumber="14" Mandatory="No"/>
    <ItemRef ItemOID="IT.AE.AESDTH" OrderNumber="15" Mandatory="No"/>
    <ItemRef ItemOID="IT.AE.AEREL" OrderNumber="16" Mandatory="No"/>
    <ItemRef ItemOID="IT.AE.AEACN" OrderNumber="17" Mandatory="No"/>
    <ItemRef ItemOID="IT.AE.AEOUT" OrderNumber="18" Mandatory="No"/>
    <ItemRef ItemOID="IT.AE.AESTDY" OrderNumber="19" Mandatory="No" MethodOID="MT.AESTDY"/>
    <ItemRef ItemOID="IT.AE.AEENDY" OrderNumber="20" Mandatory="No" MethodOID="MT.AEENDY"/>
    <def:Class Name="EVENTS"/>
    <def:leaf ID="LF.AE" xlink:href="ae.xpt">
     <def:title>ae.xpt</def:title>
    </def:leaf>
   </ItemGroupDef>
   <ItemGroupDef OID="IG.CM" Name="CM" Domain="CM" SASDatasetName="CM" Repeating="Yes" IsReferenceData="No" Purpose="Tabulation" def:Structure="One record per STUDYID, USUBJID, CMSEQ" def:StandardOID="STD" def:ArchiveLocationID="LF.CM">
    <Description>
     <TranslatedText xml:lang="en">Concomitant Medications</TranslatedText>
    </Description>
    <ItemRef ItemOID="IT.CM.STUDYID" OrderNumber="1" Mandatory="Yes" KeySequence="1"/>
    <ItemRef ItemOID="IT.CM.DOMAIN" OrderNumber="2" Mandatory="Yes"/>
    <ItemRef ItemOID="IT.CM.USUBJID" OrderNumber="3" Mandatory="Yes" KeySequence="2" MethodOID="MT.USUBJID"/>
    <ItemRef ItemOID="IT.CM.CMSEQ" OrderNumber="4" Mandatory="Yes" KeySequence="3" MethodOID="MT.CMSEQ"/>
    <ItemRef ItemOID="IT.CM.CMTRT" OrderNumber="5" Mandatory="No"/>
    <ItemRef ItemOID="IT.CM.CMSTDTC" OrderNumber="6" Mandatory="No"/>
    <ItemRef ItemOID="IT.CM.CMENDTC" OrderNumber="7" Mandatory="No"/>
    <ItemRef ItemOID="IT.CM.CMDECOD" OrderNumber="8" Mandatory="No"/>
    <ItemRef ItemOID="IT.CM.CMDOSE" OrderNumber="9" Mandatory="No"/>
    <ItemRef ItemOID="IT.CM.CMDOSU" OrderNumber="10" Mandatory="No"/>
    <def:Class Name="INTERVENTIONS"/>
    <def:leaf ID="LF.CM" xlink:href="cm.xpt">
     <def:title>cm.xpt</def:title>
    </def:leaf>
   </ItemGroupDef>
   <ItemGroupDef OID="IG.DM" Name="DM" Domain="DM" SASDatasetName="DM" Repeating="No" IsReferenceData="No" Purpose="Tabulation" def:Structure="One record per STUDYID, USUBJID" def:StandardOID="STD" def:ArchiveLocationID="LF.DM">
    <Description>
     <TranslatedText xml:lang="en">Demographics</TranslatedText>
    </Description>
    <ItemRef ItemOID="IT.DM.STUDYID" OrderNumber="1" Mandatory="Yes" KeySequence="1"/>
    <ItemRef ItemOID="IT.DM.DOMAIN" OrderNumber="2" Mandatory="Yes"/>
    <ItemRef ItemOID="IT.DM.USUBJID" OrderNumber="3" Mandatory="Yes" KeySequence="2" MethodOID="MT.USUBJID"/>
    <ItemRef ItemOID="IT.DM.RFSTDTC" OrderNumber="4" Mandatory="No" MethodOID="MT.RFSTDTC"/>
    <ItemRef ItemOID="IT.DM.AGE" OrderNumber="5" Mandatory="No"/>
    <ItemRef ItemOID="IT.DM.SEX" OrderNumber="6" Mandatory="No"/>
    <ItemRef ItemOID="IT.DM.ARMCD" OrderNumber="7" Mandatory="No"/>
    <ItemRef ItemOID="IT.DM.ACTARMCD" OrderNumber="8" Mandatory="No"/>
    <ItemRef ItemOID="IT.DM.SUBJID" OrderNumber="9" Mandatory="No"/>
    <ItemRef ItemOID="IT.DM.SITEID" OrderNumber="10" Mandatory="No"/>
    <ItemRef ItemOID="IT.DM.COUNTRY" OrderNumber="11" Mandatory="No"/>
    <ItemRef ItemOID="IT.DM.AGEU" OrderNumber="12" Mandatory="No"/>
    <ItemRef ItemOID="IT.DM.BRTHDTC" OrderNumber="13" Mandatory="No"/>
    <ItemRef ItemOID="IT.DM.RACE" OrderNumber="14" Mandatory="No"/>
    <ItemRef ItemOID="IT.DM.ARM" OrderNumber="15" Mandatory="No"/>
    <ItemRef ItemOID="IT.DM.ACTARM" OrderNumber="16" Mandatory="No"/>
    <ItemRef ItemOID="IT.DM.RFICDTC" OrderNumber="17" Mandatory="No"/>
    <ItemRef ItemOID="IT.DM.RFXSTDTC" OrderNumber="18" Mandatory="No"/>
    <ItemRef ItemOID="IT.DM.RFXENDTC" OrderNumber="19" Mandatory="No"/>
    <ItemRef ItemOID="IT.DM.RFENDTC" OrderNumber="20" Mandatory="No"/>
    <ItemRef ItemOID="IT.DM.RFPENDTC" OrderNumber="21" Mandatory="No"/>
    <ItemRef ItemOID="IT.DM.DTHDTC" OrderNumber="22" Mandatory="No"/>
    <ItemRef ItemOID="IT.DM.DTHFL" OrderNumber="23" Mandatory="No"/>
    <def:Class Name="SPECIAL PURPOSE"/>
    <def:leaf ID="LF.DM" xlink:href="dm.xpt">
     <def:title>dm.xpt</def:title>
    </def:leaf>
   </ItemGroupDef>
   <ItemGroupDef OID="IG.DS" Name="DS" Domain="DS" SASDatasetName="DS" Repeating="Yes" IsReferenceData="No" Purpose="Tabulation" def:Structure="One record per STUDYID, USUBJID, DSSEQ" def:StandardOID="STD" def:ArchiveLocationID="LF.DS">
    <Description>
     <TranslatedText xml:lang="en">Disposition</TranslatedText>
    </Description>
    <ItemRef ItemOID="IT.DS.STUDYID" OrderNumber="1" Mandatory="Yes" KeySequence="1"/>
    <ItemRef ItemOID="IT.DS.DOMAIN" OrderNumber="2" Mandatory="Yes"/>
    <ItemRef ItemOID="IT.DS.USUBJID" OrderNumber="3" Mandatory="Yes" KeySequence="2" MethodOID="MT.USUBJID"/>
    <ItemRef ItemOID="IT.DS.DSSEQ" OrderNumber="4" Mandatory="Yes" KeySequence="3" MethodOID="MT.DSSEQ"/>
    <ItemRef ItemOID="IT.DS.DSTERM" OrderNumber="5" Mandatory="No"/>
    <ItemRef ItemOID="IT.DS.DSDECOD" OrderNumber="6" Mandatory="No"/>
    <ItemRef ItemOID="IT.DS.DSSTDTC" OrderNumber="7" Mandatory="No"/>
    <ItemRef ItemOID="IT.DS.DSCAT" OrderNumber="8" Mandatory="No"/>
    <def:Class Name="EVENTS"/>
    <def:leaf ID="LF.DS" xlink:href="ds.xpt">
     <def:title>ds.xpt</def:title>
    </def:leaf>
   </ItemGroupDef>
   <ItemGroupDef OID="IG.EX" Name="EX" Domain="EX" SASDatasetName="EX" Repeating="Yes" IsReferenceData="No" Purpose="Tabulation" def:Structure="One record per STUDYID, USUBJID, EXSEQ" def:StandardOID="STD" def:ArchiveLocationID="LF.EX">
    <Description>
     <TranslatedText xml:lang="en">Exposure</TranslatedText>
    </Description>
    <ItemRef ItemOID="IT.EX.STUDYID" OrderNumber="1" Mandatory="Yes" KeySequence="1"/>
    <ItemRef ItemOID="IT.EX.DOMAIN" OrderNumber="2" Mandatory="Yes"/>
    <ItemRef ItemOID="IT.EX.USUBJID" OrderNumber="3" Mandatory="Yes" KeySequence="2" MethodOID="MT.USUBJID"/>
    <ItemRef ItemOID="IT.EX.EXSEQ" OrderNumber="4" Mandatory="Yes" KeySequence="3" MethodOID="MT.EXSEQ"/>
    <ItemRef ItemOID="IT.EX.EXTRT" OrderNumber="5" Mandatory="No"/>
    <ItemRef ItemOID="IT.EX.EXSTDTC" OrderNumber="6" Mandatory="No"/>
    <ItemRef ItemOID="IT.EX.EXENDTC" OrderNumber="7" Mandatory="No"/>
    <ItemRef ItemOID="IT.EX.EXDOSE" OrderNumber="8" Mandatory="No"/>
    <ItemRef ItemOID="IT.EX.EXDOSU" OrderNumber="9" Mandatory="No"/>
    <ItemRef ItemOID="IT.EX.EXDOSFRM" OrderNumber="10" Mandatory="No"/>
    <ItemRef ItemOID="IT.EX.EXROUTE" OrderNumber="11" Mandatory="No"/>
    <def:Class Name="INTERVENTIONS"/>
    <def:leaf ID="LF.EX" xlink:href="ex.xpt">
     <def:title>ex.xpt</def:title>
    </def:leaf>
   </ItemGroupDef>
   <ItemGroupDef OID="IG.LB" Name="LB" Domain="LB" SASDatasetName="LB" Repeating="Yes" IsReferenceData="No" Purpose="Tabulation" def:Structure="One record per STUDYID, USUBJID, LBTESTCD, VISITNUM" def:StandardOID="STD" def:ArchiveLocationID="LF.LB">
    <Description>
     <TranslatedText xml:lang="en">Laboratory Test Results</TranslatedText>
    </Description>
    <ItemRef ItemOID="IT.LB.STUDYID" OrderNumber="1" Mandatory="Yes" KeySequence="1"/>
    <ItemRef ItemOID="IT.LB.DOMAIN" OrderNumber="2" Mandatory="Yes"/>
    <ItemRef ItemOID="IT.LB.USUBJID" OrderNumber="3" Mandatory="Yes" KeySequence="2" MethodOID="MT.USUBJID"/>
    <ItemRef ItemOID="IT.LB.LBSEQ" OrderNumber="4" Mandatory="No" MethodOID="MT.LBSEQ"/>
    <ItemRef ItemOID="IT.LB.LBTESTCD" OrderNumber="5" Mandatory="Yes" KeySequence="3"/>
    <ItemRef ItemOID="IT.LB.LBTEST" OrderNumber="6" Mandatory="No"/>
    <ItemRef ItemOID="IT.LB.LBORRES" OrderNumber="7" Mandatory="No"/>
    <ItemRef ItemOID="IT.LB.LBORRESU" OrderNumber="8" Mandatory="No"/>
    <ItemRef ItemOID="IT.LB.LBSTRESC" OrderNumber="9" Mandatory="No" MethodOID="MT.LBSTRESC"/>
    <ItemRef ItemOID="IT.LB.LBSTRESN" OrderNumber="10" Mandatory="No" MethodOID="MT.LBSTRESN"/>
    <ItemRef ItemOID="IT.LB.LBSTRESU" OrderNumber="11" Mandatory="No"/>
    <ItemRef ItemOID="IT.LB.LBCAT" OrderNumber="12" Mandatory="No"/>
    <ItemRef ItemOID="IT.LB.LBORNRLO" OrderNumber="13" Mandatory="No"/>
    <ItemRef ItemOID="IT.LB.LBORNRHI" OrderNumber="14" Mandatory="No"/>
    <ItemRef ItemOID="IT.LB.LBSTNRLO" OrderNumber="15" Mandatory="No"/>
    <ItemRef ItemOID="IT.LB.LBSTNRHI" OrderNumber="16" Mandatory="No"/>
    <ItemRef ItemOID="IT.LB.LBNRIND" OrderNumber="17" Mandatory="No"/>
    <ItemRef ItemOID="IT.LB.LBBLFL" OrderNumber="18" Mandatory="No" MethodOID="MT.LBBLFL"/>
    <ItemRef ItemOID="IT.LB.VISITNUM" OrderNumber="19" Mandatory="Yes" KeySequence="4"/>
    <ItemRef ItemOID="IT.LB.VISIT" OrderNumber="20" Mandatory="No"/>
    <ItemRef ItemOID="IT.LB.LBDTC" OrderNumber="21" Mandatory="No"/>
    <def:Class Name="FINDINGS"/>
    <def:leaf ID="LF.LB" xlink:href="lb.xpt">
     <def:title>lb.xpt</def:title>
    </def:leaf>
   </ItemGroupDef>
   <ItemGroupDef OID="IG.VS" Name="VS" Domain="VS" SASDatasetName="VS" Repeating="Yes" IsReferenceData="No" Purpose="Tabulation" def:Structure="One record per STUDYID, USUBJID, VSTESTCD, VISITNUM" def:StandardOID="STD" def:ArchiveLocationID="LF.VS">
    <Description>
     <TranslatedText xml:lang="en">Vital Signs</TranslatedText>
    </Description>
    <ItemRef ItemOID="IT.VS.STUDYID" OrderNumber="1" Mandatory="Yes" KeySequence="1"/>
    <ItemRef ItemOID="IT.VS.DOMAIN" OrderNumber="2" Mandatory="Yes"/>
    <ItemRef ItemOID="IT.VS.USUBJID" OrderNumber="3" Mandatory="Yes" KeySequence="2" MethodOID="MT.USUBJID"/>
    <ItemRef ItemOID="IT.VS.VSSEQ" OrderNumber="4" Mandatory="No" MethodOID="MT.VSSEQ"/>
    <ItemRef ItemOID="IT.VS.VSTESTCD" OrderNumber="5" Mandatory="Yes" KeySequence="3"/>
    <ItemRef ItemOID="IT.VS.VSTEST" OrderNumber="6" Mandatory="No"/>
    <ItemRef ItemOID="IT.VS.VSORRES" OrderNumber="7" Mandatory="No"/>
    <ItemRef ItemOID="IT.VS.VSORRESU" OrderNumber="8" Mandatory="No"/>
    <ItemRef ItemOID="IT.VS.VSSTRESC" OrderNumber="9" Mandatory="No" MethodOID="MT.VSSTRESC"/>
    <ItemRef ItemOID="IT.VS.VSSTRESN" OrderNumber="10" Mandatory="No" MethodOID="MT.VSSTRESN"/>
    <ItemRef ItemOID="IT.VS.VSSTRESU" OrderNumber="11" Mandatory="No"/>
    <ItemRef ItemOID="IT.VS.VSBLFL" OrderNumber="12" Mandatory="No" MethodOID="MT.VSBLFL"/>
    <ItemRef ItemOID="IT.VS.VISITNUM" OrderNumber="13" Mandatory="Yes" KeySequence="4"/>
    <ItemRef ItemOID="IT.VS.VISIT" OrderNumber="14" Mandatory="No"/>
    <ItemRef ItemOID="IT.VS.VSDTC" OrderNumber="15" Mandatory="No"/>
    <ItemRef ItemOID="IT.VS.VSREPNUM" OrderNumber="16" Mandatory="No"/>
    <def:Class Name="FINDINGS"/>
    <def:leaf ID="LF.VS" xlink:href="vs.xpt">
     <def:title>vs.xpt</def:title>
    </def:leaf>
   </ItemGroupDef>
   <ItemGroupDef OID="IG.EG" Name="EG" Domain="EG" SASDatasetName="EG" Repeating="Yes" IsReferenceData="No" Purpose="Tabulation" def:Structure="One record per STUDYID, USUBJID, EGTESTCD, VISITNUM" def:StandardOID="STD" def:ArchiveLocationID="LF.EG">
    <Description>
     <TranslatedText xml:lang="en">ECG Test Results</TranslatedText>
    </Description>
    <ItemRef ItemOID="IT.EG.STUDYID" OrderNumber="1" Mandatory="Yes" KeySequence="1"/>
    <ItemRef ItemOID="IT.EG.DOMAIN" OrderNumber="2" Mandatory="Yes"/>
    <ItemRef ItemOID="IT.EG.USUBJID" OrderNumber="3" Mandatory="Yes" KeySequence="2" MethodOID="MT.USUBJID"/>
    <ItemRef ItemOID="IT.EG.EGSEQ" OrderNumber="4" Mandatory="No" MethodOID="MT.EGSEQ"/>
    <ItemRef ItemOID="IT.EG.EGTESTCD" OrderNumber="5" Mandatory="Yes" KeySequence="3"/>
    <ItemRef ItemOID="IT.EG.EGTEST" OrderNumber="6" Mandatory="No"/>
    <ItemRef ItemOID="IT.EG.EGORRES" OrderNumber="7" Mandatory="No"/>
    <ItemRef ItemOID="IT.EG.EGORRESU" OrderNumber="8" Mandatory="No"/>
    <ItemRef ItemOID="IT.EG.EGSTRESC" OrderNumber="9" Mandatory="No" MethodOID="MT.EGSTRESC"/>
    <ItemRef ItemOID="IT.EG.EGSTRESN" OrderNumber="10" Mandatory="No" MethodOID="MT.EGSTRESN"/>
    <ItemRef ItemOID="IT.EG.EGSTRESU" OrderNumber="11" Mandatory="No"/>
    <ItemRef ItemOID="IT.EG.EGBLFL" OrderNumber="12" Mandatory="No" MethodOID="MT.EGBLFL"/>
    <ItemRef ItemOID="IT.EG.VISITNUM" OrderNumber="13" Mandatory="Yes" KeySequence="4"/>
    <ItemRef ItemOID="IT.EG.VISIT" OrderNumber="14" Mandatory="No"/>
    <ItemRef ItemOID="IT.EG.EGDTC" OrderNumber="15" Mandatory="No"/>
    <def:Class Name="FINDINGS"/>
    <def:leaf ID="LF.EG" xlink:href="eg.xpt">
     <def:title>eg.xpt</def:title>
    </def:leaf>
   </ItemGroupDef>
   <ItemGroupDef OID="IG.MH" Name="MH" Domain="MH" SASDatasetName="MH" Repeating="Yes" IsReferenceData="No" Purpose="Tabulation" def:Structure="One record per STUDYID, USUBJID, MHSEQ" def:StandardOID="STD" def:ArchiveLocationID="LF.MH">
    <Description>
     <TranslatedText xml:lang="en">Medical History</TranslatedText>
    </Description>
    <ItemRef ItemOID="IT.MH.STUDYID" OrderNumber="1" Mandatory="Yes" KeySequence="1"/>
    <ItemRef ItemOID="IT.MH.DOMAIN" OrderNumber="2" Mandatory="Yes"/>
    <ItemRef ItemOID="IT.MH.USUBJID" OrderNumber="3" Mandatory="Yes" KeySequence="2" MethodOID="MT.USUBJID"/>
    <ItemRef ItemOID="IT.MH.MHSEQ" OrderNumber="4" Mandatory="Yes" KeySequence="3" MethodOID="MT.MHSEQ"/>
    <ItemRef ItemOID="IT.MH.MHTERM" OrderNumber="5" Mandatory="No"/>
    <ItemRef ItemOID="IT.MH.MHDECOD" OrderNumber="6" Mandatory="No"/>
    <ItemRef ItemOID="IT.MH.MHOCCUR" OrderNumber="7" Mandatory="No"/>
    <ItemRef ItemOID="IT.MH.MHSTDTC" OrderNumber="8" Mandatory="No"/>
    <def:Class Name="EVENTS"/>
    <def:leaf ID="LF.MH" xlink:href="mh.xpt">
     <def:title>mh.xpt</def:title>
    </def:leaf>
   </ItemGroupDef>
   <ItemGroupDef OID="IG.QS" Name="QS" Domain="QS" SASDatasetName="QS" Repeating="Yes" IsReferenceData="No" Purpose="Tabulation" def:Structure="One record per STUDYID, USUBJID, QSTESTCD, VISITNUM" def:StandardOID="STD" def:ArchiveLocationID="LF.QS">
    <Description>
     <TranslatedText xml:lang="en">Questionnaires</TranslatedText>
    </Description>
    <ItemRef ItemOID="IT.QS.STUDYID" OrderNumber="1" Mandatory="Yes" KeySequence="1"/>
    <ItemRef ItemOID="IT.QS.DOMAIN" OrderNumber="2" Mandatory="Yes"/>
    <ItemRef ItemOID="IT.QS.USUBJID" OrderNumber="3" Mandatory="Yes" KeySequence="2" MethodOID="MT.USUBJID"/>
    <ItemRef ItemOID="IT.QS.QSSEQ" OrderNumber="4" Mandatory="No" MethodOID="MT.QSSEQ"/>
    <ItemRef ItemOID="IT.QS.QSTESTCD" OrderNumber="5" Mandatory="Yes" KeySequence="3"/>
    <ItemRef ItemOID="IT.QS.QSTEST" OrderNumber="6" Mandatory="No"/>
    <ItemRef ItemOID="IT.QS.QSCAT" OrderNumber="7" Mandatory="No"/>
    <ItemRef ItemOID="IT.QS.QSSCAT" OrderNumber="8" Mandatory="No"/>
    <ItemRef ItemOID="IT.QS.QSORRES" OrderNumber="9" Mandatory="No"/>
    <ItemRef ItemOID="IT.QS.QSSTRESC" OrderNumber="10" Mandatory="No" MethodOID="MT.QSSTRESC"/>
    <ItemRef ItemOID="IT.QS.QSSTRESN" OrderNumber="11" Mandatory="No" MethodOID="MT.QSSTRESN"/>
    <ItemRef ItemOID="IT.QS.QSSTAT" OrderNumber="12" Mandatory="No"/>
    <ItemRef ItemOID="IT.QS.QSREASND" OrderNumber="13" Mandatory="No"/>
    <ItemRef ItemOID="IT.QS.QSBLFL" OrderNumber="14" Mandatory="No" MethodOID="MT.QSBLFL"/>
    <ItemRef ItemOID="IT.QS.VISITNUM" OrderNumber="15" Mandatory="Yes" KeySequence="4"/>
    <ItemRef ItemOID="IT.QS.VISIT" OrderNumber="16" Mandatory="No"/>
    <ItemRef ItemOID="IT.QS.QSDTC" OrderNumber="17" Mandatory="No"/>
    <def:Class Name="FINDINGS"/>
    <def:leaf ID="LF.QS" xlink:href="qs.xpt">
     <def:title>qs.xpt</def:title>
    </def:leaf>
   </ItemGroupDef>
   <ItemGroupDef OID="IG.SS" Name="SS" Domain="SS" SASDatasetName="SS" Repeating="Yes" IsReferenceData="No" Purpose="Tabulation" def:Structure="One record per STUDYID, USUBJID, SSSEQ" def:StandardOID="STD" def:ArchiveLocationID="LF.SS">
    <Description>
     <TranslatedText xml:lang="en">Subject Status</TranslatedText>
    </Description>
    <ItemRef ItemOID="IT.SS.STUDYID" OrderNumber="1" Mandatory="Yes" KeySequence="1"/>
    <ItemRef ItemOID="IT.SS.DOMAIN" OrderNumber="2" Mandatory="Yes"/>
    <ItemRef ItemOID="IT.SS.USUBJID" OrderNumber="3" Mandatory="Yes" KeySequence="2" MethodOID="MT.USUBJID"/>
    <ItemRef ItemOID="IT.SS.SSSEQ" OrderNumber="4" Mandatory="Yes" KeySequence="3" MethodOID="MT.SSSEQ"/>
    <ItemRef ItemOID="IT.SS.SSTESTCD" OrderNumber="5" Mandatory="No"/>
    <ItemRef ItemOID="IT.SS.SSTEST" OrderNumber="6" Mandatory="No"/>
    <ItemRef ItemOID="IT.SS.SSORRES" OrderNumber="7" Mandatory="No"/>
    <ItemRef ItemOID="IT.SS.SSSTRESC" OrderNumber="8" Mandatory="No" MethodOID="MT.SSSTRESC"/>
    <ItemRef ItemOID="IT.SS.SSDTC" OrderNumber="9" Mandatory="No"/>
    <def:Class Name="FINDINGS"/>
    <def:leaf ID="LF.SS" xlink:href="ss.xpt">
     <def:title>ss.xpt</def:title>
    </def:leaf>
   </ItemGroupDef>
   <ItemGroupDef OID="IG.SUPPAE" Name="SUPPAE" Domain="AE" SASDatasetName="SUPPAE" Repeating="Yes" IsReferenceData="No" Purpose="Tabulation" def:Structure="One record per STUDYID, RDOMAIN, USUBJID, IDVAR, IDVARVAL, QNAM" def:StandardOID="STD" def:ArchiveLocationID="LF.SUPPAE">
    <Description>
     <TranslatedText xml:lang="en">Supplemental Qualifiers for AE</TranslatedText>
    </Description>
    <ItemRef ItemOID="IT.SUPPAE.STUDYID" OrderNumber="1" Mandatory="Yes" KeySequence="1"/>
    <ItemRef ItemOID="IT.SUPPAE.RDOMAIN" OrderNumber="2" Mandatory="Yes" KeySequence="2"/>
    <ItemRef ItemOID="IT.SUPPAE.USUBJID" OrderNumber="3" Mandatory="Yes" KeySequence="3" MethodOID="MT.USUBJID"/>
    <ItemRef ItemOID="IT.SUPPAE.IDVAR" OrderNumber="4" Mandatory="Yes" KeySequence="4"/>
    <ItemRef ItemOID="IT.SUPPAE.IDVARVAL" OrderNumber="5" Mandatory="Yes" KeySequence="5"/>
    <ItemRef ItemOID="IT.SUPPAE.QNAM" OrderNumber="6" Mandatory="Yes" KeySequence="6"/>
    <ItemRef ItemOID="IT.SUPPAE.QLABEL" OrderNumber="7" Mandatory="No"/>
    <ItemRef ItemOID="IT.SUPPAE.QVAL" OrderNumber="8" Mandatory="No"/>
    <ItemRef ItemOID="IT.SUPPAE.QORIG" OrderNumber="9" Mandatory="No"/>
    <def:Class Name="RELATIONSHIP"/>
    <def:leaf ID="LF.SUPPAE" xlink:href="suppae.xpt">
     <def:title>suppae.xpt</def:title>
    </def:leaf>
   </ItemGroupDef>
   <ItemGroupDef OID="IG.SV" Name="SV" Domain="SV" SASDatasetName="SV" Repeating="Yes" IsReferenceData="No" Purpose="Tabulation" def:Structure="One record per STUDYID, USUBJID, VISITNUM" def:StandardOID="STD" def:ArchiveLocationID="LF.SV">
    <Description>
     <TranslatedText xml:lang="en">Subject Visits</TranslatedText>
    </Description>
    <ItemRef ItemOID="IT.SV.STUDYID" OrderNumber="1" Mandatory="Yes" KeySequence="1"/>
    <ItemRef ItemOID="IT.SV.DOMAIN" OrderNumber="2" Mandatory="Yes"/>
    <ItemRef ItemOID="IT.SV.USUBJID" OrderNumber="3" Mandatory="Yes" KeySequence="2" MethodOID="MT.USUBJID"/>
    <ItemRef ItemOID="IT.SV.VISITNUM" OrderNumber="4" Mandatory="Yes" KeySequence="3"/>
    <ItemRef ItemOID="IT.SV.VISIT" OrderNumber="5" Mandatory="No"/>
    <ItemRef ItemOID="IT.SV.SVSTDTC" OrderNumber="6" Mandatory="No"/>
    <ItemRef ItemOID="IT.SV.SVENDTC" OrderNumber="7" Mandatory="No"/>
    <def:Class Name="SPECIAL PURPOSE"/>
    <def:leaf ID="LF.SV" xlink:href="sv.xpt">
     <def:title>sv.xpt</def:title>
    </def:leaf>
   </ItemGroupDef>
   <ItemGroupDef OID="IG.TA" Name="TA" Domain="TA" SASDatasetName="TA" Repeating="No" IsReferenceData="Yes" Purpose="Tabulation" def:Structure="One record per STUDYID, ARMCD, TAETORD" def:StandardOID="STD" def:ArchiveLocationID="LF.TA">
    <Description>
     <TranslatedText xml:lang="en">Trial Arms</TranslatedText>
    </Description>
    <ItemRef ItemOID="IT.TA.STUDYID" OrderNumber="1" Mandatory="Yes" KeySequence="1"/>
    <ItemRef ItemOID="IT.TA.DOMAIN" OrderNumber="2" Mandatory="Yes"/>
    <ItemRef ItemOID="IT.TA.ARMCD" OrderNumber="3" Mandatory="Yes" KeySequence="2"/>
    <ItemRef ItemOID="IT.TA.ARM" OrderNumber="4" Mandatory="No"/>
    <ItemRef ItemOID="IT.TA.TAETORD" OrderNumber="5" Mandatory="Yes" KeySequence="3"/>
    <ItemRef ItemOID="IT.TA.ETCD" OrderNumber="6" Mandatory="No"/>
    <def:Class Name="TRIAL DESIGN"/>
    <def:leaf ID="LF.TA" xlink:href="ta.xpt">
     <def:title>ta.xpt</def:title>
    </def:leaf>
   </ItemGroupDef>
   <ItemGroupDef OID="IG.TS" Name="TS" Domain="TS" SASDatasetName="TS" Repeating="No" IsReferenceData="Yes" Purpose="Tabulation" def:Structure="One record per STUDYID, TSPARMCD, TSSEQ" def:StandardOID="STD" def:ArchiveLocationID="LF.TS">
    <Description>
     <TranslatedText xml:lang="en">Trial Summary</TranslatedText>
    </Description>
    <ItemRef ItemOID="IT.TS.STUDYID" OrderNumber="1" Mandatory="Yes" KeySequence="1"/>
    <ItemRef ItemOID="IT.TS.DOMAIN" OrderNumber="2" Mandatory="Yes"/>
    <ItemRef ItemOID="IT.TS.TSSEQ" OrderNumber="3" Mandatory="Yes" KeySequence="3" MethodOID="MT.TSSEQ"/>
    <ItemRef ItemOID="IT.TS.TSPARMCD" OrderNumber="4" Mandatory="Yes" KeySequence="2"/>
    <ItemRef ItemOID="IT.TS.TSPARM" OrderNumber="5" Mandatory="No"/>
    <ItemRef ItemOID="IT.TS.TSVAL" OrderNumber="6" Mandatory="No"/>
    <def:Class Name="TRIAL DESIGN"/>
    <def:leaf ID="LF.TS" xlink:href="ts.xpt">
     <def:title>ts.xpt</def:title>
    </def:leaf>
   </ItemGroupDef>
   <ItemGroupDef OID="IG.TV" Name="TV" Domain="TV" SASDatasetName="TV" Repeating="No" IsReferenceData="Yes" Purpose="Tabulation" def:Structure="One record per STUDYID, VISITNUM" def:StandardOID="STD" def:ArchiveLocationID="LF.TV">
    <Description>
     <TranslatedText xml:lang="en">Trial Visits</TranslatedText>
    </Description>
    <ItemRef ItemOID="IT.TV.STUDYID" OrderNumber="1" Mandatory="Yes" KeySequence="1"/>
    <ItemRef ItemOID="IT.TV.DOMAIN" OrderNumber="2" Mandatory="Yes"/>
    <ItemRef ItemOID="IT.TV.VISITNUM" OrderNumber="3" Mandatory="Yes" KeySequence="2"/>
    <ItemRef ItemOID="IT.TV.VISIT" OrderNumber="4" Mandatory="No"/>
    <ItemRef ItemOID="IT.TV.TVSTRL" OrderNumber="5" Mandatory="No"/>
    <def:Class Name="TRIAL DESIGN"/>
    <def:leaf ID="LF.TV" xlink:href="tv.xpt">
     <def:title>tv.xpt</def:title>
    </def:leaf>
   </ItemGroupDef>
   <ItemDef OID="IT.AE.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.AE.DOMAIN" Name="DOMAIN" SASFieldName="DOMAIN" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Domain Abbreviation</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.AE.USUBJID" Name="USUBJID" SASFieldName="USUBJID" DataType="text" Length="11">
    <Description>
     <TranslatedText xml:lang="en">Unique Subject Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.AE.AESEQ" Name="AESEQ" SASFieldName="AESEQ" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Sequence Number</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.AE.AETERM" Name="AETERM" SASFieldName="AETERM" DataType="text" Length="9">
    <Description>
     <TranslatedText xml:lang="en">Reported Term</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="6" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.AE.AEDECOD" Name="AEDECOD" SASFieldName="AEDECOD" DataType="text" Length="33">
    <Description>
     <TranslatedText xml:lang="en">Standardized Term</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.AE.AESER" Name="AESER" SASFieldName="AESER" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Serious Event</TranslatedText>
    </Description>
    <CodeListRef CodeListOID="CL.AESER"/>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="6" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.AE.AESHOSP" Name="AESHOSP" SASFieldName="AESHOSP" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Requires or Prolongs Hospitalization</TranslatedText>
    </Description>
    <CodeListRef CodeListOID="CL.AESHOSP"/>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="6" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.AE.AESTDTC" Name="AESTDTC" SASFieldName="AESTDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">Start Date/Time</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="6" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.AE.AEENDTC" Name="AEENDTC" SASFieldName="AEENDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">End Date/Time</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="6" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.AE.AEDY" Name="AEDY" SASFieldName="AEDY" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Study Day</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.AE.AESPID" Name="AESPID" SASFieldName="AESPID" DataType="text" Length="3">
    <Description>
     <TranslatedText xml:lang="en">Sponsor-Defined Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.AE.AEBODSYS" Name="AEBODSYS" SASFieldName="AEBODSYS" DataType="text" Length="52">
    <Description>
     <TranslatedText xml:lang="en">Body System or Organ Class</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.AE.AESEV" Name="AESEV" SASFieldName="AESEV" DataType="text" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Severity/Intensity</TranslatedText>
    </Description>
    <CodeListRef CodeListOID="CL.AESEV"/>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.AE.AESDTH" Name="AESDTH" SASFieldName="AESDTH" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Results in Death</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.AE.AEREL" Name="AEREL" SASFieldName="AEREL" DataType="text" Length="16">
    <Description>
     <TranslatedText xml:lang="en">Causality</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.AE.AEACN" Name="AEACN" SASFieldName="AEACN" DataType="text" Length="16">
    <Description>
     <TranslatedText xml:lang="en">Action Taken with Study Treatment</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.AE.AEOUT" Name="AEOUT" SASFieldName="AEOUT" DataType="text" Length="26">
    <Description>
     <TranslatedText xml:lang="en">Outcome of Adverse Event</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.AE.AESTDY" Name="AESTDY" SASFieldName="AESTDY" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Study Day of Start</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.AE.AEENDY" Name="AEENDY" SASFieldName="AEENDY" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Study Day of End</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.CM.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.CM.DOMAIN" Name="DOMAIN" SASFieldName="DOMAIN" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Domain Abbreviation</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.CM.USUBJID" Name="USUBJID" SASFieldName="USUBJID" DataType="text" Length="11">
    <Description>
     <TranslatedText xml:lang="en">Unique Subject Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.CM.CMSEQ" Name="CMSEQ" SASFieldName="CMSEQ" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Sequence Number</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.CM.CMTRT" Name="CMTRT" SASFieldName="CMTRT" DataType="text" Length="11">
    <Description>
     <TranslatedText xml:lang="en">Name of Treatment</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="7" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.CM.CMSTDTC" Name="CMSTDTC" SASFieldName="CMSTDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">Start Date/Time</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="7" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.CM.CMENDTC" Name="CMENDTC" SASFieldName="CMENDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">End Date/Time</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="7" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.CM.CMDECOD" Name="CMDECOD" SASFieldName="CMDECOD" DataType="text" Length="11">
    <Description>
     <TranslatedText xml:lang="en">Standardized Term</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.CM.CMDOSE" Name="CMDOSE" SASFieldName="CMDOSE" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Dose</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.CM.CMDOSU" Name="CMDOSU" SASFieldName="CMDOSU" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Dose Units</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.DM.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="1" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.DM.DOMAIN" Name="DOMAIN" SASFieldName="DOMAIN" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Domain Abbreviation</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.DM.USUBJID" Name="USUBJID" SASFieldName="USUBJID" DataType="text" Length="11">
    <Description>
     <TranslatedText xml:lang="en">Unique Subject Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.DM.RFSTDTC" Name="RFSTDTC" SASFieldName="RFSTDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">Subject Reference Start Date/Time</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.DM.AGE" Name="AGE" SASFieldName="AGE" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Age</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="1" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.DM.SEX" Name="SEX" SASFieldName="SEX" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Sex</TranslatedText>
    </Description>
    <CodeListRef CodeListOID="CL.SEX"/>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="1" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.DM.ARMCD" Name="ARMCD" SASFieldName="ARMCD" DataType="text" Length="5">
    <Description>
     <TranslatedText xml:lang="en">Planned Arm Code</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.DM.ACTARMCD" Name="ACTARMCD" SASFieldName="ACTARMCD" DataType="text" Length="5">
    <Description>
     <TranslatedText xml:lang="en">Actual Arm Code</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.DM.SUBJID" Name="SUBJID" SASFieldName="SUBJID" DataType="text" Length="3">
    <Description>
     <TranslatedText xml:lang="en">Subject Identifier for the Study</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.DM.SITEID" Name="SITEID" SASFieldName="SITEID" DataType="text" Length="3">
    <Description>
     <TranslatedText xml:lang="en">Study Site Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.DM.COUNTRY" Name="COUNTRY" SASFieldName="COUNTRY" DataType="text" Length="3">
    <Description>
     <TranslatedText xml:lang="en">Country</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.DM.AGEU" Name="AGEU" SASFieldName="AGEU" DataType="text" Length="5">
    <Description>
     <TranslatedText xml:lang="en">Age Units</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.DM.BRTHDTC" Name="BRTHDTC" SASFieldName="BRTHDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">Date/Time of Birth</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.DM.RACE" Name="RACE" SASFieldName="RACE" DataType="text" Length="5">
    <Description>
     <TranslatedText xml:lang="en">Race</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.DM.ARM" Name="ARM" SASFieldName="ARM" DataType="text" Length="9">
    <Description>
     <TranslatedText xml:lang="en">Description of Planned Arm</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.DM.ACTARM" Name="ACTARM" SASFieldName="ACTARM" DataType="text" Length="9">
    <Description>
     <TranslatedText xml:lang="en">Description of Actual Arm</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.DM.RFICDTC" Name="RFICDTC" SASFieldName="RFICDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">Date/Time of Informed Consent</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.DM.RFXSTDTC" Name="RFXSTDTC" SASFieldName="RFXSTDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">Date/Time of First Study Treatment</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.DM.RFXENDTC" Name="RFXENDTC" SASFieldName="RFXENDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">Date/Time of Last Study Treatment</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.DM.RFENDTC" Name="RFENDTC" SASFieldName="RFENDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">Subject Reference End Date/Time</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.DM.RFPENDTC" Name="RFPENDTC" SASFieldName="RFPENDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">Date/Time of End of Participation</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.DM.DTHDTC" Name="DTHDTC" SASFieldName="DTHDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">Date/Time of Death</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.DM.DTHFL" Name="DTHFL" SASFieldName="DTHFL" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Subject Death Flag</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.DS.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.DS.DOMAIN" Name="DOMAIN" SASFieldName="DOMAIN" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Domain Abbreviation</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.DS.USUBJID" Name="USUBJID" SASFieldName="USUBJID" DataType="text" Length="11">
    <Description>
     <TranslatedText xml:lang="en">Unique Subject Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.DS.DSSEQ" Name="DSSEQ" SASFieldName="DSSEQ" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Sequence Number</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.DS.DSTERM" Name="DSTERM" SASFieldName="DSTERM" DataType="text" Length="9">
    <Description>
     <TranslatedText xml:lang="en">Reported Term</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="8" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.DS.DSDECOD" Name="DSDECOD" SASFieldName="DSDECOD" DataType="text" Length="9">
    <Description>
     <TranslatedText xml:lang="en">Standardized Term</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="8" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.DS.DSSTDTC" Name="DSSTDTC" SASFieldName="DSSTDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">Start Date/Time</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="8" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.DS.DSCAT" Name="DSCAT" SASFieldName="DSCAT" DataType="text" Length="17">
    <Description>
     <TranslatedText xml:lang="en">Category</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.EX.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.EX.DOMAIN" Name="DOMAIN" SASFieldName="DOMAIN" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Domain Abbreviation</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.EX.USUBJID" Name="USUBJID" SASFieldName="USUBJID" DataType="text" Length="11">
    <Description>
     <TranslatedText xml:lang="en">Unique Subject Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.EX.EXSEQ" Name="EXSEQ" SASFieldName="EXSEQ" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Sequence Number</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.EX.EXTRT" Name="EXTRT" SASFieldName="EXTRT" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Name of Treatment</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="8" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.EX.EXSTDTC" Name="EXSTDTC" SASFieldName="EXSTDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">Start Date/Time</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="8" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.EX.EXENDTC" Name="EXENDTC" SASFieldName="EXENDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">End Date/Time</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="8" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.EX.EXDOSE" Name="EXDOSE" SASFieldName="EXDOSE" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Dose</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.EX.EXDOSU" Name="EXDOSU" SASFieldName="EXDOSU" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Dose Units</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.EX.EXDOSFRM" Name="EXDOSFRM" SASFieldName="EXDOSFRM" DataType="text" Length="6">
    <Description>
     <TranslatedText xml:lang="en">Dose Form</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.EX.EXROUTE" Name="EXROUTE" SASFieldName="EXROUTE" DataType="text" Length="4">
    <Description>
     <TranslatedText xml:lang="en">Route of Administration</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.LB.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.LB.DOMAIN" Name="DOMAIN" SASFieldName="DOMAIN" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Domain Abbreviation</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.LB.USUBJID" Name="USUBJID" SASFieldName="USUBJID" DataType="text" Length="11">
    <Description>
     <TranslatedText xml:lang="en">Unique Subject Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.LB.LBSEQ" Name="LBSEQ" SASFieldName="LBSEQ" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Sequence Number</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.LB.LBTESTCD" Name="LBTESTCD" SASFieldName="LBTESTCD" DataType="text" Length="4">
    <Description>
     <TranslatedText xml:lang="en">Test Short Name</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.LB.LBTEST" Name="LBTEST" SASFieldName="LBTEST" DataType="text" Length="24">
    <Description>
     <TranslatedText xml:lang="en">Test Name</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.LB.LBORRES" Name="LBORRES" SASFieldName="LBORRES" DataType="text" Length="3">
    <Description>
     <TranslatedText xml:lang="en">Result in Original Units</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="3 4" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.LB.LBORRESU" Name="LBORRESU" SASFieldName="LBORRESU" DataType="text" Length="10">
    <Description>
     <TranslatedText xml:lang="en">Original Units</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="3 4" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.LB.LBSTRESC" Name="LBSTRESC" SASFieldName="LBSTRESC" DataType="text" Length="3">
    <Description>
     <TranslatedText xml:lang="en">Character Result in Std Format</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.LB.LBSTRESN" Name="LBSTRESN" SASFieldName="LBSTRESN" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Numeric Result in Standard Units</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.LB.LBSTRESU" Name="LBSTRESU" SASFieldName="LBSTRESU" DataType="text" Length="10">
    <Description>
     <TranslatedText xml:lang="en">Standard Units</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.LB.LBCAT" Name="LBCAT" SASFieldName="LBCAT" DataType="text" Length="10">
    <Description>
     <TranslatedText xml:lang="en">Category</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.LB.LBORNRLO" Name="LBORNRLO" SASFieldName="LBORNRLO" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Reference Range Lower Limit in Orig Unit</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.LB.LBORNRHI" Name="LBORNRHI" SASFieldName="LBORNRHI" DataType="text" Length="3">
    <Description>
     <TranslatedText xml:lang="en">Reference Range Upper Limit in Orig Unit</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.LB.LBSTNRLO" Name="LBSTNRLO" SASFieldName="LBSTNRLO" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Reference Range Lower Limit-Std Units</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.LB.LBSTNRHI" Name="LBSTNRHI" SASFieldName="LBSTNRHI" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Reference Range Upper Limit-Std Units</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.LB.LBNRIND" Name="LBNRIND" SASFieldName="LBNRIND" DataType="text" Length="6">
    <Description>
     <TranslatedText xml:lang="en">Reference Range Indicator</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.LB.LBBLFL" Name="LBBLFL" SASFieldName="LBBLFL" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Baseline Flag</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.LB.VISITNUM" Name="VISITNUM" SASFieldName="VISITNUM" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Visit Number</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.LB.VISIT" Name="VISIT" SASFieldName="VISIT" DataType="text" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Visit Name</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="4" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.LB.LBDTC" Name="LBDTC" SASFieldName="LBDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">Date/Time of Collection</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="3" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.VS.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.VS.DOMAIN" Name="DOMAIN" SASFieldName="DOMAIN" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Domain Abbreviation</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.VS.USUBJID" Name="USUBJID" SASFieldName="USUBJID" DataType="text" Length="11">
    <Description>
     <TranslatedText xml:lang="en">Unique Subject Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.VS.VSSEQ" Name="VSSEQ" SASFieldName="VSSEQ" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Sequence Number</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.VS.VSTESTCD" Name="VSTESTCD" SASFieldName="VSTESTCD" DataType="text" Length="5">
    <Description>
     <TranslatedText xml:lang="en">Test Short Name</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.VS.VSTEST" Name="VSTEST" SASFieldName="VSTEST" DataType="text" Length="23">
    <Description>
     <TranslatedText xml:lang="en">Test Name</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.VS.VSORRES" Name="VSORRES" SASFieldName="VSORRES" DataType="text" Length="3">
    <Description>
     <TranslatedText xml:lang="en">Result in Original Units</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="2 5" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.VS.VSORRESU" Name="VSORRESU" SASFieldName="VSORRESU" DataType="text" Length="9">
    <Description>
     <TranslatedText xml:lang="en">Original Units</TranslatedText>
    </Description>
    <CodeListRef CodeListOID="CL.VSORRESU"/>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="2 5" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.VS.VSSTRESC" Name="VSSTRESC" SASFieldName="VSSTRESC" DataType="text" Length="3">
    <Description>
     <TranslatedText xml:lang="en">Character Result in Std Format</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.VS.VSSTRESN" Name="VSSTRESN" SASFieldName="VSSTRESN" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Numeric Result in Standard Units</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.VS.VSSTRESU" Name="VSSTRESU" SASFieldName="VSSTRESU" DataType="text" Length="9">
    <Description>
     <TranslatedText xml:lang="en">Standard Units</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.VS.VSBLFL" Name="VSBLFL" SASFieldName="VSBLFL" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Baseline Flag</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.VS.VISITNUM" Name="VISITNUM" SASFieldName="VISITNUM" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Visit Number</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.VS.VISIT" Name="VISIT" SASFieldName="VISIT" DataType="text" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Visit Name</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="2 5" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.VS.VSDTC" Name="VSDTC" SASFieldName="VSDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">Date/Time of Collection</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Investigator">
     <def:DocumentRef leafID="LF.ACRF">
      <def:PDFPageRef PageRefs="2 5" Type="PhysicalRef"/>
     </def:DocumentRef>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.VS.VSREPNUM" Name="VSREPNUM" SASFieldName="VSREPNUM" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Repetition Number</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.EG.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.EG.DOMAIN" Name="DOMAIN" SASFieldName="DOMAIN" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Domain Abbreviation</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.EG.USUBJID" Name="USUBJID" SASFieldName="USUBJID" DataType="text" Length="11">
    <Description>
     <TranslatedText xml:lang="en">Unique Subject Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.EG.EGSEQ" Name="EGSEQ" SASFieldName="EGSEQ" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Sequence Number</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.EG.EGTESTCD" Name="EGTESTCD" SASFieldName="EGTESTCD" DataType="text" Length="6">
    <Description>
     <TranslatedText xml:lang="en">Test Short Name</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.EG.EGTEST" Name="EGTEST" SASFieldName="EGTEST" DataType="text" Length="24">
    <Description>
     <TranslatedText xml:lang="en">Test Name</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.EG.EGORRES" Name="EGORRES" SASFieldName="EGORRES" DataType="text" Length="3">
    <Description>
     <TranslatedText xml:lang="en">Result in Original Units</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.EG.EGORRESU" Name="EGORRESU" SASFieldName="EGORRESU" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Original Units</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.EG.EGSTRESC" Name="EGSTRESC" SASFieldName="EGSTRESC" DataType="text" Length="3">
    <Description>
     <TranslatedText xml:lang="en">Character Result in Std Format</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.EG.EGSTRESN" Name="EGSTRESN" SASFieldName="EGSTRESN" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Numeric Result in Standard Units</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.EG.EGSTRESU" Name="EGSTRESU" SASFieldName="EGSTRESU" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Standard Units</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.EG.EGBLFL" Name="EGBLFL" SASFieldName="EGBLFL" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Baseline Flag</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.EG.VISITNUM" Name="VISITNUM" SASFieldName="VISITNUM" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Visit Number</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.EG.VISIT" Name="VISIT" SASFieldName="VISIT" DataType="text" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Visit Name</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.EG.EGDTC" Name="EGDTC" SASFieldName="EGDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">Date/Time of Collection</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.MH.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.MH.DOMAIN" Name="DOMAIN" SASFieldName="DOMAIN" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Domain Abbreviation</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.MH.USUBJID" Name="USUBJID" SASFieldName="USUBJID" DataType="text" Length="11">
    <Description>
     <TranslatedText xml:lang="en">Unique Subject Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.MH.MHSEQ" Name="MHSEQ" SASFieldName="MHSEQ" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Sequence Number</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.MH.MHTERM" Name="MHTERM" SASFieldName="MHTERM" DataType="text" Length="12">
    <Description>
     <TranslatedText xml:lang="en">Reported Term</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.MH.MHDECOD" Name="MHDECOD" SASFieldName="MHDECOD" DataType="text" Length="12">
    <Description>
     <TranslatedText xml:lang="en">Standardized Term</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.MH.MHOCCUR" Name="MHOCCUR" SASFieldName="MHOCCUR" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Occurrence</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.MH.MHSTDTC" Name="MHSTDTC" SASFieldName="MHSTDTC" DataType="partialDate">
    <Description>
     <TranslatedText xml:lang="en">Start Date/Time</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.QS.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.QS.DOMAIN" Name="DOMAIN" SASFieldName="DOMAIN" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Domain Abbreviation</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.QS.USUBJID" Name="USUBJID" SASFieldName="USUBJID" DataType="text" Length="11">
    <Description>
     <TranslatedText xml:lang="en">Unique Subject Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.QS.QSSEQ" Name="QSSEQ" SASFieldName="QSSEQ" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Sequence Number</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.QS.QSTESTCD" Name="QSTESTCD" SASFieldName="QSTESTCD" DataType="text" Length="6">
    <Description>
     <TranslatedText xml:lang="en">Test Short Name</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.QS.QSTEST" Name="QSTEST" SASFieldName="QSTEST" DataType="text" Length="14">
    <Description>
     <TranslatedText xml:lang="en">Test Name</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.QS.QSCAT" Name="QSCAT" SASFieldName="QSCAT" DataType="text" Length="5">
    <Description>
     <TranslatedText xml:lang="en">Category</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.QS.QSSCAT" Name="QSSCAT" SASFieldName="QSSCAT" DataType="text" Length="5">
    <Description>
     <TranslatedText xml:lang="en">Subcategory</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.QS.QSORRES" Name="QSORRES" SASFieldName="QSORRES" DataType="text" Length="9">
    <Description>
     <TranslatedText xml:lang="en">Result in Original Units</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.QS.QSSTRESC" Name="QSSTRESC" SASFieldName="QSSTRESC" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Character Result in Std Format</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.QS.QSSTRESN" Name="QSSTRESN" SASFieldName="QSSTRESN" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Numeric Result in Standard Units</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.QS.QSSTAT" Name="QSSTAT" SASFieldName="QSSTAT" DataType="text" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Completion Status</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.QS.QSREASND" Name="QSREASND" SASFieldName="QSREASND" DataType="text" Length="15">
    <Description>
     <TranslatedText xml:lang="en">Reason Not Performed</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.QS.QSBLFL" Name="QSBLFL" SASFieldName="QSBLFL" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Baseline Flag</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.QS.VISITNUM" Name="VISITNUM" SASFieldName="VISITNUM" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Visit Number</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.QS.VISIT" Name="VISIT" SASFieldName="VISIT" DataType="text" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Visit Name</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.QS.QSDTC" Name="QSDTC" SASFieldName="QSDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">Date/Time of Collection</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.SS.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.SS.DOMAIN" Name="DOMAIN" SASFieldName="DOMAIN" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Domain Abbreviation</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.SS.USUBJID" Name="USUBJID" SASFieldName="USUBJID" DataType="text" Length="11">
    <Description>
     <TranslatedText xml:lang="en">Unique Subject Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.SS.SSSEQ" Name="SSSEQ" SASFieldName="SSSEQ" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Sequence Number</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.SS.SSTESTCD" Name="SSTESTCD" SASFieldName="SSTESTCD" DataType="text" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Test Short Name</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.SS.SSTEST" Name="SSTEST" SASFieldName="SSTEST" DataType="text" Length="15">
    <Description>
     <TranslatedText xml:lang="en">Test Name</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.SS.SSORRES" Name="SSORRES" SASFieldName="SSORRES" DataType="text" Length="5">
    <Description>
     <TranslatedText xml:lang="en">Result in Original Units</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.SS.SSSTRESC" Name="SSSTRESC" SASFieldName="SSSTRESC" DataType="text" Length="5">
    <Description>
     <TranslatedText xml:lang="en">Character Result in Std Format</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.SS.SSDTC" Name="SSDTC" SASFieldName="SSDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">Date/Time of Collection</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.SUPPAE.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.SUPPAE.RDOMAIN" Name="RDOMAIN" SASFieldName="RDOMAIN" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Related Domain Abbreviation</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.SUPPAE.USUBJID" Name="USUBJID" SASFieldName="USUBJID" DataType="text" Length="11">
    <Description>
     <TranslatedText xml:lang="en">Unique Subject Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.SUPPAE.IDVAR" Name="IDVAR" SASFieldName="IDVAR" DataType="text" Length="5">
    <Description>
     <TranslatedText xml:lang="en">Identifying Variable</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.SUPPAE.IDVARVAL" Name="IDVARVAL" SASFieldName="IDVARVAL" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Identifying Variable Value</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.SUPPAE.QNAM" Name="QNAM" SASFieldName="QNAM" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Qualifier Variable Name</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.SUPPAE.QLABEL" Name="QLABEL" SASFieldName="QLABEL" DataType="text" Length="23">
    <Description>
     <TranslatedText xml:lang="en">Qualifier Variable Label</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.SUPPAE.QVAL" Name="QVAL" SASFieldName="QVAL" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Data Value</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.SUPPAE.QORIG" Name="QORIG" SASFieldName="QORIG" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Origin</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.SV.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.SV.DOMAIN" Name="DOMAIN" SASFieldName="DOMAIN" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Domain Abbreviation</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.SV.USUBJID" Name="USUBJID" SASFieldName="USUBJID" DataType="text" Length="11">
    <Description>
     <TranslatedText xml:lang="en">Unique Subject Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.SV.VISITNUM" Name="VISITNUM" SASFieldName="VISITNUM" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Visit Number</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.SV.VISIT" Name="VISIT" SASFieldName="VISIT" DataType="text" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Visit Name</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.SV.SVSTDTC" Name="SVSTDTC" SASFieldName="SVSTDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">Start Date/Time</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.SV.SVENDTC" Name="SVENDTC" SASFieldName="SVENDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">End Date/Time</TranslatedText>
    </Description>
    <def:Origin Type="Collected" Source="Vendor"/>
   </ItemDef>
   <ItemDef OID="IT.TA.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.TA.DOMAIN" Name="DOMAIN" SASFieldName="DOMAIN" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Domain Abbreviation</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.TA.ARMCD" Name="ARMCD" SASFieldName="ARMCD" DataType="text" Length="5">
    <Description>
     <TranslatedText xml:lang="en">Planned Arm Code</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.TA.ARM" Name="ARM" SASFieldName="ARM" DataType="text" Length="9">
    <Description>
     <TranslatedText xml:lang="en">Description of Planned Arm</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.TA.TAETORD" Name="TAETORD" SASFieldName="TAETORD" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Planned Order of Element within Arm</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.TA.ETCD" Name="ETCD" SASFieldName="ETCD" DataType="text" Length="5">
    <Description>
     <TranslatedText xml:lang="en">Element Code</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.TS.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.TS.DOMAIN" Name="DOMAIN" SASFieldName="DOMAIN" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Domain Abbreviation</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.TS.TSSEQ" Name="TSSEQ" SASFieldName="TSSEQ" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Sequence Number</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.TS.TSPARMCD" Name="TSPARMCD" SASFieldName="TSPARMCD" DataType="text" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Trial Summary Parameter Short Name</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.TS.TSPARM" Name="TSPARM" SASFieldName="TSPARM" DataType="text" Length="40">
    <Description>
     <TranslatedText xml:lang="en">Trial Summary Parameter</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.TS.TSVAL" Name="TSVAL" SASFieldName="TSVAL" DataType="text" Length="33">
    <Description>
     <TranslatedText xml:lang="en">Parameter Value</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.TV.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.TV.DOMAIN" Name="DOMAIN" SASFieldName="DOMAIN" DataType="text" Length="2">
    <Description>
     <TranslatedText xml:lang="en">Domain Abbreviation</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.TV.VISITNUM" Name="VISITNUM" SASFieldName="VISITNUM" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Visit Number</TranslatedText>
    </Description>
    <def:Origin Type="Assigned" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.TV.VISIT" Name="VISIT" SASFieldName="VISIT" DataType="text" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Visit Name</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.TV.TVSTRL" Name="TVSTRL" SASFieldName="TVSTRL" DataType="text" Length="6">
    <Description>
     <TranslatedText xml:lang="en">Visit Start Rule</TranslatedText>
    </Description>
    <def:Origin Type="Protocol" Source="Sponsor"/>
   </ItemDef>
   <CodeList OID="CL.AESER" Name="AESER" DataType="text" def:IsNonStandard="Yes">
    <EnumeratedItem CodedValue="N"/>
    <EnumeratedItem CodedValue="Y"/>
   </CodeList>
   <CodeList OID="CL.AESHOSP" Name="AESHOSP" DataType="text" def:IsNonStandard="Yes">
    <EnumeratedItem CodedValue="N"/>
    <EnumeratedItem CodedValue="Y"/>
   </CodeList>
   <CodeList OID="CL.AESEV" Name="AESEV" DataType="text" def:IsNonStandard="Yes">
    <EnumeratedItem CodedValue="MILD"/>
    <EnumeratedItem CodedValue="MODERATE"/>
    <EnumeratedItem CodedValue="SEVERE"/>
   </CodeList>
   <CodeList OID="CL.SEX" Name="SEX" DataType="text" def:IsNonStandard="Yes">
    <EnumeratedItem CodedValue="F"/>
    <EnumeratedItem CodedValue="M"/>
   </CodeList>
   <CodeList OID="CL.VSORRESU" Name="VSORRESU" DataType="text" def:IsNonStandard="Yes">
    <EnumeratedItem CodedValue="beats/min"/>
    <EnumeratedItem CodedValue="mmHg"/>
   </CodeList>
   <MethodDef OID="MT.USUBJID" Name="Derivation of USUBJID" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">STUDYID and SUBJID, joined by a hyphen.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.AESEQ" Name="Derivation of AESEQ" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The record's number within its subject or parameter.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.AEDY" Name="Derivation of AEDY" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The date less RFSTDTC, plus 1.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.AESTDY" Name="Derivation of AESTDY" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The date less RFSTDTC, plus 1.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.AEENDY" Name="Derivation of AEENDY" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The date less RFSTDTC, plus 1.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.CMSEQ" Name="Derivation of CMSEQ" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The record's number within its subject or parameter.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.RFSTDTC" Name="Derivation of RFSTDTC" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The date of the baseline visit.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.DSSEQ" Name="Derivation of DSSEQ" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The record's number within its subject or parameter.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.EXSEQ" Name="Derivation of EXSEQ" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The record's number within its subject or parameter.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.LBSEQ" Name="Derivation of LBSEQ" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The record's number within its subject or parameter.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.LBSTRESC" Name="Derivation of LBSTRESC" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The original result, in standard units.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.LBSTRESN" Name="Derivation of LBSTRESN" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The standard result, as a number.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.LBBLFL" Name="Derivation of LBBLFL" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">Y for a result at the baseline visit that came before the first dose.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.VSSEQ" Name="Derivation of VSSEQ" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The record's number within its subject or parameter.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.VSSTRESC" Name="Derivation of VSSTRESC" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The original result, in standard units.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.VSSTRESN" Name="Derivation of VSSTRESN" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The standard result, as a number.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.VSBLFL" Name="Derivation of VSBLFL" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">Y for a result at the baseline visit that came before the first dose.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.EGSEQ" Name="Derivation of EGSEQ" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The record's number within its subject or parameter.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.EGSTRESC" Name="Derivation of EGSTRESC" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The original result, in standard units.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.EGSTRESN" Name="Derivation of EGSTRESN" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The standard result, as a number.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.EGBLFL" Name="Derivation of EGBLFL" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">Y for a result at the baseline visit that came before the first dose.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.MHSEQ" Name="Derivation of MHSEQ" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The record's number within its subject or parameter.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.QSSEQ" Name="Derivation of QSSEQ" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The record's number within its subject or parameter.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.QSSTRESC" Name="Derivation of QSSTRESC" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The original result, in standard units.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.QSSTRESN" Name="Derivation of QSSTRESN" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The standard result, as a number.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.QSBLFL" Name="Derivation of QSBLFL" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">Y for a result at the baseline visit that came before the first dose.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.SSSEQ" Name="Derivation of SSSEQ" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The record's number within its subject or parameter.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.SSSTRESC" Name="Derivation of SSSTRESC" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The original result, in standard units.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.TSSEQ" Name="Derivation of TSSEQ" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The record's number within its subject or parameter.</TranslatedText>
    </Description>
   </MethodDef>
   <def:leaf ID="LF.ACRF" xlink:href="acrf.pdf">
    <def:title>acrf.pdf</def:title>
   </def:leaf>
  </MetaDataVersion>
 </Study>
</ODM>
