"""A workflow is its own modules, and one line of core/workflows.py."""

import ast
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

from studydesk.core.workflows import NAMES

CHECKOUT = Path(__file__).parents[1]


@cache
def imported(path):
    nodes = [node for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.ImportFrom)]
    return [f"{node.module}.{alias.name}." for node in nodes for alias in node.names]


@pytest.mark.parametrize("name", NAMES)
def test_nothing_outside_a_workflow_imports_it_but_the_desk(name):
    own = (f"core/{name}/", f"tui/{name}/", f"cli/{name}", f"api/_{name}")
    modules = tuple(f"studydesk.{start.replace('/', '.')}" for start in own)
    paths = [path for top in ("api", "core", "cli", "tui") for path in (CHECKOUT / top).rglob("*.py")]
    users = {
        str(path.relative_to(CHECKOUT)) for path in paths if any(each.startswith(modules) for each in imported(path))
    }
    assert users
    assert [user for user in users if not user.startswith((*own, "core/desk/", "tui/desk/"))] == []


def test_only_the_launcher_imports_the_app():
    users = [
        path.name for path in (CHECKOUT / "tui").rglob("*.py") if any("tui.app." in each for each in imported(path))
    ]
    assert users == ["launch.py"]


def test_starting_imports_no_workflow_and_no_heavy_library():
    code = "import sys, studydesk.cli.main, studydesk.tui.launch; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert {"numpy", "lxml", "openpyxl", *(f"studydesk.core.{name}" for name in NAMES)}.isdisjoint(loaded)
