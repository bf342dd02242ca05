"""Pulses whose columns have no names. The refusal says how to give them, since any one column is another sequence."""

from os.path import splitext

from certqsp.errors import InputError, argument
from certqsp.reading.columns import value_name
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.members import leaves
from certqsp.reading.messages import counted, located
from certqsp.reading.names import role, words_of
from certqsp.reading.pulses.cells import COLUMN_NAMES, SKIP
from certqsp.reading.sources import Loaded
from certqsp.reading.table import Formula, Group, Stored, Table

# The columns, what has them, and how the names of such files end.
_LAYOUTS = (
    ("area,phase", "a composite pulse, as in Varian's .DEC", ".dec"),
    ("amplitude,phase", "a shape, as in Siemens's .pta", ".pta"),
    ("x,y", "the two components of a shape", None),
    ("phase,amplitude,duration", "a shape, as in Varian's .RF", ".rf"),
    ("phase,amplitude", "a shape whose slices are equally long", ".rf"),
    ("phase,amplitude,duration,-", "a shape, as in Varian's .RF, if all its gates are open", ".rf"),
)
_COMPONENTS = ({"x", "y"}, {"i", "q"}, {"re", "im"}, {"real", "imag"})
_WIDEST_SLICE = 5
_TURN = 360


def chosen_phases(loaded: Loaded) -> Table | Formula:
    _check_not_components(loaded)
    try:
        return loaded.chosen("phases")
    except InputError:
        if (width := _unnamed_width(loaded)) < 2:
            raise
    with located(loaded.origin):
        raise InputError(f"no header says what the {width} columns hold; {_advice(width, loaded.origin)}")


def _check_not_components(loaded: Loaded) -> None:
    """Neither of two quadratures is a list of phases."""
    content = loaded.content
    if not isinstance(content, Table) or content.values is not None or loaded.selection.text:
        return
    names = [words_of(name).partition(" ")[0] for name in content.header]
    if "phase" not in map(role, content.header) and any(pair <= set(names) for pair in _COMPONENTS):
        with located(loaded.origin):
            raise InputError(
                "no column holds phases; if two are the components of a shape, name all the columns in order,"
                f" as in {argument('columns', 'x,y')}, with {SKIP} for one to skip"
            )


def _unnamed_width(loaded: Loaded) -> int:
    """Of a source that is one table without a header; 0 for any other."""
    content = loaded.content
    if loaded.selection.text:
        return 0
    if isinstance(content, Table):
        return 0 if content.header else len(content.columns)
    shapes = [content.shape] if isinstance(content, Stored) else []
    if isinstance(content, Group):
        shapes = [member.shape or () for member in leaves(content.members, Allowance()) if member.is_candidate]
    is_table = len(shapes) == 1 and len(shapes[0]) == 2 and min(shapes[0]) > 1 and shapes[0][1] <= _WIDEST_SLICE
    return shapes[0][1] if is_table else 0


def _ending(origin: str | None) -> str:
    return splitext(origin or "")[1].lower()


def _advice(width: int, origin: str | None) -> str:
    fitting = [layout for layout in _LAYOUTS if layout[0].count(",") + 1 == width]
    fitting = [layout for layout in fitting if layout[2] == _ending(origin)] or fitting
    examples = ", or ".join(f"{argument('columns', names)} for {what}" for names, what, _ in fitting)
    advice = f"name each, in order: {examples}" if examples else f"name each, in order, with {argument('columns')}"
    return f"{advice} (the names are {', '.join(COLUMN_NAMES)}, and {SKIP} to skip one)"


def is_bare(table: Table) -> bool:
    return not value_name(table) and not table.beside


def check_not_amplitudes(table: Table) -> None:
    """A shape of one phase is often kept as a bare list."""
    if is_bare(table):
        raise InputError(
            f"nothing says what this list holds; give {argument('columns', 'amplitude')} for a shape of one phase,"
            f" or {argument('columns', 'phase')} for slices of one amplitude"
        )


def check_not_one_slice(table: Table, loaded: Loaded, is_shape: bool) -> None:
    """A file's one row of a few numbers may be the only slice of a shape, and so may a typed one that is no phases."""
    if not is_shape and _ending(loaded.origin) not in {ending for _, _, ending in _LAYOUTS}:
        return
    numbers = table.columns[0]
    if table.delimited or value_name(table) or loaded.selection.text or not 1 < len(numbers) <= _WIDEST_SLICE:
        return
    if loaded.origin or any(abs(number.value) > _TURN for number in numbers):
        raise InputError(
            f"this one row may be {counted(len(numbers), 'phase')}, or one slice. For a slice,"
            f" {_advice(len(numbers), loaded.origin)}; for phases, give {argument('columns', 'phase')}"
        )
