"""Reports on the coefficients of a sequence's entry."""

from dataclasses import replace

from gmpy2 import mpq

from certqsp.algebra.rationals import decimal_text
from certqsp.checker.language.classes import CIRCLE
from certqsp.checker.language.facts import Coefficients, Distance
from certqsp.checker.language.formulas import Tree
from certqsp.checker.language.terms import ExactPolynomial, Expression, GqspEntry
from certqsp.errors import present
from certqsp.model.conversions import from_checker
from certqsp.report.content import Facts, Report
from certqsp.report.figures import degree_of, exact, fraction, listing, short


def report_coefficients(fact: Coefficients, facts: Facts) -> Report:
    degree = present(degree_of(fact.subject))
    real, imaginary = ([part[k] for k in range(degree + 1)] for part in fact.centre.parts)
    p = facts.names[fact.subject]
    within = f"each within {exact(fact.radius)}"
    report = Report(
        f"{p} has these {fact.basis} coefficients, in ascending order, {within}.",
        degree=degree,
        coefficients=tuple(map(fraction, real)),
        radius=fraction(fact.radius),
    )
    if isinstance(fact.subject, GqspEntry):
        return replace(
            report,
            summary=f"{p} has these coefficients, in ascending powers of z, {within}.",
            notes={"coefficients": listing(list(map(_complex, real, imaginary)))},
            class_name=CIRCLE.name,
            imaginary=tuple(map(fraction, imaginary)),
            basis=fact.basis,
        )
    notes = {"coefficients": listing(list(map(_decimal, real)))}
    if facts.field_degree is None:
        return replace(report, notes=notes, extra={"basis": fact.basis})
    texts = [_formula(coefficient) for coefficient in _exact_coefficients(facts.first(Distance), degree)]
    summary = f"{p} has exactly these {fact.basis} coefficients, in ascending order"
    summary += "." if fact.radius == 0 else f"; each decimal is within {short(fact.radius)}."
    notes = {"exact": listing(texts)} | notes
    return replace(report, summary=summary, notes=notes, extra={"basis": fact.basis, "exact": texts})


def _decimal(x: mpq) -> str:
    return decimal_text(from_checker(x))


def _complex(real: mpq, imaginary: mpq) -> str:
    return f"{_decimal(real)}{'-' if imaginary < 0 else '+'}{_decimal(abs(imaginary))}j"


def _exact_coefficients(identity: Distance, degree: int) -> list[Tree]:
    """The response equals a polynomial, or a sum with a term c_k e_k(x) for each k."""
    assert identity.holds and identity.upper == 0
    if isinstance(identity.target, ExactPolynomial):
        return [identity.target.real[k] for k in range(degree + 1)]
    assert isinstance(identity.target, Expression)
    return [_operands(term)[0] for term in _operands(identity.target.tree)]


def _formula(tree: Tree) -> str:
    """With every digit. Sums, products and functions are all that the exact form of a coefficient holds."""
    if not isinstance(tree, tuple):
        return str(tree)
    operation = tree[0]
    operands = [_formula(operand) for operand in tree[1:]]
    match operation:
        case "+":
            return " + ".join(operands).replace("+ -", "- ")
        case "*":
            return "-" + "*".join(operands[1:]) if operands[0] == "-1" else "*".join(operands)
        case "/":
            return "/".join(operands)
        case "^":
            return "^".join(text if text.isdigit() else f"({text})" for text in operands)
    return f"{operation}({', '.join(operands)})"


def _operands(tree: Tree) -> tuple[Tree, ...]:
    assert isinstance(tree, tuple)
    return tree[1:]
