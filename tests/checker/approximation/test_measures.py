"""Proofs written by hand for weights, scales, complex distances and errors in angles; and their forgeries."""

import cmath
import random

import pytest
from forging import DELETE, changed, polynomial, proof, refuses
from gmpy2 import mpq

from certqsp.checker import check
from certqsp.checker.core.fields import Interval
from certqsp.checker.core.polynomial import Powers
from certqsp.checker.language.domains import SEGMENT, UNIT
from certqsp.checker.language.terms import ExactPolynomial, SquaredNorm
from certqsp.checker.sequences.perturbation import movement
from certqsp.checker.series.complements import defect

POSITIVE = {"rule": "descartes", "cuts": []}
PLUS = [{"sign": "+", "rest": POSITIVE}]
HALVES = {"rule": "halves", "sum": POSITIVE}
SIGNAL = {"phases": ["0", "0"], "convention": "wx", "entry": "real", "unit": "radians"}  # its entry is x
ZEROS = {name: ["0", "0"] for name in ("theta", "phi", "lambda")}
POWER = {"angles": ZEROS, "convention": "gqsp", "unit": "radians"}  # its entry is z
AT_ONE = {"re": "1", "im": "0"}


def cover(*sides, signs=()):
    return {"cuts": [], "pieces": [{"signs": list(signs)} | dict.fromkeys(sides, POSITIVE)]}


def envelopes(signs):
    return {side: cover(side, signs=signs) for side in ("min", "max")}


def far(p, target, on, **keys):
    return {"kind": "distance", "polynomial": p, "target": target, "on": on} | keys


def rivals(**keys):
    aim = {"on": [["-1", "1"]], "target": polynomial(0, 0, 1), "parity": "none", "degree": 1}
    evidence = {"rule": "alternation", "polynomial": polynomial("1/2"), "points": ["-1", "0", "1"], "bits": 30}
    return proof({"kind": "approximation", "holds": False, "class": "bounded"} | aim | keys, evidence)


X = {"formula": "x"}
TENTH_OFF = polynomial("1/10", 1)
CHEBYSHEV_X = polynomial(0, 1, basis="chebyshev")
RELATIVE = {"weight": "relative", "scale": "10/11"}
ALL_NEAR = SIGNAL | {"radii": ["1/200", "1/200"]}
GENUINE = {
    "numbers": proof(
        far(TENTH_OFF, X, [["0", "1"], ["1", "2"]], weight=["1", "10"], lower="1", upper="1.1"),
        {"covers": [cover("min", "max")] * 2, "x": "1"},
    ),
    "formula": proof(
        far(TENTH_OFF, X, [["0", "1"]], weight={"formula": ["+", "x", "1"]}, lower="0.2", upper="0.21"),
        {"covers": [envelopes(PLUS)], "x": "1"},
    ),
    "table": proof(
        far(
            polynomial(0, 1), {"points": [["1", "1"], ["2", "2"]]}, [["1", "2"]], upper="0.09", holds=False, **RELATIVE
        ),
        {"rule": "point", "x": "1.5"},
    ),
    "triangle": proof(
        far(SIGNAL, CHEBYSHEV_X, [["-1", "1"]], upper="1e-3")
        | {
            "also": [
                far(CHEBYSHEV_X, X, [["1/2", "1"]], lower="0.1", upper="0.11", **RELATIVE),
                far(SIGNAL, X, [["1/2", "1"]], lower="0.097", upper="0.113", **RELATIVE),
            ]
        },
        {
            "bits": 64,
            "covers": [{"rule": "coefficients"}],
            "also": [
                {"covers": [envelopes(PLUS)], "x": "1"},
                {
                    "bits": 64,
                    "rule": "triangle",
                    "claims": [0, 1],
                    "floor": "0.49",
                    "covers": [cover("max", signs=PLUS)],
                },
            ],
        },
    ),
    "rivals": rivals(error="0.49"),
    "weighted rivals": rivals(error="0.99", weight={"formula": "2"}, max="1"),
    "complement": proof(
        {"kind": "distance", "on": "circle", "polynomial": polynomial("0.6"), "complement": polynomial("0.9")}
        | {"lower": "0.17", "upper": "0.171"},
        AT_ONE | {"bound": HALVES},
    ),
    "complex": proof(
        far(polynomial(0), {"complex": ["*", "i", "x"]}, [["-1", "1"]], lower="0.99", upper="2"),
        {"circle": AT_ONE | {"precision": 64, "bound": {"rule": "arcs", "tree": "ss..s.."}}},
    ),
    "bounded": proof(
        {"kind": "membership", "class": "bounded", "maximum": {"lower": "0.5", "upper": "0.6"}}
        | {"polynomial": polynomial("0.3") | {"imaginary": ["0.4"]}},
        {"circle": AT_ONE | {"bound": HALVES}},
    ),
    "folded": proof(
        far(POWER, polynomial(1), [["-1", "1"]], shift=1, upper="1e-9"),
        {"bits": 64, "circle": {"rule": "coefficients"}},
    ),
    "levels": proof(  # the worst list has 0.99 cos(1/100), and the sum of the radii alone would give 0.98
        {"kind": "range", "polynomial": ALL_NEAR, "on": [["0.99", "1"]], "min": "0.988"},
        {
            "bits": 64,
            "levels": [{"on": ["0.99", "1"], "min": "0.9899", "rest": POSITIVE}],
            "pieces": [{"min": POSITIVE}],
        },
    ),
    "counterexample": proof(
        {
            "kind": "range",
            "polynomial": ALL_NEAR | {"phases": [["sin", "0"], "0"]},
            "on": [["1", "1"]],
            "min": "0.99999",
        }
        | {"holds": False, "for": "every", "member": [["+", ["sin", "0"], "1/200"], "1/200"]},
        {"bits": 64, "rule": "point", "x": "1"},
    ),
    "gqsp radii": proof(
        far(POWER | {"radii": ZEROS | {"phi": ["1/100", "1/100"]}}, polynomial(0, 1), "circle", upper="0.0201"),
        {"bits": 64, "rule": "coefficients"},
    ),
}


@pytest.mark.parametrize(
    ("name", "verdict", "line"),
    [
        ("numbers", "proved", "with the weight w = 1 on [0, 1] and 10 on [1, 2], the largest w |p - f| on"),
        ("formula", "proved", "the largest w |p - f| on [0, 1] is between 1/5 and 0.21"),
        ("table", "refuted", "with s = 10/11, the largest |p/s - f|/|f| on [1, 2] is above 0.09: see x = 3/2"),
        ("triangle", "proved", "with s = 10/11, the largest |p/s - f2|/|f2| on [1/2, 1] is between 0.097 and 0.113"),
        ("rivals", "refuted", "no real polynomial of degree 1 or less is within 0.49 of f on [-1, 1]"),
        ("weighted rivals", "refuted", "that is bounded by 1 on [-1, 1] is a g with w |g - f| <= 0.99 on [-1, 1]"),
        ("complement", "proved", "the largest distance from |p|^2 + |q|^2 to 1 on the unit circle is between"),
        ("complex", "proved", "the largest distance from p to f on [-1, 1] is between 0.99 and 2"),
        ("bounded", "proved", "|p| <= 1 on [-1, 1]"),
        ("folded", "proved", "the largest |z^-1 p(z) - f| on [-1, 1], where z is either point of the unit circle"),
        ("levels", "proved", "0.988 <= p on [0.99, 1]"),
        ("counterexample", "refuted", "phi lies in B, and it is false that 0.99999 <= p on [1, 1]"),
        ("gqsp radii", "proved", "for any angles within 0 in theta_k, 0.01 in phi_k, 0 in lambda_k of the angles"),
    ],
)
def test_what_is_stated(name, verdict, line):
    statement = check(GENUINE[name])
    assert statement.verdict == verdict and line in "\n".join(statement.lines)


@pytest.mark.parametrize(
    ("name", "path", "value", "complaint"),
    [
        ("numbers", "claim.weight.1", "12", "above the bound"),
        ("numbers", "claim.weight.0", "0", "must be positive"),
        ("numbers", "evidence.x", "1/2", "nearer"),
        ("formula", "claim.upper", "0.19", "above the bound"),
        ("formula", "claim.upper", "-1", "not negative"),
        ("formula", "claim.lower", "0.201", "nearer"),
        ("formula", "claim.weight.formula", ["+", "x", "-2"], "positive and finite"),
        ("formula", "claim.scale", "0.9", "above the bound"),
        ("formula", "claim.scale", "-1", "must be positive"),
        ("table", "claim.upper", "0.1", "within the bound"),
        ("table", "claim.on.0.1", "3", "reaches the ends"),
        ("table", "claim.target", polynomial(0, 1) | {"coefficients": ["pi"]}, "no polynomial, table or formula"),
        ("triangle", "claim.also.1.upper", "0.112", "add up"),
        ("triangle", "claim.also.1.lower", "0.099", "difference of the two"),
        ("triangle", "claim.also.1.scale", "1", "add up"),
        ("triangle", "claim.also.1.weight", {"formula": "9"}, "above the bound"),
        ("triangle", "evidence.also.1.floor", "0.6", "above the bound"),
        ("triangle", "evidence.also.1.floor", "-1", "not positive"),
        ("rivals", "claim.error", "0.5", "allowed value"),
        ("rivals", "claim.degree", 2, "one point more"),
        ("rivals", "claim.on.0.0", "-1/2", "nothing bounds"),
        ("rivals", "evidence.points.0", "-2", "outside"),
        ("weighted rivals", "claim.error", "1", "allowed value"),
        ("weighted rivals", "claim.weight", DELETE, "allowed value"),
        ("complement", "claim.complement", polynomial("0.91"), "negative"),
        ("complement", "claim.lower", "0.1701", "nearer"),
        ("complement", "evidence.bits", 12, "nearer"),
        ("complex", "claim.upper", "0.995", "may pass"),
        ("complex", "claim.on.0.1", "3", "beyond"),
        ("complex", "claim.on.0.1", "1/2", "outside the claim's domain"),
        ("complex", "claim.target", {"formula": "x"}, "can be taken there"),
        ("bounded", "claim.polynomial.imaginary.0", "0.6", "negative"),
        ("folded", "claim.shift", 0, "too large"),
        ("folded", "claim.target", polynomial(0, 0, 1), "can be taken there"),
        ("levels", "claim.min", "0.9899", "negative"),
        ("levels", "claim.on.0.0", "0.989", "out of range"),
        ("levels", "evidence.levels.0.min", "0.999", "negative"),
        ("counterexample", "claim.member.0.2", "1/199", "outside its ball"),
        ("counterexample", "claim.member.1", "-1/200", "the bounds hold"),
        ("counterexample", "claim.for", "some", "expected every"),
        ("counterexample", "claim.polynomial", polynomial(0) | {"radii": ["1"]}, "a list of angles"),
        ("gqsp radii", "claim.upper", "0.0199", "too large"),
    ],
)
def test_forgeries(name, path, value, complaint):
    refuses(changed(GENUINE[name], path, value), complaint)


@pytest.mark.parametrize("bits", [None, 8])
def test_the_defect_of_a_complement_is_that_of_plain_sums(bits):
    generator = random.Random(0)
    lists = [[mpq(generator.randint(-99, 99), 301) for _ in range(count)] for count in (4, 4, 6, 6)]
    p, q = (ExactPolynomial(Powers.of(lists[k]), Powers.of(lists[k + 1])) for k in (0, 2))
    near = defect(SquaredNorm(p, q), bits).says

    def size(g, z):
        return abs(sum(complex(g.real[k], g.imaginary[k]) * z**k for k in range(12)))

    for z in (cmath.exp(1j * k) for k in range(7)):
        assert abs(abs(size(p, z) ** 2 + size(q, z) ** 2 - 1) - size(near.q.of, z)) <= near.radius + 1e-14


def test_an_entry_moves_no_more_than_its_arc_allows():
    generator = random.Random(0)
    for _ in range(300):
        angle, arc = generator.uniform(0, 3.14), generator.uniform(0, 1) ** 3
        for limits, power in ((SEGMENT, 1), (UNIT, 2)):
            value, *moved = (cmath.cos(a).real ** power for a in (angle, angle - arc, angle + arc))
            most = movement(mpq(arc), limits, Interval(mpq(value), mpq(value)))
            assert all(abs(other - value) <= most + 1e-12 for other in moved)
