"""Writing a study's programs, and a cut's ADaM datasets, outputs and logs, each with the time that it states."""

from collections.abc import Collection
from datetime import datetime
from pathlib import Path

from studydesk.sample_data.analysis.adam import ADAM_LABELS, adam_variable
from studydesk.sample_data.analysis.logs import log_of
from studydesk.sample_data.analysis.outputs import GLUCOSE, OUTPUTS, Output
from studydesk.sample_data.analysis.pages import pages_of
from studydesk.sample_data.analysis.programs import FIGURE, SETUP, steps_of
from studydesk.sample_data.analysis.rtf import document
from studydesk.sample_data.analysis.steps import ROOT
from studydesk.sample_data.timeline import SET_UP, adam_time, run_time, set_time
from studydesk.sample_data.transport import write_dataset
from studydesk.sample_data.trial import CUTS, Datasets


def write_programs(root: Path) -> None:
    texts = {"setup.sas": SETUP, GLUCOSE.program: FIGURE}
    for output in OUTPUTS:
        if output.log:
            steps = steps_of(output, {name: [] for name in ADAM_LABELS})
            texts[output.program] = "\n\n".join("\n".join(step.lines) for step in steps) + "\n"
    for name, text in texts.items():
        _save(root / "programs" / name, text.encode("ascii"), SET_UP)


def write_analysis(root: Path, cut: int, adam: Datasets, failing: Collection[Output] = ()) -> None:
    """The SAS program of an output in `failing` ends in an error, and leaves the file of the cut before in place."""
    for name, records in adam.items():
        path = root / "adam" / CUTS[cut] / f"{name.lower()}.xpt"
        write_dataset(path, ADAM_LABELS[name][0], list(map(adam_variable, records[0])), records, adam_time(cut))
        set_time(path, adam_time(cut))
    for output in OUTPUTS:
        if cut < output.first_cut:
            continue
        path, locked = root / "outputs" / CUTS[cut] / output.name, ""
        if output not in failing:
            _save(path, _rtf(output, adam, cut), run_time(cut, output))
        else:
            locked = list(output.reads)[-1]
            if cut > output.first_cut:
                _save(path, (root / "outputs" / CUTS[cut - 1] / output.name).read_bytes(), run_time(cut - 1, output))
        if output.log:
            log = log_of(steps_of(output, adam), CUTS[cut], run_time(cut, output), locked)
            _save(root / "logs" / CUTS[cut] / output.log, log, run_time(cut, output))


def _rtf(output: Output, adam: Datasets, cut: int) -> bytes:
    stamp = f"{run_time(cut, output):%d%b%Y %H:%M}".upper()
    footer = (
        output.note.format(cut=CUTS[cut]),
        f"Source: {', '.join(output.reads)}",
        f"Program: {ROOT}/programs/{output.program}\tGenerated: {stamp}",
    )
    return document((output.number, output.title), footer, pages_of(output, adam, cut)).encode("ascii")


def _save(path: Path, content: bytes, saved: datetime) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    set_time(path, saved)
