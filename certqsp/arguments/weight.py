"""The weight of an error, from what its user gave."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from flint import fmpq

from certqsp.algebra.expression import Expression, as_json
from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import at_x, short_text
from certqsp.arguments.polynomial import require_exact
from certqsp.arguments.posing import Posed
from certqsp.arguments.target import formula_of
from certqsp.errors import InputError, argument
from certqsp.model.claims import Weight
from certqsp.prove.targets import Target
from certqsp.reading import Loaded, read_number, read_polynomial
from certqsp.reading.messages import located
from certqsp.reading.objects.scalars import is_instance
from certqsp.reading.targets import GivenFunction, Points, load_target
from certqsp.subjects.box import PolynomialBox
from certqsp.subjects.gqsp import GqspAngles
from certqsp.subjects.polynomial import IrrationalPolynomial, RationalPolynomial

NUMBERS = re.compile(r"[\[(]?([-+\d\s.,/eE]+)[\])]?")


def weight_option(weight: object, relative: bool) -> str | None:
    """The one of the two that was given, as its user writes it."""
    if not isinstance(relative, bool):
        raise InputError(f"{argument('relative')} must be true or false")
    if relative and weight is not None:
        raise InputError(f"give {argument('relative')} or {argument('weight')}, not both")
    return argument("relative") if relative else None if weight is None else argument("weight")


def read_weight(weight: object, relative: bool, target: Target, on: Sequence[Stretch]) -> Weight:
    """It is positive and finite on the intervals. A list has one number for each of them, in their order."""
    if weight_option(weight, relative) is None:
        return None
    if relative:
        if (x := target.vanishes_at(on)) is not None:
            raise InputError(f"{argument('relative')} divides by the target, which is 0 {at_x(x)}, in the domain")
        return "relative"
    if (numbers := _numbers(weight)) is not None:
        return _for_each_interval(numbers, on)
    with located(argument("weight")):
        found = load_target(weight, on=on)
        tree = found.tree if isinstance(found, GivenFunction) else _as_formula(found)
    if tree is None:
        raise InputError(f"{argument('weight')} must be a formula in x, or a number for each interval")
    formula = Target({"formula": as_json(tree)}, "the weight")
    with located(argument("weight")):
        x = formula.not_positive_at(on)
    if x is not None:
        raise InputError(f"{argument('weight')} must be positive and finite on the intervals, and is not {at_x(x)}")
    return formula.claim


def weighted(posed: Posed, weight: object, relative: bool) -> Posed:
    """The question about a distance on intervals, with its weight."""
    option, subject, question = weight_option(weight, relative), posed.subject, posed.question
    if question.other is None and (question.target is None or question.target.is_complex):
        raise InputError(f"{option} is for a real function and a real target")
    if question.target is None:
        raise InputError(f"{option} needs a formula, a polynomial or a table as the target, not a list of phases")
    if isinstance(subject, GqspAngles) or (isinstance(subject, RationalPolynomial) and subject.given.imaginary):
        raise InputError(f"{option} is for a real function; this one may take complex values")
    if posed.source.is_widened:
        raise InputError(f"{argument('rounded')} and {argument('tolerance')} do not go with {option}")
    if isinstance(subject, PolynomialBox | IrrationalPolynomial):
        raise InputError(f"with {option}, a polynomial must have rational coefficients")
    found = read_weight(weight, relative, question.target, question.on)
    return replace(posed, question=replace(question, weight=found))


def _as_formula(found: Points | Loaded) -> Expression | None:
    """Of a polynomial object. A bare list is none, as it could as well be one number for each interval."""
    if isinstance(found, Points) or found.is_bare_list:
        return None
    given = read_polynomial(found)
    require_exact(given, "a weight")
    return formula_of(replace(given, constants=tuple(map(str, given.values))))


def _numbers(weight: object) -> list[fmpq] | None:
    """None for a formula."""
    if weight.free_symbols if is_instance(weight, "sympy", "Basic") else callable(weight):  # type: ignore[attr-defined]
        return None
    entries: Iterable[object] = [weight]
    if isinstance(weight, str):
        listed = NUMBERS.fullmatch(weight.strip())
        if listed is None:
            return None
        entries = listed[1].split(",")
    elif isinstance(weight, Iterable) and getattr(weight, "ndim", None) != 0:
        entries = weight
    return [read_number(entry, argument("weight")) for entry in entries]


def _for_each_interval(numbers: list[fmpq], on: Sequence[Stretch]) -> tuple[fmpq, ...]:
    if len(numbers) == 1:
        numbers = numbers * len(on)
    if len(numbers) != len(on):
        intervals = "1 interval" if len(on) == 1 else f"{len(on)} intervals"
        raise InputError(f"{argument('weight')} has {len(numbers)} numbers for {intervals}; give one for each")
    for number, interval in zip(numbers, on):
        if number <= 0:
            place = ":".join(interval.texts())
            raise InputError(f"{argument('weight')} must be positive, and is {short_text(number)} on {place}")
    return tuple(numbers)
