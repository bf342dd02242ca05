"""Evidence by Descartes' rule of signs, with Vincent's subdivision: cuts that leave no sign change on any piece."""

from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise

from flint import arb, ctx, fmpq, fmpq_poly, fmpz_poly

from certqsp.algebra.bases import X, reverse
from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import magnitude, midpoint, power_of_two, simplest_between
from certqsp.algebra.roots import Root
from certqsp.model.claims import Json
from certqsp.model.evidence import Counterexample, texts

# Heuristics: beyond these, finding the roots first is quicker.
FEW_PIECES = 3
FEW_CUTS = 20
FEW_CHANGES = 50  # of sign, on each of two halves of a piece
SHIFTS_KEPT = 2 * FEW_PIECES + 2  # the ends and middles of the open pieces, and those of the two half-lines
WIDE = 16  # a piece whose ends have a greater ratio is halved in orders of magnitude
LEEWAY = fmpq(1, 8)  # of a piece's width: a simple point is sought this far on either side of its middle
GUARD_BITS = 64


def subdivide(f: fmpq_poly, interval: Stretch, cuts: list[fmpq], *, patient: bool) -> Json | None:
    """Evidence that the square-free f is positive, or Counterexample with a point where f <= 0.

    Starts from the given cuts and splits pieces in two. Unless patient, it gives None once it is clear that
    many roots lie near the interval, or one lies very near.
    """
    cuts = [x for x in cuts if interval.holds(x) and x not in interval.finite_ends]
    for x in cuts + interval.finite_ends:
        _require_positive(f, x)
    sign_changes = _sign_counter(f)
    first = (Stretch(a, b) for a, b in pairwise([interval.low, *cuts, interval.high]))
    pieces = [piece for piece in first if sign_changes(piece)]
    tried = len(cuts)  # those that a half-line took over have cost as much as the others
    while pieces:
        tried += len(pieces)
        if not patient and (len(pieces) > FEW_PIECES or tried > FEW_CUTS):
            return None
        middles = [middle(piece) for piece in pieces]
        for x in middles:
            _require_positive(f, x)
        cuts += middles
        unsettled = []
        for piece, x in zip(pieces, middles):
            halves = [Stretch(piece.low, x), Stretch(x, piece.high)]
            widened = _to_infinity(halves, cuts, interval)
            changes = [sign_changes(half) for half in widened]
            if not patient and min(changes) > FEW_CHANGES:
                return None
            for half, wide, count, end in zip(halves, widened, changes, piece):
                if count and (half == wide or sign_changes(half)):
                    unsettled.append(half)
                elif not count and half != wide:
                    cuts = [cut for cut in cuts if cut != end]
        pieces = unsettled
    return {"rule": "descartes", "cuts": texts(sorted(cuts))}


def _to_infinity(halves: list[Stretch], cuts: list[fmpq], interval: Stretch) -> list[Stretch]:
    """Each half of a piece, with the half-line beyond it if there is no cut in that.

    A half-line takes one Taylor shift and a finite piece two, so this saves work for the search and for the checker.
    """
    left, right = halves
    if interval.low is None and left.low == min(cuts):
        left = Stretch(None, left.high)
    if interval.high is None and right.high == max(cuts):
        right = Stretch(right.low, None)
    return [left, right]


def _require_positive(f: fmpq_poly, x: fmpq) -> None:
    if f(x) <= 0:
        raise Counterexample(x)


def on_half_line(p: fmpq_poly, piece: Stretch, n: int) -> fmpq_poly:
    """A polynomial that has on t >= 0 the signs that p, of degree at most n, has on the piece."""
    return _image(p(X + piece.finite_ends[0]), piece, n)


def _image(shifted: fmpq_poly, piece: Stretch, n: int) -> fmpq_poly:
    """The same, from p(x + the piece's first finite end)."""
    a, b = piece
    if a is None:
        return shifted(-X)
    if b is None:
        return shifted
    local = shifted((b - a) * X)
    return fmpq_poly(reverse(local.numer(), n)(fmpz_poly([1, 1])), local.denom())


def _sign_counter(f: fmpq_poly) -> Callable[[Stretch], int]:
    """From a piece to about the number of roots near it. Pieces that start at one point share a Taylor shift."""

    @lru_cache(SHIFTS_KEPT)
    def shifted(x: fmpq) -> fmpq_poly:
        return f(X + x)

    def sign_changes(piece: Stretch) -> int:
        image = _image(shifted(piece.finite_ends[0]), piece, f.degree())
        signs = [c > 0 for c in image.numer().coeffs() if c]
        return sum(u != v for u, v in pairwise(signs))

    return sign_changes


def middle(piece: Stretch) -> fmpq:
    """A simple point well inside; halfway in orders of magnitude if the piece spans many."""
    a, b = piece
    if (a is None or a < 0) and (b is None or b > 0):
        return fmpq(0)
    if a is None or a < 0:
        return -middle(Stretch(None if b is None else -b, None if a is None else -a))
    if b is None:
        return fmpq(max(2 * a, a * a, fmpq(1)).ceil())
    if a == 0:
        return min(b / 2, 4 * b * b)
    if b > WIDE * a:
        return power_of_two((magnitude(a) + magnitude(b)) // 2)
    centre = (a + b) / 2
    leeway = LEEWAY * (b - a)
    return simplest_between(centre - leeway, centre + leeway)


def cuts_around(roots: list[Root], interval: Stretch) -> list[fmpq]:
    """Cuts such that no disc that has a piece for its diameter holds a root; the roots are in the frame.

    By the one-circle theorem such a piece has no sign change, so a pair of roots close to the real line
    costs two cuts, however close it is.
    """
    points = [root.point for root in roots if not root.is_real]
    if not points:
        return []
    bits = GUARD_BITS + max(max(magnitude(abs(z)), 0) - magnitude(z.imag) for z in points)
    last = fmpq(1) if interval.is_bounded else midpoint(points[-1].real) + 1
    y = fmpq(-1) if interval.finite_ends else midpoint(points[0].real) - 1
    frame = interval.frame()
    cuts = []
    with ctx.workprec(2 * bits):
        while True:
            cuts.append(frame(y))
            ahead = [(z.real - y, z.imag) for z in points if z.real > y]
            if y >= last or not ahead:
                return sorted(cuts)
            reaches: list[tuple[arb, arb]] = [((d + h * h / d / 2).mid(), h) for d, h in ahead]
            reach, height = min(reaches, key=lambda pair: pair[0])
            slack = midpoint(min(height, (reach / 4).mid()))
            a, b = sorted([frame(y + midpoint(reach) - slack), frame(y + midpoint(reach) - slack / 4)])
            y = (simplest_between(a, b) - frame[0]) / frame[1]
