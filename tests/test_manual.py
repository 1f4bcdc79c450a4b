"""The manual's worked examples are what the commands really print on the sample study."""

import re
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

from studydesk.cli.main import main

CHECKOUT = Path(__file__).parents[1]
EXAMPLES = [
    pytest.param(found[1], found[2], id=f"{page.stem}-{number}")
    for page in sorted([CHECKOUT / "README.md", *(CHECKOUT / "docs").glob("*.md")])
    for number, found in enumerate(re.finditer(r"```console\n\$ studydesk (.*)\n((?s:.*?))```", page.read_text()))
]


def undated(text):
    return re.sub(r"run-\d{4}-\d\d-\d\d", "run-DATE", text)


@pytest.mark.sweep
@pytest.mark.parametrize(("command", "shown"), EXAMPLES)
def test_a_worked_example(sample, monkeypatch, command, shown):
    """A line of three dots stands for any lines."""
    monkeypatch.chdir(sample.root)
    printed = CliRunner().invoke(main, shlex.split(command)).output.replace(str(sample.root), "/studies/abc-101")
    rest = undated(printed)
    for piece in re.split(r"(?m)^\.\.\.\n", undated(shown)):
        assert piece in rest, printed
        rest = rest.partition(piece)[2] if piece else rest


def test_each_workflows_page_has_one():
    pages = {example.id.rpartition("-")[0] for example in EXAMPLES}
    assert pages >= {"README", "desk", "issues", "records", "explaining", "outputs", "spec", "define", "checks", "data"}
