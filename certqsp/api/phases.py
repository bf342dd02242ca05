"""`phases`: from a polynomial to a sequence that realises it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from certqsp.api.arguments.floats import noting_floats
from certqsp.api.arguments.gqsp import is_gqsp
from certqsp.api.arguments.options import MAX_REQUESTED_DIGITS, one_of, whole_number
from certqsp.api.arguments.polynomial import Source, has_constants
from certqsp.api.confirm import remarked, within
from certqsp.api.result import Result
from certqsp.api.saving import saving
from certqsp.checker import InvalidProofError, check
from certqsp.construct.phase_finding.writing import FROM_IMAGINARY, SAME_AMPLITUDE, SAME_TRANSITION, Form
from certqsp.errors import InputError, InternalError, UndecidedError, argument, present
from certqsp.files import Path
from certqsp.model.bridge import GQSP, GQSP_CONVENTIONS, NLFT_GQSP, TRANSITION, UNITS
from certqsp.model.claims import Json
from certqsp.model.inputs import Given
from certqsp.model.tools import CONVENTION_NAMES, TOOLS, plain_convention
from certqsp.prove.designs import Design, class_of
from certqsp.prove.evidence import listed
from certqsp.reading.table import Table
from certqsp.report.content import Remark

CLASS_NAMES = ("P", "Q", "bounded", "circle")
ENTRY_NAMES = (TRANSITION.name, *FROM_IMAGINARY)
DEFAULT_CONVENTION = "sarkar-yoder"


class _Options(NamedTuple):
    """None where the user left the choice open."""

    class_name: str | None
    convention: str | None
    entry: str | None
    unit: str
    digits: int | None


@noting_floats
def phases(
    polynomial: Any,
    convention: str | None = None,
    *,
    class_name: str | None = None,
    entry: str | None = None,
    unit: str | None = None,
    digits: int | None = None,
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
        One of those of `response`. The default is "sarkar-yoder", or "gqsp" for the class "circle".
    class_name : {"P", "Q", "bounded", "circle"}, optional
        By default it is that of a proof given as input, or that which the convention or the entry implies, else P or Q.
    entry : {"transition", "real", "imag"}, optional
        Where the polynomial is to appear: "transition" for P and Q, one of the others for "bounded".
    unit : {"radians", "degrees", "pi", "rz"}, optional
        The unit of the phases. The default is "radians".
    digits : int, optional
        Ask for a response within 10^-digits of the polynomial.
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
    source = Source(polynomial, select=select, basis=basis, descending=descending, parity=parity)
    options = _Options(class_name, convention, entry, unit or "radians", digits)
    return saving(save, partial(within, timeout, partial(_phases, source, options)), polynomial)


def _phases(source: Source, options: _Options) -> Result:
    if is_gqsp(source):
        raise InputError("the input holds the angles of gqsp, not a polynomial; response gives their polynomial")
    proof = _whole_proof(source)
    class_name = _class_name(options, proof)
    try:
        given = source.read()
    except InputError:
        if class_name != "circle" or (result := _on_circle_with_constants(source, None, options)) is None:
            raise
        return result
    if has_constants(given):
        return replace(_with_constants(source, given, class_name, options), reading=given.description)
    subject = listed(given.values, given.basis)
    if class_name == "circle":
        from certqsp.api.realisations.circle import gqsp_phases

        _require_gqsp(options)
        find = partial(gqsp_phases, given, options.unit, options.digits)
    elif class_name == "bounded":
        from certqsp.api.realisations.bounded import bounded_phases

        find = partial(bounded_phases, given, subject, _amplitude_form(options), options.digits)
    else:
        from certqsp.api.realisations.probabilities import member_phases

        find = partial(member_phases, given, subject, class_name, _transition_form(options), options.digits)
    result = find(Design()) if proof is None else _with_design(find, proof, class_name, subject)
    return replace(result, reading=given.description)


def _with_constants(source: Source, given: Given, class_name: str | None, options: _Options) -> Result:
    if class_name == "circle":
        return present(_on_circle_with_constants(source, given, options))
    from certqsp.api.realisations.irrational import irrational_bounded_phases, irrational_member_phases

    if class_name == "bounded":
        return irrational_bounded_phases(given, _amplitude_form(options), options.digits)
    return irrational_member_phases(given, class_name, _transition_form(options), options.digits)


def _on_circle_with_constants(source: Source, given: Given | None, options: _Options) -> Result | None:
    """Complex constants and negative powers are read only here. None if the source is no such expression either."""
    from certqsp.api.realisations.irrational_circle import from_expression, from_polynomial, irrational_gqsp_phases

    _require_gqsp(options)
    f = from_expression(source) if given is None else from_polynomial(given)
    if f is None:
        return None
    return replace(irrational_gqsp_phases(f, options.unit, options.digits), reading=f.description)


def _whole_proof(source: Source) -> Mapping[str, Any] | None:
    """The input, if it is a proof whose polynomial is taken as it stands."""
    if source.select is not None or source.descending or source.parity:
        return None
    content = source.loaded.content
    return content.proof if isinstance(content, Table) else None


def _class_name(options: _Options, proof: Mapping[str, Any] | None) -> str | None:
    """None stands for P or Q. A convention or an entry that only one class has overrules the class of a proof."""
    if options.class_name is not None:
        return options.class_name
    if options.convention in GQSP_CONVENTIONS:
        return "circle"
    if options.entry in FROM_IMAGINARY:
        return "bounded"
    of_proof = None if proof is None else class_of(proof)
    if options.entry == TRANSITION.name:
        return of_proof if of_proof in ("P", "Q") else None
    if of_proof in CLASS_NAMES:
        return of_proof
    return TOOLS[options.convention].class_name if options.convention in TOOLS else None


def _amplitude_form(options: _Options) -> Form:
    name = options.convention or DEFAULT_CONVENTION
    if options.entry == TRANSITION.name:
        raise InputError(
            f"the class bounded has the entry real or imag; {argument('entry', 'transition')} is for P and Q"
        )
    if plain_convention(name) not in SAME_AMPLITUDE:
        raise InputError(
            f"{argument('convention', name)} cannot express the class bounded;"
            f" use {', '.join(SAME_AMPLITUDE)} or a tool's name"
        )
    default_entry = TOOLS[name].entry if name in TOOLS else "real"
    return Form(plain_convention(name), options.entry or default_entry, options.unit)


def _transition_form(options: _Options) -> Form:
    name = options.convention or DEFAULT_CONVENTION
    if options.entry in FROM_IMAGINARY:
        raise InputError(
            f"P and Q have the entry transition; {argument('entry', options.entry)} is for the class bounded"
        )
    if plain_convention(name) not in SAME_TRANSITION:
        raise InputError(f"{argument('convention', name)} is for the class circle, not for P and Q")
    return Form(plain_convention(name), TRANSITION.name, options.unit)


def _require_gqsp(options: _Options) -> None:
    if options.convention == NLFT_GQSP.name:
        raise InputError(f"{NLFT_GQSP.name} can be read but not written; use {argument('convention', GQSP.name)}")
    if options.convention not in (None, GQSP.name):
        raise InputError(f"the class circle has {argument('convention', 'gqsp')}, not {options.convention}")
    if options.entry is not None:
        raise InputError(
            f"{argument('entry')} does not go with the class circle, whose polynomial is the top left entry"
        )


def _with_design(
    find: Callable[[Design], Result], proof: Mapping[str, Any], class_name: str | None, subject: Json
) -> Result:
    """The input's claims are checked as a part of the new proof. Only if that fails are they checked alone."""
    try:
        return find(Design.read(proof, class_name, subject))
    except (InvalidProofError, InternalError, UndecidedError):
        fault = _fault_in(proof)
        if fault is None:
            raise
    return remarked(
        find(Design()), Remark("warning", f"the input is no valid proof ({fault}), so only p is taken from it")
    )


def _fault_in(proof: Mapping[str, Any]) -> InvalidProofError | None:
    try:
        check(proof)
    except InvalidProofError as fault:
        return fault
    return None
