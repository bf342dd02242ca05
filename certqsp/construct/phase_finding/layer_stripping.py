"""From a member of P or Q to the phases of a sequence that has it for its transition probability.

The decompositions of Lemmas 1.4 and 1.5 give the whole unitary F + G iX (see the checker's `sequences`). Its outer
coefficients then fix the first phase, and taking that phase and one signal off leaves a shorter sequence.
"""

from collections.abc import Iterator

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

from certqsp.algebra.bases import X, chebyshev_series
from certqsp.algebra.rationals import magnitude, nearest_integer
from certqsp.algebra.roots import Root, find_roots, refine, split_square
from certqsp.checker.language.classes import PROBABILITY_CLASSES
from certqsp.processes import progress
from certqsp.prove.membership import halves
from certqsp.prove.signs.sums_of_squares import two_squares

# Heuristics: the caller measures the phases.
ROOT_GUARD_BITS = 64
FIRST_GUARD_BITS = 128  # for the first attempt, with half a bit for each step
ANGLE_GUARD_BITS = 32
ATTEMPTS = 7
SPARE = 1.3  # the precision is raised by this much more than the steps that came off foretell,
LEAST_RAISE = 1.5  # but by at least this factor
MOST_RAISE = 4


class _Half:
    """A polynomial that is non-negative on the whole line, as two squares in y = 2x - 1 to rising precision."""

    def __init__(self, g: fmpq_poly) -> None:
        self.square, self.rest = split_square(g((X + 1) / 2)) if g != 0 else (g, fmpq_poly([1]))
        progress(f"finding {self.rest.degree()} roots")
        self.roots = find_roots(self.rest.numer())

    def squares(self, bits: int) -> list[fmpq_poly]:
        """Their Chebyshev coefficients, in units of 2^-bits."""
        n = self.rest.degree() + 2 * self.square.degree()
        spare = ROOT_GUARD_BITS + max(0, self.square.numer().height_bits())
        points = refine(self.rest.numer(), self.roots, bits + spare)
        self.roots = [Root(z, root.gap) for z, root in zip(points, self.roots)]
        with ctx.workprec(bits + 3 * n + 2 * spare):
            parts = [part * arb_poly(self.square) for part in two_squares(self.rest, points, 0)]
        return [chebyshev_series(fmpq_poly([nearest_integer(c, bits) for c in part.coeffs()])) for part in parts]


def _in_signal(series: fmpq_poly, degree: int, mirror: bool) -> fmpz_poly:
    """2 u^degree times the series, or its mirror image, in u = w^2: T_k(2x - 1) is (-1)^k (u^k + u^-k)/2."""
    terms = [(series[k] * (1 if mirror or k % 2 == 0 else -1)).round() for k in range(degree + 1)]
    return fmpz_poly([*terms[:0:-1], 2 * terms[0], *terms[1:]])


def wx_phases(p: fmpq_poly, name: str, accuracy: int) -> Iterator[list[arb]]:
    """Lists of phases for a member that is not zero, from ever higher precision; each seems good to that many bits."""
    steps = p.degree()
    below, above = halves(p, PROBABILITY_CLASSES[name])
    flips = _Half(below)
    mirrored = above == below(1 - X)
    stays = None if mirrored else _Half(above)
    bits = accuracy + FIRST_GUARD_BITS + steps // 2
    for _ in range(ATTEMPTS):
        progress(f"decomposing to {bits} bits")
        flipping = flips.squares(bits)
        staying = stays.squares(bits) if stays else flipping
        # With a = (w + 1/w)/2 and is = (w - 1/w)/2: U00 is one pair times a or 1, and U01 the other times is or isa.
        if steps % 2:
            pairs = [
                (
                    _in_signal(u, steps // 2, mirrored) * fmpz_poly([2, 2]),
                    _in_signal(v, steps // 2, False) * fmpz_poly([-2, 2]),
                )
                for u, v in zip(staying, flipping)
            ]
        else:
            pairs = [
                (_in_signal(u, steps // 2, False) * 4, _in_signal(v, steps // 2 - 1, False) * fmpz_poly([-1, 0, 1]))
                for u, v in zip(staying, flipping)
            ]
        f, g = ([(u + v)[k] for k in range(steps + 1)] for u, v in pairs)
        phases, done = peel(f, g, bits + 3, accuracy)
        if done == steps:
            yield phases
            bits *= 2
        else:
            bits = int(bits * min(max(SPARE * steps / (done + 1), LEAST_RAISE), MOST_RAISE))


def peel(f: list[fmpz], g: list[fmpz], bits: int, accuracy: int) -> tuple[list[arb], int]:
    """The phases, and how many steps came off before what was dropped grew too large."""
    progress(f"taking off {len(f) - 1} steps")
    phases = []
    steps = len(f) - 1
    with ctx.workprec(bits + ANGLE_GUARD_BITS):
        for done in range(steps):
            # After the turn by -φ, the lowest terms c F_0 + s G_L and c G_0 - s F_L must vanish.
            lean = f[0] * g[-1] - g[0] * f[-1]
            phases.append((arb.atan2(-2 * lean, f[-1] ** 2 + g[-1] ** 2 - f[0] ** 2 - g[0] ** 2) / 2).mid())
            s, c = (nearest_integer(part, bits) for part in phases[-1].sin_cos())
            f, g = (
                [(c * u + s * v) >> bits for u, v in zip(f, g[::-1])],
                [(c * u - s * v) >> bits for u, v in zip(g, f[::-1])],
            )
            if magnitude(fmpq(abs(f[0]) + abs(g[0]))) > bits - accuracy - steps.bit_length():
                return phases, done
            del f[0], g[0]
        return [*phases, arb.atan2(g[0], f[0]).mid()], steps
