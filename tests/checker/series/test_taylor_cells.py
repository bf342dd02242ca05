"""The grid rule: its Taylor models against Arb, and forged trees."""

import random

import pytest
from flint import arb, ctx, fmpq
from forging import changed, polynomial, proof, refuses
from gmpy2 import mpq
from locations import CASES

from certqsp.checker import InvalidProofError, check, load
from certqsp.checker.core.polynomial import Chebyshev
from certqsp.checker.series.chirp_z import rotation
from certqsp.checker.series.taylor_cells import first_nodes


def ball(x):
    return arb(fmpq(str(x)))


@pytest.mark.parametrize("angle", ["0", "-1/3", "355/113", "16", "-16"])
def test_rotation(angle):
    with ctx.workprec(400):
        cos, sin = (ball(part) for part in rotation(mpq(angle), 300))
        assert abs(cos - ball(angle).cos() * 2**300) < 0.7 and abs(sin - ball(angle).sin() * 2**300) < 0.7


@pytest.mark.parametrize("seed", range(25))
def test_every_node_encloses_the_series(seed):
    rng = random.Random(seed)
    n, order, bits = rng.randint(0, 40), rng.choice([1, 3, 30]), rng.choice([4, 20, 60])
    real, imaginary = ([mpq(rng.randint(-999, 999), rng.randint(1, 99)) for _ in range(n + 1)] for _ in range(2))
    start = mpq(rng.randint(-30, 30), 10)
    nodes = first_nodes(Chebyshev.of(real), Chebyshev.of(imaginary), start, start + 4, n + 1, order, bits)
    with ctx.workprec(300):
        for node in rng.choices(nodes, k=3):
            for _ in range(6):
                for t in (-1, mpq(rng.randint(-9, 9), 9), 1):
                    angle = ball(node.centre + node.width * t)
                    terms = (
                        ball(a) * (k * angle).cos() - ball(b) * (k * angle).sin()
                        for k, (a, b) in enumerate(zip(real, imaginary))
                    )
                    true = sum(terms) * 2**bits
                    assert abs(true - ball(sum(c * mpq(t) ** m for m, c in enumerate(node.coefficients)))) < ball(
                        node.radius
                    )
                    assert all(side * true < ball(sum(node.peak(side))) for side in (-1, 1))
                node = rng.choice(node.halves())


@pytest.mark.parametrize("x", ["-1", "1/3", "-999999/1000000"])
def test_values_of_a_long_series(x):
    p = Chebyshev.of([mpq(k % 7 - 3, 11) for k in range(2500)])
    low, high = p.near(mpq(x))
    assert low <= p(mpq(x)) <= high < low + mpq(1, 10**60)


# T_2 + 1/2 is positive on [3/5, 1], and negative about 0.
GRID = {
    "rule": "grid",
    "span": ["-1", "1"],
    "angles": ["0", "0.93"],
    "cells": 2,
    "order": 9,
    "bits": 30,
    "tree": ".s..",
}
GENUINE = proof(
    {"kind": "range", "on": [["3/5", "1"]], "min": "-1/2", "polynomial": polynomial(0, 0, 1, basis="chebyshev")},
    {"pieces": [{"min": GRID}]},
)


def test_a_grid_written_by_hand():
    assert check(GENUINE).verdict == "proved"


@pytest.mark.parametrize(
    ("on", "edits", "complaint"),
    [
        (["0", "1"], {}, "gap"),
        (["3/5", "2"], {}, "gap"),
        (["-1", "-3/5"], {"angles": ["2.2", "3.14"]}, "gap"),
        (["3/5", "1"], {"angles": ["0.001", "0.93"]}, "gap"),
        (["3/5", "inf"], {}, "not finite"),
        (["0", "1"], {"span": ["3/5", "1"]}, "gap"),
        (["0", "1"], {"span": ["1", "1"]}, "single point"),
        (["0", "1"], {"angles": ["0", "1.6"]}, "may pass"),
        (["0", "1"], {"angles": ["0", "1.6"], "order": 1}, "may pass"),
        (["0", "1"], {"angles": ["0", "1.6"], "bits": 1}, "may pass"),
        (["0", "1"], {"angles": ["0", "1.6"], "tree": "s.."}, "leaves a cell out"),
        (["0", "1"], {"angles": ["0", "1.6"], "tree": ".m"}, "out of place"),
        (["0", "1"], {"angles": ["0", "1.6"], "cells": 0, "tree": ""}, "empty"),
        (["-1", "1"], {"angles": ["0", "7"], "cells": 1, "tree": "."}, "too wide"),
        (["3/5", "1"], {"tree": ".s..."}, "too long"),
        (["3/5", "1"], {"cells": 10**6}, "no tree"),
    ],
)
def test_forged_grids(on, edits, complaint):
    refuses(changed(changed(GENUINE, "claim.on.0", on), "evidence.pieces.0.min", GRID | edits), complaint)


@pytest.mark.parametrize(
    ("angles", "low", "covered"),
    [
        (["0", "3.1415927"], "-1", True),
        (["0", "3.14159265358979323846264338327950288419716939937511"], "-1", True),
        (["0", "3.14159265358979323846264338327950288419716939937510"], "-1", False),
        (["0", "1.57079632679489661923132169163975144209858469968756"], "0", True),
        (["0", "1.57079632679489661923132169163975144209858469968755"], "0", False),
    ],
)
def test_the_last_angle_is_compared_exactly(angles, low, covered):
    stated = load(CASES / "grid_to_pi.json")
    attempt = changed(changed(stated, "evidence.pieces.0.min.angles", angles), "claim.on.0.0", low)
    if covered:
        assert check(attempt).verdict == "proved"
    else:
        refuses(attempt, "gap")


def test_a_tail_below_the_unit_goes_into_the_radius():
    """So it does not make the cells too wide."""
    tail = [mpq(9, 10 * 2**20)] * 5000
    (node,) = first_nodes(Chebyshev.of([1, *tail]), None, mpq(0), mpq(2), 1, 1, 20)
    assert node.coefficients == [2**20] and 4500 <= node.radius < 5000


@pytest.mark.parametrize("angle", ["16.01", "-100"])
def test_a_rotation_beyond_its_error_bound_is_refused(angle):
    with pytest.raises(InvalidProofError, match="too large"):
        rotation(mpq(angle), 53)
