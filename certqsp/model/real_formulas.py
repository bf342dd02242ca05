"""Terms and formulas in one real variable: what a theorem in Coq can say."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from flint import fmpq, fmpq_poly

MAX_DEGREE = 300
ZERO, ONE = fmpq(0), fmpq(1)


class NotExportable(Exception):
    """A claim has no form in Coq, for the reason in the message."""


def require_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise NotExportable(f"the degree {degree} is above the limit of {MAX_DEGREE} for Coq")


@dataclass(frozen=True)
class Operation:
    """One of +, -, *, /, neg, abs, sign, min and max."""

    name: str
    operands: tuple[Term, ...]


@dataclass(frozen=True)
class Power:
    base: Term
    exponent: int


@dataclass(frozen=True)
class ChebyshevT:
    degree: int
    argument: Term


@dataclass(frozen=True)
class IfAtMost:
    """`then` where a <= b, and `otherwise` elsewhere."""

    a: Term
    b: Term
    then: Term
    otherwise: Term


@dataclass(frozen=True, eq=False)
class Function:
    """A named term, with the polynomial that it is, if it is one."""

    name: str
    body: Term
    polynomial: fmpq_poly | None = None

    def __call__(self, argument: Term = "x") -> Call:
        return Call(self, argument)


@dataclass(frozen=True)
class Call:
    function: Function
    argument: Term


Term = fmpq | Literal["x"] | Operation | Power | ChebyshevT | IfAtMost | Call


@dataclass(frozen=True)
class Comparison:
    """A chain such as a <= b <= c. The sign is <=, < or =."""

    sign: str
    terms: tuple[Term, ...]


@dataclass(frozen=True)
class Within:
    """|term| <= bound."""

    term: Term
    bound: Term


@dataclass(frozen=True)
class Compound:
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
