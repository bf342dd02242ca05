"""The linear program that looks in a box for a polynomial that meets some conditions, by cutting planes (Kelley).

It keeps the widest margin from the box's faces and from the conditions at finitely many points. If the margin is
positive, its solution is tried, and the points where it fails join the program. If it is negative, the program's
dual weights are the refutation (Farkas).
"""

from collections.abc import Iterator
from typing import NamedTuple

from flint import arb, arb_mat, ctx, fmpq, fmpq_poly

from certqsp.algebra.bases import basis_values, to_polynomial
from certqsp.algebra.boxes import PinnedBox, dot
from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import decimal_exponent, midpoint, round_down, round_to
from certqsp.model.claims import Claim
from certqsp.model.draft import Draft
from certqsp.numerics.sample_points import sample
from certqsp.processes import progress
from certqsp.prove.balls.candidates import closest_calls, decide_candidate
from certqsp.prove.balls.coordinates import Axes, Flat, column, orthonormal, unit_vector
from certqsp.prove.balls.no_member import Obstruction, point_bits
from certqsp.prove.constraints import broken_constraint, constraints_of
from certqsp.prove.question import Question

# All heuristics: what the program finds is decided exactly afterwards.
MAX_ROUNDS = 60
MAX_NARROW_ROUNDS = 6
NARROW_MARGIN = 1e-5  # below this, the region is too thin for the present axes
ZOOM_BITS = 20  # by which each narrow round may refine the scale
NEGATIVE_MARGIN = -1e-9  # beyond the solver's tolerance
LEAST_MARGIN = 1e-6  # to which a solution is rounded
LEAST_DUAL = 1e-13  # a smaller weight is the solver's noise
SIGNAL_TO_NOISE = 2**40  # of a constraint that depends on the polynomial
SHORT_WEIGHT_DIGITS = 12
COARSE_STEPS = (fmpq(1, 5), fmpq(1, 500))  # of a radius: one more digit than was printed, then three
ROUNDING_SHARE = fmpq(1, 100)  # of the margin, for the finest rounding
TRIAL_MARGIN = 2.0**-30  # to which a trial is rounded, when only its shape matters


class Step(NamedTuple):
    move: arb_mat
    """The change of the coefficients."""
    margin: float
    weights: list[float]
    """Of the constraints."""


class FoundMember(NamedTuple):
    coefficients: list[fmpq]
    draft: Draft[Claim]


class BoxProgram:
    def __init__(self, flat: Flat, section: PinnedBox, question: Question, witnesses: list[fmpq]) -> None:
        self.flat = flat
        self.section = section
        self.question = question
        self.box = flat.box
        self.witnesses = witnesses
        self.seen = {x for x, _ in question.pinned}
        # Each constraint is sign (functional . coefficients - bound) >= 0, scaled to unit length in the axes.
        self.labels: list[tuple[fmpq | None, arb]] = []
        self.functionals: list[list[arb]] = []
        self.bounds: list[arb] = []
        self.rows: list[list[float]] = []

    def run(self, may_refute: bool) -> FoundMember | Obstruction | None:
        if not self.flat.free:
            return self._decide_only_solution()
        self.axes = Axes(self.flat, self.question)
        box = self.box
        n = box.degree
        for k in self.axes.varying:
            face = [arb(entry) for entry in unit_vector(k, n + 1)]
            self._add([(None, face, Stretch(box.centres[k] - box.radii[k], box.centres[k] + box.radii[k]))])
        self._add_points([x for region, _ in self.question.regions for x in sample(region, n, 3)] + self.witnesses)
        current = self.axes.origin
        narrow = 0
        self._add_points(closest_calls(self._polynomial(current), self.question, point_bits(box)))
        for round_number in range(MAX_ROUNDS):
            progress(f"searching within the digits, round {round_number + 1}")
            slacks = (arb_mat(self.functionals) * current - column(self.bounds)).mid().entries()
            scale = max(-min(slacks), arb(2) ** -(ZOOM_BITS * narrow + 4)).mid()
            step = self._refocused_step if narrow else self._step
            move, margin, weights = step(slacks, scale)
            current = (current + move).mid()
            if margin < NEGATIVE_MARGIN and not may_refute:
                return None
            if margin < 0 and (obstruction := self._obstruction(weights)):
                return obstruction
            if member := self._try(current, scale * max(margin, LEAST_MARGIN)):
                return member
            if abs(margin) < NARROW_MARGIN:
                narrow += 1
            if narrow > MAX_NARROW_ROUNDS:
                break
        return None

    def _decide_only_solution(self) -> FoundMember | Obstruction | None:
        only = self.flat.coefficients([])
        draft = decide_candidate(to_polynomial(only, self.box.basis), self.question)
        if draft.holds:
            return FoundMember(only, draft) if self.box.holds(only) else None
        if (x := draft.witness) is None:
            return None
        broken = broken_constraint(self.question.allowed(x), dot(only, self.box.values(x)))
        return self._completed({x: fmpq(broken.sign if broken else -1)})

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
        box = self.box
        self._add([(x, basis_values(box.basis, box.degree, arb(x)), self.question.allowed(x)) for x in fresh])

    def _add(self, constraints: list[tuple[fmpq | None, list[arb], Stretch]]) -> None:
        if not constraints:
            return
        images = (arb_mat([functional for _, functional, _ in constraints]) * self.axes.matrix).tolist()
        for (x, functional, allowed), image in zip(constraints, images):
            largest = max(abs(entry.mid()) for entry in image)
            if not largest > SIGNAL_TO_NOISE * max(entry.rad() for entry in image):
                continue  # the value is the same for every polynomial in question
            row = [float(entry / largest) for entry in image]
            length = sum(entry * entry for entry in row) ** 0.5
            for bound, sign in constraints_of(allowed):
                factor = (sign / (largest * length)).mid()
                self.labels.append((x, factor))
                self.functionals.append([entry * factor for entry in functional])
                self.bounds.append(factor * bound)
                self.rows.append([sign * entry / length for entry in row])

    def _polynomial(self, coefficients: arb_mat) -> fmpq_poly:
        return to_polynomial(self._roundings(coefficients, arb(TRIAL_MARGIN))[-1], self.box.basis)

    def _roundings(self, coefficients: arb_mat, margin: arb) -> list[list[fmpq]]:
        """Exact solutions of the equations near these coefficients: coarse ones, then one within the margin."""
        offsets = [midpoint(coefficients[k, 0]) - self.box.centres[k] for k in self.flat.free]
        radii = [self.box.radii[k] for k in self.flat.free]
        divisor = self.flat.leverage() / ROUNDING_SHARE
        fine = [min(r, fmpq(1)) * midpoint(margin) / divisor for r in radii]
        steps = [[r * share for r in radii] for share in COARSE_STEPS] + [fine]
        units = [[fmpq(10) ** decimal_exponent(step) for step in choice] for choice in steps]
        return [self.flat.coefficients([round_to(d, u) for d, u in zip(offsets, choice)]) for choice in units]

    def _try(self, current: arb_mat, margin: arb) -> FoundMember | None:
        """A member near the program's solution; or else new points for the program."""
        *coarse, fine = self._roundings(current, margin)
        p = to_polynomial(fine, self.box.basis)
        suspects = closest_calls(p, self.question, point_bits(self.box))
        self._add_points(suspects)
        for coefficients in [*coarse, fine]:
            q = to_polynomial(coefficients, self.box.basis)
            if self.box.holds(coefficients) and all(self.question.allowed(x).holds(q(x)) for x in suspects):
                draft = decide_candidate(q, self.question)
                if draft.holds:
                    return FoundMember(coefficients, draft)
                if draft.witness is not None:
                    self._add_points([draft.witness])
        return None

    def _obstruction(self, duals: list[float]) -> Obstruction | None:
        """Exact weights from the program's. What they fail to cancel goes to the nodes, which take either sign."""
        used = [
            (dual, *label, row) for dual, label, row in zip(duals, self.labels, self.functionals) if dual > LEAST_DUAL
        ]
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
        whole = weights | {x: m for (x, _), m in zip(self.question.pinned, multipliers) if m}
        obstruction = Obstruction(sorted(whole), [whole[x] for x in sorted(whole)])
        return obstruction if obstruction.shortfall(self.box, self.question) > 0 else None


def _solve(matrix: arb_mat, rows: list[list[float]], slacks: list[arb], units: list[arb]) -> Step:
    import numpy as np

    from certqsp.numerics.linear_program import widest_margin

    scaled = np.array([float(slack / unit) for slack, unit in zip(slacks, units)])
    least = min(units)
    move, margin, weights = widest_margin(np.array(rows), scaled, np.ones(len(scaled)))
    unscaled = [weight * float(least / unit) for weight, unit in zip(weights.tolist(), units)]
    return Step(matrix * column(move.tolist()), margin, unscaled)


def _shortened(weights: dict[fmpq, fmpq]) -> Iterator[dict[fmpq, fmpq]]:
    """The weights to a few digits, then to as many as the working precision has."""
    for digits in (SHORT_WEIGHT_DIGITS, ctx.prec // 4):
        yield {x: round_down(w, digits) for x, w in weights.items() if w}
