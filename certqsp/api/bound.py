"""`bound`: which values does a polynomial take on some intervals, or how far is it from a target?"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from certqsp.algebra.intervals import Stretch
from certqsp.api.answers import answered
from certqsp.api.confirm import within
from certqsp.api.floats import noting_floats
from certqsp.api.irrational_ends import on_rounded_ends
from certqsp.api.result import Result
from certqsp.arguments.gqsp import is_gqsp
from certqsp.arguments.on_intervals import pose_on_intervals
from certqsp.arguments.options import digits_or, one_of
from certqsp.arguments.polynomial import Source, is_circle, read_domain
from certqsp.arguments.posing import Posed
from certqsp.arguments.table_options import TableOptions
from certqsp.arguments.target_phases import TargetOptions
from certqsp.errors import InputError, argument
from certqsp.prove.question import Question
from certqsp.prove.signs.nonnegative import METHODS
from certqsp.reading import read_number
from certqsp.reading.statements import angles_shift

EXTREME_DIGITS = 12
DISTANCE_DIGITS = 4


@noting_floats
def bound(
    polynomial: Any,
    on: Any = None,
    *,
    min: Any = None,
    max: Any = None,
    target: Any = None,
    error: Any = None,
    weight: Any = None,
    relative: bool = False,
    complement: Any = None,
    angle_error: Any = None,
    amplitude: Any = None,
    detuning: Any = None,
    gate: Any = None,
    infidelity: Any = None,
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
    vary: str | None = None,
    area: Any = None,
    flip: Any = None,
    columns: Any = None,
    select: str | None = None,
    select_target: str | None = None,
    select_complement: str | None = None,
    target_convention: str | None = None,
    target_entry: str | None = None,
    target_unit: str | None = None,
    timeout: float | None = None,
) -> Result:
    """Prove or refute min <= p <= max, or |p - target| <= error, on closed intervals.

    Without a bound, enclose both extremes of p, or its greatest distance from the target.

    Parameters
    ----------
    polynomial : str, path, sequence or polynomial object
        An expression such as "3x - 4x^3", a list of coefficients with the constant first, a file, a NumPy, SymPy or
        FLINT polynomial, or a `Result` that holds one.
    on : str, pair, or list of these
        Intervals such as "-1:1" or (0, 1). An end may be infinite, or a constant such as sin(0.45*pi)^2.
        With "circle", p and the target are complex functions of z on the unit circle.
    min, max : number, optional
        The bounds that are claimed. Equality is allowed.
    target : str, path or sequence, optional
        A formula, a polynomial, a table of points, or a second list of phases.
    error : number, optional
        The greatest distance from the target that is claimed.
    weight : str, function or sequence of numbers, optional
        The distance is the greatest W |p - target|, for a positive formula W, or a number for each interval.
    relative : bool
        The weight is 1/|target|.
    complement : str, path, sequence or polynomial object, optional
        In place of a target, on the circle: a polynomial q. The distance is the greatest ||p|^2 + |q|^2 - 1|.
    angle_error : number or "max", optional
        Ask about every list within this of the given angles, in their unit. A refutation has one that fails, as
        `witness.phases`. With "max", `widest` holds the greatest such half-width.
    amplitude, detuning : str, number or pair, optional
        In place of `on`, for a table of pulses: the relative amplitude errors, and the detunings in units of the Rabi
        frequency. Each is "A:B", a half-width such as "10%", or "max". With both, the domain is their rectangle.
    gate : str, optional
        p is the fidelity with this gate: "I", "X", "Y", "Z", "H", or pulses such as "90(0)".
    infidelity : number, optional
        For a table: the greatest 1 - p that is claimed.
    method : {"auto", "descartes", "sturm", "sos"}
        The kind of evidence. It does not affect the verdict.
    digits : int, optional
        The significant digits of an enclosure: by default 12 for the extremes, and 4 for a distance.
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
    vary : {"amplitude", "detuning"}, optional
        The input is a table of pulses, x is this error, and the entry is "transition" or "fidelity".
    area : number, optional
        For a shaped pulse: the sum of the areas of its slices.
    flip : number, optional
        In place of `area`: its net flip angle, in which slices of opposite phases cancel.
    columns : str or sequence of str, optional
        What each column of the table holds, as in "phase,amplitude,duration". The names are area, phase, amplitude,
        duration, delay, x and y, and "-" skips a column.
    select : str, optional
        Which list of a file is meant, such as "s/coef" or "[:11]".
    select_target, select_complement : str, optional
        The same for the file of the target, or of the complement.
    target_convention, target_entry, target_unit : str, optional
        With a convention, or if it states one itself, the target is a list of phases.
    timeout : float, optional
        Seconds after which the verdict is "undecided".

    Returns
    -------
    Result
        With the enclosures `minimum` and `maximum`, or `error`; for a table, `infidelity` too.
        A refutation has its `witness`.

    Raises
    ------
    InputError
        If the input is damaged or ambiguous, or an argument is out of range.

    Examples
    --------
    >>> certqsp.bound("3x - 4x^3", "-1:1", min=-1, max=1).verdict
    'proved'
    >>> round(float(certqsp.bound("x - x^3/6", "-1:1", target="sin(x)").error), 5)
    0.00814
    """
    one_of(method, METHODS, argument("method"))
    _check_measure(on, target, weight, relative, complement, select_complement)
    if complement is not None and (min is not None or max is not None):
        raise InputError(f"{argument('min')} and {argument('max')} do not go with {argument('complement')}")
    if target is None and complement is None and error is not None:
        raise InputError(f"{argument('error')} needs a {argument('target')}")
    if target is None and select_target is not None:
        raise InputError(f"{argument('select_target')} needs {argument('target')}")
    if target is not None and (min is not None or max is not None):
        raise InputError(
            f"{argument('min')} and {argument('max')} do not go with {argument('target')};"
            f" claim a distance with {argument('error')}"
        )
    target_options = TargetOptions(target_convention, target_entry, target_unit)
    target_options.require_target(target)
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
        vary=vary,
        area=area,
        flip=flip,
        columns=columns,
    )
    table = TableOptions(amplitude, detuning, gate, infidelity, angle_error, digits)
    source, on = table.placed(source, on)
    digits = digits_or(EXTREME_DIGITS if target is None and complement is None else DISTANCE_DIGITS, digits)
    aim = None if target is None else source.for_target(target, select_target)
    measure = _Measure(
        weight, relative, None if complement is None else source.for_target(complement, select_complement)
    )
    pose = partial(_posed, measure, aim, target_options, Question(digits=digits, method=method), (min, max, error))
    work = partial(_answered, pose, source, table)
    return within(timeout, partial(on_rounded_ends, on, work, digits=None if source.is_widened else digits))


def _answered(pose: Callable[[Source, object], Posed], source: Source, table: TableOptions, on: object) -> Result:
    posed = pose(source if table.angle_error is None else source.as_proved_angles(), on)
    if posed.source.vary is not None:
        from certqsp.api.bound_table import answered_for_table

        return answered_for_table(posed, table)
    if table.angle_error is None:
        return answered(posed)
    from certqsp.arguments.angle_errors import with_angle_error

    return answered(with_angle_error(posed, table.angle_error))


class _Measure(NamedTuple):
    """What the user gave to say how the error is measured."""

    weight: object
    relative: bool
    complement: Source | None


def _check_measure(
    on: object, target: object, weight: object, relative: bool, complement: object, selection: str | None
) -> None:
    if weight is not None or relative is not False:
        from certqsp.arguments.weight import weight_option

        option = weight_option(weight, relative)
        if is_circle(on):
            raise InputError(f"{option} is for a target on intervals, not on the circle")
        if target is None:
            raise InputError(f"{option} needs a {argument('target')}")
    if complement is None and selection is not None:
        raise InputError(f"{argument('select_complement')} needs {argument('complement')}")
    if complement is not None and target is not None:
        raise InputError(f"give {argument('complement')} or {argument('target')}, not both")
    if complement is not None and not is_circle(on):
        raise InputError(f"{argument('complement')} needs {argument('on', 'circle')}")


def _posed(
    measure: _Measure,
    aim: Source | None,
    options: TargetOptions,
    question: Question,
    claimed: tuple[object, ...],
    source: Source,
    on: object,
) -> Posed:
    names = map(argument, ("min", "max", "error"))
    low, high, error = (None if number is None else read_number(number, name) for number, name in zip(claimed, names))
    if low is not None and high is not None and low > high:
        raise InputError(f"{argument('min')} is above {argument('max')}")
    if error is not None and error < 0:
        raise InputError(f"{argument('error')} must not be negative")
    question = replace(question, bounds=Stretch(low, high), error=error)
    if is_circle(on):
        from certqsp.arguments.on_circle import pose_complement, pose_on_circle

        if measure.complement is not None:
            return pose_complement(source, measure.complement, question)
        return pose_on_circle(source, aim, options, question)
    if is_gqsp(source) and (aim is None or not angles_shift(source.loaded.content)):
        raise InputError(f"the angles of gqsp give a polynomial on the unit circle: use {argument('on', 'circle')}")
    posed = pose_on_intervals(source, aim, options, replace(question, on=read_domain(on)))
    if measure.weight is not None or measure.relative:
        from certqsp.arguments.weight import weighted

        posed = weighted(posed, measure.weight, measure.relative)
    return posed
