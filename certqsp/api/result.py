"""What a verb returns."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal

from certqsp.algebra.rationals import decimal_text, exact_text, from_fraction
from certqsp.errors import InputError
from certqsp.files import Path, proof_bytes, write_whole
from certqsp.output.arrays import chebyshev_series, power_series, stable_basis
from certqsp.output.notebook import card
from certqsp.report.content import Enclosure, Witness

if TYPE_CHECKING:
    from numpy import ndarray
    from numpy.polynomial import Chebyshev, Polynomial

__all__ = ["Enclosure", "Result", "Verdict", "Witness"]

Verdict = Literal["proved", "refuted", "undecided"]


@dataclass(frozen=True, repr=False)
class Result:
    """A verdict with its proof. It is true only when the verdict is "proved".

    A figure that does not apply is None.

    Attributes
    ----------
    verdict : {"proved", "refuted", "undecided"}
    summary : str
        The finding in a sentence; for "undecided", the reason.
    proof : dict
        The proof that the checker confirmed, as JSON.
    reading : str
        How the input was read.
    class_name : str
    degree : int
    witness : Witness
        Where a refuted claim fails.
    coefficients, imaginary : tuple of Fraction
        The polynomial that was built, exactly and in ascending order. Only a complex target gives imaginary parts.
    basis : str
        The basis of `coefficients`.
    shift : int
        For the class circle, and for gqsp angles: the polynomial in z is near z^shift times the target.
    radius : Fraction
        For `response`: how far each true coefficient may be from the one given.
    error : Enclosure
        The greatest distance from the target; for rounded input, from the member to the input on [0, 1].
    minimum, maximum : Enclosure
    widest : Enclosure
        For a half-width given as "max": the claim is proved at `lower` and refuted at `upper`, unless that is infinite.
    infidelity : Enclosure
        For a table of pulses: the greatest 1 - p.
    best_possible : Fraction
        A proved lower bound on the error of every member of that degree; for `pulses`, on the infidelity of every
        table with those areas.
    areas : tuple of str
        For `pulses`: decimals in degrees, like its phases.
    phases : tuple of str
        Decimals, in radians unless another unit was asked for. For gqsp, three such tuples: θ, φ and λ.
    order : dict
        For a member of P or Q, the multiplicities of the roots of p at 0 ("at_0") and of p - p(1) at 1 ("at_1").
    extra : dict
        Figures that only one function has. They are keys of the JSON object too.
    notes : dict
        Further lines of the report, by label. One that the proof does not establish ends in "(not checked)".

    Examples
    --------
    >>> result = certqsp.step("1/10", degree=5)
    >>> round(float(result.polynomial(0.5)), 6)
    0.5
    >>> result.save("step.json")
    """

    verdict: Verdict
    summary: str
    proof: dict[str, Any] | None = None
    reading: str | None = None
    class_name: str | None = None
    degree: int | None = None
    witness: Witness | None = None
    coefficients: tuple[Fraction, ...] | None = None
    radius: Fraction | None = None
    error: Enclosure | None = None
    minimum: Enclosure | None = None
    maximum: Enclosure | None = None
    best_possible: Fraction | None = None
    phases: tuple[str, ...] | tuple[tuple[str, ...], ...] | None = None
    extra: dict[str, Any] = field(default_factory=dict)
    notes: dict[str, str] = field(default_factory=dict)
    order: dict[str, int] | None = None

    basis: str | None = None
    imaginary: tuple[Fraction, ...] | None = None
    shift: int | None = None
    infidelity: Enclosure | None = None
    areas: tuple[str, ...] | None = None
    widest: Enclosure | None = None

    def __post_init__(self) -> None:
        if self.coefficients is not None and self.basis is None:
            object.__setattr__(self, "basis", self.extra.get("basis", "monomial"))

    @property
    def polynomial(self) -> "Chebyshev | Polynomial | None":
        """The coefficients as a NumPy series that evaluates well: a Chebyshev series on the class's interval, or a
        complex Polynomial for the class circle. The basis is changed exactly, and then each number is rounded."""
        if self.coefficients is None or self.basis is None:
            return None
        if self.class_name == "circle":
            return power_series(self.coefficients, self.imaginary or [Fraction(0)] * len(self.coefficients))
        return chebyshev_series(self.coefficients, self.basis, stable_basis(self), self.imaginary)

    @property
    def angles(self) -> "ndarray | None":
        """The phases as an array of floats; for gqsp, of shape (3, d + 1)."""
        import numpy as np

        return None if self.phases is None else np.array(self.phases, dtype=float)

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def __repr__(self) -> str:
        return f"<{self.verdict}: {self.summary}>"

    def _repr_html_(self) -> str:
        rows = {"input": self.reading, **self.notes}
        return card(self.verdict, self.summary, [(label, text) for label, text in rows.items() if text])

    def save(self, path: Path) -> None:
        """Write the proof, whole or not at all."""
        if self.proof is None:
            raise InputError(f"there is no proof to save: {self.summary}")
        write_whole(path, proof_bytes(self.proof))

    def to_json(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        fields = {_KEYS.get(key, key): value for key, value in vars(self).items() if key not in ("proof", "extra")}
        for key in ("best_possible", "radius"):
            fields[key] = fields[key] if fields[key] is None else exact_text(from_fraction(fields[key]))
        if self.radius is not None:
            fields["coefficients"] = [decimal_text(from_fraction(c)) for c in self.coefficients or ()]
        if self.radius is not None and self.imaginary is not None:
            fields["imaginary"] = [decimal_text(from_fraction(c)) for c in self.imaginary]
        if self.verdict == "undecided":
            fields["reason"] = self.summary
        return _plain(fields | self.extra)


_KEYS = {"class_name": "class", "reading": "input"}


def _plain(value: object) -> Any:
    if isinstance(value, Enclosure):
        return {
            key: exact_text(from_fraction(v)) if isinstance(v, Fraction) else str(v)
            for key, v in zip(value._fields, value)
        }
    if isinstance(value, Witness):
        return _plain(vars(value))
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    return str(from_fraction(value)) if isinstance(value, Fraction) else value
