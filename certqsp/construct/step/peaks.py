"""Claims about the heights of the peaks of a polynomial of R_l: Definition 3.5 and Lemma 3.6."""

from collections.abc import Sequence

from flint import fmpq, fmpq_poly

from certqsp.construct.step.ripples import bays, peak_bounds
from certqsp.errors import InternalError, UndecidedError, present
from certqsp.model.claims import Claim, ExtremesClaim
from certqsp.model.draft import Draft
from certqsp.prove.ranges import decide_range, enclose_extremes, prove_strict_range

TRIED_DIGITS = (12, 50, 400)  # heuristic: until the ratio of two peaks is clear of its bound


def enclose_peaks(p: fmpq_poly, zeros: Sequence[fmpq], digits: int) -> list[Draft[ExtremesClaim]]:
    return [enclose_extremes(p, [bay], digits) for bay in bays(zeros)]


def prove_peak_bounds(p: fmpq_poly, zeros: Sequence[fmpq]) -> tuple[int, Draft[Claim]]:
    """The first exponent, of the printed one and the proved one, with which Lemma 3.6 holds; and its claims."""
    for exponent in (4 * len(zeros) - 1, 4 * len(zeros) + 1):
        bounds = list(zip(bays(zeros), peak_bounds(zeros, exponent)))
        exceeded = [decide_range(p, [bay], None, low) for bay, (low, _) in bounds]
        if not any(draft.holds for draft in exceeded):
            first, *others = [prove_strict_range(p, [bay], None, high) for bay, (_, high) in bounds]
            return exponent, first.also(*others, *exceeded)
    raise InternalError("a peak is below the bound of Lemma 3.6")


def decide_equiripple(p: fmpq_poly, zeros: Sequence[fmpq], tolerance: fmpq) -> Draft[Claim]:
    """Enclosures of the peaks. If the highest is above 1 + tolerance times the lowest, a refuted bound comes first."""
    for digits in TRIED_DIGITS:
        peaks = enclose_peaks(p, zeros, digits)
        lows = [present(peak.claim.maximum).lower for peak in peaks]
        highs = [present(peak.claim.maximum).upper for peak in peaks]
        if len(peaks) == 1 or max(highs) <= min(lows) * (1 + tolerance):
            return peaks[0].also(*peaks[1:])
        allowed = min(highs) * (1 + tolerance)
        if max(lows) > allowed:
            highest = bays(zeros)[lows.index(max(lows))]
            return decide_range(p, [highest], None, allowed).also(*peaks)
    raise UndecidedError("the ratio of the peaks is too near 1 + tolerance to tell")
