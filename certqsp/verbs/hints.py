"""What else a refuted input may have meant."""

from flint import fmpq

from certqsp.algebra.bases import BASES, basis_values
from certqsp.algebra.boxes import Box, dot
from certqsp.algebra.given import Given
from certqsp.algebra.intervals import Interval
from certqsp.verbs.inputs import Source

FLOAT_ERROR = fmpq(1, 2**46)  # relative; a few dozen roundings of a double
TELLING = fmpq(1, 50)  # digits coarser than this would fit any reading


def _likely_errors(given: Given) -> list[fmpq]:
    if given.half_units is not None:
        return list(given.half_units)
    return [abs(c) * FLOAT_ERROR if given.inexact else fmpq(0) for c in given.values]


def rounding_hint(given: Given, x: fmpq, allowed: Interval) -> dict[str, str]:
    """A pointer to --rounded, if the miss at x is no more than rounding would cause."""
    if not given.inexact:
        return {}
    box = Box(given.basis, list(given.values), _likely_errors(given))
    values = box.values(x)
    miss = min(abs(dot(values, box.centres) - end) for end in allowed.finite_ends)
    if miss > box.spread(values) and miss > fmpq(1, 10**6):
        return {}
    option = "--rounded" if given.half_units is not None else "--tolerance T (or --rounded, for printed decimals)"
    return {"hint": f"rounding of the numbers could explain this miss; {option} asks whether it does"}


def reading_hint(source: Source, given: Given, class_name: str | None) -> dict[str, str]:
    """The other orders and bases in which the list has the class's values at 0 and 1."""
    if not given.is_list or len(given.values) < 2:
        return {}
    radius, n = source.radius(), len(given.values) - 1
    errors = list(given.radii or _likely_errors(given)) if radius is None else [radius] * (n + 1)
    orders = {source.descending: (list(given.values), errors)}
    orders[not source.descending] = (_turned(list(given.values), given.parity), _turned(errors, given.parity))
    fits = []
    for basis in BASES[: 3 if given.parity else 4]:
        for descending, (values, radii) in orders.items():
            box, ends = Box(basis, values, radii), [basis_values(basis, n, fmpq(x)) for x in (0, 1)]
            same = basis == given.basis and values == list(given.values)
            for name in [class_name[0]] if class_name else "PQ":
                misses = [abs(dot(row, values) - y) for row, y in zip(ends, (0, int(name == "P")))]
                if not same and all(miss <= min(box.spread(row), TELLING) for miss, row in zip(misses, ends)):
                    order = "--descending" if descending else "ascending order"
                    fits.append(f"--basis {basis} and {order} (class {name})")
    return {"reading": f"the list has the right values at 0 and 1 if read with {', or '.join(fits)}"} if fits else {}


def _turned(values: list[fmpq], parity: str | None) -> list[fmpq]:
    """In the other order; the zeros that a parity-reduced list left out stay in place."""
    return values[:1] + values[:0:-1] if parity == "odd" else values[::-1]
