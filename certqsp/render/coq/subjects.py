"""A subject of claims as real functions in Coq, each with a Chebyshev series that encloses it."""

from collections.abc import Callable
from typing import NamedTuple

from gmpy2 import mpfr, mpq


class Limits(NamedTuple):
    """Bounds that a function may meet, such as those that unitarity gives."""

    low: mpq
    high: mpq
    proof: str
    """Tactics for them, at each x of the enclosure's interval."""


class EnclosedPart(NamedTuple):
    """A function of the type R -> R."""

    name: str
    definition: str
    """The Coq text that defines it, for the reader."""
    series: str
    """A term of the type `series`."""
    proof: str
    """Tactics for `encloses name name_series low high`."""
    low: mpq
    high: mpq
    value: Callable[[mpq], mpq | mpfr]
    """At a point, to the precision of gmpy2's context. It only shows how much room a bound has."""
    limits: Limits | None = None


class CoqSubject(NamedTuple):
    """A real function, or the real and the imaginary part of a complex one."""

    parts: tuple[EnclosedPart, ...]
    degree: int
    """Of its series, roughly. The precision allows for a loss of its cube."""
    files: tuple[str, ...]
    """Those of the development that it needs."""
    data: str = ""
    """Definitions that come before those of the parts, for the reader."""
    lost_bits: int = 0
    """What its series lose beyond that."""
    working: str = ""
    """Definitions and lemmas that the series of its parts share."""
    blur: mpq = mpq(0)
    """For a complex function, the part of its series' radii that no precision removes."""
