"""Lemmas 1.4 and 1.5 for a polynomial as a user gives it."""

from typing import Any

from certqsp.construct.decomposition import Decomposition, decompose_member
from certqsp.errors import InputError
from certqsp.reading import read_polynomial
from certqsp.verbs.certifying import certify
from certqsp.verbs.inputs import exact_polynomial
from certqsp.verbs.options import digits_or


def decompose(polynomial: Any, digits: int = 30, **reading: Any) -> Decomposition:
    """The a, b, c, d of Lemma 1.4 (P) or 1.5 (Q) as ball polynomials, every radius below 10^-digits.

    `reading` takes basis, descending and parity. A non-member raises InputError with its refutation.
    """
    bits = digits_or(30, digits) * 10 // 3 + 1
    given = read_polynomial(polynomial, **reading)
    p = exact_polynomial(given, "decompose")
    result = certify(given)
    if not result:
        raise InputError(result.summary)
    return decompose_member(p, str(result.class_name), bits)
