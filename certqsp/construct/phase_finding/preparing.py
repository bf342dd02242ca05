"""What is settled about a polynomial of the class `bounded` before its phases are sought."""

from functools import partial
from typing import NamedTuple

from flint import fmpq
from gmpy2 import mpq, mpz

from certqsp.algebra.bases import chebyshev_series, to_polynomial
from certqsp.algebra.rationals import short_text
from certqsp.construct.phase_finding.bounded import BoundedPolynomial
from certqsp.errors import InputError
from certqsp.model.bridge import BOUNDED, Chebyshev
from certqsp.model.claims import Claim
from certqsp.model.conversions import as_powers, from_checker, to_checker
from certqsp.model.draft import Draft
from certqsp.model.inputs import Floats, Given
from certqsp.prove.long_sup_norm import decide_long_modulus
from certqsp.prove.sup_norm import OnSegment

LARGEST_COEFFICIENT = 2  # proved: no Chebyshev coefficient of a bounded polynomial passes 4/π
STRAY_SHARE = fmpq(1, 4)  # of the tolerance: terms of the other parity that add up to less are left out
# Heuristics, for speed alone.
SPECTRAL_FROM = 400  # the degree from which a spectral factor is the quickest proof of a margin
SPECTRAL_MARGIN = 1e-5


class Stray(NamedTuple):
    """The terms that were left out."""

    parity: str
    size: fmpq


def chebyshev_form(given: Given) -> Chebyshev:
    if given.basis != BOUNDED.basis:
        series = as_powers(chebyshev_series(to_polynomial(given.values, given.basis)))
        return Chebyshev(series.numerators, series.denominator)
    if isinstance(given.values, Floats):
        return Chebyshev.of(list(map(mpq, given.values.array.tolist())))
    return Chebyshev.of(list(map(to_checker, given.values)))


def is_plainly_unbounded(p: Chebyshev) -> bool:
    return max(map(abs, p.numerators), default=0) > LARGEST_COEFFICIENT * p.denominator


def of_one_parity(p: Chebyshev, tolerance: fmpq) -> tuple[Chebyshev, Stray | None]:
    """The even or the odd part, and the other unless it is zero. InputError if that is not negligible."""
    sizes = [sum(map(abs, p.numerators[parity::2])) for parity in (0, 1)]
    other = sizes.index(min(sizes))
    if not sizes[other]:
        return p, None
    stray = Stray(("even", "odd")[other], from_checker(mpq(sizes[other], p.denominator)))
    if stray.size > STRAY_SHARE * tolerance:
        k = max(range(other, p.degree + 1, 2), key=lambda k: abs(p.numerators[k]))
        raise InputError(
            f"the polynomial has mixed parity, and a sequence gives only an even or an odd one: its {stray.parity}"
            f" terms include {short_text(from_checker(p[k]), 3)} times T_{k}. Find phases for each part alone"
        )
    kept = (mpz(0) if k % 2 == other else c for k, c in enumerate(p.numerators))
    return Chebyshev(kept, p.denominator), stray


def suits_spectral_factors(given: Given, series: BoundedPolynomial) -> bool:
    return series.degree >= SPECTRAL_FROM and given.basis == BOUNDED.basis and series.margin > SPECTRAL_MARGIN


def by_spectral_factors(given: Given, p: Chebyshev) -> Draft[Claim]:
    """The membership of p, which is the given polynomial."""
    return decide_long_modulus(BOUNDED, [given.values[: p.degree + 1]], partial(OnSegment, p)).draft(BOUNDED)
