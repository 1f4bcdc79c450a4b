"""The result workbook, and comparing runs through it and through a study."""

import shutil
from pathlib import Path

import openpyxl
import pytest

from studydesk.core.checks.export import listings
from studydesk.core.checks.export.reading_back import read_results
from studydesk.core.checks.export.write import export
from studydesk.core.checks.review import compare_workbooks
from studydesk.core.errors import StudydeskError
from studydesk.core.formats.packing import unpack
from tests.checking import checked, column, listing, statuses, type_in, write_spec, write_study

CHECK = "GE005"


def cut(name, faulty, more=""):
    """Of the subjects A to D, the faulty ones have an event that ends before it starts."""
    order = "DCBA" if name.endswith("2") else "ABCD"
    rows = [f"S,AE,{s},{n},RASH,2020-03-11,2020-03-{10 if s in faulty else 12}" for n, s in enumerate(order, 1)]
    return write_study(name, " | ".join(["AE STUDYID,DOMAIN,USUBJID,AESEQ,AETERM,AESTDTC,AEENDTC", *rows]) + more)


def compared(old="1.xlsx", new="2.xlsx", out="3.xlsx"):
    review = compare_workbooks(Path(old), Path(new), None)
    export(review, Path(out), force=True)
    return review


def key_of(review, subject):
    return next(e.finding.key for e in review.compared if (e.finding.check, e.finding.usubjid) == (CHECK, subject))


@pytest.fixture
def two():
    checked(cut("cut1", "AB"), out="1.xlsx")
    checked(cut("cut2", "BC"), out="2.xlsx")


def test_navigation_has_each_result_and_links_its_count(two):
    rows = {row["ID"].value: row for row in listing("1.xlsx", "Navigation")}
    shown = {
        name: tuple(rows[name][h].value for h in ("Result", "Findings", "Remark")) for name in (CHECK, "GE003", "DM001")
    }
    assert shown == {
        CHECK: ("Found", 2, None),
        "GE003": ("Passed", 0, None),
        "DM001": ("Skipped", None, "There is no DM dataset."),
    }
    assert rows[CHECK]["Findings"].hyperlink.location == f"'{CHECK}'!A1"
    book = openpyxl.load_workbook("1.xlsx")
    assert f"'Navigation'!A{rows[CHECK]['ID'].row}" in book[CHECK]["A1"].value
    assert [sheet.title for sheet in book if sheet.sheet_state == "visible"] == [
        "Navigation",
        "Queries",
        CHECK,
        "GE058",
        "GE059",
        "About",
    ]


def test_sheet_shows_the_record_with_the_offending_cells_highlighted(two):
    sheet = openpyxl.load_workbook("1.xlsx")[CHECK]
    first = listing("1.xlsx", sheet)[0]
    assert [cell.value for cell in first.values()][:8] == [
        *("AESTDTC 2020-03-11 is after AEENDTC 2020-03-10", "AE", 1, "A", "2020-03-11", "2020-03-10", "1", "RASH")
    ]
    assert [name for name, cell in first.items() if cell.fill.fill_type] == ["AESTDTC", "AEENDTC"]
    assert sheet["E3"].value == "AESTDTC\nLabel of AESTDTC"
    assert sheet.auto_filter.ref == f"A3:{first['Finding ID'].column_letter}5"


def test_domains_share_columns_on_a_general_checks_sheet():
    checked(cut("cut1", "A", " ; CM USUBJID,CMSTDTC,CMENDTC | B,2021,2020"), out="1.xlsx")
    assert column("1.xlsx", CHECK, "--STDTC") == {"A": "2020-03-11", "B": "2021"}
    assert read_results(Path("1.xlsx")).run.results[4].findings[1].variables == {"CMSTDTC": "2021", "CMENDTC": "2020"}


def test_data_is_never_a_formula_and_libreoffice_finds_no_errors(libreoffice):
    checked(write_study("d", "AE USUBJID,AETERM | =1/0,=2+\x01 | #REF!,<\u00b5&_x0041_"), out="1.xlsx")
    saved = libreoffice(Path("1.xlsx"), "xlsx")
    book = openpyxl.load_workbook(saved, data_only=True)
    assert not [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "e"]
    assert list(column(saved, "GE001", "Record")) == ["=1/0", "#REF!"]
    assert [f.variables["AETERM"] for f in read_results(saved).run.results[0].findings] == [
        "=2+\\x01",
        "<\u00b5&_x0041_",
    ]


def test_hidden_sheet_holds_no_data():
    checked(write_study("d", "AE USUBJID,AETERM | SUBJ-77, SECRET"), out="1.xlsx")
    pieces = [row[0][7:] for row in openpyxl.load_workbook("1.xlsx")["Run"].iter_rows(min_row=3, values_only=True)]
    hidden = str(unpack("".join(pieces)))
    assert "GE002#" in hidden
    assert "SECRET" not in hidden
    assert "SUBJ-77" not in hidden


def test_comparison_after_sorting_filtering_and_commenting(two, libreoffice):
    type_in("1.xlsx", CHECK, {"A": "Queried", "B": "=Site\nagrees"})
    type_in("1.xlsx", CHECK, {"B": "DM 14"}, header="Query no.")
    type_in("1.xlsx", "Navigation", {CHECK: "Ask the CRO"}, by="ID")
    book = openpyxl.load_workbook("1.xlsx")
    sheet = book[CHECK]
    sheet.move_range("A4:Z4", rows=2)
    sheet.row_dimensions[5].hidden, sheet.title = True, "Dates"
    sheet["J5"].data_type = "s"
    sheet["J6"].comment = openpyxl.comments.Comment("See mail", "DM")
    book.save("1.xlsx")
    review = compared(libreoffice(Path("1.xlsx"), "xlsx"))
    assert statuses(review, CHECK) == [("A", "resolved"), ("B", "existing"), ("C", "new")]
    assert column("3.xlsx", CHECK, "Comment") == {"C": None, "B": "=Site\nagrees"}
    assert column("3.xlsx", CHECK, "Query no.") == {"C": None, "B": "DM 14"}
    assert column("3.xlsx", "Resolved", "Comment") == {"A": "Queried"}
    assert column("3.xlsx", "Resolved", "Cell note") == {"A": "See mail"}
    assert column("3.xlsx", "Navigation", "Comment", by="ID")[CHECK] == "Ask the CRO"


def test_navigation_marks_new_findings_in_yellow_only_where_all_are_new(two):
    checked(cut("cut2", "BC", " ; DM STUDYID,USUBJID | S,A | S,A"), out="2.xlsx", force=True)
    compared()
    rows = {row["ID"].value: row["Change"] for row in listing("3.xlsx", "Navigation")}
    assert (rows[CHECK].value, rows[CHECK].fill.fill_type) == ("Some new", None)
    assert (rows["DM001"].value, rows["DM001"].fill.fgColor.rgb) == ("All new", "FFFFFF00")


@pytest.mark.parametrize("how", ["off", "skipped", "failed", "domain absent"])
def test_check_that_was_not_made_resolves_nothing_and_loses_nothing(how, two):
    type_in("1.xlsx", CHECK, {"A": "Queried"})
    folder = cut("later", "", " ; CM USUBJID,CMSTDTC,CMENDTC | B,2020,2020" * (how != "skipped") or " ; DM USUBJID | A")
    if how == "failed":
        (folder / "ae.xpt").write_bytes(b"rubbish")
    elif how != "off":
        (folder / "ae.xpt").unlink()
    checked(folder, out="2.xlsx", spec=write_spec("s.xlsx", off=[CHECK] * (how == "off")), force=True)
    assert statuses(compared(), CHECK) == [("A", "not rechecked"), ("B", "not rechecked")]
    checked(cut("cut4", "A"), out="4.xlsx")
    assert statuses(compared("3.xlsx", "4.xlsx", "5.xlsx"), CHECK) == [("A", "existing"), ("B", "resolved")]
    assert column("5.xlsx", CHECK, "Comment") == {"A": "Queried"}


@pytest.mark.parametrize("later", ["LBCH DOMAIN,LBORRES | LB,5", "LBHE DOMAIN,LBSTRESC | LB,5"])
def test_absent_part_or_variable_resolves_nothing(later):
    checked(write_study("a", "LBCH DOMAIN,LBORRES | LB,5 ; LBHE DOMAIN,LBORRES | LB, 5"), out="1.xlsx")
    checked(write_study("b", later), out="2.xlsx")
    assert statuses(compared(), "GE002") == [("", "not rechecked")]


def test_deleted_row_or_sheet_changes_no_status(two):
    for path, change in (
        ("1.xlsx", lambda book: book[CHECK].delete_rows(5)),
        ("2.xlsx", lambda book: book.remove(book[CHECK])),
    ):
        book = openpyxl.load_workbook(path)
        change(book)
        book.save(path)
    assert sorted(status for _, status in statuses(compared(), CHECK)) == ["existing", "new", "resolved"]


def test_cut_listing_says_so_keeps_its_comments_and_still_compares(two, monkeypatch):
    type_in("1.xlsx", CHECK, {"B": "Queried"})
    monkeypatch.setattr(listings, "MAX_LISTED", 1)
    checked(cut("cut4", "ABCD"), out="4.xlsx", since=Path("1.xlsx"))
    assert column("4.xlsx", CHECK, "Comment") == {"C": None, "B": "Queried"}
    assert "cut: it has 2 of 4" in openpyxl.load_workbook("4.xlsx")[CHECK]["A2"].value
    assert "cut: it has 2 of 4" in column("4.xlsx", "Navigation", "Remark", by="ID")[CHECK]
    assert {status for _, status in statuses(checked("cut4", since=Path("4.xlsx")), CHECK)} == {"existing"}


def test_comment_returns_with_its_finding_and_known_stays_known(two):
    type_in("1.xlsx", CHECK, {"A": "Queried"})
    type_in("1.xlsx", CHECK, {"B": "yes"}, header="Known")
    compared()
    checked(cut("cut4", "B"), out="4.xlsx", since=Path("3.xlsx"))
    review = checked(cut("cut5", "AB"), out="5.xlsx", since=Path("4.xlsx"))
    assert statuses(review, CHECK) == [("A", "new"), ("B", "existing")]
    assert column("5.xlsx", CHECK, "Comment") == {"A": "Queried", "B": None}
    assert column("5.xlsx", CHECK, "Known") == {"A": None, "B": "Yes"}


@pytest.mark.parametrize(
    ("in_old", "in_new", "expected"),
    [
        ("First", "Second", "Second"),
        ("First", None, None),
        ("Second", "First", "Second"),
        ("Mine", "Yours", "Yours\n[1.xlsx] Mine"),
    ],
)
def test_comment_edited_in_either_workbook(in_old, in_new, expected):
    checked(cut("cut1", "B"), out="0.xlsx")
    type_in("0.xlsx", CHECK, {"B": "First"})
    for name, text in (("1", in_old), ("2", in_new)):
        checked(cut(f"cut{name}", "B"), out=f"{name}.xlsx", since=Path("0.xlsx"))
        type_in(f"{name}.xlsx", CHECK, {"B": text})
    compared()
    assert column("3.xlsx", CHECK, "Comment") == {"B": expected}


def test_replacing_a_workbook_keeps_the_comments_in_it(two):
    type_in("1.xlsx", CHECK, {"A": "Gone now", "B": "Queried"})
    checked("cut2", out="1.xlsx", force=True)
    assert column("1.xlsx", CHECK, "Comment") == {"C": None, "B": "Queried"}
    assert column("1.xlsx", "Resolved", "Comment") == {"A": "Gone now"}


def test_workbook_that_lost_its_hidden_sheet_still_gives_its_comments(two):
    type_in("1.xlsx", CHECK, {"B": "Queried"})
    book = openpyxl.load_workbook("1.xlsx")
    book.remove(book["Run"])
    book[CHECK]["J9"] = "A stray remark"
    book.save("1.xlsx")
    review = compared()
    assert statuses(review, CHECK) == [("A", "resolved"), ("B", "existing"), ("C", "new")]
    assert column("3.xlsx", CHECK, "Comment")["B"] == "Queried"
    assert all(text in " ".join(review.warnings()) for text in ("lost its hidden sheet", 'J9 "A stray remark"'))


@pytest.mark.parametrize(
    ("sheet", "cell", "text", "message"),
    [
        ("Run", "A2", "Format 4", "newer studydesk"),
        ("Run", "A3", "p00000:x", "has been changed"),
        (CHECK, "K3", "", "Finding ID"),
    ],
)
def test_workbook_that_cannot_be_trusted_is_neither_read_nor_replaced(sheet, cell, text, message, two):
    book = openpyxl.load_workbook("1.xlsx")
    book[sheet][cell] = text
    book.save("1.xlsx")
    with pytest.raises(StudydeskError, match=message):
        compared()
    with pytest.raises(StudydeskError, match="not replaced"):
        checked("cut2", out="1.xlsx", force=True)


def test_study_compares_with_its_last_run_and_a_repeat_changes_nothing(study):
    assert statuses(checked(cut("cut1", "AB"), study), CHECK) == [("A", "open"), ("B", "open")]
    cut("cut2", "BC")
    for _ in range(2):
        review = checked("cut2", study)
        assert statuses(review, CHECK) == [("A", "resolved"), ("B", "existing"), ("C", "new")]
    assert len(review.notebook.runs) == 2
    assert checked(write_study("other", "DM STUDYID | OTHER"), study).old is None


def test_study_remembers_findings_across_a_run_that_did_not_look(study):
    checked(cut("cut1", "A"), study)
    checked(cut("cut2", "AB"), study)
    checked("cut2", study, spec=write_spec("s.xlsx", off=[CHECK]))
    assert statuses(checked(cut("cut3", "BC"), study), CHECK) == [("A", "resolved"), ("B", "existing"), ("C", "new")]


def test_study_picks_up_edits_to_its_exports_and_keeps_both_sides_of_a_clash(study):
    review = checked(cut("cut1", "ABC"), study, out="1.xlsx")
    shutil.copy("1.xlsx", "blank.xlsx")
    type_in("1.xlsx", CHECK, {"A": "From Excel", "B": "Theirs"})
    review.notebook.write([key_of(review, "B"), key_of(review, "C")], {"comment": "Mine"})
    review.notebook.save()
    expected = {"A": "From Excel", "B": "Mine\n[1.xlsx] Theirs", "C": "Mine"}
    for name in ("2.xlsx", "3.xlsx"):
        checked(cut("cut2", "ABC"), study, out=name)
        assert column(name, CHECK, "Comment") == expected
    shutil.copy("blank.xlsx", "1.xlsx")
    assert checked("cut2", study).notebook.cell(key_of(review, "A"), "comment").text == "From Excel"


def test_comment_that_excel_took_for_a_formula_is_kept(two):
    type_in("1.xlsx", CHECK, {"B": "=-see mail"})
    compared()
    assert column("3.xlsx", CHECK, "Comment")["B"] == "=-see mail"


def test_orphans_are_not_resolved_by_losing_their_parent_dataset():
    supp = "SUPPAE RDOMAIN,USUBJID,IDVAR,IDVARVAL | AE,1,AESEQ,2"
    checked(write_study("a", f"{supp} ; AE USUBJID,AESEQ | 1,1"), out="1.xlsx")
    checked(write_study("b", supp), out="2.xlsx")
    assert statuses(compared(), "GE033") == [("1", "new"), ("1", "not rechecked")]


def test_comment_on_a_check_that_was_removed_is_still_shown():
    checked(cut("cut1", ""), out="1.xlsx", spec=write_spec("s.xlsx", sql=[("UD1", "AE", "0")]))
    type_in("1.xlsx", "Navigation", {"UD1": "Agreed with DM"}, by="ID")
    checked("cut1", out="2.xlsx", since=Path("1.xlsx"))
    assert "Agreed with DM" in str(list(openpyxl.load_workbook("2.xlsx")["About"].values))
