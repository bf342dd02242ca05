"""The gate of `--refusals`, on a toy checker."""

import os
import subprocess
import sys

import pytest
from locations import ROOT, TESTS

RULES = """
from certqsp.checker import InvalidProofError

def require(condition):
    if not condition:
        raise InvalidProofError("refused")

def inner(x):
    require(x > 0)
    return x

def outer(x):
    require(inner(x) < 9)
"""
CONFTEST = """
from pathlib import Path
from refusals import Gate

def pytest_configure(config):
    config.pluginmanager.register(Gate(Path(__file__).parent / "toy"))
"""
FORGERIES = """
import pytest
from toy.rules import InvalidProofError, outer

@pytest.mark.parametrize("x", {})
def test_forged(x):
    with pytest.raises(InvalidProofError):
        outer(x)
"""


@pytest.mark.parametrize(
    ("forged", "options", "status", "words"),
    [
        ([0], [], 1, "rules.py:13: require(inner(x) < 9)"),
        ([0, 9], ["-n", "1"], 0, "0 of 3 refusals"),
    ],
)
def test_the_run_passes_only_if_each_refusal_is_set_off(tmp_path, forged, options, status, words):
    (tmp_path / "toy").mkdir()
    (tmp_path / "toy" / "rules.py").write_text(RULES)
    (tmp_path / "conftest.py").write_text(CONFTEST)
    (tmp_path / "test_toy.py").write_text(FORGERIES.format(forged))
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (ROOT, TESTS)))}
    command = [sys.executable, "-m", "pytest", *options]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == status and words in done.stdout
