"""One call of a verb or a lemma for a claim, reduced to what can pass between processes."""

import re
from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

from certqsp import lemmas
from certqsp.api.approximate import approximate
from certqsp.api.bound import bound
from certqsp.api.certify import certify
from certqsp.api.phases import phases
from certqsp.api.pulses import pulses
from certqsp.api.result import Enclosure, Result, Verdict
from certqsp.api.step import step
from certqsp.auditing.claims_files import Claim
from certqsp.auditing.orders import with_claimed_order
from certqsp.auditing.schema import FIGURES, SIGNATURES
from certqsp.files import proof_bytes, withheld
from certqsp.reading.sources import is_file

FUNCTIONS: dict[str, Callable[..., Result]] = {
    "certify": certify,
    "bound": bound,
    "step": step,
    "approximate": approximate,
    "phases": phases,
    "pulses": pulses,
    "constructible": lemmas.constructible,
    "bernstein_approximation": lemmas.bernstein_approximation,
    "monotone_interpolation": lemmas.monotone_interpolation,
    "correction": lemmas.correction,
    "monotone_approximation": lemmas.monotone_approximation,
    "corrected": lemmas.corrected,
    "bernstein_step": lemmas.bernstein_step,
    "bernstein_step_error": lemmas.bernstein_step_error,
    "ripple": lemmas.ripple,
    "ripple_in_p": lemmas.ripple_in_p,
    "ripple_peaks": lemmas.ripple_peaks,
    "ripple_peak_bounds": lemmas.ripple_peak_bounds,
    "equiripple": lemmas.equiripple,
}
_NOT_DETAILS = ("coefficients", "imaginary", "basis", "reason")
_DATA_KEYS = ("input", "target", "complement", "weight", "a", "b", "c", "d")

# The readers load on first use. Each claim has a fork of its own, which would load them anew.
for _reader in ("choosing", "files.binary", "files.lists"):
    import_module(f"certqsp.reading.{_reader}")


class Reply(NamedTuple):
    verdict: Verdict
    summary: str
    details: dict[str, Any]
    figures: dict[str, Enclosure]
    proof: bytes | None
    saved: dict[str, bytes]
    """The file of `save`, by its path. It is not written yet."""


def call(claim: Claim, arguments: dict[str, Any], keep_proof: bool) -> Reply:
    named = {key.replace("-", "_"): _data(value) if key in _DATA_KEYS else value for key, value in arguments.items()}
    positional = [named.pop(key) for key in SIGNATURES[claim.function].required.split()]
    if "class" in named:
        named["class_name"] = named.pop("class")
    order = named.pop("order", None)
    with withheld() as saved:
        result = FUNCTIONS[claim.function](*positional, **named)
    if order is not None:
        result = with_claimed_order(result, order)
    details = {key: value for key, value in result.to_json().items() if key not in _NOT_DETAILS}
    figures = {name: figure for name in FIGURES if (figure := getattr(result, name))}
    proof = None
    if keep_proof and result.proof:
        about = {"name": claim.name} | ({"source": claim.source} if claim.source else {})
        proof = proof_bytes({"format": result.proof["format"], "about": about} | result.proof)
    return Reply(result.verdict, result.summary, details, figures, proof, saved)


def _data(value: Any) -> Any:
    if isinstance(value, dict):  # from powers to numbers, and TOML's keys are all text
        return {int(key) if re.fullmatch(r"-?[0-9]{1,9}", key) else key: item for key, item in value.items()}
    # The readers take text for standard input or for a file if it names one. A space keeps its meaning as text.
    while isinstance(value, str) and (value == "-" or is_file(value)):
        value += " "
    return value
