"""Other tools' names as conventions. A proof never holds such a name, but the convention and entry that it means."""

from certqsp.checker.records import Record
from certqsp.checker.sequences.conventions import CONVENTIONS
from certqsp.checker.sequences.gqsp_conventions import GQSP_CONVENTIONS


class Tool(Record):
    name: str
    convention: str
    entry: str
    """Where the tool puts its polynomial."""
    class_name: str
    """Of the polynomials that it takes."""


TOOLS = {
    row.name: row
    for row in (
        Tool("pyqsp", "wx", "imag", "bounded"),  # its method sym_qsp
        Tool("qsppack", "wx", "real", "bounded"),
        Tool("pennylane-qsp", "wx", "real", "bounded"),
        Tool("pennylane-qsvt", "reflection", "real", "bounded"),
    )
}
CONVENTION_NAMES = (*CONVENTIONS, *TOOLS, *GQSP_CONVENTIONS)
"""All that a user may give as a convention."""
HALF_TURNS = {"pi": 1, "degrees": 180}
"""In the units where it is rational. In the others it is π."""


def plain_convention(name: str) -> str:
    """The checker's name for what a user gave as a convention."""
    return TOOLS[name].convention if name in TOOLS else name
