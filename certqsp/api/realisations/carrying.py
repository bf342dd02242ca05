"""A proof as the input of `phases`, whose claims about a target are carried into the new proof."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from certqsp.api.confirm import remarked
from certqsp.api.result import Result
from certqsp.arguments.polynomial import Source
from certqsp.checker import InvalidProofError, check
from certqsp.errors import InternalError, UndecidedError
from certqsp.model.claims import Json
from certqsp.model.inputs import Given
from certqsp.prove.designs import Design
from certqsp.reading.statements import design_shift
from certqsp.reading.table import Formula, Table
from certqsp.report.content import Remark


def whole_proof(source: Source) -> Mapping[str, Any] | None:
    """The input, if it is a proof whose polynomial is taken as it stands."""
    if source.select is not None or source.descending or source.parity:
        return None
    content = source.loaded.content
    return content.proof if isinstance(content, Table | Formula) else None


def with_stated_shift(result: Result, source: Source) -> Result:
    """The shift that the file of a design on the circle states holds for its angles too."""
    if isinstance(source.polynomial, Given):
        return result
    return replace(result, shift=design_shift(source.loaded.content) or result.shift)


def with_design(
    find: Callable[[Design], Result], proof: Mapping[str, Any], class_name: str | None, subject: Json
) -> Result:
    """The input's claims are checked as a part of the new proof. Only if that fails are they checked alone."""
    try:
        return find(Design.read(proof, class_name, subject))
    except (InvalidProofError, InternalError, UndecidedError):
        fault = _fault_in(proof)
        if fault is None:
            raise
    return remarked(
        find(Design()), Remark("warning", f"the input is no valid proof ({fault}), so only p is taken from it")
    )


def _fault_in(proof: Mapping[str, Any]) -> InvalidProofError | None:
    try:
        check(proof)
    except InvalidProofError as fault:
        return fault
    return None
