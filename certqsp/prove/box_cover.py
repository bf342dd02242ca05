"""Evidence that every polynomial of a box that takes the pinned values meets a claim's conditions."""

from flint import fmpq, fmpq_poly

from certqsp.algebra.bases import to_polynomial
from certqsp.algebra.boxes import Box, Section, dot
from certqsp.algebra.intervals import Interval
from certqsp.errors import UndecidedError
from certqsp.model.claims import Json
from certqsp.processes import progress
from certqsp.prove.conditions import Conditions
from certqsp.prove.descartes import middle, on_half_line
from certqsp.prove.evidence import Counterexample, texts
from certqsp.prove.signs import prove_nonnegative, prove_strictly_positive

HALF_LINE = Interval(fmpq(0), None)
MAX_DEGREE = 600
MAX_SPLITS = 300


def prove_every(box: Box, conditions: Conditions, method: str) -> list[Json]:
    """Evidence for each region; or Counterexample, with a point where some polynomial of the box fails."""
    if box.degree > MAX_DEGREE:
        raise UndecidedError(f"a proof about all the polynomials in given balls stops at degree {MAX_DEGREE}")
    cover = _Cover(box, conditions, method)
    return [cover.of_region(region, bounds) for region, bounds in conditions.regions]


class _Cover:
    def __init__(self, box: Box, conditions: Conditions, method: str) -> None:
        self.box, self.method, self.section = box, method, Section(box, conditions.pinned)
        self.strict = conditions.of is not None and conditions.of.strict
        self.pinned, self.splits = [x for x, _ in conditions.pinned], 0
        units = ([fmpq(j == k and r > 0) for j in range(box.degree + 1)] for k, r in enumerate(box.radii))
        self.directions = [to_polynomial(unit, box.basis) for unit in units]

    def of_region(self, region: Interval, bounds: Interval) -> Json:
        cuts: list[fmpq] = []
        pieces: list[Json] = []
        waiting = [region]
        while waiting:
            piece = waiting.pop()
            progress(f"covering the balls, piece {len(pieces) + 1}")
            if piece.finite_ends and (evidence := self._of_piece(piece, bounds)):
                pieces.append(evidence)
                cuts.append(piece.high)
                continue
            self.splits += 1
            if self.splits > MAX_SPLITS or piece.is_point:
                raise UndecidedError("some polynomials in the balls come too near to breaking a condition to tell")
            waiting += [Interval(middle(piece), piece.high), Interval(piece.low, middle(piece))]
        return {"cuts": texts(cuts[:-1]), "pieces": pieces}

    def _of_piece(self, piece: Interval, bounds: Interval) -> Json | None:
        """On t >= 0, no polynomial falls below the one that has the least possible value for each coefficient."""
        n, evidence = self.box.degree, {}
        images = [on_half_line(e, piece, n) for e in self.directions]
        for key, bound, sign in zip(("min", "max"), bounds, (1, -1)):
            if bound is None:
                continue
            least = [self.section.least([sign * image[j] for image in images]) for j in range(n + 1)]
            lower = on_half_line(self.box.centre - bound, piece, n) * sign + fmpq_poly([value for value, _ in least])
            try:
                rest = self._prove(lower, piece)
            except Counterexample as found:
                a, b, t = piece.low, piece.high, found.x
                x = a + t if b is None else b - t if a is None else a + (b - a) / (1 + t)
                self._look_at(x, bound, sign)
                return None
            multipliers = [texts(fmpq_poly(list(series)).coeffs()) for series in zip(*(m for _, m in least))]
            evidence[key] = {"multipliers": multipliers, "rest": rest}
        return evidence

    def _prove(self, lower: fmpq_poly, piece: Interval) -> Json:
        if not self.strict:
            return prove_nonnegative(lower, HALF_LINE, self.method)
        if lower == 0 or (lower.degree() < self.box.degree and None not in piece and piece.low not in self.pinned):
            raise Counterexample(fmpq(1))
        while lower[0] == 0 and piece.finite_ends[-1] in self.pinned:
            lower = lower.right_shift(1)
        return prove_strictly_positive(lower, HALF_LINE, self.method)

    def _look_at(self, x: fmpq, bound: fmpq, sign: int) -> None:
        values = self.box.values(x)
        least = sign * (dot(values, self.box.centres) - bound) + self.section.least([sign * e for e in values])[0]
        if least < 0 or (self.strict and least == 0 and x not in self.pinned):
            raise Counterexample(x)
