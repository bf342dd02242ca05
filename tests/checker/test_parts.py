"""The checker loads a part only for a proof that needs it, and says which parts those were."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from locations import STORED

from certqsp.checker import check, load
from certqsp.checker.parts import PARTS
from certqsp.checker.sequences.gqsp import multiplied_out
from certqsp.checker.series.chirp_z import cell_models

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
    [("phases.proved", "sequences"), ("range-spectral.proved", "series"), ("rounded-none.refuted", "inexact")],
)
def test_a_part_that_is_needed_is_named(name, part):
    named, loaded, _ = checked_alone(name)
    assert part in named and set(named) <= loaded


def parts_that_ran(proof):
    """The parts that the statement names, and the folders of the functions that were called."""
    files = set()
    sys.setprofile(lambda frame, event, _: files.add(frame.f_code.co_filename))
    try:
        named = check(proof).parts
    finally:
        sys.setprofile(None)
    return set(named), {Path(file).parent.name for file in files if "checker" in Path(file).parts} & set(PARTS)


@pytest.mark.parametrize("path", sorted(STORED.glob("*.json")), ids=lambda path: path.stem)
def test_the_parts_named_are_those_that_ran(path):
    check(load(path))  # loading a part runs some of it
    multiplied_out.cache_clear()
    cell_models.cache_clear()
    named, ran = parts_that_ran(load(path))
    assert named == ran
