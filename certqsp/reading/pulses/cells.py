"""Tables of pulses as papers print them: names of several words, degree signs, and the axes x, y, -x and -y."""

import re
from collections.abc import Sequence

from certqsp.errors import InputError, argument
from certqsp.reading.literals import REAL
from certqsp.reading.messages import counted, quote
from certqsp.reading.names import describes_pulses, is_only_an_angle, role, words_of
from certqsp.reading.patterns import deferred

AXES = {"x": "0", "y": "90", "-x": "180", "-y": "270"}
COLUMN_NAMES = ("area", "phase", "amplitude", "duration", "delay", "x", "y")
SKIP = "-"
COMPONENTS = ("amplitude x", "amplitude y")  # the headers for x and y, which alone would be points and values
_UNIT_IN_NAME = deferred(r"(?i)[(\[/°].*|(?<=[ _])(?:degs?|degrees|m?rad|radians|pi|turns|db|[mµμun]?s|before)$")
_CONTINUES_A_NAME = deferred(r"(?i)[(\[/].*|angles?|areas?")
_STARTS_A_NAME = ("flip", "tip", "nutation", "rotation", "pulse", "phase", "azimuthal")
_OTHER_UNIT = deferred(r"(?i)rad|(?<![a-z])pi|π")


def is_header_of_pulses(names: list[str]) -> bool:
    has_phases = any(_gives_phases(name) for name in names)
    return has_phases and any(describes_pulses(name) and not _gives_phases(name) for name in names)


def joined_names(words: list[str]) -> list[str]:
    """The names in a header that was cut at every space, as "flip angle (deg)  phase (deg)" is."""
    names: list[str] = []
    for word in words:
        may_go_on = names and (not word[:1].isalpha() or names[-1].lower() in _STARTS_A_NAME)
        are_two = names and names[-1].lower() == "phase" and word.lower().startswith("area")
        if may_go_on and not are_two and _CONTINUES_A_NAME.fullmatch(word):
            names[-1] += f" {word}"
        else:
            names.append(word)
    return names


def _gives_phases(name: str) -> bool:
    return (role(name) == "phase" and not is_only_an_angle(name)) or words_of(name) == "axis"


def in_degrees(name: str, cells: list[str]) -> tuple[str, list[str]]:
    """The column with plain numbers, and the unit moved to its name. Any other column stays as it is."""
    is_phase = _gives_phases(name)
    if not (is_phase or describes_pulses(name)) or _OTHER_UNIT.search(name):
        return name, cells
    if is_phase and all(_axis(cell) in AXES for cell in cells):
        named = name if role(name) == "phase" else "phase"
        return f"{named} (deg)", [AXES[_axis(cell)] for cell in cells]
    marked = [cell for cell in cells if cell != "0"]
    if marked and all(cell.endswith("°") for cell in marked):
        return f"{name} (deg)", [cell.removesuffix("°").strip() for cell in cells]
    return name, cells


def _axis(cell: str) -> str:
    return cell.lower().removeprefix("+")


def kind_named(name: str) -> str | None:
    """Which of the names of columns it starts with, as "Phases (deg)" does with "phase"."""
    first = words_of(name).partition(" ")[0].removesuffix("s")
    return first if first in COLUMN_NAMES else None


def is_skipped(name: str) -> bool:
    return bool(re.fullmatch("column [0-9]+", name))


def renamed(header: Sequence[str], names: Sequence[str], width: int) -> list[str]:
    """The header that a user's names give. It keeps the units of the table's own header, and may not contradict it."""
    if len(names) != width:
        given = counted(len(names), "name")
        raise InputError(f"{argument('columns')} has {given}, but there are {counted(width, 'column')}")
    own = header if len(header) == width else [""] * width
    return [f"column {k}" if name == SKIP else _renamed(old, name) for k, (old, name) in enumerate(zip(own, names), 1)]


def _renamed(old: str, name: str) -> str:
    kind, old_kind = kind_named(name), kind_named(old)
    is_other = old_kind not in (None, kind, "x", "y") and not (old_kind == "amplitude" and kind in ("x", "y"))
    if is_other or words_of(old) in ("k", "power") or REAL.fullmatch(old):
        raise InputError(f"the column headed {quote(old)} cannot be the {kind} that {argument('columns')} says")
    if kind in ("x", "y"):
        return COMPONENTS[kind == "y"]
    if old_kind == kind and words_of(name) == kind:
        return old
    unit = _UNIT_IN_NAME.search(old)
    return f"{name} {unit[0]}" if unit else name
