import os

import pytest

from studydesk.core import cores


@pytest.fixture(autouse=True)
def host(tmp_path, monkeypatch):
    """It has 32 cores, and no quota or scheduler."""
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(32)), raising=False)
    monkeypatch.setattr(cores, "_GROUPS", tmp_path / "groups")
    monkeypatch.setattr(cores, "_OWN_GROUPS", tmp_path / "own")
    for name in [name for name in os.environ if name.startswith(("SLURM_", "LSB_"))]:
        monkeypatch.delenv(name)


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({}, 32),
        ({"SLURM_CPUS_PER_TASK": "4", "SLURM_CPUS_ON_NODE": "8"}, 4),
        ({"SLURM_CPUS_ON_NODE": "8"}, 8),
        ({"LSB_DJOB_NUMPROC": "6"}, 6),
        ({"LSB_DJOB_NUMPROC": "6", "LSB_MCPU_HOSTS": "first 2 second 4 "}, 2),
        ({"SLURM_CPUS_PER_TASK": "64"}, 32),
        ({"SLURM_CPUS_PER_TASK": "many"}, 32),
    ],
)
def test_a_scheduler_says_how_many_cores_a_job_has(monkeypatch, variables, expected):
    for name, text in variables.items():
        monkeypatch.setenv(name, text)
    assert cores.allowed_cores() == expected


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"cpu.max": "250000 100000"}, 3),
        ({"cpu.max": "max 100000"}, 32),
        ({"batch/cpu.max": "400000 100000", "batch/job/cpu.max": "max 100000"}, 4),
        ({"cpu/batch/job/cpu.cfs_quota_us": "200000\n", "cpu/batch/job/cpu.cfs_period_us": "100000\n"}, 2),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, 32),
    ],
)
def test_a_quota_counts_on_the_process_group_or_any_above_it(tmp_path, files, expected):
    (tmp_path / "own").write_text("0::/batch/job\n")
    for name, text in files.items():
        (tmp_path / "groups" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "groups" / name).write_text(text)
    assert cores.allowed_cores() == expected
