"""The cosines and sines of a list of phases."""

from collections.abc import Sequence

from flint import arb, ctx
from gmpy2 import mpq, mpz

from certqsp.checker.core.fields import afford, require
from certqsp.checker.enclosures.balls import ball, ends, exactly, value
from certqsp.checker.formulas import Tree
from certqsp.checker.sequences.conventions import wx_angles

MAX_ANGLE = 2**40
GUARD_BITS = 64  # enough for an angle of that size


def check_defined(phases: Sequence[Tree], bits: int) -> None:
    afford(16 * len(phases) * bits)
    with ctx.workprec(bits + 4 * GUARD_BITS):
        require(all(value(phase).is_finite() for phase in phases), "phases", "a phase may be undefined")


def rotations(
    phases: list[Tree], radii: list[mpq], bits: int, convention: str, unit: str, reduced: str | None
) -> tuple[list[tuple[mpz, mpz]], mpq]:
    """For the midpoint of each wx angle, its cosine and sine in units of 2^-bits; and the sum of the angles' radii."""
    afford(16 * len(phases) * bits)
    with ctx.workprec(bits + GUARD_BITS):
        balls = [value(phase) + arb(0, 1) * ball(radius) for phase, radius in zip(phases, radii)]
        require(all(abs(phase) < MAX_ANGLE for phase in balls), "phases", "a phase is undefined or too large")
        angles = wx_angles(balls, arb.pi(), convention, unit, reduced)
        pairs = []
        for angle in angles:
            sin, cos = (part * arb((1, bits)) for part in angle.mid().sin_cos())
            require(cos.rad() < 1 and sin.rad() < 1, "phases", "a cosine is not accurate enough")
            pairs.append((mpz(exactly(cos.mid().floor())), mpz(exactly(sin.mid().floor()))))
        return pairs, ends(sum((angle.rad() for angle in angles), arb(0)))[1]
