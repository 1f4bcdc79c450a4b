import re

import pytest

from tests.rtf import PAGE, changes, compared, document, paragraph, redline, row, table

BODY = table([("n", 1, 2), ("Mean", 3, 4)])


def footer(text):
    return document(f"{{\\footer {text}}}", BODY)


def below(text):
    return document(BODY, paragraph(text))


def twice(place, text):
    """The two sides, of a text in which # is the digit that differs."""
    return [place(text.replace("#", digit)) for digit in "12"]


@pytest.mark.parametrize("place", [footer, below, lambda text: document(BODY, row(text))])
@pytest.mark.parametrize(
    "text",
    [
        "19:2# Tuesday, June 16, 2020",
        "[t.rtf][t.sas] 2#OCT2022, 13:49",
        "Table generated on: 2024-04-18 20:17:3#",
        "Executed: (Draft) 2022-01-1#",
        r"Dienstag, 2#. M\'e4rz 2020 14:42:17",
        r"2023\u24180? 8\u26376? #\u26085? \u26143?\u26399?\u19968? \u19979?\u21320?09\u26102?37\u20998?5#\u31186?",
        "05:1# 13-Sep-2022",
        "Run date: 0#JAN2020:10:15:00",
        "Program: t.sas  1#/03/2020 9:05 PM",
        "Page # of 1#",
        "Program: /studies/cut#/t_ae.sas",
        r"Source: C:\\My Studies\\cut#\\t_ae.R",
        "Data cut-off: 01JAN2020, generated on 0#FEB2020",
        "Program: /a/extract#/extract.sas 0#FEB2020 10:00",
    ],
)
def test_stamps_page_numbers_and_folders_are_ignored_and_listed(place, text):
    output = compared(*twice(place, text))
    assert output.status == "unchanged"
    assert output.ignored
    assert all(span.old != span.new for span in output.ignored)
    assert compared(*twice(place, text), exact=True).status == "updated"


@pytest.mark.parametrize("place", [footer, below])
@pytest.mark.parametrize(
    "text",
    [
        "Data cut-off: 2020-01-0# 10:00",
        "Data Cutoff Date: 0#JAN2020",
        "Program: t.sas  Data extract generated on 0#JAN2020 10:00",
        "Extract  Date: 0#JAN2020",
        "Snapshot 0#JAN2020 10:00  Run date: 05JAN2020 10:00",
        "Program: t.sas 0#JAN2020 10:00 (snapshot)",
        r"Data cut-off:\line 2020-01-0# 10:00",
        r"Database lock\tab 0#JAN2020 10:00",
        "First dose: 2020-01-0# 10:00",
        "Events after 2020-01-0# 00:00 are left out.",
        "0#JAN2020",
        "See CRF page #",
        "Program: /a/t_ae#.sas 01JAN2020 10:00",
        "N=8# 19:25 Tuesday, June 16, 2020",
        "Source: /data/cut#/adsl.sas7bdat",
    ],
)
def test_other_dates_and_the_rest_of_a_stamped_line_count(place, text):
    assert compared(*twice(place, text)).status == "updated"


@pytest.mark.parametrize("value", ["2020-01-0#T10:00", "0#JAN2020 10:00", "Created 2020-01-0#", "Page #"])
@pytest.mark.parametrize(
    "place",
    [
        lambda value: document(row("S-1", value)),
        lambda value: document(table([("S-1", "Rash", "x"), ("", "", value)])),
        lambda value: document(paragraph("ID     Date", "S-1    2019-01-01T09:00", f"S-2    {value}")),
        lambda value: document(paragraph("ID     Date", "S-1    Rash", f"       {value}")),
        lambda value: document(paragraph(f"S-1    {value}")),
        lambda value: document(table([(value,), ("2019-01-01T09:00",)], ("Date",))),
        lambda value: document(table([(value,)], ("Date",))),
    ],
)
def test_a_date_in_a_data_cell_or_a_listing_is_never_ignored(place, value):
    assert len(changes(*twice(place, value))) == 1


def test_a_stamp_that_appears_is_listed_as_ignored():
    output = compared(document(BODY), footer("01JAN2020 10:00"))
    assert (output.status, [span.new for span in output.ignored]) == ("reformatted", ["01JAN2020 10:00"])


def test_a_pattern_ignores_its_own_span_anywhere():
    old, new = (document(table([("n", f"v{n} ok", n // 3)]), paragraph(t)) for n, t in ((1, "DRAFT"), (3, "")))
    output = compared(old, new, patterns=[r"v\d", "DRAFT"])
    assert [(change.old, change.new) for change in output.changes] == [("0", "1")]
    assert [(span.kind, span.old, span.new) for span in output.ignored] == [
        ("pattern", "v1", "v3"),
        ("pattern", "DRAFT", ""),
    ]


def test_a_stamp_is_not_tracked_beside_a_change():
    output = compared(*twice(footer, "N=# Generated: 0#JAN2020"))
    assert re.findall(r"\\(?:deleted|revised)[^ ]* ([^}]*)", redline(output)) == ["1 ", "2 "]


@pytest.mark.parametrize("place", [footer, below])
@pytest.mark.parametrize("date", ["0#MAR2026", "2026-03-0# 10:15"])
@pytest.mark.parametrize(
    "text",
    [
        "Source: ADSL, created %s",
        "Source data: ADAE (generated %s)",
        "Dataset: ADAE  Created: %s",
        "MedDRA 27.0 generated %s",
        "MedDRA coding, run on %s",
        "Randomisation schedule - produced %s",
        "Database lock. Date: %s Program: t.sas",
        "SAP version 2.0, Date: %s  Program: t_ae.sas",
        "Reporting period: 01JAN2025 - %s  t_ae.sas",
        "ADSL was created by adsl.sas on %s",
    ],
)
def test_the_date_on_which_something_else_was_made_counts(place, date, text):
    assert compared(*twice(place, text % date)).status == "updated"


@pytest.mark.parametrize("place", [footer, below])
@pytest.mark.parametrize(
    "text",
    [
        "Created by t_ae.sas on %s",
        "This table was generated by /study/t_ae.R on %s",
        "Program t_ae.sas run by abc on %s",
        "/x/t_ae.sas (abc) %s",
        "t_ae.sas / SAS 9.4 / %s",
        "Table generation: %s",
        "Study ABC-101, generated on %s",
        "Source: t_ae.sas, created %s",
        "Source: ADAE  Generated: %s",
        "Program: t_ae.sas   Source: ADAE   Date: %s",
        "Source: t_ae.sas, Data: ADAE, Executed: %s",
        r"Source: ADAE\tab Created: %s",
    ],
)
def test_the_date_on_which_the_output_was_made_is_ignored(place, text):
    assert compared(*twice(place, text % "0#MAR2026 10:15")).status == "unchanged"


@pytest.mark.parametrize("text", ["Date/Time: 0#MAR2026 09:00", "2026-03-0#T09:00"])
@pytest.mark.parametrize(
    "place",
    [
        lambda text: document(paragraph("Listing 1", text), BODY),
        lambda text: document(f"{{\\header {paragraph('Listing 1', 'ECG', text)}}}", BODY),
    ],
)
def test_a_date_and_time_where_a_by_line_stands_counts(place, text):
    assert compared(*twice(place, text)).status == "updated"


def test_a_page_in_brackets_is_ignored_only_if_it_is_the_page_that_it_is_on():
    assert compared(*twice(footer, "See the SAP (page 1#)")).status == "updated"
    rows = [(f"S-{at}", at, at) for at in range(6)]
    old, new = (
        document(
            PAGE.join(paragraph(f"Table 1 (Page {at // n + 1})") + table(rows[at : at + n]) for at in range(0, 6, n))
        )
        for n in (2, 3)
    )
    assert compared(old, new).status == "reformatted"
