"""A study that a team shares: who can open what we write, and that nobody's entries are lost."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from studydesk.core.formats.packing import unpack
from studydesk.core.study.folder import open_study
from studydesk.core.study.ledger import Ledger
from studydesk.sample_data.install import install
from tests.reports import UNITS, cells, in_excel
from tests.sweeps import cases
from tests.users import TEAM, UNBLINDED, User

pytestmark = pytest.mark.skipif(os.geteuid() != 0, reason="only root can act as other users")

FIRST, SECOND = User(61_010, (TEAM,), 0o077), User(61_011, (TEAM,))
OUTSIDER, STATISTICIAN = User(61_012, ()), User(61_013, (TEAM, UNBLINDED))
REPORTS = ("reports/p21-2026-03-02-annotated.xlsx", "reports/p21-2026-04-11.xlsx")


def share(top, group, folders, files):
    for path in (top, *top.rglob("*")):
        os.chown(path, 0, group)
        path.chmod(folders if path.is_dir() else files)


@pytest.fixture
def root():
    """pytest's own folders are closed to other users."""
    with tempfile.TemporaryDirectory() as name:
        Path(name).chmod(0o755)
        install(root := Path(name, "study"))
        share(root, TEAM, 0o2775, 0o664)
        yield root


def written(root):
    return [path for top in ("exports", ".studydesk") for path in (root / top).rglob("*") if path.is_file()]


@pytest.mark.parametrize("folders", [0o2775, pytest.param(0o770, marks=pytest.mark.sweep)])
def test_colleagues_can_read_and_go_on_from_each_others_runs_whatever_their_umask(root, folders):
    share(root, TEAM, folders, 0o660)
    FIRST.runs(root, "run")
    assert "Your edits go to" not in SECOND.runs(root, "run")
    for user in (FIRST, SECOND):
        assert user.may("-r", written(root)) == user.may("-w", written(root)) == written(root)
    assert OUTSIDER.may("-r", written(root)) == []


def test_what_holds_data_is_closed_to_those_who_may_not_read_the_data(root):
    SECOND.runs(root, "issues", "compare", *REPORTS, "--out", "first.xlsx")
    assert OUTSIDER.may("-r", [root / ".studydesk/ledger.sqlite"])
    share(root / "data", TEAM, 0o2775, 0o660)
    STATISTICIAN.runs(root, "run")
    STATISTICIAN.runs(root, "history", "--out", "exports/history.xlsx")
    readable = {path.name for path in OUTSIDER.may("-r", written(root)) if path.suffix not in (".rtf", ".docx")}
    assert readable == {"comparison.xlsx", "comparison.html"}  # issues.xlsx quotes the values that changed
    assert SECOND.may("-w", written(root)) == written(root)


@pytest.mark.parametrize("closed_by", cases("file", "folder", "list"))
def test_data_that_is_kept_from_the_team_stays_out_of_its_ledger_and_its_exports(root, closed_by):
    SECOND.runs(root, "issues", "compare", *REPORTS, "--out", "first.xlsx")
    if closed_by == "list":
        share(root / "data", TEAM, 0o2775, 0o600)
        acl = ["setfacl", "-R", "-m", f"g:{UNBLINDED}:rX", root / "data"]
        if not shutil.which("setfacl") or subprocess.run(acl, check=False).returncode:
            pytest.skip("there are no access control lists here")
    else:
        share(root / "data", UNBLINDED, *((0o755, 0o640) if closed_by == "file" else (0o750, 0o644)))
    assert "may not read data/" in STATISTICIAN.runs(root, "checks", "run", "data/2026-04-11", "--out", "c.xlsx")
    assert (SECOND.may("-r", [root / "c.xlsx"]), len(STATISTICIAN.may("-r", [root / "c.xlsx"]))) == ([], 1)
    (run,) = [entry for entry in Ledger(open_study(root)).entries() if entry.kind == "run"]
    assert "ABC-101-0" not in str(unpack(run.details["packed"]))
    assert SECOND.may("-w", [root / ".studydesk/ledger.sqlite"])


@pytest.mark.parametrize("group", cases(UNBLINDED, TEAM))
def test_a_copys_text_reaches_nobody_who_may_not_read_the_copy(root, group):
    SECOND.runs(root, "issues", "compare", *REPORTS, "--out", "sent.xlsx")
    with in_excel(root / "sent.xlsx", save_as=root / "RE.xlsx") as sheet:
        cells(sheet, UNITS)["Annotation"].value = "On placebo"
    os.chown(root / "RE.xlsx", 0, group)
    (root / "RE.xlsx").chmod(0o660)
    told = STATISTICIAN.runs(root, "issues", "compare", *REPORTS, "--out", "next.xlsx")
    is_merged = any(entry.new == "On placebo" for entry in Ledger(open_study(root)).entries())
    assert (is_merged, "RE.xlsx was not merged" in told) == (group == TEAM, group == UNBLINDED)
    assert bool(OUTSIDER.may("-r", [root / "next.xlsx", *written(root)])) != is_merged


def test_force_keeps_the_group_and_the_mode(root):
    share(root, TEAM, 0o775, 0o664)
    (out := root / "out.xlsx").touch()
    os.chown(out, 0, UNBLINDED)
    out.chmod(0o660)
    STATISTICIAN.runs(root, "issues", "compare", *REPORTS, "--out", out, "--force")
    assert (out.stat().st_gid, out.stat().st_mode & 0o777) == (UNBLINDED, 0o660)


WRITE = """
from pathlib import Path
from studydesk.core.study import lock
from studydesk.core.study.entry import Entry
from studydesk.core.study.folder import open_study
from studydesk.core.study.ledger import Ledger
ledger, name, count = Ledger(open_study(Path())), sys.argv[1], int(sys.argv[2])
renew, renewals = lock.Lock.renew, []
def die_before_the_commit(self):
    renewals.append(renew(self))
    if len(renewals) == 2:
        os.kill(os.getpid(), 9)
if name == "dies":
    lock.Lock.renew = die_before_the_commit
for number in range(count):
    text = "more than SQLite holds back " * 200_000 if name == "dies" else f"{name} {number}"
    ledger.append([Entry("issues", "comment", "key", new=text)])
    ledger.entries()
    assert not ledger.notice, ledger.notice
"""
NO_LOCKS = """
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <linux/fcntl.h>
#define STAND_IN(name) int name(int file, int command, void *argument) { \\
    if (command == F_SETLK || command == F_SETLKW || command == F_GETLK) { \\
        if (command == F_GETLK) ((struct flock *) argument)->l_type = F_UNLCK; \\
        errno = ERROR; return ERROR ? -1 : 0; } \\
    return ((int (*)(int, int, void *)) dlsym(RTLD_NEXT, #name))(file, command, argument); }
STAND_IN(fcntl)
STAND_IN(fcntl64)
"""


@pytest.fixture(params=cases("0", "ENOLCK"), ids=["locks that do nothing", "no lock service"])
def without_locks(request, root):
    """The environment of a process on such an NFS mount."""
    if not shutil.which("gcc"):
        pytest.skip("gcc is not installed")
    library = root.with_name("nolock.so")
    command = ["gcc", "-shared", "-fPIC", f"-DERROR={request.param}", "-xc", "-", "-o", library, "-ldl"]
    subprocess.run(command, input=NO_LOCKS, text=True, check=True)
    return {"LD_PRELOAD": str(library)}


def finished(process, status=0):
    output = process.communicate(timeout=120)[0]
    assert process.returncode == status, output


def texts(root):
    return sorted(entry.new for entry in Ledger(open_study(root)).entries())


def test_writers_lose_nothing_where_the_systems_locks_do_not_work(root, without_locks):
    users = {"a": FIRST, "b": SECOND, "c": STATISTICIAN}
    for process in [user.start(root, WRITE, name, 60, **without_locks) for name, user in users.items()]:
        finished(process)
    assert texts(root) == sorted(f"{name} {number}" for name in users for number in range(60))


def test_a_colleague_goes_on_after_a_writer_dies_halfway(root, without_locks):
    share(root, TEAM, 0o770, 0o660)  # with no setgid bit, new files get their maker's own group
    finished(FIRST.start(root, WRITE, "a", 1, **without_locks))
    finished(FIRST.start(root, WRITE, "dies", 1, **without_locks), status=-9)
    journal = root / ".studydesk/ledger.sqlite-journal"
    assert (journal.stat().st_gid, journal.stat().st_size > 0, (root / ".studydesk/ledger.lock").exists()) == (
        TEAM,
        True,
        True,
    )
    finished(SECOND.start(root, WRITE, "b", 1, **without_locks))
    assert texts(root) == ["a 0", "b 0"]


def test_a_reader_who_may_not_write_keeps_their_edits_to_themselves(root):
    SECOND.runs(root, "issues", "compare", *REPORTS, "--out", "first.xlsx")
    before = (root / ".studydesk/ledger.sqlite").read_bytes()
    out = root.with_name(f"home-{OUTSIDER.uid}") / "mine.xlsx"
    assert "read-only" in OUTSIDER.runs(root, "issues", "compare", *REPORTS, "--out", out)
    assert (root / ".studydesk/ledger.sqlite").read_bytes() == before
