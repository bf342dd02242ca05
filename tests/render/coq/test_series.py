"""Targets beyond exact arithmetic, and long polynomials: the theorem says what it should, and a false one fails."""

import os
import re
import shutil
import subprocess
from fractions import Fraction

import gmpy2
import numpy as np
import pytest
from gmpy2 import mpq

from certqsp import InputError, approximate, bound, certify, export
from certqsp.render.coq.assembly import closure, development
from certqsp.render.coq.compiling import require_theorem
from certqsp.render.coq.targets import Translation
from certqsp.render.coq.values import Evaluation

LAST_LINE = "Print Assumptions certified.\n"
EVERY_FUNCTION = (
    "log(x) + sqrt(x) + x^(1/3) + tan(x) + atan(x) + asin(x/2) + acos(x/3) + tanh(x) + asinh(x) + min(x, 3/4)"
    " + sign(x) + T_3(cos(x)) + 2^x + acosh(2 + x) + atanh(x/2) + log1p(x) + expm1(pi x) + x^(-3/2)"
)


def coq(result):
    return export(result, "coq").text


def theorem(result):
    stated = coq(result).partition("Theorem certified :")[2].partition(".\nProof.")[0]
    return " ".join(re.sub(r"\(\*.*?\*\)", "", stated, flags=re.DOTALL).split())


def long_series():
    """Of degree 401, with its greatest modulus 0.9 at 1."""
    return ["0", "1/2", *["0"] * 399, "2/5"]


@pytest.fixture(scope="module")
def coqc(tmp_path_factory):
    """Compiles what follows the development in a text, against one copy of it."""
    if not shutil.which("coqc"):
        (pytest.fail if os.environ.get("CERTQSP_REQUIRE_TOOLS") else pytest.skip)("coqc is not installed")
    folder = tmp_path_factory.mktemp("coq")

    def compile_text(name, text):
        (folder / name).write_text(text, encoding="ascii")
        return subprocess.run(["coqc", name], cwd=folder, capture_output=True, encoding="utf-8", timeout=300)

    shared, _, imports = development(["statements", "bounds", "coefficients"], 120).rpartition("\n")
    assert compile_text("Shared.v", shared).returncode == 0
    start = f"Require Import Shared.\n{imports}\n"
    return lambda text: compile_text("Case.v", start + text[text.index("(* Part 3") :].removesuffix(LAST_LINE))


def test_the_theorem_says_that_the_target_is_defined():
    stated = theorem(bound("x", "1/2:1", target="log(x) + 1/sqrt(2 - x)", error=1))
    for condition in ("0 < x", "0 <= 2 + - x", "0 < Rabs (sqrt (2 + - x))"):
        assert f"(forall x : R, 1 / 2 <= x <= 1 -> {condition})" in stated


def test_weights_are_in_the_statement():
    relative = theorem(bound("x", "1/4:1", target="sin(x)", relative=True))
    assert "0 < Rabs (f x)" in relative and "Rabs ((p x - f x) / f x) <= 471 / 2500" in relative
    weighted = theorem(bound("x", "1/4:1", target="sin(x)", weight="1 + x"))
    assert "0 < w x" in weighted and "Rabs (w x * (p x - f x)) <= " in weighted
    by_interval = theorem(bound("x", ["0:1/4", "1/2:1"], target="sin(x)", weight=[100, 2]))
    assert "0 <= x <= 1 / 4 -> Rabs (100 * (p x - f x)) <= 15853 / 50000" in by_interval
    assert "1 / 2 <= x <= 1 -> Rabs (2 * (p x - f x)) <= 15853 / 50000" in by_interval


def test_a_bound_that_is_met_is_loosened_and_named():
    result = export(bound("x^301", "0:1", max=1), "coq")
    assert result.statement == ("to within 1e-20, p <= 1 on [0, 1]",)
    assert "p <= 1 on [0, 1] exactly" in result.omitted[0] and f"p x <= 1 + 1 / {10**20})" in result.text


@pytest.mark.parametrize(
    ("target", "on", "reason"),
    [("besselj(0, x)", "0:1", "besselj"), ("asin(x)", "0:1", "smooth only"), ("x^(1/3)", "0:1", "smooth only")],
)
def test_a_target_that_is_not_taken_is_named(target, on, reason):
    with pytest.raises(InputError, match=reason):
        coq(bound("x", on, target=target, error=2))


def test_a_file_has_only_the_parts_that_it_needs():
    assert "Interval" not in coq(bound("x", "0:1", target="1/(1 + x)"))
    assert "Module Statements" not in coq(bound("x", "0:1", target="sin(x)"))
    assert closure(["coefficients"]) == ["numbers", "precision", "series", "restriction", "coefficients"]


@pytest.mark.parametrize(
    ("tree", "expected"),
    [
        (("exp", ("*", mpq(-3), "i", "x")), lambda x: np.exp(-3j * x)),
        (("/", ("+", "x", "i"), ("+", mpq(2), ("*", "i", "x"))), lambda x: (x + 1j) / (2 + 1j * x)),
        (("cos", ("+", "x", "i")), lambda x: np.cos(x + 1j)),
        (("sin", ("conj", ("+", "x", "i"))), lambda x: np.sin(x - 1j)),
        (("^", ("+", "x", "i"), mpq(-3)), lambda x: (x + 1j) ** -3),
        (("*", ("^", "z", mpq(-2)), ("exp", "z")), lambda x: np.exp(-2j * x + np.exp(1j * x))),
        (("neg", ("abs", ("+", "z", "pi"))), lambda x: -abs(np.exp(1j * x) + np.pi)),
        (("+", ("acosh", ("+", "x", mpq(2))), ("atanh", "x")), lambda x: np.arccosh(x + 2) + np.arctanh(x)),
        (("+", ("sinc", "x"), ("log1p", "x"), ("expm1", "x")), lambda x: np.sin(x) / x + np.log1p(x) + np.expm1(x)),
    ],
)
def test_real_parts_agree_with_complex_arithmetic(tree, expected):
    with gmpy2.context(precision=100):
        parts = [float(Evaluation(mpq(3, 7))(part)) for part in Translation().complex(tree)]
    assert complex(*parts) == pytest.approx(expected(3 / 7), abs=1e-14)


@pytest.mark.slow_coq
def test_a_whole_file_rests_on_standard_axioms(coqc):
    text = coq(approximate("sqrt(x)/2", class_name="bounded", on="0:1", degree=8, parity="even"))
    assert not re.search("Admitted|admit|Axiom |Parameter", text)
    require_theorem(text)


@pytest.mark.slow_coq
@pytest.mark.parametrize(
    "make",
    [
        lambda: bound("x", "1/2:1", target=EVERY_FUNCTION),
        lambda: bound("x", "0:1", target="abs(x^2 - 1/2)"),
        lambda: bound("x", "0:1", target="sin(x)", error="0.1"),
        lambda: bound("0 0 1 1", "0:1", basis="bernstein", target="sin(pi x/2)^2"),
        lambda: bound("1/2 1/3 1/5", "0:1", basis="shifted-chebyshev", target="cosh(x)", relative=True),
        lambda: bound("1/2 1/3 1/5", "0:3", basis="chebyshev", target="exp(x)"),
        lambda: bound("1 + x + x^2/2", ["-3:-1", "2:5"], target="exp(x)", weight=[1, 2]),
        lambda: bound("1 + i x", "-1:1", target="1/(2 - i x) + cos(i x + 1)"),
        lambda: bound("1, sqrt(2), pi", "0:1", basis="chebyshev"),
        lambda: bound("x^400 - x/2", "-1:1"),
        lambda: certify("1.01 x^401", "bounded"),
        lambda: approximate("1/x", class_name="bounded", on="1/5:1", error="1e-2", relative=True, rescale=True),
        lambda: approximate("cos(20x)/2", class_name="bounded", error="1e-12"),
    ],
)
def test_every_kind_compiles(coqc, make):
    done = coqc(coq(make()))
    assert (done.returncode, done.stderr) == (0, "")


def lowered(old, new):
    """A bound, as the theorem writes it and as its steps do."""
    a, b = Fraction(old), Fraction(new)
    return [(f"{a.numerator}{sign}{a.denominator}", f"{b.numerator}{sign}{b.denominator}") for sign in (" / ", " # ")]


@pytest.mark.slow_coq
@pytest.mark.parametrize(
    ("make", "changes"),
    [
        # 1 - sin(1) = 0.158529
        (lambda: bound("x", "0:1", target="sin(x)", error="0.15853"), lowered("0.15853", "0.15852")),
        (lambda: bound("x", "0:1", target="sin(x)", error="0.15853"), [(":=\n  sin x", ":=\n  sin x - 1 / 100000")]),
        # within 1/4 of the root, at x = 1/4
        (lambda: bound("x", "0:1", target="sqrt(x)"), lowered("0.25001", "0.249995")),
        # Coq's ln is 0 at negative numbers, where the bound would hold
        (lambda: bound("0", "1:2", target="log(x)", error=1), [("ln x", "ln (x - 3)"), ("0 < x", "0 < x - 3")]),
        (lambda: bound("1 + i x", "-1:1", target="exp(i x)", error="0.49"), [(":=\n  sin x", ":=\n  - sin x")]),
        (lambda: bound(long_series(), "-1:1", basis="chebyshev", max="0.901"), [("2#5]", "201#500]")]),
        (lambda: bound(long_series(), "-1:1", basis="chebyshev", max="0.901"), lowered("0.901", "0.899")),
    ],
)
def test_a_false_theorem_fails(coqc, make, changes):
    text = coq(make())
    assert coqc(text).returncode == 0
    for old, new in changes:
        assert old in text[text.index("(* Part 4") :]
        head, mark, tail = text.partition("(* Part 4")
        text = head + mark + tail.replace(old, new)
    done = coqc(text)
    assert done.returncode != 0 and re.search(r'"true = true"|Cannot find witness', done.stderr)
