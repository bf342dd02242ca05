"""How far errors in the angles move an entry. The nearer it is to a limit, the less.

A product of rotations is a point of the 3-sphere, and the errors move it along an arc of at most their sum. An
amplitude is the cosine of its angle with an axis, and a probability the squared cosine of its angle with a plane.
"""

from gmpy2 import isqrt, mpq, mpz

from certqsp.checker.core.fields import REAL_LINE, Interval, require
from certqsp.checker.kernel.theorem import Theorem, rule
from certqsp.checker.language.conditions import bounded_sides
from certqsp.checker.language.domains import ZERO, are_covering, intervals_of
from certqsp.checker.language.judgements import Bound, Near
from certqsp.checker.language.terms import EntryOfPhases
from certqsp.checker.parts import use

ROOT_PLACES = 128  # binary ones


def movement(arc: mpq, limits: Interval, known: Interval) -> mpq:
    """For an entry with these limits that is known to lie in an interval.

    It is middle + half cos α, where α moves by at most s = arc/half; and cos α then by at most s |sin α| + s^2/2.
    """
    low, high = limits.finite("limits")
    middle, half = (low + high) / 2, (high - low) / 2
    cosine = max([ZERO, *(sign * (bound - middle) / half for bound, sign in bounded_sides(known).values())])
    unit = mpz(1) << ROOT_PLACES
    sine = mpq(isqrt(max(1 - cosine * cosine, ZERO) * unit * unit // 1) + 1, unit)
    return arc * sine + arc * arc / (2 * half)


@rule
def near_centre(box: EntryOfPhases, *levels: Theorem[Bound]) -> Near:
    """Where the theorems bound the response of the box's centre, every list of the box has nearly that response."""
    use("enclosures")
    from certqsp.checker.enclosures.phases import arc_length

    centre = EntryOfPhases(box.centre, box.entry)
    said = [level.says for level in levels]
    for known in said:
        is_total = known.term == centre and known.where_defined is None and known.bounds != REAL_LINE
        require(is_total and are_covering([[box.entry.signals]], known.on), "kernel", "expected a bound on the centre")
    arc = arc_length(box.centre, box.radii)
    radius = max((movement(arc, box.entry.limits, known.bounds) for known in said), default=ZERO)
    return Near(box, centre, radius, [interval for known in said for interval in intervals_of(known.on)])
