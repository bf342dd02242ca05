"""The widest margin, on programs whose optimum is known. Only the first settings of the solver may be used."""

import numpy as np
import pytest
from numpy.polynomial import chebyshev

from certqsp.numerics import linear_program
from certqsp.numerics.linear_program import widest_margin


@pytest.fixture(autouse=True)
def first_attempt_only(monkeypatch):
    monkeypatch.setattr(linear_program, "_ATTEMPTS", linear_program._ATTEMPTS[:1])


def test_the_incircle_of_the_3_4_5_triangle():
    normals = np.array([[1, 0], [0, 1], [-0.6, -0.8]])
    centre, radius, weights = widest_margin(normals, np.array([0, 0, 1.2]), np.ones(3))  # at half size
    assert centre == pytest.approx([0.5, 0.5])
    assert radius == pytest.approx(0.5)
    assert weights == pytest.approx(np.array([3, 4, 5]) / 12)


def test_the_margin_stops_at_one_and_is_negative_for_an_empty_set():
    sides = np.array([[1.0], [-1.0]])
    assert widest_margin(sides, np.array([50.0, 50.0]), np.ones(2))[1] == pytest.approx(1)
    assert widest_margin(sides, np.array([-3.0, 1.0]), np.ones(2))[1] == pytest.approx(-1)


@pytest.mark.parametrize("size", [5, 30, 100])
def test_a_planted_vertex_and_its_weights(size):
    chance = np.random.default_rng(size)
    rows = chance.normal(size=(6 * size, size))
    weights = np.zeros(len(rows))
    weights[: size + 1] = chance.uniform(1, 2, size + 1)
    weights /= weights.sum()
    rows[size] = -(weights[:size] @ rows[:size]) / weights[size]  # the weighted rows cancel, so no move helps all
    vertex = chance.normal(size=size)
    spare = np.where(weights > 0, 0, chance.uniform(0.01, 1, len(rows)))
    move, margin, found = widest_margin(rows, 0.25 + spare - rows @ vertex, np.ones(len(rows)))
    assert margin == pytest.approx(0.25, abs=1e-8)
    assert move == pytest.approx(vertex, abs=1e-6)
    assert found == pytest.approx(weights, abs=1e-8)


def test_no_lower_degree_brings_a_chebyshev_polynomial_nearer_to_zero():
    n = 40
    values = chebyshev.chebvander(np.cos(np.pi * np.arange(8 * n + 1) / (8 * n)), n)
    lower = values[:, :n]
    planted = np.random.default_rng(0).normal(size=n)
    target = lower @ planted + values[:, n] / 2
    rows = np.vstack([lower, -lower])
    move, margin, _ = widest_margin(rows, np.concatenate([-target, target]), np.ones(len(rows)))
    assert margin == pytest.approx(-0.5, abs=1e-8)
    assert move == pytest.approx(planted, abs=1e-7)
