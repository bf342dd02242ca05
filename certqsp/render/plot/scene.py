"""What a picture shows, as numbers that fit in doubles: panels with their axes, curves and regions."""

from dataclasses import dataclass, field
from math import log10
from typing import NamedTuple

from gmpy2 import mpfr, mpq

from certqsp.checker.core.fields import Interval
from certqsp.checker.meaning.notation import number
from certqsp.render.plot.sampling import HUGE, Floats, Trace, log2, to_float

LONGEST_FIGURE = 16  # characters
NARROW = mpq(1, 10**4)  # a range this small beside its values is drawn from an origin of its own
PLAIN_DECADES = range(-2, 3)  # the sizes that need no unit
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def figure(x: mpq, relation: str = "=") -> str:
    """The relation and x, as "= 1/3"; "≈ 0.333333" if x is long."""
    words = f"≈ {mpfr(x, 64):.6g}" if _is_long(x) else f"{relation} {number(x)}"
    return words.replace("e+", "e").replace(".0e", "e").removesuffix(".0").replace("-", "−").strip()


def power_of_ten(exponent: int) -> str:
    return f"10{str(exponent).translate(_RAISED)}" if exponent else "1"


def _is_long(x: mpq) -> bool:
    return len(number(x)) > LONGEST_FIGURE or "about" in number(x)


class Axis(NamedTuple):
    """A quantity q is drawn at (q - origin)/10^exponent."""

    name: str
    origin: mpq = mpq(0)
    exponent: int = 0
    origin_name: str = ""
    """What to call an origin that is too long to print."""

    @classmethod
    def showing(cls, name: str, low: mpq, high: mpq) -> "Axis":
        """An axis on which the values from low to high have short labels."""
        size = max(abs(low), abs(high))
        if 0 < high - low < size * NARROW:
            step = mpq(10) ** (_decade(high - low) + 1)
            origin = round(low / step) * step
            return cls.about(name, origin, max(abs(low - origin), abs(high - origin)))
        return cls.about(name, mpq(0), size)

    @classmethod
    def about(cls, name: str, origin: mpq, reach: mpq, origin_name: str = "") -> "Axis":
        exponent = _decade(reach) if reach else 0
        return cls(name, origin, 0 if exponent in PLAIN_DECADES else exponent, origin_name)

    @property
    def unit(self) -> mpq:
        return mpq(10) ** self.exponent

    def at(self, q: mpq) -> float:
        return to_float((q - self.origin) / self.unit)

    def span(self, interval: Interval) -> tuple[float, float]:
        low, high = interval
        return -HUGE if low is None else self.at(low), HUGE if high is None else self.at(high)

    @property
    def label(self) -> str:
        unit = f", in units of {power_of_ten(self.exponent)}" if self.exponent else ""
        return self.name + self._offset + unit

    @property
    def _offset(self) -> str:
        if not self.origin:
            return ""
        is_long = _is_long(abs(self.origin))
        if is_long and self.origin_name:
            return f" − {self.origin_name}"
        sign = "−" if self.origin > 0 else "+"
        size = figure(abs(self.origin), "")
        return f" {sign} ({size})" if is_long else f" {sign} {size}"


def _decade(x: mpq) -> int:
    exponent = int(log2(x) * log10(2)) + 2
    while mpq(10) ** exponent > x:
        exponent -= 1
    return exponent


class Shading(NamedTuple):
    """The values that a claim allows over a stretch of x."""

    x: tuple[float, float]
    y: tuple[float, float]


class Mark(NamedTuple):
    x: float
    y: float
    label: str


class Surface(NamedTuple):
    """Positive values over a grid, with a row for each y."""

    x: Floats
    y: Floats
    z: Floats
    limits: tuple[float, float]
    level: float
    """The bound that is claimed."""


@dataclass
class Panel:
    """One pair of axes. Every coordinate is in the units of its axis."""

    title: str
    x: Axis
    y: Axis
    x_limits: tuple[float, float]
    y_limits: tuple[float, float]
    curves: list[Trace]
    curve_label: str = "p"
    regions: list[Shading] = field(default_factory=list)
    region_label: str = "allowed"
    targets: list[Trace] = field(default_factory=list)
    target_label: str = ""
    spreads: list[Trace] = field(default_factory=list)
    """For each curve, how far the other polynomials of a box may be from it."""
    pinned: list[tuple[float, float]] = field(default_factory=list)
    """The points that the curve must pass through."""
    witness: Mark | None = None
    inset: "Panel | None" = None
    is_logarithmic: bool = False
    """Of the curves, of which a second has the target's label; or of the surface."""
    surface: Surface | None = None
