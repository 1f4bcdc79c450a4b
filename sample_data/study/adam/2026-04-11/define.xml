<?xml version='1.0' encoding='UTF-8'?>
<ODM xmlns="http://www.cdisc.org/ns/odm/v1.3" xmlns:def="http://www.cdisc.org/ns/def/v2.1" xmlns:arm="http://www.cdisc.org/ns/arm/v1.0" xmlns:xlink="http://www.w3.org/1999/xlink" ODMVersion="1.3.2" FileType="Snapshot" FileOID="ABC-101.ADaMIG" CreationDateTime="2026-04-11T16:00:00" def:Context="Other">
 <Study OID="ABC-101">
  <GlobalVariables>
   <StudyName>ABC-101</StudyName>
   <StudyDescription>ABC-101</StudyDescription>
   <ProtocolName>ABC-101</ProtocolName>
  </GlobalVariables>
  <MetaDataVersion OID="MDV" Name="ABC-101 ADaMIG" def:DefineVersion="2.1.0">
   <def:Standards>
    <def:Standard OID="STD" Name="ADaMIG" Type="IG" Version="1.1" Status="Final"/>
   </def:Standards>
   <def:WhereClauseDef OID="WC.ADAE.TRTEMFL">
    <RangeCheck Comparator="EQ" SoftHard="Soft" def:ItemOID="IT.ADAE.TRTEMFL">
     <CheckValue>Y</CheckValue>
    </RangeCheck>
   </def:WhereClauseDef>
   <def:WhereClauseDef OID="WC.ADSL.SAFFL">
    <RangeCheck Comparator="EQ" SoftHard="Soft" def:ItemOID="IT.ADSL.SAFFL">
     <CheckValue>Y</CheckValue>
    </RangeCheck>
   </def:WhereClauseDef>
   <ItemGroupDef OID="IG.ADSL" Name="ADSL" SASDatasetName="ADSL" Repeating="No" IsReferenceData="No" Purpose="Analysis" def:Structure="One record per USUBJID" def:StandardOID="STD" def:ArchiveLocationID="LF.ADSL">
    <Description>
     <TranslatedText xml:lang="en">Subject-Level Analysis Dataset</TranslatedText>
    </Description>
    <ItemRef ItemOID="IT.ADSL.STUDYID" OrderNumber="1" Mandatory="Yes"/>
    <ItemRef ItemOID="IT.ADSL.USUBJID" OrderNumber="2" Mandatory="Yes" KeySequence="1"/>
    <ItemRef ItemOID="IT.ADSL.SUBJID" OrderNumber="3" Mandatory="No"/>
    <ItemRef ItemOID="IT.ADSL.SITEID" OrderNumber="4" Mandatory="No"/>
    <ItemRef ItemOID="IT.ADSL.AGE" OrderNumber="5" Mandatory="No"/>
    <ItemRef ItemOID="IT.ADSL.AGEU" OrderNumber="6" Mandatory="No"/>
    <ItemRef ItemOID="IT.ADSL.AGEGR1" OrderNumber="7" Mandatory="No" MethodOID="MT.AGEGR1"/>
    <ItemRef ItemOID="IT.ADSL.SEX" OrderNumber="8" Mandatory="No"/>
    <ItemRef ItemOID="IT.ADSL.RACE" OrderNumber="9" Mandatory="No"/>
    <ItemRef ItemOID="IT.ADSL.ARM" OrderNumber="10" Mandatory="No"/>
    <ItemRef ItemOID="IT.ADSL.TRT01P" OrderNumber="11" Mandatory="No" MethodOID="MT.TRT01P"/>
    <ItemRef ItemOID="IT.ADSL.TRT01A" OrderNumber="12" Mandatory="No" MethodOID="MT.TRT01A"/>
    <ItemRef ItemOID="IT.ADSL.TRTSDT" OrderNumber="13" Mandatory="No" MethodOID="MT.TRTSDT"/>
    <ItemRef ItemOID="IT.ADSL.RANDFL" OrderNumber="14" Mandatory="No" MethodOID="MT.RANDFL"/>
    <ItemRef ItemOID="IT.ADSL.SAFFL" OrderNumber="15" Mandatory="No" MethodOID="MT.SAFFL"/>
    <ItemRef ItemOID="IT.ADSL.COH1FL" OrderNumber="16" Mandatory="No" MethodOID="MT.COH1FL"/>
    <ItemRef ItemOID="IT.ADSL.EOSSTT" OrderNumber="17" Mandatory="No" MethodOID="MT.EOSSTT"/>
    <ItemRef ItemOID="IT.ADSL.WEIGHTBL" OrderNumber="18" Mandatory="No" MethodOID="MT.WEIGHTBL"/>
    <def:Class Name="SUBJECT LEVEL ANALYSIS DATASET"/>
    <def:leaf ID="LF.ADSL" xlink:href="adsl.xpt">
     <def:title>adsl.xpt</def:title>
    </def:leaf>
   </ItemGroupDef>
   <ItemGroupDef OID="IG.ADAE" Name="ADAE" SASDatasetName="ADAE" Repeating="Yes" IsReferenceData="No" Purpose="Analysis" def:Structure="One record per USUBJID, AESEQ" def:StandardOID="STD" def:ArchiveLocationID="LF.ADAE">
    <Description>
     <TranslatedText xml:lang="en">Adverse Events Analysis Dataset</TranslatedText>
    </Description>
    <ItemRef ItemOID="IT.ADAE.STUDYID" OrderNumber="1" Mandatory="Yes"/>
    <ItemRef ItemOID="IT.ADAE.USUBJID" OrderNumber="2" Mandatory="Yes" KeySequence="1"/>
    <ItemRef ItemOID="IT.ADAE.AESEQ" OrderNumber="3" Mandatory="Yes" KeySequence="2"/>
    <ItemRef ItemOID="IT.ADAE.AETERM" OrderNumber="4" Mandatory="No"/>
    <ItemRef ItemOID="IT.ADAE.AEDECOD" OrderNumber="5" Mandatory="No"/>
    <ItemRef ItemOID="IT.ADAE.AEBODSYS" OrderNumber="6" Mandatory="No"/>
    <ItemRef ItemOID="IT.ADAE.AESEV" OrderNumber="7" Mandatory="No"/>
    <ItemRef ItemOID="IT.ADAE.AESER" OrderNumber="8" Mandatory="No"/>
    <ItemRef ItemOID="IT.ADAE.AESHOSP" OrderNumber="9" Mandatory="No"/>
    <ItemRef ItemOID="IT.ADAE.AEREL" OrderNumber="10" Mandatory="No"/>
    <ItemRef ItemOID="IT.ADAE.AESTDTC" OrderNumber="11" Mandatory="No"/>
    <ItemRef ItemOID="IT.ADAE.AEENDTC" OrderNumber="12" Mandatory="No"/>
    <ItemRef ItemOID="IT.ADAE.ASTDT" OrderNumber="13" Mandatory="No" MethodOID="MT.ASTDT"/>
    <ItemRef ItemOID="IT.ADAE.TRTEMFL" OrderNumber="14" Mandatory="No" MethodOID="MT.TRTEMFL"/>
    <def:Class Name="OCCURRENCE DATA STRUCTURE"/>
    <def:leaf ID="LF.ADAE" xlink:href="adae.xpt">
     <def:title>adae.xpt</def:title>
    </def:leaf>
   </ItemGroupDef>
   <ItemGroupDef OID="IG.ADLB" Name="ADLB" SASDatasetName="ADLB" Repeating="Yes" IsReferenceData="No" Purpose="Analysis" def:Structure="One record per USUBJID, PARAMCD, AVISITN" def:StandardOID="STD" def:ArchiveLocationID="LF.ADLB">
    <Description>
     <TranslatedText xml:lang="en">Laboratory Analysis Dataset</TranslatedText>
    </Description>
    <ItemRef ItemOID="IT.ADLB.STUDYID" OrderNumber="1" Mandatory="Yes"/>
    <ItemRef ItemOID="IT.ADLB.USUBJID" OrderNumber="2" Mandatory="Yes" KeySequence="1"/>
    <ItemRef ItemOID="IT.ADLB.PARAMCD" OrderNumber="3" Mandatory="Yes" KeySequence="2" MethodOID="MT.PARAMCD"/>
    <ItemRef ItemOID="IT.ADLB.PARAM" OrderNumber="4" Mandatory="No" MethodOID="MT.PARAM"/>
    <ItemRef ItemOID="IT.ADLB.AVISIT" OrderNumber="5" Mandatory="No" MethodOID="MT.AVISIT"/>
    <ItemRef ItemOID="IT.ADLB.AVISITN" OrderNumber="6" Mandatory="Yes" KeySequence="3" MethodOID="MT.AVISITN"/>
    <ItemRef ItemOID="IT.ADLB.AVAL" OrderNumber="7" Mandatory="No" MethodOID="MT.AVAL"/>
    <ItemRef ItemOID="IT.ADLB.ABLFL" OrderNumber="8" Mandatory="No" MethodOID="MT.ABLFL"/>
    <ItemRef ItemOID="IT.ADLB.BASE" OrderNumber="9" Mandatory="No" MethodOID="MT.BASE"/>
    <ItemRef ItemOID="IT.ADLB.CHG" OrderNumber="10" Mandatory="No" MethodOID="MT.CHG"/>
    <def:Class Name="BASIC DATA STRUCTURE"/>
    <def:leaf ID="LF.ADLB" xlink:href="adlb.xpt">
     <def:title>adlb.xpt</def:title>
    </def:leaf>
   </ItemGroupDef>
   <ItemGroupDef OID="IG.ADVS" Name="ADVS" SASDatasetName="ADVS" Repeating="Yes" IsReferenceData="No" Purpose="Analysis" def:Structure="One record per USUBJID, PARAMCD, AVISITN" def:StandardOID="STD" def:ArchiveLocationID="LF.ADVS">
    <Description>
     <TranslatedText xml:lang="en">Vital Signs Analysis Dataset</TranslatedText>
    </Description>
    <ItemRef ItemOID="IT.ADVS.STUDYID" OrderNumber="1" Mandatory="Yes"/>
    <ItemRef ItemOID="IT.ADVS.USUBJID" OrderNumber="2" Mandatory="Yes" KeySequence="1"/>
    <ItemRef ItemOID="IT.ADVS.PARAMCD" OrderNumber="3" Mandatory="Yes" KeySequence="2" MethodOID="MT.PARAMCD"/>
    <ItemRef ItemOID="IT.ADVS.PARAM" OrderNumber="4" Mandatory="No" MethodOID="MT.PARAM"/>
    <ItemRef ItemOID="IT.ADVS.AVISIT" OrderNumber="5" Mandatory="No" MethodOID="MT.AVISIT"/>
    <ItemRef ItemOID="IT.ADVS.AVISITN" OrderNumber="6" Mandatory="Yes" KeySequence="3" MethodOID="MT.AVISITN"/>
    <ItemRef ItemOID="IT.ADVS.AVAL" OrderNumber="7" Mandatory="No" MethodOID="MT.AVAL"/>
    <ItemRef ItemOID="IT.ADVS.ABLFL" OrderNumber="8" Mandatory="No" MethodOID="MT.ABLFL"/>
    <ItemRef ItemOID="IT.ADVS.BASE" OrderNumber="9" Mandatory="No" MethodOID="MT.BASE"/>
    <ItemRef ItemOID="IT.ADVS.CHG" OrderNumber="10" Mandatory="No" MethodOID="MT.CHG"/>
    <def:Class Name="BASIC DATA STRUCTURE"/>
    <def:leaf ID="LF.ADVS" xlink:href="advs.xpt">
     <def:title>advs.xpt</def:title>
    </def:leaf>
   </ItemGroupDef>
   <ItemDef OID="IT.ADSL.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">DM.STUDYID</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADSL.USUBJID" Name="USUBJID" SASFieldName="USUBJID" DataType="text" Length="11">
    <Description>
     <TranslatedText xml:lang="en">Unique Subject Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">DM.USUBJID</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADSL.SUBJID" Name="SUBJID" SASFieldName="SUBJID" DataType="text" Length="3">
    <Description>
     <TranslatedText xml:lang="en">Subject Identifier for the Study</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">DM.SUBJID</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADSL.SITEID" Name="SITEID" SASFieldName="SITEID" DataType="text" Length="3">
    <Description>
     <TranslatedText xml:lang="en">Study Site Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">DM.SITEID</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADSL.AGE" Name="AGE" SASFieldName="AGE" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Age</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">DM.AGE</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADSL.AGEU" Name="AGEU" SASFieldName="AGEU" DataType="text" Length="5">
    <Description>
     <TranslatedText xml:lang="en">Age Units</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">DM.AGEU</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADSL.AGEGR1" Name="AGEGR1" SASFieldName="AGEGR1" DataType="text" Length="4">
    <Description>
     <TranslatedText xml:lang="en">Pooled Age Group 1</TranslatedText>
    </Description>
    <CodeListRef CodeListOID="CL.AGEGR1"/>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADSL.SEX" Name="SEX" SASFieldName="SEX" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Sex</TranslatedText>
    </Description>
    <CodeListRef CodeListOID="CL.SEX"/>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">DM.SEX</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADSL.RACE" Name="RACE" SASFieldName="RACE" DataType="text" Length="5">
    <Description>
     <TranslatedText xml:lang="en">Race</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">DM.RACE</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADSL.ARM" Name="ARM" SASFieldName="ARM" DataType="text" Length="9">
    <Description>
     <TranslatedText xml:lang="en">Description of Planned Arm</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">DM.ARM</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADSL.TRT01P" Name="TRT01P" SASFieldName="TRT01P" DataType="text" Length="9">
    <Description>
     <TranslatedText xml:lang="en">Planned Treatment for Period 01</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADSL.TRT01A" Name="TRT01A" SASFieldName="TRT01A" DataType="text" Length="9">
    <Description>
     <TranslatedText xml:lang="en">Actual Treatment for Period 01</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADSL.TRTSDT" Name="TRTSDT" SASFieldName="TRTSDT" DataType="integer" Length="8" def:DisplayFormat="DATE9.">
    <Description>
     <TranslatedText xml:lang="en">Date of First Exposure to Treatment</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADSL.RANDFL" Name="RANDFL" SASFieldName="RANDFL" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Randomized Population Flag</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADSL.SAFFL" Name="SAFFL" SASFieldName="SAFFL" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Safety Population Flag</TranslatedText>
    </Description>
    <CodeListRef CodeListOID="CL.SAFFL"/>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADSL.COH1FL" Name="COH1FL" SASFieldName="COH1FL" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Cohort 1 Population Flag</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADSL.EOSSTT" Name="EOSSTT" SASFieldName="EOSSTT" DataType="text" Length="9">
    <Description>
     <TranslatedText xml:lang="en">End of Study Status</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADSL.WEIGHTBL" Name="WEIGHTBL" SASFieldName="WEIGHTBL" DataType="float" SignificantDigits="1" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Baseline Weight (kg)</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADAE.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">AE.STUDYID</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADAE.USUBJID" Name="USUBJID" SASFieldName="USUBJID" DataType="text" Length="11">
    <Description>
     <TranslatedText xml:lang="en">Unique Subject Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">AE.USUBJID</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADAE.AESEQ" Name="AESEQ" SASFieldName="AESEQ" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Sequence Number</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">AE.AESEQ</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADAE.AETERM" Name="AETERM" SASFieldName="AETERM" DataType="text" Length="33">
    <Description>
     <TranslatedText xml:lang="en">Reported Term for the Adverse Event</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">AE.AETERM</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADAE.AEDECOD" Name="AEDECOD" SASFieldName="AEDECOD" DataType="text" Length="33">
    <Description>
     <TranslatedText xml:lang="en">Dictionary-Derived Term</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">AE.AEDECOD</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADAE.AEBODSYS" Name="AEBODSYS" SASFieldName="AEBODSYS" DataType="text" Length="52">
    <Description>
     <TranslatedText xml:lang="en">Body System or Organ Class</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">AE.AEBODSYS</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADAE.AESEV" Name="AESEV" SASFieldName="AESEV" DataType="text" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Severity/Intensity</TranslatedText>
    </Description>
    <CodeListRef CodeListOID="CL.AESEV"/>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">AE.AESEV</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADAE.AESER" Name="AESER" SASFieldName="AESER" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Serious Event</TranslatedText>
    </Description>
    <CodeListRef CodeListOID="CL.AESER"/>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">AE.AESER</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADAE.AESHOSP" Name="AESHOSP" SASFieldName="AESHOSP" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Requires or Prolongs Hospitalization</TranslatedText>
    </Description>
    <CodeListRef CodeListOID="CL.AESHOSP"/>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">AE.AESHOSP</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADAE.AEREL" Name="AEREL" SASFieldName="AEREL" DataType="text" Length="16">
    <Description>
     <TranslatedText xml:lang="en">Causality</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">AE.AEREL</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADAE.AESTDTC" Name="AESTDTC" SASFieldName="AESTDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">Start Date/Time</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">AE.AESTDTC</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADAE.AEENDTC" Name="AEENDTC" SASFieldName="AEENDTC" DataType="date">
    <Description>
     <TranslatedText xml:lang="en">End Date/Time</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">AE.AEENDTC</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADAE.ASTDT" Name="ASTDT" SASFieldName="ASTDT" DataType="integer" Length="8" def:DisplayFormat="DATE9.">
    <Description>
     <TranslatedText xml:lang="en">Analysis Start Date</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADAE.TRTEMFL" Name="TRTEMFL" SASFieldName="TRTEMFL" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Treatment Emergent Analysis Flag</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADLB.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">LB.STUDYID</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADLB.USUBJID" Name="USUBJID" SASFieldName="USUBJID" DataType="text" Length="11">
    <Description>
     <TranslatedText xml:lang="en">Unique Subject Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">LB.USUBJID</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADLB.PARAMCD" Name="PARAMCD" SASFieldName="PARAMCD" DataType="text" Length="4">
    <Description>
     <TranslatedText xml:lang="en">Parameter Code</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADLB.PARAM" Name="PARAM" SASFieldName="PARAM" DataType="text" Length="33">
    <Description>
     <TranslatedText xml:lang="en">Parameter</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADLB.AVISIT" Name="AVISIT" SASFieldName="AVISIT" DataType="text" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Analysis Visit</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADLB.AVISITN" Name="AVISITN" SASFieldName="AVISITN" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Analysis Visit (N)</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADLB.AVAL" Name="AVAL" SASFieldName="AVAL" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Analysis Value</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADLB.ABLFL" Name="ABLFL" SASFieldName="ABLFL" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Baseline Record Flag</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADLB.BASE" Name="BASE" SASFieldName="BASE" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Baseline Value</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADLB.CHG" Name="CHG" SASFieldName="CHG" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Change from Baseline</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADVS.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="7">
    <Description>
     <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">VS.STUDYID</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADVS.USUBJID" Name="USUBJID" SASFieldName="USUBJID" DataType="text" Length="11">
    <Description>
     <TranslatedText xml:lang="en">Unique Subject Identifier</TranslatedText>
    </Description>
    <def:Origin Type="Predecessor">
     <Description>
      <TranslatedText xml:lang="en">VS.USUBJID</TranslatedText>
     </Description>
    </def:Origin>
   </ItemDef>
   <ItemDef OID="IT.ADVS.PARAMCD" Name="PARAMCD" SASFieldName="PARAMCD" DataType="text" Length="5">
    <Description>
     <TranslatedText xml:lang="en">Parameter Code</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADVS.PARAM" Name="PARAM" SASFieldName="PARAM" DataType="text" Length="18">
    <Description>
     <TranslatedText xml:lang="en">Parameter</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADVS.AVISIT" Name="AVISIT" SASFieldName="AVISIT" DataType="text" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Analysis Visit</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADVS.AVISITN" Name="AVISITN" SASFieldName="AVISITN" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Analysis Visit (N)</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADVS.AVAL" Name="AVAL" SASFieldName="AVAL" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Analysis Value</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADVS.ABLFL" Name="ABLFL" SASFieldName="ABLFL" DataType="text" Length="1">
    <Description>
     <TranslatedText xml:lang="en">Baseline Record Flag</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADVS.BASE" Name="BASE" SASFieldName="BASE" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Baseline Value</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <ItemDef OID="IT.ADVS.CHG" Name="CHG" SASFieldName="CHG" DataType="integer" Length="8">
    <Description>
     <TranslatedText xml:lang="en">Change from Baseline</TranslatedText>
    </Description>
    <def:Origin Type="Derived" Source="Sponsor"/>
   </ItemDef>
   <CodeList OID="CL.AGEGR1" Name="AGEGR1" DataType="text" def:IsNonStandard="Yes">
    <EnumeratedItem CodedValue="&lt;65"/>
    <EnumeratedItem CodedValue="&gt;=65"/>
   </CodeList>
   <CodeList OID="CL.SEX" Name="SEX" DataType="text" def:IsNonStandard="Yes">
    <EnumeratedItem CodedValue="F"/>
    <EnumeratedItem CodedValue="M"/>
   </CodeList>
   <CodeList OID="CL.SAFFL" Name="SAFFL" DataType="text" def:IsNonStandard="Yes">
    <EnumeratedItem CodedValue="N"/>
    <EnumeratedItem CodedValue="Y"/>
   </CodeList>
   <CodeList OID="CL.AESEV" Name="AESEV" DataType="text" def:IsNonStandard="Yes">
    <EnumeratedItem CodedValue="MILD"/>
    <EnumeratedItem CodedValue="MODERATE"/>
    <EnumeratedItem CodedValue="SEVERE"/>
   </CodeList>
   <CodeList OID="CL.AESER" Name="AESER" DataType="text" def:IsNonStandard="Yes">
    <EnumeratedItem CodedValue="N"/>
    <EnumeratedItem CodedValue="Y"/>
   </CodeList>
   <CodeList OID="CL.AESHOSP" Name="AESHOSP" DataType="text" def:IsNonStandard="Yes">
    <EnumeratedItem CodedValue="N"/>
    <EnumeratedItem CodedValue="Y"/>
   </CodeList>
   <MethodDef OID="MT.AGEGR1" Name="Derivation of AGEGR1" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">AGE, divided at 65 years.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.TRT01P" Name="Derivation of TRT01P" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">DM.ARM.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.TRT01A" Name="Derivation of TRT01A" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">DM.ACTARM.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.TRTSDT" Name="Derivation of TRTSDT" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">DM.RFSTDTC as a date.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.RANDFL" Name="Derivation of RANDFL" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">Y if DM.ARMCD has a value, and otherwise N.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.SAFFL" Name="Derivation of SAFFL" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">Y if the subject has a record in EX, and otherwise N.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.COH1FL" Name="Derivation of COH1FL" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">Y for the first 12 subjects, and otherwise N.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.EOSSTT" Name="Derivation of EOSSTT" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">COMPLETED if DS.DSDECOD is, and otherwise DISCONTINUED.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.WEIGHTBL" Name="Derivation of WEIGHTBL" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">From the sites' screening records, which are not in SDTM.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.ASTDT" Name="Derivation of ASTDT" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">AE.AESTDTC as a date.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.TRTEMFL" Name="Derivation of TRTEMFL" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">Y if ASTDT is on or after ADSL.TRTSDT.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.PARAMCD" Name="Derivation of PARAMCD" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The test's short name.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.PARAM" Name="Derivation of PARAM" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The test's name and its standard unit.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.AVISIT" Name="Derivation of AVISIT" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">VISIT in title case.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.AVISITN" Name="Derivation of AVISITN" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">VISITNUM.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.AVAL" Name="Derivation of AVAL" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The numeric result in standard units.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.ABLFL" Name="Derivation of ABLFL" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">The baseline flag of the SDTM record.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.BASE" Name="Derivation of BASE" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">AVAL of the parameter's record that has ABLFL = Y.</TranslatedText>
    </Description>
   </MethodDef>
   <MethodDef OID="MT.CHG" Name="Derivation of CHG" Type="Computation">
    <Description>
     <TranslatedText xml:lang="en">AVAL - BASE, after baseline.</TranslatedText>
    </Description>
   </MethodDef>
   <def:CommentDef OID="COM.JOIN">
    <Description>
     <TranslatedText xml:lang="en">The datasets are joined by USUBJID.</TranslatedText>
    </Description>
   </def:CommentDef>
   <arm:AnalysisResultDisplays>
    <arm:ResultDisplay OID="RD.14.1.1" Name="Table 14.1.1">
     <Description>
      <TranslatedText xml:lang="en">Demographics</TranslatedText>
     </Description>
     <arm:AnalysisResult OID="AR.14.1.1" AnalysisReason="SPECIFIED IN SAP" AnalysisPurpose="SECONDARY OUTCOME MEASURE">
      <Description>
       <TranslatedText xml:lang="en">Demographics, by planned treatment</TranslatedText>
      </Description>
      <arm:AnalysisDatasets>
       <arm:AnalysisDataset ItemGroupOID="IG.ADSL">
        <def:WhereClauseRef WhereClauseOID="WC.ADSL.SAFFL"/>
        <arm:AnalysisVariable ItemOID="IT.ADSL.TRT01P"/>
        <arm:AnalysisVariable ItemOID="IT.ADSL.AGE"/>
        <arm:AnalysisVariable ItemOID="IT.ADSL.AGEGR1"/>
        <arm:AnalysisVariable ItemOID="IT.ADSL.SEX"/>
        <arm:AnalysisVariable ItemOID="IT.ADSL.WEIGHTBL"/>
       </arm:AnalysisDataset>
      </arm:AnalysisDatasets>
     </arm:AnalysisResult>
    </arm:ResultDisplay>
    <arm:ResultDisplay OID="RD.14.3.1" Name="Table 14.3.1">
     <Description>
      <TranslatedText xml:lang="en">Adverse Events by Term</TranslatedText>
     </Description>
     <arm:AnalysisResult OID="AR.14.3.1" AnalysisReason="SPECIFIED IN SAP" AnalysisPurpose="SECONDARY OUTCOME MEASURE">
      <Description>
       <TranslatedText xml:lang="en">Adverse Events by Term, by planned treatment</TranslatedText>
      </Description>
      <arm:AnalysisDatasets def:CommentOID="COM.JOIN">
       <arm:AnalysisDataset ItemGroupOID="IG.ADSL">
        <def:WhereClauseRef WhereClauseOID="WC.ADSL.SAFFL"/>
        <arm:AnalysisVariable ItemOID="IT.ADSL.TRT01P"/>
       </arm:AnalysisDataset>
       <arm:AnalysisDataset ItemGroupOID="IG.ADAE">
        <def:WhereClauseRef WhereClauseOID="WC.ADAE.TRTEMFL"/>
        <arm:AnalysisVariable ItemOID="IT.ADAE.AEDECOD"/>
       </arm:AnalysisDataset>
      </arm:AnalysisDatasets>
     </arm:AnalysisResult>
    </arm:ResultDisplay>
    <arm:ResultDisplay OID="RD.14.3.2" Name="Table 14.3.2">
     <Description>
      <TranslatedText xml:lang="en">Serious Adverse Events</TranslatedText>
     </Description>
     <arm:AnalysisResult OID="AR.14.3.2" AnalysisReason="SPECIFIED IN SAP" AnalysisPurpose="SECONDARY OUTCOME MEASURE">
      <Description>
       <TranslatedText xml:lang="en">Serious Adverse Events, by planned treatment</TranslatedText>
      </Description>
      <arm:AnalysisDatasets def:CommentOID="COM.JOIN">
       <arm:AnalysisDataset ItemGroupOID="IG.ADSL">
        <def:WhereClauseRef WhereClauseOID="WC.ADSL.SAFFL"/>
        <arm:AnalysisVariable ItemOID="IT.ADSL.TRT01P"/>
       </arm:AnalysisDataset>
       <arm:AnalysisDataset ItemGroupOID="IG.ADAE">
        <def:WhereClauseRef WhereClauseOID="WC.ADAE.TRTEMFL"/>
        <arm:AnalysisVariable ItemOID="IT.ADAE.AEDECOD"/>
        <arm:AnalysisVariable ItemOID="IT.ADAE.AESER"/>
       </arm:AnalysisDataset>
      </arm:AnalysisDatasets>
     </arm:AnalysisResult>
    </arm:ResultDisplay>
   </arm:AnalysisResultDisplays>
  </MetaDataVersion>
 </Study>
</ODM>
