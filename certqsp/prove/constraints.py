"""One side of an interval of allowed values."""

from typing import NamedTuple, TypeVar

from flint import fmpq, fmpq_poly

from certqsp.algebra.intervals import Stretch

Value = TypeVar("Value", fmpq, fmpq_poly)


class Constraint(NamedTuple):
    """sign (value - bound) >= 0: a lower bound if the sign is 1, an upper bound if it is -1."""

    bound: fmpq
    sign: int

    @property
    def key(self) -> str:
        """Of its evidence."""
        return "min" if self.sign > 0 else "max"

    def slack(self, value: Value) -> Value:
        """Non-negative where the constraint holds."""
        return (value - self.bound) * self.sign


def constraints_of(allowed: Stretch) -> list[Constraint]:
    """One for each finite end, the lower first."""
    return [Constraint(bound, sign) for bound, sign in zip(allowed, (1, -1)) if bound is not None]


def constraint_on_side(allowed: Stretch, sign: int) -> Constraint | None:
    return next((constraint for constraint in constraints_of(allowed) if constraint.sign == sign), None)


def broken_constraint(allowed: Stretch, value: fmpq) -> Constraint | None:
    return next((constraint for constraint in constraints_of(allowed) if constraint.slack(value) < 0), None)
