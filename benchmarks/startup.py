"""The time to --help and to the first screen, against Python and Textual starting with nothing to do."""

import statistics
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.measure import STUDYDESK, cost, verdict
from studydesk.sample_data.install import install
from tests.terminal import in_terminal

RUNS = 9
BARE_APP = """
from textual.app import App
from textual.widgets import Static
class Bare(App):
    def compose(self):
        yield Static("Compare two")
Bare().run()
"""


def first_screen(command: Path, *arguments: str) -> float:
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        with in_terminal(*arguments, command=command) as terminal:
            terminal.expect("Compare two")
            times.append(time.perf_counter() - start)
    return statistics.median(times)


def main() -> None:
    python, usage = cost([sys.executable, "-c", "pass"], RUNS).seconds, cost([STUDYDESK, "--help"], RUNS).seconds
    with tempfile.TemporaryDirectory() as folder:
        install(Path(folder))
        bare, ours = first_screen(Path(sys.executable), "-c", BARE_APP), first_screen(STUDYDESK, "--study", folder)
    print(f"--help        {usage:5.2f} s, {usage / python:.1f} times an empty Python process ({python:.3f} s)")
    print(f"first screen  {ours:5.2f} s, {ours / bare:.1f} times an empty Textual app ({bare:.2f} s)")
    print(verdict(usage <= 0.3, "--help within 0.3 s"), verdict(ours <= 1, "first screen within 1 s"), sep="\n")


if __name__ == "__main__":
    main()
