"""Wilson's completion, against planted outer polynomials."""

import numpy as np
import pytest
from flint import acb, ctx

from certqsp.numerics.balls import from_doubles
from certqsp.numerics.nonlinear_fourier import precise_inverse_transform
from certqsp.numerics.wilson import by_elimination, by_recursion, complements, in_multiprecision, newton


def planted(sequence):
    """The right column (b, a) of the nonlinear Fourier transform."""
    b = np.zeros(len(sequence), dtype=complex)
    a = b.copy()
    a[0] = 1
    for f in sequence[::-1]:
        b = np.roll(b, 1)
        a, b = np.array([a - np.conj(f) * b, b + f * a]) / np.hypot(1, abs(f))
    return b, a


def distance(balls, numbers):
    return np.abs(np.array(list(map(complex, balls))) - numbers).max()


@pytest.mark.parametrize("solver", [by_recursion, by_elimination, in_multiprecision])
@pytest.mark.parametrize("units", [[1, 1j], [1, 0]], ids=["complex", "real"])
@pytest.mark.parametrize("count", [1, 2, 30])
def test_a_planted_pair_and_its_layers_come_back(count, units, solver):
    sequence = np.random.default_rng(count).normal(size=(count, 2)) @ units / (4 * count)  # so small that a is outer
    b, a = map(from_doubles, planted(sequence))
    with ctx.workprec(200):
        assert distance(newton(b, 60, solver), list(map(complex, a))) < 1e-14
        assert distance(precise_inverse_transform(b, a), sequence) < 1e-14


@pytest.mark.parametrize("solver", [by_recursion, by_elimination, in_multiprecision])
def test_each_solver_reaches_any_accuracy(solver):
    with ctx.workprec(400):
        a = newton([acb(12) / 25, acb(0, 12) / 25], 300, solver)
        assert abs(a[0] - acb(16) / 25) + abs(a[1] + acb(0, 9) / 25) < 1e-85


def test_a_polynomial_that_all_but_touches():
    a = next(complements(from_doubles(np.array([0.5, 0.5j]) * (1 - 1e-13)), 50, 200))
    assert distance(a, [0.5, -0.5j]) < 1e-6 and abs(a[0]) > abs(a[1])
