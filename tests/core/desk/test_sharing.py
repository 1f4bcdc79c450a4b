import json
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import openpyxl
import pytest

from studydesk.core.access import Access
from studydesk.core.desk import sharing
from studydesk.core.desk.lanes import Lane, in_starting_order
from studydesk.core.desk.run import run_study
from studydesk.core.errors import Cancelled
from studydesk.core.progress import silent
from studydesk.core.study.entry import Entry
from studydesk.core.study.folder import open_study
from studydesk.core.study.ledger import Ledger, shared_file
from tests.core.desk.acts import act


class Ran(NamedTuple):
    process: float
    cores: float
    started: float
    ended: float


def lane(study, *jobs, seconds=10.0):
    return Lane(jobs, [study.root], seconds)


def take(study, lanes, jobs, progress=silent):
    steps = {}
    sharing.take_steps(lanes, study, study.root, jobs, lambda job, step: steps.update({job.title: step}), progress)
    return steps


def ran(step):
    return Ran(*map(float, step.summary.split()))


def test_lanes_share_the_cores_and_the_jobs_of_one_lane_go_in_order(study):
    lanes = [
        lane(study, act("first"), act("second")),
        lane(study, act("other")),
        lane(study, act("outputs", workflow="outputs"), seconds=40),
    ]
    runs = {title: ran(step) for title, step in take(study, lanes, 3).items()}
    assert {title: each.cores for title, each in runs.items()} == {"first": 1, "second": 1, "other": 1, "outputs": 2}
    assert runs["first"].ended <= runs["second"].started
    assert len({each.process for each in runs.values()} - {os.getpid()}) == 2
    for moment in (each.started for each in runs.values()):
        assert sum(each.cores for each in runs.values() if each.started <= moment < each.ended) <= 3


def test_a_small_study_and_one_job_start_no_process(study):
    for seconds, jobs in ((0.1, None), (100, 1)):
        (step,) = take(study, [lane(study, act("outputs", workflow="outputs"), seconds=seconds)], jobs).values()
        assert ran(step)[:2] == (os.getpid(), 1)


def test_a_worker_that_dies_fails_its_own_step_and_no_other(study):
    steps = take(study, [lane(study, act("dies", "die"), act("next")), lane(study, act("other"))], 2)
    assert {title: step.status for title, step in steps.items()} == {"dies": "failed", "next": "done", "other": "done"}
    assert "--jobs 1" in steps["dies"].summary
    assert not list(study.root.iterdir())


@pytest.mark.parametrize("python", ["/nowhere/python", shutil.which("false")])
def test_where_no_worker_can_start_the_steps_are_taken_here(study, monkeypatch, python):
    monkeypatch.setattr(sys, "executable", python)
    steps = take(study, [lane(study, act("first"), act("second"))], 2)
    assert [ran(step).process for step in steps.values()] == [os.getpid()] * 2


def test_a_request_that_cannot_be_sent_is_taken_here(study):
    assert ran(take(study, [lane(study, act("odd", lambda: None))], 2)["odd"]).process == os.getpid()


@pytest.mark.parametrize("work", ["go on", "hang"])
def test_cancelling_leaves_no_worker_even_one_that_does_not_answer(study, monkeypatch, work):
    monkeypatch.setattr(sharing, "_STOPPING_SECONDS", 0.3)
    seen = []

    def progress(step, done, total):
        seen.extend(re.findall(r"^long: Process (\d+)", step))
        if len(seen) > 3:
            raise Cancelled

    with pytest.raises(Cancelled):
        take(study, [lane(study, act("long", work))], 2, progress)
    with pytest.raises(ProcessLookupError):
        os.kill(int(seen[0]), 0)


def test_steps_go_one_at_a_time_while_their_order_decides_who_may_open_the_ledger(study):
    def planned(*modes):
        lanes = [Lane([act(str(mode))], [study.root / str(mode)], number + 1) for number, mode in enumerate(modes)]
        for mode, each in zip(modes, lanes, strict=True):
            each.files[0].touch()
            each.files[0].chmod(mode)
        return [(each.seconds, each.cores) for each in in_starting_order(lanes, 4, study)]

    assert planned(0o644, 0o664) == [(2, 1), (1, 1)]
    assert planned(0o644, 0o640) == [(1, 4), (2, 4)]


def test_a_writer_that_saw_the_ledger_open_does_not_open_it_again(study):
    file, entry = shared_file(study), Entry("issues", "comment", "a")
    file.append([entry], Access(os.getegid(), 0o640))
    file.append([entry], Access(os.getegid(), 0o644))
    assert Access.of(file.path).mode == 0o640


def outcome(study, jobs):
    """All that a run gives, without what tells one run from another."""
    run = run_study(study, jobs=jobs)
    cells = {
        (str(path.relative_to(run.folder)), sheet.title): list(sheet.values)
        for path in run.folder.rglob("*.xlsx")
        for sheet in openpyxl.load_workbook(path, read_only=True)
        if not re.search("about|studydesk|^run", sheet.title, re.IGNORECASE)
    }
    entries = Counter((entry.workflow, entry.kind) for entry in Ledger(study).entries())
    files = sorted(str(path.relative_to(run.folder)) for path in run.folder.rglob("*"))
    for name in ("exports", ".studydesk"):
        shutil.rmtree(study.root / name)
    return (
        run.as_json(),
        files,
        entries,
        re.sub(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d[-+:\d]*|E[0-9a-f]{16}", "", repr(sorted(cells.items()))),
    )


@pytest.mark.sweep
def test_several_cores_give_what_one_gives(sample):
    alone = outcome(sample, 1)
    assert {step["status"] for step in alone[0]["workflows"]} == {"done"}
    assert outcome(sample, 2) == alone


@pytest.mark.sweep
def test_a_script_with_a_thread_and_no_main_guard_runs_once(sample):
    Path("script.py").write_text(
        "import json, sys, threading\n"
        "from studydesk import api\n"
        "threading.Thread(target=threading.Event().wait, daemon=True).start()\n"
        "print(json.dumps(api.run_study(sys.argv[1], jobs=4)))\n"
    )
    printed = subprocess.run([sys.executable, "script.py", sample.root], capture_output=True, check=True).stdout
    assert {step["status"] for step in json.loads(printed)["workflows"]} == {"done"}
    assert len(list(open_study(sample.root).path("exports").iterdir())) == 1
