"""`response`: from phases to their polynomial."""

from functools import partial
from typing import Any

from certqsp.api.answers import answered
from certqsp.api.confirm import within
from certqsp.api.result import Result
from certqsp.arguments.gqsp import is_gqsp, read_gqsp_angles
from certqsp.arguments.options import digits_or, one_of
from certqsp.arguments.phase_list import read_phases
from certqsp.arguments.polynomial import Source
from certqsp.arguments.posing import Posed
from certqsp.errors import InputError, argument
from certqsp.files import Path
from certqsp.output.saving import saving
from certqsp.prove.question import Question

DEFAULT_PLACES = 20
MONOMIAL_UP_TO = 4000  # a degree; the coefficients have about as many digits each


def response(
    phases: Any,
    convention: str | None = None,
    *,
    entry: str | None = None,
    unit: str | None = None,
    reduced: str | None = None,
    basis: str = "monomial",
    digits: int | None = None,
    columns: Any = None,
    select: str | None = None,
    save: Path | None = None,
    timeout: float | None = None,
) -> Result:
    """Multiply out a list of phases, and prove the coefficients of its polynomial.

    Parameters
    ----------
    phases : str, path or sequence
        Numbers or formulas such as "acos(-1/4)". For "gqsp", the three lists θ, φ and λ.
    convention : str, optional
        "wx", "reflection", "sarkar-yoder", "pulse" or "gqsp"; or a tool's name, which sets the entry too: "pyqsp",
        "qsppack", "pennylane-qsp" or "pennylane-qsvt". It is needed unless the input states it.
    entry : {"transition", "real", "imag", "survival"}, optional
        |U10|² as a function of x = sin²(θ/2), which is the default; or Re U00, Im U00 or |U00|², of x = cos(θ/2).
    unit : {"radians", "degrees", "pi", "rz"}, optional
        The unit of the phases. The default is "radians".
    reduced : {"pyqsp-even", "pyqsp-odd", "qsppack-even", "qsppack-odd"}, optional
        The list is half of a symmetric one, as that tool writes it.
    basis : str
        "monomial", or the entry's own: "shifted-chebyshev" for the transition, else "chebyshev".
    digits : int, optional
        The decimal places of the coefficients, 20 by default.
    columns : str or sequence of str, optional
        What each column of a table of pulses or phases holds, as in "phase,amplitude,duration". See `bound`.
    select : str, optional
        Which list of a file is meant, such as "s/coef" or "[:11]".
    save : path, optional
        A .npy, .csv, .json or .txt file for the coefficients alone.
    timeout : float, optional
        Seconds after which the verdict is "undecided".

    Returns
    -------
    Result
        With `coefficients`, each within `radius` of the true one. For "gqsp", `imaginary` holds the other parts.

    Raises
    ------
    InputError
        If the input is damaged or ambiguous, or an argument is out of range.

    Examples
    --------
    >>> three_pulses = certqsp.response([0, 0, 0], "pulse")
    >>> [round(c) for c in three_pulses.coefficients]
    [0, 9, -24, 16]
    """
    source = Source(
        phases, select=select, convention=convention, entry=entry, unit=unit, reduced=reduced, columns=columns
    )
    work = partial(_response, source, basis, digits_or(DEFAULT_PLACES, digits))
    return saving(save, partial(within, timeout, work), phases)


def _response(source: Source, basis: str, places: int) -> Result:
    question = Question(basis=basis, digits=places)
    if is_gqsp(source, beside_a_polynomial=True):
        one_of(basis, ("monomial",), f"{argument('basis')}, for gqsp,")
        angles, reading = read_gqsp_angles(source)
        return answered(Posed(source, angles, question, reading))
    phases, _, reading = read_phases(source)
    own = phases.term.entry.basis
    one_of(basis, ("monomial", own), f"{argument('basis')}, for the {phases.entry} entry,")
    if basis == "monomial" and phases.degree > MONOMIAL_UP_TO:
        raise InputError(f"above degree {MONOMIAL_UP_TO}, ask for {argument('basis', own)}")
    return answered(Posed(source, phases, question, reading))
