"""A target function: its values, its exact pieces, and whether it is defined."""

from collections import deque
from collections.abc import Sequence
from functools import cache, partial
from itertools import chain, pairwise
from typing import NamedTuple

from flint import arb, ctx, fmpq, fmpq_poly

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import at_x, midpoint, short_text, simplest_between
from certqsp.algebra.roots import radical, real_roots
from certqsp.checker import InvalidProofError
from certqsp.checker.approximation.rational_functions import as_quotient, is_piecewise_rational
from certqsp.checker.approximation.targets import target_at, target_on
from certqsp.checker.core.budget import ProofTooLargeError
from certqsp.checker.core.fields import Field, Interval
from certqsp.checker.core.polynomial import Polynomial, Powers, X
from certqsp.checker.enclosures.balls import value
from certqsp.checker.language.formulas import Tree
from certqsp.checker.language.polynomials import read_target
from certqsp.checker.language.terms import BrokenLine, ExactPolynomial, Expression
from certqsp.checker.language.weights import as_tree
from certqsp.errors import InputError, present
from certqsp.model.claims import Json
from certqsp.model.conversions import as_flint, as_powers, from_checker, stated, to_checker
from certqsp.model.evidence import Counterexample
from certqsp.numerics.sample_points import chebyshev_points
from certqsp.prove.signs.nonnegative import prove_positive_inside

# Heuristics: the checker refuses a proof about a target that is undefined.
HUGE_EXPONENT = 2**64  # a heuristic: Arb encloses exp of anything smaller
DEPTH = 160  # halvings, in the search for an undefined value
BUDGET = 20_000  # stretches, in the same search
ROUGH_POINTS = 33
LEAST_SIZE_BITS = 2**16  # a size below 2 to minus this power counts as 0: its exact value would be too long
STRAIGHT_KINKS = 100  # a table with more is not taken for one line
PARITY_SLACK = fmpq(1, 10**9)  # beside the size of f, for numbers that were computed in floating point


class Piece(NamedTuple):
    """Inside the interval the target is above / below, as the signs show."""

    interval: Stretch
    above: Polynomial
    below: Polynomial
    signs: list[Json]


class Switch(Exception):
    """A case distinction changes inside a piece: at these rational points, or, if none, at irrational ones."""

    def __init__(self, points: list[fmpq]) -> None:
        self.points = points


class UndefinedError(InputError):
    def __init__(self, message: str, x: fmpq | None = None) -> None:
        super().__init__(message)
        self.x = x


class Target:
    def __init__(self, claim: Json, name: str, term: Expression | None = None) -> None:
        self.claim = claim
        self.name = name
        self.term = term or read_target(Field(claim, "target"))
        self.is_formula = isinstance(self.term, Expression)
        self.at = cache(self._at)
        self.pieces = cache(self._pieces)
        self.kinks = cache(self._kinks)

    @staticmethod
    def of(tree: Tree) -> "Target":
        """A formula that the checker builds from a claim, and that no claim states."""
        return Target({}, "a formula", Expression(tree))

    @property
    def is_complex(self) -> bool:
        return "complex" in self.claim or "imaginary" in self.claim

    @property
    def tree(self) -> Tree:
        """Of a target that is a formula."""
        assert isinstance(self.term, Expression)
        return self.term.tree

    def is_rational_on(self, on: Sequence[Stretch]) -> bool:
        """Whether it is made of rational functions there."""
        return not self.is_formula or all(self.pieces(interval) is not None for interval in on)

    def times(self, factor: fmpq) -> "Target":
        claim = dict(self.claim)
        if "formula" in claim:
            claim["formula"] = ["*", str(factor), claim["formula"]]
        elif "complex" in claim:
            claim["complex"] = ["*", str(factor), claim["complex"]]
        elif "points" in claim:
            claim["points"] = [[x, str(factor * stated(y))] for x, y in claim["points"]]
        else:
            for key in claim.keys() & {"coefficients", "imaginary"}:
                claim[key] = [str(factor * stated(c)) for c in claim[key]]
        return Target(claim, f"{factor} times {self.name}")

    @property
    def series(self) -> Polynomial:
        """Of a target that is a list of coefficients."""
        assert isinstance(self.term, ExactPolynomial)
        return self.term.real

    def _kinks(self, interval: Stretch) -> list[fmpq]:
        """The points inside the interval where one piece is known to end and the next to begin."""
        if isinstance(self.term, BrokenLine):
            low, high = map(to_checker, interval.finite_ends)
            return [from_checker(x) for x in self.term.xs if low < x < high]
        return [piece.interval.finite_ends[0] for piece in (self.pieces(interval) or [])[1:]]

    def as_polynomial(self, on: Sequence[Stretch]) -> Polynomial | None:
        """The one polynomial that f is on each of its pieces, if there is one."""
        if isinstance(self.term, ExactPolynomial):
            return self.series
        found: list[fmpq_poly] = []
        for interval in on:
            if isinstance(self.term, BrokenLine) and len(self.kinks(interval)) > STRAIGHT_KINKS:
                return None
            if (pieces := self.pieces(interval)) is None:
                return None
            for piece in pieces:
                p, rest = divmod(as_flint(piece.above), as_flint(piece.below))
                if rest != 0 or (found and p != found[0]):
                    return None
                found.append(p)
        points = (x for interval in on for x in (*interval.finite_ends, *self.kinks(interval)))
        if not found or any(self.at(x) != (found[0](x),) * 2 for x in points):
            return None
        return as_powers(found[0])

    def parity(self, on: Sequence[Stretch]) -> int | None:
        """0 if f seems even at some points of the intervals and their mirror images, 1 if odd, and else None."""
        points = [x for interval in on for x in chebyshev_points(interval, ROUGH_POINTS)]
        pairs = [(here, self.at(-x)) for x in points if (here := self.at(x))]
        slack = max((abs(here[0]) for here, _ in pairs), default=fmpq(0)) * PARITY_SLACK
        for parity, sign in enumerate((1, -1)):
            if all(there is not None and abs(here[0] - sign * there[0]) <= slack for here, there in pairs):
                return parity
        return None

    def _at(self, x: fmpq) -> tuple[fmpq, fmpq] | None:
        """Bounds on f(x); None where f is undefined or too near to being so, as sqrt(sin(pi x)) is at 1."""
        try:
            low, high = target_at(self.term, to_checker(x))
        except ProofTooLargeError:
            raise InputError(f"the target is too large to evaluate {at_x(x)}") from None
        except InvalidProofError:
            return None
        return from_checker(low), from_checker(high)

    def _pieces(self, interval: Stretch) -> list[Piece] | None:
        """The pieces on which f is one rational function, from left to right; None if there are no such."""
        if isinstance(self.term, Expression):
            return self._formula_pieces(interval) if is_piecewise_rational(self.tree) else None
        knots = [from_checker(x) for x in self.term.xs] if isinstance(self.term, BrokenLine) else []
        found = []
        for piece in _divided(interval, knots):
            stretch = Interval(*(None if end is None else to_checker(end) for end in piece))
            found.append(Piece(piece, *target_on(self.term, stretch, partial(_sign, piece=piece, signs=[])), []))
        return found

    def _formula_pieces(self, interval: Stretch) -> list[Piece] | None:
        found = []
        waiting = _divided(interval, [])
        while waiting:
            piece = waiting.pop()
            signs: list[Json] = []
            try:
                found.append(Piece(piece, *as_quotient(self.tree, X, partial(_sign, piece=piece, signs=signs)), signs))
            except InvalidProofError as error:
                raise InputError(f"the target cannot be evaluated ({error})") from None
            except Switch as switch:
                if not switch.points:
                    return None
                waiting += _divided(piece, switch.points)[::-1]
        return found

    def rough_size(self, interval: Stretch) -> fmpq:
        """A size that a spike between samples would show in, up to 1."""
        ends = chebyshev_points(interval, ROUGH_POINTS)
        balls = (abs(value(self.tree, arb(a).union(arb(b)), lenient=True)).upper() for a, b in pairwise(ends))
        sizes = (min(ball, arb(1)) for ball in balls if ball > arb(2) ** -LEAST_SIZE_BITS)
        return midpoint(max(sizes, default=arb(0)))

    def require_defined(self, on: Sequence[Stretch]) -> None:
        for interval in on:
            if isinstance(self.term, BrokenLine):
                first, last = (from_checker(self.term.xs[k]) for k in (0, -1))
                if not Stretch(first, last).covers(interval):
                    raise InputError(f"the target's table covers only {short_text(first)}:{short_text(last)}")
            elif (pieces := self.pieces(interval)) is not None:
                for x in {*interval.finite_ends, *(end for piece in pieces for end in piece.interval.finite_ends)}:
                    if self.at(x) is None:
                        raise _undefined(x)
            elif not interval.is_bounded:
                raise InputError(
                    "on an unbounded interval the target must be piecewise rational, with no pole or irrational kink"
                )
            else:
                self._search_for_undefined(*interval.finite_ends)

    def vanishes_at(self, on: Sequence[Stretch]) -> fmpq | None:
        """A point at or next to which f is 0, if one is found."""
        if isinstance(self.term, BrokenLine):
            points = ([interval.finite_ends[0], *self.kinks(interval), interval.finite_ends[1]] for interval in on)
            for a, b in chain.from_iterable(map(pairwise, points)):
                u, v = (present(self.at(x))[0] for x in (a, b))
                if u * v <= 0:
                    return a + (b - a) * u / (u - v) if u else a
            return None
        return Target.of(("^", as_tree(self.term, []), to_checker(fmpq(2)))).not_positive_at(on)

    def not_positive_at(self, on: Sequence[Stretch]) -> fmpq | None:
        """A point at or next to which a formula is not positive and finite, if one is found."""
        try:
            self.require_defined(on)
            for interval in on:
                if (pieces := self.pieces(interval)) is None:
                    unsettled = Target.of(("log", self.tree))._search_for_undefined(*interval.finite_ends)
                    if unsettled and (x := self._touches_zero(unsettled, interval)) is not None:
                        return x
                    continue
                for x in (*interval.finite_ends, *self.kinks(interval)):
                    if present(self.at(x))[0] <= 0:
                        return x
                for piece in pieces:
                    g = as_flint(piece.above)
                    if g == 0 or _sign(as_powers(g), piece.interval, []) < 0:
                        return simplest_between(*piece.interval)
        except UndefinedError as found:
            return found.x
        except Switch as switch:
            return switch.points[0] if switch.points else _first_root(g, piece.interval)
        return None

    def _touches_zero(self, stretches: list[tuple[fmpq, fmpq]], interval: Stretch) -> fmpq | None:
        """Descend from the lowest of some short stretches, to see if f falls to 0 there as a square does."""

        def height(x: fmpq) -> arb:
            return value(self.tree, arb(x), lenient=True).mid()

        with ctx.workprec(4 * DEPTH):
            x, b = min(stretches, key=lambda stretch: height(stretch[0]))
            step = b - x
            beside = max(map(height, filter(interval.holds, (x - step, x + step))))
            for _ in range(DEPTH):
                step /= 2
                x = min(filter(interval.holds, (x, x - step, x + step)), key=height)
            return simplest_between(x - 2 * step, x + 2 * step) if height(x) * 2**DEPTH <= beside else None

    def _search_for_undefined(self, low: fmpq, high: fmpq) -> list[tuple[fmpq, fmpq]]:
        """Halve the stretches whose enclosure may hold an undefined value. Returns those that were left open."""
        waiting = deque([(low, high, 0)])
        with ctx.workprec(4 * DEPTH + low.height_bits() + high.height_bits()):
            for _ in range(BUDGET):
                if not waiting:
                    break
                a, b, depth = waiting.popleft()
                middle = (a + b) / 2
                wide = arb(a).union(arb(b))
                for x in (a, b, middle) if depth == 0 else (middle,):
                    if not value(self.tree, arb(x), lenient=True).is_finite():
                        raise _too_extreme(x) if _leaves_range(self.tree, arb(x)) else _undefined(x)
                if depth == DEPTH and not value(self.tree, wide, lenient=True).is_finite():
                    x = simplest_between(2 * a - b, 2 * b - a)
                    if low < x < high:  # beside an end, whose own value is defined, the pole is outside
                        is_simple = x.height_bits() < DEPTH // 3  # and so no mere neighbour of an irrational pole
                        raise _undefined_branch(x) if is_simple and self.at(x) else _undefined(x)
                if a < b and depth < DEPTH and not value(self.tree, wide).is_finite():
                    waiting += [(a, middle, depth + 1), (middle, b, depth + 1)]
        return [(a, b) for a, b, _ in waiting]


def _leaves_range(tree: Tree, x: arb) -> bool:
    """Whether some part of the formula is defined at x, but too large or too small for Arb to enclose."""
    if not isinstance(tree, tuple):
        return False
    if any(_leaves_range(operand, x) for operand in tree[1:]):
        return True
    first, last = (value(operand, x, lenient=True) for operand in (tree[1], tree[-1]))
    if tree[0] == "^" and first > 0:
        exponent = last * first.log()
    elif tree[0] in ("exp", "expm1", "sinh", "cosh"):
        exponent = first
    else:
        return False
    return abs(exponent) > HUGE_EXPONENT and not abs(value(tree, x, lenient=True)) > 0


def _too_extreme(x: fmpq) -> InputError:
    return InputError(f"the target, or an exponent in it, is too large to evaluate {at_x(x)}")


def _undefined(x: fmpq) -> InputError:
    return UndefinedError(f"the target has a pole or is undefined {at_x(x)}, which is in the domain", x)


def _first_root(g: fmpq_poly, interval: Stretch) -> fmpq:
    """Nearly; of those in the interval."""
    roots = map(midpoint, real_roots(fmpq_poly(radical(g)).numer(), DEPTH, []))
    return next(filter(interval.holds, roots), simplest_between(*interval))


def _undefined_branch(x: fmpq) -> InputError:
    hint = "leave a gap there, or write sin(u)/u as sympy.sinc(u)"
    return InputError(f"the target cannot be enclosed beside its value {at_x(x)}, as a case of it is undefined: {hint}")


def _divided(interval: Stretch, points: Sequence[fmpq]) -> list[Stretch]:
    inner = sorted(x for x in points if interval.holds(x) and x not in interval.finite_ends)
    return [] if interval.is_point else [Stretch(a, b) for a, b in pairwise([interval.low, *inner, interval.high])]


def _sign(polynomial: Powers, piece: Stretch, signs: list[Json]) -> int:
    g = as_flint(polynomial)
    if inner := [x for x, _ in g.roots() if piece.holds(x) and x not in piece.finite_ends]:
        raise Switch(inner)
    side = 1 if g(simplest_between(*piece)) > 0 else -1
    try:
        signs.append({"sign": "+" if side > 0 else "-", "rest": prove_positive_inside(g * side, piece)})
    except Counterexample:
        raise Switch([]) from None
    return side
