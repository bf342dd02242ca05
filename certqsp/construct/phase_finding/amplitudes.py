"""Phases whose real or imaginary entry is a polynomial of the class `bounded`."""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import NamedTuple

from flint import fmpq
from gmpy2 import mpq, mpz

from certqsp.algebra.bases import chebyshev_series, to_polynomial
from certqsp.algebra.rationals import short_text
from certqsp.checker.core.polynomial import Chebyshev
from certqsp.checker.language.classes import BOUNDED
from certqsp.checker.sequences.products import MAX_PHASES
from certqsp.construct.phase_finding.bounded import BoundedPolynomial, mirrored
from certqsp.construct.phase_finding.carrying import Design
from certqsp.construct.phase_finding.finder import DIGITS, Finder, WrittenSequence, default_digits
from certqsp.construct.phase_finding.writing import (
    PhaseForm,
    as_decimals,
    as_doubles,
    for_amplitude,
    nearest_doubles,
    places_for,
)
from certqsp.errors import InputError, argument
from certqsp.model.claims import Claim, Json
from certqsp.model.conversions import as_powers, from_checker, to_checker
from certqsp.model.draft import Draft
from certqsp.model.inputs import Floats, Given
from certqsp.processes import both
from certqsp.prove.coefficient_sums import bits_for, claim_of, measured
from certqsp.prove.long_sup_norm import decide_long_modulus
from certqsp.prove.sup_norm import OnSegment

LARGEST_COEFFICIENT = 2  # proved: no Chebyshev coefficient of a bounded polynomial passes 4/π
STRAY_SHARE = fmpq(1, 4)  # of the tolerance: terms of the other parity that add up to less are left out
DOUBLES_DIGITS = 16  # the most that doubles might reach
# Heuristics: the checker confirms the distance.
MEASURED_UP_TO = 2000  # the degree up to which the distance is measured before it is claimed
SEARCH_SHARE = fmpq(1, 4)  # of the tolerance; the rest is for rounding the phases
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
        return Chebyshev(*given.values.over_one_denominator())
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
            f" terms include {short_text(from_checker(p[k]), 3)} times T_{k}. Find phases for each part alone,"
            f" or give {argument('class_name', 'bounded')} and {argument('convention', 'gqsp')}"
        )
    kept = (mpz(0) if k % 2 == other else c for k, c in enumerate(p.numerators))
    return Chebyshev(kept, p.denominator), stray


class AmplitudeFinder(Finder):
    """`series` are the coefficients of p as they were given, if that was in the Chebyshev basis."""

    def __init__(
        self, p: Chebyshev, subject: Json, form: PhaseForm, digits: int | None, series: Sequence[fmpq] | None = None
    ) -> None:
        if p.degree >= MAX_PHASES:
            raise InputError(f"the degree {p.degree} needs more phases than the limit of {MAX_PHASES}")
        super().__init__(subject, digits or default_digits(p.degree))
        self.p = p
        self.form = form
        self.series = series
        self._main, self.stray = of_one_parity(p, self.tolerance)
        self._guess: WrittenSequence | None = None

    @cached_property
    def main(self) -> BoundedPolynomial:
        """Within a quarter of the tolerance of p."""
        return BoundedPolynomial(self._main)

    def membership(self, design: Design) -> Draft[Claim] | None:
        """For a long polynomial with a margin, by spectral factors, while the other core makes the guess."""
        if is_plainly_unbounded(self.p):
            return None
        if design.membership is not None or self.series is None:
            return design.membership
        if self.main.degree < SPECTRAL_FROM or self.main.margin <= SPECTRAL_MARGIN:
            return None
        prove = partial(decide_long_modulus, BOUNDED, [self.series[: self.p.degree + 1]], partial(OnSegment, self.p))
        is_heavy = self.main.degree > MEASURED_UP_TO
        self._guess, membership = both(partial(self.guess, design), lambda: prove().draft(BOUNDED), heavy=is_heavy)
        return membership

    def guess(self, design: Design) -> WrittenSequence | None:
        """For a long polynomial with a margin, measuring takes as long as checking, so the claim is what is needed."""
        main = self.main
        distance = min([self.tolerance, *design.negligible_distances()])
        if self._guess or main.degree <= MEASURED_UP_TO or distance < fmpq(10) ** -DIGITS:
            return self._guess
        if main.guess is None:
            return None
        wx = mirrored(main.guess.tolist(), main.degree)
        phases = self.form.phases(as_doubles(for_amplitude(wx, self.form, DOUBLES_DIGITS)))
        bits = bits_for(len(wx), distance)
        return WrittenSequence(phases, claim_of(phases, self.subject, [phases.signals], distance, bits))

    def attempts(self) -> Iterator[WrittenSequence]:
        degree = self.main.degree
        places = places_for(self.digits, degree) + 1  # a phase moves every coefficient
        aim = SEARCH_SHARE * self.tolerance
        if degree <= MEASURED_UP_TO:
            aim = min(aim, SEARCH_SHARE * fmpq(10) ** -default_digits(degree))
        wx = mirrored(self.main.half_within(to_checker(aim)), degree)
        angles = for_amplitude(wx, self.form, max(places, DOUBLES_DIGITS))
        if self.digits <= DOUBLES_DIGITS:
            yield self._measured(as_doubles(angles), aim)
        decimals = as_decimals(angles, places)
        doubles = partial(self._measured, nearest_doubles(decimals), fmpq(10) ** -DOUBLES_DIGITS)
        yield self._measured(decimals, self.tolerance)._replace(doubles=doubles)

    def _measured(self, texts: tuple[str, ...], expected: fmpq) -> WrittenSequence:
        phases = self.form.phases(texts)
        return WrittenSequence(phases, measured(phases, self.p, self.subject, expected))
