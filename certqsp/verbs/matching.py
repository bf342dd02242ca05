"""Whether a proof is about a given input. The input is read by the readers and compared by the checker."""

from typing import Any

from certqsp.checker.fields import Field
from certqsp.checker.subject import read_polynomial as read_stated
from certqsp.prove.evidence import Json, listed
from certqsp.reading import read_polynomial


def mismatch(claim: Json, source: Any, options: dict[str, Any]) -> str | None:
    """How the claim's polynomial differs from the input, or None if they are the same."""
    given = read_polynomial(source, **options)
    if given.imaginary is not None or given.radii is not None or not given.values:
        return "the input's coefficients are not exact and real"
    stated, own = (
        read_stated(Field(p, "polynomial")) for p in (claim["polynomial"], listed(given.values, given.basis))
    )
    difference = own - stated
    if difference.degree < 0:
        return None
    k = next(k for k, c in enumerate(difference.numerators) if c)
    return f"they differ in the coefficient of {'T_' if given.basis == 'chebyshev' else 'x^'}{k}"
