"""Library objects and parsed JSON as tables or formulas."""

import re
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace
from itertools import islice
from typing import Any

from flint import acb_poly, arb_poly, fmpq_poly, fmpz, fmpz_poly

from certqsp.algebra.bases import BASES
from certqsp.algebra.limits import MAX_COEFFICIENTS, MAX_NESTING
from certqsp.errors import InputError
from certqsp.reading.arrays import check_shape, read_array, read_series
from certqsp.reading.budget import NODE_COST, Budget, check_count, too_deep
from certqsp.reading.columns import role
from certqsp.reading.constants import constant
from certqsp.reading.literals import Number, join_parts
from certqsp.reading.messages import clip, located, quote, quote_all
from certqsp.reading.proofs import read_proof
from certqsp.reading.scalars import Digits, is_instance, is_scalar, read_scalar
from certqsp.reading.symbolic import from_sympy
from certqsp.reading.table import Formula, Table, read_column

_NLFT_BASES = {"@qspx/polynomial": "monomial", "@qspx/chebyshev_t": "chebyshev"}


def read_object(source: Any, budget: Budget, depth: int = 0) -> Table | Formula:
    if depth > MAX_NESTING:
        raise too_deep()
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
        return read_array(source, budget)
    if is_scalar(source):
        return Table([[read_scalar(source, budget)]])
    if isinstance(source, Mapping):
        return _mapping(source, budget, depth)
    if hasattr(source, "__array__"):
        return read_array(source.__array__(), budget)
    if isinstance(source, Iterable) and not isinstance(source, Set | str | bytes):
        return _sequence(list(islice(source, MAX_COEFFICIENTS + 1)), budget)
    raise InputError(f"cannot read numbers from an object of type {clip(type(source).__name__)}")


def _is_list(value: Any) -> bool:
    return (is_instance(value, "numpy", "ndarray") and value.ndim > 0) or isinstance(value, list | tuple)


def _entry(value: Any, budget: Budget) -> Number:
    if isinstance(value, dict) and value.get("@type") == "@qspx/complex" and {"re", "im"} <= set(value):
        return join_parts(read_scalar(value["re"], budget), read_scalar(value["im"], budget))
    return read_scalar(value, budget)


def _column(values: Sequence[Any], budget: Budget) -> list[Number]:
    return read_column(values, _entry, budget, lambda k: f"entry {k + 1}")


def _sequence(items: Sequence[Any], budget: Budget) -> Table:
    check_count(len(items))
    if len(items) == 1 and _is_list(items[0]):
        items = list(items[0])
    if len(items) > 1000 and set(map(type, items)) <= {float, complex}:
        import numpy as np

        return read_array(np.array(items), budget)
    if items and all(isinstance(item, Mapping) and "@type" not in item for item in items):
        return _records(items, budget)
    if items and all(map(_is_list, items)):
        width = len(items[0])
        for k, row in enumerate(items):
            if len(row) != width:
                raise InputError(f"row {k + 1} has {len(row)} entries, but row 1 has {width}")
        check_shape((len(items), width))
        return Table([_column(column, budget) for column in zip(*items)])
    return Table([_column(items, budget)])


def _is_text(value: object) -> bool:
    return isinstance(value, str) and not re.match(r"\s*[-−+.\d(\[]|(?i:nan|inf|pi\b)|\w+\(", value)


def _records(records: Sequence[Mapping[Any, Any]], budget: Budget) -> Table:
    """A list of objects like {"power": 2, "coefficient": 3}."""
    for k, record in enumerate(records):
        if set(record) != set(records[0]):
            raise InputError(f"entry {k + 1}: the keys differ from those of entry 1")
    names = [key for key in records[0] if not all(_is_text(record[key]) for record in records)]
    columns = []
    for name in names:
        with located(quote(str(name))):
            columns.append(_column([record[name] for record in records], budget))
    return Table(columns, [str(name) for name in names])


def _mapping(mapping: Mapping[Any, Any], budget: Budget, depth: int) -> Table | Formula:
    if isinstance(mapping.get("format"), str) and mapping["format"].startswith("certqsp-proof"):
        return read_proof(mapping, budget)
    if isinstance(mapping.get("@type"), str) and mapping["@type"].startswith("@qspx/"):
        return _nlft(mapping, budget, depth)
    if mapping and all(isinstance(k, int) or (isinstance(k, str) and k.isdigit()) for k in mapping):
        columns = [_column(list(part), budget) for part in (mapping.keys(), mapping.values())]
        return Table(columns, ["power", "coefficient"])
    names = {str(key): value for key, value in mapping.items()}
    lists = [name for name, value in names.items() if _holds_numbers(value, budget, depth)]
    chosen = [name for name in lists if role(name) == "coefficient"] or lists
    chosen = [name for name in chosen if role(name) == "phase"] or chosen
    if len(chosen) > 1:
        chosen = [name for name in chosen if role(name) not in ("power", "symbol", "row")] or chosen
    if not chosen:
        raise InputError(f"no list of numbers under the keys {quote_all(names)}" if names else "there are no numbers")
    if len(chosen) > 1:
        raise InputError(f'several lists of numbers ({quote_all(chosen)}); keep one, or name it "coefficients"')
    with located(quote(chosen[0])):
        content = read_object(names[chosen[0]], budget, depth + 1)
    return _described(content, chosen[0], names, budget) if isinstance(content, Table) else content


def _holds_numbers(value: Any, budget: Budget, depth: int) -> bool:
    budget.spend(NODE_COST)
    if depth > MAX_NESTING:
        raise too_deep()
    if isinstance(value, Mapping):
        numbered = bool(value) and all(isinstance(key, str) and key.isdigit() for key in value)
        return numbered or any(_holds_numbers(inner, budget, depth + 1) for inner in value.values())
    return _is_list(value) and not all(map(_is_text, value))


def _described(table: Table, name: str, siblings: dict[str, Any], budget: Budget) -> Table:
    """Add what the keys beside a list say about it."""
    columns, header = list(table.columns), list(table.header) or [name] * (len(table.columns) == 1)
    basis, order, ignored = table.basis, table.order, []
    stated = list(table.stated)
    for key, value in siblings.items():
        kind, word = role(key), value.strip().lower().replace("_", "-") if isinstance(value, str) else None
        if key == name:
            continue
        if key.lower() == "basis":
            if word not in BASES or basis not in (None, word):
                raise InputError(f'"basis" must be {basis or "one of " + ", ".join(BASES)}')
            basis = word
        elif key.lower() in ("convention", "unit") and word is not None:
            stated.append((key.lower(), word))
        elif word in ("ascending", "descending"):
            order = word
        elif key.lower() in ("ascending", "descending") and isinstance(value, bool):
            order = "descending" if value == (key.lower() == "descending") else "ascending"
        elif header and (kind in ("imaginary", "radius") or (kind in ("power", "symbol") and _is_list(value))):
            with located(quote(key)):
                column = _column(value, budget) if _is_list(value) else _column([value], budget) * len(columns[0])
                if len(column) != len(columns[0]):
                    raise InputError(f"{len(column)} entries, but {quote(name)} has {len(columns[0])}")
            columns.append(column)
            header.append(key)
        else:
            ignored.append(key)
    notes = (f"under {quote(name)}" + (f", ignoring {quote_all(ignored)}" if ignored else ""), *table.notes)
    return replace(table, columns=columns, header=header, basis=basis, order=order, stated=tuple(stated), notes=notes)


def _nlft(mapping: Mapping[Any, Any], budget: Budget, depth: int) -> Table:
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
    if tag.startswith("@qspx/phase_factors/"):
        return Table(field("phi").columns, ["phi"], tag)
    if tag not in _NLFT_BASES:
        raise InputError(f"the nlft-qsp type {quote(tag)} is not a polynomial")
    start = mapping.get("support_start", 0)
    digits = str(fmpz(start)) if type(start) is int else start.text if isinstance(start, Digits) else ""
    if not re.fullmatch("-?[0-9]{1,9}", digits):
        raise InputError('"support_start" must be an integer of at most 9 digits')
    notes = ("nlft-qsp JSON",)
    return Table(field("coeffs").columns, (), tag, _NLFT_BASES[tag], "ascending", int(digits), notes=notes)
