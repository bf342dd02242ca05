"""The three ways to approximate the step function from P, each with the draft of its proof."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from flint import arb, ctx, fmpq

from certqsp.algebra.least_degree import least_degree
from certqsp.algebra.rationals import exact_text, midpoint, power_of_two, round_down, round_up, short_text
from certqsp.checker.language.classes import P
from certqsp.construct.step import bernstein, optimal, peak_levelling
from certqsp.construct.step.optimal import Optimum, find_optimum
from certqsp.construct.step.ripples import peak_places, ripple_polynomial
from certqsp.construct.step.step_function import HALF, error_bounds, plateaus, prove_error, step_target
from certqsp.errors import InputError, UndecidedError, argument, present
from certqsp.model.claims import Claim
from certqsp.model.draft import Draft
from certqsp.model.evidence import in_powers
from certqsp.prove.lower_bounds import none_within
from certqsp.prove.membership import decide_membership

PERIOD = 4  # the symmetric members of P have the degrees 4l + 1
MAX_DEGREES = {
    "optimal": optimal.MAX_DEGREE,
    "bernstein": bernstein.MAX_DEGREE,
    "iterate": PERIOD * peak_levelling.MAX_COUNT + 1,
}

# Heuristics.
MODEL_BITS = 128  # the precision of a model of the error, beyond the size of the gap
ESTIMATE_BITS = 24  # of an estimated degree
CLOSER_LOOK = 4  # times the bits, when an optimum is too near the error to tell
ESTIMATE_DIGITS = 4
PLACE_BITS = 32  # of the place of a peak, beyond those of its height


class StepRequest(NamedTuple):
    """Exactly one of `degree` and `error` is given."""

    gap: fmpq
    degree: int | None
    error: fmpq | None
    digits: int

    @property
    def bits(self) -> int:
        """Enough for two more digits than are printed; a digit takes less than 10/3 bits."""
        return 10 * (self.digits + 2) // 3 + 2


def by_bernstein(request: StepRequest) -> tuple[int, Draft[Claim]]:
    """The L of B_L, and the claims of Lemma 3.1 with its error."""
    gap = request.gap
    degree = request.degree or _bernstein_degree(gap, present(request.error))
    p = bernstein.bernstein_step(degree)
    exact = p(HALF - gap)
    distance = prove_error(p, gap, HALF - gap, *error_bounds(exact, exact, request.digits, request.error))
    return degree, bernstein.prove_shape(p).also(distance).about(in_powers(p))


def by_exchange(request: StepRequest) -> Draft[Claim]:
    """The best member."""
    return _prove_optimum(request, *_optimum(request, "optimal"))


def by_levelling(request: StepRequest, kappa: fmpq) -> tuple[list[fmpq] | None, Draft[Claim]]:
    """The zeros that Algorithm 1 finds, and the claims about their polynomial. At degree 1 there are none to move."""
    optimum, before = _optimum(request, "iterate")
    if optimum.degree == 1:
        return None, _prove_optimum(request, optimum, before)
    gap = request.gap
    while True:
        zeros = peak_levelling.fit_to_gap(optimum.degree // PERIOD, gap, kappa)
        p = ripple_polynomial(zeros)
        x = max([HALF - gap, *peak_places(p, zeros, optimum.bits + PLACE_BITS)], key=p)
        ceiling = p(x) * (1 + power_of_two(-optimum.bits))
        if request.error is None or ceiling <= request.error:
            break
        if optimum.degree + PERIOD > MAX_DEGREES["iterate"]:
            raise UndecidedError(
                f"the iteration reaches only {short_text(ceiling)} at its limit; try a smaller {argument('kappa')}"
            )
        optimum = find_optimum(optimum.degree // PERIOD + 1, gap, optimum.bits)
    distance = prove_error(p, gap, x, *error_bounds(p(x), ceiling, request.digits, request.error))
    return zeros, decide_membership(p, P).also(distance, _unbeaten(request, optimum)).about(in_powers(p))


def _prove_optimum(request: StepRequest, optimum: Optimum, before: Optimum | None) -> Draft[Claim]:
    gap = request.gap
    p = optimum.member()
    reached = p(HALF - gap)
    ceiling = reached if p.degree() == 1 else optimum.height * (1 + power_of_two(2 - optimum.bits))
    distance = prove_error(p, gap, HALF - gap, *error_bounds(reached, ceiling, request.digits, request.error))
    draft = decide_membership(p, P).also(distance, _unbeaten(request, optimum))
    if before is not None:
        error = present(request.error)
        draft = draft.also(none_within(P, p.degree() - 1, step_target(gap), plateaus(gap), error, before.weights()))
    return draft.about(in_powers(p))


def _unbeaten(request: StepRequest, optimum: Optimum) -> Draft[Claim]:
    best = round_down(optimum.height * (1 - power_of_two(2 - optimum.bits)), request.digits + 1)
    degree = request.degree or optimum.degree
    return none_within(P, degree, step_target(request.gap), plateaus(request.gap), best, optimum.weights())


def _optimum(request: StepRequest, method: str) -> tuple[Optimum, Optimum | None]:
    """The optimum asked for; for an error, also the one before it, which is not good enough."""
    gap, degree, error, _ = request
    if error is None:
        return find_optimum((present(degree) - 1) // PERIOD, gap, request.bits), None
    estimate = _degree_estimate(optimal.estimated_error, gap, error)
    if estimate > MAX_DEGREES[method] + PERIOD:
        raise _beyond_limit(method, estimate)

    @cache
    def at(degree: int) -> Optimum:
        return _clear_of(error, degree, request)

    degrees = range(1, MAX_DEGREES[method] + 1, PERIOD)
    least = least_degree(degrees, lambda degree: at(degree).height <= error, estimate=estimate)
    if least is None:
        raise _beyond_limit(method, estimate)
    return at(least), at(least - PERIOD) if least > 1 else None


def _clear_of(error: fmpq, degree: int, request: StepRequest) -> Optimum:
    """The optimum of that degree, so accurate that it is plainly above or below the error."""
    for bits in (request.bits, CLOSER_LOOK * request.bits, CLOSER_LOOK**2 * request.bits + 2 * error.height_bits()):
        found = find_optimum(degree // PERIOD, request.gap, bits)
        is_exact = degree == 1
        if abs(found.height - error) > error * power_of_two(4 - bits) or (is_exact and found.height <= error):
            return found
    raise UndecidedError(f"the error asked for is too near the optimum of degree {degree} to tell them apart")


def _bernstein_degree(gap: fmpq, error: fmpq) -> int:
    estimate = _degree_estimate(bernstein.estimated_error, gap, error)
    if estimate < 2 * bernstein.MAX_DEGREE:
        degrees = range(1, bernstein.MAX_DEGREE + 1, PERIOD)  # only these are in P
        least = least_degree(degrees, lambda degree: bernstein.exact_error(degree, gap) <= error, estimate=estimate)
        if least is not None:
            return least
    raise _beyond_limit("bernstein", estimate)


def _degree_estimate(model: Callable[[arb, fmpq], arb], gap: fmpq, error: fmpq) -> int:
    """The least degree 4l + 1 at which a falling model of the error is small enough, by bisecting its logarithm."""
    with ctx.workprec(MODEL_BITS + gap.height_bits()):
        exponent = 1
        while model(arb(2) ** exponent, gap) > error:
            exponent *= 2
        low, high = arb(0), arb(exponent)
        for _ in range(ESTIMATE_BITS + exponent.bit_length()):
            middle = (low + high) / 2
            if model(2**middle, gap) > error:
                low = middle
            else:
                high = middle
        return int((midpoint(2**low - 1) / PERIOD).ceil()) * PERIOD + 1


def _beyond_limit(method: str, needed: int) -> InputError:
    limit = MAX_DEGREES[method]
    size = exact_text(round_up(fmpq(max(needed, limit + PERIOD)), ESTIMATE_DIGITS))
    return InputError(
        f"that error would take degree about {size}; the limit for {argument('method', method)} is {limit}"
    )
