"""Claims that tie a formula in z to a polynomial with rational coefficients near it."""

from flint import fmpq

from certqsp.algebra.rationals import round_down
from certqsp.construct.gqsp.near_members import NearMember
from certqsp.errors import UndecidedError
from certqsp.model.bridge import Powers
from certqsp.model.claims import CircleApproximationClaim, Json, Restated
from certqsp.model.conversions import as_series
from certqsp.model.draft import Draft
from certqsp.prove.circle.arcs import Point
from certqsp.prove.circle.distances import CircleDistanceSearch
from certqsp.prove.designs import Design
from certqsp.prove.gqsp.enclosures import CIRCLE

EXCESS_DIGITS = 3
NEARLY_ALL = fmpq(9999, 10000)  # of the excess, which an error that is refuted must stay below


def design_within(member: NearMember, target: Json, gap: fmpq) -> Design:
    """The member as a design for the target. It has no distance if the member is not within the gap."""
    real = as_series(member.real, CIRCLE.basis).to_powers()
    imaginary = as_series(member.imaginary, CIRCLE.basis).to_powers()
    distance = CircleDistanceSearch(real, imaginary, target, member.shift).decide(gap)
    if not distance.holds:
        return Design(distances=())
    return Design(distances=(Draft(Restated(distance.claim_json()), distance.evidence),))


def leaves_disc(target: Json, point: Point) -> Draft[CircleApproximationClaim]:
    """No member is nearer to the target than the excess of its modulus over 1 at the point."""
    modulus, evidence = CircleDistanceSearch(Powers([]), Powers([]), target).at(point)
    if modulus <= 1:
        raise UndecidedError("the modulus seems to pass 1, but by too little to show at a point")
    claim = CircleApproximationClaim(target, round_down((modulus - 1) * NEARLY_ALL, EXCESS_DIGITS))
    return Draft(claim, evidence, holds=False)
