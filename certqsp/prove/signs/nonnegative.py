"""Decide whether a polynomial is non-negative on an interval, by the method asked for or the cheapest."""

from flint import fmpq, fmpq_poly

from certqsp.algebra.bases import X
from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import magnitude
from certqsp.algebra.roots import Root, find_roots, refine, split_square
from certqsp.model.claims import Json
from certqsp.model.evidence import Counterexample, texts
from certqsp.processes import progress
from certqsp.prove.signs.descartes import cuts_around, subdivide
from certqsp.prove.signs.sturm import sturm_evidence
from certqsp.prove.signs.sums_of_squares import squares_evidence
from certqsp.prove.signs.witnesses import at_a_glance, between_roots, nudge, simplify

METHODS = ("auto", "sturm", "descartes", "sos")
# Heuristics, for speed alone.
TWO_CORES_FROM = 80  # the degree from which a second process pays
GRID_FROM = 150  # the degree from which cells are quicker than roots, on a bounded interval
PAIRS_FROM = 24  # the degree from which, on the whole line, roots are sought in conjugate pairs
CHEAP_CHAIN = 2**21  # degree^3 times coefficient bits, below which a Sturm chain takes milliseconds
CLEAR_BITS = 30  # by which the error of a real root is below its gap, and below its distance from an end
LEAST_DOUBLED = 50  # bits: a root that must be sharpened gets at least twice as many


def prove_nonnegative(g: fmpq_poly, interval: Stretch, method: str = "auto") -> Json:
    """Evidence that g >= 0 on the interval, or Counterexample with a simple point where g < 0."""
    if g == 0:
        return {"rule": "zero"}

    def fails(x: fmpq) -> bool:
        return interval.holds(x) and g(x) < 0

    try:
        return _prove_nonzero(g, interval, method)
    except Counterexample as found:
        raise Counterexample(simplify(nudge(found.x, fails), fails)) from None


def _prove_nonzero(g: fmpq_poly, interval: Stretch, method: str) -> Json:
    _glance(g, interval)
    if interval.is_point:
        return {"rule": "value"}
    progress("splitting off squares")
    root, f = split_square(g)
    vanishes = {}
    for key, end, slope in (("low", interval.low, 1), ("high", interval.high, -1)):
        vanishes[key] = False
        if end is not None and f(end) == 0:
            vanishes[key] = True
            f = f / ((X - end) * slope)
    if root == 1 and not any(vanishes.values()):
        return prove_positive(f, interval, method)
    _glance(f, interval)
    rest = prove_positive(f, interval, method)
    return {"rule": "factor", "root": texts(root.coeffs()), **vanishes, "rest": rest}


def _glance(g: fmpq_poly, interval: Stretch) -> None:
    if (x := at_a_glance(g, interval)) is not None:
        raise Counterexample(x)


def prove_positive(f: fmpq_poly, interval: Stretch, method: str) -> Json:
    """Evidence that the square-free f is positive, given that it is so at both ends.

    Otherwise Counterexample, with a point where f <= 0.
    """
    n = f.degree()
    landmarks = [fmpq(0), fmpq(1)]
    if method in ("auto", "descartes"):
        progress(f"subdividing at degree {n}")
        if evidence := subdivide(f, interval, landmarks, patient=False):
            return evidence
    if method == "sturm" or (method == "auto" and n**3 * f.numer().height_bits() < CHEAP_CHAIN):
        progress(f"building a Sturm chain of degree {n}")
        if evidence := sturm_evidence(f, interval):
            return evidence
    if method == "auto" and n >= GRID_FROM and interval.is_bounded:
        from certqsp.prove.branch_and_bound import positive_on_cells

        if evidence := positive_on_cells(f, interval):
            return evidence
    progress(f"finding {n} roots")
    frame = interval.frame()
    framed = f(frame)
    if method in ("auto", "sos") and n >= PAIRS_FROM and n % 2 == 0 and not interval.finite_ends and framed[n] > 0:
        from certqsp.prove.signs.conjugate_squares import conjugate_squares

        if evidence := conjugate_squares(framed):
            return evidence
    roots = find_roots(framed.numer(), [((a - frame[0]) / frame[1], (1 - frame[0]) / frame[1]) for a in (0, -1)])
    if (x := between_roots(f, roots, interval)) is not None:
        raise Counterexample(x)
    if method in ("auto", "sos"):
        progress(f"building a sum of squares of degree {n}")
        return squares_evidence(framed, _clear_of_ends(framed, roots, interval), len(interval.finite_ends))
    progress(f"subdividing around {n} roots")
    evidence = subdivide(f, interval, cuts_around(roots, interval) or landmarks, patient=True)
    assert evidence is not None
    return evidence


def prove_strictly_positive(g: fmpq_poly, interval: Stretch, method: str) -> Json:
    """Evidence that g > 0, whatever its repeated factors; or Counterexample, with a point at or near one where not."""
    for x in interval.finite_ends:
        if g(x) <= 0:
            raise Counterexample(x)
    _glance(g, interval)
    root, f = split_square(g)
    return with_square(root, prove_positive(f, interval, method), interval, method)


def prove_positive_inside(g: fmpq_poly, interval: Stretch, method: str = "auto") -> Json:
    """Evidence that g > 0 on the interval but for its ends; or Counterexample."""
    for end, slope in zip(interval, (1, -1)):
        while end is not None and g.degree() > 0 and g(end) == 0:
            g = g / ((X - end) * slope)
    return prove_strictly_positive(g, interval, method)


def with_square(root: fmpq_poly, rest: Json, interval: Stretch, method: str) -> Json:
    """Evidence that root^2 k > 0 from evidence that k > 0."""
    if root.degree() == 0:
        return rest
    if interval.finite_ends and root(interval.finite_ends[0]) < 0:
        root = -root
    base = prove_strictly_positive(root, interval, method)
    return {"rule": "square", "root": texts(root.coeffs()), "base": base, "rest": rest}


def _clear_of_ends(framed: fmpq_poly, roots: list[Root], interval: Stretch) -> list[Root]:
    """Sharpen the real roots until each is known far better than its distance from an end."""
    sharpened = []
    for root in roots:
        bits = CLEAR_BITS - magnitude(root.gap)
        while root.is_real and any(
            magnitude(root.point.real - end) < CLEAR_BITS - bits for end in (-1, 1)[: len(interval.finite_ends)]
        ):
            bits = 2 * max(bits, LEAST_DOUBLED)
            root = Root(refine(framed.numer(), [root], bits)[0], root.gap)
        sharpened.append(root)
    return sharpened
