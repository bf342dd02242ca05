"""The enclosures behind `alternation` and long tables, at precisions so low that every term of a radius counts."""

import random
from math import cos

import pytest
from gmpy2 import mpq, mpz

from certqsp.checker.approximation.alternation import _values
from certqsp.checker.approximation.chords import subtracting_table
from certqsp.checker.approximation.targets import target_at
from certqsp.checker.core.fields import Field
from certqsp.checker.core.polynomial import Chebyshev
from certqsp.checker.language.polynomials import read_target
from certqsp.checker.series.taylor_cells import Layout, Node


@pytest.mark.parametrize("places", [0, 3, 40])
@pytest.mark.parametrize("length", [0, 1, 2, 30])
def test_the_values_of_a_series_are_enclosed_as_tightly_as_specified(length, places):
    rng = random.Random(length)
    q = Chebyshev.of([mpq(rng.randint(-999, 999), 7) for _ in range(length)])
    points = [mpq(0), mpq(1, 10**30), *(mpq(k, 11) for k in range(1, 11)), 1 - mpq(1, 10**30), mpq(1)]
    for x, (least, most) in zip(points, _values(q, points, places)):
        assert q(x) - mpq(1, 2**places) <= least <= q(x) <= most <= q(x) + mpq(1, 2**places)


@pytest.mark.parametrize("order", [1, 2, 8])
@pytest.mark.parametrize("width", [mpq(3, 2), mpq(1, 4), mpq(1, 100)])
def test_a_node_less_a_table_holds_the_difference(width, order):
    rng = random.Random(order)
    rows = [[f"{k}/4", str(rng.randint(-9, 9))] for k in range(-3, 10)]
    table = read_target(Field({"points": rows}, "target"))
    bits = 10
    subtract = subtracting_table(table, mpq(-1), mpq(3), Layout(mpq(0), mpq(4), 1, order, bits))
    for centre in (mpq(k, 3) for k in range(-1, 12)):
        node = subtract(Node(centre, width, [mpz(0)], mpz(0)), "m")
        for t in (mpq(k, 8) for k in range(-8, 9)):
            x = 1 + 2 * mpq(cos(centre + width * t))
            if table.xs[0] <= x <= table.xs[-1]:
                model = sum(c * t**m for m, c in enumerate(node.coefficients))
                assert abs(model + target_at(table, x)[0] * 2**bits) <= node.radius
