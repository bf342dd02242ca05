"""Intervals whose ends are irrational. A proof states rational ends, rounded so that its verdict carries over."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from certqsp.algebra.rationals import exact_text, from_fraction
from certqsp.api.confirm import remarked, undecided
from certqsp.api.result import Enclosure, Result
from certqsp.api.verify import checked
from certqsp.arguments.polynomial import listed_intervals
from certqsp.errors import argument
from certqsp.model.claims import Json
from certqsp.reading.intervals import bracket_interval, has_constant_end
from certqsp.report.content import Remark

FIRST_DIGITS = 20  # a heuristic, like the next: the ends move by so little that it seldom matters
LAST_DIGITS = 100
GUARD_DIGITS = 8  # beyond those of a figure
FIGURES = ("minimum", "maximum", "error", "widest", "infidelity")
OUTWARDS = Remark("ends", "rounded outwards, so the intervals above contain those that were given")
INWARDS = Remark("ends", "rounded inwards, so the intervals above lie within those that were given")

Work = Callable[[object], Result]


def on_rounded_ends(on: object, work: Work, *, digits: int | None = None) -> Result:
    """The result of a verb's work on intervals. What holds on wider ones holds; what fails on narrower ones fails.

    With `digits`, the work encloses extremes or a distance to that many digits, and these are made to hold for the
    true ends too.
    """
    if not any(map(has_constant_end, listed_intervals(on))):
        return work(on)
    for places in (FIRST_DIGITS, LAST_DIGITS):
        kept = max(places, (digits or 0) + GUARD_DIGITS)
        intervals = [bracket_interval(item, kept) for item in listed_intervals(on)]
        wide = work([interval.outer for interval in intervals])
        if all(interval.is_exact for interval in intervals):
            return wide
        has_figures = digits is not None and any(getattr(wide, name) for name in FIGURES)
        if wide.verdict == "undecided":
            return wide
        if wide and not has_figures:
            return remarked(wide, OUTWARDS)
        inner = [interval.inner for interval in intervals if interval.inner is not None]
        if not inner:
            return undecided("an interval whose irrational ends are equal holds no point that a proof can name")
        narrow = work(inner)
        if narrow.verdict == "undecided":
            return narrow
        if wide:
            return remarked(_between(wide, narrow), OUTWARDS)
        if not narrow:
            return remarked(_between(narrow, wide) if has_figures else narrow, INWARDS)
    return undecided(
        f"the bound is met at an irrational end of {argument('on')}, to {LAST_DIGITS} digits, and a proof must round"
        " that end; loosen the bound a little, or change the variable so that the end is rational"
    )


def _between(main: Result, other: Result) -> Result:
    """A true extreme lies between those on the wider and the narrower intervals. The proof has both."""
    assert main.proof is not None and other.proof is not None
    proof = _joined(main.proof, other.proof)
    if checked(proof)[0] is None:  # its evidence may cite claims by their places, which joining moves
        return remarked(main, Remark("figures", "they are those of the rounded intervals"))
    result = replace(main, proof=proof)
    for name in FIGURES:
        ours, theirs = getattr(main, name), getattr(other, name)
        if ours is None or ours == theirs:
            continue
        notes = {label: text for label, text in result.notes.items() if label != name}
        hull = None
        if theirs is not None:
            hull = Enclosure(min(ours.lower, theirs.lower), max(ours.upper, theirs.upper))
            lower, upper = (exact_text(from_fraction(end)) if isinstance(end, Fraction) else end for end in hull)
            notes = result.notes | {name: f"between {lower} and {upper}"}
        figure: Json = {name: hull}
        result = replace(result, notes=notes, **figure)
    return result


def _joined(first: Json, second: Json) -> Json:
    """One proof of the claims of two."""
    parts = {key: first[key] | {"also": [*first[key].get("also", []), second[key]]} for key in ("claim", "evidence")}
    return first | parts
