"""docs/extending.md adds a family. This follows it, in a copy of the source."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
FIBONACCI = "Number of subsets of {1,...,n} in which no two elements differ by 1."


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    copy = tmp_path_factory.mktemp("example")
    shutil.copytree(ROOT / "streamgen", copy / "streamgen", ignore=shutil.ignore_patterns("*.c"))
    shutil.copytree(ROOT / "tests/families", copy / "tests/families")
    for name in ("__init__.py", "definitions.py"):
        shutil.copy(ROOT / "tests" / name, copy / "tests")
    page = (ROOT / "docs/extending.md").read_text()
    [(path, code)] = re.findall(r"^```python\n# (\S+)\n(.*?)^```$", page, re.M | re.S)
    (copy / path).parent.mkdir()
    (copy / path).write_text(code)

    def run(*arguments):
        line, environment = [sys.executable, "-m", *arguments], os.environ | {"PYTHONPATH": copy}
        done = subprocess.run(line, cwd=copy, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


def test_it_keeps_the_contract(run):
    passed = run("pytest", "-q", "tests/families/test_contract.py", "-k", "subsets")
    assert "10 passed" in passed


def test_it_is_mined_found_shown_and_drafted_beside_the_others(run):
    flags = "--offline", "--port", "0", "--exit-when-done", "--workers", "1", "--max-layer", "4"
    run("streamgen", "serve", "--family", "subsets,compositions", *flags)
    run("streamgen", "inspect", "verify")
    found = json.loads(run("streamgen", "search", "2,3,5,8,13", "--limit", "1", "--json"))
    assert (found["name"], found["family"], found["a0"]) == (FIBONACCI, "subsets", "1")
    assert "compositions" in {each["family"] for each in found["shifts"]}
    shown = run("streamgen", "show", found["id"], "--size", "3")
    assert "{}      {1}     {2}     {3}     {1,3}" in shown
    assert "a(n) = a(n-1) + a(n-2) for n >= 3  (proved)" in shown
    assert shown.count(FIBONACCI) == 1
    draft = json.loads(run("streamgen", "draft", found["id"], "--json"))
    assert f"%N A000000 {FIBONACCI}" in draft["entry"] and "models" not in draft["bfile"]
