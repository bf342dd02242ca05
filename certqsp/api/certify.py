"""`certify`: is a polynomial in a class?"""

from dataclasses import replace
from functools import partial
from typing import Any

from certqsp.api.answers import answered
from certqsp.api.confirm import remarked, undecided, within
from certqsp.api.floats import noting_floats
from certqsp.api.result import Result
from certqsp.arguments.classes import pose_class
from certqsp.arguments.options import one_of, whole_number
from certqsp.arguments.polynomial import Source
from certqsp.arguments.subjects import PolynomialSubject
from certqsp.checker.language.classes import CLASSES, MODULUS_CLASSES, ProbabilityClass
from certqsp.errors import InputError, argument
from certqsp.prove.signs.nonnegative import METHODS
from certqsp.report.content import Remark
from certqsp.report.hints import amplitude_hint, reading_hint
from certqsp.subjects.phases import Phases
from certqsp.subjects.polynomial import RationalPolynomial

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
    posed = pose_class(source, class_name, method, digits or 0)
    subject, of = posed.subject, posed.question.of
    result = answered(posed)
    if of is None:
        return replace(result, class_name=class_name or result.class_name)
    if isinstance(subject, Phases):
        return result if result or not source.is_widened else _unless_near_phases_pass(result, source, subject, of)
    assert isinstance(subject, PolynomialSubject)
    is_rational = isinstance(subject, RationalPolynomial)
    if not is_rational and result.degree is None:
        degree = len(result.coefficients) - 1 if result.coefficients else max(subject.centre.degree(), 0)
        result = replace(result, class_name=of.name, degree=degree)
    if result.verdict != "refuted":
        return result
    if is_rational and class_name is None and result.witness is not None and result.witness.x is not None:
        result = remarked(result, amplitude_hint(subject.centre))
    return remarked(result, reading_hint(subject.given, class_name, source.descending, source.radius()))


def _unless_near_phases_pass(refuted: Result, source: Source, phases: Phases, of: ProbabilityClass) -> Result:
    """Only the wrong number of steps refutes the class for every list near the given one."""
    from certqsp.arguments.phase_list import asked_radii

    if refuted.verdict != "refuted" or phases.steps % 2 != of.parity or not asked_radii(source, phases):
        return refuted
    reason = f"the given phases are not in {of.name}, and no others {source.leeway()} are tried for a strict class"
    result = remarked(undecided(reason), Remark("as printed", refuted.summary.removesuffix(".")))
    return replace(result, reading=refuted.reading)
