"""A target that is a second list of phases. Only its own convention makes it one; a bare list is coefficients."""

from dataclasses import replace
from typing import NamedTuple

from certqsp.arguments.gqsp import is_gqsp
from certqsp.arguments.polynomial import Source
from certqsp.errors import InputError, argument
from certqsp.reading import load
from certqsp.reading.messages import located
from certqsp.reading.sources import is_file
from certqsp.reading.targets import is_python_function

PREFIX = "target_"


class TargetOptions(NamedTuple):
    convention: str | None = None
    entry: str | None = None
    unit: str | None = None

    def require_target(self, target: object) -> None:
        for key, value in self._asdict().items():
            if value is not None and target is None:
                raise InputError(f"{argument(PREFIX + key)} needs {argument('target')}")


def opened(aim: Source, options: TargetOptions) -> tuple[Source, Source | None]:
    """The target, read at most once; and the same as a list of phases, if it is one."""
    text = aim.polynomial
    is_typed = isinstance(text, str) and text != "-" and not is_file(text)
    phases = None
    may_be_phases = ("convention" in text or "@qspx" in text) if is_typed else not is_python_function(text)
    if options.convention is not None or may_be_phases:
        with located("the target"):
            loaded = load(aim.unwrapped, select=aim.select, option="select_target")
            stated = Source(loaded)
            if options.convention is not None or is_gqsp(stated) or stated.is_phases:
                phases = Source(loaded, convention=options.convention, entry=options.entry, unit=options.unit)
        if not is_typed:
            aim = replace(aim, polynomial=loaded)
    if phases is None and any(options):
        key = "entry" if options.entry else "unit"
        raise InputError(f"{argument(PREFIX + key)} describes phases, and needs {argument(PREFIX + 'convention')}")
    return aim, phases


def require_own_unit(unit: str, target: Source, stated: bool) -> None:
    """Beside an input in another unit than radians, a target's unit is not to be guessed."""
    if unit != "radians" and target.unit is None and not stated:
        choices = f"{argument(PREFIX + 'unit', unit)} or {argument(PREFIX + 'unit', 'radians')}"
        raise InputError(f"the input has the unit {unit}; say which the target has, with {choices}")
