"""Lists of phases, gqsp angles and tables of pulses as products of matrices in Coq, with series that enclose them."""

from gmpy2 import mpq

from certqsp.checker.language.terms import EntryOfPhases, GqspEntry, OnLine, Profile
from certqsp.render.coq.sequences import gqsp, phases, pulses
from certqsp.render.coq.subjects import CoqSubject


def subjects(
    term: EntryOfPhases | Profile | GqspEntry | OnLine, name: str, on: tuple[mpq, mpq]
) -> tuple[CoqSubject, ...]:
    """One for each value that the term has at a point: on a line, gqsp angles have two."""
    match term:
        case EntryOfPhases():
            return (phases.subject(term, name, on),)
        case Profile():
            return (pulses.subject(term, name, on),)
        case GqspEntry():
            return (gqsp.on_circle(term, name),)
    return gqsp.on_line(term, name)
