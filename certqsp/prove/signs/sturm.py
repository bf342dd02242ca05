"""Evidence by Sturm's theorem: the table of the chain's signs."""

from itertools import pairwise

from flint import fmpq, fmpq_poly, fmpz_poly

from certqsp.algebra.intervals import Stretch
from certqsp.model.claims import Json
from certqsp.model.evidence import texts


def sturm_evidence(f: fmpq_poly, interval: Stretch) -> Json | None:
    """Evidence that f > 0, with columns at 0 and 1 where the interval holds them; None if f is not."""
    cuts = [x for x in (fmpq(0), fmpq(1)) if interval.holds(x) and x not in interval.finite_ends]
    points = [interval.low, *cuts, interval.high]
    rows = []
    a, b = f.numer(), f.numer().derivative()
    while a != 0:
        rows.append("".join(_sign(a, x, 1 if k else -1) for k, x in enumerate(points)))
        a, b = b, _negated_remainder(a, b)
    changes = {sum(u != v for u, v in pairwise(s for s in column if s != "0")) for column in zip(*rows)}
    if set(rows[0]) != {"+"} or len(changes) > 1:
        return None
    return {"rule": "sturm", "cuts": texts(cuts), "signs": rows}


def _negated_remainder(a: fmpz_poly, b: fmpz_poly) -> fmpz_poly:
    if b.degree() < 1:
        return fmpz_poly([])
    rest = a * abs(b.leading_coefficient()) ** (a.degree() - b.degree() + 1) % b  # exact, after this scaling
    return rest if rest == 0 else rest // -rest.content()


def _sign(p: fmpz_poly, x: fmpq | None, side: int) -> str:
    value = p.leading_coefficient() * side ** p.degree() if x is None else p(x)
    if value == 0:
        return "0"
    return "+" if value > 0 else "-"
