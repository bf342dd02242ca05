"""Reports on claims that were confirmed over a number field."""

from dataclasses import replace

from gmpy2 import mpq

from certqsp.checker.language.facts import Coefficients, Distance, Membership, Violation
from certqsp.checker.language.formulas import Tree
from certqsp.checker.language.terms import EntryOfPhases, ExactPolynomial, Expression
from certqsp.report.bounds import report_bound
from certqsp.report.content import Facts, Report, Witness
from certqsp.report.figures import POINT_DIGITS, at, degree_of, domain_text, fraction, listing, short
from certqsp.report.membership import report_membership, with_order
from certqsp.report.sentences import class_condition
from certqsp.report.sequences import report_response

_SIDES = {-1: "is below", 0: "equals", 1: "is above"}


def report_algebraic(facts: Facts) -> Report:
    fact = facts.all[0]
    if isinstance(fact, Membership):
        report = _membership(fact, facts)
    elif isinstance(fact, Coefficients):
        report = _response(fact, facts)
    else:
        report = report_bound(facts)
    if isinstance(fact, Distance) and fact.holds and fact.upper == 0:
        p, f = facts.names[fact.subject], facts.names[fact.target]
        report = replace(report, summary=f"{p}(x) = {f}(x) exactly on {domain_text(fact.on)}.")
    degree = len(facts.evidence["field"]["modulus"]) - 1
    where = "the rationals" if degree == 1 else f"a number field of degree {degree}"
    return replace(report, notes=report.notes | {"arithmetic": f"exact, in {where}"})


def _membership(fact: Membership, facts: Facts) -> Report:
    p = facts.names[fact.subject]
    name = fact.of.name
    if fact.reason is None:
        summary = f"{p} is in {name}"
        if not isinstance(fact.subject, EntryOfPhases):
            summary += ": it is the transition probability of a QSP sequence"
        return with_order(Report(f"{summary}.", class_name=name, degree=degree_of(fact.subject)), fact, facts)
    if not isinstance(fact.reason, Violation):
        return report_membership(facts)
    x = fact.reason.x
    level = fact.reason.level
    condition = class_condition(fact.of, x, level == 0, p)
    finding = f"{at(x, POINT_DIGITS)}, {p}(x) {_SIDES[fact.reason.side]} {level}"
    summary = f"{p} is not in {name}: {finding}, but {name} needs {condition}."
    return Report(summary, class_name=name, witness=Witness(condition, fraction(x)))


def _response(fact: Coefficients, facts: Facts) -> Report:
    """The second fact is that the response equals a polynomial, or a sum with a term c_k e_k(x) for each k."""
    report = report_response(facts)
    identity = facts.first(Distance)
    assert identity.holds and identity.upper == 0
    count = (report.degree or 0) + 1
    coefficients: list[Tree]
    if isinstance(identity.target, ExactPolynomial):
        coefficients = [identity.target.real[k] for k in range(count)]
    else:
        assert isinstance(identity.target, Expression)
        coefficients = [_operands(term)[0] for term in _operands(identity.target.tree)]
    exact = [_formula(coefficient) for coefficient in coefficients]
    p = facts.names[fact.subject]
    summary = f"{p} has exactly these {fact.basis} coefficients, in ascending order"
    summary += "." if fact.radius == mpq(0) else f"; each decimal is within {short(fact.radius)}."
    notes = {"exact": listing(exact)} | report.notes
    return replace(report, summary=summary, notes=notes, extra=report.extra | {"exact": exact})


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
