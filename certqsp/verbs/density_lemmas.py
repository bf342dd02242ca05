"""Certifiers for the paper's section 2. Each returns a Result whose proof the checker has confirmed."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

from flint import fmpq, fmpq_poly

from certqsp.algebra.intervals import UNIT
from certqsp.algebra.rationals import short_text, to_fraction
from certqsp.construct import density, monotone
from certqsp.errors import InputError
from certqsp.prove.evidence import Counterexample
from certqsp.prove.membership import default_class, value_at_one
from certqsp.prove.ranges import prove_strict_range
from certqsp.reading import read_number
from certqsp.reading.targets import Points, load_target
from certqsp.verbs.approximating import read_problem
from certqsp.verbs.inputs import Source, exact_polynomial
from certqsp.verbs.options import one_of, whole_number
from certqsp.verbs.result import Result
from certqsp.verbs.settling import confirmed, enclosure, fractions, within
from certqsp.verbs.step_lemmas import built


def _positive(error: Any) -> fmpq:
    if (value := read_number(error, "the error")) <= 0:
        raise InputError("the error must be positive")
    return value


def _reported(make: Callable[[], density.Step]) -> Result:
    step = make()
    fields = {"degree": step.polynomial.degree(), "coefficients": fractions(step.polynomial)}
    return confirmed(step.draft, f"{step.note}.", error=enclosure(step.draft.claim), **fields)


def bernstein_approximation(target: Any, error: Any, class_name: str | None = None, on: Any = None) -> Result:
    """Lemmas 2.4, 2.7 and 2.12: a Bernstein polynomial within the error of the target, with (i) to (iv) proved."""
    aim, intervals, name = read_problem(Source(target), on, class_name and one_of(class_name, ("P", "Q"), "the class"))
    return within(None, partial(_reported, partial(density.smoothing_step, name, aim, intervals, _positive(error))))


def monotone_interpolation(points: Any) -> Result:
    """Lemma 2.5: a polynomial through the points (x, y) that is strictly monotone between neighbours."""
    table = load_target(points)
    if not isinstance(table, Points):
        raise InputError("expected a table of points (x, y)")
    for (x, u), (_, v) in pairwise(table.rows):
        if u == v:
            raise InputError(f"the point at x = {short_text(x)} and the next have the same y")

    def work() -> Result:
        q, draft = monotone.interpolate(table.rows)
        return built(q, draft, f"q, of degree {q.degree()}, meets the points and is monotone between them.")

    return within(None, work)


def _inner_polynomial(polynomial: Any) -> tuple[fmpq_poly, str]:
    p = exact_polynomial(Source(polynomial).read(), "this lemma")
    name = default_class(p(1))
    try:
        if p == 0 or p(0) != 0 or p(1) != value_at_one(name):
            raise InputError("the polynomial must not be zero, and must be 0 at 0, and 0 or 1 at 1")
        prove_strict_range(p, [UNIT], fmpq(0), fmpq(1))
    except Counterexample as found:
        raise InputError(f"the polynomial must stay strictly between 0 and 1; see x = {short_text(found.x)}") from None
    return p, name


def monotone_approximation(polynomial: Any, error: Any) -> Result:
    """Lemmas 2.8 and 2.13: from p, such as the Result of `bernstein_approximation`, the q with (i) to (vi) proved."""
    p, name = _inner_polynomial(polynomial)
    return within(None, partial(_reported, partial(density.interpolation_step, name, p, _positive(error))))


def correction(alpha: int, beta: int) -> Result:
    """Lemma 2.6: r = x^(2 alpha + 1) (1 - x)^beta, with (a) to (c) proved. Its peak is `extra["peak"]`."""
    alpha, beta = (whole_number(k, what, 1, density.MAX_EXPONENT) for k, what in ((alpha, "alpha"), (beta, "beta")))
    summary, peak = "r has the properties of Lemma 2.6.", to_fraction(density.correction_peak(alpha, beta))
    return built(density.correction(alpha, beta), density.prove_correction(alpha, beta), summary, extra={"peak": peak})


def corrected(polynomial: Any, error: Any) -> Result:
    """Theorems 2.9 and 2.14: q + r in the strict class, with r below the error, for a q as in Lemma 2.8."""
    q, name = _inner_polynomial(polynomial)

    def work() -> Result:
        step, membership, (alpha, beta) = density.correction_step(name, q, _positive(error))
        summary, extra = f"q + r is in {name}-strict, for {step.note}.", {"alpha": alpha, "beta": beta}
        return built(
            q + step.polynomial, membership.also(step.draft), summary, class_name=f"{name}-strict", extra=extra
        )

    return within(None, work)
