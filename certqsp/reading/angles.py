"""A list of phases, in any form that coefficients come in."""

from dataclasses import replace
from typing import NamedTuple

from flint import fmpq

from certqsp.algebra.expression import Expression
from certqsp.checker.sequences import MAX_PHASES
from certqsp.errors import InputError
from certqsp.reading.columns import pick_coefficients, role
from certqsp.reading.literals import ZERO
from certqsp.reading.messages import located, quote
from certqsp.reading.polynomial import half_unit
from certqsp.reading.sources import Loaded, load
from certqsp.reading.table import Table

_NLFT = {"@qspx/phase_factors/chebqsp": "wx", "@qspx/phase_factors/qsvt": "reflection"}


class Angles(NamedTuple):
    values: tuple[Expression, ...]
    radii: tuple[fmpq, ...] | None
    half_units: tuple[fmpq, ...] | None
    """None for binary floats."""
    stated: dict[str, str]
    """The convention, entry, unit and reduction, where the source gives them."""
    description: str


def is_stated_as_phases(loaded: Loaded, is_described: bool) -> bool:
    """Whether the source states a convention, and holds no polynomial or has options that describe its phases."""
    table = loaded.content
    if not isinstance(table, Table):
        return False
    if table.phases is not None:
        return is_described or table.tag == "a proof about phases"
    is_named_polynomial = "coefficient" in map(role, table.header)
    return table.tag in _NLFT or ("convention" in dict(table.stated) and not is_named_polynomial)


def read_angles(source: object) -> Angles:
    table, origin = load(source)
    with located(origin):
        if not isinstance(table, Table):
            raise InputError("phases are numbers, but this holds a variable")
        if table.phases is not None:
            table = table.phases
        stated = dict(table.stated)
        if table.tag in _NLFT:
            stated["convention"] = _NLFT[table.tag]
        elif table.tag and "phase_factors" in table.tag:
            raise InputError(f"{quote(table.tag)} has no convention here; only chebqsp and qsvt do")
        elif table.basis is not None and (table.tag or len(table.columns[0]) > 1):
            raise InputError("this is a polynomial, not a list of phases")
        names = ["coefficient" if role(name) == "phase" else name for name in table.header]
        picked = pick_coefficients(replace(table, tag=None, header=names))
        numbers = list(picked.numbers)
        if picked.powers is not None:
            numbers = [number for _, number in sorted(zip(picked.powers, numbers), key=lambda pair: pair[0])]
            if max(picked.powers) - min(picked.powers) + 1 != len(numbers):
                raise InputError("the index skips a phase")
        if len(numbers) > MAX_PHASES:
            raise InputError(f"{len(numbers)} phases pass the limit of {MAX_PHASES}")
        for k in (k for k, number in enumerate(numbers) if number.imaginary):
            raise InputError(f"phase {k + 1} is complex")
    forms, notes = {number.form for number in numbers}, "; ".join([*table.notes, *picked.notes])
    return Angles(
        tuple(str(number.value) if number.tree is None else number.tree for number in numbers),
        tuple(number.radius or ZERO for number in numbers) if any(number.radius for number in numbers) else None,
        None if "float" in forms else tuple(half_unit(n) if "decimal" in forms else ZERO for n in numbers),
        stated,
        f"{len(numbers)} phase{'s' * (len(numbers) != 1)}"
        + (f" from {origin}" if origin else "")
        + (f" ({notes})" if notes else ""),
    )
