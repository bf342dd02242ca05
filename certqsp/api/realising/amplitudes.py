"""`phases` for a polynomial of the class `bounded`."""

from contextlib import suppress
from functools import partial

from flint import fmpq
from gmpy2 import mpq, mpz

from certqsp.algebra.bases import chebyshev_series, to_polynomial
from certqsp.algebra.rationals import short_text
from certqsp.api.arguments.polynomial import require_exact
from certqsp.api.certify import certify
from certqsp.api.confirm import remarked
from certqsp.api.realising.confirming import confirmed_phases, restated
from certqsp.api.result import Result
from certqsp.construct.phase_finding.amplitudes import MEASURED_UP_TO, default_digits, realise_bounded, unmeasured
from certqsp.construct.phase_finding.bounded import BoundedPolynomial
from certqsp.construct.phase_finding.writing import Form
from certqsp.errors import InputError, InternalError
from certqsp.model.bridge import BOUNDED, MAX_PHASES, Chebyshev
from certqsp.model.claims import Claim, Json
from certqsp.model.conversions import as_powers, from_checker
from certqsp.model.draft import Draft
from certqsp.model.inputs import Floats, Given
from certqsp.processes import both
from certqsp.prove.designs import Design
from certqsp.prove.long_sup_norm import decide_long_modulus
from certqsp.prove.sup_norm import OnSegment
from certqsp.report.content import Remark

STRAY_SHARE = fmpq(1, 4)  # of the tolerance: terms of the other parity that add up to less are left out
# Heuristics, for speed alone.
SPECTRAL_FROM = 400  # the degree from which a spectral factor is the quickest proof of a margin
SPECTRAL_MARGIN = 1e-5


def chebyshev_form(given: Given) -> Chebyshev:
    if given.basis != BOUNDED.basis:
        series = as_powers(chebyshev_series(to_polynomial(given.values, given.basis)))
    elif isinstance(given.values, Floats):
        return Chebyshev.of(list(map(mpq, given.values.array.tolist())))
    else:
        return Chebyshev.of([mpq(int(c.p), int(c.q)) for c in given.values])
    return Chebyshev(series.numerators, series.denominator)


def is_plainly_unbounded(p: Chebyshev) -> bool:
    """No Chebyshev coefficient of a bounded polynomial passes 4/π."""
    return any(abs(c) > 2 * p.denominator for c in p.numerators)


def bounded_phases(given: Given, subject: Json, form: Form, digits: int | None, design: Design) -> Result:
    require_exact(given, "phases")
    p = chebyshev_form(given)
    if p.degree >= MAX_PHASES:
        raise InputError(f"the degree {p.degree} needs more phases than the limit of {MAX_PHASES}")
    digits = digits or default_digits(p.degree)
    main, stray = _by_parity(p, STRAY_SHARE * fmpq(10) ** -digits)
    if is_plainly_unbounded(p):
        return certify(given, BOUNDED.name)
    series = BoundedPolynomial(main)
    guess = partial(unmeasured, series, subject, form, digits)

    membership: Draft[Claim] | None = design.membership
    is_long = series.degree >= SPECTRAL_FROM and given.basis == BOUNDED.basis
    if membership is None and is_long and series.margin > SPECTRAL_MARGIN:
        hopeful, membership = both(guess, partial(_with_margin, given, p), heavy=series.degree > MEASURED_UP_TO)
    else:
        if membership is None:
            if not (found := certify(given, BOUNDED.name)):
                return found
            membership = restated(found)
        hopeful = guess()

    result = None
    if hopeful is not None:
        with suppress(InternalError):  # the claim was a guess; any other fault comes up again below
            result = confirmed_phases(membership, subject, hopeful, design)
    if result is None:
        result = confirmed_phases(membership, subject, realise_bounded(series, p, subject, form, digits), design)
    return remarked(result, stray)


def _with_margin(given: Given, p: Chebyshev) -> Draft[Claim]:
    return decide_long_modulus(BOUNDED, [given.values[: p.degree + 1]], partial(OnSegment, p)).draft(BOUNDED)


def _by_parity(p: Chebyshev, negligible: fmpq) -> tuple[Chebyshev, Remark | None]:
    """The even or the odd part, if the other is negligible; and a remark, unless that is zero."""
    sizes = [sum(map(abs, p.numerators[parity::2])) for parity in (0, 1)]
    other = sizes.index(min(sizes))
    if not sizes[other]:
        return p, None
    word = ("even", "odd")[other]
    size = from_checker(mpq(sizes[other], p.denominator))
    if size > negligible:
        k = max(range(other, p.degree + 1, 2), key=lambda k: abs(p.numerators[k]))
        raise InputError(
            f"the polynomial has mixed parity, and a sequence gives only an even or an odd one: its {word} terms"
            f" include {short_text(from_checker(p[k]), 3)} times T_{k}. Find phases for each part alone"
        )
    kept = (mpz(0) if k % 2 == other else c for k, c in enumerate(p.numerators))
    remark = f"mixed, but the {word} terms add up to only {short_text(size, 2)}; the error includes them"
    return Chebyshev(kept, p.denominator), Remark("parity", remark)
