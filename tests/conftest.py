import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings
from refusals import Gate

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers of -n already fill the cores
pytest.register_assert_rewrite("support")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--refusals", action="store_true", help="fail if no test sets off some refusal of the checker")
    parser.addoption("--slow-coq", action="store_true", help="also run the tests that compile long files in Coq")


def pytest_runtest_setup(item):
    if item.get_closest_marker("slow_coq") and not item.config.getoption("--slow-coq"):
        pytest.skip("it compiles a long file in Coq; give --slow-coq")


def pytest_configure(config):
    config.addinivalue_line("markers", "slow_coq: runs only with --slow-coq")
    if config.getoption("--refusals"):
        config.pluginmanager.register(Gate())


@pytest.fixture
def corpus():
    """The folder of outside test data."""
    if not os.environ.get("CERTQSP_CORPUS"):
        pytest.skip("CERTQSP_CORPUS is not set")
    return Path(os.environ["CERTQSP_CORPUS"])


@pytest.fixture
def cli(tmp_path):
    """Runs the command in a scratch folder. With --json, the result's `json` is what it printed."""

    def run(*arguments, stdin=None):
        command = [sys.executable, "-m", "certqsp", *map(str, arguments)]
        done = subprocess.run(command, cwd=tmp_path, input=stdin or "", capture_output=True, encoding="utf-8")
        assert "Traceback" not in done.stderr
        done.json = json.loads(done.stdout) if "--json" in arguments else None
        return done

    return run
