"""Theorem 1.3: whether A + iBX + iCY + iDZ, for four Laurent polynomials, is a sequence of L steps."""

from certqsp.checker.core.fields import Field, require
from certqsp.checker.core.polynomial import MAX_DEGREE, Powers
from certqsp.checker.statement import Constructible, Laurent, Matrix


def read_laurent(field: Field) -> Laurent:
    start = field.only("start", "coefficients", "imaginary")["start"].count(MAX_DEGREE, least=-MAX_DEGREE)
    real, imaginary = (field[key].rationals(2 * MAX_DEGREE + 1) for key in ("coefficients", "imaginary"))
    field.require(len(real) == len(imaginary), "expected as many imaginary parts as real ones")
    return {start + k: pair for k, pair in enumerate(zip(real, imaginary)) if any(pair)}


def failed_conditions(four: list[Laurent], length: int) -> list[str]:
    n = max((abs(k) for terms in four for k in terms), default=0)
    parts = [[Powers.of([terms.get(k, (0, 0))[j] for k in range(-n, n + 1)]) for j in (0, 1)] for terms in four]
    real = sum((u * u - v * v for u, v in parts), -Powers.of([0] * 2 * n + [1]))
    imaginary = sum((u * v for u, v in parts), Powers([]))
    mirrored = [(terms.get(-k), u, v, s) for terms, s in zip(four, (1, -1, -1, 1)) for k, (u, v) in terms.items()]
    holds = {
        "i": real.degree < 0 and imaginary.degree < 0,
        "ii": n <= length,
        "iii": all((k - length) % 2 == 0 for terms in four for k in terms),
        "iv": all(other == (s * u, s * v) for other, u, v, s in mirrored),
        "real": all(other == (u, -v) for other, u, v, _ in mirrored),
    }
    return [name for name, is_met in holds.items() if not is_met]


def check_constructible(claim: Field, evidence: Field, holds: bool) -> Constructible:
    length = claim.only("A", "B", "C", "D", "length")["length"].count(MAX_DEGREE)
    evidence.only()
    four = [read_laurent(claim[name]) for name in "ABCD"]
    failed = failed_conditions(four, length)
    require(holds != bool(failed), "constructible", f"the conditions that fail are: {', '.join(failed) or 'none'}")
    return Constructible(Matrix(tuple(four)), length, tuple(failed))
