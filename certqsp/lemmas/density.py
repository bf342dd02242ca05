"""Certifiers for the paper's section 2. Each returns a Result whose proof the checker has confirmed."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

from flint import fmpq, fmpq_poly

from certqsp.algebra.intervals import UNIT
from certqsp.algebra.rationals import short_text
from certqsp.api.confirm import confirmed, giving_up, remarked
from certqsp.api.result import Result
from certqsp.arguments.design_problem import read_probability_problem
from certqsp.arguments.options import one_of, whole_number
from certqsp.arguments.polynomial import Source, exact_polynomial
from certqsp.checker.language.classes import PROBABILITY_CLASSES
from certqsp.construct.density import approximant, monotone
from certqsp.errors import InputError
from certqsp.lemmas.step import built
from certqsp.model.evidence import Counterexample
from certqsp.prove.membership import default_class, value_at_one
from certqsp.prove.ranges import prove_strict_range
from certqsp.reading import read_number
from certqsp.reading.targets import Points, load_target
from certqsp.report import lemmas as reports
from certqsp.report.content import Remark


def _positive(error: Any) -> fmpq:
    if (value := read_number(error, "the error")) <= 0:
        raise InputError("the error must be positive")
    return value


def _reported(step: approximant.Stage, source: str) -> Result:
    return remarked(confirmed(step.draft, reports.report_nearness), Remark("paper", source))


@giving_up
def bernstein_approximation(target: Any, error: Any, class_name: str | None = None, on: Any = None) -> Result:
    """Lemmas 2.4, 2.7 and 2.12: a Bernstein polynomial near a target, with the properties (i) to (iv).

    Parameters
    ----------
    target : str, path or sequence
        As for `certqsp.approximate`.
    error : number
        The error to reach.
    class_name : {"P", "Q"}, optional
        By default it goes by the target's value at the right end.
    on : optional
        Closed intervals within [0, 1].

    Returns
    -------
    Result
        With `coefficients` and `error`.

    Examples
    --------
    >>> lemmas.bernstein_approximation("x^2", error="1/10").error.upper <= 0.1
    True
    """
    aim, intervals, name = read_probability_problem(
        Source(target), on, class_name and one_of(class_name, ("P", "Q"), "the class")
    )
    return _reported(
        approximant.smoothing_step(name, aim, intervals, _positive(error)),
        "p is the Bernstein polynomial of Lemmas 2.4, 2.7 and 2.12",
    )


@giving_up
def monotone_interpolation(points: Any) -> Result:
    """Lemma 2.5: a polynomial through some points that is strictly monotone between neighbours.

    Parameters
    ----------
    points : sequence of pairs, or path
        The points (x, y). Neighbours must differ in y.

    Returns
    -------
    Result
        With its `coefficients`.

    Examples
    --------
    >>> lemmas.monotone_interpolation([(0, 0), (1, 3), (2, 1)]).verdict
    'proved'
    """
    table = load_target(points)
    if not isinstance(table, Points):
        raise InputError("expected a table of points (x, y)")
    for (x, u), (_, v) in pairwise(table.rows):
        if u == v:
            raise InputError(f"the point at x = {short_text(x)} and the next have the same y")
    q, draft = monotone.interpolate(table.rows)
    return built(q, draft, reports.report_properties, "p is the interpolant of Lemma 2.5")


def _inner_polynomial(polynomial: Any) -> tuple[fmpq_poly, str]:
    p = exact_polynomial(Source(polynomial).read(), "this lemma")
    name = default_class(p(1)).name
    try:
        if p == 0 or p(0) != 0 or p(1) != value_at_one(PROBABILITY_CLASSES[name]):
            raise InputError("the polynomial must not be zero, and must be 0 at 0, and 0 or 1 at 1")
        prove_strict_range(p, [UNIT], fmpq(0), fmpq(1))
    except Counterexample as found:
        raise InputError(f"the polynomial must stay strictly between 0 and 1; see x = {short_text(found.x)}") from None
    return p, name


@giving_up
def monotone_approximation(polynomial: Any, error: Any) -> Result:
    """Lemmas 2.8 and 2.13: a polynomial q near the given one, with the properties (i) to (vi).

    Parameters
    ----------
    polynomial : str, sequence or Result
        It must be 0 at 0, 0 or 1 at 1, and strictly between 0 and 1 in between.
    error : number
        The distance allowed on [0, 1].

    Returns
    -------
    Result
        With the `coefficients` of q.

    Examples
    --------
    >>> lemmas.monotone_approximation("x^2", error="1/10").verdict
    'proved'
    """
    p, name = _inner_polynomial(polynomial)
    return _reported(
        approximant.interpolation_step(name, p, _positive(error)), "p is the interpolant q of Lemmas 2.8 and 2.13"
    )


@giving_up
def correction(alpha: int, beta: int) -> Result:
    """Lemma 2.6: r = x^(2 alpha + 1) (1 - x)^beta has the properties (a) to (c).

    Parameters
    ----------
    alpha, beta : int
        Both are at least 1.

    Returns
    -------
    Result
        With the `coefficients` of r, and its peak as ``extra["peak"]``.

    Examples
    --------
    >>> lemmas.correction(1, 2).degree
    5
    """
    alpha, beta = (whole_number(k, what, 1, approximant.MAX_EXPONENT) for k, what in ((alpha, "alpha"), (beta, "beta")))
    draft = approximant.prove_correction(alpha, beta)
    return built(
        approximant.correction(alpha, beta), draft, reports.report_correction, "these are (a) to (c) of Lemma 2.6"
    )


@giving_up
def corrected(polynomial: Any, error: Any) -> Result:
    """Theorems 2.9 and 2.14: add a small r to a polynomial q, so that the sum is in P-strict or Q-strict.

    Parameters
    ----------
    polynomial : str, sequence or Result
        A q as in Lemma 2.8, such as the result of `monotone_approximation`.
    error : number
        The greatest size of r on [0, 1].

    Returns
    -------
    Result
        With the `coefficients` of q + r, and the exponents of r as ``extra["alpha"]`` and ``extra["beta"]``.

    Examples
    --------
    >>> q = lemmas.monotone_approximation("x^2", error="1/10")
    >>> lemmas.corrected(q, error="1/100").class_name
    'P-strict'
    """
    q, name = _inner_polynomial(polynomial)
    step, membership, (alpha, beta) = approximant.correction_step(name, q, _positive(error))
    source = f"p is q + r of Theorems 2.9 and 2.14, for {step.note}"
    result = built(q + step.polynomial, membership.also(step.draft), reports.report_class, source)
    return replace(result, extra={"alpha": alpha, "beta": beta})
