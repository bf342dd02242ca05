"""`approximate`: a member of a class near a target function."""

import math
from functools import partial
from typing import Any

from flint import fmpq

from certqsp.api.confirm import within
from certqsp.api.designing import Asked, ErrorMeasure, concluded, find_bounded, find_member, find_on_circle
from certqsp.api.irrational_ends import on_rounded_ends
from certqsp.api.result import Result
from certqsp.arguments.options import one_of, one_size, whole_number
from certqsp.arguments.polynomial import Source, is_circle
from certqsp.construct.minimax import nearest
from certqsp.errors import InputError, argument
from certqsp.files import Path
from certqsp.output.saving import saving
from certqsp.reading import read_number

METHODS = ("minimax", "paper")
CLASSES = ("P", "Q", "bounded", "circle")
MAX_PAPER_DEGREE = 10_000
MAX_ASKED_DEGREE = 10**12  # each search has a lower limit, and says what a degree past them would take


def approximate(
    target: Any,
    *,
    degree: int | None = None,
    error: Any = None,
    class_name: str | None = None,
    on: Any = None,
    max: Any = None,
    weight: Any = None,
    relative: bool = False,
    rescale: bool = False,
    method: str = "minimax",
    basis: str | None = None,
    descending: bool = False,
    parity: str | None = None,
    select: str | None = None,
    save: Path | None = None,
    timeout: float | None = None,
) -> Result:
    """Find the best polynomial of a class for a target, with proofs of its error and that none is much better.

    Parameters
    ----------
    target : str, path or sequence
        A formula in x (in z for "circle"), a table of points, or a list of coefficients.
    degree : int, optional
        The greatest degree allowed. Give this or `error`; "circle" takes only `error`.
    error : number, optional
        The error to reach, with the least degree.
    class_name : {"P", "Q", "bounded", "circle"}, optional
        By default it is P or Q, according to the target's value at the right end. "bounded" gives an even or odd
        polynomial whose coefficients are doubles in the Chebyshev basis. "circle" gives complex doubles, for a
        polynomial near z^`shift` times the target.
    on : str, pair, or list of these, optional
        Closed intervals within [0, 1], or for "bounded" within [-1, 1]. The default is all of that.
    max : number, optional
        For "bounded": the bound on |p| on [-1, 1], which is 1 by default.
    weight : str or sequence, optional
        For "bounded": the error is the greatest W |p - f|. W is a positive formula, or a number for each interval.
    relative : bool
        For "bounded": the weight is 1/|f|.
    rescale : bool
        For "bounded": design as if there were no bound, and then multiply by `scale`, which is within 1% of the
        greatest factor that keeps p within the bound. It is in the coefficients, and the error is that of p/scale.
    method : {"minimax", "paper"}
        "paper" follows the proof of Sarkar and Yoder's density theorems, for P and Q.
    basis, descending : optional
        How to read a list of coefficients. See `certify`.
    parity : {"even", "odd", "none"}, optional
        A list holds only those coefficients. For "bounded" it is the parity of the result, which is by default that
        of the degree, and else that of the target. "none" allows both, and a complex target on all of [-1, 1];
        `phases` gives such a design the angles of generalised QSP.
    select : str, optional
        Which list of a file is meant, such as "s/coef" or "[:11]".
    save : path, optional
        A .npy, .csv, .json or .txt file for the coefficients alone.
    timeout : float, optional
        Seconds after which the verdict is "undecided".

    Returns
    -------
    Result
        With `coefficients`, `polynomial`, `error` and `best_possible`. An error that no degree reaches is refuted.

    Raises
    ------
    InputError
        If the input is damaged or ambiguous, or an argument is out of range.

    Examples
    --------
    >>> sign = certqsp.approximate("1", class_name="bounded", degree=51, on="1/10:1")
    >>> round(float(sign.error), 3)
    0.004
    >>> bool(abs(sign.polynomial(-0.5) + 1) <= sign.error.upper)
    True
    """
    one_of(method, METHODS, argument("method"))
    one_size(degree, error)
    if class_name is not None:
        one_of(class_name, CLASSES, argument("class_name"))
    if not isinstance(rescale, bool):
        raise InputError(f"{argument('rescale')} must be true or false")
    given = {"max": max is not None, "weight": weight is not None, "relative": relative, "rescale": rescale}
    for name in (name for name, is_given in given.items() if is_given and class_name != "bounded"):
        raise InputError(f"{argument(name)} needs {argument('class_name', 'bounded')}")
    if method == "paper" and class_name not in (None, "P", "Q"):
        raise InputError(f"{argument('method', 'paper')} builds members of P and Q only")
    source = Source(target, select=select, basis=basis, descending=descending, parity=parity)
    if class_name != "circle" and on is not None and is_circle(on):
        raise InputError(f"on the circle, give {argument('class_name', 'circle')}")
    if class_name != "circle" and degree is not None:
        degree = _read_degree(degree, class_name, method)

    def design(domain: Any) -> Result:
        asked = Asked(degree, _read_error(error))
        if class_name == "circle":
            return concluded(find_on_circle(source, asked, domain))
        if class_name == "bounded":
            return concluded(find_bounded(source, asked, domain, max, ErrorMeasure(weight, relative, rescale)))
        return concluded(find_member(source, asked, domain, class_name, method))

    work = partial(design, on) if class_name == "circle" else partial(on_rounded_ends, on, design)
    return saving(save, partial(within, timeout, work), target)


def _read_degree(given: Any, class_name: str | None, method: str) -> int:
    degree = whole_number(given, argument("degree"), 0, MAX_PAPER_DEGREE if method == "paper" else MAX_ASKED_DEGREE)
    if method != "paper" and class_name != "bounded" and degree > nearest.MAX_DEGREE:
        minutes = math.ceil(nearest.MINUTES_AT_LIMIT * (degree / nearest.MAX_DEGREE) ** 3)
        raise InputError(
            f"{argument('degree')} must be from 0 to {nearest.MAX_DEGREE} for P and Q;"
            f" degree {degree} would take about {minutes} min"
        )
    return degree


def _read_error(error: Any) -> fmpq | None:
    asked = None if error is None else read_number(error, argument("error"))
    if asked is not None and asked < 0:
        raise InputError(f"{argument('error')} must not be negative")
    return asked
