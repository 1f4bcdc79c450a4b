import random
from pathlib import Path

import pytest
from pypdf import PdfWriter
from pypdf.annotations import Link, Text

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.annotations import annotation, read
from studydesk.core.formats.annotations.annotation import Annotation
from studydesk.core.formats.annotations.read import read_annotations
from tests.specs import YELLOW, fdf, pdf, xfdf

BOXES = ((1, "DM (Demographics)"), (1, "SEX", YELLOW), (3, 'MHSTDTC\nwhen MHTERM ≠ "A\\B)"'))
ACROBAT = (
    b"%FDF-1.2\r%\xe2\xe3\xcf\xd3\r\n1 0 obj\r<</FDF<</Annots[2 0 R 3 0 R 4 0 R 5 0 R 6 0 R]/F(a.pdf)>>>>\rendobj\r"
    b"2 0 obj\r<</C[1.0 1.0 0.0]/Contents(VS \\(Vital Si\\\rgns\\) (9 0 obj) \\265g\\rB)/Page 0/Subtype/FreeText>>\r"
    b"endobj\r3 0 obj\r<</Page 1/RC 7 0 R/Subtype/FreeText/C[0.5]>>\rendobj\r"
    b"4 0 obj\r<</Contents<FEFF00410045>/Page 1/Popup 5 0 R/Subtype/Text>>\rendobj\r"
    b"5 0 obj\r<</Parent 4 0 R/Subtype/Popup>>\rendobj\r"
    b"6 0 obj\r<</Contents(AGE\\240when)/Page 2/Subtype/FreeText/C[0 0 1 0]>>\rendobj\r"
    b"7 0 obj\r<</Length 39>>stream\r\n<body><p>A &amp; B</p><p>C</p></body>  \r\nendstream\rendobj\r"
    b"trailer\r<</Root 1 0 R>>\r%%EOF\r"
)


def from_bytes(data):
    Path("file").write_bytes(data)
    return list(read_annotations(Path("file")).annotations)


@pytest.mark.parametrize("write", [pdf, fdf, xfdf])
def test_every_format_gives_the_same_annotations(write):
    assert read_annotations(write(*BOXES)).annotations == (
        Annotation(1, "DM (Demographics)", (191, 255, 255)),
        Annotation(1, "SEX", (255, 255, 150)),
        Annotation(3, 'MHSTDTC\nwhen MHTERM ≠ "A\\B)"', (191, 255, 255)),
    )


def test_acrobats_fdf_with_escapes_streams_and_sticky_notes():
    assert from_bytes(ACROBAT) == [
        Annotation(1, "VS (Vital Signs) (9 0 obj) µg\nB", (255, 255, 0)),
        Annotation(2, "A & B\nC", (128, 128, 128)),
        Annotation(2, "AE", None, remark=True),
        Annotation(3, "AGE when", (255, 255, 0)),
    ]


@pytest.mark.parametrize(
    ("old", "new"), [(b"2 0 obj", b"2            0 obj"), (b"endobj\r3", b"% note\rendobj\r3"), (b"endobj\r3", b"3")]
)
def test_fdf_as_scripts_write_it(old, new):
    assert from_bytes(ACROBAT.replace(old, new)) == from_bytes(ACROBAT)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_xfdf_with_only_rich_text_and_a_padded_page(encoding):
    text = """<xfdf xmlns="http://ns.adobe.com/xfdf/"><annots><freetext page="0 "><contents-richtext>
        <body xmlns="http://www.w3.org/1999/xhtml"><p><span>VS</span><span>ORRES</span></p><p>when X &lt; 1</p></body>
        </contents-richtext></freetext><text page="1"><contents>Check</contents></text></annots></xfdf>"""
    assert from_bytes(text.encode(encoding)) == [
        Annotation(1, "VSORRES\nwhen X < 1"),
        Annotation(2, "Check", remark=True),
    ]


def test_a_flattened_pdf_is_said_to_be_one_even_with_links_and_sticky_notes():
    writer = PdfWriter(clone_from=pdf())
    writer.add_annotation(0, Link(rect=(0, 0, 9, 9), target_page_index=0))
    writer.add_annotation(0, Text(rect=(0, 0, 9, 9), text="AETERM"))
    writer.write("flat.pdf")
    with pytest.raises(StudydeskError, match=r"flat\.pdf has no annotations.*flattened"):
        read_annotations(Path("flat.pdf"))


def test_a_pdf_that_needs_a_password_is_refused():
    writer = PdfWriter(clone_from=pdf(*BOXES))
    writer.encrypt("secret", algorithm="RC4-128")
    writer.write("locked.pdf")
    with pytest.raises(StudydeskError, match="is encrypted"):
        read_annotations(Path("locked.pdf"))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"DM,SEX,1", "not a PDF, FDF or XFDF"),
        (b"<html/>", "not XFDF"),
        (b"<xfdf><annots>", "cut short"),
        (b"<xfdf><annots/></xfdf>", "has no annotations"),
        (b"<xfdf><annots><freetext/></annots></xfdf>", "no page number"),
        (b'<!DOCTYPE x [<!ENTITY a "AGE">]><xfdf><annots>&a;</annots></xfdf>', "entities"),
        (ACROBAT[: ACROBAT.index(b"6 0 obj")], "cut short"),
        (ACROBAT.replace(b"/Page 2", b"/Page -7"), "cannot be"),
        (ACROBAT.replace(b"(a.pdf)", b"[" * 60 + b"]" * 60), "damaged"),
        (ACROBAT.replace(b"(a.pdf)", b"[" * 100_000), "damaged"),
        (ACROBAT.replace(b"AGE", b"A" * 10_001), "over 10,000 characters"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_are_refused_with_the_cause(data, cause):
    with pytest.raises(StudydeskError, match=cause):
        from_bytes(data)


@pytest.mark.parametrize("write", [pdf, fdf, xfdf])
def test_the_limits_on_count_and_size(write, monkeypatch):
    monkeypatch.setattr(annotation, "MAX_ANNOTATIONS", 2)
    with pytest.raises(StudydeskError, match="over 2 annotations"):
        read_annotations(write(*BOXES))
    monkeypatch.setattr(read, "MAX_PDF_BYTES" if write is pdf else "MAX_EXPORT_BYTES", 10)
    with pytest.raises(StudydeskError, match=r"is over \d+ MB"):
        read_annotations(write(*BOXES))


@pytest.mark.parametrize("kind", ["fdf", "xfdf", "pdf"])
def test_a_mutated_file_is_read_or_refused(kind):
    source = ACROBAT if kind == "fdf" else {"xfdf": xfdf, "pdf": pdf}[kind](*BOXES).read_bytes()
    chance, outcomes = random.Random(5), set()
    pieces = (b"", b"(", b")", b"<<", b">>", b"[", b"\\", b"%", b" 1 0 R", b"9" * 30, b"-", b"stream\n", b"\0", b"null")
    for _ in range(1500 if kind == "fdf" else 300):
        data = bytearray(source)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(data) + 1)
            data[at : at + chance.choice((0, 1, 1, 4, 40, 9999))] = chance.choice((*pieces, chance.randbytes(1)))
        try:
            outcomes.add(bool(from_bytes(data)))
        except StudydeskError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}
