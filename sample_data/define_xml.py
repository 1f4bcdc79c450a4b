"""Writing Define-XML 2.1, for either of the sample's standards."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from lxml import etree

from studydesk.core.formats.datasets.columns import Variable
from studydesk.core.formats.xlsx.markup import Element
from studydesk.sample_data.trial import STUDY

_NAMESPACES = {
    "": "http://www.cdisc.org/ns/odm/v1.3",
    "def": "http://www.cdisc.org/ns/def/v2.1",
    "arm": "http://www.cdisc.org/ns/arm/v1.0",
    "xlink": "http://www.w3.org/1999/xlink",
}
_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"


@dataclass(frozen=True)
class Item:
    variable: Variable
    values: Sequence[str]  # which decide its type and length
    origin: str
    source: str = ""
    explanation: str = ""  # its method if it is derived, and its predecessor if it has one
    pages: Sequence[int] = ()
    terms: Sequence[str] = ()


@dataclass(frozen=True)
class Dataset:
    name: str
    label: str
    kind: str  # its class
    keys: Sequence[str]
    items: Sequence[Item]


@dataclass(frozen=True)
class Display:
    name: str
    title: str
    datasets: Mapping[str, tuple[str, Sequence[str]]]  # each one's flag, which must be Y, and analysis variables


def write_define(
    path: Path, guide: tuple[str, str], created: datetime, datasets: Sequence[Dataset], displays: Sequence[Display] = ()
) -> None:
    """`guide` is the implementation guide's name and version."""
    prefixes = {prefix or None: name for prefix, name in _NAMESPACES.items()}
    root = etree.Element(_qualified("ODM"), nsmap=prefixes)
    about = {"ODMVersion": "1.3.2", "FileType": "Snapshot", "FileOID": f"{STUDY}.{guide[0]}"}
    root.attrib.update(about | {"CreationDateTime": created.isoformat(), _qualified("def:Context"): "Other"})
    study = _add(root, "Study", OID=STUDY)
    names = _add(study, "GlobalVariables")
    for tag in ("StudyName", "StudyDescription", "ProtocolName"):
        _add(names, tag).text = STUDY
    metadata = _add(study, "MetaDataVersion", OID="MDV", Name=f"{STUDY} {guide[0]}", def_DefineVersion="2.1.0")
    standards = _add(metadata, "def:Standards")
    _add(standards, "def:Standard", OID="STD", Name=guide[0], Type="IG", Version=guide[1], Status="Final")
    items = {f"{dataset.name}.{item.variable.name}": item for dataset in datasets for item in dataset.items}
    has_crf = any(item.pages for item in items.values())
    if has_crf:
        _add(_add(metadata, "def:AnnotatedCRF"), "def:DocumentRef", leafID="LF.ACRF")
    _where_clauses(metadata, displays)
    for dataset in datasets:
        _dataset(metadata, dataset, is_analysis=guide[0] == "ADaMIG")
    for name, item in items.items():
        _item(metadata, name, item)
    _codelists_and_methods(metadata, items)
    if has_crf:
        _leaf(metadata, "ACRF", "acrf.pdf")
    if displays:
        _describe(_add(metadata, "def:CommentDef", OID="COM.JOIN"), "The datasets are joined by USUBJID.")
        _displays(_add(metadata, "arm:AnalysisResultDisplays"), displays)
    etree.cleanup_namespaces(root)
    etree.indent(root, " ")
    path.write_bytes(etree.tostring(root, xml_declaration=True, encoding="UTF-8") + b"\n")


def _qualified(name: str) -> str:
    prefix, _, local = name.rpartition(":")
    return f"{{{_NAMESPACES[prefix]}}}{local}"


def _add(parent: Element, tag: str, **attributes: str) -> Element:
    """An attribute such as def:Structure is given as def_Structure. Blank ones are left out."""
    child = etree.SubElement(parent, _qualified(tag))
    for name, value in attributes.items():
        if value:
            child.set(_qualified(name.replace("_", ":")) if "_" in name else name, value)
    return child


def _describe(parent: Element, text: str) -> None:
    translated = _add(_add(parent, "Description"), "TranslatedText")
    translated.set(_LANGUAGE, "en")
    translated.text = text


def _leaf(parent: Element, name: str, file: str) -> None:
    _add(_add(parent, "def:leaf", ID=f"LF.{name}", xlink_href=file), "def:title").text = file


def _dataset(metadata: Element, dataset: Dataset, is_analysis: bool) -> None:
    name = dataset.name
    group = _add(
        metadata,
        "ItemGroupDef",
        OID=f"IG.{name}",
        Name=name,
        Domain="" if is_analysis else name.removeprefix("SUPP"),
        SASDatasetName=name,
        Repeating="Yes" if "USUBJID" in dataset.keys[:-1] else "No",
        IsReferenceData="No" if "USUBJID" in dataset.keys else "Yes",
        Purpose="Analysis" if is_analysis else "Tabulation",
        def_Structure=f"One record per {', '.join(dataset.keys)}",
        def_StandardOID="STD",
        def_ArchiveLocationID=f"LF.{name}",
    )
    _describe(group, dataset.label)
    for number, item in enumerate(dataset.items, 1):
        variable = item.variable.name
        _add(
            group,
            "ItemRef",
            ItemOID=f"IT.{name}.{variable}",
            OrderNumber=str(number),
            Mandatory="Yes" if variable in (*dataset.keys, "STUDYID", "DOMAIN") else "No",
            KeySequence=str(dataset.keys.index(variable) + 1) if variable in dataset.keys else "",
            MethodOID=f"MT.{variable}" if item.origin == "Derived" else "",
        )
    _add(group, "def:Class", Name=dataset.kind.upper())
    _leaf(group, name, f"{name.lower()}.xpt")


def _item(metadata: Element, name: str, item: Item) -> None:
    variable, length = item.variable, str(max(1, *map(len, item.values)))
    if variable.numeric:
        digits = max(len(value.partition(".")[2]) for value in item.values)
        shape = {"DataType": "float", "SignificantDigits": str(digits)} if digits else {"DataType": "integer"}
        shape |= {"Length": "8", "def_DisplayFormat": variable.format}
    elif variable.name.endswith("DTC"):
        shape = {"DataType": "partialDate" if length == "4" else "date"}
    else:
        shape = {"DataType": "text", "Length": length}
    node = _add(metadata, "ItemDef", OID=f"IT.{name}", Name=variable.name, SASFieldName=variable.name, **shape)
    _describe(node, variable.label)
    if item.terms:
        _add(node, "CodeListRef", CodeListOID=f"CL.{variable.name}")
    origin = _add(node, "def:Origin", Type=item.origin, Source=item.source)
    if item.origin == "Predecessor":
        _describe(origin, item.explanation)
    if item.pages:
        document = _add(origin, "def:DocumentRef", leafID="LF.ACRF")
        _add(document, "def:PDFPageRef", PageRefs=" ".join(map(str, item.pages)), Type="PhysicalRef")


def _codelists_and_methods(metadata: Element, items: Mapping[str, Item]) -> None:
    """Variables of the same name share them."""
    for name, terms in {item.variable.name: item.terms for item in items.values() if item.terms}.items():
        codelist = _add(metadata, "CodeList", OID=f"CL.{name}", Name=name, DataType="text", def_IsNonStandard="Yes")
        for term in terms:
            _add(codelist, "EnumeratedItem", CodedValue=term)
    methods = {item.variable.name: item.explanation for item in items.values() if item.origin == "Derived"}
    for name, text in methods.items():
        _describe(_add(metadata, "MethodDef", OID=f"MT.{name}", Name=f"Derivation of {name}", Type="Computation"), text)


def _where_clauses(metadata: Element, displays: Sequence[Display]) -> None:
    flags = {f"{name}.{flag}" for display in displays for name, (flag, _) in display.datasets.items()}
    for flag in sorted(flags):
        clause = _add(metadata, "def:WhereClauseDef", OID=f"WC.{flag}")
        check = _add(clause, "RangeCheck", Comparator="EQ", SoftHard="Soft", def_ItemOID=f"IT.{flag}")
        _add(check, "CheckValue").text = "Y"


def _displays(parent: Element, displays: Sequence[Display]) -> None:
    for display in displays:
        number = display.name.split()[-1]
        node = _add(parent, "arm:ResultDisplay", OID=f"RD.{number}", Name=display.name)
        _describe(node, display.title)
        reason = {"AnalysisReason": "SPECIFIED IN SAP", "AnalysisPurpose": "SECONDARY OUTCOME MEASURE"}
        result = _add(node, "arm:AnalysisResult", OID=f"AR.{number}", **reason)
        _describe(result, f"{display.title}, by planned treatment")
        datasets = _add(result, "arm:AnalysisDatasets", def_CommentOID="COM.JOIN" if len(display.datasets) > 1 else "")
        for name, (flag, variables) in display.datasets.items():
            dataset = _add(datasets, "arm:AnalysisDataset", ItemGroupOID=f"IG.{name}")
            _add(dataset, "def:WhereClauseRef", WhereClauseOID=f"WC.{name}.{flag}")
            for variable in variables:
                _add(dataset, "arm:AnalysisVariable", ItemOID=f"IT.{name}.{variable}")
