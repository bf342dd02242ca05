"""Certifiers for the paper's section 1."""

from typing import Any

from certqsp.algebra.limits import MAX_DEGREE
from certqsp.api.certify import certify
from certqsp.api.confirm import confirmed, giving_up
from certqsp.api.result import Result
from certqsp.arguments.options import digits_or, whole_number
from certqsp.arguments.polynomial import Source, exact_polynomial
from certqsp.checker.sequences.constructible import failed_conditions
from certqsp.construct.decomposition import Decomposition, decompose_member
from certqsp.errors import InputError
from certqsp.isolation import isolated
from certqsp.model.claims import ConstructibleClaim
from certqsp.model.conversions import to_checker
from certqsp.model.draft import Draft
from certqsp.reading.expressions.laurent import read_laurent
from certqsp.reading.messages import located
from certqsp.report.claims import report_claim

DEFAULT_DIGITS = 30  # of a decomposition


@isolated()
def decompose(polynomial: Any, digits: int = DEFAULT_DIGITS, **reading: Any) -> Decomposition:
    """Lemmas 1.4 and 1.5: write a member of P or Q, and 1 less it, as sums of two squares.

    Parameters
    ----------
    polynomial : str, path, sequence or polynomial object
        As for `certqsp.certify`.
    digits : int
        Every coefficient is enclosed to within 10^-digits.
    **reading
        `basis`, `descending` and `parity`, as for `certqsp.certify`.

    Returns
    -------
    Decomposition
        The four polynomials a, b, c and d.

    Raises
    ------
    InputError
        With the refutation, if the polynomial is in neither class.

    Examples
    --------
    >>> a, b, c, d = lemmas.decompose("x^3")
    >>> (c(0.5) ** 2 + d(0.5) ** 2).contains(0.25**3)
    True
    """
    bits = digits_or(DEFAULT_DIGITS, digits) * 10 // 3 + 1  # 10/3 is above log2(10)
    given = Source(polynomial, **reading).read()
    p = exact_polynomial(given, "decompose")
    result = certify(given)
    if not result:
        raise InputError(result.summary)
    return decompose_member(p, str(result.class_name), bits)


@giving_up
def constructible(a: Any, b: Any, c: Any, d: Any, length: int | None = None) -> Result:
    """Theorem 1.3: prove or refute that A + iBX + iCY + iDZ is a sequence of `length` steps.

    Parameters
    ----------
    a, b, c, d : str or dict
        Laurent polynomials in z = e^(iθ/2), as text or as a dict from powers to numbers.
    length : int, optional
        By default it is the greatest degree.

    Returns
    -------
    Result
        The conditions that fail, of "i" to "iv" and "real", are ``extra["failed"]``.

    Examples
    --------
    >>> lemmas.constructible("(z + 1/z)/2", 0, "i(z - 1/z)/2", 0).verdict
    'proved'
    """
    four = []
    for name, source in zip("ABCD", (a, b, c, d)):
        with located(name):
            four.append(read_laurent(source))
    degree = max((abs(k) for terms in four for k in terms), default=0)
    steps = degree if length is None else whole_number(length, "the length", 0, MAX_DEGREE)
    failed = failed_conditions([{k: (to_checker(u), to_checker(v)) for k, (u, v) in t.items()} for t in four], steps)
    draft = Draft(ConstructibleClaim(steps, four), {}, holds=not failed)
    return confirmed(draft, report_claim)
