"""Designs for a target as if there were no bound, which are then scaled to keep within it.

The exchange starts best from a bound, so it is given a wide one. If its answer stays clear of that, none is better
without any bound. If not, the bound is widened, for as long as doubles can hold both the error and the height.
"""

from collections.abc import Callable
from dataclasses import replace

from certqsp.construct.minimax.bounded import BoundedRequest, Designer
from certqsp.construct.minimax.doubles import BoundedDesign
from certqsp.errors import UndecidedError

HEADROOMS = (8, 10**3, 10**5, 10**7)  # heuristics: the wide bound, over the size of the target


def first_designer(request: BoundedRequest, rescale: bool) -> Designer:
    return Designer(replace(request, headroom=HEADROOMS[0]) if rescale else request)


def widened(designer: Designer, design: Callable[[Designer], BoundedDesign]) -> tuple[Designer, BoundedDesign]:
    """The design, with the designer that made it: this one, or one with a wider bound."""
    best = design(designer)
    for headroom in HEADROOMS[1:]:
        if not designer.is_cramped(best):
            break
        wider = Designer(replace(designer.request, headroom=headroom))
        try:
            other = design(wider)
        except UndecidedError:
            break
        if (other.error > best.error) if designer.request.error is None else (other.degree > best.degree):
            break
        designer, best = wider, other
    return designer, best
