"""`bound`: which values does a polynomial take on some intervals?"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from flint import fmpq

from certqsp.algebra.intervals import Interval
from certqsp.algebra.rationals import short_text, to_fraction
from certqsp.errors import InputError
from certqsp.prove.evidence import Json, listed
from certqsp.prove.ranges import decide_range, enclose_extremes
from certqsp.prove.signs import METHODS
from certqsp.reading import read_interval, read_number
from certqsp.verbs.hints import rounding_hint
from certqsp.verbs.inputs import Source, exact_polynomial, has_constants, require_real
from certqsp.verbs.options import digits_or, one_of
from certqsp.verbs.result import Result, Witness
from certqsp.verbs.sentences import domain_text, value_text
from certqsp.verbs.settling import confirmed, enclosure, stated, within

DEFAULT_DIGITS = 12


def bound(
    polynomial: Any,
    on: Any,
    *,
    min: Any = None,
    max: Any = None,
    method: str = "auto",
    digits: int | None = None,
    rounded: bool = False,
    tolerance: Any = None,
    basis: str | None = None,
    descending: bool = False,
    parity: str | None = None,
    timeout: float | None = None,
) -> Result:
    """Prove or refute min <= p <= max on closed intervals; without a bound, enclose both extremes.

    `on` is "A:B", a pair, or a list of these; an end may be infinite. Bad input raises InputError.
    """
    one_of(method, METHODS, "--method")
    source = Source(polynomial, basis, descending, parity, rounded, tolerance)
    return within(timeout, partial(_bound, source, on, min, max, method, digits_or(DEFAULT_DIGITS, digits)))


def read_domain(on: Any) -> list[Interval]:
    """One interval or several."""
    several = isinstance(on, list | tuple) and all(
        isinstance(item, list | tuple) or (isinstance(item, str) and ":" in item) for item in on
    )
    if several and not on:
        raise InputError("--on needs at least one interval")
    return [Interval(*read_interval(item)) for item in (on if several else [on])]


def _bound(source: Source, domain: Any, least: Any, most: Any, method: str, digits: int) -> Result:
    on = read_domain(domain)
    low = None if least is None else read_number(least, "--min")
    high = None if most is None else read_number(most, "--max")
    if low is not None and high is not None and low > high:
        raise InputError("--min is above --max")
    given = source.read()
    require_real(given, "bound")
    if source.rounded or source.tolerance is not None or given.radii is not None or has_constants(given):
        from certqsp.prove.conditions import of_range
        from certqsp.verbs.inexact import Question, answer_inexact

        if low is None and high is None:
            raise InputError("rounded digits, balls and irrational constants need a claim: give --min or --max")
        question = Question(of_range(on, low, high, method), f"has {_inequality(low, high, on)}", method)
        if (result := answer_inexact(source, given, question)) is not None:
            return replace(result, reading=given.description)
    p = exact_polynomial(given, "bound")
    subject = listed(given.values, given.basis)
    common: Json = {"reading": given.description, "degree": max(p.degree(), 0)}
    if low is None and high is None:
        draft = enclose_extremes(p, on, digits, method).about(subject)
        extremes = {key: enclosure(draft.claim[key]) for key in ("minimum", "maximum")}
        notes = {key: _extreme_text(draft.claim[key], draft.evidence.get(key)) for key in extremes}
        return confirmed(draft, f"the extremes of p on {domain_text(on)} are enclosed.", notes, **extremes, **common)
    draft = decide_range(p, on, low, high, method).about(subject)
    if draft.holds:
        return confirmed(draft, f"{_inequality(low, high, on)}.", **common)
    x = stated(draft.evidence["x"])
    below = low is not None and p(x) < low
    condition = _inequality(low, None, on) if below else _inequality(None, high, on)
    summary = f"{value_text(x, p(x), low if below else high)}, which breaks {condition}."
    hint = rounding_hint(given, x, Interval(low, high))
    return confirmed(draft, summary, hint, witness=Witness(condition, to_fraction(x)), **common)


def _inequality(low: fmpq | None, high: fmpq | None, on: Sequence[Interval]) -> str:
    if high is None:
        return f"p(x) >= {short_text(low, 20)} on {domain_text(on)}"
    return (
        "" if low is None else f"{short_text(low, 20)} <= "
    ) + f"p(x) <= {short_text(high, 20)} on {domain_text(on)}"


def _extreme_text(ends: Json, x: str | None) -> str:
    if x is None:
        return f"{ends['lower']} (unbounded)"
    if ends["lower"] == ends["upper"]:
        return f"exactly {ends['lower']}, at x = {short_text(stated(x))}"
    return f"between {ends['lower']} and {ends['upper']}, at x = {short_text(stated(x))}"
