"""What a search hands on: claims with their evidence, as the JSON of the proof format."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from flint import fmpq, fmpq_poly
from gmpy2 import mpq, mpz

from certqsp.algebra.bases import over_common_denominator, to_polynomial
from certqsp.algebra.boxes import Box
from certqsp.algebra.given import Floats
from certqsp.checker.fields import Field
from certqsp.checker.polynomial import Chebyshev, Polynomial, Powers, Shifted

Json = dict[str, Any]


class Counterexample(Exception):
    """The inequality that was to be proved fails at x."""

    def __init__(self, x: fmpq | str) -> None:
        super().__init__(str(x))  # as text, so that it can come back from another process
        self.x = fmpq(x)


@dataclass(frozen=True)
class Draft:
    """A claim and its evidence, not yet checked."""

    claim: Json
    evidence: Json

    @property
    def holds(self) -> bool:
        return bool(self.claim.get("holds", True))

    def about(self, polynomial: Json) -> "Draft":
        """The same claim, naming its polynomial."""
        others = {"also": self.claim["also"]} if "also" in self.claim else {}
        own = {key: value for key, value in self.claim.items() if key != "also"}
        return Draft(own | {"polynomial": polynomial} | others, self.evidence)

    def of_derivative(self, order: int = 1) -> "Draft":
        """A claim that was made for a derivative, as one about the polynomial itself."""
        return Draft(self.claim | {"derivative": order}, self.evidence)

    def also(self, *others: "Draft") -> "Draft":
        """The same claim with further ones, which are about its polynomial unless they name their own."""
        if not others:
            return self
        return Draft(
            self.claim | {"also": [*self.claim.get("also", []), *(other.claim for other in others)]},
            self.evidence | {"also": [*self.evidence.get("also", []), *(other.evidence for other in others)]},
        )


SYMMETRY = Draft({"kind": "symmetry"}, {})


def refutation(claim: Json, x: fmpq) -> Draft:
    return Draft(claim | {"holds": False}, {"rule": "point", "x": str(x)})


def from_checker(x: Any) -> fmpq:
    """A gmpy2 rational as FLINT's."""
    return fmpq(int(x.numerator), int(x.denominator))


def stated(text: str) -> fmpq:
    """A number of a claim or its evidence."""
    return from_checker(Field(text, "proof").rational())


def to_checker(x: fmpq) -> mpq:
    return mpq(int(x.p), int(x.q))


def as_series(coefficients: Iterable[fmpq], basis: str) -> Polynomial:
    """In the checker's arithmetic, which keeps a Chebyshev series in its own basis."""
    values = list(coefficients)
    if basis == "bernstein":
        return as_powers(to_polynomial(values, basis))
    series = as_powers(over_common_denominator(values))
    kind = Powers if basis == "monomial" else Chebyshev if basis == "chebyshev" else Shifted
    return kind(series.numerators, series.denominator)


def as_powers(p: fmpq_poly) -> Powers:
    return Powers((mpz(int(c)) for c in p.numer().coeffs()), int(p.denom()))


def as_flint(p: Polynomial) -> fmpq_poly:
    basis = "shifted-chebyshev" if isinstance(p, Shifted) else "chebyshev" if isinstance(p, Chebyshev) else "monomial"
    return to_polynomial([int(c) for c in p.numerators], basis) / int(p.denominator)


def texts(numbers: Iterable[Any]) -> list[str]:
    return numbers.texts() if isinstance(numbers, Floats) else [str(number) for number in numbers]


def binary_text(x: mpq) -> str:
    """As a whole number times a power of 2, where that is possible and shorter."""
    places = x.denominator.bit_length() - 1
    return f"{x.numerator}p-{places}" if x.denominator == 1 << places and 16 <= places < 1000 else str(x)


def listed(coefficients: Iterable[fmpq], basis: str) -> Json:
    return {"basis": basis, "coefficients": texts(coefficients) or ["0"]}


def in_balls(box: Box) -> Json:
    return listed(box.centres, box.basis) | {"radii": texts(box.radii)}


def in_powers(p: fmpq_poly) -> Json:
    return listed(p.coeffs(), "monomial")
