"""`step`: approximate the step function from P."""

from dataclasses import replace
from functools import partial
from typing import Any

from flint import arb, fmpq

from certqsp.algebra.rationals import ends, exact_text, round_up, short_text, to_fraction
from certqsp.api.confirm import confirmed, remarked, within
from certqsp.api.result import Result
from certqsp.arguments.options import digits_or, one_of, one_size, whole_number
from certqsp.construct.step.members import MAX_DEGREES, StepRequest, by_bernstein, by_exchange, by_levelling
from certqsp.construct.step.step_function import HALF
from certqsp.errors import InputError, argument
from certqsp.files import Path
from certqsp.output.saving import saving
from certqsp.reading import read_number
from certqsp.report.approximations import report_monotone_step, report_step
from certqsp.report.content import Remark

DEFAULT_DIGITS = 8
DEFAULT_KAPPA = fmpq(1, 10**4)
LEAST_KAPPA = fmpq(1, 10**15)
REMARK_DIGITS = 6
ZERO_DIGITS = 16


def step(
    gap: Any,
    *,
    degree: int | None = None,
    error: Any = None,
    method: str = "optimal",
    kappa: Any = None,
    digits: int | None = None,
    save: Path | None = None,
    timeout: float | None = None,
) -> Result:
    """Find a member of P that is near 0 on [0, 1/2 - gap] and near 1 on [1/2 + gap, 1], with a proof of its error.

    Parameters
    ----------
    gap : number
        Half the width of the step, between 0 and 1/2.
    degree : int, optional
        The greatest degree allowed. Give this or `error`.
    error : number, optional
        The error to reach, with the least degree.
    method : {"optimal", "bernstein", "iterate"}
        The best member, Bernstein's polynomial, or Algorithm 1 of Sarkar and Yoder.
    kappa : number, optional
        For "iterate": the smallest move of a zero, 1e-4 by default.
    digits : int, optional
        The significant digits of the error, 8 by default.
    save : path, optional
        A .npy, .csv, .json or .txt file for the coefficients alone.
    timeout : float, optional
        Seconds after which the verdict is "undecided".

    Returns
    -------
    Result
        With `coefficients`, `polynomial` and `error`; for "optimal", also `best_possible`.

    Raises
    ------
    InputError
        If the input is damaged or ambiguous, or an argument is out of range.

    Examples
    --------
    >>> round(float(certqsp.step("1/10", degree=13).error), 5)
    0.02995
    """
    one_of(method, MAX_DEGREES, argument("method"))
    one_size(degree, error)
    if kappa is not None and method != "iterate":
        raise InputError(f"{argument('kappa')} belongs to {argument('method', 'iterate')}")
    if degree is not None:
        degree = whole_number(
            degree, f"{argument('degree')}, for {argument('method', method)},", 1, MAX_DEGREES[method]
        )
    work = partial(_step, gap, degree, error, method, kappa, digits_or(DEFAULT_DIGITS, digits))
    return saving(save, partial(within, timeout, work))


def read_gap(gap: object) -> fmpq:
    value = read_number(gap, argument("gap"))
    if not 0 < value < HALF:
        raise InputError(f"{argument('gap')} must be between 0 and 1/2, not {short_text(value)}")
    return value


def read_kappa(kappa: object) -> fmpq:
    value = DEFAULT_KAPPA if kappa is None else read_number(kappa, argument("kappa"))
    if not LEAST_KAPPA <= value < HALF:
        raise InputError(f"{argument('kappa')} must be between 1e-15 and 1/2, not {short_text(value)}")
    return value


def _step(width: object, degree: int | None, error: object, method: str, kappa: object, digits: int) -> Result:
    gap = read_gap(width)
    asked = None if error is None else read_number(error, argument("error"))
    if asked is not None and asked <= 0:
        raise InputError(f"{argument('error')} must be positive: no polynomial of any degree equals the step function")
    request = StepRequest(gap, degree, asked, digits)
    if method == "bernstein":
        return _bernstein(request)
    if method == "iterate":
        return _iterate(request, read_kappa(kappa))
    return confirmed(by_exchange(request), report_step)


def _bernstein(request: StepRequest) -> Result:
    degree, draft = by_bernstein(request)
    bound = exact_text(round_up(ends(2 * arb(-2 * degree * request.gap**2).exp())[1], REMARK_DIGITS))
    result = confirmed(draft, report_monotone_step)
    result = replace(result, extra=result.extra | {"lemma_bound": bound})
    # A proof of this bound would rest on Arb, which the rest does not. `bernstein_step_error` gives one.
    return remarked(result, Remark("Lemma 3.2", f"its bound 2 exp(-2 L gap^2) is about {bound}"))


def _iterate(request: StepRequest, kappa: fmpq) -> Result:
    zeros, draft = by_levelling(request, kappa)
    result = confirmed(draft, report_step)
    if zeros is None:
        return result
    result = replace(result, extra={"zeros": [to_fraction(a) for a in zeros]})
    return remarked(result, Remark("zeros", ", ".join(short_text(a, ZERO_DIGITS) for a in zeros)))
