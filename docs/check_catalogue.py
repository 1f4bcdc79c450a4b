"""Writes check-catalogue.md from the library: python docs/check_catalogue.py"""

import inspect
from itertools import groupby
from pathlib import Path

from studydesk.core.checks.library import library

LEAD = """# Catalogue of checks

Generated from the code by `python docs/check_catalogue.py`. [Checking data](checks.md) says how to run the {count}
checks, and how to add one. An Error is certainly wrong; a Review is a prompt to look. `--` is a domain's prefix.
"""


def catalogue() -> str:
    lines = [LEAD.format(count=len(library()))]
    for domain, checks in groupby(library(), lambda check: check.domain):
        lines += [f"## {domain}", "", "| ID | Severity | Flags | Needs |", "|---|---|---|---|"]
        for check in checks:
            remark = " ".join((inspect.getdoc(check.function) or "").split())
            flags = f"{check.description}. {remark}".strip()
            lines.append(f"| {check.id} | {check.severity} | {flags} | {check.needs_text} |")
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    Path(__file__).with_name("check-catalogue.md").write_text(catalogue())
