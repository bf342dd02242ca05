"""Evidence of a sign that a reader can follow on paper: a Sturm chain or a sum of squares."""

from certqsp.algebra.intervals import REAL_LINE
from certqsp.checker.core.fields import Field, Interval
from certqsp.checker.core.polynomial import Powers, height
from certqsp.checker.derived.signs import prove_sign
from certqsp.checker.language.judgements import Sign
from certqsp.errors import UndecidedError
from certqsp.model.conversions import as_flint
from certqsp.prove.signs.nonnegative import prove_positive

# Heuristic limits on what is cheap to find.
MAX_CHAIN_COST = 2**26  # degree^3 times coefficient bits
MAX_SQUARES_DEGREE = 130
MAX_SQUARES_BITS = 1000


def textbook_evidence(g: Powers) -> Field | None:
    """Evidence that g > 0 on the whole line, confirmed by the checker; None unless it is cheap."""
    bits = height(g.primitive().numerators)
    f = as_flint(g)
    if g.degree**3 * bits <= MAX_CHAIN_COST:
        method = "sturm"
    elif g.degree <= MAX_SQUARES_DEGREE and bits <= MAX_SQUARES_BITS and f.gcd(f.derivative()).degree() == 0:
        method = "sos"
    else:
        return None
    try:
        evidence = Field(prove_positive(f, REAL_LINE, method), "evidence")
    except UndecidedError:
        return None
    prove_sign(Sign(g, Interval(None, None), strict=True), evidence)
    return evidence
