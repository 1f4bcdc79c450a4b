import csv
import json
import re
import zipfile
from pathlib import Path

import openpyxl
import pyreadstat
import pytest
from click.testing import CliRunner
from python_calamine import CalamineWorkbook

from studydesk.cli.main import main
from studydesk.core.formats.terminology import Codelist, Term, Terminology, read_terminology
from studydesk.core.formats.xlsx import bulk
from studydesk.core.issues.enhance.terms import Citations, nearest_term
from studydesk.core.issues.enhance.values import agrees
from studydesk.core.issues.reading.details import Finding
from studydesk.sample_data.report import Detail, Row, write_report
from studydesk.sample_data.standards import write_terminology
from tests.datasets import xpt
from tests.reports import in_excel

UNIT = "LBORRESU value not found in 'Unit' extensible codelist"
LINK = re.compile(r"""=HYPERLINK\("#'(.+)'!A(\d+)","(.*)"\)""")
NAN = float("nan")


def enhance(report, data, *options, status=0):
    arguments = ["issues", "enhance", report, "--data", data, "--out", "out.xlsx", "--force", "--json", *options]
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return json.loads(result.stdout)


def small_report(*rows, records=3):
    facts = {"CDISC CT Version": "2025-09-26"}
    write_report(Path("r.xlsx"), rows, facts, {"LB": ("", "", records), "AE": ("", "", 1)}, {})
    return "r.xlsx"


@pytest.fixture
def data():
    xpt(
        "data/lb.xpt",
        USUBJID=["1", "1", "2"],
        LBORRESU=["mg/dl", "g/L", "mg/dl"],
        NOTE=["=1+1", " a, <b>", ""],
        N=[1, 2.5, ".A"],
    )
    xpt("data/ae.xpt", AETERM=["RASH"])
    write_terminology(Path("ct 2025-09-26.txt"))
    return "data"


@pytest.fixture
def report():
    return small_report(
        Row("AE", "SD1", "Wrong term", 1, {"Annotation": "Known"}, [Detail("AETERM", "RASH", 1)]),
        Row("LB", "CT2002", UNIT, 2, details=[Detail("LBORRESU", "mg/dl", count=2)]),
        Row("LB", "SD2", "Wrong note", 1_500, details=[Detail("NOTE, DM:RFSTDTC, N", "a, <b>, 2020, 2.5", 2)]),
        Row("LB", "SD1076", "Added variable", 1, details=[Detail("VARIABLE", "NOTE")]),
    )


def sheet_values(name):
    return list(openpyxl.load_workbook("out.xlsx", data_only=True)[name].values)


def follow_every_link(data):
    """Checks each link of out.xlsx against the datasets as pyreadstat reads them. Returns how many of each kind."""
    formulas, book = openpyxl.load_workbook("out.xlsx", read_only=True), CalamineWorkbook.from_path("out.xlsx")
    values = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    links = list(formulas["Details_Data"].iter_rows(min_row=2, max_col=2, values_only=True))
    findings = [dict(zip(values["Details_Data"][0], row, strict=True)) for row in values["Details_Data"][1:]]
    sources, seen = {}, {"record": 0, "value": 0, "codelist": 0}
    for (to_data, to_terms), finding in zip(links, findings, strict=True):
        if to_terms and (link := LINK.fullmatch(to_terms)):
            target = values[link[1]][int(link[2]) - 1]
            assert (target[1], f"'{target[3]}'" in finding["Message"], link[3]) == ("", True, finding["CT_Link"])
            seen["codelist"] += 1
        if not (link := LINK.fullmatch(to_data)):
            assert to_data.startswith("No link: ")
            continue
        name = link[1].partition(" (")[0]
        assert (name, link[3]) == (finding["Domain"].strip(")").split("(")[-1], finding["Data_Link"])
        if name not in sources:
            sources[name] = pyreadstat.read_xport(
                Path(data, f"{name.lower()}.xpt"), encoding="cp1252", output_format="dict"
            )[0]
        number, *cells, _ = values[link[1]][int(link[2]) - 1]
        record = {variable: column[int(number) - 1] for variable, column in sources[name].items()}
        assert cells == pytest.approx(["" if value is None else value for value in record.values()])
        if finding["Record"]:
            assert number == float(finding["Record"])
        else:
            assert ", ".join(record[variable] for variable in finding["Variables"].split(", ")) == finding["Values"]
        seen["record" if finding["Record"] else "value"] += 1
    for name in (name for name in values if values[name] and values[name][0][-1] == "Finding"):
        width = len(values[name][0])
        backs = formulas[name].iter_rows(min_row=3, min_col=width, max_col=width, values_only=True)
        for (back,), row in zip(backs, values[name][2:], strict=True):
            finding = findings[int(LINK.fullmatch(back)[2]) - 2]
            assert name.partition(" (")[0] in finding["Domain"]
            assert float(finding["Record"]) == row[0] if finding["Record"] else finding["Values"].split(", ")[0] in row
    return seen


@pytest.mark.parametrize(
    ("name", "data", "records", "unlinked"),
    [
        ("tdf-2018-11-19", "tdf", 1810, []),
        ("pilot-2023-05-19", "pilot", 8197, [{"reason": "VS is not in the data folder", "count": 2000}]),
    ],
)
def test_every_link_of_a_real_report_leads_to_the_right_place(
    corpus, corpus_data, corpus_folder, name, data, records, unlinked
):
    terms = corpus_folder / "terminology" / "SDTM Terminology 2015-09-25.txt"
    result = enhance(corpus(name), corpus_data(data), "--ct", terms)
    assert (result["record_links"], result["stale"]) == (records, 0)
    assert [item for item in result["unlinked"] if "metadata" not in item["reason"]] == unlinked
    assert result["details"] == records + result["value_links"] + sum(item["count"] for item in result["unlinked"])
    assert follow_every_link(corpus_data(data)) == {
        kind: result[f"{kind}_links"] for kind in ("record", "value", "codelist")
    }
    assert all(text in "".join(result["warnings"]) for text in ("version is 2015-09-25", "(1,000 of "))
    with zipfile.ZipFile(corpus(name)) as before, zipfile.ZipFile("out.xlsx") as after:
        assert all(before.read(part) == after.read(part) for part in before.namelist() if "worksheets/" in part)


def test_another_studys_data_is_called_stale(corpus, corpus_data):
    result = enhance(corpus("tdf-2018-11-19"), corpus_data("pilot"), "--fail-on-change", status=1)
    assert result["stale"] == 472 + 2
    assert "not the data that was validated" in result["warnings"][0]
    assert {row[0].split()[0] for row in sheet_values("Details_Data") if row[3] == "AE" and row[4]} == {"Stale:"}


def test_the_sheets(report, data):
    result = enhance(report, data, "--ct", "ct 2025-09-26.txt")
    assert [result[key] for key in ("details", "record_links", "value_links", "codelist_links", "stale")] == [
        4,
        2,
        1,
        1,
        0,
    ]
    assert [(*row[:4], *row[-3:]) for row in sheet_values("Details_Data")] == [
        ("Data_Link", "CT_Link", "CT_Name", "Domain", "Suggestion", "Suggestion_Basis", "Note"),
        ("AE record 1", None, None, "AE", None, None, None),
        ("LB: 2 records", "UNIT", "Unit", "LB", "mg/dL", "differs in case", None),
        ("LB record 2", None, None, "LB", None, None, "The report lists only 1 of 1,500 findings."),
        ("No link: about metadata, not a record", None, None, "LB", None, None, None),
    ]
    assert sheet_values("LB") == [
        ("Record", "USUBJID", "LBORRESU", "NOTE", "N", "Finding"),
        (
            "Record number",
            "Label of USUBJID",
            "Label of LBORRESU",
            "Label of NOTE",
            "Label of N",
            "Back to the finding",
        ),
        (1, "1", "mg/dl", "=1+1", 1, "CT2002"),
        (2, "1", "g/L", " a, <b>", 2.5, "SD2"),
        (3, "2", "mg/dl", None, ".A", "CT2002"),
    ]
    sheet = openpyxl.load_workbook("out.xlsx")["LB"]
    assert [cell.coordinate for row in sheet["A3:F5"] for cell in row if cell.fill.fill_type] == [
        "C3",
        "D4",
        "E4",
        "C5",
    ]
    assert (sheet.freeze_panes, sheet.auto_filter.ref, sheet["D3"].data_type) == ("B3", "A2:F5", "s")
    assert {row[3] for row in sheet_values("Controlled_Term")[1:]} == {"Unit"}
    assert len(sheet_values("Controlled_Term")) == 2 + len(
        read_terminology(Path("ct 2025-09-26.txt")).codelists[0].terms
    )
    enhance(report, data, "--ct", "ct 2025-09-26.txt", "--all-codelists")
    assert len({row[3] for row in sheet_values("Controlled_Term")[1:]}) == 4


def test_libreoffice_shows_the_same_links(report, data, libreoffice):
    enhance(report, data, "--ct", "ct 2025-09-26.txt")
    book = openpyxl.load_workbook("out.xlsx")
    book.move_sheet("Details_Data", -book.sheetnames.index("Details_Data"))
    book.active = 0
    book.save("uncached.xlsx")  # so that it has to work the formulas out
    shown = list(csv.reader(libreoffice("uncached.xlsx", "csv").read_text().splitlines()))
    assert [row[0] for row in shown] == [row[0] for row in sheet_values("Details_Data")]
    assert CalamineWorkbook.from_path(libreoffice("out.xlsx", "xlsx")).get_sheet_by_name("LB").height == 5


@pytest.mark.parametrize(
    ("detail", "records", "note"),
    [
        (Detail("LBORRESU", "mg/dl", 2), 3, "the record has LBORRESU=g/L"),
        (Detail("LBORRESU", "mg/dl", 9), 3, "LB has only 3 records"),
        (Detail("LBORRESU", "mg/dl", count=1), 3, "2 records have that value, not 1"),
        (Detail("LBORRESU", "MG/DL", count=2), 3, "0 records have that value, not 2"),
        (Detail("LBORRESU", "mg/dl", 1), 4, "LB has 3 records, and had 4 when it was validated"),
    ],
)
def test_what_disagrees_with_the_data_is_stale(data, detail, records, note):
    result = enhance(small_report(Row("LB", "SD1", "Wrong", 1, details=[detail]), records=records), data)
    assert (result["stale"], result["record_links"] + result["value_links"]) == (1, 0)
    row = sheet_values("Details_Data")[1]
    assert (row[0].startswith("Stale"), row[-1]) == (True, f"Stale: {note}.")


def test_an_unreadable_dataset_costs_only_its_own_links(report, data):
    Path("data/ae.xpt").write_bytes(Path("data/ae.xpt").read_bytes()[:-7])
    result = enhance(report, data, status=2)
    assert (result["record_links"], result["value_links"]) == (1, 1)
    assert {"reason": "AE could not be read", "count": 1} in result["unlinked"]
    assert "ae.xpt is cut short" in result["warnings"][0]
    assert sheet_values("Details_Data")[2][1] == "No link: no terminology was given"


def test_a_dataset_validated_whole_and_split_since_links_by_value_only(report, data):
    Path("data/lb.xpt").unlink()
    xpt("data/lbch.xpt", DOMAIN=["LB", "LB"], LBORRESU=["mg/dl", "g/L"])
    xpt("data/lbur.xpt", DOMAIN=["LB"], LBORRESU=["mg/dl"])
    result = enhance(report, data)
    assert (result["value_links"], len(sheet_values("LBCH")), len(sheet_values("LBUR"))) == (1, 3, 3)
    assert "which part of LB" in result["unlinked"][0]["reason"]


def test_excels_limits_on_rows_cells_and_sheet_names(data, monkeypatch):
    monkeypatch.setattr(bulk, "MAX_ROWS", 4)
    xpt("data/lb.xpt", LBORRESU=["a", "a", "b"])
    report = small_report(
        Row("LB", "SD1", "Wrong", 3, details=[Detail("LBORRESU", "a", count=2), Detail("LBORRESU", "b", 3)])
    )
    with in_excel(report) as sheet:
        sheet.parent.create_sheet("lb")["A1"] = "Mine"
    enhance(report, data)
    assert follow_every_link(data) == {"record": 1, "value": 1, "codelist": 0}
    assert [len(sheet_values(name)) for name in ("lb", "LB (2)", "LB (3)")] == [1, 4, 3]
    Path("data/lb.xpt").unlink()
    Path("data/lb.csv").write_text(f"LBORRESU,LONG\na,\na,\nb,{'x' * 40_000}\n")
    assert "Too long for a cell" in enhance(report, data)["warnings"][-1]
    assert len(text := sheet_values("LB (3)")[2][2]) <= 32_767 and text.endswith("x [cut]")


def test_enhancing_again_replaces_the_added_sheets_and_keeps_the_comments(report, data):
    enhance(report, data)
    names = openpyxl.load_workbook("out.xlsx").sheetnames
    Path("out.xlsx").rename("first.xlsx")
    Path("data/ae.xpt").unlink()
    enhance("first.xlsx", data)
    assert openpyxl.load_workbook("out.xlsx").sheetnames == names
    assert (len(sheet_values("AE")), sheet_values("Issue Summary")[5][5]) == (1, "Known")


@pytest.mark.parametrize(
    ("values", "record", "expected"),
    [
        ("a, b, null", {"A": ("a, b", NAN), "B": ("", NAN)}, True),
        ("a, b, null", {"A": ("a", NAN), "B": ("", NAN)}, False),
        ("56.72413793, 2", {"A": ("56.7241379310345", 56.7241379310345), "B": ("   2", NAN)}, True),
        ("1, 2", {"A": ("1.4", 1.4), "B": ("2", NAN)}, False),
        ("1, 2", {"A": ("001", NAN), "B": ("2", NAN)}, False),
        ("19725, null", {"A": ("2014-01-02", 19725), "B": (".A", NAN)}, True),
        ("Alzheimer\ufffds, x", {"A": ("Alzheimer\u2019s", NAN)}, True),
        ("頭痛, x", {"A": ("発熱", NAN)}, False),
        ("y, anything, at all", {"A": ("x", NAN)}, False),
    ],
)
def test_values_against_a_record(values, record, expected):
    assert agrees(["A", "B"], values, record) == expected


def codelist(name, short="", *terms):
    return Codelist(
        name,
        True,
        Term("C1", short, (), "", ""),
        tuple(Term("C2", value, tuple(rest), "", "") for value, *rest in terms),
    )


@pytest.mark.parametrize(
    ("value", "term"),
    [
        ("mg/dl", "mg/dL"),
        ("mg%", "mg/dL"),
        ("G/L", "10^9/L"),
        ("mg / dL", "mg/dL"),
        ("Milligram per Decilitre", "mg/dL"),
        ("EVERY MORNING", None),
    ],
)
def test_the_nearest_term(value, term):
    terms = [("g/L",), ("10^9/L", "G/L"), ("mg/dL", "mg%", "Milligram per Deciliter"), ("QM", "Every Month")]
    found, _ = nearest_term(codelist("Unit", "UNIT", *terms), value)
    assert (found and found.value) == term


@pytest.mark.parametrize(
    ("message", "name"),
    [
        ("X value not found in 'Crohn's Disease Test' non-extensible codelist when (Y == 'A')", "Crohn's Disease Test"),
        ("X value not found in 'Route of Administration' extensible codelist", "Route of Administration Response"),
        ("X value not found in 'Vital Signs Test Name' extensible codelist", None),
        ("X value not found in 'Unit' extensible codelist", None),
    ],
)
def test_a_codelist_is_found_under_a_changed_name_but_never_its_neighbour(message, name):
    names = ("Crohn's Disease Test", "Route of Administration Response", "Vital Signs Test Code", "Age Unit")
    citation = Citations(Terminology(Path(), "", tuple(map(codelist, names)))).cite(
        Finding("LB", "CT2002", message, "", "1", "", "X", "a")
    )
    assert (citation.codelist and citation.codelist.name) == name
