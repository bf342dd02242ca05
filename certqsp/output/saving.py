"""The option `save`: the numbers of a result alone, in a file that also says what they mean."""

from __future__ import annotations

import io
import json
import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from certqsp.algebra.rationals import decimal_text, from_fraction
from certqsp.errors import InputError, argument
from certqsp.files import Path, require_writable, write_whole
from certqsp.model.tools import HALF_TURNS
from certqsp.output.arrays import doubles, in_basis, stable_basis

if TYPE_CHECKING:
    from certqsp.api.result import Result

PHASE_SETTINGS = ("convention", "entry", "unit")


class SavedNumbers(NamedTuple):
    rows: Sequence[Sequence[Fraction]]
    """One list, or the three of a gqsp sequence."""
    imaginary: Sequence[Fraction] | None
    noun: str
    meaning: dict[str, str]
    """What the readers take for the options of the same names."""
    columns: tuple[str, ...] = ()
    """For a table of pulses, the names of its lists."""


class SavedFile(NamedTuple):
    content: bytes
    numbers: SavedNumbers
    is_exact: bool


def saving(path: Path | None, work: Callable[[], Result], *inputs: Any) -> Result:
    """Check the path, do the work, and write the numbers of a proved result."""
    if path is None:
        return work()
    write = _writer_for(path, inputs)
    result = work()
    if not result or (result.coefficients is None and result.phases is None):
        return replace(result, notes=result.notes | {"saved": "nothing, since no numbers were proved"})
    written = write(result)
    write_whole(path, written.content)
    meaning = ", ".join(f"{key} {value}" for key, value in written.numbers.meaning.items())
    note = f"{os.fspath(path)}: the {written.numbers.noun} ({meaning}), {_accuracy(written, result)}"
    return replace(result, notes=result.notes | {"saved": note})


def _accuracy(written: SavedFile, result: Result) -> str:
    if "bits" in result.extra and result.extra["unit"] not in HALF_TURNS:
        exactly = argument("unit", "pi")
        return f"rounded; the proof is about the exact multiples of 2π/2^{result.extra['bits']}, which {exactly} saves"
    if written.is_exact:
        return "exactly as proved"
    if "doubles" in result.notes:
        return "rounded to doubles, whose distance is proved too"
    return "rounded to doubles; the proof is about the exact ones"


def _writer_for(path: Path, inputs: Sequence[Any]) -> Callable[[Result], SavedFile]:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"{argument('save')} must be the name of a file")
    ending = os.path.splitext(path)[1].lower()
    if ending not in WRITERS:
        raise InputError(f"{argument('save')} needs a file name that ends in one of {', '.join(WRITERS)}")
    require_writable(path, inputs)
    return WRITERS[ending]


def _numbers(result: Result) -> SavedNumbers:
    """As the result states them."""
    if result.phases is not None:
        lists = [result.phases] if isinstance(result.phases[0], str) else result.phases
        rows = [[Fraction(Decimal(str(phase))) for phase in row] for row in lists]
        settings = {key: result.extra[key] for key in PHASE_SETTINGS if key in result.extra}
        if result.shift:
            settings["shift"] = str(result.shift)
        if result.areas is not None:
            areas = [Fraction(Decimal(area)) for area in result.areas]
            return SavedNumbers([areas, *rows], None, "pulses", settings, ("area", "phase"))
        return SavedNumbers(rows, None, "phases", settings | _scale(result))
    assert result.coefficients is not None and result.basis is not None
    meaning = {"basis": result.basis}
    if result.shift is not None:
        meaning["shift"] = str(result.shift)
    return SavedNumbers([result.coefficients], result.imaginary, "coefficients", meaning | _scale(result))


def _scale(result: Result) -> dict[str, str]:
    """Of a rescaled design, or of its angles. The numbers include it."""
    scale = result.extra.get("scale", 1)
    return {} if scale == 1 else {"scale": _exact_decimal(scale) if _is_decimal(scale) else str(scale)}


def _for_doubles(result: Result) -> SavedNumbers:
    """A design goes into the basis in which rounding does no harm. A response keeps the basis that was asked for."""
    numbers = _numbers(result)
    if result.phases is not None or result.radius is not None:
        return numbers
    basis = stable_basis(result)
    row = in_basis(numbers.rows[0], numbers.meaning["basis"], basis)
    return numbers._replace(rows=[row], meaning=numbers.meaning | {"basis": basis})


def _all_of(numbers: SavedNumbers) -> list[Fraction]:
    return [c for row in (*numbers.rows, numbers.imaginary or ()) for c in row]


def _is_decimal(c: Fraction) -> bool:
    return pow(10, c.denominator.bit_length(), c.denominator) == 0


def _exact_decimal(c: Fraction) -> str:
    return decimal_text(from_fraction(c))


def _comments(numbers: SavedNumbers) -> str:
    return "".join(f"# {key}: {value}\n" for key, value in numbers.meaning.items())


def _npy(result: Result) -> SavedFile:
    """The comments follow the array, where NumPy does not look."""
    import numpy as np

    numbers = _for_doubles(result)
    rows = [doubles(row, numbers.imaginary) for row in numbers.rows]
    stream = io.BytesIO()
    if numbers.columns:
        np.save(stream, np.array(list(zip(*rows)), dtype=[(name, float) for name in numbers.columns]))
    else:
        np.save(stream, rows[0] if len(rows) == 1 else np.array(rows))
    is_exact = all(float(c).as_integer_ratio() == c.as_integer_ratio() for c in _all_of(numbers))
    return SavedFile(stream.getvalue() + f"\n{_comments(numbers)}".encode(), numbers, is_exact)


def _text(result: Result, separator: str) -> SavedFile:
    """A number to a line, or a line to each of several lists. The count of lines shows if the file is cut short."""
    numbers = _for_doubles(result)
    is_exact = all(map(_is_decimal, _all_of(numbers)))

    def text(c: Fraction) -> str:
        return _exact_decimal(c) if is_exact else repr(float(c))

    if numbers.imaginary is not None:
        pairs = zip(numbers.rows[0], numbers.imaginary)
        lines = [f"{text(a)}{'-' if b < 0 else '+'}{text(abs(b))}j" for a, b in pairs]
    elif numbers.columns:
        lines = [separator.join(map(text, pulse)) for pulse in zip(*numbers.rows)]
    elif len(numbers.rows) == 1:
        lines = list(map(text, numbers.rows[0]))
    else:
        lines = [separator.join(map(text, row)) for row in numbers.rows]
    heading = f"{_comments(numbers)}# count: {len(lines)}\n"
    heading += f"{separator.join(numbers.columns)}\n" if numbers.columns else ""
    return SavedFile((heading + "\n".join(lines) + "\n").encode(), numbers, is_exact)


def _json(result: Result) -> SavedFile:
    """Exact: numbers with all their digits, or fractions as strings where decimals cannot hold them."""
    numbers = _numbers(result)
    as_decimals = all(map(_is_decimal, _all_of(numbers)))

    def listed(row: Sequence[Fraction]) -> str:
        entries = (_exact_decimal(c) if as_decimals else f'"{from_fraction(c)}"' for c in row)
        return f"[{', '.join(entries)}]"

    fields = {key: json.dumps(value) for key, value in numbers.meaning.items()}
    if "shift" in fields:
        fields["shift"] = str(result.shift)
    if "/" not in fields.get("scale", "/"):
        fields["scale"] = numbers.meaning["scale"]
    rows = list(map(listed, numbers.rows))
    whole = {numbers.noun: rows[0] if len(rows) == 1 else f"[{', '.join(rows)}]"}
    fields |= dict(zip(numbers.columns, rows)) or whole
    if numbers.imaginary is not None:
        fields["imaginary"] = listed(numbers.imaginary)
    body = ",\n".join(f' "{key}": {value}' for key, value in fields.items())
    return SavedFile(f"{{\n{body}\n}}\n".encode(), numbers, is_exact=True)


WRITERS: dict[str, Callable[[Result], SavedFile]] = {
    ".npy": _npy,
    ".csv": lambda result: _text(result, ","),
    ".json": _json,
    ".txt": lambda result: _text(result, " "),
}
