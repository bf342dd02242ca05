"""`phases`: from a polynomial to a sequence that realises it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from certqsp.api.confirm import within
from certqsp.api.floats import noting_floats
from certqsp.api.realising import exact_phases
from certqsp.api.result import Result
from certqsp.arguments.gqsp import is_gqsp
from certqsp.arguments.options import MAX_REQUESTED_DIGITS, one_of, whole_number
from certqsp.arguments.phase_options import (
    CLASS_NAMES,
    ENTRY_NAMES,
    PhaseOptions,
    class_for,
)
from certqsp.arguments.polynomial import Source, as_short_series, has_constants
from certqsp.checker.sequences.conventions import UNITS
from certqsp.checker.sequences.gqsp_conventions import GQSP_CONVENTIONS
from certqsp.construct.phase_finding.carrying import class_of, lacks_parity
from certqsp.errors import InputError, argument, present
from certqsp.files import Path
from certqsp.model.inputs import Given
from certqsp.model.tools import CONVENTION_NAMES
from certqsp.output.saving import saving
from certqsp.reading.statements import design_shift
from certqsp.reading.table import Formula, Table

MOST_BITS = 64


@noting_floats
def phases(
    polynomial: Any,
    convention: str | None = None,
    *,
    class_name: str | None = None,
    entry: str | None = None,
    unit: str | None = None,
    digits: int | None = None,
    bits: int | None = None,
    basis: str | None = None,
    descending: bool = False,
    parity: str | None = None,
    select: str | None = None,
    save: Path | None = None,
    timeout: float | None = None,
) -> Result:
    """Find phases for a polynomial, and prove how near their response is to it.

    If the input is the proof of a design, the new proof also bounds the distance from the response to its target.
    Coefficients may be irrational constants; the distance is then to the polynomial with those very constants.

    Parameters
    ----------
    polynomial : str, path, sequence or polynomial object
        An expression such as "3x - 4x^3", a list of coefficients with the constant first, a file, a NumPy, SymPy or
        FLINT polynomial, or a `Result` that holds one.
    convention : str, optional
        One of those of `response`. The default is "sarkar-yoder", or "gqsp" for the class "circle" and for a design
        without parity. For the class "bounded", gqsp angles have the entry z^`shift` p((z + 1/z)/2).
    class_name : {"P", "Q", "bounded", "circle"}, optional
        By default it is that of a proof given as input, or that which the convention or the entry implies, else P or Q.
    entry : {"transition", "real", "imag"}, optional
        Where the polynomial is to appear: "transition" for P and Q, one of the others for "bounded".
    unit : {"radians", "degrees", "pi", "rz"}, optional
        The unit of the phases. The default is "radians".
    digits : int, optional
        Ask for a response within 10^-digits of the polynomial.
    bits : int, optional
        Round each angle to a multiple of 2π/2^bits radians. The proof is about the exact multiples.
    basis : {"monomial", "chebyshev", "shifted-chebyshev", "bernstein"}, optional
        The basis of a list that does not state its own. The default is "monomial".
    descending : bool
        Whether the list starts with the highest power.
    parity : {"even", "odd"}, optional
        The list holds only those coefficients.
    select : str, optional
        Which list of a file is meant, such as "s/coef" or "[:11]".
    save : path, optional
        A .npy, .csv, .json or .txt file for the phases alone.
    timeout : float, optional
        Seconds after which the verdict is "undecided".

    Returns
    -------
    Result
        With `phases` as decimals, `angles` as floats, and `error`. A polynomial outside the class gets its refutation.

    Raises
    ------
    InputError
        If the input is damaged or ambiguous, or an argument is out of range.

    Examples
    --------
    >>> found = certqsp.phases("0.5*T_3(x)", "pennylane-qsvt")
    >>> found.angles.shape
    (4,)
    >>> found.error.upper < 1e-12
    True
    """
    for name, value, allowed in (
        ("class_name", class_name, CLASS_NAMES),
        ("convention", convention, CONVENTION_NAMES),
        ("entry", entry, ENTRY_NAMES),
        ("unit", unit, tuple(UNITS)),
    ):
        if value is not None:
            one_of(value, allowed, argument(name))
    if digits is not None:
        digits = whole_number(digits, argument("digits"), 1, MAX_REQUESTED_DIGITS)
    if bits is not None:
        bits = whole_number(bits, argument("bits"), 1, MOST_BITS)
        if digits is not None:
            raise InputError(f"give {argument('bits')} or {argument('digits')}, not both: each sets the accuracy")
    source = Source(polynomial, select=select, basis=basis, descending=descending, parity=parity)
    options = PhaseOptions(class_name, convention, entry, unit or "radians", digits)
    return saving(save, partial(within, timeout, partial(_rounded_phases, source, options, bits)), polynomial)


def _rounded_phases(source: Source, options: PhaseOptions, bits: int | None) -> Result:
    result = _phases(source, options)
    if bits is None or not result:
        return result
    from certqsp.api.few_bits import with_few_bits

    return with_few_bits(result, bits)


def _phases(source: Source, options: PhaseOptions) -> Result:
    if is_gqsp(source):
        raise InputError("the input holds the angles of gqsp, not a polynomial; response gives their polynomial")
    proof = _whole_proof(source)
    class_name = class_for(options, proof)
    try:
        given = source.read()
    except InputError:
        if class_name != "circle" or (result := _with_constants(source, None, class_name, options)) is None:
            raise
        return result
    if proof is not None and class_of(proof) == "bounded" and options.class_name in (None, "bounded"):
        if options.convention is None and options.entry is None and _needs_gqsp(given, proof):
            options = options._replace(convention="gqsp")
        if given.basis == "chebyshev" and options.convention in GQSP_CONVENTIONS:
            class_name = "bounded"
    if has_constants(given) and class_name == "bounded" and options.convention in GQSP_CONVENTIONS:
        raise InputError("for the class bounded, gqsp takes rational coefficients; approximate rounds others")
    if class_name == "bounded" and proof is None and source.is_expression and not source.is_widened:
        given = as_short_series(given)
    if has_constants(given):
        result = present(_with_constants(source, given, class_name, options))
    elif class_name == "circle" and given.is_laurent and isinstance(source.unwrapped, str) and proof is None:
        from certqsp.api.realising_constants import laurent_phases

        result = laurent_phases(source, given, options)
    else:
        result = exact_phases(given, class_name, options, proof)
        if result and class_name == "circle" and not isinstance(source.polynomial, Given):
            result = replace(
                result, shift=design_shift(source.loaded.content) or result.shift
            )  # as a saved design states
    return replace(result, reading=given.description)


def _needs_gqsp(given: Given, proof: Mapping[str, Any]) -> bool:
    """For a design. Terms of the other parity in any other proof may be mere rounding."""
    is_design = given.basis == "chebyshev" and "also" in proof["claim"] and not has_constants(given)
    is_mixed = given.imaginary is not None or (any(given.values[::2]) and any(given.values[1::2]))
    return is_design and (lacks_parity(proof) or is_mixed)


def _with_constants(
    source: Source, given: Given | None, class_name: str | None, options: PhaseOptions
) -> Result | None:
    from certqsp.api.realising_constants import circle_phases, real_phases

    if given is None or class_name == "circle":
        return circle_phases(source, given, options)
    return real_phases(given, class_name, options)


def _whole_proof(source: Source) -> Mapping[str, Any] | None:
    """The input, if it is a proof whose polynomial is taken as it stands."""
    if source.select is not None or source.descending or source.parity:
        return None
    content = source.loaded.content
    return content.proof if isinstance(content, Table | Formula) else None
