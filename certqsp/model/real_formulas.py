"""Terms and formulas in one real variable: what a theorem in Coq can say."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from flint import fmpq, fmpq_poly

from certqsp.checker.records import Record

MAX_DEGREE = 300
ZERO, ONE = fmpq(0), fmpq(1)


class NotExportable(Exception):
    """A claim has no form in Coq, for the reason in the message."""


class IrrationalKink(NotExportable):
    """Exact arithmetic cuts the line only at rational points."""


def require_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise NotExportable(f"the degree {degree} is above the limit of {MAX_DEGREE} for Coq")


class Operation(Record):
    """One of +, -, *, /, neg, abs, sign, min and max; an elementary function, such as exp or power; or pi."""

    name: str
    operands: tuple[Term, ...]


class Power(Record):
    base: Term
    exponent: int


class ChebyshevT(Record):
    degree: int
    argument: Term


class IfAtMost(Record):
    """`then` where a <= b, and `otherwise` elsewhere."""

    a: Term
    b: Term
    then: Term
    otherwise: Term


@dataclass(frozen=True, eq=False)
class NamedTerm:
    """A named term, with the polynomial that it is, if it is one."""

    name: str
    body: Term | None
    """None if it is defined in another way."""
    polynomial: fmpq_poly | None = None

    def __call__(self, argument: Term = "x") -> Call:
        return Call(self, argument)


class Call(Record):
    function: NamedTerm
    argument: Term


Term = fmpq | Literal["x"] | Operation | Power | ChebyshevT | IfAtMost | Call


class Comparison(Record):
    """A chain such as a <= b <= c. The sign is <=, < or =."""

    sign: str
    terms: tuple[Term, ...]


class Within(Record):
    """|term| <= bound."""

    term: Term
    bound: Term


class Compound(Record):
    """The joint is "and", "or" or "->"."""

    joint: str
    parts: tuple[Formula, ...]


Formula = Comparison | Within | Compound


def apply(name: str, *operands: Term) -> Operation:
    return Operation(name, operands)


def compare(sign: str, *terms: Term) -> Comparison:
    return Comparison(sign, terms)


def join(joint: str, *parts: Formula) -> Compound:
    return Compound(joint, parts)


def operands_of(item: Term | Formula) -> tuple[Term | Formula, ...]:
    match item:
        case Operation(_, operands) | Comparison(_, operands):
            return operands
        case Compound(_, parts):
            return parts
        case Power(a) | ChebyshevT(_, a) | Call(_, a):
            return (a,)
        case IfAtMost(a, b, c, d):
            return a, b, c, d
        case Within(a, b):
            return a, b
    return ()
