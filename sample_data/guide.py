"""The first cut's reviewer's guide, as a small Word document."""

import zipfile
from collections.abc import Sequence
from pathlib import Path
from xml.sax.saxutils import escape

from studydesk.core.formats.guides.word import NAMESPACE
from studydesk.sample_data.report import Row
from studydesk.sample_data.trial import CUTS, STUDY

_COLUMNS = {"Check ID": 1100, "Diagnostic Message": 2900, "Dataset": 1260, "Count": 1100, "Explanation": 3000}
_SCHEMAS = "http://schemas.openxmlformats.org"
_WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml"
_TYPES = (
    f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    f'<Override PartName="/word/document.xml" ContentType="{_WORD}.document.main+xml"/>'
    f'<Override PartName="/word/styles.xml" ContentType="{_WORD}.styles+xml"/></Types>'
)


def write_guide(path: Path, rows: Sequence[Row]) -> None:
    """Its parts are stored without compression, whose bytes vary between builds of zlib."""
    body = [
        _paragraph(f"{STUDY}: Clinical Study Data Reviewer's Guide", "Title"),
        _paragraph("1. Introduction", "Heading1"),
        _paragraph(f"This guide describes the SDTM datasets at the data cut of {CUTS[0]}. The study is invented."),
        _paragraph("2. Protocol Description", "Heading1"),
        _paragraph("Subjects are randomised to four weeks of ABC 10 mg or of placebo, and are seen every two weeks."),
        _paragraph("3. Subject Data Description", "Heading1"),
        _paragraph("The study is going on. There are no screen failures in the datasets."),
        _paragraph("4. Data Conformance Summary", "Heading1"),
        _paragraph("The datasets were validated against SDTM-IG 3.3. These issues remain."),
        _issues(rows),
        _paragraph("Data management is following up the issues that are under query."),
    ]
    styles = _style("Title", "Title", 36) + _style("Heading1", "heading 1", 26)
    parts = {
        "[Content_Types].xml": _TYPES,
        "_rels/.rels": _link("officeDocument", "word/document.xml"),
        "word/_rels/document.xml.rels": _link("styles", "styles.xml"),
        "word/document.xml": f'<w:document xmlns:w="{NAMESPACE}"><w:body>{"".join(body)}</w:body></w:document>',
        "word/styles.xml": f'<w:styles xmlns:w="{NAMESPACE}">{styles}</w:styles>',
    }
    path.parent.mkdir(exist_ok=True)
    with zipfile.ZipFile(path, "w") as archive:
        for name, xml in parts.items():
            archive.writestr(zipfile.ZipInfo(name), f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{xml}')


def _link(kind: str, target: str) -> str:
    return (
        f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships"><Relationship Id="rId1" '
        f'Type="{_SCHEMAS}/officeDocument/2006/relationships/{kind}" Target="{target}"/></Relationships>'
    )


def _style(identifier: str, name: str, half_points: int) -> str:
    return (
        f'<w:style w:type="paragraph" w:styleId="{identifier}"><w:name w:val="{name}"/>'
        '<w:pPr><w:keepNext/><w:spacing w:before="240" w:after="120"/></w:pPr>'
        f'<w:rPr><w:b/><w:sz w:val="{half_points}"/></w:rPr></w:style>'
    )


def _paragraph(text: str, style: str = "", bold: bool = False) -> str:
    properties = f'<w:pPr><w:pStyle w:val="{style}"/></w:pPr>' if style else ""
    look = "<w:rPr><w:b/></w:rPr>" if bold else ""
    return f"<w:p>{properties}<w:r>{look}<w:t>{escape(text)}</w:t></w:r></w:p>"


def _issues(rows: Sequence[Row]) -> str:
    def cells(texts: Sequence[str], bold: bool = False) -> str:
        return "".join(
            f"<w:tc>{''.join(_paragraph(line, bold=bold) for line in text.splitlines())}</w:tc>" for text in texts
        )

    sides = ("top", "left", "bottom", "right", "insideH", "insideV")
    borders = "".join(f'<w:{side} w:val="single" w:sz="4"/>' for side in sides)
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in _COLUMNS.values())
    lines = [f"<w:tr><w:trPr><w:tblHeader/></w:trPr>{cells(list(_COLUMNS), bold=True)}</w:tr>"]
    for row in rows:
        texts = (row.rule, row.message, row.dataset, str(row.found), row.comments["Annotation"])
        lines.append(f"<w:tr>{cells(texts)}</w:tr>")
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{sum(_COLUMNS.values())}" w:type="dxa"/><w:tblBorders>{borders}</w:tblBorders>'
        f'<w:tblLayout w:type="fixed"/></w:tblPr><w:tblGrid>{grid}</w:tblGrid>{"".join(lines)}</w:tbl>'
    )
