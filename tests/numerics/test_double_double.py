"""Pairs of doubles against Arb, and no long doubles, which are plain doubles on Windows and Apple silicon."""

import re
from pathlib import Path

import numpy as np
import pytest
from flint import arb, ctx

import certqsp
from certqsp.numerics.double_double import FUNCTIONS, Pair, cosines

THIRDS = Pair.of(np.random.default_rng(1).uniform(0.01, 2.9, 200)) / 3


def balls(pair):
    return [arb(head) + tail for head, tail in zip(pair.head.tolist(), pair.tail.tolist())]


def worst(found, function, argument):
    with ctx.workprec(200):
        wanted = map(function, balls(argument))
        return max(float(abs(y - true) / (1 + abs(true))) for y, true in zip(balls(found), wanted, strict=True))


def test_arithmetic_keeps_100_bits():
    x = THIRDS
    found = (x * x - 7) / (x + 0.1) + x ** Pair.of(-5.0)
    assert worst(found, lambda x: (x * x - 7) / (x + 0.1) + x**-5, x) < 2.0**-100


@pytest.mark.parametrize(
    "name", sorted(FUNCTIONS.keys() - {"abs", "sign", "min", "max", "T", "erf", "sinc", "besselj", "besseli", "where"})
)
def test_a_function_is_far_more_accurate_than_a_double(name):
    x = THIRDS * {"sin": 1e5, "cos": -1e5, "exp": 300, "tanh": -9, "asin": -1}.get(name, 1) + 2 * (name == "acosh")
    assert worst(FUNCTIONS[name](x), getattr(arb, name), x) < 3e-18


def test_the_other_functions():
    x = THIRDS
    assert worst(FUNCTIONS["erf"](x), arb.erf, x) < 1e-16
    assert worst(-FUNCTIONS["erf"](x * 9) + 1, lambda x: (9 * x).erfc(), x) < 1e-15
    assert worst(FUNCTIONS["sinc"](x), arb.sinc, x) < 1e-17
    assert worst(FUNCTIONS["besselj"](Pair.nearest([arb(3)]), x * 50), lambda x: (50 * x).bessel_j(3), x) < 1e-13
    assert worst(FUNCTIONS["besseli"](Pair.nearest([arb(0)]), x), lambda x: x.bessel_i(0), x) < 1e-15
    assert worst(FUNCTIONS["T"](Pair.of(100.0), x), lambda x: x.chebyshev_t(100), x) < 1e-16
    assert worst(x ** Pair.of(2.5), lambda x: x**2.5, x) < 1e-18
    assert worst(FUNCTIONS["max"](x, -x + 1), lambda x: x.max(1 - x), x) < 1e-30
    assert worst(FUNCTIONS["min"](abs(-x), Pair.of(0.5)), lambda x: x.min(0.5), x) < 1e-30


def test_overflow_and_undefined_values_are_as_in_doubles():
    x = Pair.of(np.array([-1e300, 0, 1e300]))
    with np.errstate(all="ignore"):
        assert (Pair.of(1.0) / (FUNCTIONS["exp"](x) + 1)).head.tolist() == [1, 0.5, 0]
        np.testing.assert_array_equal(FUNCTIONS["sqrt"](x).head, [np.nan, 0, 1e150])
        np.testing.assert_array_equal(FUNCTIONS["cos"](x).head, [np.nan, 1, np.nan])


@pytest.mark.parametrize("size", [8, 32, 256])
def test_the_table_of_cosines(size):
    assert worst(cosines(size), lambda j: (2 * j / size).cos_pi(), Pair.of(np.arange(size))) < 1e-30


def test_the_package_uses_no_long_double():
    use = re.compile(r"(\.|import .*)(c?longdouble|float96|float128|complex192|complex256)\b")
    sources = {path: path.read_text(encoding="utf-8") for path in Path(certqsp.__file__).parent.rglob("*.py")}
    assert sources and [path.name for path, text in sources.items() if use.search(text)] == []
