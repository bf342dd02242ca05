"""The kinds of row in the tables of conventions, units and entries, which are in `sequences` and `pulses`."""

from collections.abc import Callable
from typing import Protocol, Self, TypeVar

from certqsp.checker.core.fields import Interval
from certqsp.checker.core.polynomial import Chebyshev, Polynomial, Shifted
from certqsp.checker.records import Record


class AngleLike(Protocol):
    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self | int, /) -> Self: ...
    def __truediv__(self, other: int, /) -> Self: ...
    def __neg__(self) -> Self: ...


A = TypeVar("A", bound=AngleLike)


class Rewriting(Protocol):
    def __call__(self, phases: list[A], pi: A, /) -> list[A]: ...


class Convention(Record):
    name: str
    to_wx: Rewriting


class Unit(Record):
    name: str
    to_radians: Rewriting
    words: str


class Reduction(Record):
    """Half of a symmetric wx list, from the centre outwards."""

    name: str
    to_full: Rewriting


Lists = tuple[list[A], list[A], list[A]]


class GqspRewriting(Protocol):
    def __call__(self, theta: list[A], phi: list[A], lam: list[A], pi: A, /) -> Lists[A]: ...


class GqspConvention(Record):
    name: str
    to_motlagh_wiebe: GqspRewriting


class Entry(Record):
    name: str
    symbol: str
    variable: str
    """What x is."""
    signals: Interval
    """The values of x."""
    limits: Interval
    """The values that this entry of a unitary matrix can have."""
    basis: str
    degree_per_step: int
    from_amplitude: Callable[[Chebyshev, Chebyshev], Chebyshev]
    """From the real and imaginary parts of U00, as series in cos(θ/2)."""
    error_growth: int
    """An error of e <= 1 in U00 moves the entry by at most this many e."""

    def series(self, p: Polynomial) -> Chebyshev:
        """p in the entry's basis."""
        found = p.in_span(*self.signals.finite("span"))
        return (Chebyshev if self.basis == "chebyshev" else Shifted)(found.numerators, found.denominator)


class Variation(Record):
    """The amplitude error is `amplitude` times x, and the detuning is `detuning` times x. With both, x is a pair."""

    name: str
    variable: str
    amplitude: int
    detuning: int


class Measure(Record):
    """The squared modulus of an entry of U, or of its overlap with a gate."""

    name: str
    words: str
    symbol: str
