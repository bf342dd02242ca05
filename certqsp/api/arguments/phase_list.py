"""A list of phases, from what its user gave."""

from flint import fmpq

from certqsp.api.arguments.options import one_of
from certqsp.api.arguments.polynomial import Source
from certqsp.errors import InputError, argument
from certqsp.model.bridge import CONVENTIONS, ENTRIES, REDUCED, UNITS
from certqsp.model.phase_lists import Phases
from certqsp.reading.angles import Angles, read_angles


def read_phases(source: Source) -> tuple[Phases, Angles, str]:
    """The phases, the numbers as they were written, and how they were read."""
    if source.basis or source.descending or source.parity:
        raise InputError(
            f"{argument('basis')}, {argument('descending')} and {argument('parity')} describe coefficients, not phases"
        )
    angles = read_angles(source.loaded)
    settings = {}
    for key, options in (("convention", CONVENTIONS), ("entry", ENTRIES), ("unit", UNITS), ("reduced", REDUCED)):
        asked, stated = getattr(source, key), angles.stated.get(key)
        if key != "entry" and asked and stated and asked != stated:
            raise InputError(f"the input states the {key} {stated[:40]!r}, which {argument(key, asked)} contradicts")
        if asked or stated:
            settings[key] = one_of(asked or stated, options, argument(key))
    if "convention" not in settings:
        raise InputError(f"{argument('convention')} is needed: one of {', '.join(CONVENTIONS)}")
    if "reduced" in settings and settings["convention"] != "wx":
        raise InputError(f"{argument('reduced')} lists are in the convention wx")
    phases = Phases(angles.values, radii=angles.radii, **settings)
    words = [
        angles.description,
        f"convention {phases.convention}",
        "in units of π" if phases.unit == "pi" else f"in {phases.unit}",
    ]
    words += [f"reduced as in {phases.reduced}"] if phases.reduced else []
    return phases, angles, ", ".join(words)


def asked_radii(source: Source, angles: Angles) -> tuple[fmpq, ...] | None:
    """What `rounded` or `tolerance` puts about each phase; None if that is nothing."""
    radius = source.radius()
    if (source.rounded or radius) and angles.radii:
        raise InputError(f"{argument('rounded')} and {argument('tolerance')} are for numbers, not for balls")
    if source.rounded and angles.half_units is None:
        raise InputError(
            f"binary floats have no printed digits for {argument('rounded')}; give"
            f" their accuracy as {argument('tolerance')}"
        )
    if radius:
        return (radius,) * len(angles.values)
    if source.rounded and any(angles.half_units or ()):
        return angles.half_units
    return None
