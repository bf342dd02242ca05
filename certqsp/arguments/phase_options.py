"""The options of `phases`: the class that they imply, and the form in which the phases are to be written."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from certqsp.checker.sequences.entries import TRANSITION
from certqsp.checker.sequences.gqsp_conventions import GQSP, GQSP_CONVENTIONS, NLFT_GQSP
from certqsp.construct.phase_finding.carrying import class_of
from certqsp.construct.phase_finding.writing import FROM_IMAGINARY, SAME_AMPLITUDE, SAME_TRANSITION, PhaseForm
from certqsp.errors import InputError, argument
from certqsp.model.tools import TOOLS, plain_convention

CLASS_NAMES = ("P", "Q", "bounded", "circle")
ENTRY_NAMES = (TRANSITION.name, *FROM_IMAGINARY)
DEFAULT_CONVENTION = "sarkar-yoder"


class PhaseOptions(NamedTuple):
    """None where the user left the choice open."""

    class_name: str | None
    convention: str | None
    entry: str | None
    unit: str
    digits: int | None


def class_for(options: PhaseOptions, proof: Mapping[str, Any] | None) -> str | None:
    """None stands for P or Q. A convention or an entry that only one class has overrules the class of a proof."""
    if options.class_name is not None:
        return options.class_name
    if options.convention in GQSP_CONVENTIONS:
        return "circle"
    if options.entry in FROM_IMAGINARY:
        return "bounded"
    of_proof = None if proof is None else class_of(proof)
    if options.entry == TRANSITION.name:
        return of_proof if of_proof in ("P", "Q") else None
    if of_proof in CLASS_NAMES:
        return of_proof
    return TOOLS[options.convention].class_name if options.convention in TOOLS else None


def amplitude_form(options: PhaseOptions) -> PhaseForm:
    name = options.convention or DEFAULT_CONVENTION
    if options.entry == TRANSITION.name:
        raise InputError(
            f"the class bounded has the entry real or imag; {argument('entry', 'transition')} is for P and Q"
        )
    if plain_convention(name) not in SAME_AMPLITUDE:
        raise InputError(
            f"{argument('convention', name)} cannot express the class bounded;"
            f" use {', '.join(SAME_AMPLITUDE)} or a tool's name"
        )
    default_entry = TOOLS[name].entry if name in TOOLS else "real"
    return PhaseForm(plain_convention(name), options.entry or default_entry, options.unit)


def transition_form(options: PhaseOptions) -> PhaseForm:
    name = options.convention or DEFAULT_CONVENTION
    if options.entry in FROM_IMAGINARY:
        raise InputError(
            f"P and Q have the entry transition; {argument('entry', options.entry)} is for the class bounded"
        )
    if plain_convention(name) not in SAME_TRANSITION:
        raise InputError(f"{argument('convention', name)} is for the class circle, not for P and Q")
    return PhaseForm(plain_convention(name), TRANSITION.name, options.unit)


def gqsp_convention(options: PhaseOptions) -> str:
    if options.convention not in (None, *GQSP_CONVENTIONS):
        either = f"{argument('convention', GQSP.name)} or {NLFT_GQSP.name}"
        raise InputError(f"the class circle has {either}, not {options.convention}")
    if options.entry is not None:
        raise InputError(
            f"{argument('entry')} does not go with the class circle, whose polynomial is the top left entry"
        )
    return options.convention or GQSP.name
