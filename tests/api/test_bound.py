import json
import math
import random
from fractions import Fraction
from itertools import pairwise

import pytest
from families import X, value
from flint import fmpq, fmpq_poly

import certqsp

METHODS = ["auto", "sturm", "descartes", "sos"]


def check_sign(p, on, method, expected):
    result = certqsp.bound(p, on, min=0, method=method)
    assert result.verdict == ("proved" if expected else "refuted")
    if not expected:
        low, high = (float(end) if "inf" in end else Fraction(end) for end in on.split(":"))
        assert low <= result.witness.x <= high and value(p, result.witness.x) < 0


@pytest.mark.parametrize("method", METHODS)
def test_published_sign_problems(corpus, method):
    cases = json.loads((corpus / "signs.json").read_text())
    assert len(cases) == 47
    for case in cases:
        for on, expected in case["nonnegative_on"].items():
            check_sign(fmpq_poly([fmpq(c) for c in case["coefficients"]]), on, method, expected)


@pytest.mark.parametrize("seed", range(60))
def test_planted_roots(seed):
    rng = random.Random(seed)
    ends = sorted(fmpq(k, 3) for k in rng.sample(range(-9, 9), 2))
    low, high = (None if rng.random() < 0.3 else end for end in ends)
    near = [end + side * fmpq(1, 10**40) for end in ends for side in (-1, 1)]
    pool = ends + near + [fmpq(k, 7) for k in range(-40, 40, 5)]
    roots = {root: rng.choice([1, 2, 2, 2, 3, 4]) for root in rng.sample(pool, rng.randint(0, 6))}
    p = fmpq_poly([rng.choice([1, 1, -1])]) * math.prod((X - root) ** m for root, m in roots.items())
    for _ in range(rng.choice([0, 2, 12])):
        p *= (X - fmpq(rng.randint(-400, 400), 101)) ** 2 + fmpq(1, 10 ** rng.randint(0, 25))
    marks = sorted({*roots, *ends, fmpq(-99), fmpq(99)})
    probes = [(a + b) / 2 for a, b in pairwise(marks)]
    expected = all(p(x) > 0 for x in probes if (low is None or low < x) and (high is None or x < high))
    for method in METHODS:
        check_sign(p, f"{'-inf' if low is None else low}:{'inf' if high is None else high}", method, expected)


@pytest.mark.parametrize("method", METHODS)
def test_bounds_include_equality(method):
    assert certqsp.bound("T_30(x)", "-1:1", min=-1, max=1, method=method)
    assert certqsp.bound("x^2", ["1:1", (-1, 0)], max=1, method=method)
    assert certqsp.bound("5", "-inf:inf", min=5, max=5, method=method)
    result = certqsp.bound("T_30(x)", ["0:1/10", "1/2:0.9"], min=-2, max="1 - 1e-300", method=method)
    assert result.verdict == "refuted" and "<=" in result.witness.condition


@pytest.mark.parametrize("method", METHODS)
def test_extremes_to_the_digits_asked_for(method):
    result = certqsp.bound("x - x^3", "0:1", digits=50, method=method)
    lower, upper = result.maximum
    assert result.minimum == (0, 0)
    assert lower**2 < Fraction(4, 27) < upper**2 and upper - lower < Fraction(1, 10**50)


def test_extremes_that_are_tiny_zero_or_infinite():
    lower, upper = certqsp.bound("(x^2-2)^2 + 1e-300", "0:inf").minimum
    assert lower <= Fraction(1, 10**300) <= upper < lower * (1 + Fraction(1, 10**11))
    result = certqsp.bound("(x^2-2)^2", "-inf:inf")
    assert result.minimum.lower == 0 and result.minimum.upper < 1e-20 and result.maximum == (math.inf, math.inf)
    assert certqsp.bound("x", "-inf:2").to_json()["minimum"] == {"lower": "-inf", "upper": "-inf"}
    assert certqsp.bound("0", "-inf:inf").maximum == (0, 0)


@pytest.mark.parametrize("seed", range(15))
def test_extremes_agree_with_planted_turning_points(seed):
    rng = random.Random(seed)
    turning = [fmpq(rng.randint(-999, 999), 613) for _ in range(rng.randint(1, 30))]
    p = math.prod(X - t for t in turning).integral()
    values = [value(p, Fraction(int(x.p), int(x.q))) for x in [fmpq(-1), fmpq(1), *turning] if -1 <= x <= 1]
    result = certqsp.bound(p, "-1:1")
    for (lower, upper), true in ((result.minimum, min(values)), (result.maximum, max(values))):
        assert lower <= true <= upper and upper - lower <= abs(true) / 10**11 + Fraction(1, 10**24)


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"on": "1:0"}, "1:0"), ({"on": []}, "`on`"), ({"on": "0:1", "min": 2, "max": 1}, "`min` is above")],
)
def test_bad_claims(options, cause):
    with pytest.raises(certqsp.InputError, match=cause):
        certqsp.bound("x", **options)
