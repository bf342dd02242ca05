"""The checker on stored, damaged and oversized files, and its arithmetic against FLINT's."""

import json
import runpy
import subprocess
import sys

import pytest
from flint import fmpq, fmpq_poly
from forging import DELETE, changed, paths, polynomial, refuses
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st
from locations import ROOT

import certqsp
from certqsp.algebra.bases import BASES, to_polynomial
from certqsp.checker import InvalidProofError, check, load, parse
from certqsp.checker.core.polynomial import Powers
from certqsp.checker.language.polynomials import in_basis

PROOFS = ROOT / "proofs"
STORED = sorted(PROOFS.glob("*.json"))
BB1 = PROOFS / "bb1.sos.json"


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.name)
def test_stored_proofs(path):
    assert check(load(path)).verdict == ("refuted" if "refuted" in path.name else "proved")


def test_rebuilding_gives_the_same_claims_and_repeats_its_bytes(tmp_path):
    build, runs = runpy.run_path(str(PROOFS / "build.py"))["build"], []
    for _ in range(2):
        build(tmp_path)
        runs.append({path.name: path.read_bytes() for path in tmp_path.iterdir()})
    assert runs[0] == runs[1]
    assert {name: parse(data)["claim"] for name, data in runs[0].items()} == {p.name: load(p)["claim"] for p in STORED}


@pytest.mark.parametrize("module", ["certqsp", "certqsp.checker"])
def test_verify_runs_without_the_search_libraries(module):
    arguments = ["verify", str(BB1)] if module == "certqsp" else [str(BB1)]
    script = (
        "import runpy, sys; sys.modules.update(dict.fromkeys(['flint', 'numpy', 'sympy', 'rich']));"
        f"runpy.run_module({module!r}, run_name='__main__')"
    )
    done = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, text=True)
    assert done.returncode == 0 and "p is in P" in done.stdout


@pytest.mark.parametrize("name", ["bb1.sos", "grover-4.sturm", "bernstein-3.refuted"])
def test_any_missing_key_or_wrong_type_is_refused(name):
    genuine = load(PROOFS / f"{name}.json")
    for path in paths(genuine):
        removal = [] if path[-1].isdigit() else [DELETE]
        for value in [None, 1.5, "", {"rule": []}, [[]], *removal]:
            refuses(changed(genuine, path, value), ".")


@pytest.mark.parametrize("text", ["1/0", "1/-2", "1 2", "+1", "0x10", "1_0", "١", "nan", "1e9999999", "1\n", ".5", 1])
def test_only_exact_numbers_are_read(text):
    refuses(changed(load(BB1), "claim.polynomial.coefficients.1", text), "number")


@pytest.mark.parametrize("version", ["certqsp-proof/2", "certqsp-proof/1.0", 1])
def test_unknown_version(version):
    refuses(changed(load(BB1), "format", version), "version")


def test_duplicate_key():
    with pytest.raises(InvalidProofError, match="twice"):
        parse(BB1.read_bytes().replace(b'"class": "P"', b'"class": "Q", "class": "P"'))


@pytest.mark.parametrize(
    "subject",
    [
        polynomial(*[0] * 60_000, 1),
        polynomial(*[1] * 100_000, basis="bernstein"),
        polynomial(*["1e-999999"] * 10_000),
        polynomial(*(f"1/{10**40 + k}" for k in range(40_000))),
    ],
)
def test_oversized_polynomials(subject):
    refuses(changed(load(BB1), "claim.polynomial", subject), "limits|too large")


@pytest.mark.parametrize("content", [b"", b"\xff\xfe\xfd", b"[" * 10**5, b"1" * 10**5, BB1.read_bytes()[:200]], ids=len)
def test_unreadable_files(content):
    with pytest.raises(certqsp.InputError, match="not JSON"):
        certqsp.verify(content)


def test_oversized_file(tmp_path):
    with open(tmp_path / "large.json", "wb") as file:
        file.truncate(2**30)
    with pytest.raises(certqsp.InputError, match="limit"):
        certqsp.verify(tmp_path / "large.json")


def test_nothing_is_reported_that_the_checker_refuses(monkeypatch):
    monkeypatch.setattr("certqsp.prove.membership.prove_nonnegative", lambda *_: json.loads('{"rule": "zero"}'))
    with pytest.raises(certqsp.InternalError, match="checker refused"):
        certqsp.certify("x")


numbers = st.fractions(max_denominator=10**9).map(str)
lists = st.lists(numbers, min_size=1, max_size=9)


@given(lists, st.sampled_from(BASES), lists, st.sampled_from(BASES), numbers, numbers.filter(lambda s: s != "0"))
def test_arithmetic_agrees_with_flint(first, first_basis, second, second_basis, offset, slope):
    def same(ours, theirs):
        powers = ours.to_powers()
        assert fmpq_poly([fmpq(str(powers[k])) for k in range(powers.degree + 1)]) == theirs
        assert str(ours(mpq(offset))) == str(theirs(fmpq(offset)))

    a, b = in_basis(list(map(mpq, first)), first_basis), in_basis(list(map(mpq, second)), second_basis)
    u, v = to_polynomial(list(map(fmpq, first)), first_basis), to_polynomial(list(map(fmpq, second)), second_basis)
    same(a * b - a, u * v - u)
    same(a.in_span(-1, 1) * b, u * v)
    same(a.to_powers().compose(mpq(offset), mpq(slope)), u(fmpq_poly([fmpq(offset), fmpq(slope)])))
    if v != 0:
        same((a * b).to_powers().quotient(b.to_powers()), u)
        assert isinstance(a.to_powers().quotient(b.to_powers()), Powers) == (u % v == 0)
