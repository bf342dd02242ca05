"""Does some polynomial of a box meet a claim's conditions? Finds one, or weighted points that rule all out.

A linear program keeps the widest margin from the box's faces and from the conditions at finitely many points.
If the margin is positive, its solution is tried, and the points where it fails join the program. If it is
negative, the program's dual weights are the refutation.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import arb, arb_mat, ctx, fmpq, fmpq_poly

from certqsp.algebra.bases import X, basis_values, to_polynomial
from certqsp.algebra.boxes import Box, Section, dot
from certqsp.algebra.rationals import decimal_exponent, magnitude, midpoint, round_down
from certqsp.errors import UndecidedError
from certqsp.model.claims import Claim, Json
from certqsp.model.draft import Draft
from certqsp.processes import progress
from certqsp.prove.conditions import Conditions
from certqsp.prove.coordinates import Axes, Equation, Flat, column, orthonormal, working_bits
from certqsp.prove.evidence import texts
from certqsp.prove.grids import sample
from certqsp.prove.witnesses import simplify

MAX_DEGREE = 400
MAX_ROUNDS = 60
BORDERLINE = "the polynomials in question meet the conditions at the very edge of their range, if at all"

Step = tuple[arb_mat, float, list[float]]  # the change of the coefficients, the margin, and the constraints' weights


class Member(NamedTuple):
    coefficients: list[fmpq]
    draft: Draft[Claim]


class Obstruction(NamedTuple):
    """The weighted sum of p's values at these points is too small, for every p in the box."""

    points: list[fmpq]
    weights: list[fmpq]

    def evidence(self) -> Json:
        return {"points": texts(self.points), "weights": texts(self.weights)}

    def sums(self, box: Box) -> list[fmpq]:
        """The weight that it gives to each coefficient."""
        return [dot(self.weights, values) for values in zip(*map(box.values, self.points))]

    def shortfall(self, box: Box, conditions: Conditions) -> fmpq:
        """Positive if it does rule out the box."""
        bounds = [conditions.allowed(x)[w < 0] for x, w in zip(self.points, self.weights)]
        sums = self.sums(box)
        return dot(self.weights, bounds) - dot(sums, box.centres) - box.spread(sums)


def at_point(box: Box, conditions: Conditions, x: fmpq) -> Obstruction | None:
    """The obstruction at one point, if every polynomial of the box fails there."""
    value, (low, high) = box.centre(x), conditions.allowed(x)
    if conditions.allowed(x).holds(value):
        return None
    below = low is not None and value < low
    fails = (low - value if below else value - high) > box.spread(box.values(x))
    return Obstruction([x], [fmpq(1 if below else -1)]) if fails else None


def at_some_point(box: Box, conditions: Conditions) -> Obstruction | None:
    points = [x for region, _ in conditions.regions for x in [*region.finite_ends, *sample(region, 4, 2)]]
    for x in [*sorted(points, key=lambda x: x.height_bits()), *conditions.suspects(box.centre, _point_bits(box))]:
        if at_point(box, conditions, x):
            return at_point(box, conditions, simplify(x, lambda near: bool(at_point(box, conditions, near))))
    return None


def search_box(box: Box, conditions: Conditions) -> Member | Obstruction:
    section = Section(box, conditions.pinned)
    if weights := section.obstruction():
        return Obstruction(*map(list, zip(*((x, w) for (x, _), w in zip(conditions.pinned, weights) if w))))
    if obstruction := at_some_point(box, conditions):
        return obstruction
    example = section.example()
    draft = conditions.decide(to_polynomial(example, box.basis))
    if draft.holds:
        return Member(example, draft)
    if box.degree > MAX_DEGREE:
        raise UndecidedError(f"the search among polynomials within given digits stops at degree {MAX_DEGREE}")
    pinned = [(row, value) for row, (_, value) in zip(section.rows, conditions.pinned)]
    forced = _forced_equations(box, conditions, pinned)
    witnesses = [] if draft.witness is None else [draft.witness]
    with ctx.workprec(working_bits(box)):
        for equations in [forced, pinned] if len(forced) > len(pinned) else [pinned]:
            flat = Flat(box, equations)
            if not flat.is_empty and (found := _Search(flat, section, conditions, witnesses).run(equations is pinned)):
                return found
    raise UndecidedError(BORDERLINE)


def _point_bits(box: Box) -> int:
    """Enough to place a turning point, so that the value there is right to well within the radii."""
    finest = min((magnitude(r) for r in box.radii if r), default=0)
    return 40 + max(0, *(magnitude(c) - finest for c in box.centres), -finest) // 2


def _forced_equations(box: Box, conditions: Conditions, equations: list[Equation]) -> list[Equation]:
    """Add what a member of P or Q must meet exactly, and so with no margin.

    Its degree has the parity of the class, and it leaves its values at 0 and 1 with an odd power.
    """
    if conditions.of is None:
        return equations
    n, equations = box.degree, list(equations)
    basis = [to_polynomial([fmpq(j == k) for j in range(n + 1)], box.basis) for k in range(n + 1)]
    places: list[tuple[list[fmpq_poly], Sequence[int], int]] = [
        (basis, range(n, 0, -1), conditions.of.parity),
        (basis, range(1, n + 1), 1),
        ([e(1 - X) for e in basis], range(1, n + 1), 1),
    ]
    for polynomials, powers, parity in places * 2:
        for power in powers:
            equation = ([e[power] for e in polynomials], fmpq(0))
            if not Flat(box, equations).vanishes(*equation):
                if power % 2 == parity:
                    break
                equations.append(equation)
    return equations


class _Search:
    def __init__(self, flat: Flat, section: Section, conditions: Conditions, witnesses: list[fmpq]) -> None:
        self.flat, self.section, self.conditions, self.box = flat, section, conditions, flat.box
        self.witnesses = witnesses
        self.seen = {x for x, _ in conditions.pinned}
        # Each constraint is sign (functional . coefficients - bound) >= 0, scaled to unit length in the axes.
        self.labels: list[tuple[fmpq | None, arb]] = []
        self.functionals: list[list[arb]] = []
        self.bounds: list[arb] = []
        self.rows: list[list[float]] = []

    def run(self, may_refute: bool) -> Member | Obstruction | None:
        if not self.flat.free:
            only = self.flat.coefficients([])
            draft = self.conditions.decide(to_polynomial(only, self.box.basis))
            if draft.holds or draft.witness is None:
                return Member(only, draft) if draft.holds and self.box.holds(only) else None
            x = draft.witness
            low = self.conditions.allowed(x).low
            return self._completed({x: fmpq(1 if low is not None and dot(only, self.box.values(x)) < low else -1)})
        self.axes, box, n = Axes(self.flat, self.conditions), self.box, self.box.degree
        for k in self.axes.varying:
            face = [arb(j == k) for j in range(n + 1)]
            self._add([(None, face, box.centres[k] - box.radii[k], box.centres[k] + box.radii[k])])
        self._add_points([x for region, _ in self.conditions.regions for x in sample(region, n, 3)] + self.witnesses)
        current, narrow = self.axes.origin, 0
        self._add_points(self.conditions.suspects(self._polynomial(current), _point_bits(box)))
        for round_number in range(MAX_ROUNDS):
            progress(f"searching within the digits, round {round_number + 1}")
            slacks = (arb_mat(self.functionals) * current - column(self.bounds)).mid().entries()
            scale = max(-min(slacks), arb(2) ** -(20 * narrow + 4)).mid()
            move, margin, weights = (self._refocused_step if narrow else self._step)(slacks, scale)
            current = (current + move).mid()
            if margin < -1e-9 and not may_refute:
                return None
            if margin < 0 and (obstruction := self._obstruction(weights)):
                return obstruction
            if member := self._try(current, scale * max(margin, 1e-6)):
                return member
            narrow += abs(margin) < 1e-5
            if narrow > 6:
                break
        return None

    def _step(self, slacks: list[arb], scale: arb) -> Step:
        return _solve(self.axes.matrix * scale, self.rows, slacks, [scale] * len(slacks))

    def _refocused_step(self, slacks: list[arb], scale: arb) -> Step:
        """The same program in the axes that the slacks define, for a region that is far thinner than the ellipsoid.

        A member that meets as many bounds as it can, such as Grover's, leaves such a region. The box's faces keep
        their own scale, since the program may have to cross the whole box to gain a little at the points.
        """
        units = [arb(1) if x is None else (abs(slack) + scale).mid() for slack, (x, _) in zip(slacks, self.labels)]
        weighted = arb_mat([[entry / unit for entry in row] for row, unit in zip(self.functionals, units)])
        matrix, gauges = orthonormal(weighted, self.axes.matrix)
        return _solve(matrix, [list(map(float, row)) for row in gauges.tolist()], slacks, units)

    def _add_points(self, points: list[fmpq]) -> None:
        fresh = [x for x in dict.fromkeys(points) if x not in self.seen]
        self.seen.update(fresh)
        n, basis = self.box.degree, self.box.basis
        self._add([(x, basis_values(basis, n, arb(x)), *self.conditions.allowed(x)) for x in fresh])

    def _add(self, constraints: list[tuple[fmpq | None, list[arb], fmpq | None, fmpq | None]]) -> None:
        if not constraints:
            return
        images = (arb_mat([functional for _, functional, _, _ in constraints]) * self.axes.matrix).tolist()
        for (x, functional, low, high), image in zip(constraints, images):
            largest = max(abs(entry.mid()) for entry in image)
            if not largest > 2**40 * max(entry.rad() for entry in image):
                continue  # the value is the same for every polynomial in question
            row = [float(entry / largest) for entry in image]
            length = sum(entry * entry for entry in row) ** 0.5
            for sign, bound in ((1, low), (-1, high)):
                if bound is not None:
                    factor = (sign / (largest * length)).mid()
                    self.labels.append((x, factor))
                    self.functionals.append([entry * factor for entry in functional])
                    self.bounds.append(factor * bound)
                    self.rows.append([sign * entry / length for entry in row])

    def _polynomial(self, coefficients: arb_mat) -> fmpq_poly:
        return to_polynomial(self._roundings(coefficients, arb(2) ** -30)[-1], self.box.basis)

    def _roundings(self, coefficients: arb_mat, margin: arb) -> list[list[fmpq]]:
        """Exact solutions of the equations near these coefficients: coarse ones, then one within the margin."""
        offsets = [midpoint(coefficients[k, 0]) - self.box.centres[k] for k in self.flat.free]
        radii = [self.box.radii[k] for k in self.flat.free]
        divisor = 100 * self.flat.leverage()
        fine = [min(r, fmpq(1)) * midpoint(margin) / divisor for r in radii]
        steps = [[r / 5 for r in radii], [r / 500 for r in radii], fine]
        units = [[fmpq(10) ** decimal_exponent(step) for step in choice] for choice in steps]
        return [self.flat.coefficients([(d / u).round() * u for d, u in zip(offsets, choice)]) for choice in units]

    def _try(self, current: arb_mat, margin: arb) -> Member | None:
        """A member near the program's solution; or else new points for the program."""
        *coarse, fine = self._roundings(current, margin)
        p = to_polynomial(fine, self.box.basis)
        suspects = self.conditions.suspects(p, _point_bits(self.box))
        self._add_points(suspects)
        for coefficients in [*coarse, fine]:
            q = to_polynomial(coefficients, self.box.basis)
            if self.box.holds(coefficients) and all(self.conditions.allowed(x).holds(q(x)) for x in suspects):
                draft = self.conditions.decide(q)
                if draft.holds:
                    return Member(coefficients, draft)
                self._add_points([] if draft.witness is None else [draft.witness])
        return None

    def _obstruction(self, duals: list[float]) -> Obstruction | None:
        """Exact weights from the program's. What they fail to cancel goes to the nodes, which take either sign."""
        used = [(dual, *label, row) for dual, label, row in zip(duals, self.labels, self.functionals) if dual > 1e-13]
        weights: dict[fmpq, fmpq] = {}
        for dual, x, factor, _ in used:
            if x is not None:
                weights[x] = weights.get(x, 0) + midpoint(factor * dual)
        combined = column([dual for dual, *_ in used]).transpose() * arb_mat([row for *_, row in used])
        corrections = (self.axes.gauges * (combined * self.axes.matrix).transpose()).entries()
        corrected = dict(weights)
        for (x, half), correction in zip(self.axes.nodes, corrections):
            corrected[x] = corrected.get(x, 0) - midpoint(correction / half)
        attempts = (self._completed(rounded) for choice in (weights, corrected) for rounded in _shortened(choice))
        return next(filter(None, attempts), None)

    def _completed(self, weights: dict[fmpq, fmpq]) -> Obstruction | None:
        """With the best weights at the pinned points added, if that rules out the box."""
        if not weights:
            return None
        partial = Obstruction(list(weights), list(weights.values()))
        multipliers = self.section.least([-s for s in partial.sums(self.box)])[1]
        whole = weights | {x: m for (x, _), m in zip(self.conditions.pinned, multipliers) if m}
        obstruction = Obstruction(sorted(whole), [whole[x] for x in sorted(whole)])
        return obstruction if obstruction.shortfall(self.box, self.conditions) > 0 else None


def _solve(matrix: arb_mat, rows: list[list[float]], slacks: list[arb], units: list[arb]) -> Step:
    import numpy as np

    from certqsp.prove.programs import widest_margin

    scaled, least = np.array([float(slack / unit) for slack, unit in zip(slacks, units)]), min(units)
    move, margin, weights = widest_margin(np.array(rows), scaled, np.ones(len(scaled)))
    return matrix * column(move.tolist()), margin, [w * float(least / u) for w, u in zip(weights.tolist(), units)]


def _shortened(weights: dict[fmpq, fmpq]) -> Iterator[dict[fmpq, fmpq]]:
    """The weights to a few digits, then to as many as the working precision has."""
    for digits in (12, ctx.prec // 4):
        yield {x: round_down(w, digits) for x, w in weights.items() if w}
