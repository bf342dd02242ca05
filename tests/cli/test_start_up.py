"""A command loads only what it needs. Most of the time of a small one goes on imports."""

import re
import subprocess
import sys

import pytest
from locations import STORED

LIBRARIES = ["numpy", "sympy", "scipy", "rich", "highspy", "matplotlib", "cloudpickle", "hashlib", "html"]
OTHER_PARTS = ["against", "algebraic", "approximation", "enclosures", "inexact", "pulses", "sequences", "series"]
NEVER = [
    *LIBRARIES,
    *(f"certqsp.checker.{part}" for part in OTHER_PARTS),
    *(f"certqsp.{package}" for package in ("auditing", "construct", "numerics")),
    *(f"certqsp.render.{package}" for package in ("coq", "latex", "plot")),
]
SEARCH = ["flint", "certqsp.algebra", "certqsp.model", "certqsp.prove", "certqsp.reading", "certqsp.report"]
CHECKER = ["gmpy2", "dataclasses", "certqsp.checker", "certqsp.processes"]
NOT_FOR_AN_EXPRESSION = [
    "certqsp.cli.bound",
    *(f"certqsp.api.{name}" for name in ("approximate", "bound", "phases", "realising", "step")),
    *(f"certqsp.prove.{name}" for name in ("algebraic", "balls", "circle", "phase_lists", "sup_norm")),
    *(f"certqsp.reading.{name}" for name in ("angles", "choosing", "gqsp", "objects.containers", "pulses.tables")),
    *(f"certqsp.reading.files.{name}" for name in ("binary", "delimited", "printed_lists")),
]


def loaded_by(arguments):
    """By the command or by its worker."""
    line = [sys.executable, "-v", "-m", "certqsp", *arguments]
    done = subprocess.run(line, capture_output=True, text=True, check=True)
    return set(re.findall(r"^import '(\S+)'", done.stderr, re.MULTILINE))


@pytest.mark.parametrize(
    ("arguments", "needed", "unneeded"),
    [
        (["--help"], "click", [*NEVER, *SEARCH, *CHECKER]),
        (["verify", STORED / "range.proved.json"], "certqsp.checker.kernel.signs", [*NEVER, *SEARCH]),
        (["certify", "x"], "certqsp.prove.membership", [*NEVER, *NOT_FOR_AN_EXPRESSION]),
        (["certify", "0 0 0 10 -15 6"], "certqsp.prove.membership", ["numpy", "certqsp.checker.pulses"]),
    ],
    ids=["help", "verify", "certify", "list"],
)
def test_heavy_modules_stay_unloaded(arguments, needed, unneeded):
    loaded = loaded_by(arguments)
    assert needed in loaded
    assert [name for name in sorted(loaded) if any(f"{name}.".startswith(f"{heavy}.") for heavy in unneeded)] == []
