"""Compare plus export of reports with 100,000 Details rows, against an openpyxl load and save of one of them."""

import multiprocessing
import random
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import STUDYDESK, cost, verdict

ISSUES, ROWS_EACH = 200, 500
DATASETS = ("AE", "CM", "DM", "DS", "EG", "EX", "LB", "MH", "QS", "VS")


def write(path: Path, older: bool) -> None:
    """Ten issues of each report are not in the other, and a third of the rest change their count."""
    from studydesk.sample_data.report import Detail, Row, write_report

    chance, rows = random.Random(older), []
    for number in range(10 * older, ISSUES + 10 * older):
        dataset = DATASETS[number % len(DATASETS)]
        details = [
            Detail(
                f"{dataset}ORRES, {dataset}DTC", f"{chance.random():.4f}, 2026-01-{chance.randint(1, 28):02}", record
            )
            for record in range(1, ROWS_EACH + 1)
        ]
        comments = {"Annotation": f"Explanation {number}. " * 8, "Owner": "Programming"} if older else {}
        message = f"Missing value for {dataset}ORRESU, when {dataset}ORRES is provided"
        rows.append(Row(dataset, f"SD{number:04}", message, ROWS_EACH + (older and number % 3 == 0), comments, details))
    facts = {"Configuration": "SDTM-IG 3.3.xml", "Generated": f"2026-0{2 - older}-01T10:00:00"}
    processed = dict.fromkeys(DATASETS, ("Label", "Class", ROWS_EACH))
    write_report(path, sorted(rows, key=lambda row: row.dataset), facts, processed, {})


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        old, new, out = (Path(name, f"{stem}.xlsx") for stem in ("old", "new", "out"))
        with multiprocessing.get_context("spawn").Pool(2) as pool:
            pool.starmap(write, [(old, True), (new, False)])
        ours = cost([STUDYDESK, "issues", "compare", old, new, "--out", out, "--force", "--no-study"], runs=5)
        script = "import sys, openpyxl; openpyxl.load_workbook(sys.argv[1]).save(sys.argv[2])"
        baseline = cost([sys.executable, "-c", script, new, out], runs=3)
    ratio = baseline.seconds / ours.seconds
    print(f"openpyxl load and save  {baseline.seconds:6.2f} s {baseline.megabytes:5.0f} MB")
    print(f"issues compare --out    {ours.seconds:6.2f} s {ours.megabytes:5.0f} MB  {ratio:.1f} times faster")
    print(verdict(ratio >= 10, "at least 10 times faster"), verdict(ours.megabytes < 300, "under 300 MB"), sep="\n")


if __name__ == "__main__":
    main()
