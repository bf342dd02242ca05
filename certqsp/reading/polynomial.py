"""A table or a formula, with the options that describe it, as a Given."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from flint import fmpq

from certqsp.algebra.bases import BASES
from certqsp.checker.records import Record
from certqsp.errors import InputError, argument
from certqsp.model.inputs import Decimals, Floats, Given
from certqsp.model.on_demand import OnDemand
from certqsp.reading.expressions.budget import Allowance, check_count
from certqsp.reading.expressions.coefficients import expand, plain_sum, without_disguise
from certqsp.reading.expressions.constants import form_of
from certqsp.reading.literals import HALF, ZERO, Node, Number
from certqsp.reading.messages import counted, located, quote
from certqsp.reading.sources import Loaded, load
from certqsp.reading.table import DecimalColumn, FloatColumn, Formula, Table

if TYPE_CHECKING:
    from numpy import ndarray

    from certqsp.reading.joining import JoinedNumbers

NOISE = fmpq(1, 10**9)  # a list whose terms of the other parity are below this lists them too


class Options(Record):
    basis: str | None
    descending: bool
    parity: str | None


def read_polynomial(
    source: object,
    *,
    basis: str | None = None,
    descending: bool = False,
    parity: str | None = None,
    select: str | None = None,
) -> Given:
    """Read an expression, a list, a file or a library object. docs/input.md shows the forms."""
    if isinstance(source, Given):
        return source
    if basis not in (None, *BASES):
        raise InputError(f"unknown basis {quote(str(basis))}; choose from {', '.join(BASES)}")
    if parity not in (None, "even", "odd"):
        raise InputError(f"unknown parity {quote(str(parity))}; choose even or odd")
    options = Options(basis, descending, parity)
    budget = Allowance()
    loaded = load(source, budget, select=select)
    content = loaded.chosen("coefficients", budget)
    origin = loaded.origin
    where = f" from {origin}" if origin else ""
    with located(origin):
        if isinstance(content, Formula):
            return _from_formula(content, options, where, budget)
        return _from_table(_noting_shift(content, loaded), options, where)


def _noting_shift(table: Table, loaded: Loaded) -> Table:
    from certqsp.reading.statements import design_scale, design_shift

    if table.proof is None and (scale := design_scale(loaded.content)):
        table = replace(
            table, notes=(*table.notes, f"p is as listed, and is not multiplied or divided by the scale {scale}")
        )
    if not (shift := design_shift(loaded.content)):
        return table
    return replace(table, notes=(*table.notes, f"p is as listed, and is not divided by z^{shift}, the stated shift"))


def _agree(options: Options, basis: str | None, order: str | None) -> None:
    if basis is not None and options.basis not in (None, basis):
        raise InputError(f"the input is in the {basis} basis, which {argument('basis', options.basis)} contradicts")
    if options.descending and order == "ascending":
        raise InputError(
            f"the input says which power each number belongs to, so {argument('descending')} does not apply"
        )


def _agree_on_parity(given: Given, parity: str | None) -> Given:
    """An input that places its own coefficients may be told a parity only if it has it."""
    if parity is None:
        return given
    absent = slice(1 if parity == "even" else 0, None, 2)
    parts = (given.values, given.imaginary or (), given.radii or ())
    nonzero = any(c != 0 for part in parts for c in part[absent])
    if nonzero or given.formula is not None or any(c != "0" for c in (given.constants or ())[absent]):
        raise InputError(
            f"the input says which power each number belongs to, so {argument('parity', parity)} does not apply"
        )
    return given


def _from_formula(formula: Formula, options: Options, where: str, budget: Allowance) -> Given:
    description = f"an expression in {formula.variable}{where}"
    if plain := plain_sum(formula.node, budget):
        basis, terms = plain
        powers = [k for k, _ in terms]
        given = _given(basis, [number for _, number in terms], powers, max(powers) + 1)
        description += "" if basis == "monomial" else f", {basis} basis"
    else:
        bare = without_disguise(formula.node, budget)
        given = _expanded(formula, formula.node if bare is None else bare, budget)
        if bare is not None:
            given = replace(given, is_disguised=True)
            description += ", read as the polynomial that it equals (also where its roots are not real)"
        if given.is_laurent:
            description += f" (multiplied by {formula.variable}^{given.shift} to clear negative powers)"
    _agree(options, given.basis, "ascending")
    return _agree_on_parity(replace(given, description=description), options.parity)


def _expanded(formula: Formula, node: Node, budget: Allowance) -> Given:
    expanded, shift = expand(node, form_of(formula.node), budget)
    if shift and formula.doubt:
        raise InputError(formula.doubt)
    if isinstance(expanded, list):
        return replace(_given("monomial", expanded, range(len(expanded)), len(expanded)), shift=shift)
    inexact = {"float": "float", "computed": "decimal"}.get(form_of(formula.node))
    return Given("monomial", (), "", formula=expanded, inexact=inexact)


def _with_hints(options: Options, table: Table, picked: "JoinedNumbers") -> Options:
    """The options, completed by what the source's words say. Its own layout needs no words."""
    from certqsp.reading.accounting import settled

    basis = settled(table.hints, "basis", table.basis or options.basis)
    options = replace(options, basis=options.basis or basis)
    if picked.powers is not None or table.tag or table.proof:
        return options
    order = settled(table.hints, "order", table.order or ("descending" if options.descending else None))
    options = replace(options, descending=options.descending or order == "descending")
    for hint in table.hints:
        if hint.option == "parity" and not options.parity and not table.order:
            ascending = picked.numbers[:: -1 if options.descending else 1]
            if any(n.tree or abs(n.value) > NOISE for n in ascending[hint.value == "even" :: 2]):
                settled([hint], "parity", None)
    return options


def _from_table(table: Table, options: Options, where: str) -> Given:
    from certqsp.reading.joining import join_columns

    if "convention" in dict(table.stated) and not (table.basis or options.basis or table.header):
        raise InputError(f"it states a convention, so these are phases; for coefficients, give {argument('basis')}")
    picked = join_columns(table)
    options = _with_hints(options, table, picked)
    count = len(picked.numbers)
    powers = picked.powers
    order = table.order
    if powers is not None:
        order = "descending" if powers[0] > powers[-1] else "ascending"
    _agree(options, table.basis, order)
    if table.unknown_series and not (table.basis or options.basis):
        raise InputError(f"the name {quote(table.unknown_series)} does not tell the basis; give {argument('basis')}")
    basis = table.basis or options.basis or "monomial"
    if options.parity and basis == "bernstein":
        raise InputError(f"{argument('parity')} does not apply to the bernstein basis")
    parity = options.parity if order is None else None
    descending = options.descending or order == "descending"
    notes = [*table.notes, *picked.notes]
    if table.first_power < 0:
        notes.append(f"multiplied by x^{-table.first_power} to clear negative powers")
    if powers is None:
        step, first = (2, int(parity == "odd")) if parity else (1, max(table.first_power, 0))
        powers = range(first, first + step * count, step)[:: -1 if descending else 1]
    length = 1 + (max(powers[0], powers[-1]) if isinstance(powers, range) else max(powers))
    check_count(length)
    parts = [
        f"{counted(count, 'coefficient')}{where}",
        f"{basis} basis",
        "descending" if descending else "ascending",
        *([f"{parity} terms only"] if parity else []),
    ]
    given = replace(
        _given(basis, picked.numbers, powers, length),
        description=", ".join(parts) + (f" ({'; '.join(notes)})" if notes else ""),
        parity=parity,
        shift=max(-table.first_power, 0),
        is_list=table.basis is None and order is None and not any(hint.is_stated for hint in table.hints),
    )
    return given if parity else _agree_on_parity(given, options.parity)


def _given(basis: str, numbers: Sequence[Number], powers: Sequence[int], length: int) -> Given:
    """The sum of numbers[j] times the basis polynomial of degree powers[j]."""
    if isinstance(numbers, FloatColumn):
        return _from_floats(basis, numbers.array, powers, length)
    if isinstance(numbers, DecimalColumn) and any(n.form == "decimal" for n in numbers):
        return _from_decimals(basis, numbers.texts, powers, length)

    def spread(values: list[fmpq]) -> list[fmpq]:
        if powers == range(length):
            return values
        result = [ZERO] * length
        for k, value in zip(powers, values):
            result[k] = result[k] + value
        return result

    forms = {n.form for n in numbers}
    given = Given(basis, spread([n.value for n in numbers]), "", inexact=_inexact(forms))
    if any(n.imaginary for n in numbers) and any(imaginary := spread([n.imaginary for n in numbers])):
        given = replace(given, imaginary=imaginary)
    if any(n.radius is not None for n in numbers):
        given = replace(given, radii=spread([n.radius or ZERO for n in numbers]))
    if not forms & {"float", "computed"}:
        units = [half_unit(n) for n in numbers] if "decimal" in forms else [ZERO] * len(numbers)
        given = replace(given, half_units=spread(units))
    if given.imaginary is not None and given.radii is not None:
        raise InputError("balls and complex numbers cannot be mixed")
    if any(n.tree is not None for n in numbers):
        if given.imaginary is not None or given.radii is not None:
            raise InputError("irrational constants cannot be mixed with balls or complex numbers")
        trees = {k: n.tree for k, n in zip(powers, numbers) if n.tree is not None}
        given = replace(given, values=(), constants=[trees.get(k, str(c)) for k, c in enumerate(given.values)])
    return given


def _inexact(forms: Collection[str]) -> str | None:
    if "float" in forms:
        return "float"
    return "decimal" if "decimal" in forms or "computed" in forms else None


def half_unit(number: Number) -> fmpq:
    """Among decimals, an integer other than 0 and ±1 counts as rounded."""
    return HALF if number.form == "integer" and abs(number.value) > 1 else number.half_unit


class HalfUnits(OnDemand[fmpq]):
    """`half_unit` of each number of a long column, worked out only when asked for."""

    entries: DecimalColumn

    def converted(self, entry: Number) -> fmpq:
        return half_unit(entry)


def _from_decimals(basis: str, texts: Sequence[str], powers: Sequence[int], length: int) -> Given:
    full = ["0"] * length
    for k, text in zip(powers, texts):
        full[k] = text
    return Given(basis, Decimals(full), "", half_units=HalfUnits(DecimalColumn(full)), inexact="decimal")


def _from_floats(basis: str, array: "ndarray", powers: Sequence[int], length: int) -> Given:
    import numpy as np

    full = np.zeros(length, array.dtype)
    full[np.arange(powers.start, powers.stop, powers.step) if isinstance(powers, range) else powers] = array
    imaginary = Floats(np.ascontiguousarray(full.imag)) if full.imag.any() else None
    return Given(basis, Floats(np.ascontiguousarray(full.real)), "", imaginary=imaginary, inexact="float")
