"""Exact certification for quantum signal processing, with proofs that an independent checker confirms."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from certqsp.errors import InputError, InternalError

if TYPE_CHECKING:
    from certqsp.api.approximate import approximate
    from certqsp.api.bound import bound
    from certqsp.api.certify import certify
    from certqsp.api.phases import phases
    from certqsp.api.pulses import pulses
    from certqsp.api.response import response
    from certqsp.api.result import Enclosure, Result, Witness
    from certqsp.api.step import step
    from certqsp.api.verify import Verification, verify
    from certqsp.auditing.audit import audit
    from certqsp.auditing.results import Audit, Finding
    from certqsp.circuits.building import circuit
    from certqsp.render.export import Export, export
    from certqsp.render.plot.picture import Picture, plot

# Names load on first use, so that the checker runs where FLINT, NumPy and SymPy are absent.
_HOMES = {
    "Audit": "auditing.results",
    "Enclosure": "api.result",
    "Export": "render.export",
    "Finding": "auditing.results",
    "Picture": "render.plot.picture",
    "Result": "api.result",
    "Verification": "api.verify",
    "Witness": "api.result",
    "approximate": "api.approximate",
    "audit": "auditing.audit",
    "bound": "api.bound",
    "certify": "api.certify",
    "circuit": "circuits.building",
    "export": "render.export",
    "phases": "api.phases",
    "plot": "render.plot.picture",
    "pulses": "api.pulses",
    "response": "api.response",
    "step": "api.step",
    "verify": "api.verify",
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
    "circuit",
    "export",
    "phases",
    "plot",
    "pulses",
    "response",
    "step",
    "verify",
]


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("certqsp")
    if name not in _HOMES:
        raise AttributeError(f"module 'certqsp' has no attribute {name!r}")
    return getattr(import_module(f"certqsp.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
