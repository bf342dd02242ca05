"""Parts of evidence as the JSON of the proof format, and the point at which a search for evidence fails."""

from collections.abc import Iterable

from flint import fmpq, fmpq_poly, fmpz
from gmpy2 import mpq

from certqsp.algebra.boxes import Balls
from certqsp.checker.core.polynomial import Powers
from certqsp.model.claims import Json
from certqsp.model.inputs import Decimals, Floats, Given

BINARY_PLACES = range(16, 1000)  # with fewer a fraction is as short; an exponent is kept to three digits


class Counterexample(Exception):
    """The inequality that was to be proved fails at x."""

    def __init__(self, x: fmpq | str) -> None:
        super().__init__(str(x))  # as text, so that it can come back from another process
        self.x = fmpq(x)


def texts(numbers: Iterable[fmpq | fmpz | mpq | int]) -> list[str]:
    return numbers.texts() if isinstance(numbers, Floats | Decimals) else [str(number) for number in numbers]


def binary_text(x: mpq) -> str:
    """As a whole number times a power of 2, where that is possible and shorter."""
    places = x.denominator.bit_length() - 1
    return f"{x.numerator}p-{places}" if x.denominator == 1 << places and places in BINARY_PLACES else str(x)


def listed(coefficients: Iterable[fmpq], basis: str) -> Json:
    return {"basis": basis, "coefficients": texts(coefficients) or ["0"]}


def complex_subject(given: Given) -> Json:
    """With its imaginary parts, if it has any."""
    stated = listed(given.values, given.basis)
    return stated if given.imaginary is None else stated | {"imaginary": texts(given.imaginary)}


def complex_powers(real: Powers, imaginary: Powers) -> Json:
    """A polynomial in z whose coefficients are binary fractions."""
    powers = range(max(real.degree, imaginary.degree, 0) + 1)
    return {
        "basis": "monomial",
        "coefficients": [binary_text(real[k]) for k in powers],
        "imaginary": [binary_text(imaginary[k]) for k in powers],
    }


def in_balls(box: Balls) -> Json:
    return listed(box.centres, box.basis) | {"radii": texts(box.radii)}


def in_powers(p: fmpq_poly) -> Json:
    return listed(p.coeffs(), "monomial")
