"""Certifiers for the paper's section 1."""

from typing import Any

from certqsp.algebra.limits import MAX_DEGREE
from certqsp.api.arguments.options import digits_or, whole_number
from certqsp.api.arguments.polynomial import Source, exact_polynomial
from certqsp.api.certify import certify
from certqsp.api.confirm import confirmed, giving_up
from certqsp.api.result import Result
from certqsp.construct.decomposition import Decomposition, decompose_member
from certqsp.errors import InputError
from certqsp.isolation import isolated
from certqsp.model.bridge import failed_conditions
from certqsp.model.claims import ConstructibleClaim
from certqsp.model.conversions import to_checker
from certqsp.model.draft import Draft
from certqsp.reading.expressions.laurent import read_laurent
from certqsp.reading.messages import located
from certqsp.report.sequences import report_constructible


@isolated()
def decompose(polynomial: Any, digits: int = 30, **reading: Any) -> Decomposition:
    """The a, b, c, d of Lemma 1.4 (P) or 1.5 (Q) as ball polynomials, every radius below 10^-digits.

    `reading` takes basis, descending and parity. A non-member raises InputError with its refutation.
    """
    bits = digits_or(30, digits) * 10 // 3 + 1
    given = Source(polynomial, **reading).read()
    p = exact_polynomial(given, "decompose")
    result = certify(given)
    if not result:
        raise InputError(result.summary)
    return decompose_member(p, str(result.class_name), bits)


@giving_up
def constructible(a: Any, b: Any, c: Any, d: Any, length: int | None = None) -> Result:
    """Theorem 1.3: whether A + iBX + iCY + iDZ is a sequence of `length` steps, by default its largest degree.

    Each is a Laurent polynomial in z = e^(iθ/2): text, or a dict from powers to numbers. The conditions that fail,
    of "i" to "iv" and "real", are `extra["failed"]`.
    """
    four = []
    for name, source in zip("ABCD", (a, b, c, d)):
        with located(name):
            four.append(read_laurent(source))
    degree = max((abs(k) for terms in four for k in terms), default=0)
    steps = degree if length is None else whole_number(length, "the length", 0, MAX_DEGREE)
    failed = failed_conditions([{k: (to_checker(u), to_checker(v)) for k, (u, v) in t.items()} for t in four], steps)
    draft = Draft(ConstructibleClaim(steps, four), {}, holds=not failed)
    return confirmed(draft, report_constructible)
