"""`certify`: is a polynomial in a class?"""

from dataclasses import replace
from functools import partial
from typing import Any

from certqsp.algebra.rationals import from_fraction
from certqsp.api.confirm import confirmed, remarked, within
from certqsp.api.floats import noting_floats
from certqsp.api.leeway import noting_some
from certqsp.api.result import Result
from certqsp.arguments.options import one_of, whole_number
from certqsp.arguments.polynomial import Source, exact_polynomial, has_constants, require_real
from certqsp.errors import InputError, argument
from certqsp.model.bridge import CLASSES, MODULUS_CLASSES, PROBABILITY_CLASSES
from certqsp.model.inputs import Given
from certqsp.prove.evidence import listed
from certqsp.prove.membership import allowed_values, decide_membership, default_class
from certqsp.prove.signs.nonnegative import METHODS
from certqsp.report.claims import report_claim
from certqsp.report.hints import amplitude_hint, reading_hint, rounding_hint

MAX_MODULUS_DIGITS = 1000


@noting_floats
def certify(
    polynomial: Any,
    class_name: str | None = None,
    *,
    method: str = "auto",
    digits: int | None = None,
    rounded: bool = False,
    tolerance: Any = None,
    basis: str | None = None,
    descending: bool = False,
    parity: str | None = None,
    convention: str | None = None,
    entry: str | None = None,
    unit: str | None = None,
    reduced: str | None = None,
    columns: Any = None,
    select: str | None = None,
    timeout: float | None = None,
) -> Result:
    """Prove or refute that a polynomial is in a class.

    Parameters
    ----------
    polynomial : str, path, sequence or polynomial object
        An expression such as "3x - 4x^3", a list of coefficients with the constant first, a file, a NumPy, SymPy or
        FLINT polynomial, or a `Result` that holds one.
    class_name : {"P", "Q", "P-strict", "Q-strict", "bounded", "circle"}, optional
        By default it is P if p(1) is nearer 1 than 0, else Q.
    method : {"auto", "descartes", "sturm", "sos"}
        The kind of evidence. It does not affect the verdict.
    digits : int, optional
        For "bounded" and "circle": the significant digits of `maximum` and of the scale factor.
    rounded : bool
        Ask whether some polynomial within the printed digits passes.
    tolerance : number, optional
        Ask the same for this radius about each coefficient.
    basis : {"monomial", "chebyshev", "shifted-chebyshev", "bernstein"}, optional
        The basis of a list that does not state its own. The default is "monomial".
    descending : bool
        Whether the list starts with the highest power.
    parity : {"even", "odd"}, optional
        The list holds only those coefficients.
    convention, entry, unit, reduced : str, optional
        With a convention, the input is a list of phases, and p is its response. See `response`.
    columns : str or sequence of str, optional
        What each column of a table of pulses or phases holds, as in "phase,amplitude,duration". See `bound`.
    select : str, optional
        Which list of a file is meant, such as "s/coef" or "[:11]".
    timeout : float, optional
        Seconds after which the verdict is "undecided".

    Returns
    -------
    Result
        A member of P or Q has its `order`, and a refutation its `witness`. The classes "bounded" and "circle" have
        `maximum`, and outside the class ``extra["scale"]``, a factor that brings the polynomial into it.

    Raises
    ------
    InputError
        If the input is damaged or ambiguous, or an argument is out of range.

    Examples
    --------
    >>> certqsp.certify("10x^3 - 15x^4 + 6x^5").verdict
    'proved'
    >>> certqsp.certify([0, 0, 3, -2], "P").witness.x
    Fraction(-1, 1)
    """
    one_of(method, METHODS, argument("method"))
    if class_name is not None:
        one_of(class_name, CLASSES, argument("class_name"))
    if digits is not None:
        digits = whole_number(digits, argument("digits"), 1, MAX_MODULUS_DIGITS)
        if class_name not in MODULUS_CLASSES:
            raise InputError(f"{argument('digits')} is for the maximum, in the classes bounded and circle")
    source = Source(
        polynomial,
        select=select,
        basis=basis,
        descending=descending,
        parity=parity,
        rounded=rounded,
        tolerance=tolerance,
        convention=convention,
        entry=entry,
        unit=unit,
        reduced=reduced,
        columns=columns,
    )
    return within(timeout, partial(_certify, source, class_name, method, digits))


def _certify(source: Source, class_name: str | None, method: str, digits: int | None) -> Result:
    if _is_gqsp(source):
        from certqsp.api.claims.gqsp import certify_gqsp

        return certify_gqsp(source, class_name)
    if source.is_phases:
        from certqsp.api.claims.phase_lists import certify_phases

        return certify_phases(source, class_name)
    given = source.read()
    result = _certify_polynomial(source, given, class_name, method, digits)
    return noting_some(result, source, "coefficients", takes_balls=not has_constants(given))


def _certify_polynomial(
    source: Source, given: Given, class_name: str | None, method: str, digits: int | None
) -> Result:
    if class_name in ("bounded", "circle"):
        from certqsp.api.claims.sup_norm import certify_modulus

        found = certify_modulus(source, given, class_name, method, digits)
        return replace(found, reading=given.description, class_name=class_name)
    require_real(given, f"the class {class_name or 'P or Q'}")
    result = None
    if source.is_inexact(given):
        from certqsp.api.claims.inexact import certify_inexact

        result = certify_inexact(source, given, class_name, method)
    if result is None:
        result = _exact(given, class_name, method)
    if result.verdict == "refuted":
        result = remarked(result, reading_hint(given, class_name, source.descending, source.radius()))
    return replace(result, reading=given.description)


def _is_gqsp(source: Source) -> bool:
    """An expression is answered without loading the readers of angles."""
    if source.is_expression:
        return False
    from certqsp.arguments.gqsp import is_gqsp

    return is_gqsp(source)


def _exact(given: Given, class_name: str | None, method: str) -> Result:
    p = exact_polynomial(given, "certify")
    name = class_name or default_class(p(1)).name
    draft = decide_membership(p, PROBABILITY_CLASSES[name], method).about(listed(given.values, given.basis))
    result = confirmed(draft, report_claim)
    if result.witness is None or result.witness.x is None:
        return result
    x = from_fraction(result.witness.x)
    other_class = amplitude_hint(p) if class_name is None else None
    return remarked(result, rounding_hint(given, x, allowed_values(PROBABILITY_CLASSES[name], x)), other_class)
