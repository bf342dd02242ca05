"""Complex formulas on their branch cuts, against the definitions in the specification."""

import tracemalloc
from cmath import log, pi

import pytest
from flint import acb, arb
from gmpy2 import mpq

from certqsp.checker.enclosures.complex_values import OFF_THE_CUT, complex_value

STEP = 2.0**-10


def ln(a):
    return log(complex(a.real, a.imag + 0.0))  # a zero has no sign


def root(a):
    return complex(a.real, a.imag + 0.0) ** 0.5


def asin(a):
    return -1j * ln(1j * a + root(1 - a * a))


def atanh(a):
    return (ln(1 + a) - ln(1 - a)) / 2


DEFINITIONS = {
    "sqrt": (root, [-2]),
    "log": (ln, [-2]),
    "log1p": (lambda a: ln(1 + a), [-2]),
    "asin": (asin, [-2, 2]),
    "acos": (lambda a: pi / 2 - asin(a), [-2, 2]),
    "atanh": (atanh, [-2, 2]),
    "asinh": (lambda a: ln(a + root(1 + a * a)), [-2j, 2j]),
    "atan": (lambda a: -1j * atanh(1j * a), [-2j, 2j]),
    "acosh": (lambda a: ln(a + root(a + 1) * root(a - 1)), [-2, 0.5]),
    "^": (lambda a: root(root(a)), [-2]),
}


def holds(ball, number):
    return ball.overlaps(acb(arb(number.real, 1e-12), arb(number.imag, 1e-12)))


@pytest.mark.parametrize("name", OFF_THE_CUT)
def test_a_ball_on_a_cut_holds_both_sides_and_is_not_taken_for_analytic(name):
    function, on_the_cut = DEFINITIONS[name]
    tree = ("^", "z", mpq(1, 4)) if name == "^" else (name, "z")
    for a in map(complex, on_the_cut):
        assert holds(complex_value(tree, acb(a)), function(a))
        around = acb(arb(a.real, STEP), arb(a.imag, STEP))
        for step in (0, STEP, -STEP, STEP * 1j, -STEP * 1j):
            assert holds(complex_value(tree, around), function(a + step))
        assert not complex_value(tree, around, analytic=True).is_finite()


@pytest.mark.parametrize("operation", ["+", "*"])
def test_the_operands_of_a_long_chain_are_not_held_together(operation):
    count = 2000
    tree = (operation, *["pi"] * count)
    tracemalloc.start()
    try:
        complex_value(tree, acb(1))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 50 * count  # a ball takes over 100 bytes
