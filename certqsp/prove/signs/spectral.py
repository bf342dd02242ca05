"""Evidence by spectral factors that a very long Chebyshev series stays between two levels."""

from functools import partial

from certqsp.model.claims import Json
from certqsp.numerics.spectral_factor import Series, spectral_factor
from certqsp.processes import both


def between_levels(series: Series, level: float, margin: float, exponent: int) -> Json | None:
    """The evidence for -level < series < level, where both are held over 4^exponent. The margin is about the room."""
    side = partial(_above, level=level, margin=margin, exponent=exponent)
    below, above = both(partial(side, series), partial(side, -series), heavy=True)
    if below is None or above is None:
        return None
    return {"min": below, "max": above}


def _above(series: Series, level: float, margin: float, exponent: int) -> Json | None:
    raised = series.copy()
    raised[0] += level
    found = spectral_factor(raised, margin, level**0.5)
    if found is None:
        return None
    factor, bits = found
    return {"rule": "spectral", "bits": bits - exponent, **factor}
