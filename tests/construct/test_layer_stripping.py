"""Phases from layer stripping, multiplied out as plain matrices. The first working precision must be enough."""

import random

import pytest
from families import grover
from flint import acb, acb_mat, arb, ctx, fmpq, fmpq_poly

from certqsp.algebra.bases import to_polynomial
from certqsp.construct.phase_finding import layer_stripping
from certqsp.construct.phase_finding.layer_stripping import wx_phases

X = fmpq_poly([0, 1])
ACCURACY = 100


def majority(steps):
    return to_polynomial([fmpq(int(2 * k > steps)) for k in range(steps + 1)], "bernstein")


def mixture(steps):
    """A convex combination of members with the parity of `steps`, and no symmetry."""
    chance = random.Random(steps)
    lengths = range(steps, 0, -2)
    weights = [chance.randint(1, 99) for _ in lengths]
    mixed = sum(weight * grover(length) for weight, length in zip(weights, lengths)) / sum(weights)
    lopsided = X**3 if steps % 2 else X**3 * (1 - X)
    return (9 * mixed + lopsided) / 10


MEMBERS = {
    "one step": X,
    "two steps": X * (1 - X),
    "flat at 0": X**15,
    "odd amplification": grover(21),
    "even amplification": grover(20),
    "majority": majority(41),
    "odd mixture": mixture(61),
    "even mixture": mixture(60),
}


def transition_probability(phases, x):
    stay = arb(1 - x).sqrt()
    flip = acb(0, arb(x).sqrt())
    signal = acb_mat([[stay, flip], [flip, stay]])
    first, *others = (acb_mat([[acb(0, phase).exp(), 0], [0, acb(0, -phase).exp()]]) for phase in phases)
    product = first
    for turn in others:
        product = product * signal * turn
    return abs(product[0, 1]) ** 2


@pytest.mark.parametrize("name", MEMBERS)
def test_the_first_attempt_realises_the_member(name, monkeypatch):
    attempts = []
    peel = layer_stripping.peel

    def counted(*arguments):
        attempts.append(None)
        return peel(*arguments)

    monkeypatch.setattr(layer_stripping, "peel", counted)
    p = MEMBERS[name]
    phases = next(wx_phases(p, "P" if p(1) else "Q", ACCURACY))
    assert len(attempts) == 1
    assert len(phases) == p.degree() + 1
    with ctx.workprec(400):
        for x in (fmpq(k, 17) for k in range(18)):
            assert abs(transition_probability(phases, x) - p(x)) < 2.0**-ACCURACY
