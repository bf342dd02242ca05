"""The angles of generalised QSP, from what their user gave."""

from certqsp.arguments.options import one_of
from certqsp.arguments.phase_list import agreed, unit_words
from certqsp.arguments.polynomial import PULSE_OPTIONS, Source
from certqsp.checker.sequences.gqsp_conventions import GQSP, GQSP_CONVENTIONS, GQSP_UNITS, NLFT_GQSP
from certqsp.errors import InputError, argument
from certqsp.model.inputs import Given
from certqsp.reading.accounting import settled
from certqsp.reading.gqsp import ThreeLists, proves_gqsp, read_three_lists, states_gqsp
from certqsp.subjects.gqsp import GqspAngles

_UNFIT = ("basis", "descending", "parity", "entry", "reduced", "rounded", "tolerance", "vary", *PULSE_OPTIONS)


def is_gqsp(source: Source, *, beside_a_polynomial: bool = False) -> bool:
    """Whether the options or the input itself say so. A proof may hold such angles beside a polynomial."""
    if source.convention is not None:
        return isinstance(source.convention, str) and source.convention in GQSP_CONVENTIONS
    if isinstance(source.polynomial, Given):
        return False
    return states_gqsp(source.loaded) or (beside_a_polynomial and proves_gqsp(source.loaded))


def read_gqsp_angles(source: Source, prefix: str = "") -> tuple[GqspAngles, str]:
    """The angles, and how they were read. Messages give the options this prefix."""
    for option in _UNFIT:
        if getattr(source, option) not in (None, False):
            raise InputError(f"{argument(prefix + option)} does not apply to the angles of gqsp")
    found = read_three_lists(source.loaded)
    convention = _convention(source.convention, found, prefix)
    unit = settled(found.hints, "unit", agreed("unit", source.unit, found.stated, GQSP_UNITS, prefix)) or "radians"
    reading = f"{found.description}, convention {convention}, {unit_words(unit)}"
    return GqspAngles(found.lists, convention, unit, found.has_one_lambda), reading


def _convention(asked: str | None, found: ThreeLists, prefix: str) -> str:
    """A user's "gqsp" covers the variant that an input states for itself."""
    stated = found.stated.get("convention")
    if asked == GQSP.name and stated == NLFT_GQSP.name:
        return stated
    if asked == GQSP.name and stated is None and found.looks_like_nlft:
        raise InputError(
            'the name "lbd" is nlft-qsp\'s, whose angles mean something else: give'
            f' {argument(prefix + "convention", NLFT_GQSP.name)}, or name that list "lambda"'
        )
    convention = agreed("convention", asked, found.stated, GQSP_CONVENTIONS, prefix)
    return one_of(convention, GQSP_CONVENTIONS, argument(prefix + "convention"))
