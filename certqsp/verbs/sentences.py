"""Findings in words that a physicist reads at a glance."""

from collections.abc import Sequence

from flint import fmpq, fmpq_poly

from certqsp.algebra.intervals import Interval
from certqsp.algebra.rationals import exact_text, short_text, to_fraction
from certqsp.prove.evidence import Json, stated
from certqsp.prove.membership import allowed_values
from certqsp.verbs.result import Witness


def domain_text(on: Sequence[Interval]) -> str:
    lows = ("(-inf" if low is None else f"[{short_text(low, 20)}" for low, _ in on)
    highs = ("inf)" if high is None else f"{short_text(high, 20)}]" for _, high in on)
    return " and ".join(f"{low}, {high}" for low, high in zip(lows, highs))


def value_text(x: fmpq, value: fmpq, level: fmpq, name: str = "p") -> str:
    """A value beside the level that it passes; as their difference if the two would print alike."""
    miss = value - level
    if level == 0 or abs(miss) * 1000 > abs(level) or value.height_bits() <= 20:
        shown = short_text(value)
    else:
        shown = f"{short_text(level, 20)} {'+' if miss > 0 else '-'} {short_text(abs(miss))}"
    point = short_text(x, 24)
    if point.startswith("about"):
        return f"at x = {point}, {name}(x) is {shown}"
    return f"{name}({point}) is {shown}"


def member_sentence(name: str, degree: int) -> str:
    if degree < 1:
        return f"p is in {name}: it is the transition probability of a QSP sequence that does nothing."
    steps = "1 step" if degree == 1 else f"{degree} steps"
    return f"p is in {name}: it is the transition probability of a QSP sequence of {steps}."


def condition_at(name: str, x: fmpq, value: fmpq) -> str:
    """The condition of the class that this value breaks."""
    below, above = ("<", ">") if name.endswith("strict") else ("<=", ">=")
    if x in (0, 1):
        return f"p({x}) = {allowed_values(name, x).low}"
    if x < 0:
        return f"p(x) {below} 0 for x {below} 0"
    if x > 1:
        return f"p(x) {above} 1 for x {above} 1" if name.startswith("P") else f"p(x) {below} 0 for x {above} 1"
    return f"p(x) {f'{above} 0' if value <= 0 else f'{below} 1'} for 0 {below} x {below} 1"


def condition_text(claim: Json, x: fmpq, below: bool) -> str:
    """The part of a claim that fails at x, where p is too low or too high."""
    if claim["kind"] == "membership":
        return condition_at(claim["class"], x, fmpq(0 if below else 1))
    if claim["kind"] == "distance":
        return f"|p(x) - f(x)| <= {claim['upper']}"
    return f"p(x) >= {claim['min']}" if below else f"p(x) <= {claim['max']}"


def coefficient_list(coefficients: Sequence[fmpq]) -> str:
    """All of them if they fit in some lines."""
    text = ", ".join(map(exact_text, coefficients))
    return text if len(text) <= 6000 else f"{len(coefficients)} coefficients, in the proof and under --json"


def nonmember_finding(p: fmpq_poly, name: str, evidence: Json) -> tuple[str, Witness]:
    if evidence["rule"] == "root":
        a, b = map(stated, evidence["interval"])
        condition = condition_at(name, a, fmpq(evidence["level"]))
        place = f"p touches {evidence['level']} at an irrational x, {short_text((a + b) / 2)}"
        witness = Witness(condition, interval=(to_fraction(a), to_fraction(b)))
        return f"p is not in {name}: {place}, but {name} needs {condition}.", witness
    x = stated(evidence["x"])
    value, allowed = p(x), allowed_values(name, x)
    condition = condition_at(name, x, value)
    finding = value_text(x, value, min(allowed.finite_ends, key=lambda level: abs(level - value)))
    if allowed.holds(value):
        why = ""
    elif 0 < x < 1:
        why = " A transition probability lies between 0 and 1."
    elif x == 0:
        why = " Without a signal rotation there is no transition."
    elif x == 1:
        steps = "odd number of steps always" if name.startswith("P") else "even number of steps never"
        why = f" At θ = π, an {steps} flips the qubit."
    else:
        why = " That x is no physical signal, but every QSP sequence obeys the condition, so none has this response."
    sentence = f"p is not in {name}: {finding}, but {name} needs {condition}.{why}"
    return sentence, Witness(condition, to_fraction(x))
