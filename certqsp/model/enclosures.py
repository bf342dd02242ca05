"""What a search reads off an enclosure, which is the checker's `Near`."""

from flint import fmpq

from certqsp.checker.core.polynomial import Polynomial, Powers
from certqsp.checker.language.domains import ZERO, Region
from certqsp.checker.language.judgements import Near
from certqsp.checker.language.terms import ExactPolynomial
from certqsp.model.conversions import from_checker, to_checker


def exactly(p: Polynomial, imaginary: Polynomial | None = None) -> Near:
    term = ExactPolynomial(p, imaginary)
    return Near(term, term, ZERO, Region.PLANE)


def centre_of(near: Near) -> Polynomial:
    """Of a real function."""
    assert isinstance(near.q, ExactPolynomial) and near.q.imaginary is None
    return near.q.real


def parts_of(near: Near) -> tuple[Powers, Powers]:
    """The real and the imaginary part of the centre, in powers of z."""
    assert isinstance(near.q, ExactPolynomial)
    return near.q.in_powers()


def bounds_at(near: Near, x: fmpq) -> tuple[fmpq, fmpq]:
    low, high = centre_of(near).near(to_checker(x))
    return from_checker(low - near.radius), from_checker(high + near.radius)
