"""How far errors in the phases of a table move its profile."""

from dataclasses import replace

from certqsp.checker.core.fields import REAL_LINE, Interval, require
from certqsp.checker.kernel.theorem import Theorem, rule
from certqsp.checker.language.domains import UNIT, ZERO, Domain, Rectangle, intervals_of
from certqsp.checker.language.judgements import Bound, Near
from certqsp.checker.language.terms import Profile
from certqsp.checker.parts import use
from certqsp.checker.sequences.perturbation import movement

NO_ERROR = Interval(ZERO, ZERO)


def rectangles_of(profile: Profile, on: Domain) -> list[Rectangle]:
    """The errors that the domain stands for."""
    if isinstance(on, Rectangle):
        return [on]
    if profile.variation.amplitude:
        return [Rectangle(interval, NO_ERROR) for interval in intervals_of(on)]
    return [Rectangle(NO_ERROR, interval) for interval in intervals_of(on)]


@rule
def near_table(box: Profile, level: Theorem[Bound]) -> Near:
    """Where the theorem bounds the table's own profile, all phases within the radii give nearly that profile."""
    use("enclosures")
    from certqsp.checker.enclosures.pulses import phase_arc

    known, centre = level.says, replace(box, radii=())
    is_total = known.term == centre and known.where_defined is None and known.bounds != REAL_LINE
    require(is_total and box.radii, "kernel", "expected a bound on the centre")
    is_fixed = box.gate is not None or box.measure.name == "transition"  # else the phases move the gate too
    require(is_fixed, "radii", "a fidelity needs a stated gate")
    arc = max((phase_arc(box, errors) for errors in rectangles_of(box, known.on)), default=ZERO)
    return Near(box, centre, movement(arc, UNIT, known.bounds), known.on)
