"""Wilson's completion: for a polynomial b, the a without roots in the disc that has |a|^2 + |b|^2 = 1.

This is Newton's method, which keeps the roots outside from any such start (Wilson, 1969). It needs no grid: where |b|
is within m of 1, about log(1/m) steps are enough. The iterate and its residual have the working precision, so a step
that is solved in doubles is enough for any number of digits, unless |b| stays very near 1 along a whole arc.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any

import gmpy2
import numpy as np
from flint import acb, acb_poly, arb, ctx
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from certqsp.numerics.balls import Balls, from_doubles, in_doubles, mirrored, terms
from certqsp.numerics.fourier import Coefficients, fast_length, transforms_for
from certqsp.processes import progress

Numbers = NDArray[Any]  # doubles, or gmpy2's numbers; real or complex
Solver = Callable[[Balls, Balls], Balls | None]

# Heuristics: the caller measures what is built on a completion.
DENSE_UP_TO = 6001  # real unknowns; the matrices take 16 times the square of their number in bytes
MULTIPRECISION_UP_TO = 2001  # coefficients
PATIENCE = 12  # steps in which the residual does not halve, and a(0) does not fall
FALL = 0.99  # to this share. Beside a flat top the residual rests for many steps, while the roots move into place
STEPS_IN_DOUBLES = 30
ROUNDING = 1e-15  # of a residual in doubles, in the 2-norm
STEP_BITS = 128  # the precision of a step, beyond the accuracy that has been reached


def complements(b: Balls, accuracy: int, bits: int) -> Iterator[Balls]:
    """Guesses at a, each by a slower and more robust solver. The residual aimed at sums to 2^-accuracy."""
    is_real = all(c.imag == 0 for c in b)
    solvers: list[Solver] = [by_recursion]
    if len(b) * (1 if is_real else 2) <= DENSE_UP_TO:
        solvers.append(by_elimination)
    if len(b) <= MULTIPRECISION_UP_TO:
        solvers.append(in_multiprecision)
    for solver in solvers:
        with ctx.workprec(bits):
            a = newton(b, accuracy, solver)
        yield a


def newton(b: Balls, accuracy: int, solver: Solver) -> Balls:
    """The first iterate that is accurate enough, or else the best."""
    a = best = [acb(1)] + [acb(0)] * (len(b) - 1)
    wanted = [one - c for one, c in zip(a, _squared_modulus(b))]
    least = goal = lowest = arb("inf")
    level = idle = 0
    while idle < PATIENCE:
        progress(f"completing a polynomial of degree {len(b) - 1} by Newton's method, to 2^{level}")
        with ctx.workprec(min(ctx.prec, STEP_BITS - 2 * min(level, 0))):
            square = _squared_modulus(a)
        residual = [u - v for u, v in zip(wanted, square)]
        size = sum(map(abs, residual), arb(0)).mid()
        idle, goal = (0, size / 2) if size < goal else (idle + 1, goal)
        if 0 < a[0].real < FALL * lowest:
            idle, lowest = 0, a[0].real
        if size < least:
            best = a
            least = size
        if size <= arb((1, -accuracy)):
            break
        level = math.floor(float(size.log_base(2)))
        unit = arb((1, level))  # a double could not hold the residual itself
        step = solver(a, [c / unit for c in residual])
        if step is None:
            break
        a = [(c + change * unit).mid() for c, change in zip(a, step)]
    return best


def newton_in_doubles(b: Coefficients, a: Coefficients) -> Coefficients | None:
    """From a start without roots in the disc, down to the rounding of the residual; None if it stalls before."""
    size = fast_length(2 * len(b))
    forward, backward = transforms_for(b)
    wanted = 1 - np.abs(forward(b, size)) ** 2
    for _ in range(STEPS_IN_DOUBLES):
        residual = backward(wanted - np.abs(forward(a, size)) ** 2, size)[: len(b)]
        miss = np.linalg.norm(residual)
        if miss <= ROUNDING:
            return a
        progress(f"completing a polynomial of degree {len(b) - 1} by Newton's method, to {miss:.0e}")
        if (step := _schur_cohn(a, residual)) is None:
            break
        a = a + step
    return None


def _squared_modulus(p: Balls) -> Balls:
    """The coefficients of z^0 to z^n in |p|^2."""
    square = terms(acb_poly(p) * acb_poly(mirrored(p)), len(p) - 1, len(p))
    return [acb(square[0].real), *square[1:]]


def by_recursion(a: Balls, right: Balls) -> Balls | None:
    """The x with x(0) real and 2 Re(conj(a) x) = the series on the circle, in doubles and quadratic time."""
    return _as_balls(_schur_cohn(*in_doubles(a, right)))


def by_elimination(a: Balls, right: Balls) -> Balls | None:
    """The same in cubic time, but backward stable. Row k says that Σ conj(a_(j-k)) x_j + a_(j+k) conj(x_j) is given."""
    p, given = in_doubles(a, right)
    zeros = np.zeros(len(p) - 1)
    hankel = sliding_window_view(np.concatenate([p, zeros]), len(p))
    toeplitz = sliding_window_view(np.concatenate([zeros, p.conj()]), len(p))[::-1]
    try:
        if not np.iscomplexobj(p):
            return _as_balls(np.linalg.solve(toeplitz + hankel, given))
        columns = np.hstack([toeplitz + hankel, 1j * (toeplitz - hankel)[:, 1:]])
        parts = np.linalg.solve(np.vstack([columns.real, columns.imag[1:]]), np.append(given.real, given.imag[1:]))
    except np.linalg.LinAlgError:
        return None
    return _as_balls(parts[: len(p)] + 1j * np.append(0, parts[len(p) :]))


def in_multiprecision(a: Balls, right: Balls) -> Balls | None:
    """The recursion at the working precision."""

    def long(x: arb) -> Any:
        mantissa, exponent = x.mid().man_exp()
        return gmpy2.mpfr(int(mantissa) * gmpy2.mpq(2) ** int(exponent))

    def ball(x: Any) -> arb:
        mantissa, exponent = x.as_mantissa_exp()
        return arb((int(mantissa), int(exponent)))

    with gmpy2.context(precision=ctx.prec):
        x = _schur_cohn(*(np.array([gmpy2.mpc(long(c.real), long(c.imag)) for c in p]) for p in (a, right)))
        return None if x is None else [acb(ball(c.real), ball(c.imag)) for c in x]


def _as_balls(x: Numbers | None) -> Balls | None:
    return from_doubles(x) if x is not None and np.isfinite(x).all() else None


def _schur_cohn(outer: Numbers, right: Numbers) -> Numbers | None:
    """Each step lowers the degree, which leaves one coefficient of x in plain view. None if a root is in the disc."""
    a = outer
    x = a * 0
    reflections = []
    for n in range(len(a) - 1, 0, -1):
        reflection = a[n] / a[0].real
        if not abs(reflection) < 1:
            return None
        reflections.append(reflection)
        a = a[:n] - a[n:0:-1].conj() * reflection
        x[n] = right[n] / a[0].real
        right[1 : n + 1] -= a[::-1].conj() * x[n]
    x[0] += right[0].real / (2 * a[0].real)
    for n, reflection in enumerate(reversed(reflections), 1):
        x[: n + 1] -= x[n::-1].conj() * reflection
    # Adding i t a gives another solution, but adds t^2 |a|^2 to the next residual. Newton's step has x(0) real.
    x -= outer * ((x[0] - x[0].real) / outer[0].real)
    x[0] = x[0].real
    return x
