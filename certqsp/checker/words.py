"""Short text for the numbers and polynomials in a confirmed statement. A rounded figure says that it is."""

from itertools import islice

from gmpy2 import mpfr, mpq

from certqsp.checker.fields import Interval
from certqsp.checker.polynomial import Chebyshev, Polynomial, bit_size


def number(x: mpq) -> str:
    if bit_size(x) <= 6:
        return str(x)
    text = format(mpfr(x, 128), ".15g").removesuffix(".0")
    exact = mpq(text) == x
    if bit_size(x) <= 40 and not (exact and len(text) <= len(str(x))):
        return str(x)
    return text if exact else f"about {text}"


def enclosure(lower: mpq | None, upper: mpq) -> str:
    if lower is None:
        return f"at most {number(upper)}"
    return number(upper) if lower == upper else f"between {number(lower)} and {number(upper)}"


def domain(intervals: list[Interval]) -> str:
    shown = [
        ("(-inf" if low is None else f"[{number(low)}") + (", inf)" if high is None else f", {number(high)}]")
        for low, high in intervals
    ]
    return " and ".join(shown) if len(shown) <= 8 else f"the claim's {len(shown)} intervals"


def between(regions: list[tuple[Interval, Interval]]) -> str:
    """The words for regions that all have the same bounds."""
    low, high = regions[0][1]
    sides = ["" if low is None else f"{number(low)} <= ", "" if high is None else f" <= {number(high)}"]
    return f"{'p'.join(sides)} on {domain([region for region, _ in regions])}"


def formula(p: Polynomial, role: str) -> str:
    terms = list(islice((k for k, c in enumerate(p.numerators) if c), 9))
    if len(terms) > 8 or any(bit_size(p[k]) > 40 for k in terms):
        return f"the claim's {role} of degree {p.degree}"
    text = ""
    for k in terms:
        name = (
            f"T_{k}({'2x - 1' if p.span[0] == 0 else 'x'})" if isinstance(p, Chebyshev) else "x" if k == 1 else f"x^{k}"
        )
        size = abs(p[k])
        text += " - " if p[k] < 0 else " + "
        text += number(size) if k == 0 else name if size == 1 else f"{number(size)} {name}"
    return ("-" if text.startswith(" -") else "") + text[3:] or "0"
