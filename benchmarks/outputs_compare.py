"""Comparing outputs with everything written: against striprtf merely reading them, and as a listing grows tenfold."""

import os
import random
import statistics
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

from benchmarks.measure import STUDYDESK, Cost, cost, verdict

ROUNDS = 51
ROWS_PER_PAGE = 40
HEADERS = ("Subject", "Visit", "Date", "Test", "Result", "Unit")
TESTS = ("ALT", "AST", "Creatinine", "Glucose", "Sodium")
STRIPRTF = """
import sys, pathlib
from striprtf.striprtf import rtf_to_text
for folder in sys.argv[1:]:
    for path in pathlib.Path(folder).rglob("*.rtf"):
        rtf_to_text(path.read_text("latin-1"))
"""

Command = Callable[[Path], Sequence[str | Path]]  # given the folder that its round may write to


def records(count: int, share: float) -> Iterator[tuple[str, ...]]:
    """That share of the rows changes its date, result and unit. One early row goes, and shifts each page."""
    values, changing = random.Random(1), random.Random(2)
    for at in range(count):
        changed = changing.random() < share
        result, unit = values.uniform(1, 200) + changed, "IU/L" if changed else "U/L"
        day = f"2026-{at // 5 % 8 + 1:02}-{at // 40 % 27 + 1 + changed:02}"
        if not share or at != 3:
            yield f"ABC-{at // 40:05}", f"Week {at // 5 % 8 * 4}", day, TESTS[at % 5], f"{result:.1f}", unit


def row(cells: tuple[str, ...], words: str = "") -> str:
    """As SAS writes it."""
    look = r"\cltxlrtb\clvertalt\clcbpat8\clpadt67\clpadft3\clpadr67\clpadfr3"
    edges = "".join(f"{look}\\cellx{2000 * at}\n" for at in range(1, len(cells) + 1))
    texts = "".join(f"\\pard\\plain\\intbl\\sb67\\sa67\\ql\\f1\\fs19\\cf1{{{cell}\\cell}}\n" for cell in cells)
    return f"\\trowd\\trkeep{words}\\trql\n{edges}{texts}{{\\row}}\n"


def write_listing(folder: Path, pages: int, share: float) -> Path:
    folder.mkdir()
    head = row(("Listing 16.2.8 Laboratory Results",)) + row(HEADERS, r"\trhdr")
    with (folder / "listing.rtf").open("w") as stream:
        stream.write(r"{\rtf1\ansi{\fonttbl{\f1 Courier;}}")
        for at, record in enumerate(records(pages * ROWS_PER_PAGE, share)):
            if at % ROWS_PER_PAGE == 0:
                stream.write(r"{\pard\page\par}" * bool(at))
                stream.write(row((f"Page {at // ROWS_PER_PAGE + 1} of {pages}",)) + head)
            stream.write(row(record))
        stream.write("}")
    return folder


def compare(old: Path, new: Path, out: Path) -> Cost:
    return cost([STUDYDESK, "outputs", "compare", old, new, "--out", out, "--force", "--no-study"], 1)


def against_striprtf(scratch: Path) -> None:
    pair = Path(os.environ.get("STUDYDESK_CORPUS", "no corpus"), "outputs", "pilot-rerun")
    if not pair.is_dir():
        print("NOT MEASURED: set STUDYDESK_CORPUS to the folder of public test files, for pilot-rerun")
        return
    ours = [STUDYDESK, "outputs", "compare", pair / "old", pair / "new", "--no-study", "--out"]
    seconds = in_turns(
        ROUNDS,
        scratch / "pilot",
        {
            "striprtf": lambda out: [sys.executable, "-c", STRIPRTF, pair],
            "into a new folder": lambda out: [*ours, out],
            "over an export": lambda out: [*ours, out, "--force"],
            "with --jobs 1": lambda out: [*ours, f"{out}-alone", "--jobs", "1"],
        },
    )
    for name in ("into a new folder", "over an export"):
        print(verdict(seconds[name] <= seconds["striprtf"] / 2, f"at most half of striprtf's time, {name}"))


def long_listing(old: Path, new: Path) -> None:
    """STUDYDESK_RELEASE can name the `studydesk` command of release 0.1.0, as a second baseline."""
    arguments = ["outputs", "compare", old, new, "--no-study", "--out"]
    commands: dict[str, Command] = {
        "striprtf": lambda out: [sys.executable, "-c", STRIPRTF, old, new],
        "2,000 pages": lambda out: [STUDYDESK, *arguments, out],
    }
    if release := os.environ.get("STUDYDESK_RELEASE"):
        commands["release 0.1.0"] = lambda out: [release, *arguments, f"{out}-before"]
    seconds = in_turns(3, old.with_name("listing"), commands)
    is_met = seconds["2,000 pages"] <= max(seconds["striprtf"] / 2, seconds.get("release 0.1.0", 0) / 3)
    print(verdict(is_met, "at most half of striprtf's time, or a third of the release's"))


def in_turns(rounds: int, folder: Path, commands: Mapping[str, Command]) -> dict[str, float]:
    """Each one's median time. They take turns, as a shared machine's speed changes from one second to the next."""
    costs: dict[str, list[Cost]] = defaultdict(list)
    for number in range(rounds):
        for name, command in commands.items():
            costs[name].append(cost(command(folder / str(number)), 1))
    seconds = {name: statistics.median(each.seconds for each in runs) for name, runs in costs.items()}
    for name, runs in costs.items():
        share, most = seconds[name] / seconds["striprtf"], max(run.megabytes for run in runs)
        print(f"{name:23} {seconds[name]:6.2f} s {most:5.0f} MB  {share:.3f} of striprtf")
    return seconds


def as_it_grows(scratch: Path) -> None:
    olds = {pages: write_listing(scratch / f"old-{pages}", pages, 0) for pages in (200, 2000)}
    for share in (0.01, 1.0):
        costs = []
        for pages, old in olds.items():
            costs.append(compare(old, write_listing(scratch / f"new-{pages}-{share}", pages, share), scratch / "out"))
            print(f"{pages:5,} pages, {share:4.0%} changed {costs[-1].seconds:5.1f} s {costs[-1].megabytes:5.0f} MB")
        ratio = costs[1].seconds / costs[0].seconds
        print(verdict(ratio <= 12, f"about ten times as long ({ratio:.1f})"))
        print(verdict(costs[1].megabytes < 1000, "under 1 GB"))
        if share < 1:
            long_listing(olds[2000], scratch / f"new-2000-{share}")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package is compiled, as striprtf is
        against_striprtf(Path(name))
        as_it_grows(Path(name))


if __name__ == "__main__":
    main()
