"""From a polynomial as it was given to what the search and the proof need."""

from flint import fmpq_poly

from certqsp.algebra.bases import to_polynomial
from certqsp.algebra.given import Given
from certqsp.errors import InputError


def exact_polynomial(given: Given, task: str) -> fmpq_poly:
    """The polynomial in powers of x, for a task that takes only exact real coefficients."""
    if given.imaginary is not None:
        k = next(k for k, value in enumerate(given.imaginary) if value)
        raise InputError(f"coefficient {k} is complex, and {task} takes real coefficients")
    if given.radii is not None or given.constants is not None or given.formula is not None:
        raise InputError(f"{task} takes exact rational coefficients, not balls or irrational constants")
    return to_polynomial(given.values, given.basis)
