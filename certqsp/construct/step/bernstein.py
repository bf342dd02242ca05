"""The Bernstein approximation of the step function: Lemmas 3.1 and 3.2."""

from flint import arb, fmpq, fmpq_poly, fmpz, fmpz_poly

from certqsp.algebra.bases import to_polynomial
from certqsp.algebra.intervals import UNIT
from certqsp.checker.language.classes import P
from certqsp.construct.step.step_function import HALF
from certqsp.model.claims import Claim
from certqsp.model.draft import SYMMETRY, Draft
from certqsp.prove.membership import decide_membership
from certqsp.prove.ranges import prove_strict_range

MAX_DEGREE = 10_001


def bernstein_step(degree: int) -> fmpq_poly:
    """B_L of the step function. An even L gives the polynomial of L - 1."""
    samples = [HALF if 2 * k == degree else fmpq(2 * k > degree) for k in range(degree + 1)]
    return to_polynomial(samples, "bernstein")


def prove_shape(p: fmpq_poly) -> Draft[Claim]:
    """Lemma 3.1: in P or not, strictly increasing on [0, 1], and symmetric."""
    increasing = prove_strict_range(p.derivative(), [UNIT], fmpq(0), None).of_derivative()
    return decide_membership(p, P).also(increasing, SYMMETRY)


def exact_error(degree: int, gap: fmpq) -> fmpq:
    """The value at 1/2 - gap, for odd L: the tail of a binomial distribution."""
    x = HALF - gap
    first = degree // 2 + 1
    tail = fmpz_poly([fmpz.bin_uiui(degree, k) for k in range(first, degree + 1)])
    return tail(x / (1 - x)) * x**first * (1 - x) ** (degree - first)


def estimated_error(degree: arb, gap: fmpq) -> arb:
    """The normal approximation to the tail, with its exponent corrected."""
    return (-degree * arb(-4 * gap * gap).log1p() / 2).sqrt().erfc() / 2
