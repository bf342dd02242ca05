"""Certifiers for the paper's section 3. Each returns a Result whose proof the checker has confirmed."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

from flint import fmpq, fmpq_poly

from certqsp.algebra.rationals import short_text, to_fraction
from certqsp.api.confirm import confirmed, giving_up, remarked
from certqsp.api.result import Result
from certqsp.api.step import read_gap, read_kappa
from certqsp.arguments.options import digits_or, whole_number
from certqsp.construct.step import bernstein, peak_levelling, ripples
from certqsp.construct.step.bernstein_bound import prove_error_bound
from certqsp.construct.step.peaks import decide_equiripple, enclose_peaks, prove_peak_bounds
from certqsp.construct.step.step_function import HALF
from certqsp.errors import InputError
from certqsp.isolation import isolated
from certqsp.model.claims import Claim
from certqsp.model.draft import Draft
from certqsp.model.evidence import in_powers
from certqsp.prove.ranges import prove_values
from certqsp.reading import read_number
from certqsp.report import lemmas as reports
from certqsp.report.content import Remark, Reporter

MAX_ZEROS = 100
PEAK_DIGITS = 12
PEAKS = "p is the polynomial of Lemma 3.3, and a peak is its maximum between two zeros"


def built(p: fmpq_poly, draft: Draft[Claim], reporter: Reporter, source: str) -> Result:
    """The result for a polynomial that a lemma built. The checker does not know which lemma its facts are."""
    return remarked(confirmed(draft.about(in_powers(p)), reporter), Remark("paper", source))


@giving_up
def bernstein_step(degree: int) -> Result:
    """Lemma 3.1: Bernstein's step B_L is symmetric, and increases on [0, 1].

    Parameters
    ----------
    degree : int
        The degree L.

    Returns
    -------
    Result
        With the `coefficients` of B_L. The verdict says whether it is in P.

    Examples
    --------
    >>> lemmas.bernstein_step(9).verdict, lemmas.bernstein_step(7).verdict
    ('proved', 'refuted')
    """
    p = bernstein.bernstein_step(whole_number(degree, "the degree", 1, bernstein.MAX_DEGREE))
    draft = bernstein.prove_shape(p)
    return built(p, draft, reports.report_class, f"p is B_{degree} of Lemma 3.1")


@giving_up
def bernstein_step_error(degree: int, gap: Any) -> Result:
    """Lemma 3.2: the error of B_L is at most 2 exp(-2 L gap^2). This rests on Arb.

    Parameters
    ----------
    degree : int
        The degree L.
    gap : number
        Half the width of the step.

    Returns
    -------
    Result
        With the true `error` of B_L.

    Examples
    --------
    >>> round(float(lemmas.bernstein_step_error(21, "1/10").error), 3)
    0.174
    """
    p = bernstein.bernstein_step(whole_number(degree, "the degree", 1, bernstein.MAX_DEGREE))
    draft = prove_error_bound(p, degree, read_gap(gap))
    return built(p, draft, reports.report_step_error, f"p is B_{degree}, and the bound is that of Lemma 3.2")


def _read_zeros(zeros: Iterable[Any]) -> list[fmpq]:
    values = [read_number(a, f"zero {k + 1}") for k, a in enumerate(zeros)]
    if not 1 <= len(values) <= MAX_ZEROS:
        raise InputError(f"{len(values)} zeros make degree {4 * len(values) + 1}; give 1 to {MAX_ZEROS}")
    for a, b in pairwise([fmpq(0), *values, HALF]):
        if a >= b:
            raise InputError(
                f"the zeros must increase between 0 and 1/2, but {short_text(a)} is not below {short_text(b)}"
            )
    return values


@giving_up
def ripple(zeros: Iterable[Any]) -> Result:
    """Lemma 3.3: the polynomial of R_l with these double zeros has the properties (i) to (iv).

    Parameters
    ----------
    zeros : iterable of numbers
        The double zeros a_1 < ... < a_l, between 0 and 1/2.

    Returns
    -------
    Result
        With its exact `coefficients`.

    Examples
    --------
    >>> lemmas.ripple(["1/10", "1/5"]).degree
    9
    """
    values = _read_zeros(zeros)
    p = ripples.ripple_polynomial(values)
    return built(
        p, ripples.prove_properties(p, values), reports.report_properties, "these are (i) to (iv) of Lemma 3.3"
    )


@giving_up
def ripple_in_p(count: int) -> Result:
    """Lemma 3.4: find a polynomial of R_l that is in P.

    Parameters
    ----------
    count : int
        The number l of its double zeros.

    Returns
    -------
    Result
        With its `coefficients`, and its zeros as ``extra["zeros"]``.

    Examples
    --------
    >>> len(lemmas.ripple_in_p(2).extra["zeros"])
    2
    """
    zeros, draft = ripples.zeros_of_a_member(whole_number(count, "the number of zeros", 1, MAX_ZEROS))
    p = ripples.ripple_polynomial(zeros)
    return built(p, draft.also(prove_values(p, zeros, fmpq(0))), reports.report_zeros, "p is as in Lemma 3.4")


@giving_up
def ripple_peaks(zeros: Iterable[Any], digits: int = PEAK_DIGITS) -> Result:
    """Enclose the heights of the peaks of a polynomial of R_l.

    Parameters
    ----------
    zeros : iterable of numbers
        The double zeros a_1 < ... < a_l, between 0 and 1/2.
    digits : int
        The significant digits of each height.

    Returns
    -------
    Result
        With the enclosures, from left to right, as ``extra["peaks"]``.

    Examples
    --------
    >>> len(lemmas.ripple_peaks(["1/10", "1/5"]).extra["peaks"])
    2
    """
    digits = digits_or(PEAK_DIGITS, digits)
    values = _read_zeros(zeros)
    p = ripples.ripple_polynomial(values)
    peaks = enclose_peaks(p, values, digits)
    return built(p, peaks[0].also(*peaks[1:]), reports.report_peaks, PEAKS)


@giving_up
def ripple_peak_bounds(zeros: Iterable[Any]) -> Result:
    """Lemma 3.6: every peak of a polynomial of R_l lies strictly between its two bounds.

    The lower bounds have the printed exponent 4l - 1 if that holds, else the 4l + 1 that the paper's proof gives.

    Parameters
    ----------
    zeros : iterable of numbers
        The double zeros a_1 < ... < a_l, between 0 and 1/2.

    Returns
    -------
    Result
        With ``extra["bounds"]`` and ``extra["exponent"]``.

    Examples
    --------
    >>> lemmas.ripple_peak_bounds(["1/10", "1/5"]).verdict
    'proved'
    """
    values = _read_zeros(zeros)
    p = ripples.ripple_polynomial(values)
    exponent, draft = prove_peak_bounds(p, values)
    source = f"the bounds are those of Lemma 3.6, with the exponent {exponent}"
    result = built(p, draft, reports.report_peak_bounds, source)
    return replace(result, extra=result.extra | {"exponent": exponent})


@giving_up
def equiripple(zeros: Iterable[Any], tolerance: Any) -> Result:
    """Definition 3.5: prove or refute that the peaks of a polynomial of R_l are level.

    Parameters
    ----------
    zeros : iterable of numbers
        The double zeros a_1 < ... < a_l, between 0 and 1/2.
    tolerance : number
        The highest peak may be 1 + tolerance times the lowest.

    Returns
    -------
    Result
        The verdict, with its proof.

    Examples
    --------
    >>> lemmas.equiripple(["1/10", "1/5"], tolerance="1/100").verdict
    'refuted'
    """
    slack = read_number(tolerance, "the tolerance")
    if slack < 0:
        raise InputError("the tolerance must not be negative")
    values = _read_zeros(zeros)
    p = ripples.ripple_polynomial(values)
    draft = decide_equiripple(p, values, slack)
    return built(p, draft, reports.report_band if draft.holds else reports.report_ratio, PEAKS)


@isolated()
def level_peaks(zeros: Iterable[Any], kappa: Any = None) -> list[Fraction]:
    """Algorithm 1: move all the zeros but the last until the peaks are about level.

    Parameters
    ----------
    zeros : iterable of numbers
        The double zeros a_1 < ... < a_l, between 0 and 1/2.
    kappa : number, optional
        The zeros are rounded to multiples of this, 1e-4 by default.

    Returns
    -------
    list of Fraction
        The new zeros. They are a guess, for `equiripple` to certify.

    Examples
    --------
    >>> zeros = lemmas.level_peaks(["1/10", "1/5"])
    >>> lemmas.equiripple(zeros, tolerance="1/100").verdict
    'proved'
    """
    values = _read_zeros(zeros)
    unit = read_kappa(kappa)
    state = tuple(int((a / unit).round()) for a in values)
    if any(a >= b for a, b in pairwise([fmpq(0), *map(fmpq, state), HALF / unit])):
        raise InputError("kappa is too coarse to tell these zeros from each other, from 0 and from 1/2")
    return [to_fraction(k * unit) for k in peak_levelling.equalise(state, unit)]
