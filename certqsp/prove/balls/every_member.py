"""Evidence that every polynomial of a box that takes the pinned values meets a claim's conditions."""

from flint import fmpq, fmpq_poly

from certqsp.algebra.bases import to_polynomial
from certqsp.algebra.boxes import Balls, PinnedBox, dot
from certqsp.algebra.intervals import Stretch
from certqsp.errors import UndecidedError
from certqsp.model.claims import Json
from certqsp.model.evidence import Counterexample, texts
from certqsp.processes import progress
from certqsp.prove.balls.coordinates import unit_vector
from certqsp.prove.constraints import Constraint, constraints_of
from certqsp.prove.question import Question
from certqsp.prove.signs.descartes import middle, on_half_line
from certqsp.prove.signs.nonnegative import prove_nonnegative, prove_strictly_positive

HALF_LINE = Stretch(fmpq(0), None)
# Heuristic limits on the time.
MAX_DEGREE = 600
MAX_SPLITS = 300


def prove_every(box: Balls, question: Question) -> list[Json]:
    """Evidence for each region; or Counterexample, with a point where some polynomial of the box fails."""
    if box.degree > MAX_DEGREE:
        raise UndecidedError(f"coefficients with radii are decided only up to degree {MAX_DEGREE}")
    cover = _Cover(box, question)
    return [cover.of_region(region, bounds) for region, bounds in question.regions]


def _from_half_line(t: fmpq, piece: Stretch) -> fmpq:
    """The point of the piece for which t stands in `on_half_line`."""
    if piece.low is None:
        return piece.finite_ends[0] - t
    if piece.high is None:
        return piece.low + t
    return piece.low + (piece.high - piece.low) / (1 + t)


class _Cover:
    def __init__(self, box: Balls, question: Question) -> None:
        self.box = box
        self.method = question.method
        self.section = PinnedBox(box, question.pinned)
        self.strict = question.of is not None and question.of.strict
        self.pinned = [x for x, _ in question.pinned]
        self.splits = 0
        size = box.degree + 1
        self.directions = [
            to_polynomial(unit_vector(k, size), box.basis) if r > 0 else fmpq_poly([]) for k, r in enumerate(box.radii)
        ]

    def of_region(self, region: Stretch, bounds: Stretch) -> Json:
        cuts: list[fmpq] = []
        pieces: list[Json] = []
        waiting = [region]
        while waiting:
            piece = waiting.pop()
            progress(f"covering the balls, piece {len(pieces) + 1}")
            if piece.finite_ends and (evidence := self._of_piece(piece, bounds)):
                pieces.append(evidence)
                if waiting and piece.high is not None:
                    cuts.append(piece.high)
                continue
            self.splits += 1
            if self.splits > MAX_SPLITS or piece.is_point:
                raise UndecidedError(
                    f"the search stopped at its split number {self.splits}, having shown neither that all"
                    " coefficients within these radii meet the claim nor that some break it"
                )
            waiting += [Stretch(middle(piece), piece.high), Stretch(piece.low, middle(piece))]
        return {"cuts": texts(cuts), "pieces": pieces}

    def _of_piece(self, piece: Stretch, bounds: Stretch) -> Json | None:
        """On t >= 0, no polynomial falls below the one that has the least possible value for each coefficient."""
        n = self.box.degree
        evidence = {}
        images = [on_half_line(e, piece, n) for e in self.directions]
        for constraint in constraints_of(bounds):
            sign = constraint.sign
            least = [self.section.least([sign * image[j] for image in images]) for j in range(n + 1)]
            lower = on_half_line(constraint.slack(self.box.centre), piece, n) + fmpq_poly([value for value, _ in least])
            try:
                rest = self._prove(lower, piece)
            except Counterexample as found:
                self._look_at(_from_half_line(found.x, piece), constraint)
                return None
            multipliers = [texts(fmpq_poly(list(series)).coeffs()) for series in zip(*(m for _, m in least))]
            evidence[constraint.key] = {"multipliers": multipliers, "rest": rest}
        return evidence

    def _prove(self, lower: fmpq_poly, piece: Stretch) -> Json:
        if not self.strict:
            return prove_nonnegative(lower, HALF_LINE, self.method)
        if lower == 0 or (lower.degree() < self.box.degree and piece.is_bounded and piece.low not in self.pinned):
            raise Counterexample(fmpq(1))
        while lower[0] == 0 and piece.finite_ends[-1] in self.pinned:
            lower = lower.right_shift(1)
        return prove_strictly_positive(lower, HALF_LINE, self.method)

    def _look_at(self, x: fmpq, constraint: Constraint) -> None:
        values = self.box.values(x)
        least_change, _ = self.section.least([constraint.sign * value for value in values])
        least = constraint.slack(dot(values, self.box.centres)) + least_change
        if least < 0 or (self.strict and least == 0 and x not in self.pinned):
            raise Counterexample(x)
