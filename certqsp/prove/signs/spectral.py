"""Evidence by spectral factors that a very long Chebyshev series stays between two levels."""

from functools import partial

from certqsp.model.claims import Json
from certqsp.numerics.spectral_factor import Series, spectral_factor
from certqsp.processes import both


def between_levels(series: Series, level: float, margin: float, exponent: int) -> Json | None:
    """The evidence for -level < series < level, where both are held over 4^exponent. The margin is about the room."""
    side = partial(_above, level=level, margin=margin, exponent=exponent)
    if series[::2].any():
        below, above = both(partial(side, series), partial(side, -series), heavy=True)
    else:  # an odd series changes its sign with z, and so one factor gives the other
        below = side(series)
        above = below and below | {"real": [-a if k % 2 else a for k, a in enumerate(below["real"])]}
    if below is None or above is None:
        return None
    return {"min": below, "max": above}


def _above(series: Series, level: float, margin: float, exponent: int) -> Json | None:
    step = 1 if series[1::2].any() else 2  # an even series is one in z^2, and so is its factor
    raised = series[::step].copy()
    raised[0] += level
    found = spectral_factor(raised, margin, level**0.5)
    if found is None:
        return None
    factor, bits = found
    terms = [0] * len(series)
    terms[::step] = factor["real"]
    return {"rule": "spectral", "bits": bits - exponent, "real": terms}
