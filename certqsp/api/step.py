"""`step`: approximate the step function from P."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any

from flint import arb, ctx, fmpq

from certqsp.algebra.rationals import (
    ends,
    exact_text,
    midpoint,
    power_of_two,
    round_down,
    round_up,
    short_text,
    to_fraction,
)
from certqsp.api.arguments.options import digits_or, one_of, one_size, whole_number
from certqsp.api.confirm import confirmed, remarked, within
from certqsp.api.result import Result
from certqsp.construct.step import bernstein, optimal, peak_levelling
from certqsp.construct.step.optimal import Optimum, find_optimum
from certqsp.construct.step.ripples import peak_places, ripple_polynomial
from certqsp.construct.step.step_function import HALF, error_bounds, plateaus, prove_error, step_target
from certqsp.errors import InputError, UndecidedError, argument
from certqsp.model.bridge import P
from certqsp.model.claims import Claim
from certqsp.model.draft import Draft
from certqsp.prove.evidence import in_powers
from certqsp.prove.lower_bounds import none_within
from certqsp.prove.membership import decide_membership
from certqsp.reading import read_number
from certqsp.report.approximations import report_monotone_step, report_step
from certqsp.report.content import Remark

DEFAULT_DIGITS = 8
DEFAULT_KAPPA = fmpq(1, 10**4)
LIMITS = {
    "optimal": optimal.MAX_DEGREE,
    "bernstein": bernstein.MAX_DEGREE,
    "iterate": 4 * peak_levelling.MAX_COUNT + 1,
}


def step(
    gap: Any,
    *,
    degree: int | None = None,
    error: Any = None,
    method: str = "optimal",
    kappa: Any = None,
    digits: int | None = None,
    timeout: float | None = None,
) -> Result:
    """A member of P near 0 on [0, 1/2 - gap] and near 1 on [1/2 + gap, 1], with a proof of its error.

    Give the greatest degree, or the error to reach. Bad input raises InputError.
    """
    one_of(method, LIMITS, argument("method"))
    one_size(degree, error)
    if kappa is not None and method != "iterate":
        raise InputError(f"{argument('kappa')} belongs to {argument('method', 'iterate')}")
    if degree is not None:
        degree = whole_number(degree, f"{argument('degree')}, for {argument('method', method)},", 1, LIMITS[method])
    return within(timeout, partial(_step, gap, degree, error, method, kappa, digits_or(DEFAULT_DIGITS, digits)))


def read_gap(gap: Any) -> fmpq:
    value = read_number(gap, argument("gap"))
    if not 0 < value < HALF:
        raise InputError(f"{argument('gap')} must be between 0 and 1/2, not {short_text(value)}")
    return value


def read_kappa(kappa: Any) -> fmpq:
    value = DEFAULT_KAPPA if kappa is None else read_number(kappa, argument("kappa"))
    if not fmpq(1, 10**15) <= value < HALF:
        raise InputError(f"{argument('kappa')} must be between 1e-15 and 1/2, not {short_text(value)}")
    return value


def _step(width: Any, degree: int | None, error: Any, method: str, kappa: Any, digits: int) -> Result:
    gap = read_gap(width)
    asked = None if error is None else read_number(error, argument("error"))
    if asked is not None and asked <= 0:
        raise InputError(f"{argument('error')} must be positive: no polynomial of any degree equals the step function")
    if method == "bernstein":
        return _bernstein(gap, degree or _bernstein_degree(gap, asked), asked, digits)
    bits = 10 * (digits + 2) // 3 + 2
    if degree is None:
        optimum, before = _least_optimum(gap, asked, bits, method)
    else:
        optimum, before = find_optimum((degree - 1) // 4, gap, bits), None
    if method == "iterate" and optimum.degree > 1:
        return _iterate(optimum, degree, asked, read_kappa(kappa), digits)
    p = optimum.member()
    reached = p(HALF - gap)
    ceiling = reached if p.degree() == 1 else optimum.height * (1 + power_of_two(2 - optimum.bits))
    distance = prove_error(p, gap, HALF - gap, *error_bounds(reached, ceiling, digits, asked))
    unbeaten = _unbeaten(optimum, degree, digits)
    draft = decide_membership(p, P).also(distance, unbeaten)
    if before is not None:
        draft = draft.also(none_within(P, p.degree() - 1, step_target(gap), plateaus(gap), asked, before.weights()))
    return confirmed(draft.about(in_powers(p)), report_step)


def _unbeaten(optimum: Optimum, degree: int | None, digits: int) -> Draft[Claim]:
    best = round_down(optimum.height * (1 - power_of_two(2 - optimum.bits)), digits + 1)
    target, on = step_target(optimum.gap), plateaus(optimum.gap)
    return none_within(P, degree or optimum.degree, target, on, best, optimum.weights())


def _degree_estimate(model: Callable[[arb, fmpq], arb], gap: fmpq, error: fmpq) -> int:
    """The least degree 4l + 1 at which a falling model of the error is small enough, to about six digits."""
    with ctx.workprec(128 + gap.height_bits()):
        exponent = 1
        while model(arb(2) ** exponent, gap) > error:
            exponent *= 2
        low, high = arb(0), arb(exponent)
        for _ in range(24 + exponent.bit_length()):
            middle = (low + high) / 2
            low, high = (middle, high) if model(2**middle, gap) > error else (low, middle)
        return int((midpoint(2**low - 1) / 4).ceil()) * 4 + 1


def _beyond_limit(method: str, needed: int) -> InputError:
    size = exact_text(round_up(fmpq(max(needed, LIMITS[method] + 4)), 4))
    return InputError(
        f"that error would take degree about {size}; the limit for {argument('method', method)} is {LIMITS[method]}"
    )


def _bernstein_degree(gap: fmpq, error: fmpq) -> int:
    estimate = _degree_estimate(bernstein.estimated_error, gap, error)
    degree = bernstein.least_degree(gap, error) if estimate < 2 * LIMITS["bernstein"] else None
    if degree is None:
        raise _beyond_limit("bernstein", estimate)
    return degree


def _bernstein(gap: fmpq, degree: int, asked: fmpq | None, digits: int) -> Result:
    p = bernstein.bernstein_step(degree)
    exact = p(HALF - gap)
    distance = prove_error(p, gap, HALF - gap, *error_bounds(exact, exact, digits, asked))
    bound = round_up(ends(2 * arb(-2 * degree * gap * gap).exp())[1], 6)
    result = confirmed(bernstein.prove_shape(p).also(distance).about(in_powers(p)), report_monotone_step)
    result = replace(result, extra=result.extra | {"lemma_bound": exact_text(bound)})
    # A proof of this bound would rest on Arb, which the rest does not. `bernstein_step_error` gives one.
    return remarked(result, Remark("Lemma 3.2", f"its bound 2 exp(-2 L gap^2) is about {exact_text(bound)}"))


def _least_optimum(gap: fmpq, error: fmpq, bits: int, method: str) -> tuple[Optimum, Optimum | None]:
    """The first optimum that is good enough and the one before it, both clear of the error by their accuracy."""
    estimate = _degree_estimate(optimal.estimated_error, gap, error)
    if estimate > LIMITS[method] + 4:
        raise _beyond_limit(method, estimate)

    @cache
    def optimum(count: int) -> Optimum:
        for accuracy in (bits, 4 * bits, 16 * bits + 2 * error.height_bits()):
            found = find_optimum(count, gap, accuracy)
            if abs(found.height - error) > error * power_of_two(4 - accuracy) or (count == 0 and found.height <= error):
                return found
        raise UndecidedError(f"the error asked for is too near the optimum of degree {found.degree} to tell them apart")

    low, high, count, stride = -1, None, estimate // 4, 1  # gallop from the estimate, then bisect
    while high is None or high - low > 1:
        if 4 * (low + 1) + 1 > LIMITS[method]:
            raise _beyond_limit(method, estimate)
        count = min(count, LIMITS[method] // 4)
        low, high = (low, count) if optimum(count).height <= error else (count, high)
        count = low + stride if high is None else max(high - stride, (low + high) // 2)
        stride *= 2
    return optimum(high), optimum(low) if high else None


def _iterate(optimum: Optimum, degree: int | None, asked: fmpq | None, kappa: fmpq, digits: int) -> Result:
    gap = optimum.gap
    while True:
        zeros = peak_levelling.fit_to_gap(optimum.degree // 4, gap, kappa)
        p = ripple_polynomial(zeros)
        x = max([HALF - gap, *peak_places(p, zeros, optimum.bits + 32)], key=p)
        ceiling = p(x) * (1 + power_of_two(-optimum.bits))
        if asked is None or ceiling <= asked:
            break
        if optimum.degree + 4 > LIMITS["iterate"]:
            raise UndecidedError(
                f"the iteration reaches only {short_text(ceiling)} at its limit; try a smaller {argument('kappa')}"
            )
        optimum = find_optimum(optimum.degree // 4 + 1, gap, optimum.bits)
    distance = prove_error(p, gap, x, *error_bounds(p(x), ceiling, digits, asked))
    draft = decide_membership(p, P).also(distance, _unbeaten(optimum, degree, digits))
    result = replace(confirmed(draft.about(in_powers(p)), report_step), extra={"zeros": list(map(to_fraction, zeros))})
    return remarked(result, Remark("zeros", ", ".join(short_text(a, 16) for a in zeros)))
