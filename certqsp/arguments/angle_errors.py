"""The option `angle_error`: a question about one list of angles becomes one about every list near it."""

from dataclasses import replace

from flint import fmpq

from certqsp.arguments.posing import Posed
from certqsp.errors import InputError, argument
from certqsp.reading import read_number
from certqsp.subjects.every_list import EveryList
from certqsp.subjects.gqsp import GqspAngles
from certqsp.subjects.phases import Phases

LARGEST = 10**6


def read_angle_error(given: object) -> fmpq | None:
    """None for "max"."""
    if isinstance(given, str) and given.strip() == "max":
        return None
    half_width = read_number(given, argument("angle_error"))
    if not 0 <= half_width <= LARGEST:
        raise InputError(f"{argument('angle_error')} must be max, or a number from 0 to {LARGEST}")
    return half_width


def with_angle_error(posed: Posed, angle_error: object) -> Posed:
    option, subject, question = argument("angle_error"), posed.subject, posed.question
    half_width = read_angle_error(angle_error)
    if posed.source.is_widened:
        raise InputError(
            f"{option} asks about every list nearby, and {argument('rounded')} and {argument('tolerance')} about some;"
            " give only one"
        )
    if question.complement is not None:
        raise InputError(f"{option} does not go with {argument('complement')}")
    if not isinstance(subject, Phases | GqspAngles):
        raise InputError(f"{option} is for angles, and the input is a polynomial; for phases, give their convention")
    if isinstance(subject, Phases) and any(subject.radii or ()):
        raise InputError(f"{option} is for numbers, and these phases have their own radii")
    if not question.is_about_values:
        raise InputError(f"on the circle, {option} needs a {argument('target')}")
    if half_width is None and not question.is_claim:
        claims = f"{argument('min')}, {argument('max')} or {argument('error')}"
        raise InputError(f"{argument('angle_error', 'max')} needs a claim: give {claims}")
    if half_width == 0:
        return posed
    if isinstance(subject, Phases):
        lists = EveryList(replace(subject, radii=None), (fmpq(1),) * len(subject.values), half_width)
    else:
        count = subject.degree + 1
        absent = count - 1 if subject.has_one_lambda else 0
        lists = EveryList(subject, (fmpq(1),) * (3 * count - absent) + (fmpq(0),) * absent, half_width)
    return replace(posed, subject=lists)
