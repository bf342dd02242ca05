"""Angles, as formal sums of rational multiples of π and of inverse cosines of algebraic numbers."""

from typing import NamedTuple

from gmpy2 import mpq

from certqsp.checker.algebraic.number_field import FieldPolynomial
from certqsp.checker.core.budget import GCD, afford, limit, spend
from certqsp.checker.core.fields import require
from certqsp.checker.core.polynomial import bit_size

MAX_ANGLE_BITS = 2**20  # of all the multiples in one angle: a factor lengthens each, and a sequence holds many angles


class Arc(NamedTuple):
    """acos(a) or acosh(a), for the kind `cos` or `cosh`."""

    kind: str
    a: FieldPolynomial


class Summand(NamedTuple):
    """A power of π, times an arc if there is one. Units bring the powers: an arc in degrees is divided by π."""

    power_of_pi: int
    arc: Arc | None = None


class Angle:
    def __init__(self, multiples: dict[Summand, mpq]) -> None:
        self.multiples = {term: multiple for term, multiple in multiples.items() if multiple}
        spend(GCD, sum(map(bit_size, self.multiples.values())))
        limit(sum(map(bit_size, self.multiples.values())) <= MAX_ANGLE_BITS, "the numbers in an angle are too long")

    @classmethod
    def of(cls, number: mpq | int) -> "Angle":
        return cls({Summand(0): mpq(number)})

    def __add__(self, other: "Angle") -> "Angle":
        sums = {term: self.multiples.get(term, mpq(0)) + multiple for term, multiple in other.multiples.items()}
        return Angle(self.multiples | sums)

    def __neg__(self) -> "Angle":
        return self * -1

    def __sub__(self, other: "Angle") -> "Angle":
        return self + -other

    def __mul__(self, other: "Angle | int") -> "Angle":
        factor = other if isinstance(other, Angle) else Angle.of(other)
        if not self.multiples or not factor.multiples:
            return Angle({})
        if factor._is_scale:
            return self._scaled(*factor._scale())
        return factor._scaled(*self._scale())

    def __truediv__(self, other: "Angle | int") -> "Angle":
        power, multiple = (other if isinstance(other, Angle) else Angle.of(other))._scale()
        return self._scaled(-power, 1 / multiple)

    @property
    def _is_scale(self) -> bool:
        return [term.arc for term in self.multiples] == [None]

    def _scale(self) -> tuple[int, mpq]:
        """The k and the q of an angle that is q π^k."""
        require(self._is_scale, "algebraic", "an angle is multiplied or divided by another")
        ((term, multiple),) = self.multiples.items()
        return term.power_of_pi, multiple

    def _scaled(self, power: int, factor: mpq) -> "Angle":
        afford(len(self.multiples) * bit_size(factor))
        return Angle({Summand(k + power, arc): multiple * factor for (k, arc), multiple in self.multiples.items()})


PI = Angle({Summand(1): mpq(1)})
