"""Reports on the angles of generalised QSP."""

from gmpy2 import mpq

from certqsp.algebra.rationals import decimal_text
from certqsp.checker.core.classes import CIRCLE
from certqsp.checker.core.polynomial import Powers
from certqsp.checker.statement import Coefficients
from certqsp.errors import present
from certqsp.model.conversions import from_checker
from certqsp.report.content import Facts, Report
from certqsp.report.figures import degree_of, exact, fraction, listing


def _decimal(x: mpq) -> str:
    return decimal_text(from_checker(x))


def _complex(real: mpq, imaginary: mpq) -> str:
    return f"{_decimal(real)}{'-' if imaginary < 0 else '+'}{_decimal(abs(imaginary))}j"


def report_response(facts: Facts) -> Report:
    fact = facts.first(Coefficients)
    degree = present(degree_of(fact.subject))
    parts = (fact.centre.real, fact.centre.imaginary or Powers([]))
    real, imaginary = ([part[k] for k in range(degree + 1)] for part in parts)
    p = facts.names[fact.subject]
    return Report(
        f"{p} has these coefficients, in ascending powers of z, each within {exact(fact.radius)}.",
        {"coefficients": listing(list(map(_complex, real, imaginary)))},
        class_name=CIRCLE.name,
        degree=degree,
        coefficients=tuple(map(fraction, real)),
        imaginary=tuple(map(fraction, imaginary)),
        basis=fact.basis,
        radius=fraction(fact.radius),
    )
