"""What else a refuted input may have meant."""

from itertools import product

from flint import fmpq, fmpq_poly

from certqsp.algebra.bases import BASES, basis_values
from certqsp.algebra.boxes import Balls, dot
from certqsp.algebra.intervals import Stretch
from certqsp.checker.language.classes import PROBABILITY_CLASSES
from certqsp.errors import argument
from certqsp.model.inputs import Given
from certqsp.prove.membership import value_at_one
from certqsp.report.content import Remark

FLOAT_ERROR = fmpq(1, 2**46)  # relative; a few dozen roundings of a double
SMALL_MISS = fmpq(1, 10**6)  # worth the hint however many digits were printed
TELLING = fmpq(1, 50)  # digits coarser than this would fit any reading


def _likely_errors(given: Given) -> list[fmpq]:
    if given.half_units is not None:
        return list(given.half_units)
    return [abs(c) * FLOAT_ERROR if given.inexact else fmpq(0) for c in given.values]


def rounding_hint(given: Given, x: fmpq, allowed: Stretch) -> Remark | None:
    """A pointer to `rounded`, if the miss at x is no more than rounding would cause."""
    if not given.inexact:
        return None
    box = Balls(given.basis, list(given.values), _likely_errors(given))
    values = box.values(x)
    miss = min(abs(dot(values, box.centres) - end) for end in allowed.finite_ends)
    if miss > box.spread(values) and miss > SMALL_MISS:
        return None
    option = argument("rounded", True)
    if given.half_units is None:
        option = f"{argument('tolerance')} (or {option}, for printed decimals)"
    return Remark("hint", f"rounding of the numbers could explain this miss; {option} asks whether it does")


def amplitude_hint(p: fmpq_poly) -> Remark | None:
    """For a polynomial that was refuted in a class that nobody named, if it has the look of one for QSVT."""
    other_parity = (p.degree() + 1) % 2
    if abs(p(1)) > 1 or any(p[k] for k in range(other_parity, p.degree(), 2)):
        return None
    return Remark(
        "class", f"chosen by p(1); for the |p| <= 1 that QSVT needs, give {argument('class_name', 'bounded')}"
    )


def reading_hint(given: Given, class_name: str | None, descending: bool, tolerance: fmpq | None) -> Remark | None:
    """The other orders and bases in which the list has the class's values at 0 and 1."""
    if not given.is_list or len(given.values) < 2:
        return None
    values = list(given.values)
    errors = list(given.radii or _likely_errors(given)) if tolerance is None else [tolerance] * len(values)
    orders = {
        descending: (values, errors),
        not descending: (_turned(values, given.parity), _turned(errors, given.parity)),
    }
    bases = [basis for basis in BASES if not (given.parity and basis == "bernstein")]
    fits = []
    for basis, (is_descending, (centres, radii)) in product(bases, orders.items()):
        if basis == given.basis and centres == values:
            continue
        order = argument("descending", True) if is_descending else "ascending order"
        for name in [class_name[0]] if class_name else "PQ":
            if _has_end_values(Balls(basis, centres, radii), name):
                fits.append(f"{argument('basis', basis)} and {order} (class {name})")
    if not fits:
        return None
    return Remark("reading", f"the list has the right values at 0 and 1 if read with {', or '.join(fits)}")


def _has_end_values(box: Balls, class_name: str) -> bool:
    for x, y in ((0, 0), (1, value_at_one(PROBABILITY_CLASSES[class_name]))):
        row = basis_values(box.basis, len(box.centres) - 1, fmpq(x))
        if abs(dot(row, box.centres) - y) > min(box.spread(row), TELLING):
            return False
    return True


def _turned(values: list[fmpq], parity: str | None) -> list[fmpq]:
    """In the other order; the zeros that a parity-reduced list left out stay in place."""
    return values[:1] + values[:0:-1] if parity == "odd" else values[::-1]
