"""A first `run` on a study whose cuts are the pilot and its update, against release 0.1.0, which does less."""

import os
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import STUDYDESK, Cost, corpus, cost, unpack, verdict

ROUNDS = 3
CUTS = {"2018-11-19": "tdf", "2023-05-19": "pilot"}
FILES = {
    "reports": ("reports/tdf-2018-11-19.xlsx", "reports/pilot-2023-05-19.xlsx"),
    "spec": ("specs/SDTM_spec_CDISC_pilot.xlsx", "acrf/pilot.pdf"),
    "terminology": ("terminology/SDTM Terminology 2015-09-25.txt",),
}


def lay_out(source: Path, study: Path) -> None:
    (study / "data").mkdir(parents=True)
    for day, name in CUTS.items():
        unpack(source / "datasets" / name, study / "data" / day)
    for folder, names in FILES.items():
        (study / folder).mkdir()
        for name in names:
            shutil.copyfile(source / name, study / folder / Path(name).name)
    for side in ("old", "new"):
        (study / "outputs" / side).mkdir(parents=True)
        for path in (source / "outputs" / "pilot-rerun" / side).iterdir():
            shutil.copyfile(path, study / "outputs" / side / path.name)


def first_run(command: list[str | Path], study: Path) -> Cost:
    """With no ledger, no exports and nothing remembered from the run before."""
    for folder in (study / "exports", study / ".studydesk", Path(os.environ["XDG_DATA_HOME"])):
        shutil.rmtree(folder, ignore_errors=True)
    return cost([*command, "--study", study], 1)


def main() -> None:
    release = os.environ.get("STUDYDESK_RELEASE")
    if not release:
        sys.exit("Set STUDYDESK_RELEASE to the studydesk command of release 0.1.0. `make bench` builds one.")
    commands: dict[str, list[str | Path]] = {
        "release 0.1.0": [release, "run"],
        "run --jobs 1": [STUDYDESK, "run", "--jobs", "1"],
        "run": [STUDYDESK, "run"],
    }
    with tempfile.TemporaryDirectory() as name:
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package is compiled
        os.environ["XDG_DATA_HOME"] = str(Path(name, "user"))
        study = Path(name, "study")
        lay_out(corpus(), study)
        # In turns, so that a spell of other work on the machine slows them all.
        rounds = [{label: first_run(command, study) for label, command in commands.items()} for _ in range(ROUNDS)]
        seconds = {label: statistics.median(each[label].seconds for each in rounds) for label in commands}
        seconds["run --if-changed"] = cost([STUDYDESK, "run", "--if-changed", "--study", study], ROUNDS).seconds
    for label, taken in seconds.items():
        print(f"{label:<18} {taken:6.2f} s  {taken / seconds['release 0.1.0']:.2f} of the release's time")
    print(verdict(seconds["run"] <= seconds["release 0.1.0"], "no longer than the release takes"))


if __name__ == "__main__":
    main()
