"""The points at which a refutation looks."""

from gmpy2 import mpq

from certqsp.checker.language.facts import Distance, Maximum, Membership, Range, RootBetween, Violation
from certqsp.render.outline import Part


def failing_points(part: Part) -> list[mpq]:
    """For a root, the middle of its interval; for a weighted sum, all its points."""
    if not part.is_refutation:
        return []
    match part.core:
        case Membership(reason=Violation(x)):
            return [x]
        case Membership(reason=RootBetween(_, low, high)):
            return [(low + high) / 2]
        case Range(x=mpq() as x) | Distance(x=mpq() as x) | Maximum(x=mpq() as x):
            return [x]
    if "points" in part.evidence:
        return [point.rational() for point in part.evidence["points"].entries()]
    return []
