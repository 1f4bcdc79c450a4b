"""`issues enhance` on the pilot study and on a 2 GB dataset, and key presses in the app on that dataset."""

import multiprocessing
import statistics
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.measure import STUDYDESK, corpus, cost, private_cost, unpack, verdict

RECORDS, FINDINGS = 1_000_000, 200_000
KEYS = {"down": "\x1b[B", "page down": "\x1b[6~", "right": "\x1b[C", "left": "\x1b[D"}


def write_large(folder: Path) -> None:
    """A million records of 2,000 bytes, and a report that flags every fifth."""
    from datetime import datetime

    import numpy as np

    from studydesk.core.formats.datasets.columns import Column, Variable
    from studydesk.core.formats.datasets.xpt_writing import write_xpt
    from studydesk.sample_data.report import Detail, Row, write_report

    numbers = np.arange(RECORDS, dtype=np.int32)
    columns = [
        Column(Variable("USUBJID", length=16), numbers // 500, [f"S-{n:05}" for n in range(RECORDS // 500)]),
        Column(Variable("LBSEQ", numeric=True), numbers % 500, [str(n) for n in range(500)], range(500)),
    ]
    for number in range(26):
        texts = [f"Value {n} of {number}" for n in range(10 + number**3)]
        columns.append(Column(Variable(f"LBVAR{number}", "A label", length=76), numbers % len(texts), texts))
    (folder / "data").mkdir()
    with (folder / "data" / "lb.xpt").open("wb") as stream:
        write_xpt(stream, "LB", "", columns, datetime.now())
    flagged, rows = range(0, RECORDS, RECORDS // FINDINGS), []
    for rule in range(FINDINGS // 1_000):
        own = flagged[rule :: FINDINGS // 1_000]
        details = [Detail("USUBJID, LBVAR3", f"{columns[0][n]}, {columns[5][n]}", n + 1) for n in own]
        rows.append(Row("LB", f"SD{rule:04}", "Wrong value", len(details), details=details))
    write_report(folder / "report.xlsx", rows, {}, {"LB": ("Label", "Class", RECORDS)}, {})


def key_times(folder: Path) -> dict[str, list[float]]:
    from tests.terminal import in_terminal

    times: dict[str, list[float]] = {name: [] for name in KEYS}
    with in_terminal("--study", folder, XDG_DATA_HOME=str(folder / "user")) as terminal:
        for expected, keys in (("Annotate", "2report.x\r"), ("explained", "\r"), ("rows in", "\r"), ("lb.xpt", "t")):
            terminal.expect(expected)
            terminal.send(keys)
        terminal.expect("row 1 of 1,000,000")
        for name, key in KEYS.items():
            for _ in range(20):
                terminal.drain()
                start = time.perf_counter()
                terminal.send(key)
                times[name].append(terminal.drain() - start)
    return times


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, source = Path(name), corpus()
        report, data = (
            source / "reports" / "pilot-2023-05-19.xlsx",
            unpack(source / "datasets" / "pilot", folder / "pilot"),
        )
        terms, out = source / "terminology" / "SDTM Terminology 2015-09-25.txt", folder / "out.xlsx"
        ours = cost([STUDYDESK, "issues", "enhance", report, "--data", data, "--ct", terms, "--out", out, "--force"], 5)
        plain = cost([sys.executable, "-m", "benchmarks.plain_enhance", report, data, terms, out], 3)
        ratio = plain.seconds / ours.seconds
        print(f"pilot, plain script     {plain.seconds:6.2f} s {plain.megabytes:5.0f} MB")
        print(f"pilot, issues enhance   {ours.seconds:6.2f} s {ours.megabytes:5.0f} MB  {ratio:.1f} times faster")
        print(verdict(ratio >= 5, "at least 5 times faster"))

        (large := folder / "large").mkdir()
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            pool.apply(write_large, [large])
        command = [STUDYDESK, "issues", "enhance", large / "report.xlsx", "--data", large / "data", "--fail-on-change"]
        big, size = private_cost([*command, "--out", out, "--force"]), (large / "data" / "lb.xpt").stat().st_size / 1e6
        share = f"{big.megabytes / size:.2f} of the dataset's size"
        print(f"{FINDINGS:,} findings        {big.seconds:6.2f} s {big.megabytes:5.0f} MB private, {share}")
        print(verdict(big.megabytes < 1_000, "under 1 GB"))
        times = key_times(large)
    for key, seconds in times.items():
        print(f"key {key:<10} median {statistics.median(seconds) * 1e3:3.0f} ms, slowest {max(seconds) * 1e3:3.0f} ms")
    print(verdict(max(map(statistics.median, times.values())) <= 0.05, "a redraw within 50 ms, by the median"))


if __name__ == "__main__":
    main()
