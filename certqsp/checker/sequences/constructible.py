"""Theorem 1.3: whether A + iBX + iCY + iDZ, for four Laurent polynomials, is a sequence of L steps."""

from dataclasses import replace

from certqsp.checker.core.fields import Field, require
from certqsp.checker.core.polynomial import MAX_DEGREE, Powers
from certqsp.checker.kernel.theorem import rule
from certqsp.checker.language.facts import Constructible
from certqsp.checker.language.terms import Laurent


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


@rule
def constructible(fact: Constructible) -> Constructible:
    failed = failed_conditions(list(fact.matrix.parts), fact.length)
    complaint = f"the conditions that fail are: {', '.join(failed) or 'none'}"
    require(fact.holds != bool(failed), "constructible", complaint)
    return replace(fact, failed=tuple(failed))
