"""Exact certification for quantum signal processing, with proofs that an independent checker confirms."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from certqsp.errors import InputError, InternalError

if TYPE_CHECKING:
    from certqsp.claims.auditing import audit
    from certqsp.claims.results import Audit, Finding
    from certqsp.render.exporting import Export, export
    from certqsp.render.plotting import Picture, plot
    from certqsp.verbs.approximating import approximate
    from certqsp.verbs.bounding import bound
    from certqsp.verbs.certifying import certify
    from certqsp.verbs.phasing import phases
    from certqsp.verbs.responding import response
    from certqsp.verbs.result import Enclosure, Result, Witness
    from certqsp.verbs.stepping import step
    from certqsp.verbs.verifying import Verification, verify

# Names load on first use, so that the checker runs where FLINT, NumPy and SymPy are absent.
_HOMES = {
    "Audit": "claims.results",
    "Enclosure": "verbs.result",
    "Export": "render.exporting",
    "Finding": "claims.results",
    "Picture": "render.plotting",
    "Result": "verbs.result",
    "Verification": "verbs.verifying",
    "Witness": "verbs.result",
    "approximate": "verbs.approximating",
    "audit": "claims.auditing",
    "bound": "verbs.bounding",
    "certify": "verbs.certifying",
    "export": "render.exporting",
    "phases": "verbs.phasing",
    "plot": "render.plotting",
    "response": "verbs.responding",
    "step": "verbs.stepping",
    "verify": "verbs.verifying",
}

__all__ = [
    "Audit",
    "Enclosure",
    "Export",
    "Finding",
    "InputError",
    "InternalError",
    "Picture",
    "Result",
    "Verification",
    "Witness",
    "approximate",
    "audit",
    "bound",
    "certify",
    "export",
    "phases",
    "plot",
    "response",
    "step",
    "verify",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'certqsp' has no attribute {name!r}")
    return getattr(import_module(f"certqsp.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
