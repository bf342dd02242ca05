"""The one exact polynomial that a picture draws for a claim, whatever the form of its subject."""

from itertools import pairwise
from math import comb
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from certqsp.checker.enclosures.constants import enclose_coefficients
from certqsp.checker.fields import REAL_LINE, Field, Interval
from certqsp.checker.polynomial import Chebyshev, Polynomial, Powers, X
from certqsp.checker.responses import Response
from certqsp.checker.subject import Box, in_basis, read_polynomial
from certqsp.checker.targets import Formula, Series, Table, Target
from certqsp.checker.trees import Tree
from certqsp.render.outline import Part
from certqsp.render.sampling import to_float

MAX_CONTINUED = 500  # the most steps of a sequence that is drawn beyond its signal's range
MAX_SPREAD = 300  # the greatest degree of a box whose width is drawn


class Drawn(NamedTuple):
    p: Polynomial
    label: str = "p"
    name: str = "p(x)"
    variable: str = "x"
    domain: Interval = REAL_LINE
    """Where p is as good as the subject itself."""
    box: Box | None = None

    def spread(self, x: np.ndarray) -> np.ndarray | None:
        """The greatest distance from p to a polynomial of its box."""
        if self.box is None or len(self.box.radii) > MAX_SPREAD:
            return None
        basis, n = self.box.basis, len(self.box.radii) - 1
        with np.errstate(all="ignore"):
            if basis == "bernstein":
                values = np.array([float(comb(n, k)) * x**k * (1 - x) ** (n - k) for k in range(n + 1)]).T
            elif basis == "monomial":
                values = np.vander(x, n + 1, increasing=True)
            else:
                values = np.polynomial.chebyshev.chebvander(x if basis == "chebyshev" else 2 * x - 1, n)
            return np.abs(values) @ np.array([to_float(r) for r in self.box.radii])


def drawn(part: Part) -> Drawn:
    subject = part.subject
    assert subject is not None
    if isinstance(subject, Response):
        return _sequence(subject, "radii" in subject.field)
    if subject.has_constants:
        box = enclose_coefficients(subject.field, 2 * part.evidence["bits"].value + 256)
        return Drawn(in_basis(box.centres, box.basis))
    if part.kind == "membership" and "example" in part.evidence:
        return Drawn(read_polynomial(part.evidence["example"]), "one such p")
    if "radii" in subject.field:
        return Drawn(in_basis(subject.box.centres, subject.box.basis), "p as given", box=subject.box)
    p, primes = subject.parts[0], "′" * part.get("derivative", 0)
    for _ in primes:
        p = p.to_powers().derivative()
    return Drawn(p, f"p{primes}" + ", within the radii" * ("member" in part.claim), f"p{primes}(x)")


def _sequence(subject: Response, has_radii: bool) -> Drawn:
    is_continued = subject.steps <= MAX_CONTINUED
    bits = max(subject.bits.value + 16, 128 + 4 * subject.steps * is_continued)
    p = Response(subject.field, Field(min(bits, 2**17), "bits")).curve.centre
    is_transition = subject.entry.name == "transition"
    entry = subject.entry.symbol.replace("U10", "U₁₀").replace("U00", "U₀₀").replace("^2", "²")
    return Drawn(
        p,
        f"p = {entry} of the {'central ' * has_radii}phases",
        variable="x = sin²(θ/2)" if is_transition else "x = cos(θ/2)",
        domain=REAL_LINE if is_continued else Interval(mpq(0 if is_transition else -1), mpq(1)),
    )


class Piece(NamedTuple):
    """On [a, b] a target is a polynomial plus, unless that is None, a formula."""

    a: mpq
    b: mpq
    polynomial: Polynomial
    formula: Tree = None


def pieces(target: Target, a: mpq, b: mpq) -> list[Piece]:
    if isinstance(target, Series):
        return [Piece(a, b, target.polynomial)]
    if isinstance(target, Formula):
        return [Piece(a, b, Powers([]), target.tree)]
    assert isinstance(target, Table)
    a, b = max(a, target.xs[0]), min(b, target.xs[-1])
    found = []
    for u, v in pairwise([a, *(x for x in target.xs if a < x < b), b] if a <= b else []):
        left, right = target.at(u)[0], target.at(v)[0]
        found.append(Piece(u, v, (X - u) * ((right - left) / (v - u or 1)) + left))
    return found


def difference(p: Polynomial, q: Polynomial) -> Polynomial:
    """p - q, in the Chebyshev basis if either is a long series in it."""
    return -(q - p) if isinstance(q, Chebyshev) and q.degree > p.degree else p - q
