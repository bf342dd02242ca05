"""A list of phases, from what its user gave."""

from collections.abc import Collection, Mapping

from flint import fmpq

from certqsp.arguments.options import one_of
from certqsp.arguments.polynomial import Source
from certqsp.checker.sequences.conventions import REDUCED, UNITS
from certqsp.checker.sequences.entries import ENTRIES
from certqsp.checker.sequences.gqsp_conventions import GQSP_CONVENTIONS
from certqsp.errors import InputError, argument
from certqsp.model.tools import CONVENTION_NAMES, TOOLS, plain_convention
from certqsp.reading.accounting import settled
from certqsp.reading.angles import Angles, read_angles
from certqsp.reading.gqsp import proves_gqsp, states_gqsp
from certqsp.reading.pulses.units import looks_like_degrees
from certqsp.subjects.phases import Phases

MOST_TYPED = 1000  # heuristic: a longer list comes from a solver, which gives radians


def read_phases(source: Source, prefix: str = "", default_entry: str = "transition") -> tuple[Phases, Angles, str]:
    """The phases, the numbers as they were written, and how they were read. Messages give the options this prefix."""
    from certqsp.arguments.pulse_table import repeated_pulses

    if source.basis or source.descending or source.parity:
        raise InputError(
            f"{argument('basis')}, {argument('descending')} and {argument('parity')} describe coefficients, not phases"
        )
    if states_gqsp(source.loaded) or proves_gqsp(source.loaded):
        raise InputError(f"the input states the three lists of gqsp, so it needs {argument('convention', 'gqsp')}")
    angles = repeated_pulses(source) or read_angles(source.loaded)
    name = _convention_name(source, angles.stated, prefix)
    unit = agreed("unit", source.unit, angles.stated, UNITS, prefix)
    phases = Phases(
        angles.values,
        plain_convention(name),
        entry=_entry(source, angles.stated, name, prefix) or default_entry,
        unit=settled(angles.hints, "unit", unit) or "radians",
        reduced=agreed("reduced", source.reduced, angles.stated, REDUCED),
        radii=angles.radii,
        half_units=angles.half_units,
    )
    if phases.reduced and phases.convention != "wx":
        raise InputError(f"{argument('reduced')} lists are in the convention wx")
    convention = f"{name} ({phases.convention})" if name in TOOLS else name
    words = [angles.description, f"convention {convention}", unit_words(phases.unit)]
    if not (source.unit or "unit" in angles.stated) and _may_be_degrees(angles):
        words[-1] += f" (they look like degrees: for that, give {argument('unit', 'degrees')})"
    if phases.reduced:
        words.append(f"reduced as in {phases.reduced}")
    return phases, angles, ", ".join(words)


def _may_be_degrees(angles: Angles) -> bool:
    return len(angles.values) <= MOST_TYPED and looks_like_degrees(angles.values)


def unit_words(unit: str) -> str:
    return UNITS[unit].words.replace("of pi", "of π")


def agreed(
    key: str, asked: str | None, stated: Mapping[str, str], options: Collection[str], prefix: str = ""
) -> str | None:
    """A setting that the user, the input or both may give."""
    if asked and stated.get(key, asked) != asked:
        raise _contradiction(key, asked, stated[key], prefix)
    value = asked or stated.get(key)
    return one_of(value, options, argument(prefix + key)) if value else None


def _contradiction(key: str, asked: str, stated: str, prefix: str) -> InputError:
    return InputError(f"the input states the {key} {stated[:40]!r}, which {argument(prefix + key, asked)} contradicts")


def _convention_name(source: Source, stated: Mapping[str, str], prefix: str) -> str:
    """As the user or the input gives it, so it may be a tool's."""
    name = source.convention or stated.get("convention")
    if not name:
        raise InputError(f"{argument(prefix + 'convention')} is needed: one of {', '.join(CONVENTION_NAMES)}")
    one_of(name, CONVENTION_NAMES, argument(prefix + "convention"))
    if name in GQSP_CONVENTIONS:
        raise InputError(f"{name} has three lists of angles, and this claim takes a single list of phases")
    if plain_convention(stated.get("convention", name)) != plain_convention(name):
        raise _contradiction("convention", name, stated["convention"], prefix)
    return name


def _entry(source: Source, stated: Mapping[str, str], convention: str, prefix: str) -> str | None:
    """The user's; else the input's or the tool's, which must not differ unless the input itself names that tool."""
    if source.entry:
        return one_of(source.entry, ENTRIES, argument(prefix + "entry"))
    own_tool = TOOLS.get(stated.get("convention", ""))
    own = stated.get("entry") or (own_tool.entry if own_tool else None)
    tool = TOOLS.get(convention)
    if own is None:
        return tool.entry if tool else None
    if tool and tool is not own_tool and tool.entry != own:
        raise InputError(
            f"the input states the entry {own[:40]!r}, but {convention} uses {tool.entry!r};"
            f" choose with {argument(prefix + 'entry')}"
        )
    return one_of(own, ENTRIES, argument(prefix + "entry"))


def asked_radii(source: Source, phases: Phases) -> tuple[fmpq, ...] | None:
    """What `rounded` or `tolerance` puts about each phase; None if that is nothing."""
    radius = source.radius()
    if (source.rounded or radius) and phases.radii:
        raise InputError(f"{argument('rounded')} and {argument('tolerance')} are for numbers, not for balls")
    if source.rounded and phases.half_units is None:
        raise InputError(
            f"binary floats have no printed digits for {argument('rounded')}; give"
            f" their accuracy as {argument('tolerance')}"
        )
    if radius:
        return (radius,) * len(phases.values)
    if source.rounded and any(phases.half_units or ()):
        return phases.half_units
    return None
