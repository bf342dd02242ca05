"""Runs of pulses that are interpolated, against plain products of matrix exponentials."""

import random

import pytest
from flint import acb, acb_mat, arb, ctx

from certqsp.checker.enclosures.rotations import Pulse, Segment, products_on

DEGREE = 61


def plain_column(rows, error, detuning):
    product = acb_mat([[1], [0]])
    for half_area, phase, amplitude, offset in rows:
        drive = amplitude * (1 + error) * acb(0, phase).exp()
        field = acb_mat([[offset + detuning, drive.conjugate()], [drive, -offset - detuning]])
        product = (field * acb(0, -half_area)).exp() * product
    return product.entries()


@pytest.mark.parametrize("bits", [4, 12, 80])
@pytest.mark.parametrize(
    ("ends", "own_detuning"),
    [
        pytest.param((0.25, 1.5, 0, 0), 0.2, id="amplitude"),
        pytest.param((0, 0, -1, 2), 0.2, id="detuning"),
        pytest.param((0, 0, 0, 2), 0, id="mirrored"),
        pytest.param((0, 0, 0, 2), 0.2, id="mirrored but for the pulses"),
        pytest.param((0, 0, -1, 2), 0, id="mirrored but for the range"),
        pytest.param((0, 1.5, 0, 0), 0, id="mirrored in the amplitude"),
    ],
)
def test_the_error_holds_and_is_within_what_is_allowed(ends, own_detuning, bits):
    chance = random.Random(bits)
    with ctx.workprec(400):
        rows = [[arb(chance.uniform(-size, size)) for size in (0.06, 0.5, 1, own_detuning)] for _ in range(130)]
        rows[:65] = [[abs(t), phase, abs(r), d] for t, phase, r, d in rows[:65]]  # these turn one way, and fast
        pulses = [Pulse(t, acb(phase.sin(), -phase.cos()), r, d) for t, phase, r, d in rows]
        on = Segment(*map(arb, ends))
        products, error = products_on(pulses, on, DEGREE, arb(2) ** -bits)
        assert 0 < error < arb(2) ** -bits
        for j in (0, 7, 30, 44, DEGREE):
            y = (arb(j) / DEGREE).cos_pi()
            column = plain_column(rows, on.error + y * on.error_slope, on.detuning + y * on.detuning_slope)
            assert all(abs(ours - plain) < error for ours, plain in zip(products[j], column, strict=True))
