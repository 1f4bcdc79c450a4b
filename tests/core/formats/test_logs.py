from datetime import datetime
from pathlib import Path

import pytest

from studydesk.core.errors import StudydeskError
from studydesk.core.formats.logs import model, read
from studydesk.core.formats.logs.read import read_log

HEADER = "\f2                     The SAS System          14:17 Sunday, April 12, 2026\n\n"
STEP = "NOTE: DATA statement used (Total process time):\n      real time           0.01 seconds\n\n"


def log_of(text, encoding="cp1252"):
    Path("t.log").write_bytes(text.encode(encoding))
    return read_log(Path("t.log"))


def told(text, encoding="cp1252"):
    return [(each.kind, each.text) for each in log_of(STEP + text, encoding).messages.values()]


@pytest.mark.parametrize(
    "text",
    [
        '12         put "ERROR: no such arm";\n',
        "12         %put\n12       ! WARNING: nothing;\n",
        "13        +ERROR: in an included comment\n",
        'MPRINT(CHECK):   put "ERROR: no such arm";\n',
        'MPRINT(CHECK):   put "A long text that wraps just before\nERROR: no such arm";\n',
        "SYMBOLGEN:  Macro variable TEXT resolves to a long text and then\n            ERROR: no such arm\n",
        "USUBJID=1001 AGE=. _ERROR_=1 _N_=3\n",
        "_ERROR_=1 _N_=3\n",
        "ERRORS=0 WARNINGS=0\n",
        "14         * Variable x is uninitialized;\n",
        "NOTE: There were 0 observations read from the data set WORK.ERRORS.\n",
    ],
)
def test_source_and_values_are_not_messages(text):
    assert told(text) == []


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("error", "ERROR: File ADAM.ADLB.DATA does not exist."),
        ("error", "ERROR 22-322: Syntax error, expecting one of the following: ;, DATA."),
        ("error", "FEHLER: Datei ADAM.ADLB.DATA existiert nicht."),
        ("error", "ERROR (check_params): POP is required."),
        ("warning", "WARNING(qc): No baseline."),
        ("warning", "WARNING: Apparent symbolic reference POP not resolved."),
        ("warning", "WARNING 1-322: Assuming the symbol DATA was misspelled as dat."),
        ("note", "NOTE: Variable WEIGHT is uninitialized."),
        ("note", "NOTE: MERGE statement has more than one data set with repeats of BY values."),
        ("note", "NOTE: Numeric values have been converted to character values at the places given by:"),
        ("note", "NOTE: Invalid data for AGE in line 3 1-2."),
        ("note", "NOTE: Invalid argument to function INPUT at line 102 column 17."),
        ("note", "NOTE: At least one W.D format was too small for the number to be printed."),
        ("note", "NOTE: Division by zero detected at line 12 column 9."),
    ],
)
@pytest.mark.parametrize(
    "before", ["", " ", "\f", "\x1b[1;31m", "MPRINT(X):   set\n", "2026-04-12T14:17:01,036 INFO  [0005] :ab - "]
)
def test_each_kind_of_message_is_found(kind, text, before):
    assert told(f"{before}{text}\n") == [(kind, text)]


def test_a_wrapped_message_goes_on_past_a_page_header():
    log = log_of(
        f"NOTE: MERGE statement has more than one data set with\n{HEADER}      repeats of BY values.\n"
        f"NOTE: There were 254 observations read from the data set \n{HEADER}      ADAM.ADSL.\n      WHERE saffl='Y';\n"
    )
    assert [each.text for each in log.messages.values()] == [
        "NOTE: MERGE statement has more than one data set with repeats of BY values."
    ]
    assert (list(log.read), log.started) == (["ADAM.ADSL"], datetime(2026, 4, 12, 14, 17))


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_any_usual_encoding_and_line_end(encoding, end):
    log = log_of(f"ERROR: No unit \xb5g/L.\n{STEP}".replace("\n", end), encoding)
    assert [(each.text, each.line) for each in log.messages.values()] == [("ERROR: No unit \xb5g/L.", 1)]


@pytest.mark.parametrize(
    "note",
    [
        "NOTE: Writing RTF Body file: /s/out/t 1.rtf",
        "NOTE: Writing RTF Body file:\n      /s/out/t 1.rtf",
        "NOTE: Writing RTF Body file: /s/out/t\n      1.rtf",
        "NOTE: Writing RTF Body file: /s/out/t 1.r\n      tf",
        "NOTE: Writing TAGSETS.RTF Body file: C:\\s\\v1.2\\t 1.rtf",
        'NOTE: Writing ODS PDF output to DISK destination "/s/out/t 1.rtf", printer "PDF".',
        "NOTE: The file OUT is:\n      Filename=/s/out/t 1.rtf,\n      Owner Name=ab",
    ],
)
def test_the_file_written(note):
    assert any(name.endswith("t 1.rtf") for name in log_of(f"{note}\n").written)


def test_a_message_is_the_same_on_another_line_in_another_folder_or_with_another_value():
    def keys(folder, line, value, variable):
        return set(
            log_of(
                f"ERROR: Physical file does not exist, /s/{folder}/a.csv.\n"
                f"NOTE: Invalid numeric data, {variable}='{value}' , at line {line} column 3.\n"
            ).messages
        )

    assert keys("cut1", 5, "x", "TRT01P") == keys("cut2", 170, "<5", "TRT01P") != keys("cut2", 170, "<5", "TRT02P")


def test_messages_past_the_limit_are_counted_and_crowd_out_no_error(monkeypatch):
    monkeypatch.setattr(model, "MOST_MESSAGES", 2)
    log = log_of("".join(f"NOTE: Variable V{n} is uninitialized.\n" for n in range(5)) + "ERROR: Late.\n")
    assert (dict(log.counts), len(log.messages)) == ({"note": 5, "error": 1}, 3)


@pytest.mark.parametrize("text", ["", "Job 12 was submitted to the queue.\n", "\0\1\2"])
def test_what_is_no_log_is_not_taken_for_a_clean_one(text):
    assert not log_of(text).is_recognised


def test_the_ending_of_a_batch_run():
    assert not log_of(STEP).has_ending
    assert log_of(f"{STEP}NOTE: The SAS System used:\n      real time 1 second\n").has_ending


def test_a_step_that_was_stopped_is_an_error_unless_its_error_is_listed():
    stopped = "NOTE: The SAS System stopped processing this step because of errors."
    assert told(f"{stopped}\n") == [("error", stopped)]
    assert told(f"ERROR: One.\n{stopped}\n") == [("error", "ERROR: One.")]


def test_a_stratum_of_an_analysis_of_variance_is_no_error():
    assert not log_of("> summary(aov(y ~ x + Error(id)))\nError: id\n\nError: Within\n").counts


def test_the_messages_of_r():
    log = log_of(
        'R version 4.3.1\n> stop_if("Error: no")\nWarning messages:\n1: In mean(x) : not numeric\n2: NAs introduced\n'
        "> read(y)\nError in read(y) : \n  object 'y' not found\nExecution halted\n"
    )
    assert [(each.kind, each.text) for each in log.messages.values()] == [
        ("warning", "Warning messages: 1: In mean(x) : not numeric"),
        ("warning", "2: NAs introduced"),
        ("error", "Error in read(y) : object 'y' not found"),
    ]


def test_the_lists_of_logrx():
    start = "This log was generated using logrx 0.3\n"
    assert not log_of(f"{start}Errors:\n\t\n\nWarnings:\n\t\n").counts
    assert dict(log_of(f"{start}Errors:\n\tobject 'y' not found\n\nWarnings:\n\t\n").counts) == {"error": 1}


def test_a_log_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(read, "MAX_BYTES", 10)
    with pytest.raises(StudydeskError, match="too large"):
        log_of(STEP)
