"""Bounds on p - f over an interval, for an exact polynomial p and a target f."""

from functools import partial
from itertools import pairwise

from certqsp.checker.approximation.targets import target_at, target_on
from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.polynomial import Polynomial, Powers
from certqsp.checker.kernel.bounds import one_interval
from certqsp.checker.kernel.near import rational_form
from certqsp.checker.kernel.signs import cover, positive_inside
from certqsp.checker.kernel.theorem import ProveBy, premise, rule
from certqsp.checker.language.conditions import bounded_sides
from certqsp.checker.language.formulas import is_defined_everywhere
from certqsp.checker.language.judgements import Bound, Sign
from certqsp.checker.language.terms import BrokenLine, Difference, Expression, Term
from certqsp.checker.parts import use


def _operands(goal: Bound) -> tuple[Polynomial, Term]:
    if not isinstance(goal.term, Difference) or goal.strict:
        raise InvalidProofError("kernel: expected a bound on a difference")
    return rational_form(goal.term.left), goal.term.right


def may_skip_points(f: Term, grid: Field) -> bool:
    """The letter "m" needs f to be analytic, but "b" passes over the points where it is undefined."""
    return isinstance(f, Expression) and "b" in str(grid["tree"].value) and not is_defined_everywhere(f.tree)


@rule
def on_grid(goal: Bound, evidence: Field) -> Bound:
    """Cell by cell, for a table or a formula."""
    use("series")
    from certqsp.checker.approximation.chords import subtracting_table
    from certqsp.checker.series.taylor_cells import check_cells

    p, f = _operands(goal)
    interval = one_interval(goal)
    match f:
        case BrokenLine():
            for end in interval.finite("table"):  # the table must reach both
                target_at(f, end)
            check_cells(p, interval, goal.bounds, evidence, partial(subtracting_table, f))
        case Expression(tree, "x"):
            use("enclosures")
            from certqsp.checker.enclosures.taylor_models import subtracting

            check_cells(p, interval, goal.bounds, evidence, partial(subtracting, tree))
        case _:
            raise InvalidProofError("grid: the target is neither a table nor a formula")
    return Bound(goal.term, goal.on, goal.bounds, where_defined=f if may_skip_points(f, evidence) else None)


@rule
def on_pieces(goal: Bound, evidence: Field, by: ProveBy) -> Bound:
    """Between cuts the target is a quotient N/D, so that a bound is the sign of a polynomial."""
    p, f = _operands(goal)
    interval = one_interval(goal)
    sides = bounded_sides(goal.bounds)
    points = cover(interval, evidence.only("cuts", "pieces")["cuts"])
    for x in dict.fromkeys(points):
        if x is not None and (isinstance(f, Expression) or interval.low == interval.high):
            least, most = p.near(x)
            low, high = target_at(f, x)
            is_within = goal.bounds.holds(least - high) and goal.bounds.holds(most - low)
            require(is_within, "distance", "the distance at a cut is above the bound")
    pieces = [Interval(a, b) for a, b in pairwise(points) if a is None or a != b]
    for piece, part in zip(pieces, evidence["pieces"].entries(len(pieces))):
        numerator, denominator = _quotient(f, piece, part.only("signs", *sides)["signs"], by)
        difference = p * denominator - numerator  # D (p - f)
        for key, (bound, sign) in sides.items():
            premise(Sign((difference - denominator * bound) * sign, piece), by(part[key]))
    return goal


def _quotient(f: Term, piece: Interval, signs: Field, by: ProveBy) -> tuple[Polynomial, Polynomial]:
    """The evidence lists the sign of each polynomial on which a case distinction turns."""
    entries = signs.entries()[::-1]

    def sign_inside(g: Powers) -> int:
        signs.require(entries, "a sign is missing")
        entry = entries.pop().only("sign", "rest")
        side = 1 if entry["sign"].choice(["+", "-"]) == "+" else -1
        positive_inside(g * side, piece, by(entry["rest"]))
        return side

    quotient = target_on(f, piece, sign_inside)
    signs.require(not entries, "a sign is left over")
    return quotient
