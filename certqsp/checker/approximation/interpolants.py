"""Two rules that bound p - f on all of [-1, 1] at once, for an analytic f, in the time of a few long products."""

from gmpy2 import isqrt, mpq

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Field
from certqsp.checker.kernel.near import rational_form
from certqsp.checker.kernel.theorem import rule
from certqsp.checker.language.domains import SEGMENT
from certqsp.checker.language.judgements import Near
from certqsp.checker.language.terms import ExactPolynomial, Expression, Term
from certqsp.checker.parts import use

MAX_DEGREE = 2**19
MAX_COLUMNS = 2**18
MAX_PLACES = 2**14  # binary ones


@rule
def interpolated(f: Term, evidence: Field) -> Near:
    use("enclosures")
    from certqsp.checker.enclosures.ellipses import interpolant

    if not isinstance(f, Expression) or f.variable != "x":
        raise InvalidProofError("interpolant: the target is no real formula")
    width = evidence.only("rule", "width", "columns", "degree", "bits")["width"].rational()
    evidence.require(0 < width <= 1, "the width must be above 0 and at most 1")
    columns = evidence["columns"].count(MAX_COLUMNS, least=1)
    degree = evidence["degree"].count(MAX_DEGREE, least=1)
    q, radius = interpolant(f.tree, width, columns, degree, evidence["bits"].count(MAX_PLACES))
    return Near(f, ExactPolynomial(q), radius, [SEGMENT])


@rule
def by_autocorrelation(p: Term, q: Term) -> Near:
    """p - q is the real part of D = Σ d_k e^(ikθ), and the sizes of the coefficients of |D|^2 add up to at least it."""
    use("series")
    from certqsp.checker.series.spectral_factor import cas_terms

    difference = rational_form(p).in_span(-1, 1) - rational_form(q)
    square = cas_terms((difference.numerators or [0], []))
    return Near(p, q, mpq(isqrt(sum(map(abs, square))) + 1, difference.denominator), [SEGMENT])
