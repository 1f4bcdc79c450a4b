import json
import os
import re
import shutil
import tomllib
from pathlib import Path
from urllib.parse import unquote

import openpyxl
import pytest
from click.testing import CliRunner

from studydesk.cli.main import main
from studydesk.core.issues.review import open_review
from studydesk.core.issues.workflow import Issues
from studydesk.core.study import discovery
from tests.checking import column, type_in
from tests.reports import BASELINE, ENDING, UNITS, by_identity, cells, in_excel, issue, report, type_comment
from tests.specs import HOUSE, workbook


def command(*arguments, status=0):
    result = CliRunner().invoke(main, list(map(str, arguments)))
    assert result.exit_code == status, result.output
    return result


def run(study, *options, status=0):
    result = json.loads(command("run", "--study", study.root, "--json", *options, status=status).stdout)
    return Path(result["folder"]), {step["title"]: step for step in result["workflows"]}


def statuses(made):
    return {title: step["status"] for title, step in made.items()}


def test_init_finds_files_by_their_content_whatever_they_are_called(sample):
    root = sample.root
    (root / "studydesk.toml").unlink()
    moves = {"reports": "a", "data": "b/c", "outputs": "d", "spec/sdtm-spec.xlsx": "e/f.xlsx", "spec/acrf.pdf": "g.pdf"}
    for old, new in moves.items():
        os.renames(root / old, root / new)
    os.renames(next((root / "terminology").iterdir()), root / "h/i.txt")
    os.renames(root / "spec/define.xml", root / "j.xml")
    (root / "adam/2026-04-11/define.xml").unlink()
    (root / "notes.txt").write_text("Not terminology")
    openpyxl.Workbook().save(root / "spec.xlsx")
    command("init", root)
    assert tomllib.loads((root / "studydesk.toml").read_text())["paths"] == {
        "reports": ".",
        "data": "b/c",
        "outputs": "d",
        "spec": "e/f.xlsx",
        "acrf": "g.pdf",
        "terminology": ".",
        "define": "j.xml",
        "adam": "adam",
        "programs": "programs",
        "logs": "logs",
    }


def test_init_names_a_folder_wide_enough_for_the_next_cut(sample):
    shutil.rmtree(sample.root / "data/2026-04-11")
    assert json.loads(command("init", sample.root, "--force", "--json").stdout)["paths"]["data"] == "data"


def test_init_replaces_only_the_paths_and_only_when_forced(sample):
    settings = sample.root / "studydesk.toml"
    settings.write_text('# Ours\n[paths]\ndata = "gone"\nexports = "out"\n[issues]\nexplanation = "Why"  # agreed\n')
    assert "already exists" in command("init", sample.root, status=2).stderr
    command("init", sample.root, "--force")
    assert all(text in settings.read_text() for text in ("# Ours", '"Why"  # agreed', '"out"', 'data = "data"'))


def test_run_writes_every_export_and_a_page_that_links_to_each(sample):
    before = {path: path.read_bytes() for path in sample.root.rglob("*.*") if path.is_file()}
    folder, made = run(sample)
    titles = ("Issues", "Records", "Outputs", "Spec", "Define-XML", "Checks", "Data", "ADaM data")
    assert statuses(made) == dict.fromkeys(titles, "done")
    assert re.fullmatch(r"run-\d{4}-\d\d-\d\d", folder.name)
    links = {folder / unquote(link) for link in re.findall('href="(.*?)"', (folder / "summary.html").read_text())}
    assert links == {Path(path) for step in made.values() for path in step["exports"]}
    assert all(path.exists() for path in links)
    assert set(folder.iterdir()) - links == {folder / "summary.html"}
    assert "3 new, 6 existing, 5 resolved" in made["Checks"]["summary"]
    assert before == {path: path.read_bytes() for path in before}


def test_a_second_run_has_its_own_folder_the_same_news_and_comments_typed_into_the_first(sample):
    first, once = run(sample)
    book = openpyxl.load_workbook(first / "issues.xlsx")
    cells(book["Issue Summary"], UNITS)["Annotation"].value = "From Excel"
    book.save(first / "issues.xlsx")
    second, again = run(sample, "--fail-on-change", status=1)
    assert second.name == f"{first.name}-2"
    assert "reports/p21-2026-04-11.xlsx" in (second / "summary.html").read_text()
    assert [step["summary"] for step in once.values()] == [step["summary"] for step in again.values()]
    sheet = openpyxl.load_workbook(second / "issues.xlsx")["Issue Summary"]
    assert cells(sheet, UNITS)["Annotation"].value == "From Excel"


def test_piled_up_exports_do_not_crowd_out_the_inputs_and_a_search_that_is_cut_says_so(sample, monkeypatch):
    monkeypatch.setattr(discovery, "MAX_ENTRIES", 120)
    (sample.root / "studydesk.toml").write_text("")
    (sample.root / "exports").mkdir()
    for number in range(150):
        (sample.root / "exports" / f"{number}.xlsx").write_text("damaged")
    assert set(statuses(run(sample)[1]).values()) == {"done"}
    (sample.root / "exports").rename(sample.root / "zzz")
    assert "stopped at" in command("init", sample.root, "--force").stderr


@pytest.mark.sweep
def test_comments_in_a_run_are_found_after_its_folder_and_its_files_are_renamed(sample):
    first, _ = run(sample)
    with in_excel(first / "issues.xlsx") as sheet:
        cells(sheet, UNITS)["Annotation"].value = "From Excel"
    type_in(first / "checks.xlsx", "DM003", {"ABC-101-015": "Also from Excel"})
    os.renames(first / "issues.xlsx", first.with_name("reviewed") / "issues_v2.xlsx")
    first.rename(first.with_name("sent"))
    second, _ = run(sample)
    with in_excel(second / "issues.xlsx") as sheet:
        assert cells(sheet, UNITS)["Annotation"].value == "From Excel"
    assert column(second / "checks.xlsx", "DM003", "Comment")["ABC-101-015"] == "Also from Excel"


def test_a_copy_of_an_export_that_was_edited_for_someone_else_is_left_alone(sample):
    first, _ = run(sample)
    with in_excel(first / "issues.xlsx", save_as=first / "issues_for_the_sponsor.xlsx") as sheet:
        kept, cells(sheet, UNITS)["Annotation"].value = cells(sheet, UNITS)["Annotation"].value, None
    with in_excel(run(sample)[0] / "issues.xlsx") as sheet:
        assert cells(sheet, UNITS)["Annotation"].value == kept


def test_a_second_copy_of_a_cut_is_not_the_cut_before(sample):
    for cut in ("2026-03-02", "2026-04-11"):
        for copy in ("sdtm", "xpt"):
            shutil.copytree(sample.root / "data" / cut, sample.root / "cuts" / cut / copy)
    shutil.rmtree(sample.root / "data")
    command("init", sample.root, "--force")
    assert "3 new, 6 existing, 5 resolved since cuts/2026-03-02/sdtm" in run(sample)[1]["Checks"]["summary"]


def test_a_report_saved_over_the_last_one_is_held_against_the_ledger(study):
    path = report(study.root / "report.xlsx", 1, [issue(UNITS, 5), issue(ENDING), issue(BASELINE)])
    open_review([path], study).notebook.save()
    report(path, 2, [issue(UNITS, 6), issue(BASELINE)])
    _, made = run(study, "--fail-on-change", status=1)
    assert "2 issues came, went or changed in count: AE SD0021, LB SD0029" in " ".join(made["Issues"]["warnings"])


def test_a_path_in_the_settings_that_is_not_there_fails_the_run(sample):
    shutil.rmtree(sample.path("outputs"))
    sample.path("acrf").unlink()
    made = statuses(run(sample, status=2)[1])
    assert (made["Settings"], made["Spec"], made["Checks"]) == ("failed", "failed", "done")


def test_the_sdtm_spec_is_preferred_to_a_newer_adam_one(sample):
    sample.path("spec").rename(sample.root / "mapping.xlsx")
    workbook(sample.root / "adam_spec.xlsx", ADSL=[HOUSE, ("USUBJID", "", "Char", 9)])
    result = json.loads(command("init", sample.root, "--force", "--json").stdout)
    assert (result["paths"]["spec"], "of 2" in result["warnings"][0]) == ("mapping.xlsx", True)


def test_one_correction_shows_in_the_report_the_checks_the_lengths_and_the_tables(sample):
    folder, _ = run(sample)

    def rows(name, sheet):
        return [" ".join(map(str, row)) for row in openpyxl.load_workbook(folder / name)[sheet].values]

    assert any("SD0009" in row for row in rows("issues.xlsx", "Resolved"))
    assert any("ABC-101-017" in row for row in rows("checks.xlsx", "Resolved"))
    assert any("AETERM" in row and "9 33" in row for row in rows("spec-changes.xlsx", "Changes"))
    assert any("ABC-101-017" in row and "COLD" in row for row in rows("outputs/comparison.xlsx", "Changes"))


def test_neither_bad_input_nor_a_fault_in_one_workflow_stops_the_others(sample, monkeypatch):
    sample.path("spec").write_text("damaged")
    monkeypatch.setattr(Issues, "open", lambda *_: 1 / 0)
    (sample.path("outputs") / "2026-04-11/t-14-1-2-disp.rtf").write_text("")
    folder, made = run(sample, status=2)
    assert list(statuses(made).values()) == ["failed", "done", "incomplete", "failed", "done", "done", "done", "done"]
    assert "sdtm-spec.xlsx" in made["Spec"]["summary"]
    assert (folder / "summary.html").read_text().count('class="failed"') == 2


def test_a_damaged_latest_report_is_not_passed_over(sample):
    (sample.path("reports") / "may.xlsx").write_bytes(next(sample.path("reports").iterdir()).read_bytes()[:2_000])
    _, made = run(sample, status=2)
    assert (made["Reports"]["status"], "may.xlsx" in made["Reports"]["summary"]) == ("failed", True)


def test_each_standard_has_its_own_latest_two_reports_and_the_rest_is_skipped(study):
    for day, standard, found in ((1, "SDTM", 1), (2, "SDTM", 5), (3, "ADaM", 9), (4, "SDTM", 5), (5, "ADaM", 7)):
        report(study.root / f"{day}.xlsx", day, [issue(UNITS, found)], facts={"Configuration": f"{standard}-IG.xml"})
    _, made = run(study, "--out", "elsewhere")
    assert made["Issues SDTM Pinnacle 21"]["summary"] == "1 issue: 1 same"
    assert made["Issues ADaM Pinnacle 21"]["summary"] == "1 issue: 1 fewer"
    assert [made[title]["status"] for title in ("Outputs", "Spec", "Checks")] == ["skipped"] * 3


@pytest.mark.parametrize(("arguments", "error"), [(["run", "--study", "."], "nothing to run"), (["run"], "no study")])
def test_run_with_nothing_to_work_on_fails_and_leaves_nothing(arguments, error):
    assert error in command(*arguments, status=2).stderr
    assert not os.listdir()  # noqa: PTH208


def test_history_has_who_changed_what_as_a_workbook_and_as_json_lines(sample, monkeypatch):
    for user, text in (("first", "=1+1"), ("second", "Better")):
        monkeypatch.setenv("LOGNAME", user)
        review = open_review(sorted(sample.path("reports").iterdir()), sample)
        type_comment(review, UNITS, text)
    for name in ("all.xlsx", "all.jsonl"):
        command("history", "--study", sample.root, "--out", name)
    events = list(map(json.loads, Path("all.jsonl").read_text().splitlines()))
    assert [events[-1][key] for key in ("user", "subject", "part", "old", "new")] == [
        "second",
        " ".join(UNITS),
        "Annotation",
        "=1+1",
        "Better",
    ]
    _, *rows = openpyxl.load_workbook("all.xlsx")["Ledger"].values
    assert [[value or "" for value in row] for row in rows] == [list(event.values()) for event in events]
    assert command("--study", sample.root, "history", "--json").stdout == Path("all.jsonl").read_text()


def test_one_spell_of_typing_is_one_event(sample):
    review = open_review(sorted(sample.path("reports").iterdir()), sample)
    key, start = by_identity(review)[UNITS].key, by_identity(review)[UNITS].comments["Annotation"]
    for old, new in ((start, "Ty"), ("Ty", "Typed")):
        review.notebook.type(key, "annotation", old, new, "spell")
        review.notebook.save()
    events = map(json.loads, command("history", "--study", sample.root, "--json").stdout.splitlines())
    assert [(event["old"], event["new"]) for event in events if event["new"].startswith("Ty")] == [(start, "Typed")]
