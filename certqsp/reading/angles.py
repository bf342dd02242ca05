"""A list of phases, in any form that coefficients come in."""

from collections.abc import Mapping
from typing import NamedTuple

from flint import fmpq

from certqsp.algebra.expression import Expression
from certqsp.checker.sequences.products import MAX_PHASES
from certqsp.errors import InputError
from certqsp.reading.columns import value_name
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.joining import join_columns
from certqsp.reading.literals import ZERO, Number
from certqsp.reading.members import leaves
from certqsp.reading.messages import counted, located, quote
from certqsp.reading.names import mentions_polynomial, role, unit_in
from certqsp.reading.polynomial import half_unit
from certqsp.reading.pulses.refusals import check_alike
from certqsp.reading.sources import Loaded, load
from certqsp.reading.statements import is_convention
from certqsp.reading.table import Content, Formula, Group, Hint, Stored, Table

_NLFT = {"@qspx/phase_factors/chebqsp": "wx", "@qspx/phase_factors/qsvt": "reflection"}


class Angles(NamedTuple):
    values: tuple[Expression, ...]
    radii: tuple[fmpq, ...] | None
    half_units: tuple[fmpq, ...] | None
    """None for binary floats."""
    stated: dict[str, str]
    """The convention, entry, unit and reduction, where the source gives them."""
    description: str
    hints: tuple[Hint, ...] = ()
    """What its words leave open."""


def is_stated_as_phases(loaded: Loaded, is_described: bool) -> bool:
    """Whether the source states a convention, and holds no polynomial or has options that describe its phases."""
    if not _mentions_convention(loaded.content):
        return False
    if is_described:
        return True
    try:
        polynomial = loaded.chosen("coefficients")
    except InputError:
        return _has_only_phases(loaded)
    if not isinstance(polynomial, Table) or polynomial.basis:
        return False
    if role(value_name(polynomial)) == "coefficient" or mentions_polynomial(value_name(polynomial)):
        return False
    phases = loaded.chosen("phases")
    return isinstance(phases, Table) and is_convention(_stated(phases).get("convention"))


def _mentions_convention(content: Content) -> bool:
    if isinstance(content, Table):
        return content.phases is not None or content.tag in _NLFT or "convention" in dict(content.stated)
    if isinstance(content, Formula):
        return content.phases is not None
    if isinstance(content, Stored):
        return "convention" in content.attributes
    if not isinstance(content, Group):
        return False
    for member in leaves(content.members, Allowance()):
        if member.names[-1].lower() == "convention" and isinstance(member.value, str):
            return True
        if isinstance(member.value, Stored) and "convention" in member.value.attributes:
            return True
        if isinstance(member.value, Mapping) and str(member.value.get("@type")) in _NLFT:
            return True
    return False


def _has_only_phases(loaded: Loaded) -> bool:
    """For a source that gave no polynomial: whether that is for want of one, rather than for a fault in it."""
    content = loaded.content
    if loaded.selection.path:
        names = loaded.selection.path.split("/")
        return "coefficient" not in map(role, names) and not any(map(mentions_polynomial, names))
    if isinstance(content, Group):
        lists = (
            member for member in leaves(content.members, Allowance()) if member.is_candidate and not member.is_missing
        )
        return not any(role(member.name) == "coefficient" or mentions_polynomial(member.name) for member in lists)
    return isinstance(content, Table) and content.basis is None and "coefficient" not in map(role, content.header)


def _stated(table: Table) -> dict[str, str]:
    stated = dict(table.stated)
    if table.tag in _NLFT:
        stated["convention"] = _NLFT[table.tag]
    unit = unit_in(value_name(table))
    if unit and stated.setdefault("unit", unit) != unit:
        raise InputError(f"the name {quote(value_name(table))} contradicts the unit {quote(stated['unit'])}")
    return stated


def read_angles(source: object) -> Angles:
    loaded = load(source)
    table = loaded.chosen("phases")
    origin = loaded.origin
    with located(origin):
        if not isinstance(table, Table):
            raise InputError("phases are numbers, but this holds a variable")
        check_alike(table)
        stated = _stated(table)
        if table.tag and table.tag not in _NLFT and "phase_factors" in table.tag:
            raise InputError(f"{quote(table.tag)} has no convention here; only chebqsp, qsvt and gqsp do")
        is_series = table.basis is not None and role(value_name(table)) != "phase"
        if table.unknown_series or (is_series and (table.tag or len(table.columns[0]) > 1)):
            raise InputError("this is a polynomial, not a list of phases")
        picked = join_columns(table)
        numbers = list(picked.numbers)
        if picked.powers is not None:
            numbers = [number for _, number in sorted(zip(picked.powers, numbers), key=lambda pair: pair[0])]
            if max(picked.powers) - min(picked.powers) + 1 != len(numbers):
                raise InputError("the index skips a phase")
        if len(numbers) > MAX_PHASES:
            raise InputError(f"{len(numbers)} phases pass the limit of {MAX_PHASES}")
        for k in (k for k, number in enumerate(numbers) if number.imaginary):
            raise InputError(f"phase {k + 1} is complex")
    description = counted(len(numbers), "phase")
    if origin:
        description += f" from {origin}"
    if notes := "; ".join([*table.notes, *picked.notes]):
        description += f" ({notes})"
    radii = tuple(number.radius or ZERO for number in numbers)
    return Angles(
        values=tuple(str(number.value) if number.tree is None else number.tree for number in numbers),
        radii=radii if any(radii) else None,
        half_units=_half_units(numbers),
        stated=stated,
        description=description,
        hints=table.hints,
    )


def _half_units(numbers: list[Number]) -> tuple[fmpq, ...] | None:
    forms = {number.form for number in numbers}
    if "float" in forms:
        return None
    return tuple(map(half_unit, numbers)) if "decimal" in forms else (ZERO,) * len(numbers)
