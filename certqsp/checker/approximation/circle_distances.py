"""Claims about the largest distance, on the unit circle, between a polynomial and z^shift times a target."""

from gmpy2 import mpq, mpz

from certqsp.checker.core.budget import OVERHEAD, afford
from certqsp.checker.core.classes import CIRCLE
from certqsp.checker.core.fields import Field, require
from certqsp.checker.core.polynomial import COPIES, Powers
from certqsp.checker.core.subject import Subject
from certqsp.checker.parts import use
from certqsp.checker.series.sup_norm import Point, check_circle_bound, least_squared_modulus, read_circle_point
from certqsp.checker.statement import CircleDistance, ExactPolynomial, Expression, LeavesDisc

MAX_SHIFT = 2**21
MAX_SAMPLES = 2**20
MAX_BOXES = 2**18
MAX_PRECISION = 2**14

Parts = tuple[Powers, Powers]
"""The real and the imaginary parts of a polynomial's coefficients."""


class PolynomialTarget:
    """The difference is a polynomial too, so the rules for its modulus apply."""

    def __init__(self, field: Field, p: Parts, shift: int) -> None:
        target = Subject(field)
        self.object: ExactPolynomial | Expression = target.exact_object
        self.difference = exact_difference(p, parts_in_powers(target), shift)

    def least_square(self, point: Point, evidence: Field) -> mpq:
        return least_squared_modulus(*self.difference, *point)

    def check_bound(self, upper: mpq, evidence: Field) -> None:
        check_circle_bound(*self.difference, upper, evidence["bound"])


class FormulaTarget:
    """It is enclosed by Arb."""

    def __init__(self, field: Field, p: Parts, shift: int) -> None:
        use("enclosures")
        from certqsp.checker.enclosures import circle
        from certqsp.checker.enclosures.complex_values import read_complex_tree

        self.arb = circle
        self.tree = read_complex_tree(field.only("formula")["formula"])
        self.object: ExactPolynomial | Expression = Expression(self.tree, variable="z")
        self.p = p
        self.shift = shift
        self.length = max(part.degree for part in p) + 1

    def least_square(self, point: Point, evidence: Field) -> mpq:
        with self.arb.working(evidence["precision"].count(MAX_PRECISION, least=2), 2 * self.length):
            low, _ = self.arb.ends(self.arb.Gap(*self.p, self.shift, self.tree).at(*point))
        return max(low, mpq(0)) ** 2

    def check_bound(self, upper: mpq, evidence: Field) -> None:
        bits = evidence["precision"].count(MAX_PRECISION, least=2)
        bound = evidence["bound"]
        if bound["rule"].choice(["laurent", "arcs"]) == "laurent":
            self._check_laurent(upper, bound, bits)
            return
        letters = bound.only("rule", "tree")["tree"].value
        bound.require(isinstance(letters, str), "no tree")
        with self.arb.working(bits, 2 * self.length):
            self.arb.check_arcs(self.arb.Gap(*self.p, self.shift, self.tree), upper, letters)

    def _check_laurent(self, upper: mpq, evidence: Field, bits: int) -> None:
        """f is near its interpolant, p less that is near a given polynomial, and that one is at most `level`."""
        evidence.only("rule", "width", "rows", "columns", "samples", "start", "difference", "level", "bound")
        width = evidence["width"].rational()
        evidence.require(0 < width <= 1, "the width must be above 0 and at most 1")
        rows = evidence["rows"].count(MAX_BOXES, least=1)
        columns = evidence["columns"].count(MAX_BOXES // rows, least=1)
        samples = evidence["samples"].count(MAX_SAMPLES, least=2)
        evidence.require(samples % 2 == 0, "the number of samples must be even")
        start = evidence["start"].count(2 * MAX_SHIFT, least=-2 * MAX_SHIFT)
        difference = parts_in_powers(Subject(evidence["difference"]))
        level = evidence["level"].rational()
        with self.arb.working(bits, 3 * (samples + self.length) + max(part.degree for part in difference)):
            greatest = self.arb.annulus_bound(self.tree, width, rows, columns)
            require(greatest.is_finite(), "laurent", "the target may not be analytic on the annulus")
            terms = self.arb.Gap(*self.p, self.shift, self.tree).less_series(
                self.arb.laurent_interpolant(self.tree, samples)
            )
            rest = self.arb.remainder(terms, start, *difference) + self.arb.aliasing(greatest, width, samples)
            require(level + self.arb.ends(rest)[1] <= upper, "laurent", "the level and the remainder pass the bound")
        check_circle_bound(*difference, level, evidence["bound"])


def parts_in_powers(subject: Subject) -> Parts:
    real, imaginary = subject.parts
    return real.to_powers(), imaginary.to_powers()


def exact_difference(p: Parts, f: Parts, shift: int) -> Parts:
    """p - z^shift f, times the power of z that makes it a polynomial."""
    gap = abs(shift) - max(part.degree for part in (*p, *f))  # coefficients that the proof did not have to list
    afford(COPIES * gap * OVERHEAD)

    def raised(part: Powers, power: int) -> Powers:
        return Powers([mpz(0)] * max(power, 0) + part.numerators, part.denominator)

    return raised(p[0], -shift) - raised(f[0], shift), raised(p[1], -shift) - raised(f[1], shift)


def _read_target(field: Field, p: Parts, shift: int, evidence: Field) -> PolynomialTarget | FormulaTarget:
    if "formula" in field:
        return FormulaTarget(field, p, shift)
    evidence.require("precision" not in evidence, "an exact target needs no precision")
    return PolynomialTarget(field, p, shift)


def check_circle_distance(
    subject: Subject, claim: Field, evidence: Field, holds: bool, radius: mpq | int = 0
) -> CircleDistance:
    """lower <= max |g - z^shift f| <= upper, for every g that is within `radius` of p on the circle."""
    claim.only("on", "target", "shift", "lower", "upper")["on"].choice(["circle"])
    shift = claim["shift"].count(MAX_SHIFT, least=-MAX_SHIFT) if "shift" in claim else 0
    upper = claim["upper"].rational()
    claim.require(upper >= 0, "the bound is negative")
    target = _read_target(claim["target"], parts_in_powers(subject), shift, evidence)
    if not holds:
        claim.require("lower" not in claim, "only an upper bound can be refuted")
        point = read_circle_point(evidence.only("re", "im", "precision"))
        is_beyond = target.least_square(point, evidence) > (upper + radius) ** 2
        require(is_beyond, "point", "the distance there is within the bound")
        return CircleDistance(subject.object, target.object, shift, upper, holds=False, point=point)
    if "lower" not in claim:
        target.check_bound(upper - radius, evidence.only("bound", "precision"))
        return CircleDistance(subject.object, target.object, shift, upper)
    lower = claim["lower"].rational()
    claim.require(0 <= lower <= upper, "the ends are out of order")
    point = read_circle_point(evidence.only("re", "im", "bound", "precision"))
    is_reached = lower == 0 or target.least_square(point, evidence) >= (lower + radius) ** 2
    require(is_reached, "distance", "the point given is nearer than the lower bound")
    target.check_bound(upper - radius, evidence)
    return CircleDistance(subject.object, target.object, shift, upper, lower=lower, point=point)


def check_leaves_disc(claim: Field, evidence: Field, holds: bool) -> LeavesDisc:
    """Where |f| > 1 + error, nothing of modulus at most 1 is within the error of f, or of z^k f."""
    claim.require(not holds, "only the absence of an approximation can be shown")
    claim.only("class", "on", "target", "error")["class"].choice([CIRCLE.name])
    error = claim["error"].rational()
    claim.require(error >= 0, "the error is negative")
    target = _read_target(claim["target"], (Powers([]), Powers([])), 0, evidence)
    point = read_circle_point(evidence.only("re", "im", "precision"))
    require(target.least_square(point, evidence) > (1 + error) ** 2, "point", "the target is near enough to the disc")
    return LeavesDisc(target.object, error, point)
