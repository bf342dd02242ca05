"""What `approximate` is asked: a target on intervals, and the polynomials that may approach it."""

from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from certqsp.algebra.intervals import SEGMENT, UNIT, Stretch
from certqsp.arguments.options import one_of
from certqsp.arguments.polynomial import Source, read_domain
from certqsp.arguments.target import read_target
from certqsp.checker.language.classes import PARITIES
from certqsp.errors import InputError, argument
from certqsp.model.claims import Bounded
from certqsp.prove.membership import default_class
from certqsp.prove.targets import Target
from certqsp.reading import read_number

NO_PARITY = "none"
BOUNDS = Stretch(fmpq(10) ** -50, fmpq(10) ** 50)  # well within what doubles hold
JUST_BEFORE = fmpq(1, 2**100)  # of its width: where an interval is looked at if the target is undefined at its end


def read_probability_problem(
    source: Source, domain: object, class_name: str | None
) -> tuple[Target, list[Stretch], str]:
    on = [UNIT] if domain is None else read_domain(domain)
    if not all(map(UNIT.covers, on)):
        raise InputError(
            f"{argument('on')} must lie within 0:1, where P and Q are probabilities;"
            f" for -1:1, give {argument('class_name', 'bounded')}"
        )
    target, took_options = read_target(source, on)
    if not took_options:
        source.refuse_list_options()
    low, high = max((interval.finite_ends for interval in on), key=lambda ends: ends[1])
    value = target.at(high) or target.at(high - (high - low) * JUST_BEFORE) or [fmpq(0)]
    return target, on, class_name or default_class(value[0]).name


def read_bounded_problem(
    source: Source, domain: object, most: object, degree: int | None
) -> tuple[Target, list[Stretch], Bounded]:
    bound = fmpq(1) if most is None else read_number(most, argument("max"))
    if not BOUNDS.holds(bound):
        raise InputError(f"{argument('max')} must be positive, from 1e-50 to 1e50")
    on = [SEGMENT] if domain is None else read_domain(domain)
    if not all(map(SEGMENT.covers, on)):
        raise InputError(f"{argument('on')} must lie within -1:1, where the polynomial is bounded")
    if source.parity is not None:
        one_of(source.parity, [*PARITIES, NO_PARITY], argument("parity"))
    target = _read(replace(source, parity=None) if source.parity == NO_PARITY else source, on)
    of = Bounded(_parity(source.parity, degree, target, on), bound)
    if degree == 0 and of.parity:
        raise InputError("an odd polynomial needs a degree of at least 1")
    return target, on, of


def _read(source: Source, on: Sequence[Stretch]) -> Target:
    """For a list of coefficients, the parity says as everywhere that it leaves out its zeros."""
    target, is_list = read_target(source, on)
    if not is_list and (source.basis or source.descending):
        raise InputError(
            f"{argument('basis')} and {argument('descending')} describe a list of coefficients, which the target is not"
        )
    if is_list and source.parity is not None and "coefficients" in target.claim:
        parity = PARITIES[source.parity]
        given = target.claim["coefficients"][parity::2]
        if len(given) > 1 and set(given[1 - parity :: 2]) == {"0"}:
            raise InputError(
                f"{argument('parity')} says that the list leaves out its zeros, but it seems to have them;"
                " without that option it is read whole"
            )
    return target


def _parity(asked: str | None, degree: int | None, target: Target, on: Sequence[Stretch]) -> int | None:
    if asked is not None:
        return PARITIES.get(asked)
    if degree is not None:
        return degree % 2
    if (own := target.parity(on)) is None:
        raise InputError(
            f"the target is neither even nor odd, so {argument('parity')} must say which p is to be;"
            f" {argument('parity', NO_PARITY)} allows both, for generalised QSP"
        )
    return own
