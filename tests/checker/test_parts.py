"""The checker loads a part only for a proof that needs it, and says which parts those were."""

import json
import subprocess
import sys

import pytest
from locations import STORED

from certqsp.checker.parts import PARTS

SCRIPT = """
import json, sys
from certqsp.checker import check, load
parts = check(load(sys.argv[1])).parts
folders = {name.split(".")[2] for name in sys.modules if name.startswith("certqsp.checker.")}
print(json.dumps([parts, sorted(folders), "flint" in sys.modules]))
"""


def checked_alone(name):
    done = subprocess.run([sys.executable, "-c", SCRIPT, STORED / f"{name}.json"], capture_output=True, check=True)
    named, folders, has_flint = json.loads(done.stdout)
    return named, set(folders) & set(PARTS), has_flint


@pytest.mark.parametrize("name", ["membership-sturm.proved", "range.proved"])
def test_an_exact_proof_loads_only_the_core(name):
    assert checked_alone(name) == (["core"], {"core"}, False)


@pytest.mark.parametrize("name", ["algebraic-member.proved", "algebraic-identity.proved"])
def test_a_proof_over_a_number_field_loads_no_flint(name):
    named, _, has_flint = checked_alone(name)
    assert "algebraic" in named and not has_flint


@pytest.mark.parametrize(
    ("name", "part"),
    [("phases.proved", "sequences"), ("range-spectral.proved", "series"), ("rounded-some.proved", "inexact")],
)
def test_a_part_that_is_needed_is_named(name, part):
    named, loaded, _ = checked_alone(name)
    assert part in named and set(named) <= loaded
