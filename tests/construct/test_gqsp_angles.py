"""Each rung of the ladder for `circle` serves its own kind of polynomial, by plain products of matrices."""

import numpy as np
import pytest
from fast_paths import calls_of, forbid
from flint import fmpq

from certqsp.construct.gqsp.realising import CircleFinder

NEWTON = "construct.gqsp.layers.complements"
SLOW_SOLVERS = ("numerics.wilson.by_elimination", "numerics.wilson.in_multiprecision")


def random_polynomial(count, modulus):
    p = np.random.default_rng(count).normal(size=(count, 2)) @ [1, 1j]
    return p * modulus / np.abs(np.fft.fft(p, 1024 * count)).max()


def entry(lists, z):
    """Of Motlagh and Wiebe's product."""
    column = np.array([1, 0j])
    for k, (theta, phi, lam) in enumerate(np.array(lists, dtype=float).T):
        c, s = np.cos(theta), np.sin(theta)
        rotation = np.array([[np.exp(1j * (lam + phi)) * c, np.exp(1j * phi) * s], [np.exp(1j * lam) * s, -c]])
        column = rotation @ (column * [z if k else 1, 1])
    return column[0]


def attempts_for(p, digits, monkeypatch):
    measured = calls_of(monkeypatch, "construct.gqsp.realising.reach_with_room")
    parts = [[fmpq(*c.as_integer_ratio()) for c in part] for part in (p.real, p.imag)]
    found = CircleFinder(parts, {}, "gqsp", "radians", digits).realise()
    for z in np.exp(1j * np.arange(5)):
        assert entry(found[0].sequence.lists, z) == pytest.approx(np.polyval(p[::-1], z), abs=1e-12)
    return len(measured) - len(found) + 1


def test_a_margin_needs_only_the_transform(monkeypatch):
    forbid(monkeypatch, NEWTON)
    assert attempts_for(random_polynomial(200, 0.99), None, monkeypatch) == 1


def test_a_touching_polynomial_is_stripped_in_doubles(monkeypatch):
    forbid(monkeypatch, *SLOW_SOLVERS, "construct.gqsp.layers.precise_inverse_transform")
    assert attempts_for(np.array([0.5, 0, 0.25j, 0.25j]), None, monkeypatch) == 1


def test_many_digits_need_only_steps_in_doubles(monkeypatch):
    forbid(monkeypatch, *SLOW_SOLVERS)
    assert attempts_for(random_polynomial(60, 0.9), 50, monkeypatch) == 1
