import re
from datetime import datetime

import pyreadstat
import pytest

from studydesk.sample_data.analysis.outputs import LABORATORY, OUTPUTS, VITAL_SIGNS
from studydesk.sample_data.analysis.pages import pages_of
from studydesk.sample_data.analysis.writing import write_analysis
from studydesk.sample_data.generate import adam_at
from studydesk.sample_data.trial import CUTS

ADAM = adam_at(1)


def saved(path):
    return datetime.fromtimestamp(path.stat().st_mtime)


def logs_with(sample, text):
    logs = sample.path("logs")
    return {str(path.relative_to(logs)) for path in logs.glob("*/*") if text in path.read_text("cp1252")}


@pytest.mark.parametrize("output", OUTPUTS, ids=lambda output: output.program)
def test_a_program_names_just_what_its_output_is_made_from(sample, output):
    text = (sample.path("programs") / output.program).read_text()
    assert output.name in text
    code = re.sub(r"/\*.*?\*/|^ *[*#][^\n]*|^(title|footnote)[^\n]*", "", text, flags=re.DOTALL | re.MULTILINE)
    words = set(re.findall(r"\w+", code.upper()))
    variables = {name for records in ADAM.values() for name in records[0]}
    assert words & variables == {name for names in output.reads.values() for name in names}
    assert words & set(ADAM) == ({"ADSL"} if output is VITAL_SIGNS else set(output.reads))


def test_a_log_counts_the_records_that_are_in_the_data(sample):
    counted = set()
    for log in sample.path("logs").glob("*/*"):
        pattern = r"were (\d+) observations read from the data set ADAM\.(\w+)\.\n( +WHERE .*)?"
        for count, name, where in re.findall(pattern, log.read_text("cp1252")):
            data, _ = pyreadstat.read_xport(sample.path("adam") / log.parent.name / f"{name.lower()}.xpt")
            for flag in re.findall(r"(\w+)='Y'", where):
                data = data[data[flag.upper()] == "Y"]
            assert int(count) == len(data), log
            counted.add(name)
    assert counted == set(ADAM)


def test_one_suspect_note_is_new_and_one_is_in_both_cuts(sample):
    assert logs_with(sample, "W.D format") == {"2026-04-11/t-14-1-1-demog.log"}
    assert logs_with(sample, "uninitialized") == {f"{cut}/l-16-2-7-ae.log" for cut in CUTS}


def test_the_program_that_failed_left_the_first_cuts_table_though_its_data_changed(sample):
    assert logs_with(sample, "ERROR:") == {"2026-04-11/t-14-3-5-lb.log"}
    old, new = (sample.path("outputs") / cut / LABORATORY.name for cut in CUTS)
    assert (new.read_bytes(), saved(new)) == (old.read_bytes(), saved(old))
    assert pages_of(LABORATORY, adam_at(0), 1) != pages_of(LABORATORY, ADAM, 1)
    write_analysis(sample.root, 1, ADAM)
    assert (logs_with(sample, "ERROR:"), "(N=30)" in new.read_text()) == (set(), True)


def test_an_output_was_saved_when_it_says_and_after_its_program_and_data(sample):
    for path in sample.path("outputs").glob("*/*"):
        assert f"Generated: {saved(path):%d%b%Y %H:%M}".upper() in path.read_text().upper()
        sdtm, adam = (max(map(saved, (sample.path(kind) / path.parent.name).iterdir())) for kind in ("data", "adam"))
        assert max(map(saved, sample.path("programs").iterdir())) < sdtm < adam
        assert (saved(path) < adam) == ((path.parent.name, path.name) == (CUTS[1], LABORATORY.name))


@pytest.mark.sweep
@pytest.mark.parametrize("dataset", ADAM)
def test_any_value_can_be_blanked_or_replaced_and_only_the_outputs_that_read_it_change(tmp_path, dataset):
    first, *rest = ADAM[dataset]
    changed = set()
    for name, value in first.items():
        other = next((record[name] for record in rest if record[name] != value), "2")
        for new in ("", other):
            adam = ADAM | {dataset: [first | {name: new}, *rest]}
            write_analysis(tmp_path, 1, adam)
            for output in OUTPUTS:
                if pages_of(output, adam, 1) != pages_of(output, ADAM, 1):
                    assert name in output.reads[dataset]
                    changed.add(name)
    assert changed >= {name for output in OUTPUTS for name in output.reads.get(dataset, ())}
