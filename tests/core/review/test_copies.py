"""Every copy of every export comes back."""

import os
import shutil
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from studydesk import api
from studydesk.core.desk.history import history_of
from studydesk.core.desk.run import run_study
from studydesk.core.errors import StudydeskError
from studydesk.core.notices import needing_action, only_information
from studydesk.core.review import round_trip, search
from studydesk.core.study.ledger import Ledger, shared_file
from tests.copies import EXPORTS, Desk, all_texts
from tests.reports import ENDING, UNITS, cells, in_excel, issue, report
from tests.sweeps import cases

DECIDING = cases("outputs", "spec", "checks")


@pytest.fixture(params=cases(*EXPORTS))
def desk(request, sample):
    return Desk(sample, EXPORTS[request.param])


def decisions(review):
    return [entries[-1].new for entries in review.notebook.decisions.values() if entries[-1].new]


def rivals(review):
    return [r.text for own in review.notebook.cells.values() for cell in own.values() for r in cell.rivals]


@pytest.mark.parametrize("desk", EXPORTS, indirect=True)
@pytest.mark.parametrize(
    "name", cases("RE issues (1).xlsx", "a/b/c/d/e/f/g/.mail/Book1.XLSX", "exports/run-1/copy.xlsm")
)
def test_a_copy_under_any_name_in_any_folder_is_merged_and_credited(desk, name):
    desk.reply(desk.exported(), name, "From a reviewer", by="Data Manager")
    assert [text for text in only_information(desk.opened().warnings()) if name in text and "Data Manager" in text]
    assert desk.next_export_has(desk.export.comment) == "From a reviewer"
    (event,) = [event for event in history_of(desk.study) if event.new == "From a reviewer"]
    assert event.origin == f"{name} (Data Manager)"


def test_two_reviewers_texts_are_both_kept_and_an_untouched_copy_changes_nothing(desk):
    export = desk.exported()
    desk.reply(export, "first.xlsx", "One view")
    desk.reply(export, "second.xlsx", "Another view")
    desk.reply(export, "third.xlsx")
    review = desk.opened()
    assert ({"One view", "Another view"} <= all_texts(review), rivals(review)) == (True, ["Another view"])
    assert "both texts" in " ".join(needing_action(review.warnings()))


def test_a_second_reviewers_copy_saved_over_the_first_replaces_nothing(desk):
    export = desk.exported()
    desk.reply(export, "RE.xlsx", "One view", by="First")
    desk.opened()
    desk.reply(export, "RE.xlsx", "Another view", by="Second")
    assert {"One view", "Another view"} <= all_texts(desk.opened())


@pytest.mark.parametrize("desk", DECIDING, indirect=True)
def test_nor_does_it_when_the_two_agree_on_something_else(desk):
    export = desk.exported()
    for name, word in zip(("First", "Second"), desk.export.words, strict=True):
        desk.reply(export, "RE.xlsx", "The same remark", word, by=name)
        review = desk.opened()
    assert (decisions(review), "disagree" in " ".join(review.warnings())) == ([], True)


@pytest.mark.parametrize(("by", "clashing"), [("First", []), ("Second", ["At first, and more"])])
def test_a_reviewer_may_add_to_their_own_text_in_another_file(desk, by, clashing):
    desk.reply(
        desk.reply(desk.exported(), "RE.xlsx", "At first", by="First"), "RE (1).xlsx", "At first, and more", by=by
    )
    review = desk.opened()
    assert ("At first, and more" in all_texts(review), rivals(review)) == (True, clashing)


def test_explanations_that_a_partial_sort_has_swapped_go_to_a_person(sample):
    desk = Desk(sample, EXPORTS["issues"])
    before = desk.opened().issues()
    with desk.reviewer(desk.exported(), "RE.xlsx") as sheet:
        one, other = (cells(sheet, each)["Annotation"] for each in (UNITS, ENDING))
        one.value, other.value = other.value, one.value
    review = desk.opened()
    assert [each.explanation for each in review.issues()] == [each.explanation for each in before]
    assert (set(rivals(review)), "sorted" in " ".join(review.warnings())) == ({one.value, other.value}, True)


@pytest.mark.parametrize("desk", DECIDING, indirect=True)
def test_decisions_under_a_renamed_header_are_said_to_decide_nothing(desk):
    with desk.reviewer(desk.exported(), "RE.xlsx") as sheet:
        cell = desk.cell(sheet, desk.export.decision)
        cell.value = desk.export.words[1]
        next(each for each in sheet[cell.column_letter] if each.value == desk.export.decision).value += " (DM)"
    assert "decides nothing" in " ".join(needing_action(desk.opened().warnings()))


def test_a_folder_that_is_a_link_is_searched_unless_it_is_in_another_study(sample, tmp_path):
    desk = Desk(sample, EXPORTS["outputs"])
    export = desk.exported()
    for name in ("mail", "other/mail"):
        desk.reply(export, tmp_path / name / "RE.xlsx", f"In {name}")
        (sample.root / name.replace("/", "-")).symlink_to(tmp_path / name)
    (tmp_path / "other/studydesk.toml").touch()
    (sample.root / "loop").symlink_to(sample.root)
    assert all_texts(desk.opened()) == {"In mail"}


def test_a_reviewers_second_thoughts_replace_their_first(desk):
    copy = desk.reply(desk.exported(), "RE.xlsx", "At first")
    desk.opened()
    desk.reply(copy, "RE.xlsx", "On reflection")
    review = desk.opened()
    assert (all_texts(review) & {"At first", "On reflection"}, rivals(review)) == ({"On reflection"}, [])


def test_a_copy_that_is_moved_does_not_undo_a_later_edit(desk):
    copy = desk.reply(desk.exported(), "RE.xlsx", "Theirs")
    review = desk.opened()
    (entry,) = [entry for entry in Ledger(desk.study).entries() if entry.new == "Theirs" and entry.kind == "comment"]
    review.notebook.write([entry.subject], {entry.part: "Ours"})
    review.notebook.save()
    copy.rename(copy.with_name("filed.xlsx"))
    assert all_texts(desk.opened()) & {"Theirs", "Ours"} == {"Ours"}


def test_typing_an_earlier_text_again_is_an_edit(desk):
    for number, text in enumerate(("First", "Second", "First")):
        desk.reply(desk.exported(), f"{number}.xlsx", text)
    assert desk.next_export_has(desk.export.comment) == "First"


def test_emptying_a_cell_in_a_copy_asks_a_person(desk):
    desk.reply(desk.exported(), "1.xlsx", "Internal")
    desk.reply(desk.exported(), "for the sponsor.xlsx", "")
    review = desk.opened()
    assert ("Internal" in all_texts(review), rivals(review)) == (True, ["(cleared)"])


@pytest.mark.parametrize("desk", DECIDING, indirect=True)
def test_a_decision_comes_back_and_stays_undone_once_it_is_undone(desk):
    word = desk.export.words[0]
    copy = desk.reply(desk.exported(), "RE.xlsx", decision=word.upper())
    assert desk.next_export_has(desk.export.decision) == word
    review = desk.opened()
    review.notebook.decide("reopening", dict.fromkeys(review.notebook.decisions, ""))
    review.notebook.save()
    copy.rename(copy.with_name("filed.xlsx"))
    assert decisions(desk.opened()) == []


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("desk", DECIDING, indirect=True)
def test_reviewers_who_disagree_leave_it_undecided_whatever_a_third_says(desk, order):
    export, (first, second) = desk.exported(), desk.export.words[::order]
    for name, word in (("a", first), ("b", second), ("c", first)):
        desk.reply(export, f"{name}.xlsx", decision=word, by=name.upper())
        review = desk.opened()
    (told,) = [text.lower() for text in needing_action(review.warnings()) if "disagree" in text]
    assert decisions(review) == []
    assert f"a.xlsx (a) says {first.lower()}, and b.xlsx (b) says {second.lower()}" in told


@pytest.mark.parametrize("desk", DECIDING, indirect=True)
def test_words_that_are_not_a_decision_decide_nothing_and_are_not_lost(desk):
    doubtful = f"{desk.export.words[0]}?"
    desk.reply(desk.exported(), "RE.xlsx", decision=doubtful)
    review = desk.opened()
    assert decisions(review) == []
    assert doubtful in " ".join([*all_texts(review), *needing_action(review.warnings())])


def test_a_decision_on_an_output_that_has_changed_again_has_lapsed(sample):
    desk = Desk(sample, EXPORTS["outputs"])
    export = desk.exported()
    with desk.reviewer(export, "RE.xlsx") as sheet:
        next(row for row in sheet.iter_rows() if row[0].value == "t-14-3-1-ae.rtf")[5].value = "Expected"
    table = sample.root / "outputs/2026-04-11/t-14-3-1-ae.rtf"
    table.write_text(table.read_text().replace("Placebo", "Control"))
    (file,) = [file for file in desk.opened().files() if file.key == "t-14-3-1-ae.rtf"]
    assert (file.decision, file.lapsed) == ("", "expected")


@pytest.mark.parametrize(("typed", "written", "is_named"), [(77, "77", False), ("longer", None, True)])
def test_a_value_typed_over_a_specs_new_one_is_an_edit(sample, typed, written, is_named):
    desk = Desk(sample, EXPORTS["spec"])
    with desk.reviewer(desk.exported(), "RE.xlsx") as sheet:
        row = next(row for row in sheet.iter_rows() if row[3].value == "AETERM" and "length" in row[4].value.lower())
        proposed, row[6].value = row[6].value, typed
    review = desk.opened()
    assert [c.new for c in review.outcome().changes if c.cell == row[1].value and c.sheet == row[0].value] == [
        written or proposed
    ]
    assert (f'{row[6].coordinate} "{typed}"' in " ".join(review.warnings())) == is_named


@pytest.mark.parametrize(("value", "code", "shown"), [(0.25, "0%", "25%"), (17, "0000", "0017")])
def test_a_cell_is_read_as_excel_shows_it(desk, value, code, shown):
    with desk.reviewer(desk.exported(), "RE.xlsx") as sheet:
        cell = desk.cell(sheet, desk.export.comment)
        cell.value, cell.number_format = value, code
    assert desk.next_export_has(desk.export.comment) == shown


@pytest.mark.parametrize("whole", [True, False])
def test_struck_out_text_is_withdrawn_and_stays_in_the_history(desk, whole):
    desk.reply(desk.exported(), "1.xlsx", "Will be fixed. Ongoing.")
    with desk.reviewer(desk.exported(), "2.xlsx") as sheet:
        cell = desk.cell(sheet, desk.export.comment)
        if whole:
            cell.font = Font(strike=True)
        else:
            cell.value = CellRichText(TextBlock(InlineFont(strike=True), "Will be fixed. "), "Ongoing.")
    assert desk.next_export_has(desk.export.comment) == (None if whole else "Ongoing.")
    assert "Will be fixed. Ongoing." in [event.new for event in history_of(desk.study)]


def test_a_comment_is_not_written_into_a_struck_out_cell_to_be_withdrawn_next_time():
    old, new = (report(f"{day}.xlsx", day, [issue(UNITS, note=text)]) for day, text in ((1, "Right"), (2, "Wrong")))
    with in_excel(new) as sheet:
        cells(sheet, UNITS)["Annotation"].font = Font(strike=True)
    api.compare_issues(old, new, out="out.xlsx")
    (found,) = api.compare_issues("out.xlsx", report("3.xlsx", 3, [issue(UNITS)]))["issues"]
    assert (found["comments"], found["clashes"]) == ({"Annotation": "Right"}, [])


@pytest.mark.parametrize("damage", [lambda data: data[:3000], lambda data: b"", lambda data: b"<html>blocked</html>"])
def test_a_copy_that_cannot_be_read_is_named_each_time(desk, damage):
    (desk.study.root / "RE (2).xlsx").write_bytes(damage(desk.exported().read_bytes()))
    for _ in range(2):
        assert "RE (2).xlsx" in " ".join(needing_action(desk.opened().warnings()))


def test_a_copy_without_its_hidden_sheets_still_gives_its_comments(desk):
    with desk.reviewer(desk.exported(), "RE.xlsx") as sheet:
        desk.cell(sheet, desk.export.comment).value = "Inspected"
        for hidden in [each for each in sheet.parent if each.sheet_state != "visible"]:
            sheet.parent.remove(hidden)
    assert "Inspected" in all_texts(desk.opened())


def test_a_copy_saved_by_libreoffice_brings_its_edit_and_nothing_else(desk, libreoffice):
    copy = desk.reply(desk.exported(), "RE.xlsx", "Through LibreOffice")
    shutil.move(libreoffice(copy, "xlsx"), copy)
    review = desk.opened()
    assert [each["comments"] for each in review.trip.as_json()] == [1]
    assert [text for text in needing_action(review.warnings()) if "RE.xlsx" in text] == []


def test_a_copy_from_elsewhere_is_taken_on_request(desk, tmp_path):
    copy = desk.reply(desk.exported(), tmp_path / "outside.xlsx", "From home")
    review = desk.opened()
    assert "From home" not in all_texts(review)
    assert len(review.trip.take_file(copy).comments) == 1
    with pytest.raises(StudydeskError, match="is not a"):
        review.trip.take_file(desk.study.path("spec"))


@pytest.mark.parametrize("with_ledger", [True, False])
def test_replacing_an_export_again_and_again_keeps_what_was_typed_in_it(desk, with_ledger):
    export = desk.exported(with_ledger)
    desk.reply(export, export, "Only here")
    to = replace(desk.job.destination(desk.study.path("exports") / "run-1"), force=True)
    for _ in range(3):
        desk.job.workflow.carry_out(desk.request, desk.study if with_ledger else None, to)
    assert desk.cell(openpyxl.load_workbook(export)[desk.export.sheet], desk.export.comment).value == "Only here"


def test_an_export_made_without_the_ledger_is_merged_if_it_is_of_these_inputs(desk):
    desk.reply(desk.exported(with_ledger=False), "RE.xlsx", "Before the study was set up")
    assert "Before the study was set up" in all_texts(desk.opened())


def test_another_studys_export_is_named_and_not_merged_and_a_study_within_is_left_alone(sample):
    old, new = (report(f"{day}.xlsx", day, [issue(UNITS, note="Another study's")]) for day in (1, 2))
    api.compare_issues(old, new, out=sample.root / "theirs.xlsx")
    os.renames(shutil.copy(sample.root / "theirs.xlsx", "inner.xlsx"), sample.root / "sub/inner.xlsx")
    (sample.root / "sub/studydesk.toml").touch()
    review = Desk(sample, EXPORTS["issues"]).opened()
    told = " ".join(needing_action(review.warnings()))
    assert ("Another study's" in all_texts(review), "theirs.xlsx" in told, "inner" in told) == (False, True, False)


def test_unchanged_files_are_not_opened_again(desk, monkeypatch):
    desk.reply(desk.exported(), "RE.xlsx", "Read once")
    openpyxl.Workbook().save(desk.study.root / "other.xlsx")
    (desk.study.root / "damaged.xlsx").write_text("damaged")
    desk.opened()
    opened = []
    monkeypatch.setattr(round_trip, "sheet_names", opened.append)
    monkeypatch.setattr(round_trip, "WorkbookReader", opened.append)
    desk.opened()
    assert opened == []


@pytest.mark.parametrize(("module", "limit"), [(search, "MAX_DEPTH"), (search, "MAX_ENTRIES"), (round_trip, "SECONDS")])
def test_a_search_that_is_cut_short_says_where(sample, monkeypatch, module, limit):
    for name in ("adam", "guides", "logs", "programs"):  # the warning names only a few folders
        shutil.rmtree(sample.root / name)
    desk = Desk(sample, EXPORTS["outputs"])
    desk.reply(desk.exported(), "inbox/RE.xlsx", "Unread")
    monkeypatch.setattr(module, limit, 0)
    assert "inbox" in " ".join(needing_action(desk.opened().warnings()))


@pytest.mark.sweep
def test_a_run_on_unchanged_inputs_adds_under_2_kb_however_many_comments_there_are(sample):
    rows = [issue(("AE", f"SD{n:04}", f"Message number {n}"), note=f"Explanation {n} " * 8) for n in range(400)]
    for day in (1, 2):
        report(sample.path("reports") / f"{day}.xlsx", day, rows, facts={"Generated": f"2027-01-0{day}T10:00:00"})
    run_study(sample)
    before, size = len(Ledger(sample).entries()), shared_file(sample).path.stat().st_size
    for _ in range(3):
        run_study(sample)
    added = sum(len(text) for entry in Ledger(sample).entries()[before:] for text in entry.as_row())
    assert added < 3 * 2_000
    assert shared_file(sample).path.stat().st_size - size <= 2 * 4_096  # the file grows by whole pages


def test_json_says_who_contributed_what(sample):
    desk = Desk(sample, EXPORTS["outputs"])
    desk.reply(desk.exported(), "RE.xlsx", "Fine", "Expected", by="Statistician")
    result = api.compare_outputs(*desk.job.inputs, study=sample.root)
    assert result["merged"] == [
        {"path": "RE.xlsx", "saved_by": "Statistician", "comments": 1, "decisions": 1, "clashes": 0}
    ]
    assert sorted(result["warnings"]) == sorted([*result["needs_action"], *result["information"]])
    assert not Path(sample.root / ".studydesk/ledger.lock").exists()
