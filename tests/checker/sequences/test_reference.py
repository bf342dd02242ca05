"""The reference enclosure of phases, written from the specification. Released proofs are replayed on exactly this."""

import random

import pytest
from flint import arb, ctx, fmpq, fmpz_poly
from gmpy2 import mpq

from certqsp.checker.core.fields import Field
from certqsp.checker.sequences.responses import enclose_response, read_entry

BITS = 50


def wx_list(phi, convention):
    n, pi = len(phi) - 1, arb.pi()
    if convention == "reflection":
        return [p + pi * (((k > 0) + (k < n) - 2 * n * (k == 0)) % 8) / 4 for k, p in enumerate(phi)]
    if convention == "pulse":
        padded = [*phi, pi]  # so that the indices -1 and n + 1 both give pi
        return [(padded[n + 1 - k] - padded[n - k]) / 2 for k in range(n + 2)]
    return {"wx": phi, "sarkar-yoder": [-phi[n - k] / 2 for k in range(n + 1)]}[convention]


def product(factors):
    if len(factors) == 1:
        return factors[0]
    (f, g), (u, v) = product(factors[: len(factors) // 2]), product(factors[len(factors) // 2 :])
    first = fmpz_poly(f) * fmpz_poly(u) - fmpz_poly(g) * fmpz_poly(v[::-1])
    second = fmpz_poly(f) * fmpz_poly(v) + fmpz_poly(g) * fmpz_poly(u[::-1])
    return [[int(part[j]) >> BITS for j in range(len(f) + len(u) - 1)] for part in (first, second)]


@pytest.mark.parametrize("convention", ["wx", "reflection", "sarkar-yoder", "pulse"])
@pytest.mark.parametrize("count", [1, 4, 11])
def test_the_specification_gives_the_same_series(count, convention):
    rng = random.Random(count)
    phases = [fmpq(rng.randint(1, 999), 97) for _ in range(count)]
    with ctx.workprec(BITS + 64):
        psi = wx_list([arb(phase) for phase in phases], convention)
        pairs = [[int((f * 2**BITS).mid().floor().unique_fmpz()) for f in (p.mid().cos(), p.mid().sin())] for p in psi]
    factors = [[[c] for c in pairs[0]], *([[0, c] for c in pair] for pair in pairs[1:])]
    steps = len(psi) - 1
    for entry, part in zip(("real", "imag"), product(factors)):
        series = [sum(c for j, c in enumerate(part) if abs(2 * j - steps) == k) for k in range(steps + 1)]
        stated = {"phases": list(map(str, phases)), "convention": convention, "entry": entry, "unit": "radians"}
        near = enclose_response(read_entry(Field(stated, "polynomial")), BITS).says
        assert [near.q.real[k] * 2**BITS for k in range(steps + 1)] == series
        assert 0 <= near.radius * 2**BITS - 8 * (steps + 1) * ((steps + 1).bit_length() + 2) < mpq(1, 2**40)
