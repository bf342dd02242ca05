"""What a search knows of a function that it cannot hold exactly."""

from typing import NamedTuple

from gmpy2 import mpq

from certqsp.checker.core.fields import REAL_LINE, Interval
from certqsp.checker.core.polynomial import Polynomial
from certqsp.checker.language.terms import ExactPolynomial


class Curve(NamedTuple):
    """A function that is within `radius` of a polynomial; if that is not zero, on the polynomial's span only."""

    centre: Polynomial
    radius: mpq
    limits: Interval = REAL_LINE
    """Bounds that it has by its nature, on the span."""

    def at(self, x: mpq) -> tuple[mpq, mpq]:
        low, high = self.centre.near(x)
        return low - self.radius, high + self.radius


class Tube(NamedTuple):
    """A function that is within `radius` of a complex polynomial on the unit circle."""

    real: Polynomial
    imaginary: Polynomial
    radius: mpq

    def reach(self, real: Polynomial, imaginary: Polynomial) -> mpq:
        """A bound on the function's distance from another polynomial."""
        from certqsp.checker.sequences.gqsp import by_moduli

        step = by_moduli(ExactPolynomial(self.real, self.imaginary), ExactPolynomial(real, imaginary))
        return step.says.radius + self.radius
