"""`approximate` for a complex target on [-1, 1]."""

from dataclasses import replace

from flint import fmpq

from certqsp.algebra.intervals import SEGMENT
from certqsp.algebra.rationals import round_down, round_up
from certqsp.arguments.complex_target import read_complex_target, require_whole_segment
from certqsp.arguments.design_problem import NO_PARITY
from certqsp.arguments.polynomial import Source, read_domain
from certqsp.errors import InputError, argument
from certqsp.model.claims import Claim, DistanceClaim
from certqsp.model.draft import Draft
from certqsp.prove.targets import Target

ERROR_DIGITS = 4


def complex_aim(source: Source, domain: object, most: object) -> Target | None:
    """The target, if it is complex."""
    plain = replace(source, parity=None) if source.parity == NO_PARITY else source
    if (found := read_complex_target(plain)) is None:
        return None
    target, is_list = found
    if source.parity != NO_PARITY:
        raise InputError(
            f"the target is complex, and an even or odd design is real; give {argument('parity', NO_PARITY)}"
        )
    if not is_list:
        plain.refuse_list_options()
    if most is not None:
        raise InputError(f"a complex design has |p| <= 1, so {argument('max')} does not apply")
    require_whole_segment([SEGMENT] if domain is None else read_domain(domain))
    return target


def complex_design(target: Target, degree: int | None, error: fmpq | None, rescale: bool) -> Draft[Claim]:
    from certqsp.construct.circle.on_segment import SegmentDesigner, rescaled
    from certqsp.prove.circle.lifting import naming_x

    scale = fmpq(1)
    with naming_x():
        if rescale:
            scale, modulus, distance = rescaled(target, degree, error)
        else:
            modulus, distance = SegmentDesigner(target).design(degree, error)
    if scale == 1:
        return modulus.also(distance)
    lower = round_down(distance.claim.lower / scale, ERROR_DIGITS)
    upper = round_up(distance.claim.upper / scale, ERROR_DIGITS)
    claim = DistanceClaim([SEGMENT], target.claim, lower, upper if error is None else min(upper, error), scale=scale)
    return modulus.also(replace(distance, claim=claim))
