"""Library objects and parsed JSON as tables or formulas."""

import re
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace
from functools import partial
from itertools import islice
from numbers import Integral
from typing import Any

from flint import acb_poly, arb_poly, fmpq_poly, fmpz, fmpz_poly

from certqsp.algebra.limits import MAX_COEFFICIENTS, MAX_NESTING
from certqsp.checker.sequences.gqsp_conventions import ANGLE_NAMES, NLFT_GQSP
from certqsp.errors import InputError
from certqsp.reading.accounting import pass_over
from certqsp.reading.expressions.budget import Allowance, check_count, too_deep
from certqsp.reading.expressions.constants import constant
from certqsp.reading.literals import ZERO, Number, join_parts
from certqsp.reading.meanings import read_term
from certqsp.reading.messages import REASON_WIDTH, clip, located, quote
from certqsp.reading.names import must_hold_numbers
from certqsp.reading.objects.numpy_arrays import (
    MAX_COLUMNS,
    as_struct,
    check_shape,
    deferred,
    plain_entries,
    read_array,
    read_series,
)
from certqsp.reading.objects.scalars import Digits, is_instance, is_scalar, read_scalar
from certqsp.reading.objects.sympy_expressions import from_sympy
from certqsp.reading.proofs import read_proof
from certqsp.reading.table import Content, Formula, Group, Part, Stored, Table, read_column, read_named_column

_LONG_LIST = 1000  # a heuristic: more floats than this repay the import of NumPy
_NLFT_GQSP = "@qspx/phase_factors/gqsp"
_NLFT_BASES = {"@qspx/polynomial": "monomial", "@qspx/chebyshev_t": "chebyshev"}


def read_object(source: Any, budget: Allowance, depth: int = 0) -> Content:
    if depth > MAX_NESTING:
        raise too_deep()
    if isinstance(source, Stored | Table):
        return source
    if (members := as_members(source)) is not None:
        return Group(members)
    if isinstance(source, fmpz_poly | fmpq_poly | arb_poly | acb_poly):
        return Table([_column(source.coeffs() or [0], budget)], basis="monomial", order="ascending")
    if is_instance(source, "sympy", "MatrixBase"):
        return _sequence(source.tolist(), budget)
    if is_instance(source, "sympy", "Basic") and not isinstance(source, Iterable):
        node, variable = from_sympy(source, budget)
        return Formula(node, variable) if variable else Table([[constant(node, budget)]], basis="monomial")
    if is_instance(source, "numpy", "poly1d"):
        return replace(read_array(source.coeffs, budget), basis="monomial", order="descending")
    if is_instance(source, "numpy.polynomial._polybase", "ABCPolyBase"):
        return read_series(source, budget)
    if is_instance(source, "numpy", "ndarray"):
        return deferred(source, budget)
    if is_scalar(source):
        return Table([[read_scalar(source, budget)]])
    if isinstance(source, Mapping):
        return _mapping(source, budget, depth)
    if is_instance(source, "pandas", "DataFrame") and all(isinstance(name, str) for name in source.columns):
        columns = {name: source[name].to_numpy().tolist() for name in source.columns}
        return named_columns(_index_of_words(source) | columns, budget)
    if is_instance(source, "pandas", "Series") and (index := _index_of_words(source)):
        return named_columns(index | {source.name or "value": source.tolist()}, budget)
    if hasattr(source, "__array__"):
        return deferred(source.__array__(), budget)
    if isinstance(source, Iterable) and not isinstance(source, Set | str | bytes):
        return _sequence(list(islice(source, MAX_COEFFICIENTS + 1)), budget)
    raise InputError(f"cannot read numbers from an object of type {clip(type(source).__name__)}")


def _index_of_words(source: Any) -> dict[str, list[object]]:
    labels = source.index.tolist()
    return {"label": list(map(str, labels))} if any(isinstance(label, str) for label in labels) else {}


def is_list(value: object) -> bool:
    is_array = hasattr(value, "__array__") and len(getattr(value, "shape", ())) > 0
    return is_array or isinstance(value, list | tuple)


def is_polynomial_object(value: Any) -> bool:
    return (
        isinstance(value, fmpz_poly | fmpq_poly | arb_poly | acb_poly)
        or is_instance(value, "numpy", "poly1d")
        or is_instance(value, "numpy.polynomial._polybase", "ABCPolyBase")
        or (is_instance(value, "sympy", "Basic") and bool(value.free_symbols))
    )


def _entry(value: object, budget: Allowance) -> Number:
    if isinstance(value, dict) and value.get("@type") == "@qspx/complex" and {"re", "im"} <= set(value):
        return join_parts(read_scalar(value["re"], budget), read_scalar(value["im"], budget))
    return read_scalar(value, budget)


def _column(values: Sequence[object], budget: Allowance) -> list[Number]:
    return read_column(values, _entry, budget, lambda k: f"entry {k + 1}")


def _sequence(items: Sequence[Any], budget: Allowance) -> Table | Group:
    check_count(len(items))
    if len(items) == 1 and is_list(items[0]):
        items = list(items[0])
    if len(items) > _LONG_LIST and set(map(type, items)) <= {float, complex}:
        import numpy as np

        return read_array(np.array(items), budget)
    if items and all(isinstance(item, Mapping) and "@type" not in item for item in items):
        return _records(items, budget)
    if len(items) == 3 and all(map(is_list, items[:2])) and not is_list(items[2]):  # Qualtran's θ, φ and λ
        return Group({str(k): item for k, item in enumerate(items)})
    if items and all(map(is_list, items)):
        width = len(items[0])
        if len(items) <= MAX_COLUMNS < width:
            return Group({str(k): row for k, row in enumerate(items)})
        for k, row in enumerate(items):
            if len(row) != width:
                raise InputError(f"row {k + 1} has {len(row)} entries, but row 1 has {width}")
        check_shape((len(items), width))
        return Table([_column(column, budget) for column in zip(*items)])
    return Table([_column(items, budget)])


def is_text(value: object) -> bool:
    return isinstance(value, str) and not re.match(r"\s*[-−+.\d(\[]|(?i:nan|inf|pi\b)|\w+\(", value)


def _records(records: Sequence[Mapping[Any, Any]], budget: Allowance) -> Table:
    """A list of objects like {"power": 2, "coefficient": 3}."""
    for k, record in enumerate(records):
        if set(record) != set(records[0]):
            raise InputError(f"entry {k + 1}: the keys differ from those of entry 1")
    return named_columns({name: [record[name] for record in records] for name in records[0]}, budget)


def named_columns(columns: Mapping[Any, Sequence[object]], budget: Allowance) -> Table:
    kept = {}
    unread = []
    parts = []
    for key, entries in columns.items():
        name = str(key)
        cells = [entry if isinstance(entry, str) else "" for entry in entries]
        is_labels = set(cells) != {"1"} and all(map(read_term, cells))
        if (is_labels or all(map(is_text, entries))) and not must_hold_numbers(name):
            parts.append(Part(quote(name), name, cells))
            unread += [] if is_labels else [(name, ())]
        else:
            kept[name] = read_named_column(entries, _entry, budget, partial(_place, name))
            parts += [Part("", cells=cells)] if any(map(is_text, entries)) else []
    return pass_over(Table(list(kept.values()), list(kept), beside=unread), parts)


def _place(name: str, k: int) -> str:
    return f"{quote(name)}: entry {k + 1}"


def _is_numbered(mapping: Mapping[Any, Any]) -> bool:
    """Whether it maps powers to numbers."""
    has_powers = all(isinstance(key, Integral) or re.fullmatch("-?[0-9]+", str(key)) for key in mapping)
    return bool(mapping) and has_powers and all(is_scalar(v) or isinstance(v, str | None) for v in mapping.values())


def _is_proof(mapping: Mapping[Any, Any]) -> bool:
    return isinstance(mapping.get("format"), str) and mapping["format"].startswith("certqsp-proof")


def _is_nlft(mapping: Mapping[Any, Any]) -> bool:
    return isinstance(mapping.get("@type"), str) and mapping["@type"].startswith("@qspx/")


def as_members(value: Any) -> dict[str, object] | None:
    """The members of a mapping, or of a list of records that hold lists. None for what is read as a whole."""
    if is_instance(value, "numpy", "ndarray"):
        value = as_struct(value)
    if isinstance(value, Mapping):
        try:
            members = {str(key): unboxed(item) for key, item in value.items()}
        except ValueError as error:  # numpy.load gives a mapping that refuses its pickled members.
            raise InputError(f"a member cannot be read: {clip(str(error), REASON_WIDTH)}") from None
        return None if _is_proof(members) or _is_nlft(members) or _is_numbered(members) else members
    is_records = isinstance(value, list | tuple) and all(isinstance(item, Mapping) for item in value)
    if is_records and any(is_list(field) or _is_record(field) for item in value for field in item.values()):
        return {str(k): item for k, item in enumerate(value)}
    return None


def _is_record(value: object) -> bool:
    return isinstance(value, Mapping) and value.get("@type") != "@qspx/complex"


def unboxed(value: Any) -> object:
    """numpy.load and scipy.io.loadmat wrap a word, a flag, a struct and a list of words in an array."""
    if not is_instance(value, "numpy", "ndarray"):
        return value
    if value.size == 1 and value.dtype.names and value.dtype.hasobject:
        return dict(zip(value.dtype.names, value.item()))
    if value.size == 1 and value.dtype.kind in "USb":
        return plain_entries(value)[0]
    if value.ndim == 1 and value.dtype.kind in "US" and value.size <= MAX_COEFFICIENTS:
        return plain_entries(value)
    return value


def _mapping(mapping: Mapping[Any, Any], budget: Allowance, depth: int) -> Content:
    if _is_proof(mapping):
        return read_proof(mapping, budget)
    if _is_nlft(mapping):
        return _nlft(mapping, budget, depth)
    powers, values = (_column(list(part), budget) for part in (mapping.keys(), mapping.values()))
    table = Table([powers, values], ["power", "value"])
    lowest = int(min(power.value for power in powers).p)
    if lowest >= 0:
        return table
    shifted = [Number(power.value - lowest) for power in powers]
    return replace(table, columns=[shifted, values], basis="monomial", first_power=lowest)


def _nlft(mapping: Mapping[Any, Any], budget: Allowance, depth: int) -> Table:
    """The tagged JSON of nlft-qsp."""
    tag = mapping["@type"]

    def field(key: str) -> Table:
        with located(quote(key)):
            if key not in mapping:
                raise InputError(f"{quote(tag)} needs this key")
            content = read_object(mapping[key], budget, depth + 1)
            if not isinstance(content, Table) or len(content.columns) != 1:
                raise InputError("expected a flat list of numbers")
            return content

    if tag.startswith("@qspx/ndarray/"):
        values, shape = field("values"), field("shape")
        if [n.value for n in shape.columns[0]] != [len(values.columns[0])]:
            raise InputError(f'"shape" does not describe a flat list of {len(values.columns[0])} numbers')
        return values
    if tag == _NLFT_GQSP:
        theta, phi, first = (field(key).columns[0] for key in ("theta", "phi", "lbd"))
        if len(theta) != len(phi) or len(first) != 1:
            raise InputError('"theta" and "phi" must be lists of one length, and "lbd" one number')
        lam = [first[0], *[Number(ZERO)] * (len(phi) - 1)]
        return Table([theta, phi, lam], ANGLE_NAMES, tag, stated=(("convention", NLFT_GQSP.name),))
    if tag.startswith("@qspx/phase_factors/"):
        return Table(field("phi").columns, ["phi"], tag)
    if tag not in _NLFT_BASES:
        raise InputError(f"the nlft-qsp type {quote(tag)} is not a polynomial")
    digits = _digits(mapping.get("support_start", 0))
    if not re.fullmatch("-?[0-9]{1,9}", digits):
        raise InputError('"support_start" must be an integer of at most 9 digits')
    notes = ("nlft-qsp JSON",)
    return Table(
        field("coeffs").columns,
        tag=tag,
        basis=_NLFT_BASES[tag],
        order="ascending",
        first_power=int(digits),
        notes=notes,
    )


def _digits(value: object) -> str:
    if isinstance(value, Digits):
        return value.text
    return str(fmpz(value)) if type(value) is int else ""
